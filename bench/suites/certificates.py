"""Proving and verifying, the mean over random primes; one thread unless said"""

from collections.abc import Iterator
from functools import partial
from operator import eq

from cypari import pari

import primality_core as pc
from bench import inputs
from bench.harness import Row, against, on_each_kernel, race
from primality_core._certificates import class_polynomials

PEERS = ("cypari",)
OURS = "primality-core"
ONE, TWO = "one thread", "two threads"

pari.allocatemem(2**30, silent=True)
pari.default("nbthreads", 1)


def afresh(primes: list[int], threads: int) -> list[pc.Certificate]:
    class_polynomials._traces.cache_clear()  # or each run would find those of the one before
    return [pc.prove(n, method="ecpp", threads=threads) for n in primes]


def accepted(primes: list[int], ours: list[pc.Certificate], theirs: list[object]) -> bool:
    """Each side's certificates pass the other's check."""
    chains = (pari(certificate.dumps("pari")) for certificate in ours)
    return all(map(pari.primecertisvalid, chains)) and all(map(pc.verify, map(str, theirs), primes))


def lane_targets(costs: dict[str, float], target: float) -> dict[str, float]:
    return {name: target for name in costs if name != "portable"}


def proving(bits: int, count: int, case: str) -> Iterator[Row]:
    """After a proof of another prime."""
    warm_up, *primes = inputs.big_primes(bits, count + 1)
    pc.prove(warm_up)
    calls = {"PARI": lambda: list(map(pari.primecert, primes)), **on_each_kernel(partial(afresh, primes, 1))}
    costs = race(calls, count, rounds=3 if bits <= 512 else 1, same=partial(accepted, primes))
    yield from against(case, costs, "PARI", lane_targets(costs, 2.5))


def proving_1000_digits(case: str) -> Iterator[Row]:
    primes = [10**999 + 7]
    calls = {"PARI": lambda: list(map(pari.primecert, primes)), OURS: partial(afresh, primes, 1)}
    yield from against(case, race(calls, rounds=1, same=partial(accepted, primes)), "PARI", {})


def proving_on_threads(bits: int, count: int, case: str) -> Iterator[Row]:
    """The certificates must be the same."""
    primes = inputs.big_primes(bits, count)
    calls = {ONE: partial(afresh, primes, 1), TWO: partial(afresh, primes, 2)}
    yield from against(case, race(calls, count, rounds=3, same=eq), ONE, {TWO: 1.6})


def verified(certificates: list[pc.Certificate], threads: int) -> list[bool]:
    return [pc.verify(certificate, threads=threads) for certificate in certificates]


def verifying(bits: int, count: int, case: str) -> Iterator[Row]:
    """On PARI's certificates."""
    theirs = list(map(pari.primecert, inputs.big_primes(bits, count)))
    ours = [pc.Certificate.loads(str(certificate)) for certificate in theirs]
    calls = {
        "PARI": lambda: [bool(pari.primecertisvalid(c)) for c in theirs],
        **on_each_kernel(partial(verified, ours, 1)),
    }
    costs = race(calls, count, rounds=5)
    yield from against(case, costs, "PARI", lane_targets(costs, 1))


def verifying_on_threads(bits: int, count: int, case: str) -> Iterator[Row]:
    ours = list(map(pc.prove, inputs.big_primes(bits, count)))
    calls = {ONE: partial(verified, ours, 1), TWO: partial(verified, ours, 2)}
    yield from against(case, race(calls, count), ONE, {TWO: 1.6})


CASES = {
    **{
        f"prove, {bits} bits": partial(proving, bits, count)
        for bits, count in ((256, 30), (512, 12), (1024, 6), (2048, 3))
    },
    "prove, 1000 digits": proving_1000_digits,
    "verify, 1024 bits": partial(verifying, 1024, 3),
    "verify, 2048 bits": partial(verifying, 2048, 1),
    "prove, 1024 bits, threads": partial(proving_on_threads, 1024, 12),
    "prove, 2048 bits, threads": partial(proving_on_threads, 2048, 2),
    "verify, 1024 bits, threads": partial(verifying_on_threads, 1024, 6),
    "verify, 2048 bits, threads": partial(verifying_on_threads, 2048, 1),
}
