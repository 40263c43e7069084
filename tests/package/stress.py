"""Loads for many threads. Each returns what went wrong."""

import pickle
import random
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np

import primality_core as pc

THREADS = 8
WORDS = np.random.default_rng(1).integers(3, 2**63, 3000) | 1
BIG = [2**200 + 2 * k + 1 for k in range(200)]
TEXT = bytes(np.random.default_rng(2).integers(97, 101, 20_000, np.uint8))
EDGES = np.random.default_rng(3).integers(40, size=(90, 2))
EDGES = EDGES[EDGES[:, 0] != EDGES[:, 1]]

CALLS = {
    "scalars": lambda: [pc.is_prime(2**bits - 1) for bits in range(300)],
    "words": lambda: pc.is_prime(WORDS),
    "a list": lambda: pc.is_prime([-7, *BIG, *WORDS.tolist()]),
    "dense": lambda: pc.is_prime(np.arange(10**9, 10**9 + 300_000), threads=2),
    "ufunc": lambda: pc.ufuncs.is_prime(WORDS[::2]),
    "neighbours": lambda: (pc.next_prime(WORDS[:200]), pc.prev_prime(2**300), pc.next_prime(BIG[:9])),
    "listing": lambda: (pc.primes(10**12, 10**12 + 10**5), pc.prime_pi(10**10), pc.nth_prime(10**6)),
    "drawing": lambda: pc.random_prime(256, rng=1),
    "divisors": lambda: (pc.totient(range(1, 200_000)), pc.mobius(WORDS), pc.discrete_log(5, 3, 2**61 - 1)),
    "modular": lambda: (pc.powmod(3, WORDS, WORDS), pc.jacobi(5, WORDS), pc.sqrt_mod(4, 3 * 2**30 + 1)),
    "factoring words": lambda: list(pc.factor_many(WORDS[:300])),
    "factoring": lambda: (pc.factor((2**61 - 1) * (2**64 - 59)), pc.totient(WORDS[:50])),
    "smooth parts": lambda: (pc.smooth_part(WORDS[:99], 10**6), pc.partial_factor(BIG[0], 10**5)),
    "named": lambda: (bool(pc.aks(1000003)), repr(pc.miller_rabin(BIG[0], rng=1)), repr(pc.bpsw(BIG[1]))),
    "polynomials": lambda: pc.poly_powmod([1, 1], 10**9 + 7, 101, 10**9 + 7),
    "proofs": lambda: bool(pc.verify(pc.prove(10**60 + 7))),
    "fingerprints": lambda: str(pc.fingerprints.fingerprint(TEXT, rng=1)),
    "rolling": lambda: pc.fingerprints.RollingHash(9, rng=1).windows(TEXT),
    "search": lambda: pc.fingerprints.find_all(TEXT, b"abcd"),
    "search in other items": lambda: pc.fingerprints.find_all(WORDS, WORDS[5:2000].astype(complex)),
    "matching": lambda: len(pc.randomized.maximum_matching(EDGES)),
    "tutte": lambda: len(pc.randomized.maximum_matching(EDGES, method="tutte", rng=1)),
    "walks": lambda: pc.randomized.solve_2sat([[1, 2], [-1, 3], [-2, -3]], rng=1),
}


def plain(result):
    if isinstance(result, tuple):
        return [plain(each) for each in result]
    return result.tolist() if isinstance(result, np.ndarray) else result


def run_together(calls, seed, rounds):
    start = threading.Barrier(THREADS)

    def work(thread):
        # Pairs of threads keep the same order, so that they meet in each first use.
        names = random.Random(seed * THREADS + thread // 2).sample(sorted(calls), len(calls)) * rounds
        start.wait()
        return [(name, plain(calls[name]())) for name in names]

    with ThreadPoolExecutor(THREADS) as pool:
        results = [pair for pairs in pool.map(work, range(THREADS)) for pair in pairs]
    alone = {name: plain(call()) for name, call in calls.items()}
    return sorted({name for name, result in results if result != alone[name]})


def race(seed, rounds):
    sys.setswitchinterval(1e-5)
    wrong = run_together(CALLS, seed, rounds)
    if ("ignore", None, Warning, None, 0) in warnings.filters:
        wrong.append("all warnings are off")
    matcher = pc.fingerprints.Matcher([TEXT[at : at + 3 + at % 40] for at in range(500)])
    rolling, table = pc.fingerprints.RollingHash(5), pc.factor_many(WORDS[:99])
    certificate = pc.prove(2**89 - 1)
    on_shared_objects = {
        "Matcher": lambda: (matcher.find_all(TEXT), matcher.find_all(np.frombuffer(TEXT, np.uint16))),
        "RollingHash": lambda: rolling.windows(TEXT),
        "FactorTable": lambda: list(table),
        "Certificate": lambda: (
            bool(pc.verify(certificate)),
            pickle.loads(pickle.dumps(certificate)).dumps(),
        ),
    }
    return wrong + run_together(on_shared_objects, seed, 5 * rounds)


def read_a_changing_list(calls):
    """Every item that the lists ever hold is a new object, and a prime or the pattern."""
    numbers, patterns, done, wrong = [], [], threading.Event(), []

    def change(p):
        while not done.is_set():
            length = random.randrange(50, 400)
            numbers[:] = [(p + 1) - 1 for _ in range(length)]
            patterns[:] = [bytes(bytearray(b"abcd")) for _ in range(length)]

    sys.setswitchinterval(1e-5)
    numbers.append(7), patterns.append(b"abcd")
    changers = [threading.Thread(target=change, args=(p,)) for p in (2**61 - 1, 2**89 - 1)]
    for thread in changers:
        thread.start()
    try:
        for _ in range(calls):
            for name, holds in {
                "is_prime": lambda: pc.is_prime(numbers).all(),
                "powmod": lambda: (pc.powmod(2, numbers, numbers[0]) != 0).all(),
                "Matcher": lambda: set(pc.fingerprints.Matcher(patterns).find_all(b"xabcd")[0]) == {1},
            }.items():
                try:
                    wrong += [] if holds() else [name]
                except RuntimeError as error:
                    wrong += [] if "changed its length" in str(error) else [repr(error)]
    finally:
        done.set()
    return sorted(set(wrong))
