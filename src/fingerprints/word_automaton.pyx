"""Aho and Corasick's automaton for short patterns, which no filter can tell from ordinary text.

It is made of the reversed patterns, and reads the text backwards. So its state at an offset names the longest
pattern that starts there, and matches come in the order of their starts.

A state is where its row of the table begins, and is odd just if some pattern starts there. The row has the
next state for each class of bytes, and then that pattern. Only the last `longest` bytes read decide a state.
"""
cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memcpy, memset

from primality_core._native.arithmetic.word cimport prefetch

import numpy as np


cdef void read_tile(
    uint32_t **columns, const uint8_t *text, size_t longest, uint32_t *states
) noexcept nogil:
    """The streams' look-ups do not wait for one another. `longest` - 1 bytes must follow the tile."""
    cdef size_t a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0, at = STRETCH + longest - 1
    cdef uint32_t *row
    while at:
        at -= 1
        row = states + at % STRETCH * STREAMS  # those past the stretch are overwritten
        prefetch(text + at, TILE + 7 * at)
        a = columns[text[at]][a]
        b = columns[text[at + STRETCH]][b]
        c = columns[text[at + 2 * STRETCH]][c]
        d = columns[text[at + 3 * STRETCH]][d]
        e = columns[text[at + 4 * STRETCH]][e]
        f = columns[text[at + 5 * STRETCH]][f]
        g = columns[text[at + 6 * STRETCH]][g]
        h = columns[text[at + 7 * STRETCH]][h]
        row[0], row[1], row[2], row[3], row[4], row[5], row[6], row[7] = a, b, c, d, e, f, g, h


cdef inline void gather_marks(const uint32_t *states, uint64_t *marks) noexcept nogil:
    """Of one tile. The loops over the streams are for the compiler's vectors."""
    cdef uint32_t halves[2][STREAMS]
    cdef Py_ssize_t word, half, stream
    for word in range(STRETCH // 64):
        memset(halves, 0, sizeof(halves))
        for half in range(2):
            for _ in range(32):
                for stream in range(STREAMS):
                    halves[half][stream] = halves[half][stream] >> 1 | states[stream] << 31
                states += STREAMS
        for stream in range(STREAMS):
            marks[stream * (STRETCH // 64) + word] = <uint64_t>halves[1][stream] << 32 | halves[0][stream]


@cython.final
cdef class WordAutomaton:
    def __cinit__(
        self, const uint8_t[::1] data not None, const int64_t[::1] offsets not None,
        const int64_t[::1] numbers not None, uint32_t most_entries,
    ):
        """Of the patterns with these numbers, shortest first. Of equal ones, it names the first."""
        cdef size_t i, count = numbers.shape[0], total = 1, depth, first = 0, byte
        cdef int64_t at
        cdef bint occurs[256]
        memset(occurs, 0, sizeof(occurs))
        for i in range(count):
            depth = offsets[numbers[i] + 1] - offsets[numbers[i]]
            if not max(self.longest, <size_t>1) <= depth <= STRETCH:
                raise ValueError("the patterns are out of order, empty or too long")
            self.longest = depth
            total += depth
            for at in range(offsets[numbers[i]], offsets[numbers[i] + 1]):
                occurs[data[at]] = True
        self.class_count = 1
        for byte in range(256):
            self.class_count += occurs[byte]

        cdef size_t width = (self.class_count + 3) // 2 * 2, room = min(total * width, most_entries)
        cdef uint32_t[::1] memory = np.empty(max(room, width), np.uint32)
        cdef uint32_t[::1] reached = np.zeros(count, np.uint32)
        cdef uint32_t *table = &memory[0]
        cdef uint32_t *entry
        cdef size_t used = width, level, row, state, fallback
        cdef bint ends
        self.memory, self.table = memory, table
        i = 0
        for byte in range(256):  # those that no pattern has share the first class
            i += occurs[byte]
            self.columns[byte] = table + i * occurs[byte]
        memset(table, 0, width * sizeof(uint32_t))
        for depth in range(1, self.longest + 1):
            level = used
            for i in range(first, count):
                at = offsets[numbers[i] + 1] - depth
                ends = at == offsets[numbers[i]]
                first += ends
                entry = self.columns[data[at]] + reached[i]
                if entry[0] < level:  # it leads to where the new state falls back
                    if used + width > room:
                        return
                    fallback = entry[0]
                    state = entry[0] = used + (ends | fallback & 1)
                    table[used], table[used + 1] = state, fallback  # until the row is filled
                    table[state + self.class_count] = (
                        numbers[i] if ends else table[fallback + self.class_count]
                    )
                    used += width
                reached[i] = entry[0]
            # Only now are the rows of the level before complete.
            row = level
            while row < used:
                state, fallback = table[row], table[row + 1]
                memcpy(table + state, table + fallback, self.class_count * sizeof(uint32_t))
                row += width
        self.is_whole = True

    cdef size_t mark(
        self, const uint8_t *text, size_t size, size_t count, uint64_t *marks, uint32_t *states
    ) noexcept nogil:
        """Gives the first `count` offsets of `size` bytes their states, and marks where a pattern starts.

        Returns how many of them were read in tiles.
        """
        cdef size_t tiled = 0, at = min(count + self.longest - 1, size), state = 0
        cdef uint64_t word = 0
        while tiled + TILE <= count and tiled + TILE + self.longest - 1 <= size:
            read_tile(self.columns, text + tiled, self.longest, states + tiled)
            gather_marks(states + tiled, marks + tiled // 64)
            tiled += TILE
        while at > count > tiled:
            at -= 1
            state = self.columns[text[at]][state]
        at = count
        while at > tiled:
            at -= 1
            state = self.columns[text[at]][state]
            word = 2 * word + (state & 1)
            states[at], marks[at // 64] = state, word
        return tiled
