"""Searches from big numbers for the nearest probable prime: a sieved window, then Baillie-PSW in lanes."""
cimport cython
from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.stdlib cimport calloc, free, malloc
from libc.string cimport memcpy, memset

from primality_core._native.arithmetic.word cimport bit_length
from primality_core._native.dispatch cimport (
    PC_BIG_WORKSPACE, PC_MAX_BIG_LANES, active_kernel, aligned, pc_kernel,
)
from primality_core._native.elementwise.python_ints cimport int_from_words, int_to_words, read_int
from primality_core._native.primes.big_lanes cimport (
    Run, add_number, big_lanes_of, big_limbs_of, empty_run, is_full, run_base2, run_lucas,
)
from primality_core._native.primes.big_screen cimport LARGEST_BOUND, strike_multiples, strike_small_multiples
from primality_core._native.primes.kernel_part cimport PC_MAX_SELFRIDGE_Q
from primality_core._native.primes.selfridge cimport NOT_FOUND, SHARES_A_FACTOR, selfridge_q

SIEVED_UNASKED_BELOW = LARGEST_BOUND

# The odd numbers first + 2i, for i below the length of a window.
ctypedef struct Window:
    size_t owner  # the search, whose number is `first` while this is open
    size_t taken  # from the nearer end
    uint8_t *alive


cpdef size_t window_for(size_t bits) noexcept:
    """A prime comes every 0.35 * bits odd numbers, so 1 search in 300 needs a second window."""
    return 2 * bits


cpdef uint64_t sieving_bound(uint64_t bits) noexcept:
    """A prime p saves 1/p of about bits/24 tests, each of cost near bits**3, and itself costs bits."""
    return bits * bits * bits // (400 * max(big_lanes_of(active_kernel()), 1))


cpdef int limbs_for(n) except -1:
    """The limbs that a search from a plain int needs: 0 if the active kernel cannot take it."""
    cdef uint64_t unused
    cdef Py_ssize_t bits = read_int(n, &unused)
    if bits < LEAST_BITS or not big_limbs_of(active_kernel(), bits + 1):  # the prime may be a bit longer
        return 0
    return big_limbs_of(active_kernel(), bits)


cdef inline void add_small(uint64_t *n, size_t words, int64_t amount) noexcept nogil:
    cdef uint64_t addend = amount, extension = 0 - <uint64_t>(amount < 0), carried = 0, total
    cdef size_t i
    for i in range(words):
        total = n[i] + addend
        n[i] = total + carried
        carried, addend = total < addend or n[i] < total, extension


cdef inline int bits_of(const uint64_t *n, size_t words) noexcept nogil:
    while n[words - 1] == 0:
        words -= 1
    return 64 * (words - 1) + bit_length(n[words - 1])


