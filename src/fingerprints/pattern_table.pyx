"""Patterns filed by length and fingerprint, and the longest that starts at an offset of a text.

That is a binary search over the distinct lengths, as Waldvogel and others look up routes. A pattern
leaves its prefix as a signpost at each length where the search must turn upwards to reach it.
Every equal fingerprint is confirmed against the bytes, so no answer depends on the prime.
"""
cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdlib cimport calloc, free, malloc
from libc.string cimport memcmp

from primality_core._native.arithmetic.euclid cimport gcd
from primality_core._native.arithmetic.fixed_divisor cimport (
    append, byte_weight, divisor_of, finish, minus, reduce, times_plus,
)
from primality_core._native.arithmetic.word cimport load_big_endian, multiply_high, prefetch

import numpy as np

cdef enum:
    HASHED_AFRESH = 48  # up to this length, the ring saves nothing
    COMPARED_AFRESH = 256  # nor, up to this, does a history
    WORK_BETWEEN_SIGNALS = 1 << 20

cdef uint64_t GOLDEN = 0x9E3779B97F4A7C15  # 2**64 / the golden ratio: it spreads keys evenly


cdef inline uint64_t prefix(Reader *reader, size_t end, const Divisor *d) noexcept nogil:
    """The fingerprint from the origin to `end`. Each word of the text enters the ring once."""
    cdef const uint8_t *text = reader.text + reader.origin
    cdef size_t words = (end - reader.origin) >> 3
    cdef uint64_t value = reader.ring[reader.known & reader.mask]
    while reader.known < words:
        value = reduce(value, load_big_endian(text + 8 * reader.known), d)
        reader.known += 1
        reader.ring[reader.known & reader.mask] = value
    return append(reader.ring[words & reader.mask], text + 8 * words, (end - reader.origin) & 7, d)


cdef inline void restart(Reader *reader, size_t at) noexcept nogil:
    reader.origin, reader.known, reader.ring[0] = at, 0, 0


cdef bint confirm_long(
    Reader *reader, size_t at, int32_t entry, const uint8_t *expected, size_t length
) noexcept nogil:
    """Compares only the bytes that an overlap with an earlier occurrence does not settle.

    Two overlapping occurrences show a period, and by Fine and Wilf's theorem two periods whose sum
    is at most the length have their gcd as one. So an entry is compared in full, at a distance under
    half its length from the last time, at most log2(length) + 1 times.
    """
    cdef History *history = &reader.histories[entry]
    cdef size_t end = at + length, gap = end - history.end, settled = 0
    cdef bint overlaps = history.end > at, led = reader.leader_end > at
    if overlaps and history.period and (gap == history.period or gap % history.period == 0):
        settled = length - gap
    elif led and history.leader == reader.leader and history.lag == at - reader.leader_start:
        settled = min(reader.leader_end - at, length)
    reader.work += (length - settled) >> 7
    if memcmp(reader.text + at + settled, expected + settled, length - settled):
        return False
    if overlaps and gap != history.period:
        if history.period + gap <= length:
            history.period = gcd(history.period, gap)
        else:
            history.period = min(history.period, gap)
    history.end = end
    if led:
        history.leader, history.lag = reader.leader, at - reader.leader_start
    if end > reader.leader_end:
        reader.leader, reader.leader_start, reader.leader_end = entry + 1, at, end
    return True


cdef size_t signposts(size_t rank, size_t ranks, size_t *turns) noexcept nogil:
    """Lists the ranks at which the search turns upwards on its way to this one, and counts them."""
    cdef size_t low = 0, high = ranks, middle = ranks >> 1, count = 0
    while middle != rank:
        if middle < rank:
            turns[count], low = middle, middle + 1
            count += 1
        else:
            high = middle
        middle = (low + high) >> 1
    return count


