"""Numbers above 2**64, one thread, per number"""

import subprocess
from collections.abc import Iterator
from functools import partial

import flint
import gmpy2
from Crypto.Util.number import getPrime

import primality_core as pc
from bench import inputs
from bench.harness import Row, against, beside_each, on_each_kernel, race

PEERS = ("gmpy2", "python-flint", "pycryptodome", "openssl")
OURS = "primality-core"
NOT_SLOWER = 1 / 1.1

# Bits: how many random odd numbers, and how many primes.
LIST_LENGTHS = {128: (100_000, 4000), 256: (30_000, 1000), 1024: (8000, 128), 2048: (3000, 32)}
LIST_TARGETS = {False: {"avx512ifma": 3}, True: {"avx2": 3, "avx512": 4, "avx512ifma": 4}}


def lists(bits: int, only_primes: bool, case: str) -> Iterator[Row]:
    numbers = (inputs.big_primes if only_primes else inputs.big_odd)(bits, LIST_LENGTHS[bits][only_primes])
    peers = {
        "gmpy2": lambda: list(map(gmpy2.is_prime, numbers)),
        "python-flint": lambda: list(map(flint.fmpz.is_probable_prime, map(flint.fmpz, numbers))),
    }
    costs = race(peers | on_each_kernel(lambda: pc.is_prime(numbers, threads=1)), len(numbers), rounds=3)
    del costs[max(peers, key=costs.get)]
    yield from against(case, costs, next(iter(costs)), LIST_TARGETS[only_primes])


def semiprimes(bits: int, count: int) -> list[int]:
    """No screen catches these. Above 4096 bits they are products of several 2048-bit primes."""
    size = min(bits // 2, 2048)
    factors = inputs.big_primes(size, count + 1)
    return [factors[i] ** (bits // size - 1) * factors[i + 1] for i in range(count)]


KINDS = {
    "odd": inputs.big_odd,
    "even": lambda bits, count: [n + 1 for n in inputs.big_odd(bits, count)],
    "prime": inputs.big_primes,
    "no small factor": semiprimes,
}


def singles(bits: int, kind: str, count: int, case: str) -> Iterator[Row]:
    numbers = KINDS[kind](bits, count)
    calls = {
        OURS: lambda: list(map(pc.is_prime, numbers)),
        "gmpy2": lambda: list(map(gmpy2.is_prime, numbers)),
    }
    yield from beside_each(case, race(calls, count, rounds=7 if bits < 8192 else 2), OURS, NOT_SLOWER)


def next_primes(bits: int, count: int, case: str) -> Iterator[Row]:
    starts = inputs.big_odd(bits, count)
    calls = {"gmpy2": lambda: list(map(gmpy2.next_prime, starts))}
    costs = race(calls | on_each_kernel(lambda: list(map(pc.next_prime, starts))), count, rounds=3)
    targets = dict.fromkeys(costs, NOT_SLOWER)
    targets |= dict.fromkeys(("avx2", "avx512", "avx512ifma"), 2) if bits > 128 else {}
    targets |= {"avx512ifma": 3} if bits in (1024, 2048) else {}
    yield from against(case, costs, "gmpy2", targets)


def random_primes(case: str) -> Iterator[Row]:
    """Each draws its own primes, so these are means, and the answers are checked rather than compared."""

    def from_openssl() -> int:
        return int(
            subprocess.run(["openssl", "prime", "-generate", "-bits", "1024"], capture_output=True).stdout
        )

    def are_1024_bit_primes(*batches: list[int]) -> bool:
        return all(p.bit_length() == 1024 and gmpy2.is_prime(p) for batch in batches for p in batch)

    draws = {
        OURS: partial(pc.random_prime, 1024),
        "openssl": from_openssl,
        "PyCryptodome": partial(getPrime, 1024),
    }
    calls = {name: lambda draw=draw: [draw() for _ in range(100)] for name, draw in draws.items()}
    yield from beside_each(case, race(calls, 100, rounds=1, same=are_1024_bit_primes), OURS, 1)


CASES = {
    **{f"list, {bits}-bit odd": partial(lists, bits, False) for bits in LIST_LENGTHS},
    **{f"list, {bits}-bit primes": partial(lists, bits, True) for bits in LIST_LENGTHS},
    **{
        f"one, {bits}-bit, {kind}": partial(singles, bits, kind, count)
        for bits, kind, count in (
            *((128, "odd", 20_000), (128, "prime", 1000), (192, "even", 20_000), (192, "odd", 10_000)),
            *((192, "no small factor", 2000), (1024, "odd", 1000), (1024, "prime", 30)),
            *((16384, "odd", 40), (16384, "no small factor", 2), (32768, "no small factor", 1)),
        )
    },
    **{
        f"next_prime, {bits}-bit": partial(next_primes, bits, count)
        for bits, count in (
            (64, 10_000),
            (128, 2000),
            (130, 1000),
            (256, 500),
            (512, 200),
            (1024, 60),
            (2048, 15),
        )
    },
    "random_prime(1024)": random_primes,
}
