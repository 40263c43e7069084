"""Numbers k * 2**m +- 1, one thread, per number"""

from collections.abc import Iterator
from functools import partial
from itertools import count, islice

import gmpy2

import primality_core as pc
from bench.harness import Row, beside_each, race

PEERS = ("gmpy2",)
OURS = "primality-core"
POWER = "one gmpy2.powmod"


def lehmer_loop(m: int, integer: type) -> bool:
    """As one would write it in Python, with shifts for the reduction."""
    n, u = (integer(1) << m) - 1, integer(4)
    for _ in range(m - 2):
        u = u * u - 2
        u = (u & n) + (u >> m)
        if u >= n:
            u -= n
    return u == 0


def mersenne(m: int, case: str) -> Iterator[Row]:
    n = 2**m - 1
    calls = {
        OURS: lambda: pc.is_prime(n),
        "a loop on gmpy2": lambda: lehmer_loop(m, gmpy2.mpz),
        "a loop on ints": lambda: lehmer_loop(m, int),
        POWER: lambda: gmpy2.powmod(3, n - 1, n) == 1,
    }
    yield from beside_each(case, race(calls, rounds=7 if m < 10_000 else 2), OURS, 1)


def prime(n: int, case: str) -> Iterator[Row]:
    calls = {
        OURS: lambda: pc.is_prime(n),
        "gmpy2": lambda: gmpy2.is_prime(n),
        POWER: lambda: gmpy2.powmod(3, n - 1, n) == 1,
    }
    yield from beside_each(case, race(calls, rounds=3), OURS, 1 if n.bit_length() >= 5000 else None)


def strong_round(n: int, case: str) -> Iterator[Row]:
    base = 7**1500
    calls = {
        OURS: lambda: pc.is_strong_probable_prime(n, base),
        "gmpy2": lambda: gmpy2.is_strong_prp(n, base),
        POWER: lambda: gmpy2.powmod(base, n - 1, n) == 1,
    }
    yield from beside_each(case, race(calls, rounds=3), OURS, 1)


def with_no_small_factor(m: int, sign: int, length: int) -> list[int]:
    small_primes = gmpy2.primorial(2**20)
    numbers = (k * 2**m + sign for k in count(3, 2))
    return list(islice((n for n in numbers if gmpy2.gcd(n, small_primes) == 1), length))


def composite(m: int, sign: int, case: str) -> Iterator[Row]:
    yield from beside_gmpy2(with_no_small_factor(m, sign, 1)[0], case)


def beside_gmpy2(n: int, case: str) -> Iterator[Row]:
    calls = {OURS: lambda: pc.is_prime(n), "gmpy2": lambda: gmpy2.is_prime(n)}
    yield from beside_each(case, race(calls, rounds=1 if n.bit_length() > 10_000 else 5), OURS, 1)


def search(m: int, length: int, case: str) -> Iterator[Row]:
    numbers = [k * 2**m - 1 for k in range(1, 2 * length, 2)]
    calls = {
        OURS: lambda: pc.is_prime(numbers, threads=1),
        "gmpy2": lambda: list(map(gmpy2.is_prime, numbers)),
    }
    yield from beside_each(case, race(calls, length, rounds=2), OURS, 1)


PRIMES = {
    "3 * 2**2208 + 1": 3 * 2**2208 + 1,
    "3 * 2**5134 - 1": 3 * 2**5134 - 1,
    "5 * 2**5947 + 1": 5 * 2**5947 + 1,
    "(2**64 - 1769) * 2**5000 - 1": (2**64 - 1769) * 2**5000 - 1,
    "(2**64 - 2691) * 2**5000 + 1": (2**64 - 2691) * 2**5000 + 1,
    "5 * 2**13165 + 1": 5 * 2**13165 + 1,
}

CASES = {
    **{f"prime, 2**{m} - 1": partial(mersenne, m) for m in (2203, 4423, 9689, 19937)},
    **{f"prime, {name}": partial(prime, n) for name, n in PRIMES.items()},
    **{f"strong test, {name}": partial(strong_round, PRIMES[name]) for name in list(PRIMES)[1:5]},
    "strong test, 2**9689 - 1": partial(strong_round, 2**9689 - 1),
    "composite, k * 2**32768 - 1": partial(composite, 32768, -1),
    "composite, k * 2**32768 + 1": partial(composite, 32768, 1),
    "composite, 2**16384 + 1": partial(beside_gmpy2, 2**16384 + 1),
    "composite, 2**16411 - 1": partial(beside_gmpy2, 2**16411 - 1),
    "list, k * 2**2000 - 1": partial(search, 2000, 1000),
    "list, k * 2**5000 - 1": partial(search, 5000, 200),
}
