"""The connected components of graphs."""
from libc.stdint cimport int32_t, uint8_t

import numpy as np


cdef inline int32_t root_of(int32_t *parent, uint8_t *side, int32_t v, uint8_t *parity) noexcept nogil:
    """Halves the path. side[v] says whether v lies opposite its parent; a root's is 0."""
    while parent[v] != v:
        side[v] ^= side[parent[v]]
        parent[v] = parent[parent[v]]
        parity[0] ^= side[v]
        v = parent[v]
    return v


def two_coloured(const int32_t[::1] first not None, const int32_t[::1] second not None, int32_t n):
    """Three arrays over the vertices: the least of its component; a side; whether that has an odd cycle.

    Where it has none, each edge joins the two sides. The edges' ends are below n.
    """
    roots, sides, odd = np.arange(n, dtype=np.int32), np.zeros(n, np.uint8), np.zeros(n, np.uint8)
    cdef int32_t[::1] parent = roots
    cdef uint8_t[::1] side = sides, is_odd = odd
    cdef Py_ssize_t i
    cdef int32_t a, b
    cdef uint8_t parity
    with nogil:
        for i in range(first.shape[0]):
            parity = 1
            a = root_of(&parent[0], &side[0], first[i], &parity)
            b = root_of(&parent[0], &side[0], second[i], &parity)
            if a == b:
                is_odd[a] |= parity
            else:
                a, b = min(a, b), max(a, b)
                parent[b], side[b] = a, parity
                is_odd[a] |= is_odd[b]
        for a in range(n):  # a parent is less than its child, and so is done
            side[a] ^= side[parent[a]]
            parent[a] = parent[parent[a]]
            is_odd[a] = is_odd[parent[a]]
    return roots, sides.view(bool), odd.view(bool)
