"""Finds the edges in the graphs of NetworkX and rustworkx, without importing either."""

import sys
from collections.abc import Iterable
from itertools import chain, count
from operator import itemgetter
from typing import Any

import numpy as np

from primality_core._integers import Array, as_int
from primality_core._watch import Watch
from primality_core.randomized._steps import as_list, batches, gathered, listed, pause, taken
from primality_core.randomized._tables import exact_integers

_DIRECTED = "the graph is directed; pass graph.to_undirected()"


def is_instance(value: Any, module: str, *classes: str) -> bool:
    """A library that was never imported has no instances."""
    if type(value) in (np.ndarray, list) or (library := sys.modules.get(module)) is None:
        return False
    return isinstance(value, tuple(getattr(library, name, ()) for name in classes))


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
    return is_instance(value, "networkx.classes.reportviews", "OutEdgeView", "OutEdgeDataView")


def _nodes_of_view(view: Any) -> Iterable[Any]:
    """Those that it was asked for, or else all its graph's. NetworkX has no public way to tell."""
    return (node for node, _ in view._nodes_nbrs())


def _integers_first(nodes: list[Any], watch: Watch) -> tuple[Array, list[Any], int]:
    """Each node's new place, the labels in that order, and how many of them are plain ints, ascending."""
    is_integer = gathered((hasattr(v, "__index__") or type(v) is np.bool_ for v in nodes), bool, watch)
    integers, others = np.flatnonzero(is_integer), np.flatnonzero(~is_integer)
    values = exact_integers(listed((as_int(nodes[k]) for k in integers), watch), "a node")
    values, firsts = np.unique(values, return_index=True)
    if values.size < integers.size:  # different nodes with one value, as scalar tensors may be
        return np.arange(len(nodes), dtype=np.int32), nodes, 0
    places = np.empty(len(nodes), np.int32)
    places[np.concatenate([integers[firsts], others])] = np.arange(len(nodes), dtype=np.int32)
    return places, as_list(values, watch) + listed((nodes[k] for k in others), watch), values.size


def of_edge_view(view: Any, n: int | None, watch: Watch) -> tuple[Array, list[Any] | None]:
    """The edges, and the label of each vertex; but integer ends are an edge array, given some other n."""
    numbers = _numbered(_nodes_of_view(view), watch)
    ends = chain.from_iterable(map(itemgetter(0, 1), view))  # keys and data follow them
    edges = gathered((numbers.setdefault(end, len(numbers)) for end in ends), np.int32, watch)
    places, labels, integers = _integers_first(list(numbers), watch)
    edges = taken(places, edges, watch).reshape(-1, 2)
    if n not in (None, len(labels)) and edges.max(initial=-1) < integers:
        return taken(exact_integers(labels[:integers], "a node"), edges, watch), None
    return edges, labels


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
