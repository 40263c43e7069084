"""Sorts a graph's edges by their ends."""
from libc.stdint cimport int32_t, int64_t

from primality_core._native.randomized.pacing cimport Pace, spend

import numpy as np


def neighbour_lists(const int32_t[::1] first not None, const int32_t[::1] second not None, int32_t n, poll):
    """(offsets, neighbours): those of v are neighbours[offsets[v]:offsets[v + 1]].

    The edges' ends are below n. poll(0) is called now and then, and may raise.
    """
    offsets, neighbours = np.zeros(<int64_t>n + 2, np.int64), np.empty(2 * first.shape[0], np.int32)
    cdef int64_t[::1] counts = offsets[2:], free_slot = offsets[1:]
    cdef int32_t[::1] slots = neighbours
    cdef Pace pace = Pace(<void *>poll, 0, 0)
    cdef Py_ssize_t k
    with nogil:
        for k in range(first.shape[0]):
            counts[first[k]] += 1
            counts[second[k]] += 1
            spend(&pace, 2)
        for k in range(1, n):
            counts[k] += counts[k - 1]
            spend(&pace, 1)
        for k in range(first.shape[0]):  # moves each free slot from its list's start to the next one's
            slots[free_slot[first[k]]] = second[k]
            free_slot[first[k]] += 1
            slots[free_slot[second[k]]] = first[k]
            free_slot[second[k]] += 1
            spend(&pace, 2)
    return offsets[:<int64_t>n + 1], neighbours
