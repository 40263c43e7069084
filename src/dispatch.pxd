from libc.stdint cimport uint64_t


cdef extern from "kernels/interface/kernel.h" nogil:
    enum:
        PC_MAX_LANES, PC_MAX_BIG_LANES, PC_MAX_LIMBS, PC_BIG_WORKSPACE
        PC_NARROW, PC_WIDE

    ctypedef struct pc_kernel:
        const char *name
        int (*runs_here)() noexcept nogil
        unsigned (*enter)() noexcept nogil
        void (*leave)(unsigned saved) noexcept nogil
        # Each subject's kernel_part.pxd gives its own its type.
        const void *primality
        const void *modular
        const void *factoring
        const void *polynomials
        const void *hashing
        const void *counting
        const void *residues

    const pc_kernel *const *pc_load_kernels()

cdef extern from "kernels/interface/screen_primes.h" nogil:
    enum:
        PC_SCREEN_PRIMES

    ctypedef struct pc_screen_prime:
        uint64_t p, inverse, limit

    ctypedef struct pc_screen_group:
        unsigned product
        int first, stop

cdef const pc_kernel *active_kernel() noexcept nogil
cdef void activate(const pc_kernel *kernel) noexcept
cdef const pc_screen_prime *screen_primes() noexcept nogil
cdef const pc_screen_group *screen_groups() noexcept nogil


cdef inline void *aligned(void *allocation) noexcept nogil:
    """The first address from there on that suits a kernel's workspace. Allocate 64 bytes more."""
    return <char *>allocation + (-<size_t>allocation & 63)
