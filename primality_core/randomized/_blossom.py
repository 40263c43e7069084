"""Matchings by Edmonds's blossom algorithm, from a greedy start."""

from functools import partial

import numpy as np

from primality_core._integers import Array
from primality_core._native.randomized.blossom_forest import maximise
from primality_core._native.randomized.greedy_matching import greedy_mates
from primality_core._native.randomized.neighbour_lists import neighbour_lists
from primality_core._watch import Watch
from primality_core.randomized._graphs import Graph
from primality_core.randomized._steps import joined, pause, taken


def matched_ends(graph: Graph, watch: Watch) -> tuple[Array, Array]:
    """The lesser ends of a maximum matching's edges, ascending, and the greater."""
    most = graph.n // 2 if graph.rows is None else min(graph.rows, graph.n - graph.rows)
    offsets, neighbours = neighbour_lists(graph.first, graph.second, graph.n, lambda _: pause(watch))
    poll = partial(watch.step, "matching", total=most)
    poll(0)
    mates = greedy_mates(offsets, neighbours, poll)
    maximise(offsets, neighbours, mates, most, poll)
    quiet = watch.without_progress()

    def lesser_ends(part: slice) -> Array:
        vertices = np.arange(part.start, part.stop, dtype=np.int32)
        return np.asarray(vertices[mates[part] > vertices])

    first = joined(lesser_ends, graph.n, quiet)
    return first, taken(mates, first, quiet)


def has_perfect_matching(graph: Graph, watch: Watch) -> bool:
    is_lopsided = graph.n % 2 if graph.rows is None else 2 * graph.rows != graph.n
    if is_lopsided or 2 * graph.first.size < graph.n:
        return False
    return 2 * matched_ends(graph, watch)[0].size == graph.n
