"""What a formula's clauses imply, in linear time. Literal 2v is variable v, and 2v + 1 its negation."""
from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint8_t

from primality_core._native.randomized.polling cimport count_step

import numpy as np

ctypedef struct Visit:
    int32_t literal
    int32_t number  # in the order of visits, from 1
    int32_t next_arc


def forced_literals(
    const int64_t[::1] starts not None,
    const int32_t[::1] literals not None,
    const int64_t[::1] use_starts not None,
    const int32_t[::1] uses not None,
    poll,
):
    """Marks the literals that unit propagation makes true; None if it makes a clause false.

    The arrays are as for `Walk`, and no clause repeats a literal.
    """
    marks = np.zeros(use_starts.shape[0] - 1, np.uint8)
    cdef uint8_t[::1] is_true = marks
    cdef Py_ssize_t count = starts.shape[0] - 1, waiting = 0
    # For each clause, its literals that are not false; and those clauses that are down to one, each once.
    cdef int32_t[::1] left = np.empty(count, np.int32), units = np.empty(count, np.int32)
    cdef int64_t c, at, steps = 0
    cdef int32_t literal = 0
    with nogil:
        for c in range(count):
            count_step(&steps, poll)
            left[c], units[waiting] = starts[c + 1] - starts[c], c
            waiting += left[c] == 1
        while waiting:
            waiting -= 1
            c = units[waiting]
            if not left[c]:
                with gil:
                    return None
            for at in range(starts[c], starts[c + 1]):
                count_step(&steps, poll)
                literal = literals[at]
                if not is_true[literal ^ 1]:
                    break
            if is_true[literal]:
                continue
            is_true[literal] = True
            for at in range(use_starts[literal ^ 1], use_starts[(literal ^ 1) + 1]):
                count_step(&steps, poll)
                c = uses[at]
                left[c] -= 1
                if left[c] == 1:
                    units[waiting] = c
                    waiting += 1
    return marks.view(bool)


def implied_truths(const int64_t[::1] offsets not None, const int32_t[::1] targets not None, poll):
    """Each variable's truth in a solution of a 2-SAT formula, or None if it has none.

    Literal a implies targets[offsets[a]:offsets[a + 1]], and there are under 2**31 arcs. Tarjan's search
    closes a strong component only after all that it implies. So of a literal and its negation, the one
    closed first may be true, and they close together only in a contradiction (Aspvall, Plass and Tarjan).
    """
    cdef Py_ssize_t count = offsets.shape[0] - 1, depth = 0, waiting = 0
    # 0 before a literal's visit; then the least visit that it is known to reach; once closed, its
    # component's label. Labels count down from INT32_MAX, and with under 2**30 literals exceed all visits.
    ranks = np.zeros(count, np.int32)
    cdef int32_t[::1] rank = ranks, unclosed = np.empty(count, np.int32)
    cdef int32_t[:, ::1] frames = np.empty((count + 1, 3), np.int32)
    cdef Visit *path = <Visit *>&frames[0, 0]
    cdef Visit *top
    cdef int32_t root, a, b, visits = 0, label = INT32_MAX
    cdef int64_t steps = 0
    with nogil:
        for root in range(count):
            b = root
            while depth or not rank[root]:
                count_step(&steps, poll)
                if not rank[b]:
                    visits += 1
                    rank[b], unclosed[waiting], path[depth] = visits, b, Visit(b, visits, offsets[b])
                    waiting += 1
                    depth += 1
                top = &path[depth - 1]
                a = top.literal
                rank[a] = min(rank[a], rank[b])  # b is a itself, or the end of a's last arc
                if top.next_arc < offsets[a + 1]:
                    b = targets[top.next_arc]
                    top.next_arc += 1
                    continue
                if rank[a] == top.number:
                    while rank[a] != label:
                        count_step(&steps, poll)
                        waiting -= 1
                        rank[unclosed[waiting]] = label
                    label -= 1
                depth -= 1
                b = a
    return None if (ranks[::2] == ranks[1::2]).any() else ranks[::2] > ranks[1::2]
