"""Builds and rearranges a formula's arrays. Clause c is literals[starts[c]:starts[c + 1]]."""
from cpython.long cimport PyLong_AsLongLongAndOverflow
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.string cimport memcmp

from primality_core._native.randomized.polling cimport count_step

import numpy as np


def plain_clauses(list clauses not None, int64_t most_literals, int64_t most_variables):
    """The clauses' sizes, and their literals in a row.

    None unless each is a list or tuple of plain ints that are literals, and they are within the limits.
    """
    cdef Py_ssize_t c, total = 0, filled = 0
    cdef long long value
    cdef int overflow
    sizes = np.empty(len(clauses), np.int64)
    cdef int64_t[::1] size = sizes, literal
    for c in range(size.shape[0]):
        clause = clauses[c]
        if type(clause) is not list and type(clause) is not tuple:
            return None
        size[c] = len(clause)
        total += size[c]
        if total > most_literals:
            return None
    literal = literals = np.empty(total, np.int64)
    for clause in clauses:
        for item in clause:
            if type(item) is not int or filled == total:  # another thread may have lengthened a clause
                return None
            value = PyLong_AsLongLongAndOverflow(item, &overflow)
            if overflow or not value or not -most_variables <= value <= most_variables:
                return None
            literal[filled] = value
            filled += 1
    return (sizes, literals) if filled == total else None


def grouped(const int32_t[::1] keys not None, const int32_t[::1] values not None, Py_ssize_t count, poll):
    """Where the values of each key below `count` start, and the values in that order: a counting sort."""
    starts, ordered = np.zeros(count + 2, np.int64), np.empty(keys.shape[0], np.int32)
    cdef int64_t[::1] start = starts
    cdef int32_t[::1] out = ordered
    cdef int64_t i, steps = 0
    with nogil:
        for i in range(keys.shape[0]):
            count_step(&steps, poll)
            start[keys[i] + 2] += 1
        for i in range(2, count + 2):
            start[i] += start[i - 1]
        for i in range(keys.shape[0]):  # start[key + 1] moves from the key's start to its end
            count_step(&steps, poll)
            out[start[keys[i] + 1]] = values[i]
            start[keys[i] + 1] += 1
    return starts[:count + 1], ordered


def first_copies(const int64_t[::1] starts not None, const int32_t[::1] literals not None, poll):
    """Marks each clause that differs from all before it. None is empty."""
    count = starts.shape[0] - 1
    marks = np.zeros(count, np.uint8)
    cdef uint8_t[::1] is_first = marks
    cdef int bits = (2 * len(marks) + 1).bit_length()  # the table stays under half full
    cdef int32_t[::1] table = np.zeros(2 ** <object>bits, np.int32)  # a clause's number plus 1, or 0
    cdef int64_t c, at, other, size, steps = 0
    cdef uint64_t slot
    with nogil:
        for c in range(is_first.shape[0]):
            slot, size = 0, starts[c + 1] - starts[c]
            for at in range(starts[c], starts[c + 1]):
                count_step(&steps, poll)
                slot = ((slot ^ slot >> 32) + literals[at] + 1) * 0x9E3779B97F4A7C15ULL
            slot >>= 64 - bits
            while table[slot]:
                count_step(&steps, poll)
                other = table[slot] - 1
                if starts[other + 1] - starts[other] == size:
                    if not memcmp(&literals[starts[other]], &literals[starts[c]], size * sizeof(int32_t)):
                        break
                slot = (slot + 1) & (table.shape[0] - 1)
            else:
                table[slot], is_first[c] = c + 1, True
    return marks.view(bool)
