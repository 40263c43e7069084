from libc.stdint cimport int16_t, uint8_t, uint64_t

from primality_core._native.primes.kernel_part cimport pc_big_lanes


cdef extern from "kernels/interface/certificates.h" nogil:
    enum:
        PC_MOST_BOUND, PC_MOST_BOUND_PRODUCT, PC_MOST_WEIGHT

    ctypedef struct pc_residue_step:
        int16_t operation, target, a, b, j, k, lift

    ctypedef struct pc_residue_machine:
        unsigned lanes
        int most_bits
        const pc_residue_machine *larger
        size_t (*bytes)(int bits, int slots) noexcept nogil
        int (*start)(void *memory, const pc_big_lanes *n, int slots) noexcept nogil
        void (*load)(void *memory, int slot, const uint64_t *numbers, int length) noexcept nogil
        void (*run)(void *memory, const pc_residue_step *, size_t, const uint8_t *, size_t) noexcept nogil
        void (*store)(void *memory, int slot, uint64_t *numbers, int length) noexcept nogil
