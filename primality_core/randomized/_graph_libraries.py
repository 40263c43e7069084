"""Finds the edges in the graphs of NetworkX and rustworkx, without importing either."""

import sys
from collections.abc import Iterable
from itertools import chain, count
from operator import index, itemgetter
from typing import Any

import numpy as np

from primality_core._integers import Array
from primality_core._watch import Watch
from primality_core.randomized._steps import as_list, batches, gathered, listed, pause, taken

_DIRECTED = "the graph is directed; pass graph.to_undirected()"


def is_instance(value: Any, module: str, *classes: str) -> bool:
    """A library that was never imported has no instances."""
    return isinstance(value, tuple(getattr(sys.modules.get(module), name, ()) for name in classes))


def _numbered(labels: Iterable[Any], watch: Watch) -> dict[Any, int]:
    """Of distinct labels."""
    numbers: dict[Any, int] = {}
    for batch in batches(labels, watch):
        numbers.update(zip(batch, count(len(numbers))))
    return numbers


def of_networkx(graph: Any, watch: Watch) -> tuple[Array, list[Any]]:
    """The edges, and the label of each vertex. Reading the adjacency is far quicker than graph.edges."""
    if graph.is_directed():
        raise ValueError(_DIRECTED)
    numbers = _numbered(graph, watch)
    number_of, pieces = numbers.__getitem__, [np.empty((0, 2), np.int32)]
    for batch in batches(graph.adjacency(), watch):
        # In a filtered view, len() need not count what iteration gives.
        lists = [around if type(around) is dict else list(around) for _, around in batch]
        vertices = np.fromiter(map(number_of, map(itemgetter(0), batch)), np.int32, len(batch))
        first = np.repeat(vertices, np.fromiter(map(len, lists), np.intp, len(batch)))
        second = gathered(map(number_of, chain.from_iterable(lists)), np.int32, watch)
        once = first <= second
        pieces.append(np.column_stack([first[once], second[once]]))
    return np.concatenate(pieces), list(numbers)


def is_edge_view(value: Any) -> bool:
    """Every edge view of NetworkX derives from one of these two."""
    return is_instance(value, "networkx.classes.reportviews", "OutEdgeView", "OutEdgeDataView") or (
        is_instance(value, "rustworkx", "WeightedEdgeList")
    )


def of_edge_view(view: Any, limit: int, watch: Watch) -> tuple[Array, list[Any] | None]:
    """Ends that are all in range(limit) are vertex numbers, as in an edge array. Any others are labels."""
    ends = listed(chain.from_iterable(map(itemgetter(0, 1), view)), watch)  # keys and data follow them
    try:  # without progress, lest an error of the callback be taken for a label's
        numbers = gathered(map(index, ends), np.int64, watch.without_progress())
        if not ends or (numbers.min() >= 0 and numbers.max() < limit):
            return numbers.reshape(-1, 2), None
    except (TypeError, OverflowError):
        pass
    seen: dict[Any, int] = {}
    numbers = gathered((seen.setdefault(end, len(seen)) for end in ends), np.int64, watch)
    return numbers.reshape(-1, 2), list(seen)


def of_rustworkx(graph: Any, watch: Watch) -> tuple[Array, list[int] | None]:
    """The edges; and each vertex's index, if removed nodes have left holes among them."""
    if is_instance(graph, "rustworkx", "PyDiGraph"):
        raise ValueError(_DIRECTED)
    indices = np.asarray(graph.node_indices()).astype(np.intp)
    pause(watch, graph.num_edges())
    edges = np.asarray(graph.edge_list()).astype(np.intp).reshape(-1, 2)
    if not indices.size or indices.max() < indices.size:
        return edges, None
    numbers = np.empty(indices.max() + 1, np.int32)
    numbers[indices] = np.arange(indices.size, dtype=np.int32)
    return taken(numbers, edges, watch), as_list(indices, watch)
