"""Proves a matching maximum, where the graph is too large for any peer."""

from typing import Any

import numpy as np
import scipy.sparse
from scipy.sparse.csgraph import connected_components

from primality_core._integers import Array
from primality_core._native.randomized.blossom_forest import maximise
from primality_core._native.randomized.neighbour_lists import neighbour_lists


def adjacency(edges: Array, n: int) -> Any:
    """Boolean CSR, with no loops."""
    u, v = edges[edges[:, 0] != edges[:, 1]].T
    return scipy.sparse.csr_array((np.ones(2 * u.size, bool), (np.r_[u, v], np.r_[v, u])), shape=(n, n))


def is_matching(matrix: Any, matching: list[tuple[int, int]]) -> bool:
    ends = np.array(matching, np.int64).reshape(-1, 2)
    return not ends.size or (np.bincount(ends.ravel()).max() == 1 and matrix[ends[:, 0], ends[:, 1]].all())


def tutte_berge_bound(matrix: Any, barrier: Array) -> int:
    """No matching has more edges, whichever vertices the mask holds."""
    _, components = connected_components(matrix[~barrier][:, ~barrier], directed=False)
    return barrier.sum() + (np.bincount(components) // 2).sum()


def is_proven_maximum(edges: Array, n: int, matching: list[tuple[int, int]]) -> bool:
    """Our search only suggests the barrier. The bound is SciPy's work, and holds for a wrong one too."""
    matrix, mates = adjacency(edges, n), np.full(n, -1, np.int32)
    if not is_matching(matrix, matching):
        return False
    u, v = np.array(matching, np.int32).reshape(-1, 2).T
    mates[u], mates[v] = v, u
    upper = scipy.sparse.triu(matrix).tocoo()
    lists = neighbour_lists(upper.row.astype(np.int32), upper.col.astype(np.int32), n, id)
    return len(matching) == tutte_berge_bound(matrix, maximise(*lists, mates, n, id))
