"""The negative fundamental discriminants that ECPP tries, cheapest first."""

from collections import defaultdict
from functools import cache
from math import inf, isqrt
from typing import NamedTuple

import numpy as np

from primality_core._factoring.splitting import factors_of
from primality_core._factoring.table import factor_many
from primality_core._integers import Array
from primality_core._watch import UNWATCHED, Watch

_STAGE = "listing discriminants"


class Discriminant(NamedTuple):
    primes: tuple[int, ...]
    """It is the product of these prime discriminants: -4, 8, -8, and +-p = 1 mod 4 for odd primes p."""
    degree: int
    """The classes in a genus. Of the n that have a root of each prime, one in so many has curves."""


class Table(NamedTuple):
    rows: list[Discriminant]
    primes: set[int]


_tables: dict[int, Table] = {}


def class_numbers(limit: int, watch: Watch) -> Array:
    """At each size < limit, the count of reduced forms (a, b, c) with b*b - 4ac = -size."""
    counts = np.zeros(limit, dtype=np.int32)
    for a in watch.through(_STAGE, range(1, isqrt(limit // 3) + 1)):
        for b in range(a + 1):
            first = 4 * a * a - b * b
            counts[first :: 4 * a] += 1 if b in (0, a) else 2  # b and -b
            if 0 < b < a and first < limit:  # but only b > 0 where c = a
                counts[first] -= 1
    return counts


def _prime_discriminants(size: int, factors: dict[int, int]) -> list[int] | None:
    """None unless -size is fundamental."""
    parts, rest = [p if p % 4 == 1 else -p for p in factors if p > 2], -size
    for part in parts:
        rest //= part
    return parts if rest == 1 else [*parts, rest] if rest in (-4, 8, -8) else None


@cache
def root_cost(degree: int) -> float:
    """Of an equation for each prime of the degree, and of making them. The unit is a square root in lanes."""
    each = {2: 3, 3: 14}
    return 2 * degree + sum(
        k * each.get(p, 9 * p * -(-p // 4)) for p, k in factors_of(degree, UNWATCHED).items()
    )


def _prices(rows: list[Discriminant], orders_per_step: float, watch: Watch) -> list[float]:
    """What an order costs from each discriminant. They come lowest degree first.

    That is its own share of a root and of Cornacchia's algorithm; or if more, the least mean at which
    its dearest prime's square root pays, shared among the cheap discriminants whose largest prime it is.
    """
    own = [root_cost(degree) / orders_per_step + degree / 50 for _, degree in rows]
    spent: dict[int, float] = defaultdict(lambda: 1)
    orders: dict[int, float] = defaultdict(float)
    least: dict[int, float] = defaultdict(lambda: inf)
    for (parts, degree), price in watch.through(_STAGE, zip(rows, own, strict=True)):
        largest, share = max(parts, key=abs), 4 / 2 ** len(parts) / degree
        spent[largest] += share * price
        orders[largest] += share
        least[largest] = min(least[largest], spent[largest] / orders[largest])
    return [
        max(price, *(least.get(p, 0) for p in parts)) for (parts, _), price in zip(rows, own, strict=True)
    ]


def table(tier: int, watch: Watch = UNWATCHED) -> Table:
    """Each tier, from 0 up, holds the one before. From tier 3 on, making one takes seconds."""
    if tier not in _tables:
        _tables[tier] = _new_table(tier, watch)
    return _tables[tier]


def _new_table(tier: int, watch: Watch) -> Table:
    """With t prime discriminants there are 2**(t - 1) genera."""
    limit, most_degree = 3000 * 5**tier, 4 << tier
    counts = class_numbers(limit, watch)
    omega, sizes = np.zeros(limit, dtype=np.int32), np.flatnonzero(counts)
    factored = factor_many(sizes, threads=1)
    omega[sizes] = np.diff(factored.offsets)
    degrees = counts[sizes] >> (omega[sizes] - 1)
    chosen = np.argsort(degrees, kind="stable")[: np.count_nonzero(degrees <= most_degree)].tolist()
    rows = [
        Discriminant(tuple(parts), int(degrees[i]))
        for i in watch.through(_STAGE, chosen)
        if (parts := _prime_discriminants(int(sizes[i]), factored[i]))
    ]
    # A table with larger degrees is for larger numbers, which try more orders for each that they use.
    prices = _prices(rows, 3 * most_degree, watch)
    order = sorted(range(len(rows)), key=prices.__getitem__)
    return Table([rows[i] for i in order], {prime for row in rows for prime in row.primes})
