"""Finds orders m = s*q of curves modulo a probable prime n, with s smooth and q a probable prime.

Which orders come, and in what order, depends on neither the kernel nor the threads.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from itertools import chain, compress, count, filterfalse, islice, tee
from math import log2, prod
from operator import attrgetter
from typing import Any, NamedTuple

import gmpy2

from primality_core._certificates import discriminants
from primality_core._certificates.discriminants import Discriminant
from primality_core._certificates.lanes.powers import powers
from primality_core._crew import Crew
from primality_core._factoring.trees import product, remainders
from primality_core._modular.square_roots import SquareRoots
from primality_core._native.certificates.partial_euclid import remainders_near
from primality_core._native.certificates.residue_machine import lanes_for
from primality_core._native.primes.big_batch_primality import Stage
from primality_core._primes import big
from primality_core._primes.huge import passes_base2, power
from primality_core._watch import Watch

Test = Callable[[list[int], Watch], list[int]]

_BOTH_TESTS_BITS = 200
_MOST_BITS_OF_TIERS = (400, 1200, 2600)
# Below this, a piece of a search is over before another thread has woken.
_SHARED_BITS = 400
# Of descent, in the unit of `root_cost`.
_COST_OF_A_BIT = 6
# A share of fewer orders is stripped of its small primes at a greater cost for each.
_MOST_SHARES = 4


class Order(NamedTuple):
    m: Any
    q: int
    discriminant: Discriminant


def _traces(discriminant: int, root: Any, n: int, limit: int) -> list[Any]:
    """Cornacchia's algorithm for 4n = u*u + |D| v*v, from a root of D. The limit is isqrt(4n)."""
    a, u = remainders_near(2 * n, int(root) if (root - discriminant) % 2 == 0 else n - int(root), limit)
    while u > limit:
        a, u = u, a % u
    square, rest = divmod(4 * n - gmpy2.square(gmpy2.mpz(u)), -discriminant)
    if rest or not gmpy2.is_square(square):
        return []
    v = gmpy2.isqrt(square)
    more = (
        [2 * v] if discriminant == -4 else [(u + 3 * v) // 2, (u - 3 * v) // 2] if discriminant == -3 else []
    )
    return [sign * t for t in (u, *more) for sign in (1, -1)]


@lru_cache(maxsize=16)
def _primorial(bits: int) -> Any:
    return gmpy2.primorial(2**bits)


def _rough_parts(bits: int, numbers: list[Any], watch: Watch) -> list[Any]:
    """Each without its primes below 2**bits. One long division serves them all."""
    watch.tick("finding an order", 0)
    whole = product(numbers)
    with gmpy2.context(allow_release_gil=True):
        rest = _primorial(bits) % whole
    rough = []
    for m, common in zip(numbers, remainders(rest, numbers), strict=True):
        while (common := gmpy2.gcd(common, m)) > 1:
            m //= common
        rough.append(m)
    return rough


def _pieces(items: list[Any], length: int) -> list[list[Any]]:
    return [items[i : i + length] for i in range(0, len(items), length)]


def _enough_for(orders: float, usable: Iterator[Discriminant]) -> Iterator[Discriminant]:
    while orders > 0 and (discriminant := next(usable, None)):
        orders -= 2 / discriminant.degree
        yield discriminant


def probable_primes(candidates: list[int], watch: Watch) -> list[int]:
    return list(big.primes_among(candidates, watch))


def likely_primes(candidates: list[int], watch: Watch) -> list[int]:
    """By base 2 alone, where that saves time. The curves will show up a pseudoprime."""
    if min(candidates).bit_length() <= _BOTH_TESTS_BITS:
        return probable_primes(candidates, watch)
    watch.tick("finding an order", 0)
    if lanes_for(max(candidates).bit_length()):
        return big.passing(Stage.BASE2, candidates)
    with gmpy2.context(allow_release_gil=True):
        return [q for q in candidates if passes_base2(gmpy2.mpz(q), watch)]


class Search:
    """`roots` keeps the square roots of prime discriminants, from which those of all D are made."""

    def __init__(self, n: int, test: Test, crew: Crew, watch: Watch) -> None:
        self.n, self._test, self.watch = gmpy2.mpz(n), test, watch
        self.roots: dict[int, Any] = {}
        self._coming: Iterator[tuple[int, Any]] = iter(())
        self._tried: set[Discriminant] = set()
        self._crew = crew if n.bit_length() >= _SHARED_BITS else Crew()
        self._lanes = lanes_for(n.bit_length())
        self.square_roots = SquareRoots(self.n, watch)

    def _powers(self, bases: list[Any], exponent: Any) -> Iterator[Any]:
        def raised(piece: list[Any], watch: Watch) -> list[Any]:
            if self._lanes:
                return powers(piece, exponent, self.n, watch)
            with gmpy2.context(allow_release_gil=True):
                return [power(base, exponent, self.n, watch) for base in piece]

        return chain.from_iterable(self._crew.map(raised, _pieces(bases, self._lanes or 1), self.watch))

    def _order_roots(self, chosen: list[Discriminant], later: Iterator[Discriminant]) -> None:
        """Sets them going. Lanes that would be idle take roots for the later discriminants."""
        self.roots.update(self._coming)
        wanted = dict.fromkeys(p for d in chosen for p in d.primes if p not in self.roots)
        if wanted:
            ahead = (p for d in later for p in d.primes if p not in self.roots and p not in wanted)
            for p in islice(ahead, -(len(wanted) + self.square_roots.spare_powers()) % (self._lanes or 1)):
                wanted[p] = None
            roots = self.square_roots.of_each([p % self.n for p in wanted], self._powers)
            self._coming = zip(wanted, roots, strict=True)

    def _root_of(self, prime: int) -> Any:
        while prime not in self.roots:
            self.roots.update([next(self._coming)])
        return self.roots[prime]

    def _usable(self, tier: int) -> Iterator[Discriminant]:
        """n is a norm only if it is in the principal genus."""
        table = discriminants.table(tier, self.watch)
        squares = {prime for prime in table.primes if gmpy2.jacobi(prime, self.n) == 1}
        return compress(table.rows, map(squares.issuperset, map(attrgetter("primes"), table.rows)))

    def _batches(self, usable: Iterator[Discriminant], size: int) -> Iterator[dict[Any, Discriminant]]:
        """Of about so many orders, each with its discriminant."""
        n, limit = int(self.n), int(gmpy2.isqrt(4 * self.n))
        while chosen := list(_enough_for(size, usable)):
            self.watch.step("finding an order", len(self._tried))
            self._tried.update(chosen)
            usable, later = tee(usable)
            self._order_roots(chosen, later)
            yield {
                self.n + 1 - t: d
                for d in self.watch.through("finding an order", chosen)
                for t in _traces(prod(d.primes), prod(map(self._root_of, d.primes)) % self.n, n, limit)
            }

    def _with_prime_q(self, orders: list[Order]) -> Iterator[Order]:
        pieces = _pieces(list(by_q := {order.q: order for order in orders}), self._lanes or 1)
        while pieces and (found := self._crew.first(self._test, pieces, self.watch)):
            yield from (by_q[q] for q in found[1])
            pieces = pieces[found[0] + 1 :]

    def orders(self, *, persist: bool) -> Iterator[Order]:
        """In batches, each from its best up. With persist, ever larger tables keep it from ending."""
        bits = self.n.bit_length()
        # By trial. Both optima are flat, and a larger primorial would keep Ctrl-C waiting.
        smooth_bits, batch_size = min(round(20.4 + 1.7 * log2(bits / 1024)), 24), 12 + bits // 50
        least = (gmpy2.iroot(self.n, 4)[0] + 2) ** 2
        first = sum(bits > most for most in _MOST_BITS_OF_TIERS)
        for tier in count(first) if persist else (first,):
            usable = filterfalse(self._tried.__contains__, self._usable(tier))
            for batch in filter(None, self._batches(usable, batch_size)):
                shares = _pieces(list(batch), -(-len(batch) // min(self._crew.idle + 1, _MOST_SHARES)))
                parts = self._crew.map(partial(_rough_parts, smooth_bits), shares, self.watch)
                rough = zip(batch.items(), chain(*parts), strict=True)
                orders = [Order(m, int(q), d) for (m, d), q in rough if least < q < m]
                yield from self._with_prime_q(sorted(orders, key=_effort_left))


def _effort_left(order: Order) -> float:
    """In bits still to descend."""
    return order.q.bit_length() + discriminants.root_cost(order.discriminant.degree) / _COST_OF_A_BIT
