"""Square roots modulo an odd prime, by Tonelli and Shanks, or by Müller where many twos divide p - 1."""

from collections.abc import Callable, Iterator
from copy import copy
from functools import cached_property
from itertools import count
from typing import Any

import gmpy2

from primality_core._primes.huge import power
from primality_core._watch import Watch


class SquareRoots:
    """With p - 1 = d * 2**s. Each root costs one power, and all share one more."""

    def __init__(self, p: int, watch: Watch) -> None:
        self.p, self.watch = gmpy2.mpz(p), watch
        self._s = gmpy2.bit_scan1(p - 1)
        self._has_many_twos = self._s**2 > 8 * self.p.bit_length()

    def _non_square(self) -> int:
        return next(z for z in count(2) if gmpy2.jacobi(z, self.p) == -1)

    @cached_property
    def _of_order_2_to_s(self) -> Any:
        return power(self._non_square(), self.p >> self._s, self.p, self.watch)

    def watched_by(self, watch: Watch) -> "SquareRoots":
        """For another thread, with what is known so far."""
        twin = copy(self)
        twin.watch = watch
        return twin

    def spare_powers(self) -> int:
        """How many `of_each` will now take, beside one for each root."""
        return int(self._s > 1 and "_of_order_2_to_s" not in vars(self))

    def of_each(self, squares: list[Any], powers: Callable[[list[Any], Any], Iterator[Any]]) -> Iterator[Any]:
        """The roots that `of` gives, where powers(bases, exponent) is quick to raise many bases modulo p."""
        if self._has_many_twos:
            return map(self.of, squares)
        spare = [self._non_square()] * self.spare_powers()
        partials = powers(spare + squares, self.p >> (self._s + 1))
        if spare:
            self._of_order_2_to_s = next(partials) ** 2 * spare[0] % self.p
        return map(self._by_tonelli_and_shanks, squares, partials)

    def of(self, a: Any) -> Any:
        """a is a square below p. Were p composite, this would raise rather than loop."""
        if a > 1 and self._has_many_twos:
            return self._by_lucas_sequence(a)
        return self._by_tonelli_and_shanks(a, power(a, self.p >> (self._s + 1), self.p, self.watch))

    def _by_lucas_sequence(self, a: Any) -> Any:
        """If a*t*t - 4 is no square, V(a*t*t - 2, 1) at (p - 1)/4 is t times a root. Here 4 divides p - 1."""
        p, watch = self.p, self.watch
        t = next(t for t in count(1) if gmpy2.jacobi(a * t * t - 4, p) == -1)
        first = (a * t * t - 2) % p
        here, following = gmpy2.mpz(2), first
        for bit in watch.through("taking a root", (p >> self._s).digits(2)):
            between = (here * following - first) % p
            if bit == "1":
                here, following = between, (following * following - 2) % p
            else:
                here, following = (here * here - 2) % p, between
        for _ in watch.through("taking a root", range(self._s - 2)):
            here = (here * here - 2) % p
        root = here * gmpy2.invert(t, p) % p
        if root * root % p != a:
            raise ArithmeticError("a square root does not exist where it should")
        return root

    def _by_tonelli_and_shanks(self, a: Any, partial: Any) -> Any:
        """From a**((d - 1)/2), in about s*s/4 products."""
        p, s = self.p, self._s
        root = a * partial % p
        error = root * partial % p
        z: Any = self._of_order_2_to_s if error > 1 else None
        # Throughout, root**2 = a * error, and z has order 2**s, above that of the error.
        while error > 1:
            self.watch.step("taking a root", self._s - s, self._s)
            t, order = error, 0
            while t != 1:
                t, order = t * t % p, order + 1
                if order % 32 == 0:
                    self.watch.tick("taking a root", self._s - s, self._s)
                if order >= s:
                    raise ArithmeticError("a square root does not exist where it should")
            z = power(z, 1 << (s - order - 1), p, self.watch)
            root, z, s = root * z % p, z * z % p, order
            error = error * z % p
        return root
