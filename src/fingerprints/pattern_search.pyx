"""Runs an automaton and filters over a text, and looks up what the filters pass in a table of patterns."""
cimport cython
cimport numpy as cnp
from cpython.buffer cimport PyBUF_FULL_RO, PyBuffer_IsContiguous, PyBuffer_Release, PyObject_GetBuffer
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_CheckExact, PyBytes_GET_SIZE
from cpython.memoryview cimport PyMemoryView_Check
from cpython.unicode cimport PyUnicode_AsEncodedString, PyUnicode_DATA, PyUnicode_GET_LENGTH
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport free, malloc, qsort
from libc.string cimport memcpy

from primality_core._native.arithmetic.word cimport trailing_zeros
from primality_core._native.fingerprints.gram_filter cimport FILTER_BLOCK, Filter
from primality_core._native.fingerprints.pattern_table cimport MOST_PREFETCHED, PatternTable, Reader
from primality_core._native.fingerprints.utf8 cimport to_characters
from primality_core._native.fingerprints.word_automaton cimport WordAutomaton

from functools import update_wrapper

import numpy as np

cnp.import_array()

cdef extern from "Python.h":
    bint PyUnicode_IS_COMPACT_ASCII(object text)

cdef enum:
    MOST_FILTERS = 6
    BLOCK_WORDS = FILTER_BLOCK >> 6
    WORK_PER_CALL = 1 << 22
    SORTED_BY_INSERTION = 24
    # The lengths of a text that is searched in one call; and with the GIL held, and no memory but the stack.
    SHORT_TEXT = 1 << 17
    LINE = 512
    SPARE_MATCHES = 256  # a short text has room for these, and one for each byte
    STACK_WORDS = 2 * (LINE + SPARE_MATCHES) + (LINE >> 1)

# The matches that start from `at` to `stop`. The text is marked a block at a time.
ctypedef struct Scan:
    Reader reader
    size_t at, stop, block_start, block_stop
    uint64_t marks[MOST_FILTERS][BLOCK_WORDS]
    uint64_t word_marks[BLOCK_WORDS]  # the automaton's, and its states
    uint32_t *states
    size_t tiled
    int64_t *offsets
    int64_t *patterns
    size_t found, room
    int32_t last_longest  # and the number of matches at its offset:
    size_t last_count

cdef int64_t nothing


def joined(list patterns not None):
    """Bytes objects end to end, with eight zeros after them, and their offsets; None for another type."""
    cdef Py_ssize_t i
    patterns = patterns.copy()  # other threads may change the list
    offsets = np.zeros(len(patterns) + 1, np.int64)
    cdef int64_t[::1] at = offsets
    for i in range(len(patterns)):
        if not PyBytes_CheckExact(patterns[i]):
            return None
        at[i + 1] = at[i] + PyBytes_GET_SIZE(patterns[i])
    data = np.zeros(at[len(patterns)] + 8, np.uint8)
    cdef uint8_t[::1] target = data
    for i in range(len(patterns)):
        memcpy(&target[at[i]], PyBytes_AS_STRING(patterns[i]), at[i + 1] - at[i])
    return data, offsets


cdef int ascending(const void *a, const void *b) noexcept nogil:
    return (<const int64_t *>a)[0] - (<const int64_t *>b)[0]  # both are below 2**31


cdef inline void sort(int64_t *numbers, size_t count) noexcept nogil:
    cdef size_t i, place
    cdef int64_t number
    if count > SORTED_BY_INSERTION:
        qsort(numbers, count, sizeof(int64_t), ascending)
        return
    for i in range(1, count):
        number, place = numbers[i], i
        while place and numbers[place - 1] > number:
            numbers[place] = numbers[place - 1]
            place -= 1
        numbers[place] = number


cdef inline void begin(
    Scan *scan, const uint8_t *text, size_t size, size_t start, size_t stop
) noexcept nogil:
    scan.reader.text, scan.reader.size, scan.stop = text, size, stop
    scan.at = scan.block_start = scan.block_stop = scan.reader.origin = start


cdef inline tuple no_matches():
    """Spares NumPy's allocator, and a second array: each takes longer than searching a line does."""
    cdef cnp.npy_intp count = 0
    empty = cnp.PyArray_SimpleNewFromData(1, &count, cnp.NPY_INT64, &nothing)
    return empty, empty


cdef inline object array_of(const int64_t *numbers, cnp.npy_intp count):
    array = cnp.PyArray_SimpleNew(1, &count, cnp.NPY_INT64)
    memcpy(cnp.PyArray_DATA(array), numbers, count * sizeof(int64_t))
    return array


cdef inline bint is_plain_buffer(text):
    """One that has no mask, and whose type does not refuse to export it."""
    if cnp.PyArray_CheckExact(text):
        return cnp.PyArray_TYPE(text) == cnp.NPY_UINT8
    return isinstance(text, (bytes, bytearray)) or PyMemoryView_Check(text)


