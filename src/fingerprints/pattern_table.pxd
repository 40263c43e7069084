cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t

from primality_core._native.arithmetic.fixed_divisor cimport Divisor

cdef enum:
    MOST_PREFETCHED = 512
    SMALL_RING = 64

# Entry i is pattern i. After the patterns come the signposts, which are prefixes of patterns.
ctypedef struct Entry:
    uint64_t start
    uint32_t rank  # of its length among the patterns' lengths
    int32_t shorter  # the longest pattern that is a proper prefix of it, or -1

# What earlier comparisons with one long entry have shown. All zeros is "nothing".
ctypedef struct History:
    size_t end  # of its last occurrence
    size_t period
    # It agrees with entry `leader` - 1 where they overlap, if that starts `lag` bytes earlier.
    size_t leader, lag

# One text, read at offsets that never decrease.
ctypedef struct Reader:
    const uint8_t *text
    size_t size
    size_t work  # in units of some 10 ns
    # ring[k & mask] is the fingerprint of the 8k bytes from `origin`, for the latest k <= `known`.
    uint64_t *ring
    size_t mask, origin, known
    History *histories  # or NULL
    size_t leader, leader_start, leader_end  # the occurrence that reaches furthest
    uint64_t small_ring[SMALL_RING]  # the ring, where the patterns are too short for histories


@cython.final
cdef class PatternTable:
    cdef Divisor d
    cdef const uint8_t[::1] data
    cdef const int64_t[::1] lengths
    cdef uint64_t[::1] weights
    cdef Entry *entries
    cdef int32_t *twins  # of each pattern: the next equal one, or -1
    cdef uint64_t *slots  # 0, or a 32-bit tag above an entry's number + 1
    cdef uint64_t slot_count
    cdef int32_t pattern_count, entry_count, capacity
    cdef bint outgrows_caches

    cdef object open(self, Reader *reader, size_t size, bint with_histories)
    cdef uint64_t key(self, Reader *reader, size_t at, size_t rank) noexcept nogil
    cdef int32_t look_up(self, Reader *reader, size_t at, size_t rank, uint64_t key) noexcept nogil
    cdef int32_t longest_at(self, Reader *reader, size_t at, size_t limit) noexcept nogil
    cdef void fetch_ahead(self, Reader *reader, const size_t *offsets, size_t count) noexcept nogil
    cdef void place(self, int32_t entry, uint64_t key) noexcept nogil
    cdef void insert(self, Reader *reader, int32_t pattern) noexcept nogil
