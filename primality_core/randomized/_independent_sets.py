"""Luby's maximal independent set, with real coins or with pairwise independent ones."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import count
from typing import SupportsIndex, overload

import numpy as np
from numpy.typing import NDArray

from primality_core._integers import Array
from primality_core._primes.neighbours import next_prime
from primality_core._randomness import Randomness, Seed
from primality_core._watch import UNWATCHED, ProgressCallback, Watch
from primality_core.randomized._families import PairwiseIndependent
from primality_core.randomized._graphs import as_graph
from primality_core.randomized._steps import counted, joined, parts, selected, taken
from primality_core.randomized._types import Label, LabelledGraph, NumberedGraph

# A deterministic round removes at least one edge in so many. With p >= 8d, a vertex of degree d volunteers
# with a chance from 3/(8d) to 1/(2d). Call it good if a third of its neighbours have no higher degree. Some
# of its neighbours then have chances that sum to an s from 1/8 to 5/8, and by pairwise independence one of
# them joins with at least s - s*s/2 - s/2 >= 7/128. Half the edges have a good end, so a round removes
# 7/256 > 1/40 of the edges on average, and some (a, b) does as well as the average.
EDGES_PER_REMOVED = 40


def pairwise_independent_volunteers(degrees: Array, watch: Watch = UNWATCHED) -> Iterator[Array]:
    """Those of every (a, b). Small pairs give nearly equal coins, so they come in golden-ratio strides."""
    p = next_prime(max(degrees.size, 8 * int(degrees.max())))
    stride = next(s for s in count((math.isqrt(5 * p**4) - p * p) // 2) if s % p)

    def volunteers(coin: PairwiseIndependent, part: slice) -> Array:
        thresholds: NDArray[np.uint64] = (p // (2 * degrees[part])).astype(np.uint64)
        return coin(np.arange(part.start, part.stop, dtype=np.int64), threads=1) < thresholds

    for step in range(1, p * p + 1):
        a, b = divmod(step * stride % (p * p), p)
        yield joined(partial(volunteers, PairwiseIndependent(p, a=a, b=b)), degrees.size, watch)


def _random_volunteers(degrees: Array, generator: "np.random.Generator", watch: Watch) -> Iterator[Array]:
    def volunteers(part: slice) -> Array:
        return np.asarray(2 * degrees[part] * generator.random(part.stop - part.start) < 1)

    while True:
        yield joined(volunteers, degrees.size, watch)


def _untouched(first: Array, second: Array, leaving: Array, watch: Watch) -> Array:
    return ~(taken(leaving, first, watch) | taken(leaving, second, watch))


def play_round(
    first: Array, second: Array, degrees: Array, volunteers: Array, watch: Watch = UNWATCHED
) -> tuple[Array, Array, Array]:
    """Masks of the vertices that join, of those that leave with them, and of the edges that remain."""
    joining = volunteers.copy()
    for part in parts(first.size, watch):
        u, v = first[part], second[part]
        contested = np.flatnonzero(volunteers[u] & volunteers[v])
        u, v = u[contested], v[contested]
        joining[np.where(degrees[u] <= degrees[v], u, v)] = False
    leaving = joining.copy()
    for part in parts(first.size, watch):
        u, v = first[part], second[part]
        leaving[v[joining[u]]] = leaving[u[joining[v]]] = True
    return joining, leaving, _untouched(first, second, leaving, watch)


@overload
def maximal_independent_set(
    graph: LabelledGraph[Label],
    n: SupportsIndex | None = None,
    *,
    biadjacency: bool = False,
    deterministic: bool = False,
    rng: Seed = None,
    timeout: float | None = None,
    progress: ProgressCallback | None = None,
) -> list[Label]: ...
@overload
def maximal_independent_set(
    graph: NumberedGraph,
    n: SupportsIndex | None = None,
    *,
    biadjacency: bool = False,
    deterministic: bool = False,
    rng: Seed = None,
    timeout: float | None = None,
    progress: ProgressCallback | None = None,
) -> list[int]: ...
def maximal_independent_set(
    graph: LabelledGraph[Label] | NumberedGraph,
    n: SupportsIndex | None = None,
    *,
    biadjacency: bool = False,
    deterministic: bool = False,
    rng: Seed = None,
    timeout: float | None = None,
    progress: ProgressCallback | None = None,
) -> list[Label] | list[int]:
    """Vertices of which no two are adjacent, and to which none can be added. It is never wrong.

    The graph is as for `maximum_matching`; a vertex with a self-loop is in no independent set. Luby's
    algorithm takes a logarithmic number of rounds, in linear memory. With `deterministic`, each round
    searches a pairwise independent space for coins that remove a fixed share of the edges. With
    `biadjacency`, the r rows of the matrix are the vertices 0 to r - 1, and column j is vertex r + j.

    >>> maximal_independent_set([(0, 1), (1, 2), (1, 1)], n=4)
    [0, 2, 3]
    """
    watch, generator = Watch(timeout, progress), Randomness(rng).generator()
    simple, quiet = as_graph(graph, n, watch, biadjacency=biadjacency), watch.without_progress()
    chosen, leaving = np.zeros(simple.n, bool), np.zeros(simple.n, bool)
    leaving[simple.loops] = True
    vertices, first, second = np.arange(simple.n, dtype=np.int32), simple.first, simple.second
    remaining = _untouched(first, second, leaving, quiet)
    while True:
        # Here and below, one array is replaced at a time, which lowers the peak of memory.
        first = selected(first, remaining, quiet)
        second = selected(second, remaining, quiet)
        degrees = counted(first, vertices.size, quiet)
        degrees += counted(second, vertices.size, quiet)
        live = degrees > 0
        for part in parts(vertices.size, quiet):
            chosen[vertices[part][~(live[part] | leaving[part])]] = True
        if not first.size:
            return simple.named(np.flatnonzero(chosen), quiet)
        numbers = np.cumsum(live, dtype=np.intp) - 1
        vertices, degrees = selected(vertices, live, quiet), selected(degrees, live, quiet)
        first = taken(numbers, first, quiet)
        second = taken(numbers, second, quiet)
        draws = (
            pairwise_independent_volunteers(degrees, quiet)
            if deterministic
            else _random_volunteers(degrees, generator, quiet)
        )
        for volunteers in draws:
            watch.step("removing edges", simple.first.size - first.size, simple.first.size)
            joining, leaving, remaining = play_round(first, second, degrees, volunteers, quiet)
            if (
                not deterministic
                or EDGES_PER_REMOVED * (first.size - np.count_nonzero(remaining)) >= first.size
            ):
                break
        chosen[vertices[joining]] = True
