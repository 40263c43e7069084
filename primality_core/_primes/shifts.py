"""Arithmetic modulo k * 2**m + 1 and k * 2**m - 1, where shifts take the place of long division."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

import gmpy2

from primality_core._watch import Watch

# Measured on Zen 2: from here, Proth's or Riesel's test costs about one power by GMP, or less.
# The rule of `short_form` is repeated in src/primes/is_prime_calls.pyx.
_LEAST_BITS_WITHOUT_K, _LEAST_BITS, _BITS_PER_BIT_OF_K = 1000, 1400, 4
# An exponent of random bits adds products, and a call for each window.
LEAST_BITS_FOR_ANY_POWER = 2400


class Form(NamedTuple):
    """The number k * 2**m + sign, with k odd and a sign of 1 or -1."""

    k: int
    m: int
    sign: int


def form_of(n: int, sign: int) -> Form:
    """n > sign"""
    m = gmpy2.bit_scan1(n - sign)
    return Form(int((n - sign) >> m), m, sign)


def short_form(n: int) -> Form | None:
    """The form of a positive n, if shifts pay: n is long, and k is short beside it."""
    bits = n.bit_length()
    if bits < _LEAST_BITS_WITHOUT_K or n & 1 == 0:
        return None
    form = form_of(n, -1 if n & 2 else 1)
    return form if form.k == 1 or bits >= _LEAST_BITS + _BITS_PER_BIT_OF_K * form.k.bit_length() else None


def reducer(n: int) -> Callable[[Any], Any]:
    """The function x -> x % n."""
    modulus, form = gmpy2.mpz(n), short_form(n)
    if form is None:
        by_division: Callable[[Any], Any] = modulus.__rmod__
        return by_division
    k, m, sign = gmpy2.mpz(form.k), form.m, form.sign
    mask = gmpy2.bit_mask(m)

    # k * 2**m = -sign. For a product of two residues, the last division has a quotient of a few bits.
    def without_k(x: Any) -> Any:
        return ((x & mask) - (x >> m) if sign > 0 else (x & mask) + (x >> m)) % modulus

    def with_k(x: Any) -> Any:
        quotient, rest = divmod(x >> m, k)
        low = (x & mask) + (rest << m)
        return (low - quotient if sign > 0 else low + quotient) % modulus

    return without_k if k == 1 else with_k


class Residues:
    """Products modulo n, on values that `enter` makes and `leave` reads. Sums of values are values."""

    def __init__(self, n: int) -> None:
        self.n, self.reduce = gmpy2.mpz(n), reducer(n)
        # Some 25 ms: a squaring takes 12 us at 16,000 bits, and grows as bits**1.4.
        self.squarings_per_step = int(2000 * (16_000 / max(n.bit_length(), 2000)) ** 1.4) + 1

    def enter(self, a: int) -> Any:
        return a % self.n

    def leave(self, x: Any) -> Any:
        return x % self.n

    def product(self, x: Any, y: Any) -> Any:
        return self.reduce(x * y)

    def squared(self, x: Any, count: int, less: Any = 0) -> Any:
        """x -> x*x - less, so many times. `less` is 0, or else `enter(2)` where n = 3 mod 4."""
        n = self.n
        for _ in range(count):
            x = (x * x - less) % n
        return x


class _WithoutK(Residues):
    """Modulo 2**m + sign, the high half of a square is added to the low, or taken from it."""

    def __init__(self, n: int, form: Form) -> None:
        super().__init__(n)
        self.form, self.mask = form, gmpy2.bit_mask(form.m)

    def squared(self, x: Any, count: int, less: Any = 0) -> Any:
        m, mask, x = self.form.m, self.mask, gmpy2.xmpz(x)
        if self.form.sign < 0:
            # Taking n off each time keeps abs(x) <= n + 2, with no comparison.
            offset = self.n + less
            for _ in range(count):
                x *= x
                high = x >> m
                x &= mask
                x += high
                x -= offset
        else:
            # abs(x) stays at most 2**m.
            for _ in range(count):
                x *= x
                high = x >> m
                x &= mask
                x -= high
        return gmpy2.mpz(x)


class _WithK(Residues):
    """Montgomery's reduction by 2**(2m), which here needs no long product: 1 / 2**m is -sign * k.

    Two folds take a product of values within 3n to within n + 10 * k**2, and k**2 is far below n.
    """

    def __init__(self, n: int, form: Form) -> None:
        super().__init__(n)
        self.m, self.mask, self.inverse = form.m, gmpy2.bit_mask(form.m), gmpy2.mpz(-form.sign * form.k)

    def enter(self, a: int) -> Any:
        return self.reduce(self.reduce(a % self.n << self.m) << self.m)

    def leave(self, x: Any) -> Any:
        return x * self.inverse**2 % self.n

    def product(self, x: Any, y: Any) -> Any:
        x = x * y
        x = (x & self.mask) * self.inverse + (x >> self.m)
        return (x & self.mask) * self.inverse + (x >> self.m)

    def squared(self, x: Any, count: int, less: Any = 0) -> Any:
        m, mask, inverse, x = self.m, self.mask, self.inverse, gmpy2.xmpz(x)
        for _ in range(count):
            x *= x
            high = x >> m
            x &= mask
            x *= inverse
            x += high
            high = x >> m
            x &= mask
            x *= inverse
            x += high
            if less:
                x -= less
        return gmpy2.mpz(x)


def residues(n: int) -> Residues:
    """The quickest arithmetic for this n."""
    form = short_form(n)
    if form is None:
        return Residues(n)
    return _WithoutK(n, form) if form.k == 1 else _WithK(n, form)


def power(base: int, exponent: int, n: int, watch: Watch) -> Any:
    """base**exponent mod n for exponent >= 1, by a sliding window."""
    ring, digits = residues(n), gmpy2.mpz(exponent).digits(2)
    # The table of odd powers costs 2**(width - 1) products, and each window one.
    width = min(range(1, 9), key=lambda width: (1 << width - 1) + digits.count("1") // width)
    width = min(width, ring.squarings_per_step)
    table = [ring.enter(base)]
    square = ring.product(table[0], table[0])
    while len(table) < 1 << width - 1:
        watch.tick("raising to a power", 0, len(digits))
        table.append(ring.product(table[-1], square))
    x = ring.enter(1)
    for piece in re.finditer(f"0{{1,{ring.squarings_per_step}}}|[01]{{0,{width - 1}}}1", digits):
        watch.tick("raising to a power", piece.start(), len(digits))
        x = ring.squared(x, len(piece[0]))
        if window := int(piece[0], 2):
            x = ring.product(x, table[window >> 1])
    return ring.leave(x)