@cython.final
cdef class Searches:
    """Moves each start to the nearest strong probable prime to base 2 beyond it, then runs the Lucas test.

    As many searches are open as there are lanes, so no test is wasted until the last few share them.
    `more_primes` sieve beside those below SIEVED_UNASKED_BELOW. One thread at a time may use it.
    """
    cdef readonly size_t found, tested
    cdef const pc_kernel *kernel
    cdef const uint64_t[::1] more_primes
    cdef bint up
    cdef size_t count, words, lanes, length, begun, open_count, checked, more_count
    cdef uint64_t bound
    cdef Window[PC_MAX_BIG_LANES] windows
    cdef uint64_t *numbers
    cdef uint64_t *candidates  # one for each lane
    cdef uint8_t *confirmed
    cdef void *workspace

    def __cinit__(self, list starts not None, bint up, more_primes=None, size_t window=0):
        cdef uint64_t unused
        cdef size_t bits = 0, i
        self.kernel, self.up, self.count = active_kernel(), up, len(starts)
        for n in starts:
            if type(n) is not int or not limbs_for(n):
                raise ValueError("expected plain ints of a size that the lanes take")
            bits = max(bits, <size_t>read_int(n, &unused))
        if window > 1 << 20:
            raise ValueError("the window is too long")
        if more_primes is not None:
            self.more_primes = more_primes
            self.more_count = self.more_primes.shape[0]
        self.words, self.lanes = bits // 64 + 1, big_lanes_of(self.kernel)
        self.length = window or window_for(bits)
        self.bound = min(sieving_bound(bits), <uint64_t>LARGEST_BOUND)
        cdef size_t all_words = (self.count + self.lanes) * self.words
        self.numbers = <uint64_t *>calloc(8 * all_words + self.count + self.lanes * (self.length + 1) + 1, 1)
        self.workspace = malloc(PC_BIG_WORKSPACE + 64)
        if self.numbers == NULL or self.workspace == NULL:
            raise MemoryError
        self.candidates = self.number(self.count)
        self.confirmed = <uint8_t *>(self.numbers + all_words)
        for i in range(self.lanes):
            self.windows[i].alive = self.confirmed + self.count + i * (self.length + 1)
        for i in range(self.count):
            int_to_words(starts[i], self.number(i), self.words)

    def __dealloc__(self):
        free(self.numbers)
        free(self.workspace)

    cdef inline uint64_t *number(self, size_t i) noexcept nogil:
        return self.numbers + i * self.words

    cdef void move_and_sieve(self, Window *window, int64_t distance) noexcept nogil:
        cdef uint64_t *first = self.number(window.owner)
        add_small(first, self.words, distance)
        cdef size_t words = (bits_of(first, self.words) + 63) // 64
        window.taken = 0
        memset(window.alive, True, self.length)
        strike_small_multiples(window.alive, self.length, first, words, self.bound)
        if self.more_count:
            strike_multiples(window.alive, self.length, first, words, &self.more_primes[0], self.more_count)

    cdef void open_next(self) noexcept nogil:
        cdef Window *window = &self.windows[self.open_count]
        cdef int64_t is_odd = self.number(self.begun)[0] & 1
        window.owner = self.begun
        self.move_and_sieve(window, 1 + is_odd if self.up else 1 - is_odd - 2 * <int64_t>self.length)
        self.begun += 1
        self.open_count += 1

    cdef void take_candidate(self, Window *window, uint64_t *candidate) noexcept nogil:
        cdef size_t i
        while True:
            if window.taken == self.length:
                self.move_and_sieve(window, (2 if self.up else -2) * <int64_t>self.length)
            i = window.taken if self.up else self.length - 1 - window.taken
            window.taken += 1
            if window.alive[i]:
                break
        memcpy(candidate, self.number(window.owner), 8 * self.words)
        add_small(candidate, self.words, 2 * i)

    cdef void test_candidates(self) noexcept nogil:
        """Deals the lanes out among the open searches in turn, each one's nearest candidate first."""
        cdef Run run = empty_run(self.kernel, aligned(self.workspace))
        cdef uint64_t *candidate
        cdef size_t lane, w, sharing = self.open_count
        for lane in range(self.lanes):
            candidate = self.candidates + lane * self.words
            self.take_candidate(&self.windows[lane % sharing], candidate)
            add_number(&run, candidate, bits_of(candidate, self.words), 0)
        cdef uint64_t passed = run_base2(&run)
        self.tested += self.lanes
        for w in reversed(range(sharing)):
            lane = w
            while lane < self.lanes and not passed >> lane & 1:
                lane += sharing
            if lane < self.lanes:
                candidate = self.candidates + lane * self.words
                memcpy(self.number(self.windows[w].owner), candidate, 8 * self.words)
                self.found += 1
                self.open_count -= 1
                self.close(w)

    cdef inline void close(self, size_t w) noexcept nogil:
        """Swaps it with the window just beyond the open ones."""
        cdef Window closed = self.windows[w]
        self.windows[w] = self.windows[self.open_count]
        self.windows[self.open_count] = closed

    cdef void confirm_some(self) noexcept nogil:
        cdef Run run = empty_run(self.kernel, aligned(self.workspace))
        cdef size_t[PC_MAX_BIG_LANES] owners
        cdef const uint64_t *n
        cdef size_t lane
        cdef long q
        while self.checked < self.count and not is_full(&run):
            n = self.number(self.checked)
            q = selfridge_q(n, self.words, PC_MAX_SELFRIDGE_Q)
            if q != NOT_FOUND and q != SHARES_A_FACTOR:
                owners[run.filled] = self.checked
                add_number(&run, n, bits_of(n, self.words), q)
            self.checked += 1
        cdef size_t filled = run.filled
        cdef uint64_t passed = run_lucas(&run) if filled else 0
        for lane in range(filled):
            self.confirmed[owners[lane]] = passed >> lane & 1

    cpdef bint advance(self, size_t runs) noexcept:
        """Works for at most that many runs of lanes, or first windows. Returns whether all is done."""
        with nogil:
            while runs and self.checked < self.count:
                runs -= 1
                if self.open_count < self.lanes and self.begun < self.count:
                    self.open_next()
                elif self.found < self.count:
                    self.test_candidates()
                else:
                    self.confirm_some()
        return self.checked == self.count

    def results(self) -> list[int]:
        """Once all is done."""
        return [int_from_words(self.number(i), self.words) for i in range(self.count)]

    def unconfirmed(self) -> list[int]:
        """The indices of the results that failed the Lucas test, or that the lanes could not give it."""
        return [i for i in range(self.count) if not self.confirmed[i]]


cdef object try_search(n, bint up):
    """A whole search at once; None if what it finds is unconfirmed."""
    cdef Searches search = Searches.__new__(Searches, [n], up)
    search.advance(<size_t>-1)
    return search.results()[0] if search.confirmed[0] else None
