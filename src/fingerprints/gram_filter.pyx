"""Finds the offsets of a text at which some pattern might start, and misses none.

For many patterns, a Bloom filter holds the grams that start in each one's first `stride` bytes. Every
occurrence then covers one of them at a multiple of the stride, so only those offsets of the text are
sampled. The offsets that a passing sample suggests are tried on a second filter, of the patterns' heads.
"""
cimport cython
from libc.stdint cimport int64_t, uint16_t
from libc.string cimport memcpy, memset

from primality_core._native.arithmetic.word cimport load_word, multiply_wide, prefetch, trailing_zeros

import numpy as np

cdef enum:
    MASKS = 2048

ctypedef struct Gram:
    size_t words  # read from the text: 1 to 4
    uint64_t last_mask
    uint64_t salts[4]

LONGEST_GRAM = 32
cdef uint64_t EACH_BYTE = 0x0101010101010101

# Four bits each, from Knuth's MMIX congruential sequence.
cdef uint64_t masks[MASKS]
cdef uint64_t state = 1
cdef int index
for index in range(4 * MASKS):
    state = state * 6364136223846793005ULL + 1442695040888963407ULL
    masks[index >> 2] |= <uint64_t>1 << (state >> 58)


cdef inline uint64_t mix(uint64_t a, uint64_t b) noexcept nogil:
    cdef uint64_t high
    cdef uint64_t low = multiply_wide(a, b, &high)
    return high ^ low


cdef inline uint64_t hash_of(const uint8_t *text, const Gram *gram, size_t words) noexcept nogil:
    """words is gram.words, given apart so that a caller's loop can be compiled for each count."""
    cdef uint64_t last = load_word(text + 8 * (words - 1)) & gram.last_mask ^ gram.salts[0]
    if words == 1:
        return mix(last, gram.salts[1])
    last = mix(last, load_word(text) ^ gram.salts[1])
    if words == 2:
        return last
    return last + mix(
        load_word(text + 8) ^ gram.salts[2], (load_word(text + 16) if words == 4 else 0) ^ gram.salts[3]
    )


cdef inline bint holds(const uint64_t *bits, int shift, uint64_t value) noexcept nogil:
    return not masks[value % MASKS] & ~bits[value >> shift]


cdef inline size_t passing_samples(
    const uint8_t *text, size_t stop, size_t stride, Gram gram, size_t words,
    const uint64_t *bits, int shift, uint16_t *passed,
) noexcept nogil:
    """No branch or store waits for a probe, so cache misses overlap."""
    cdef size_t at = stride - 1, count = 0, end
    cdef uint64_t hits
    while at < stop:
        end, hits = min(at + 64 * stride, stop), 0
        while at < end:
            prefetch(text + at, 2048)
            hits = 2 * hits + holds(bits, shift, hash_of(text + at, &gram, words))
            at += stride
        while hits:
            passed[count] = at - stride * (1 + trailing_zeros(hits))
            hits &= hits - 1
            count += 1
    return count


cdef Gram gram_of(size_t length, salts):
    cdef Gram gram
    if not 1 <= length <= LONGEST_GRAM:
        raise ValueError("no such length of gram")
    gram.words, gram.last_mask, gram.salts = (length + 7) // 8, ~<uint64_t>0 >> 8 * (-length & 7), salts
    return gram


