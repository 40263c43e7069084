"""Powers and Baillie-PSW in short steps on gmpy2's arithmetic, so that they can be interrupted."""

from typing import Any

import gmpy2

from primality_core._primes import shifts
from primality_core._primes.windows import survivors
from primality_core._watch import Watch


def is_probable_prime(n: int, watch: Watch) -> bool:
    """n > 2**64"""
    if n % 2 == 0 or not survivors(n, 1, watch).size:
        return False
    return passes_base2(gmpy2.mpz(n), watch) and passes_lucas(gmpy2.mpz(n), watch)


def _squarings_per_step(bits: int) -> int:
    """About half a second's worth: one takes 40 us at 16,000 bits, and grows as bits**1.4."""
    return int(12_000 * (16_000 / bits) ** 1.4) + 1


def power(base: int, exponent: int, n: int, watch: Watch) -> Any:
    """base**exponent mod n. Beyond what one step affords, eight bits at a time from a table."""
    if n.bit_length() <= 256 and exponent.bit_length() <= 256:  # microseconds
        return gmpy2.powmod(base, exponent, n)
    watch.tick("raising to a power", 0, exponent.bit_length())
    if n.bit_length() >= shifts.LEAST_BITS_FOR_ANY_POWER and exponent > 1 << 64 and shifts.short_form(n):
        return shifts.power(base, exponent, n, watch)
    left = max(exponent.bit_length() - _squarings_per_step(n.bit_length()), 0)
    x = gmpy2.powmod(base, exponent >> left, n)
    if left:
        bits, modulus, table = gmpy2.mpz(exponent), gmpy2.mpz(n), [gmpy2.mpz(1)]
        base %= modulus
        while len(table) < 256:
            watch.step("raising to a power", 0, bits.bit_length())
            table.append(table[-1] * base % modulus)
    while left:
        watch.step("raising to a power", bits.bit_length() - left, bits.bit_length())
        width = min(8, left)
        left -= width
        for _ in range(width):
            x = x * x % modulus
        x = x * table[int(bits[left : left + width])] % modulus
    return x


def passes_base2(n: Any, watch: Watch) -> bool:
    s = gmpy2.bit_scan1(n - 1)
    d, bits = n >> s, n.bit_length()
    affordable = _squarings_per_step(bits)
    # GMP squares fastest inside powmod. Between calls, a window of d's bits is applied as a shift,
    # which for a window of log2(bits) bits costs about one multiplication.
    window = min(bits.bit_length(), affordable)
    left = max(d.bit_length() - affordable, 0)
    x = gmpy2.powmod(2, d >> left, n)
    while left:
        watch.step("testing base 2", bits - s - left, bits)
        width = min(window, left)
        left -= width
        x = ((gmpy2.powmod(x, 1 << width, n) if width > 1 else x * x) << int(d[left : left + width])) % n
    if x == 1:
        return True
    minus_one = n - 1
    for squarings in range(s - 1):
        if x == minus_one or x == 1:
            break
        watch.step("testing base 2", bits - s + squarings, bits)
        x = x * x % n
    return bool(x == minus_one)


def selfridge_discriminant(n: int) -> int:
    """The first D of 5, -7, 9, ... that has symbol -1 or shows a proper factor. n is odd, and no square."""
    discriminant = 5
    while gmpy2.jacobi(discriminant, n) == 1 or discriminant % n == 0:
        discriminant = -discriminant - 2 if discriminant > 0 else -discriminant + 2
    return discriminant


def passes_lucas(n: Any, watch: Watch) -> bool:
    if gmpy2.is_square(n):
        return False
    discriminant = selfridge_discriminant(n)
    return gmpy2.jacobi(discriminant, n) == -1 and passes_lucas_for(discriminant, n, watch)


def passes_lucas_for(discriminant: int, n: Any, watch: Watch) -> bool:
    """Selfridge's strong test, on the sequence W of kernels/algorithms/big_prime_ladders.h."""
    p = gmpy2.invert((1 - discriminant) // 4, n) - 2
    s, bits = gmpy2.bit_scan1(n + 1), n.bit_length()
    j, reduce = (n + 1) >> (s + 1), shifts.reducer(n)
    here, following = gmpy2.mpz(2), p % n
    for place in reversed(range(j.bit_length())):
        watch.step("testing Lucas", bits - s - place, bits)
        between = reduce(here * following - p)
        if j.bit_test(place):
            here, following = between, reduce(following * following - 2)
        else:
            here, following = reduce(here * here - 2), between
    if here == following or (here + following) % n == 0:
        return True
    w = (here * following - p) % n
    for squarings in range(s - 1):
        if w == 0:
            return True
        watch.step("testing Lucas", bits - s + squarings, bits)
        w = reduce(w * w - 2)
    return False
