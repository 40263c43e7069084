"""Proofs from the factors of n - 1: all of them for Pratt, and enough of them for the others."""

from collections.abc import Callable
from itertools import count
from math import prod

import gmpy2

from primality_core._certificates.steps import BLS5, Lucas, Pocklington, Step
from primality_core._factoring.hints import Known, coprime_parts
from primality_core._factoring.splitting import factor_into, factors_of
from primality_core._factoring.trial_division import smallest_primes_of, take_out
from primality_core._primes import big
from primality_core._primes.huge import power
from primality_core._watch import Watch


def _is_witness(a: int, q: int, n: int, watch: Watch) -> bool:
    watch.step("trying bases", a)
    return bool(gmpy2.jacobi(a, n) == -1 if q == 2 else power(a, (n - 1) // q, n, watch) != 1)


def _least_base(serves: Callable[[int], bool]) -> int:
    return next(filter(serves, count(2)))


def pratt_step(n: int, watch: Watch, known: Known, threads: int | None) -> Lucas:
    """For a prime n > 2, with its least primitive root."""
    qs = tuple(factors_of(n - 1, watch, known, threads))
    return Lucas(n, qs, _least_base(lambda a: all(_is_witness(a, q, n, watch) for q in qs)))


def _suffice(found: dict[int, int], n: int) -> bool:
    f = prod(q**exponent for q, exponent in found.items())
    return 2 in found and n < (f + 1) * (2 * f * f + ((n - 1) // f % (2 * f) - 1) * f + 1)


def _step_from(found: dict[int, int], n: int, watch: Watch) -> Step:
    """Takes the smallest primes that suffice, as each needs a proof of its own."""
    taken: dict[int, int] = {}
    for q in sorted(found):
        if _suffice(taken, n):
            break
        taken[q] = found[q]
    bases = {q: lambda a, q=q: _is_witness(a, q, n, watch) for q in taken}
    if (largest := max(taken)) ** 2 > n:
        return Pocklington(n, largest, _least_base(bases[largest]))
    return BLS5(n, tuple(taken), tuple(map(_least_base, bases.values())))


def step_by_factoring(n: int, watch: Watch, known: Known, threads: int | None) -> Step:
    """For a prime n > 3. Factoring stops at about the cube root of n - 1."""
    found: dict[int, int] = {}
    factor_into(found, n - 1, watch, known, threads, enough=lambda: _suffice(found, n))
    return _step_from(found, n, watch)


def step_at_a_glance(n: int, watch: Watch, known: Known = ()) -> Step | None:
    """If n - 1 gives enough by trial division, and by the probable primes that it and `known` leave."""
    found: dict[int, int] = {}
    rest = take_out(smallest_primes_of(n - 1), n - 1, found, watch)
    for part in sorted(coprime_parts(rest, known, watch)):
        if not _suffice(found, n) and big.test_one(part, watch):
            rest = take_out([part], rest, found, watch)
    return _step_from(found, n, watch) if _suffice(found, n) else None
