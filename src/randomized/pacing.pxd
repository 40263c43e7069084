"""Lets a loop that holds no GIL hand over to Python now and then, for deadlines, progress and Ctrl-C."""
from libc.stdint cimport int64_t

cdef enum:
    STEPS_BETWEEN_POLLS = 1 << 20  # a tenth of a second, if each misses the cache


cdef struct Pace:
    void *poll  # borrowed; it is called with `done`, and may raise
    int64_t steps, done


cdef inline int hand_over(Pace *pace) except -1 with gil:
    pace.steps = 0
    (<object>pace.poll)(pace.done)
    return 0


cdef inline int spend(Pace *pace, int64_t steps) except -1 nogil:
    pace.steps += steps
    return hand_over(pace) if pace.steps >= STEPS_BETWEEN_POLLS else 0
