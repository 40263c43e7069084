"""The ways in which Python reaches the primality test: loops, and a shortcut for small input."""
from cpython.ref cimport PyObject
from libc.stdint cimport UINT64_MAX, uint8_t, uint64_t

from primality_core._native.arithmetic.montgomery128 cimport Pair
from primality_core._native.elementwise.block_loops cimport Block, Loop, make_loop
from primality_core._native.elementwise.call_shortcuts cimport call_in_full, with_shortcut
from primality_core._native.elementwise.python_ints cimport int_to_words, plain_int_or_none, read_int
from primality_core._native.primes.batch_primality cimport test_words
from primality_core._native.primes.big_screen cimport has_small_factor
from primality_core._native.primes.dense_primality cimport sieve_or_test_words
from primality_core._native.primes.two_word_primality cimport is_prime_pair
from primality_core._native.primes.word_primality cimport is_prime_word

from functools import cache

import numpy as np

cdef enum:
    # gmpy2's test cannot be interrupted, and takes up to about half a second at this size.
    GMPY2_WORDS = 128
    GMPY2_BITS = 64 * GMPY2_WORDS
    # From GMP 6.2 on, this many rounds mean trial division and Baillie-PSW, and nothing more.
    GMPY2_ROUNDS = 24
    # As in primality_core/_primes/shifts.py.
    LEAST_BITS_WITHOUT_K = 1000
    LEAST_BITS = 1400
    BITS_PER_BIT_OF_K = 4
    # Too short to start a thread, or to keep Ctrl-C waiting.
    LONGEST_SHORT_ARRAY = 1 << 15

MAX_GMPY2_BITS = GMPY2_BITS


cdef size_t test_block(const Block *block) noexcept nogil:
    sieve_or_test_words(block.operands[0], block.count, block.is_signed[0], <uint8_t *>block.results)
    return block.count


cdef size_t test_block_in_lanes(const Block *block) noexcept nogil:
    test_words(block.operands[0], block.count, block.is_signed[0], <uint8_t *>block.results)
    return block.count


cdef Loop loop = make_loop(test_block, 1, np.bool_)
is_prime_loop = loop
lanes_loop = make_loop(test_block_in_lanes, 1, np.bool_)


@cache
def _gmpy2_test():
    import gmpy2

    library, _, version = gmpy2.mp_version().partition(" ")
    if library == "GMP" and [int(part) for part in version.split(".")[:2]] >= [6, 2]:
        return gmpy2.is_prime
    return lambda n, rounds: gmpy2.is_strong_bpsw_prp(n)


cdef bint has_short_form(n, uint64_t lowest_word, Py_ssize_t bits) except -1:
    """Whether `shifts.short_form` takes n = k * 2**m +- 1, which then has a quicker test than gmpy2's."""
    if bits < LEAST_BITS_WITHOUT_K or (lowest_word != 1 and lowest_word != UINT64_MAX):
        return False
    even = n - 1 if lowest_word == 1 else n + 1
    cdef Py_ssize_t bits_of_k = even.bit_length() - (even & -even).bit_length() + 1
    return bits_of_k == 1 or bits >= LEAST_BITS + BITS_PER_BIT_OF_K * bits_of_k


cdef object test_int(n, original):
    """The verdict on a plain int. None for one above GMPY2_BITS, or of short form with no small factor."""
    cdef uint64_t[GMPY2_WORDS] words
    cdef Py_ssize_t bits = read_int(n, words)
    if bits <= 0:
        return bits == 0 and is_prime_word(words[0])
    if bits > GMPY2_BITS:
        return None
    int_to_words(n, words, (bits + 63) >> 6)
    if bits <= 128:
        return is_prime_pair(Pair(words[0], words[1]))
    if has_small_factor(words, (bits + 63) >> 6, 0):
        return False
    if has_short_form(n, words[0], bits):
        return False if has_small_factor(words, (bits + 63) >> 6, 4 * bits) else None
    return _gmpy2_test()(original, <int>GMPY2_ROUNDS)


cdef bint is_thread_count(tuple keywords, PyObject **values) except -1:
    """Whether the only keyword is a good `threads`, which small input has no use for."""
    if len(keywords) != 1 or keywords[0] != "threads":
        return False
    value = <object>values[0]
    return value is None or (type(value) is int and value > 0)


cdef object test_one(object home, PyObject **arguments, Py_ssize_t count, PyObject *keywords):
    if count == 1 and (keywords == NULL or is_thread_count(<tuple>keywords, arguments + 1)):
        argument = <object>arguments[0]
        n = plain_int_or_none(argument)
        result = loop.try_short(argument, LONGEST_SHORT_ARRAY) if n is None else test_int(n, argument)
        if result is not None:
            return result
    return call_in_full(home, arguments, count, keywords)


def with_is_prime_shortcut(function):
    return with_shortcut(test_one, function)


def try_is_prime(n: int) -> bool | None:
    """The verdict on a plain int. None for one above MAX_GMPY2_BITS, or left to `special.is_prime`."""
    return test_int(n, n)
