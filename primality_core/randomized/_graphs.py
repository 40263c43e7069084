"""Turns edge arrays, SciPy matrices and other libraries' graphs into one form."""

from array import array as PackedArray
from collections.abc import Iterator, Mapping, Sequence, Set, ValuesView
from typing import Any, NamedTuple, SupportsIndex

import numpy as np

from primality_core._elementwise.operands import is_array
from primality_core._integers import Array, as_int, describe
from primality_core._memory import fits_in_memory
from primality_core._watch import UNWATCHED, Watch
from primality_core.randomized._graph_libraries import (
    is_edge_view,
    is_instance,
    of_edge_view,
    of_networkx,
    of_rustworkx,
)
from primality_core.randomized._sparse import edges_of_matrix, occupied_places
from primality_core.randomized._steps import as_list, distinct, extremes, joined, listed, pause
from primality_core.randomized._tables import as_table

MOST_VERTICES = 2**31 - 1
# What the algorithms and their results take, at most.
_BYTES_PER_VERTEX, _BYTES_PER_EDGE = 64, 48
_HOLDERS_OF_EDGES = (Iterator, Sequence, Set, ValuesView)


class Graph(NamedTuple):
    """Edge k joins first[k] < second[k], both int32. The edges are distinct and sorted."""

    n: int
    first: Array
    second: Array
    loops: Array
    """The vertices that have one."""
    labels: list[Any] | None
    rows: int | None = None
    """If it came from a biadjacency matrix, whose column j is the vertex rows + j."""

    def named(self, vertices: Array, watch: Watch) -> list[Any]:
        numbers = as_list(vertices, watch)
        return numbers if self.labels is None else listed(map(self.labels.__getitem__, numbers), watch)


def _is_sparse(value: Any) -> bool:
    return is_instance(value, "scipy.sparse", "sparray", "spmatrix")


def _of_adjacency(matrix: Any, watch: Watch) -> Array:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        advice = "; for rows against columns, pass biadjacency=True" if matrix.ndim == 2 else ""
        raise ValueError(f"an adjacency matrix must be square, not of shape {matrix.shape}{advice}")
    _check_size(matrix.shape[0], matrix.nnz)
    return edges_of_matrix(matrix, watch)


def _of_biadjacency(matrix: Any, n: SupportsIndex | None, watch: Watch) -> Graph:
    if not _is_sparse(matrix):
        raise TypeError(
            f"biadjacency=True takes a SciPy sparse matrix, not {type(matrix).__name__}; "
            "pass a dense matrix as scipy.sparse.csr_array(a)"
        )
    if matrix.ndim != 2:
        raise ValueError(f"a biadjacency matrix must have two dimensions, not the shape {matrix.shape}")
    rows, columns = map(int, matrix.shape)
    _check_size(_agreed(rows + columns, n), matrix.nnz)
    keys = occupied_places(matrix, watch)
    pause(watch)
    first, second = _halves(keys, watch)
    second += rows
    return Graph(rows + columns, first, second, np.empty(0, np.int32), None, rows)


def _check_shape(shape: tuple[int, ...]) -> None:
    if shape != (0,) and shape[1:] != (2,):
        advice = ""
        if len(shape) == 2 and shape[0] == shape[1]:
            advice = "; pass an adjacency matrix as scipy.sparse.csr_array(a)"
        elif len(shape) == 2 and shape[0] == 2:
            advice = "; if each column is an edge, pass the transpose"
        raise ValueError(f"an edge array must have shape (m, 2), not {shape}{advice}")


def _refuse_odd_edge(pairs: Sequence[Any], watch: Watch) -> None:
    """Finds what is wrong with a list, the slow way."""
    for number, edge in enumerate(watch.through("preparing", pairs)):
        if not isinstance(edge, list | tuple):
            if not (is_array(edge) or isinstance(edge, range | PackedArray | memoryview)):
                raise TypeError(
                    f"edge {number} must be a pair of vertices, not {type(edge).__name__}"
                ) from None
        elif len(edge) != 2:
            raise TypeError(
                f"edge {number} must be a pair of vertices, not {len(edge)} values: leave out weights"
            ) from None
        else:
            for end in edge:
                as_int(end, f"a vertex of edge {number}")


