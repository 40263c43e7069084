"""Proth's test of k * 2**m + 1 and Riesel's of k * 2**m - 1, for odd k < 2**m. Both are exact."""

from itertools import count
from typing import NamedTuple

import gmpy2

from primality_core._primes import huge, shifts
from primality_core._primes.shifts import Form
from primality_core._primes.windows import survivors
from primality_core._watch import Watch


class Finding(NamedTuple):
    """A proper factor that turned up on the way; or else the test's parameter and last residue."""

    is_prime: bool
    factor: int | None = None
    witness: int | None = None
    residue: int | None = None


def _algebraic_factor(form: Form) -> int | None:
    """2**d - 1 divides 2**m - 1 if d divides m; 2**d + 1 divides 2**m + 1 if m / d is odd as well."""
    k, m, sign = form
    if k > 1:
        return None
    d = m & -m if sign > 0 else next((d for d in range(2, gmpy2.isqrt(m) + 1) if m % d == 0), m)
    return (1 << d) + sign if d < m else None


def proth(n: int, form: Form, watch: Watch) -> Finding:
    """n > 3 is prime just if a**((n - 1)/2) = -1, for any a with Jacobi symbol -1 (Proth 1878, and Euler)."""
    modulus = gmpy2.mpz(n)
    if factor := _algebraic_factor(form):
        return Finding(False, factor)
    if gmpy2.is_square(modulus):  # no base would do
        return Finding(False, int(gmpy2.isqrt(modulus)))
    base = next(a for a in watch.through("choosing a base", count(2)) if gmpy2.jacobi(a, modulus) != 1)
    if modulus % base == 0:  # the first symbol other than 1 is at a prime, and one below n
        return Finding(False, base)
    power = shifts.power if shifts.short_form(n) else huge.power
    residue = int(power(base, n >> 1, n, watch))
    return Finding(residue == n - 1, None, base, residue)


def riesel(n: int, form: Form, watch: Watch) -> Finding:
    """n > 3 is prime just if m - 2 steps of u -> u*u - 2 take the Lucas number V(k) of P and Q = 1 to 0.

    Any P will do for which P - 2 has Jacobi symbol 1 and P + 2 has -1 (Rödseth, BIT 34, 1994).
    The search starts at Lehmer's 4, which serves unless 3 divides k or n, or n is 11.
    """
    if factor := _algebraic_factor(form):
        return Finding(False, factor)
    ring = shifts.residues(n)
    for p in watch.through("choosing a start", count(4)):
        if gmpy2.jacobi(p - 2, ring.n) == 1 and gmpy2.jacobi(p + 2, ring.n) == -1:
            break
        if 1 < (common := int(gmpy2.gcd(p + 2, ring.n))) < n:
            return Finding(False, common)

    digits, first, two = gmpy2.mpz(form.k).digits(2), ring.enter(p), ring.enter(2)
    total = len(digits) + form.m - 3
    # V(j) and V(j + 1), where j is the digits of k so far.
    u, following = first, ring.squared(first, 1, two)
    for done, digit in enumerate(digits[1:]):
        watch.tick("squaring", done, total)
        between = ring.product(u, following) - first
        if digit == "1":
            u, following = between, ring.product(following, following) - two
        else:
            u, following = ring.product(u, u) - two, between
    for done in range(len(digits) - 1, total, ring.squarings_per_step):
        watch.step("squaring", done, total)
        u = ring.squared(u, min(ring.squarings_per_step, total - done), two)
    residue = int(ring.leave(u))
    return Finding(residue == 0, None, p, residue)


def _has_small_factor(n: int, form: Form, watch: Watch) -> bool:
    k, m, sign = form
    if k > 1:
        return not survivors(n, 1, watch).size
    if _algebraic_factor(form):
        return True
    # What is left are Mersenne and Fermat numbers, whose factors are 1 mod 2m, and 1 or 7 mod 8.
    # So many candidates cost under 1% of the test.
    candidates = range(2 * m + 1, 2 * m * (m * m // 300_000 + 8), 2 * m)
    return any(q & 7 in (1, 7) and pow(2, m, q) == -sign % q for q in watch.through("sieving", candidates))


def is_prime(n: int, form: Form, watch: Watch) -> bool:
    """For the n that `shifts.short_form` takes."""
    if _has_small_factor(n, form, watch):
        return False
    return (proth if form.sign > 0 else riesel)(n, form, watch).is_prime