cdef class Filter:
    cdef void mark(self, const uint8_t *text, size_t size, size_t count, uint64_t *marks) noexcept nogil:
        """Makes `marks` a bit for each of the first count <= FILTER_BLOCK offsets of `size` bytes."""
        cdef size_t word
        for word in range((count + 63) // 64):
            marks[word] = ~<uint64_t>0 >> (64 - min(count - 64 * word, <size_t>64))


@cython.final
cdef class ByteFilter(Filter):
    """For one pattern too short for a long stride: compares four of its bytes, at eight offsets a time."""
    cdef size_t places[4]
    cdef uint64_t wanted[4]

    def __cinit__(self, bytes pattern not None):
        if not pattern:
            raise ValueError("the pattern is empty")
        self.longest = len(pattern)
        self.places = [i * (len(pattern) - 1) // 3 for i in range(4)]
        self.wanted = [pattern[self.places[i]] * EACH_BYTE for i in range(4)]

    cdef void mark(self, const uint8_t *text, size_t size, size_t count, uint64_t *marks) noexcept nogil:
        cdef size_t word, at, i
        cdef uint64_t differences, hits, low_bits = 0x7F * EACH_BYTE
        Filter.mark(self, text, size, count, marks)
        for word in range(min((count + 63) // 64, (size - min(size, self.longest)) // 64)):
            prefetch(text, 64 * word + 2048)
            hits = 0
            for at in range(8):
                differences = 0
                for i in range(4):
                    differences |= load_word(text + 64 * word + 8 * at + self.places[i]) ^ self.wanted[i]
                # The top bit of each zero byte, and a product that gathers the eight in the top byte.
                differences = ~((differences & low_bits) + low_bits | differences | low_bits)
                hits |= differences * 0x0002040810204081ULL >> 56 << 8 * at
            marks[word] &= hits


@cython.final
cdef class GramFilter(Filter):
    cdef uint64_t[::1] samples, heads
    cdef int sample_shift, head_shift
    cdef size_t stride, shortest
    cdef Gram sample, head

    def __cinit__(self, size_t gram, size_t stride, size_t head, size_t longest, log_words, salts):
        """Its patterns have from max(gram + stride - 1, head) to `longest` bytes.

        log_words has the sizes for samples and for heads, and there are eight salts.
        """
        if not (1 <= stride <= 64 and min(log_words) >= 1):
            raise ValueError("no such stride or size")
        self.sample, self.head = gram_of(gram, salts[:4]), gram_of(head, salts[4:])
        self.stride, self.shortest, self.longest = stride, max(gram + stride - 1, head), longest
        self.sample_shift, self.head_shift = [64 - log for log in log_words]
        self.samples, self.heads = [np.zeros(1 << log, np.uint64) for log in log_words]

    def add(self, const uint8_t[::1] data not None, const int64_t[::1] starts not None) -> None:
        """Adds the patterns that start there. Eight bytes of data must follow the last."""
        cdef const uint8_t *pattern
        cdef uint64_t *bits = &self.samples[0]
        cdef Gram sample = self.sample
        cdef uint64_t value
        cdef size_t i, at, stride = self.stride
        cdef int shift = self.sample_shift
        with nogil:
            for i in range(<size_t>starts.shape[0]):
                pattern = &data[starts[i]]
                for at in range(stride):
                    value = hash_of(pattern + at, &sample, sample.words)
                    bits[value >> shift] |= masks[value % MASKS]
                value = hash_of(pattern, &self.head, self.head.words)
                self.heads[value >> self.head_shift] |= masks[value % MASKS]

    cdef void mark(self, const uint8_t *text, size_t size, size_t count, uint64_t *marks) noexcept nogil:
        cdef uint16_t passed[FILTER_BLOCK]
        cdef const uint64_t *bits = &self.samples[0]
        cdef size_t stride = self.stride, found, i, at, first
        # Whole strides are sampled, and a gram takes up to 32 bytes.
        cdef size_t sampled = min(count + stride - 1, size - min(size, <size_t>31)) // stride * stride
        cdef Gram gram = self.sample, head = self.head
        cdef uint64_t hits
        cdef int shift = self.sample_shift
        memset(marks, 0, (count + 63) // 64 * 8)
        if gram.words == 1:
            found = passing_samples(text, sampled, stride, gram, 1, bits, shift, passed)
        elif gram.words == 2:
            found = passing_samples(text, sampled, stride, gram, 2, bits, shift, passed)
        elif gram.words == 3:
            found = passing_samples(text, sampled, stride, gram, 3, bits, shift, passed)
        else:
            found = passing_samples(text, sampled, stride, gram, 4, bits, shift, passed)
        bits, shift = &self.heads[0], self.head_shift
        for i in range(found):
            first, hits = passed[i] + 1 - stride, 0
            for at in range(first, min(first + stride, count)):
                hits |= <uint64_t>holds(bits, shift, hash_of(text + at, &head, head.words)) << (at - first)
            while hits:
                at = first + trailing_zeros(hits)
                marks[at >> 6] |= <uint64_t>1 << (at & 63)
                hits &= hits - 1
        if sampled < count:
            self.mark_last(text, size, sampled, count, marks)

    cdef void mark_last(
        self, const uint8_t *text, size_t size, size_t start, size_t stop, uint64_t *marks
    ) noexcept nogil:
        """By their heads alone, read from a copy. Fewer than 31 + 64 bytes are left from `start`."""
        cdef uint8_t padded[128]
        cdef size_t at
        cdef uint64_t value
        if size - start < self.shortest:
            return
        memset(padded, 0, sizeof(padded))
        memcpy(padded, text + start, size - start)
        for at in range(start, min(stop, size - self.shortest + 1)):
            value = hash_of(padded + (at - start), &self.head, self.head.words)
            marks[at >> 6] |= <uint64_t>holds(&self.heads[0], self.head_shift, value) << (at & 63)
