"""Euclid's algorithm as far as a limit, which is nearly all of Cornacchia's. By Lehmer's method."""
from libc.stdint cimport uint64_t
from libc.stdlib cimport free, malloc

from primality_core._native.arithmetic.word cimport bit_length, multiply_add
from primality_core._native.elementwise.python_ints cimport int_bit_length, int_from_words, int_to_words

# Two rows of Euclid's table, without their signs, which alternate: after an even count of steps,
# the remainders are xa*a - xb*b and yb*b - ya*a.
ctypedef struct Cofactors:
    uint64_t xa, xb, ya, yb
    int steps


cdef inline uint64_t bits_from(const uint64_t *x, Py_ssize_t place) noexcept nogil:
    return x[place >> 6] >> (place & 63) | x[(place >> 6) + 1] << 1 << (63 - (place & 63))


cdef Cofactors leading_steps(uint64_t x, uint64_t y, uint64_t limit) noexcept nogil:
    """The steps that the leading bits settle (Jebelean), and whose divisors are surely above the limit.

    A true remainder is within the larger of its cofactors of the one found here. Those stay below 2**32.
    """
    cdef Cofactors c = Cofactors(1, 0, 0, 1, 0)
    cdef uint64_t quotient, rest, next_b
    while y > c.yb and y - c.yb > limit:
        quotient, rest = x // y, x % y
        next_b = c.xb + quotient * c.yb
        if rest < next_b or y - rest < next_b + c.yb:
            break
        c = Cofactors(c.ya, c.yb, c.xa + quotient * c.ya, next_b, c.steps + 1)
        x, y = y, rest
    return c


cdef inline void cross_subtract(uint64_t *a, uint64_t *b, Py_ssize_t length, Cofactors c) noexcept nogil:
    """a, b = xa*a - xb*b, yb*b - ya*a, neither of which is negative."""
    cdef uint64_t a_carried = 0, a_owed = 0, b_carried = 0, b_owed = 0, a_plus, a_minus, b_plus, b_minus
    cdef Py_ssize_t i
    for i in range(length):
        a_plus = multiply_add(c.xa, a[i], a_carried, 0, &a_carried)
        a_minus = multiply_add(c.xb, b[i], a_owed, 0, &a_owed)
        b_plus = multiply_add(c.yb, b[i], b_carried, 0, &b_carried)
        b_minus = multiply_add(c.ya, a[i], b_owed, 0, &b_owed)
        a[i], b[i] = a_plus - a_minus, b_plus - b_minus
        a_owed += a_plus < a_minus
        b_owed += b_plus < b_minus


def remainders_near(a: int, b: int, limit: int) -> tuple[int, int]:
    """For a > b >= 0: two successive remainders, of which the first is a or above the limit.

    As a rule the second is a step or two from the limit. A quotient above about 2**31 ends it sooner.
    """
    if not (0 <= b < a and 0 <= limit < a):
        raise ValueError("b and the limit must be in range(a)")
    cdef Py_ssize_t length = (int_bit_length(a) + 63) // 64, room = length + 1, place
    cdef uint64_t *words = <uint64_t *>malloc(3 * room * sizeof(uint64_t))
    if words == NULL:
        raise MemoryError
    cdef uint64_t *x = words
    cdef uint64_t *y = words + room
    cdef uint64_t *stop = words + 2 * room
    cdef Cofactors c
    try:
        int_to_words(a, x, room)
        int_to_words(b, y, room)
        int_to_words(limit, stop, room)
        while True:
            while x[length - 1] == 0:
                length -= 1
            place = max(64 * (length - 1) + bit_length(x[length - 1]) - 63, 0)
            c = leading_steps(bits_from(x, place), bits_from(y, place), bits_from(stop, place))
            if c.steps == 0:
                return int_from_words(x, length), int_from_words(y, length)
            if c.steps % 2:
                x, y, c = y, x, Cofactors(c.xb, c.xa, c.yb, c.ya, c.steps)
            cross_subtract(x, y, length, c)
    finally:
        free(words)
