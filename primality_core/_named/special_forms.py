"""The tests that prove numbers next to a multiple of a high power of 2."""

from typing import SupportsIndex

from primality_core._integers import as_int, describe
from primality_core._named.verdict import Judge, Verdict, counted
from primality_core._primes import special
from primality_core._primes.shifts import Form, form_of
from primality_core._watch import ProgressCallback, Watch

# A number up to this may well have been meant as an exponent.
_LARGEST_EXPONENT = 10**10


def _written(form: Form) -> str:
    return f"{describe(form.k)} * " * (form.k > 1) + f"2**{form.m} {'+' if form.sign > 0 else '-'} 1"


def _fitting_form(n: int, sign: int) -> Form | None:
    if n <= max(sign, 0):
        return None
    form = form_of(n, sign)
    return form if form.k.bit_length() <= form.m else None


def _required_form(n: int, sign: int) -> Form:
    if form := _fitting_form(n, sign):
        return form
    symbol, other = ("+", "lucas_lehmer") if sign > 0 else ("-", "proth")
    message = f"n must be k * 2**m {symbol} 1 with odd k < 2**m, and {describe(n)} is "
    message += "too small" if n < 2 else "even" if n % 2 == 0 else _written(form_of(n, sign))
    if 2 <= n <= _LARGEST_EXPONENT:
        message += f"; if it is an exponent, pass the number itself, as in 2**{n} {symbol} 1"
    advice = f"{other} takes this n" if _fitting_form(n, -sign) else "bpsw takes any n"
    raise ValueError(f"{message}; {advice}")


def lucas_lehmer(
    n: SupportsIndex, *, timeout: float | None = None, progress: ProgressCallback | None = None
) -> Verdict:
    """Proves n = k * 2**m - 1 prime or composite, for odd k < 2**m. Any other n raises ValueError.

    It takes n, not the exponent. n is prime just if m - 2 steps of u -> u**2 - 2 mod n end in 0.
    A Mersenne number, with k = 1, starts from u = 4. Riesel's extension starts from V(k), where
    V(0) = 2, V(1) = P and V(j + 1) = P*V(j) - V(j - 1). The verdict's `witness` is P, and its
    `residue` the last u; or it has a `factor`, as when a Mersenne number's exponent is composite.

    >>> print(lucas_lehmer(2**11 - 1))
    2047 is composite: it is 2**11 - 1, and u -> u**2 - 2 mod n takes 4 to 1736 in 9 steps,
    where a prime would give 0.
    >>> lucas_lehmer(3 * 2**1274 - 1).status
    'prime'
    """
    judge, watch = Judge(as_int(n), "lucas_lehmer"), Watch(timeout, progress)
    form = _required_form(judge.n, -1)
    if (verdict := judge.too_small()) is not None:
        return verdict
    is_prime, factor, p, residue = special.riesel(judge.n, form, watch)
    if factor:
        return judge.divided_by(factor)
    start = p if form.k == 1 else f"the Lucas number V({describe(form.k)}) of P = {p} and Q = 1"
    reason = (
        f"it is {_written(form)}, and u -> u**2 - 2 mod n takes {start} to {describe(residue or 0)} "
        f"in {counted(form.m - 2, 'step')}, "
    )
    reason += "which proves it" if is_prime else "where a prime would give 0"
    return judge.says("prime" if is_prime else "composite", reason, witness=p, residue=residue)


def proth(
    n: SupportsIndex, *, timeout: float | None = None, progress: ProgressCallback | None = None
) -> Verdict:
    """Proves n = k * 2**m + 1 prime or composite, for odd k < 2**m. Any other n raises ValueError.

    With the least a whose Jacobi symbol (a | n) is -1, n is prime just if a**((n - 1)/2) = -1 mod n.
    On a Fermat number this is Pepin's test. The verdict's `witness` is a, and its `residue` that
    power; or it has a `factor`, as when n is a square.

    >>> verdict = proth(2**32 + 1)
    >>> verdict.status, verdict.witness, verdict.residue
    ('composite', 3, 10324303)
    >>> print(proth(97))
    97 is prime: it is 3 * 2**5 + 1, and 5**48 mod n is -1, which proves it.
    """
    judge, watch = Judge(as_int(n), "proth"), Watch(timeout, progress)
    form = _required_form(judge.n, 1)
    if (verdict := judge.too_small()) is not None:
        return verdict
    is_prime, factor, base, residue = special.proth(judge.n, form, watch)
    if factor:
        return judge.divided_by(factor)
    reason = f"it is {_written(form)}, and {base}**{describe(judge.n >> 1)} mod n is "
    if is_prime:
        reason += "-1, which proves it"
    else:
        reason += f"{describe(residue or 0)}, where a prime would give the Jacobi symbol ({base} | n) = -1"
    return judge.says("prime" if is_prime else "composite", reason, witness=base, residue=residue)