@cython.final
cdef class Searcher:
    """All that is known of the patterns. It never changes, so threads may share it."""
    cdef PatternTable table
    cdef WordAutomaton automaton
    cdef tuple keeper
    cdef void *filters[MOST_FILTERS]
    cdef size_t filter_count
    cdef bint has_automaton

    def __cinit__(self, PatternTable table not None, WordAutomaton automaton, tuple filters not None):
        """The automaton, if any, and the filters are for ever longer patterns."""
        cdef Filter each
        self.table, self.automaton, self.keeper = table, automaton, filters
        self.has_automaton = automaton is not None
        if len(filters) > MOST_FILTERS or None in filters or (self.has_automaton and not automaton.is_whole):
            raise ValueError("no such filters or automaton")
        for each in filters:
            self.filters[self.filter_count] = <void *>each
            self.filter_count += 1

    cdef object all_in_short(self, text, is_str):
        """The matches in a run of bytes or a str, as `is_str` says. None for other texts, or much work."""
        if is_str is False:
            if PyBytes_CheckExact(text):
                return self.all_in(<const uint8_t *>PyBytes_AS_STRING(text), PyBytes_GET_SIZE(text), False)
            return self.all_in_buffer(text) if is_plain_buffer(text) else None
        if is_str is not True or not isinstance(text, str) or PyUnicode_GET_LENGTH(text) > SHORT_TEXT:
            return None
        if PyUnicode_IS_COMPACT_ASCII(text):
            return self.all_in(<const uint8_t *>PyUnicode_DATA(text), PyUnicode_GET_LENGTH(text), False)
        utf8 = PyUnicode_AsEncodedString(text, "utf-8", "surrogatepass")
        return self.all_in(<const uint8_t *>PyBytes_AS_STRING(utf8), PyBytes_GET_SIZE(utf8), True)

    cdef object all_in_buffer(self, text):
        cdef Py_buffer view
        PyObject_GetBuffer(text, &view, PyBUF_FULL_RO)
        try:
            if view.itemsize != 1 or not PyBuffer_IsContiguous(&view, b"C"):
                return None
            return self.all_in(<const uint8_t *>view.buf, view.len, False)
        finally:
            PyBuffer_Release(&view)

    cdef object all_in(self, const uint8_t *text, size_t size, bint in_characters):
        cdef int64_t on_stack[STACK_WORDS]
        cdef Scan scan
        if size > SHORT_TEXT:
            return None
        # Histories are cleared for every entry. If they would have paid, the search runs out of work.
        _keeper = self.table.open(&scan.reader, size, size > <size_t>self.table.entry_count)
        begin(&scan, text, size, 0, size)
        scan.room = size + SPARE_MATCHES
        scan.offsets = &on_stack[0] if size <= LINE else <int64_t *>malloc(16 * scan.room + 4 * size)
        if scan.offsets == NULL:
            raise MemoryError
        scan.patterns, scan.states = scan.offsets + scan.room, <uint32_t *>(scan.offsets + 2 * scan.room)
        try:
            if size <= LINE:
                self.advance(&scan)
            else:
                with nogil:
                    self.advance(&scan)
            if scan.at < size:
                return None
            if not scan.found:
                return no_matches()
            if in_characters:
                to_characters(text, size, scan.offsets, scan.found)
            return array_of(scan.offsets, scan.found), array_of(scan.patterns, scan.found)
        finally:
            if size > LINE:
                free(scan.offsets)

    cdef bint advance(self, Scan *scan) noexcept nogil:
        """Writes the next matches, sorted, for a bounded time. False if there is no more room."""
        scan.found, scan.last_longest, scan.reader.work = 0, -1, 0
        while scan.at < scan.stop and scan.reader.work < WORK_PER_CALL:
            if scan.at == scan.block_stop:
                self.mark_block(scan)
            if not self.search_block(scan):
                return False
        return True

    cdef void mark_block(self, Scan *scan) noexcept nogil:
        cdef const uint8_t *text = scan.reader.text + scan.at
        cdef size_t i, count = min(scan.stop - scan.at, <size_t>FILTER_BLOCK)
        cdef size_t size = scan.reader.size - scan.at
        scan.block_start, scan.block_stop = scan.at, scan.at + count
        scan.reader.work += (self.filter_count + self.has_automaton) * count >> 4
        if self.has_automaton:
            scan.tiled = self.automaton.mark(text, size, count, scan.word_marks, scan.states)
        for i in range(self.filter_count):
            (<Filter>self.filters[i]).mark(text, size, count, scan.marks[i])
        if self.filter_count and self.table.outgrows_caches:
            self.prefetch_block(scan)

    cdef inline uint64_t passed(self, const Scan *scan, size_t word) noexcept nogil:
        cdef uint64_t marked = 0
        cdef size_t i
        for i in range(self.filter_count):
            marked |= scan.marks[i][word]
        return marked

    cdef void prefetch_block(self, Scan *scan) noexcept nogil:
        """For its first few hundred marks; where there are more, they are likely to repeat."""
        cdef size_t offsets[MOST_PREFETCHED]
        cdef size_t word, count = 0
        cdef uint64_t marked
        for word in range((scan.block_stop - scan.block_start + 63) >> 6):
            marked = self.passed(scan, word)
            while marked and count < MOST_PREFETCHED:
                offsets[count] = scan.block_start + 64 * word + trailing_zeros(marked)
                marked &= marked - 1
                count += 1
        self.table.fetch_ahead(&scan.reader, offsets, count)

    cdef bint search_block(self, Scan *scan) noexcept nogil:
        """False if there is no more room."""
        cdef size_t word, i, skipped = scan.at - scan.block_start
        cdef uint64_t marked, passed
        cdef int32_t longest
        cdef int bit
        for word in range(skipped >> 6, (scan.block_stop - scan.block_start + 63) >> 6):
            passed = self.passed(scan, word)
            marked = passed | (scan.word_marks[word] if self.has_automaton else 0)
            if word == skipped >> 6:
                marked &= ~<uint64_t>0 << (skipped & 63)
            while marked:
                bit = trailing_zeros(marked)
                marked &= marked - 1
                scan.at = scan.block_start + 64 * word + bit
                if not passed >> bit & 1:
                    longest = self.automaton.longest_at(scan.states, scan.tiled, 64 * word + bit)
                elif scan.reader.work >= WORK_PER_CALL:
                    return True
                else:
                    i = self.filter_count - 1
                    while not scan.marks[i][word] >> bit & 1:
                        i -= 1
                    longest = self.table.longest_at(&scan.reader, scan.at, (<Filter>self.filters[i]).longest)
                if longest >= 0 and not self.report(scan, longest):
                    return False
        scan.at = scan.block_stop
        return True

    cdef inline bint report(self, Scan *scan, int32_t longest) noexcept nogil:
        """Writes that pattern, its prefixes and their twins; or nothing, if they do not fit."""
        cdef int64_t *patterns = scan.patterns + scan.found
        cdef int64_t *offsets = scan.offsets + scan.found
        cdef size_t count = 0, room = scan.room - scan.found, at = scan.at, i
        cdef int32_t pattern = longest, twin
        if longest == scan.last_longest and scan.last_count > 1:
            count = scan.last_count
            if count > room:
                return False
            for i in range(count):
                offsets[i], patterns[i] = at, (patterns - count)[i]
        else:
            while pattern >= 0:
                twin = pattern
                while twin >= 0:
                    if count == room:
                        return False
                    offsets[count], patterns[count], twin = at, twin, self.table.twins[twin]
                    count += 1
                pattern = self.table.entries[pattern].shorter
            sort(patterns, count)
        scan.last_longest, scan.last_count = longest, count
        scan.found += count
        return True