@cython.final
cdef class PatternTable:
    def __cinit__(
        self, const uint8_t[::1] data not None, const int64_t[::1] offsets not None, lengths, order, p
    ):
        """Pattern i is data[offsets[i]:offsets[i + 1]], and is not empty.

        `lengths` has their distinct lengths, ascending. `order` has their numbers, shortest
        first; it is None if all have one length.
        """
        cdef const int64_t[::1] sequence = order
        cdef size_t turns[64]
        cdef size_t rank = 0, ranks = len(lengths), capacity = 0
        cdef int32_t i, pattern
        cdef Reader reader
        self.d, self.data, self.lengths = divisor_of(p), data, lengths
        self.pattern_count = self.entry_count = offsets.shape[0] - 1
        self.weights = np.empty(ranks, np.uint64)
        for rank in range(ranks):
            self.weights[rank] = byte_weight(self.lengths[rank], &self.d)
        cdef uint32_t[::1] rank_of = np.zeros(self.pattern_count, np.uint32)
        rank = 0
        for i in range(self.pattern_count if order is not None else 0):
            pattern = sequence[i]
            rank += self.lengths[rank] != offsets[pattern + 1] - offsets[pattern]
            rank_of[pattern] = rank
            capacity += signposts(rank, ranks, turns)
        self.capacity = <object>(capacity + self.pattern_count)
        self.outgrows_caches = self.capacity > 20_000
        self.slot_count = 3 * <uint64_t>self.capacity // 2 + 64
        self.entries = <Entry *>malloc(self.capacity * sizeof(Entry) + 1)
        self.twins = <int32_t *>malloc(self.pattern_count * sizeof(int32_t) + 1)
        self.slots = <uint64_t *>calloc(self.slot_count, sizeof(uint64_t))
        if not (self.entries and self.twins and self.slots):
            raise MemoryError("the patterns' table does not fit in memory")
        for i in range(self.pattern_count):
            self.entries[i], self.twins[i] = Entry(offsets[i], rank_of[i], -1), -1
        _keeper = self.open(&reader, data.shape[0], False)
        for i in range(self.pattern_count):
            self.insert(&reader, i if order is None else sequence[i])
            if reader.work > WORK_BETWEEN_SIGNALS:
                reader.work = 0
                PyErr_CheckSignals()

    def __dealloc__(self):
        free(self.entries)
        free(self.twins)
        free(self.slots)

    cdef object open(self, Reader *reader, size_t size, bint with_histories):
        """Readies a reader, but for its text of that size. Its memory lasts as long as the result."""
        cdef size_t longest = self.lengths[self.lengths.shape[0] - 1] if self.lengths.shape[0] else 0
        cdef size_t ring_size = SMALL_RING
        reader.work = reader.leader = reader.leader_start = reader.leader_end = 0
        reader.ring, reader.mask, reader.histories = reader.small_ring, ring_size - 1, NULL
        restart(reader, 0)
        longest = min(longest, size)
        if longest <= COMPARED_AFRESH:
            return None
        while ring_size < longest // 8 + 3:
            ring_size *= 2
        cdef size_t history_size = with_histories * self.entry_count * (sizeof(History) // 8)
        cdef uint64_t[::1] memory = np.zeros(ring_size + history_size, np.uint64)
        reader.ring, reader.mask = &memory[0], ring_size - 1
        if history_size:
            reader.histories = <History *>&memory[ring_size]
        return memory

    cdef uint64_t key(self, Reader *reader, size_t at, size_t rank) noexcept nogil:
        """The fingerprint of the window of that rank's length, and the rank, mixed."""
        cdef size_t length = self.lengths[rank]
        cdef uint64_t value, before
        if length <= HASHED_AFRESH:
            value = append(0, reader.text + at, length, &self.d)
        else:
            if at > reader.origin + 8 * reader.known + 8:
                restart(reader, at)
            before = times_plus(prefix(reader, at, &self.d), self.weights[rank], 0, &self.d)
            value = minus(prefix(reader, at + length, &self.d), before, &self.d)
        value = (finish(value, &self.d) + rank * GOLDEN) * GOLDEN
        return (value ^ value >> 32) * GOLDEN

    cdef int32_t look_up(self, Reader *reader, size_t at, size_t rank, uint64_t key) noexcept nogil:
        """The entry that equals the window, or -1."""
        cdef uint64_t slot = multiply_high(key, self.slot_count)
        cdef size_t length = self.lengths[rank]
        cdef const uint8_t *expected
        cdef int32_t entry
        reader.work += 2
        while self.slots[slot]:
            entry = <uint32_t>self.slots[slot] - 1
            reader.work += 1
            if self.slots[slot] >> 32 == <uint32_t>key and self.entries[entry].rank == rank:
                expected = &self.data[self.entries[entry].start]
                if length > COMPARED_AFRESH and reader.histories:
                    if confirm_long(reader, at, entry, expected, length):
                        return entry
                else:
                    reader.work += length >> 7
                    if not memcmp(reader.text + at, expected, length):
                        return entry
            slot = slot + 1 if slot + 1 < self.slot_count else 0
        return -1

    cdef int32_t longest_at(self, Reader *reader, size_t at, size_t limit) noexcept nogil:
        """The longest pattern at that offset, or -1. None there may be longer than `limit`."""
        cdef size_t low = 0, high = self.lengths.shape[0], middle
        cdef int32_t best = -1, entry
        limit = min(limit, reader.size - at)
        while low < high:
            middle, entry = (low + high) >> 1, -1
            if <size_t>self.lengths[middle] <= limit:
                entry = self.look_up(reader, at, middle, self.key(reader, at, middle))
            if entry < 0:
                high = middle
            else:
                best, low = entry, middle + 1
        return best if best < self.pattern_count else self.entries[best].shorter

    cdef void fetch_ahead(self, Reader *reader, const size_t *offsets, size_t count) noexcept nogil:
        """Fetches what the first look-up at each offset will read, a link of all the chains at a time."""
        cdef uint64_t keys[MOST_PREFETCHED]
        cdef size_t rank = self.lengths.shape[0] >> 1, i, kept = 0
        cdef uint64_t slot
        if self.lengths[rank] > HASHED_AFRESH:  # the ring cannot go back
            return
        while count and offsets[count - 1] + self.lengths[rank] > reader.size:
            count -= 1
        for i in range(count):
            keys[i] = self.key(reader, offsets[i], rank)
            prefetch(&self.slots[multiply_high(keys[i], self.slot_count)], 0)
        for i in range(count):
            slot = multiply_high(keys[i], self.slot_count)
            while self.slots[slot] and self.slots[slot] >> 32 != <uint32_t>keys[i]:
                slot = slot + 1 if slot + 1 < self.slot_count else 0
            if self.slots[slot]:
                keys[kept] = <uint32_t>self.slots[slot] - 1
                prefetch(&self.entries[keys[kept]], 0)
                prefetch(self.twins, keys[kept] * sizeof(int32_t))
                kept += 1
        for i in range(kept):
            prefetch(&self.data[self.entries[keys[i]].start], 0)
            prefetch(&self.data[self.entries[keys[i]].start], self.lengths[rank] - 1)

    cdef void place(self, int32_t entry, uint64_t key) noexcept nogil:
        cdef uint64_t slot = multiply_high(key, self.slot_count)
        while self.slots[slot]:
            slot = slot + 1 if slot + 1 < self.slot_count else 0
        self.slots[slot] = key << 32 | <uint32_t>(entry + 1)

    cdef void insert(self, Reader *reader, int32_t pattern) noexcept nogil:
        """All shorter patterns are in already, and no longer one: so no signpost equals this one."""
        cdef Entry *new = &self.entries[pattern]
        cdef size_t turns[64]
        cdef size_t count, rank
        cdef int32_t twin, shorter
        reader.text, reader.size = &self.data[new.start], self.lengths[new.rank]
        restart(reader, 0)
        cdef uint64_t key = self.key(reader, 0, new.rank)
        twin = self.look_up(reader, 0, new.rank, key)
        if twin >= 0:
            self.twins[pattern], self.twins[twin] = self.twins[twin], pattern
            return
        shorter = new.shorter = self.longest_at(reader, 0, reader.size - 1)
        self.place(pattern, key)
        count = signposts(new.rank, self.lengths.shape[0], turns)
        while count:
            count -= 1
            rank = turns[count]
            key = self.key(reader, 0, rank)
            if self.look_up(reader, 0, rank, key) < 0:
                while shorter >= 0 and self.entries[shorter].rank > rank:
                    shorter = self.entries[shorter].shorter
                self.entries[self.entry_count] = Entry(new.start, rank, shorter)
                self.place(self.entry_count, key)
                self.entry_count += 1
