"""Runs the programs of kernels/interface/certificates.h, with a big odd n in each lane, without the GIL."""
cimport cython
from libc.stdint cimport int16_t, uint8_t, uint64_t
from libc.stdlib cimport free, malloc

from primality_core._native.certificates.kernel_part cimport (
    PC_MOST_BOUND, PC_MOST_BOUND_PRODUCT, PC_MOST_WEIGHT, pc_residue_machine, pc_residue_step,
)
from primality_core._native.dispatch cimport PC_MAX_BIG_LANES, PC_MAX_LIMBS, active_kernel, aligned, pc_kernel
from primality_core._native.elementwise.python_ints cimport int_from_words, int_to_words
from primality_core._native.primes.kernel_part cimport pc_big_lanes

cdef extern from "kernels/interface/certificates.h":
    cpdef enum Op "pc_residue_operation":
        PRODUCT "PC_PRODUCT"
        SUM "PC_SUM"
        PICK "PC_PICK"
        MOVE "PC_MOVE"

cdef enum:
    WORTH_THE_GIL = 25_000  # products of words in each lane: some 50 us, which another thread takes to wake

MOST_BOUND, MOST_BOUND_PRODUCT, MOST_WEIGHT = PC_MOST_BOUND, PC_MOST_BOUND_PRODUCT, PC_MOST_WEIGHT


cdef const pc_residue_machine *machine_for(const pc_kernel *kernel, Py_ssize_t bits) noexcept:
    cdef const pc_residue_machine *machine = <const pc_residue_machine *>kernel.residues
    while machine != NULL and bits > machine.most_bits:
        machine = machine.larger
    return machine if bits > 64 else NULL


def lanes_for(Py_ssize_t bits) -> int:
    """The active kernel's lanes for a number of this size: 0 if it cannot take it."""
    cdef const pc_residue_machine *machine = machine_for(active_kernel(), bits)
    return machine.lanes if machine != NULL else 0


@cython.final
cdef class ResidueMachine:
    """Slots that start at 0, and last from run to run. Lanes without an n of their own repeat the last."""
    cdef const pc_kernel *kernel
    cdef const pc_residue_machine *machine
    cdef void *memory
    cdef list moduli
    cdef int slots, length
    cdef readonly int lanes, shift  # R = 2**shift

    def __cinit__(self, list moduli not None, int16_t slots):
        cdef uint64_t[PC_MAX_BIG_LANES][PC_MAX_LIMBS] words
        cdef pc_big_lanes numbers
        cdef Py_ssize_t lane, bits = max(moduli).bit_length()
        self.kernel, self.moduli, self.slots = active_kernel(), moduli.copy(), slots
        self.machine = machine_for(self.kernel, bits)
        if self.machine == NULL or len(moduli) > self.machine.lanes or slots < 1:
            raise ValueError("the kernel's lanes cannot take these numbers")
        self.lanes, self.length = self.machine.lanes, (bits + 63) // 64
        for lane in range(self.lanes):
            if lane and (lane >= len(moduli) or moduli[lane] == moduli[lane - 1]):
                numbers.words[lane], numbers.bits[lane] = numbers.words[lane - 1], numbers.bits[lane - 1]
                continue
            n = int(moduli[lane])
            if n >> 64 <= 0 or n % 2 == 0:
                raise ValueError("each n must be odd, and above 2**64")
            int_to_words(n, words[lane], self.length)
            numbers.words[lane], numbers.bits[lane] = words[lane], n.bit_length()
        self.memory = malloc(64 + self.machine.bytes(bits, slots))
        if self.memory == NULL:
            raise MemoryError
        cdef unsigned saved = self.kernel.enter()
        self.shift = self.machine.start(aligned(self.memory), &numbers, slots)
        self.kernel.leave(saved)

    def __dealloc__(self):
        free(self.memory)

    cdef int check_slot(self, Py_ssize_t slot) except -1:
        if not 0 <= slot < self.slots:
            raise IndexError("no such slot")
        return 0

    def load(self, Py_ssize_t slot, values) -> None:
        """An integer for each n, of any size and sign."""
        cdef uint64_t[PC_MAX_BIG_LANES * PC_MAX_LIMBS] words
        cdef Py_ssize_t lane
        self.check_slot(slot)
        residues = [int((x << self.shift) % n) for x, n in zip(values, self.moduli, strict=True)]
        for lane in range(self.lanes):
            int_to_words(residues[min(lane, len(residues) - 1)], words + lane * self.length, self.length)
        cdef unsigned saved = self.kernel.enter()
        self.machine.load(aligned(self.memory), slot, words, self.length)
        self.kernel.leave(saved)

    def read(self, Py_ssize_t slot) -> list:
        """The least residue modulo each n, of n's own type."""
        cdef uint64_t[PC_MAX_BIG_LANES * PC_MAX_LIMBS] words
        cdef Py_ssize_t lane, length = self.length + 1
        self.check_slot(slot)
        cdef unsigned saved = self.kernel.enter()
        self.machine.store(aligned(self.memory), slot, words, length)
        self.kernel.leave(saved)
        return [int_from_words(words + lane * length, length) % n for lane, n in enumerate(self.moduli)]

    cdef int check_step(self, const pc_residue_step *step, int highest_digit) except -1:
        cdef int last_source = step.j * (self.lanes - 1) + step.k
        self.check_slot(step.target)
        self.check_slot(step.a)
        self.check_slot(step.b)
        if step.operation == PICK:
            self.check_slot(step.a + step.j * highest_digit)
        if step.operation == MOVE and not -1 <= step.k <= last_source < self.lanes:
            raise IndexError("no such lane")
        return 0

    def run(self, const int16_t[:, ::1] steps not None, const uint8_t[:, ::1] digits not None) -> None:
        """Runs the steps once for each row of digits."""
        cdef Py_ssize_t i, lane
        cdef int highest_digit = 0
        if steps.shape[1] * sizeof(int16_t) != sizeof(pc_residue_step) or digits.shape[1] != self.lanes:
            raise ValueError("the steps or the digits have the wrong shape")
        cdef const pc_residue_step *first = <const pc_residue_step *>&steps[0, 0]
        for i in range(digits.shape[0]):
            for lane in range(self.lanes):
                highest_digit = max(highest_digit, digits[i, lane])
        for i in range(steps.shape[0]):
            self.check_step(first + i, highest_digit)
        if steps.shape[0] * digits.shape[0] * self.length * self.length < WORTH_THE_GIL:
            self.run_rows(first, steps.shape[0], &digits[0, 0], digits.shape[0])
            return
        with nogil:
            self.run_rows(first, steps.shape[0], &digits[0, 0], digits.shape[0])

    cdef void run_rows(
        self, const pc_residue_step *steps, size_t count, const uint8_t *digits, size_t rows
    ) noexcept nogil:
        cdef unsigned saved = self.kernel.enter()
        self.machine.run(aligned(self.memory), steps, count, digits, rows)
        self.kernel.leave(saved)