@cython.final
cdef class Search:
    """The matches that start from `at` to `stop`, a bounded number and a bounded time at each call."""
    cdef Searcher searcher
    cdef const uint8_t[::1] text
    cdef object keeper
    cdef Scan scan

    def __cinit__(self, Searcher searcher not None, text not None, size_t start, size_t stop):
        self.searcher, self.text = searcher, text
        if not start <= stop <= <size_t>self.text.shape[0]:
            raise ValueError("no such offsets")
        self.keeper = searcher.table.open(&self.scan.reader, self.text.shape[0], True)
        begin(&self.scan, &self.text[0], self.text.shape[0], start, stop)
        self.scan.states = <uint32_t *>malloc(FILTER_BLOCK * sizeof(uint32_t))
        if self.scan.states == NULL:
            raise MemoryError

    def __dealloc__(self):
        free(self.scan.states)

    @property
    def at(self):
        return self.scan.at

    def advance(self, int64_t[::1] offsets not None, int64_t[::1] patterns not None) -> int:
        """Writes the next matches, sorted, and counts them; -1 if the very next offset has too many."""
        cdef bint has_room
        self.scan.offsets, self.scan.patterns = &offsets[0], &patterns[0]
        self.scan.room = min(offsets.shape[0], patterns.shape[0])
        with nogil:
            has_room = self.searcher.advance(&self.scan)
        return <Py_ssize_t>self.scan.found if has_room or self.scan.found else -1


def quick_on_short_texts(in_full):
    """Stands in front of Matcher.find_all, whose Python frame costs more than searching a line does."""
    def find_all(self, text, *, threads=None, timeout=None, progress=None):
        cdef Searcher searcher
        cdef bint is_plain = threads is None or (type(threads) is int and threads > 0)
        if is_plain and timeout is None and progress is None:
            searcher, is_str = <tuple?>self._finder_of_short_texts
            found = searcher.all_in_short(text, is_str)
            if found is not None:
                return found
        return in_full(self, text, threads=threads, timeout=timeout, progress=progress)

    return update_wrapper(find_all, in_full)
