"""A matching that is nearly maximum, in linear time.

Karp and Sipser's rule comes first: some maximum matching pairs a vertex of degree 1 with its neighbour.
Failing that, the vertex that last fell to degree 2 is taken. The matched region then grows in one piece
and leaves few gaps, however the vertices are numbered.
"""
from libc.stdint cimport int32_t, int64_t

from primality_core._native.randomized.pacing cimport Pace, spend

import numpy as np


cdef struct Remainder:
    # The graph of the unmatched vertices. A matched one has degree 0.
    const int64_t *offsets
    const int32_t *neighbours
    int32_t *degree
    # Stacks of those that have had degree 1, and 2. Degrees only fall, so none enters a stack twice.
    int32_t *ones
    int32_t *twos
    int32_t one_count, two_count


cdef inline void set_degree(Remainder *g, int32_t v, int32_t degree) noexcept nogil:
    g.degree[v] = degree
    if degree == 1:
        g.ones[g.one_count] = v
        g.one_count += 1
    elif degree == 2:
        g.twos[g.two_count] = v
        g.two_count += 1


cdef inline int32_t least_neighbour(const Remainder *g, int32_t v) noexcept nogil:
    """By degree, among the unmatched; v has one."""
    cdef int32_t w, best = -1
    cdef int64_t k, least = 1LL << 32
    for k in range(g.offsets[v], g.offsets[v + 1]):
        w = g.neighbours[k]
        if 0 < g.degree[w] < least:
            best, least = w, g.degree[w]
    return best


cdef inline int drop_edges(Remainder *g, int32_t v, Pace *pace) except -1 nogil:
    cdef int32_t w
    cdef int64_t k
    for k in range(g.offsets[v], g.offsets[v + 1]):
        w = g.neighbours[k]
        if g.degree[w]:
            set_degree(g, w, g.degree[w] - 1)
    return spend(pace, g.offsets[v + 1] - g.offsets[v])


def greedy_mates(const int64_t[::1] offsets not None, const int32_t[::1] neighbours not None, poll):
    """Each vertex's mate or -1, from the neighbour lists of a graph with no loop or repeated edge.

    poll(edges matched) is called now and then, and may raise.
    """
    cdef int32_t n = offsets.shape[0] - 1, v, w, in_turn = 0
    mates = np.empty(n, np.int32)
    cdef int32_t[::1] mate = mates
    cdef int32_t[:, ::1] scratch = np.empty((3, n), np.int32)
    cdef Remainder g = Remainder(
        &offsets[0], &neighbours[0], &scratch[0, 0], &scratch[1, 0], &scratch[2, 0], 0, 0
    )
    cdef Pace pace = Pace(<void *>poll, 0, 0)
    with nogil:
        for v in range(n - 1, -1, -1):
            mate[v] = -1
            set_degree(&g, v, <int32_t>(offsets[v + 1] - offsets[v]))
            spend(&pace, 1)
        while in_turn < n:
            if g.one_count:
                g.one_count -= 1
                v = g.ones[g.one_count]
            elif g.two_count:
                g.two_count -= 1
                v = g.twos[g.two_count]
            else:
                v = in_turn
                in_turn += 1
            if g.degree[v]:
                w = least_neighbour(&g, v)
                mate[v], mate[w] = w, v
                g.degree[v] = g.degree[w] = 0
                pace.done += 1
                drop_edges(&g, v, &pace)
                drop_edges(&g, w, &pace)
            spend(&pace, 1)
    return mates