def _of_pairs(pairs: Any, watch: Watch) -> Array:
    """Not every container of pairs is taken: those of a NetworkX degree view are no edges."""
    is_table = isinstance(pairs, list | tuple | range | PackedArray | memoryview) or (
        is_array(pairs) and hasattr(pairs, "__len__") and not isinstance(pairs, Mapping | np.generic)
    )
    if not is_table:
        if isinstance(pairs, str | bytes | bytearray) or not isinstance(pairs, _HOLDERS_OF_EDGES):
            raise TypeError(
                f"a graph is an (m, 2) edge array, a NetworkX or rustworkx graph, or a SciPy sparse matrix, "
                f"not {type(pairs).__name__}"
            )
        pairs = listed(pairs, watch)
    try:
        return as_table(pairs, "the edge array", "a vertex", _check_shape, watch).reshape(-1, 2)
    except TypeError:
        if isinstance(pairs, list | tuple):
            _refuse_odd_edge(pairs, watch.without_progress())
        raise


def _check_size(n: int, edges: int) -> None:
    if not 0 <= n <= MOST_VERTICES:
        raise ValueError(f"a graph must have from 0 to {MOST_VERTICES} vertices, not {describe(n)}")
    if not fits_in_memory(_BYTES_PER_VERTEX * n + _BYTES_PER_EDGE * edges):
        raise MemoryError(f"a graph of {n} vertices and {edges} edges needs more memory than is free")


def _agreed(size: int, n: SupportsIndex | None) -> int:
    """For a graph that knows its size."""
    if n is not None and as_int(n) != size:
        raise ValueError(f"n is {describe(as_int(n))}, but the graph has {size} vertices")
    return size


def _halves(keys: Array, watch: Watch) -> tuple[Array, Array]:
    return joined(lambda part: (keys[part] >> 32).astype(np.int32), keys.size, watch), keys.astype(np.int32)


def _simple(n: int, edges: Array, labels: list[Any] | None, watch: Watch) -> Graph:
    def keys_of(part: slice) -> Array:
        u, v = edges[part, 0].astype(np.int64), edges[part, 1].astype(np.int64)
        # In place: NumPy saves such temporaries by itself only on some platforms.
        differ, keys = u != v, np.minimum(u, v)
        keys <<= 32
        keys |= np.maximum(u, v, out=u)
        return np.asarray(keys[differ])

    def loops_of(part: slice) -> Array:
        u = edges[part, 0]
        return np.asarray(u[u == edges[part, 1]], np.int32)

    first, second = _halves(distinct(joined(keys_of, len(edges), watch), watch), watch)
    return Graph(n, first, second, joined(loops_of, len(edges), watch), labels)


def _read(graph: Any, n: SupportsIndex | None, watch: Watch) -> tuple[Array, list[Any] | None, int | None]:
    """The edges; the vertices' labels, if they have any; and their number, if the graph knows it."""
    labels: list[Any] | None
    if is_instance(graph, "networkx", "Graph"):
        edges, labels = of_networkx(graph, watch)
        return edges, labels, len(labels)
    if is_instance(graph, "rustworkx", "PyGraph", "PyDiGraph"):
        return *of_rustworkx(graph, watch), graph.num_nodes()
    if is_edge_view(graph):
        edges, labels = of_edge_view(graph, None if n is None else as_int(n), watch)
        return edges, labels, None if labels is None else len(labels)
    if _is_sparse(graph):
        return _of_adjacency(graph, watch), None, int(graph.shape[0])
    if is_instance(graph, "rustworkx", "WeightedEdgeList"):
        graph = (edge[:2] for edge in graph)
    return _of_pairs(graph, watch), None, None


def as_graph(
    graph: Any, n: SupportsIndex | None, watch: Watch = UNWATCHED, *, biadjacency: bool = False
) -> Graph:
    if biadjacency:
        return _of_biadjacency(graph, n, watch)
    edges, labels, size = _read(graph, n, watch)
    least, greatest = extremes(edges, watch) if edges.size else (0, -1)
    if size is not None:
        vertices = _agreed(size, n)
    elif n is not None:
        vertices = as_int(n)
    else:
        vertices = max(greatest + 1, 0)
    _check_size(vertices, len(edges))
    if least < 0 or greatest >= vertices:
        raise ValueError(f"vertex {describe(least if least < 0 else greatest)} is not in range({vertices})")
    pause(watch)
    return _simple(vertices, edges, labels, watch)
