"""Atkin and Morain's elliptic curve proof.

The caller's thread finds a chain of ever smaller probable primes, each the large factor of the order of a
curve with complex multiplication modulo the one before. Other threads follow behind, and make the curves.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import gmpy2

from primality_core._certificates.checking import failed_conditions
from primality_core._certificates.class_polynomials import j_invariant
from primality_core._certificates.orders import Order, Search, Test, likely_primes, probable_primes
from primality_core._certificates.polynomial_roots import one_root
from primality_core._certificates.steps import ECPP
from primality_core._crew import Crew, Task, with_crew
from primality_core._integers import WORD_LIMIT
from primality_core._native.certificates.residue_machine import lanes_for
from primality_core._primes.huge import power
from primality_core._threads import default_threads
from primality_core._watch import Watch

# A smaller proof takes a few milliseconds; and a step has no more pieces than a thread for so many bits.
_THREADED_BITS, _BITS_PER_THREAD = 400, 100


class Link(NamedTuple):
    search: Search
    order: Order
    others: Iterator[Order]


def _chains(n: int, test: Test, crew: Crew, watch: Watch) -> Iterator[list[Link]]:
    """The chain as it grows, depth first. A number whose discriminants run out is given up for another."""
    chain: list[Link] = []
    q = n
    while q >= WORD_LIMIT:
        place = ("descending", n.bit_length() - q.bit_length(), n.bit_length())
        watch.step(*place)
        search = Search(q, test, crew, watch.during(*place))
        orders = search.orders(persist=q == n)
        while (order := next(orders, None)) is None:
            search, _, orders = chain.pop()
        chain.append(Link(search, order, orders))
        q = order.q
        yield chain


def _curves(j: Any, n: Any, watch: Watch) -> Iterator[tuple[Any, Any, Any, Any, Any]]:
    """Curves of invariant j with a point, as a, b, x, y, and a value that tells the twists apart."""
    k = j * gmpy2.invert(1728 - j, n) % n if j != 1728 else None
    for x in range(1, 500):
        if j == 0:
            yield 0, (b := 1 - x**3), x, 1, power(b, n // 6, n, watch)
        elif k is None:
            yield (a := x * x - 1), 0, 1, x, power(a, n // 4, n, watch)
        else:
            # Twisting by the value t of the right side puts (xt, t*t) on the curve, with no square root.
            t = (x**3 + 3 * k * x + 2 * k) % n
            yield 3 * k * t * t, 2 * k * t**3, x * t, t * t, gmpy2.jacobi(t, n)
    raise ArithmeticError("no twist has the order that was expected")


class _Attempts:
    """A link's curves in turn, but none from a twist whose order has proved wrong."""

    def __init__(self, link: Link, watch: Watch) -> None:
        self.n, self.order = link.search.n, link.order
        solve = partial(one_root, roots=link.search.square_roots.watched_by(watch), watch=watch)
        j = j_invariant(self.order.discriminant.primes, link.search.roots, self.n, solve)
        self.curves = _curves(j, self.n, watch)
        self.wrong_twists = {0}

    def next_step(self) -> ECPP:
        *numbers, self.twist = next(curve for curve in self.curves if curve[-1] not in self.wrong_twists)
        a, b, x, y = (int(number % self.n) for number in numbers)
        return ECPP(int(self.n), self.order.q, a, b, int(self.order.m), x, y)


def _steps(links: Sequence[Link], watch: Watch) -> list[ECPP]:
    """The checker passes each. Curves are tried side by side, the largest first, as lanes fall free."""
    unproven = [_Attempts(link, watch) for link in links]
    steps: list[ECPP] = []
    while trying := unproven[: lanes_for(unproven[0].n.bit_length()) or 1] if unproven else []:
        watch.step("finding a curve", len(steps))
        tried = [attempts.next_step() for attempts in trying]
        for attempts, step, failure in zip(trying, tried, failed_conditions(tried, watch), strict=True):
            if failure is None:
                steps.append(step)
                unproven.remove(attempts)
            elif failure == "m times the point is the identity":
                attempts.wrong_twists.add(attempts.twist)
            elif failure == "every denominator is invertible":
                raise ArithmeticError("a probable prime of the chain is composite")
    return steps


def _lead(n: int, test: Test, watch: Watch, crew: Crew) -> list[ECPP]:
    group = 2 * lanes_for(n.bit_length()) or 1
    # Each with its links. If one of those is given up, it is forgotten.
    tasks: list[tuple[list[Link], Task[list[ECPP]]]] = []
    chain: list[Link] = []
    for chain in _chains(n, test, crew, watch):
        while tasks and tasks[-1][0] != chain[(len(tasks) - 1) * group : len(tasks) * group]:
            tasks.pop()
        # The last link is the likeliest to be given up.
        while len(rest := chain[len(tasks) * group :]) > group or (rest and rest[-1].order.q < WORD_LIMIT):
            tasks.append((rest[:group], crew.start(partial(_steps, rest[:group]), is_urgent=False)))
    steps: list[ECPP] = []
    for _, task in tasks:
        place = ("making curves", len(steps), len(chain))
        watch.step(*place)
        steps += crew.result_of(task, watch.during(*place))
    return steps


def steps_for(n: int, threads: int | None, watch: Watch) -> list[ECPP]:
    """For a probable prime n >= 2**64. The checker has passed each step."""
    bits = n.bit_length()
    count = min(threads or default_threads(), bits // _BITS_PER_THREAD) if bits >= _THREADED_BITS else 1
    passed: list[int] = []

    def quick_test(candidates: list[int], watch: Watch) -> list[int]:
        passed.extend(found := likely_primes(candidates, watch))
        return found

    try:
        return with_crew(partial(_lead, n, quick_test, watch), count)
    except ArithmeticError:
        if probable_primes(passed, watch.without_progress()) == passed:  # so no pseudoprime is to blame
            raise
    return with_crew(partial(_lead, n, probable_primes, watch), count)
