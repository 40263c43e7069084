"""One round of a test, with its evidence in words."""

from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import replace

import gmpy2

from primality_core._integers import describe
from primality_core._named.verdict import Judge, Verdict
from primality_core._primes.huge import power
from primality_core._primes.shifts import reducer
from primality_core._watch import Watch

Round = Callable[[Judge, int, Watch], Verdict | None]
"""Takes an odd n and a base that n does not divide. None if n passes."""

_LONGEST_CHAIN = 1024


def _shared(a: int, n: int) -> int | None:
    common = int(gmpy2.gcd(a, n))
    return common if 1 < common < n else None


def _written(base: int, exponent: int) -> str:
    return f"{describe(base) if base >= 0 else f'({describe(base)})'}**{describe(exponent)}"


def fermat_round(judge: Judge, base: int, watch: Watch) -> Verdict | None:
    n = judge.n
    x = int(power(base, n - 1, n, watch))
    if x == 1:
        return None
    reason = f"{_written(base, n - 1)} mod {describe(n)} is {describe(x)}, where a prime would give 1"
    return judge.says("composite", reason, witness=base, factor=_shared(base, n))


def euler_jacobi_round(judge: Judge, base: int, watch: Watch) -> Verdict | None:
    n = judge.n
    symbol = gmpy2.jacobi(base, n)
    if symbol == 0:
        return judge.divided_by(int(gmpy2.gcd(base, n)), witness=base)
    x = int(power(base, n // 2, n, watch))
    if x == symbol % n:
        return None
    reason = (
        f"{_written(base, n // 2)} mod {describe(n)} is {describe(x)}, where a prime would give "
        f"the Jacobi symbol ({describe(base)} | {describe(n)}) = {symbol}"
    )
    return judge.says("composite", reason, witness=base)


def strong_round(judge: Judge, base: int, watch: Watch) -> Verdict | None:
    n = judge.n
    s = gmpy2.bit_scan1(n - 1)
    x, root = power(base, n >> s, n, watch), None
    if x == 1:
        return None
    chain = deque([x], maxlen=_LONGEST_CHAIN)
    minus_one, reduce = gmpy2.mpz(n - 1), reducer(n)
    for done in range(s):
        if x == minus_one:
            return None
        watch.step("squaring", done, s)
        chain.append(reduce(x * x))
        root, x = int(x) if chain[-1] == 1 != x else root, chain[-1]
    squares = tuple(map(int, chain))
    shown = (
        ", ".join(map(describe, squares)) if s < 8 else f"{s + 1} numbers that end in {describe(squares[-1])}"
    )
    reason = f"{_written(base, n >> s)} and its repeated squares mod {describe(n)} are {shown}; "
    if root is None:
        factor = _shared(base, n)
        reason += "for a prime the last would be 1"
    else:
        factor = int(gmpy2.gcd(root - 1, n))
        reason += (
            f"so {describe(root)} is a square root of 1 other than 1 and -1, "
            f"and gcd({describe(root)} - 1, {describe(n)}) = {describe(factor)} is a factor"
        )
    return judge.says("composite", reason, witness=base, factor=factor, chain=squares)


def first_witness(
    judge: Judge, one_round: Round, bases: Iterable[int], total: int, watch: Watch
) -> Verdict | int:
    """The verdict on a small, even or betrayed n; else how many bases it passed."""
    if (verdict := judge.too_small_or_even()) is not None:
        return verdict
    passed, quiet = 0, watch.without_progress()
    for base in bases:
        watch.step("trying bases", passed, total)
        if base % judge.n:
            passed += 1
            if (verdict := one_round(judge, base, quiet)) is not None:
                return replace(verdict, rounds=passed)
    return passed
