from libc.stdint cimport uint8_t, uint64_t

from primality_core._native.arithmetic.word cimport store_word


cdef extern from "Python.h":
    # Neither can fail on an int.
    long long PyLong_AsLongLongAndOverflow(object integer, int *overflow) noexcept
    unsigned long long PyLong_AsUnsignedLongLongMask(object integer) noexcept

cdef extern from "elementwise/long_ints.h":
    int int_to_words "pc_int_to_words" (object integer, uint64_t *words, size_t count) except -1
    Py_ssize_t int_bit_length "pc_int_bit_length" (object integer) except -1


cdef inline Py_ssize_t read_int(object integer, uint64_t *word) except -2:
    """Sorts a plain int: -1 if negative, 0 if it fits a word, which is stored, else its bit length."""
    cdef int overflow
    cdef long long value = PyLong_AsLongLongAndOverflow(integer, &overflow)
    if overflow <= 0:
        word[0] = value
        return 0 if value >= 0 else -1
    cdef Py_ssize_t bits = int_bit_length(integer)
    if bits > 64:
        return bits
    word[0] = PyLong_AsUnsignedLongLongMask(integer)
    return 0


cdef inline bint int_to_word(object integer, uint64_t *word) except -1:
    return read_int(integer, word) == 0


cdef inline object int_from_words(const uint64_t *words, Py_ssize_t count):
    cdef bytearray digits = bytearray(8 * count)
    cdef Py_ssize_t i
    for i in range(count):
        store_word(<uint8_t *><char *>digits + 8 * i, words[i])
    return int.from_bytes(digits, "little")


cpdef object try_words(items)
cdef object other_integer_or_none(value)


cdef inline object plain_int_or_none(value):
    """The plain int of an int, a NumPy integer or an mpz. Other things with __index__ may be lazy arrays."""
    return value if type(value) is int else other_integer_or_none(value)
