"""The random walk on a formula's assignments: flip a random literal of a random false clause."""
cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

from primality_core._native.arithmetic.word cimport multiply_wide

import numpy as np

cdef enum:
    WORK_PER_CALL = 1 << 21

ctypedef struct Clause:
    int32_t true_literals
    int32_t place  # among the false clauses, while it is one


cdef inline uint64_t next_word(uint64_t *state) noexcept nogil:
    """Steele, Lea and Flood's SplitMix64."""
    state[0] += 0x9E3779B97F4A7C15ULL
    cdef uint64_t word = (state[0] ^ state[0] >> 30) * 0xBF58476D1CE4E5B9ULL
    word = (word ^ word >> 27) * 0x94D049BB133111EBULL
    return word ^ word >> 31


cdef inline uint64_t next_below(uint64_t *word, uint64_t limit) noexcept nogil:
    """Takes a digit from the top of the word. Each chance is right to within 2**-64."""
    cdef uint64_t digit
    word[0] = multiply_wide(word[0], limit, &digit)
    return digit


@cython.final
cdef class Walk:
    """Literal 2v is variable v, and 2v + 1 its negation. No clause is empty."""
    cdef const int64_t[::1] starts, use_starts
    cdef const int32_t[::1] literals, uses
    cdef uint8_t[::1] is_true
    cdef int32_t[:, ::1] counts
    cdef int32_t[::1] false_clauses
    cdef Clause *clauses
    cdef uint64_t state, flips_per_try, flips_left
    cdef int32_t false_count
    cdef readonly uint64_t flips, work  # work: the flips, and the clauses that they and restarts touch

    def __cinit__(self, starts, literals, use_starts, uses, uint64_t flips_per_try, uint64_t seed):
        """Clause c is literals[starts[c]:starts[c + 1]], and `uses` has the clauses of each literal so."""
        self.starts, self.literals, self.use_starts, self.uses = starts, literals, use_starts, uses
        self.flips_per_try, self.state = flips_per_try, seed
        self.is_true = np.zeros(len(use_starts) - 1, np.uint8)
        self.counts = np.zeros((len(starts), 2), np.int32)
        self.false_clauses = np.zeros(len(starts), np.int32)
        self.clauses = <Clause *>&self.counts[0, 0]
        with nogil:
            self.restart()

    cdef void restart(self) noexcept nogil:
        cdef Py_ssize_t v, c, at
        cdef int32_t count
        for v in range(self.is_true.shape[0] // 2):
            self.is_true[2 * v] = next_word(&self.state) >> 63
            self.is_true[2 * v + 1] = not self.is_true[2 * v]
        self.false_count, self.flips_left = 0, self.flips_per_try
        for c in range(self.starts.shape[0] - 1):
            count = 0
            for at in range(self.starts[c], self.starts[c + 1]):
                count += self.is_true[self.literals[at]]
            self.clauses[c], self.false_clauses[self.false_count] = Clause(count, self.false_count), c
            self.false_count += count == 0
        self.work += self.literals.shape[0]

    cdef void flip(self) noexcept nogil:
        cdef uint64_t word = next_word(&self.state)
        cdef Clause *clauses = self.clauses
        cdef int32_t *false_clauses = &self.false_clauses[0]
        cdef int32_t count = self.false_count, last
        cdef int32_t c = false_clauses[next_below(&word, count)]
        cdef int64_t at = self.starts[c] + next_below(&word, self.starts[c + 1] - self.starts[c])
        cdef int32_t literal = self.literals[at]
        self.is_true[literal], self.is_true[literal ^ 1] = True, False
        for at in range(self.use_starts[literal], self.use_starts[literal + 1]):
            c = self.uses[at]
            if not clauses[c].true_literals:
                count -= 1
                last = false_clauses[count]
                false_clauses[clauses[c].place], clauses[last].place = last, clauses[c].place
            clauses[c].true_literals += 1
        for at in range(self.use_starts[literal ^ 1], self.use_starts[(literal ^ 1) + 1]):
            c = self.uses[at]
            clauses[c].true_literals -= 1
            clauses[c].place, false_clauses[count] = count, c  # the literal was true, so c had no place
            count += not clauses[c].true_literals
        self.false_count = count
        self.work += 1 + self.use_starts[(literal | 1) + 1] - self.use_starts[literal & ~1]

    def advance(self, uint64_t most_flips, uint64_t most_work):
        """Walks for a short while, within these totals. Returns each variable's truth, or None."""
        most_work = min(most_work, self.work + WORK_PER_CALL)
        with nogil:
            while self.false_count and self.flips < most_flips and self.work < most_work:
                if self.flips_left:
                    self.flip()
                    self.flips_left -= 1
                    self.flips += 1
                else:
                    self.restart()
        return None if self.false_count else np.array(self.is_true[::2], bool)
