"""Proofs from the factors of n + 1, which must make up about its square root."""

from itertools import count
from math import prod

import gmpy2

from primality_core._certificates.checker import lucas_v, trace
from primality_core._certificates.steps import BLS15, Morrison, Step
from primality_core._factoring.hints import Known
from primality_core._factoring.powers import as_power
from primality_core._factoring.splitting import factor_into
from primality_core._factoring.trial_division import smallest_primes_of, take_out
from primality_core._integers import WORD_LIMIT
from primality_core._watch import Watch

# Up to here curves take a moment too, and every format and release reads them.
_CURVES_BITS = 256


def _suffices(factored: int, n: int) -> bool:
    return (factored - 1) ** 2 > n


def is_easy(n: int, watch: Watch) -> bool:
    """Whether n is large, and n + 1 gives enough by trial division, or is then a power of a word."""
    if n.bit_length() <= _CURVES_BITS or n < 0:
        return False
    rest = take_out(smallest_primes_of(n + 1), n + 1, {}, watch)
    if _suffices((n + 1) // rest, n):
        return True
    power = as_power(rest, watch)
    return power is not None and power[0] < WORD_LIMIT


def _v(k: int, p: int, q: int, n: int, watch: Watch) -> int:
    return int(lucas_v(k, p, q, gmpy2.mpz(n), lambda: watch.tick("trying sequences", 0)))


def _bls15(n: int, q: int, watch: Watch) -> BLS15:
    """With P tied to Q as in Primo's format. For a prime n, V((n + 1)/2) = 0 just if Q is no square."""
    for lq in count(2):
        watch.step("trying sequences", lq)
        lp = 1 + lq % 2
        is_open = gmpy2.jacobi(lp * lp - 4 * lq, n) == gmpy2.jacobi(lq, n) == -1
        if is_open and _v((n + 1) // (2 * q), lp, lq, n, watch):
            return BLS15(n, q, lp, lq)
    raise AssertionError("the parameters never run out")


def _least_p(n: int, q: int, d: int, watch: Watch) -> int:
    """(P + sqrt(d))/(P - sqrt(d)) runs through a cyclic group of order n + 1: all but 1 in q will do."""
    for p in count(1):
        watch.step("trying sequences", p)
        if q == 2:
            if gmpy2.jacobi(p * p - d, n) == -1:
                return p
        elif _v((n + 1) // q, trace(p, d, n), 1, n, watch) != 2:
            return p
    raise AssertionError("the parameters never run out")


def _morrison(n: int, found: dict[int, int], watch: Watch) -> Morrison:
    """Each q costs a sequence, so the largest powers come first; but last the qs that need a proof."""
    qs, factored = [], 1
    for q in sorted(found, key=lambda q: q if q >= WORD_LIMIT else -(q ** found[q])):
        if not _suffices(factored, n):
            qs.append(q)
            factored *= q ** found[q]
    qs.sort()
    d = next(d for d in watch.through("trying sequences", count(2)) if gmpy2.jacobi(d, n) == -1)
    return Morrison(n, tuple(qs), d, tuple(_least_p(n, q, d, watch) for q in qs))


def step_by_factoring(n: int, watch: Watch, known: Known, threads: int | None) -> Step:
    """For a prime n > 2. BLS15 where one q is enough, as other programs read that."""
    found: dict[int, int] = {}
    factor_into(
        found, n + 1, watch, known, threads, enough=lambda: _suffices(prod(q**e for q, e in found.items()), n)
    )
    if (largest := max(found)) > 2 and _suffices(2 * largest, n):
        return _bls15(n, largest, watch)
    return _morrison(n, found, watch)
