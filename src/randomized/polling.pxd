"""Lets a loop that runs without the GIL be stopped."""
from libc.stdint cimport int64_t


cdef inline int count_step(int64_t *steps, object poll) except -1 nogil:
    """Calls poll(), which may raise, once in 2**18 steps: some milliseconds, if each misses the cache."""
    steps[0] += 1
    if not steps[0] & 0x3FFFF:
        with gil:
            poll()
    return 0
