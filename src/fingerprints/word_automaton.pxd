cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t

cdef enum:
    # A tile is so many stretches of the text, which are read side by side.
    STREAMS = 8
    STRETCH = 512
    TILE = STREAMS * STRETCH


@cython.final
cdef class WordAutomaton:
    cdef readonly size_t longest  # of its patterns
    cdef readonly bint is_whole  # or its table had no room for them
    cdef object memory
    cdef uint32_t *table
    cdef uint32_t *columns[256]  # the table, from each byte's class on
    cdef size_t class_count

    cdef size_t mark(
        self, const uint8_t *text, size_t size, size_t count, uint64_t *marks, uint32_t *states
    ) noexcept nogil

    cdef inline int32_t longest_at(self, const uint32_t *states, size_t tiled, size_t at) noexcept nogil:
        """The longest pattern at an offset that `mark` has marked."""
        if at < tiled:
            at = at // TILE * TILE + at % STRETCH * STREAMS + at % TILE // STRETCH
        return self.table[states[at] + self.class_count]
