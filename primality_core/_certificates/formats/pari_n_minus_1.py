"""Reads PARI's n - 1 certificate, [N, [entries]]. An entry is a prime p of N - 1, or [p, base, proof of p].

Each [N, ...] becomes a BLS5 step: its bound is weaker than PARI's, that the factored part exceeds
the cube root of N. A bare p comes without the base that the theorem needs, so one is sought here.
"""

from math import prod
from typing import Any

from gmpy2 import jacobi, mpz, remove

from primality_core._certificates.formats.limits import (
    MOST_NESTING,
    check_steps,
    expect,
    expect_end,
    skip,
    take_integer,
    tokens,
)
from primality_core._certificates.steps import BLS5, Step
from primality_core._primes.huge import power
from primality_core._watch import Watch

# For a prime N each fails with chance 1/p. Small numbers alone would not do: all are squares modulo k! + 1.
_BASES = (2, 3, 5, 7, *(i * 0x9E3779B97F4A7C15 % 2**64 for i in range(1, 125)))
_TRIES_FOR_ODD_P = 48

Claim = tuple[int, list[tuple[int, int | None]]]  # N, and each p with its base, if given


def _claims(remaining: list[str], watch: Watch) -> list[Claim]:
    """Each before those within it."""
    claims: list[Claim] = []
    unfinished: list[Claim] = []

    def begin() -> int:
        n = take_integer(remaining)
        expect(remaining, ",[")
        claims.append((n, []))
        unfinished.append(claims[-1])
        check_steps(len(claims))
        if len(unfinished) > MOST_NESTING:
            raise ValueError(f"the certificate is nested more than {MOST_NESTING} deep")
        return n

    expect(remaining, "[")
    begin()
    while unfinished:  # at an entry
        watch.tick("reading", len(claims))
        if skip(remaining, "["):
            p = take_integer(remaining)
            expect(remaining, ",")
            unfinished[-1][1].append((p, take_integer(remaining)))
            expect(remaining, ",")
            is_nested = skip(remaining, "[")
            if p != (begin() if is_nested else take_integer(remaining)):
                raise ValueError("a p is followed by the certificate of another number")
            if is_nested:
                continue
            expect(remaining, "]")
        else:
            unfinished[-1][1].append((take_integer(remaining), None))
        while unfinished and not skip(remaining, ","):
            unfinished.pop()
            expect(remaining, "]]]" if unfinished else "]]")
    return claims


def _is_plausible(claim: Claim, watch: Watch) -> bool:
    """Whether N is odd, and the ps are coprime factors of N - 1 that come near its cube root."""
    n, entries = claim
    if n < 3 or n % 2 == 0:
        return False
    rest = mpz(n - 1)
    for p, _ in watch.through("reading", entries):
        if p < 2 or rest % p:
            return False
        rest = remove(rest, p)[0]
    return bool(8 * ((n - 1) // remove(rest, 2)[0]) ** 3 > n)


def _unserved(g: Any, ps: list[int], n: int, watch: Watch) -> list[int]:
    """Those p for which g**(product of the others) = 1. Halving takes log(len(ps)) long powers."""
    watch.tick("finding bases", 0)
    if g == 1 or len(ps) == 1:
        return ps if g == 1 else []
    low, high = ps[: len(ps) // 2], ps[len(ps) // 2 :]
    return [
        p
        for half, others in ((low, high), (high, low))
        for p in _unserved(power(g, prod(others), n, watch), half, n, watch)
    ]


def _bases(n: int, ps: list[int], watch: Watch) -> dict[str, int]:
    """By hex(p), for 2 and the odd ps. Whether they serve is still for the checker to say."""
    tried = [a % n for a in _BASES if a % n > 1]
    found = {hex(2): next((a for a in tried if jacobi(a, n) == -1), 2)}
    for a in tried[:_TRIES_FOR_ODD_P]:
        if ps:
            found |= dict.fromkeys(map(hex, ps), a)
            ps = _unserved(power(a, (n - 1) // prod(ps), n, watch), ps, n, watch)
    return found


def _step(claim: Claim, is_worth_a_search: bool, watch: Watch) -> BLS5:
    n, entries = claim
    entries = sorted(entries, key=lambda entry: entry[0] != 2)
    if entries[0][0] != 2:
        entries.insert(0, (2, None))
    bare = [p for p, base in entries[1:] if base is None]
    found = _bases(n, bare, watch) if is_worth_a_search else {}
    bases = (found.get(hex(p), 2) if base is None else base for p, base in entries)
    return BLS5(n, tuple(p for p, _ in entries), tuple(bases))


def read(text: str, watch: Watch, wanted: int | None) -> tuple[int, list[Step]]:
    remaining = tokens(text, watch)
    claims = _claims(remaining, watch)
    skip(remaining, ";")
    expect_end(remaining)
    for _, entries in watch.through("reading", claims):
        if len({hex(p) for p, _ in entries}) < len(entries):
            raise ValueError("a prime is repeated among the factors of one N - 1")
    n = claims[0][0]
    # So no power is taken modulo a number above the one that is wanted.
    is_worth_a_search = wanted in (None, n) and all(_is_plausible(claim, watch) for claim in claims)
    return n, [_step(claim, is_worth_a_search, watch) for claim in watch.through("finding bases", claims)]
