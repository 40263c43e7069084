"""Matchings from the rank and the inverse of a graph's matrix, with random entries modulo a prime."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from primality_core._integers import Array
from primality_core._memory import fits_in_memory
from primality_core._native.randomized.graph_components import two_coloured
from primality_core._native.randomized.tutte_elimination import GraphMatrix, bytes_needed
from primality_core._randomness import Randomness
from primality_core._watch import UNWATCHED, Watch
from primality_core.randomized._bounds import rounds_needed
from primality_core.randomized._graphs import Graph
from primality_core.randomized._steps import (
    counted,
    distinct,
    firsts,
    joined,
    parts,
    pause,
    selected,
    stable_order,
    taken,
)

# The largest that the elimination allows. Any prime serves, as a Pfaffian's coefficients are 1 and -1.
PRIME = 2**59 - 55
MOST_ENTRIES = 2**28


def _ranks_and_places(roots: Array, sides: Array, watch: Watch) -> tuple[Array, Array]:
    """Each vertex's position when sorted by component and side: among all, and among its side's."""
    groups = joined(lambda part: 2 * roots[part].astype(np.uint32) + sides[part], roots.size, watch)
    order = stable_order(groups, watch)
    groups = taken(groups, order, watch)
    ranks, places = np.empty((2, roots.size), np.int32)
    for part in parts(roots.size, watch):
        ranks[order[part]] = positions = np.arange(part.start, part.stop, dtype=np.int64)
        places[order[part]] = positions - np.searchsorted(groups, groups[part])
    return ranks, places


class Components:
    """Those that have an edge. A bipartite one has its smaller side as rows, and the other as columns."""

    def __init__(self, graph: Graph, rounds: int, prime: int, source: Randomness, watch: Watch) -> None:
        self._rounds, self._prime, self._generator, self._watch = rounds, prime, source.generator(), watch
        pause(watch, graph.n + graph.first.size)
        roots, sides, odd = two_coloured(graph.first, graph.second, graph.n)
        sides &= ~odd
        sizes, on_far_side = (
            counted(roots, graph.n, watch),
            counted(selected(roots, sides, watch), graph.n, watch),
        )
        swapped = joined(lambda part: 2 * on_far_side[part] < sizes[part], graph.n, watch)
        sides ^= taken(swapped, roots, watch) & ~odd
        ranks, places = _ranks_and_places(roots, sides, watch)
        flipped = taken(sides, graph.first, watch)
        rows = joined(lambda p: np.where(flipped[p], graph.second[p], graph.first[p]), flipped.size, watch)
        columns = graph.first ^ graph.second ^ rows
        self.edges = stable_order(taken(ranks, rows, watch), watch)
        rows, columns = taken(rows, self.edges, watch), taken(columns, self.edges, watch)
        self._first, self._second = taken(places, rows, watch), taken(places, columns, watch)
        self.bounds = np.append(np.flatnonzero(firsts(taken(roots, rows, watch))), self.edges.size)
        kept = np.flatnonzero(sizes > 1)
        self.has_isolated, self.sizes, self.skew = bool((sizes == 1).any()), sizes[kept], odd[kept]
        pause(watch, graph.n)
        smaller = np.minimum(on_far_side[kept], self.sizes - on_far_side[kept])
        self.rows = np.where(self.skew, self.sizes, smaller)
        self.columns = np.where(self.skew, self.sizes, self.sizes - smaller)
        self.most_edges = np.where(self.skew, self.sizes // 2, smaller)

    def needing_matrices(self) -> Iterator[int]:
        """In the others, any one edge is a maximum matching."""
        chosen = np.flatnonzero(self.most_edges > 1)
        if chosen.size:
            largest = chosen[np.argmax((self.rows * self.columns)[chosen])]
            rows, columns = int(self.rows[largest]), int(self.columns[largest])
            if rows * columns > MOST_ENTRIES or not fits_in_memory(bytes_needed(rows, columns)):
                raise MemoryError(
                    f"a component of {self.sizes[largest]} vertices needs a matrix of {rows} x {columns} "
                    f"({bytes_needed(rows, columns) / 1e9:.3g} GB), and the limit is 2**28 entries "
                    "or the free memory; method='blossom' has no such limit"
                )
        return iter(chosen.tolist())

    def matrices(self, component: int, pivots_per_row: int) -> Iterator[GraphMatrix]:
        """One for each round."""
        part = slice(self.bounds[component], self.bounds[component + 1])
        shape, first = (int(self.rows[component]), int(self.columns[component])), self._first[part]

        def poll(pivots: int) -> None:
            self._watch.step("eliminating", pivots, pivots_per_row * shape[0])

        for _ in range(self._rounds):
            poll(0)
            values = self._generator.integers(1, self._prime, first.size, np.uint64)
            yield GraphMatrix(
                shape, self.skew[component], first, self._second[part], values, self._prime, poll
            )


def matched_edges(components: Components, watch: Watch = UNWATCHED) -> Array:
    found = [components.bounds[:-1][components.most_edges == 1]]
    for component in components.needing_matrices():
        best = np.empty(0, np.int64)
        for matching in map(GraphMatrix.matching, components.matrices(component, 2)):
            best = max(best, matching, key=len)
            if best.size == components.most_edges[component]:
                break
        found.append(best + components.bounds[component])
    return distinct(taken(components.edges, np.concatenate(found), watch), watch)


def is_perfectly_matched(components: Components) -> bool:
    if components.has_isolated or (2 * components.most_edges != components.sizes).any():
        return False
    return all(
        components.most_edges[component] in map(GraphMatrix.matching_size, components.matrices(component, 1))
        for component in components.needing_matrices()
    )


def _components(graph: Graph, error: Fraction, source: Randomness, watch: Watch) -> Components:
    # A maximum matching's minor is a non-zero polynomial, or the square of one, of degree at most n/2.
    return Components(graph, rounds_needed(error, graph.n / 2 / (PRIME - 1)), PRIME, source, watch)


def matched_ends(graph: Graph, error: Fraction, source: Randomness, watch: Watch) -> tuple[Array, Array]:
    """The lesser ends of a matching's edges, ascending, and the greater."""
    edges = matched_edges(_components(graph, error, source, watch), watch)
    return taken(graph.first, edges, watch), taken(graph.second, edges, watch)


def has_perfect_matching(graph: Graph, error: Fraction, source: Randomness, watch: Watch) -> bool:
    return is_perfectly_matched(_components(graph, error, source, watch))
