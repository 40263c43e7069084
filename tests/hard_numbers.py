"""Numbers built to get past one stage or another, without the package's help."""

import random
from functools import cache
from itertools import islice
from math import isqrt, prod

import flint
import gmpy2
import numpy as np

from tests.oracles import is_extra_strong_probable_prime, is_strong_probable_prime, lucas_parameter, sieve

BOUNDARY_BITS = (5, 8, 16, 20, 24, 26, 31, 32, 33, 48, 49, 50, 51, 52, 53, 62, 63, 64)

# OEIS A014233, and inputs that other libraries have got wrong.
KNOWN_COMPOSITES = (
    *(2047, 1373653, 25326001, 3215031751, 2152302898747, 3474749660383, 341550071728321),
    *(3825123056546413051, 2007193456621, 600437059821397, 1093**2, 3511**2, 561, 1105, 1729),
    *(5459, 5777, 10877, 16109, 18971, 4294967291**2, 2**64 - 1),
)
KNOWN_PRIMES = (2, 3, 5, 73, 193, 407521, 299210837, 1579751, 2**31 - 1, 2**61 - 1, 2**63 + 29, 2**64 - 59)
# Primes k * 2**m + sign, as (k, m, sign).
SPECIAL_PRIMES = (
    *((1, 4423, -1), (1, 9689, -1), (3, 1274, -1), (3, 4204, -1), (3, 7559, -1), (2**64 - 1769, 5000, -1)),
    *((3, 2208, 1), (3, 3912, 1), (5, 5947, 1), (2**64 - 2691, 5000, 1)),
)


def words(numbers):
    return np.array(numbers, dtype=np.uint64)


def boundary_windows(radius):
    edges = [range(max(2**bits - radius, 0), min(2**bits + radius, 2**64)) for bits in BOUNDARY_BITS]
    return words([n for edge in edges for n in edge])


def of_all_bit_lengths(count, seed):
    rng = np.random.default_rng(seed)
    full = rng.integers(2**63, 2**64, count, dtype=np.uint64)
    return full >> rng.integers(0, 64, count, dtype=np.uint64)


@cache
def _products(sign):
    """Products p*q of primes with q - 1 a small rational multiple of p + sign, at every size.

    With sign -1 many fool the test to base 2, and with sign 1 many fool the Lucas test.
    """
    pairs = [
        (p, a * (p + sign) // b + 1)
        for p in np.flatnonzero(sieve(0, 2**16))[1:].tolist()
        for a in range(2, 25)
        for b in range(1, 5)
        if a > b and a * (p + sign) % b == 0
    ]
    rng = random.Random(sign)
    for bits in range(34, 65):
        for k in (2, 3, 4):
            start = isqrt(rng.randrange(2 ** (bits - 1), 2**bits * 7 // 8) // k)
            primes = start + np.flatnonzero(sieve(start, start + min(start // 16, 50_000)))
            pairs += [(p, k * (p + sign) + 1) for p in primes.tolist()]
    return {p * q for p, q in pairs if flint.fmpz(q).is_prime()}


@cache
def fermat_pseudoprimes():
    """Odd composites with 2**(n - 1) = 1, ascending."""
    composites = np.flatnonzero(~sieve(0, 2**20))
    candidates = {*composites[composites % 2 == 1].tolist()[1:], *_products(-1)}
    return words(sorted(n for n in candidates if pow(2, n - 1, n) == 1))


@cache
def base2_pseudoprimes():
    """Strong pseudoprimes to base 2 of every bit length from 11 to 64, ascending."""
    return words([n for n in fermat_pseudoprimes().tolist() if is_strong_probable_prime(n, 2)])


@cache
def lucas_pseudoprimes():
    """Extra strong Lucas pseudoprimes, ascending."""
    # A factor below 50 could show itself in the search for P.
    unscreened = (n for n in _products(1) if all(n % p for p in range(3, 50, 2)))
    return words(sorted(n for n in unscreened if is_extra_strong_probable_prime(n, lucas_parameter(n))))


@cache
def primes_with_long_runs():
    """Primes k * 2**s +- 1 for every s, which spend the longest in a ladder's last steps."""
    rng = random.Random(1)
    candidates = {
        (rng.getrandbits(bits - s) | 1 << (bits - s - 1) | 1) * 2**s + sign
        for bits in (21, 27, 32, 33, 41, 50, 51, 57, 64)
        for s in range(1, bits)
        for sign in (1, -1)
        for _ in range(40)
    }
    return words(sorted(n for n in candidates | {2**31 - 1, 2**61 - 1} if flint.fmpz(n).is_prime()))


def _linear_primes(bits, multipliers, offsets, step):
    """Yields products of primes a*k + b, one per (a, b), of about that many bits; step divides k."""
    k = int(gmpy2.iroot(2 ** (bits - 1) // prod(multipliers), len(multipliers))[0]) // step * step + step
    small = np.flatnonzero(sieve(0, 3000)).tolist()
    while True:
        alive = np.ones(100_000, dtype=bool)
        for a, b in zip(multipliers, offsets, strict=True):
            for p in (p for p in small if a * step % p):
                alive[-(a * k + b) * pow(a * step, -1, p) % p :: p] = False
        for i in np.flatnonzero(alive).tolist():
            factors = [a * (k + step * i) + b for a, b in zip(multipliers, offsets, strict=True)]
            if all(map(gmpy2.is_prime, factors)):
                yield prod(factors)
        k += step * alive.size


BIG_SIZES = (66, 80, 100, 101, 128, 129, 153, 200, 257, 400, 521, 700, 1030)


@cache
def big_carmichael_numbers():
    """Chernick's (6k + 1)(12k + 1)(18k + 1)."""
    return [n for bits in BIG_SIZES for n in islice(_linear_primes(bits, (6, 12, 18), (1, 1, 1), 1), 4)]


@cache
def big_base2_pseudoprimes():
    """(k + 1)(2k + 1), and composite Mersenne and Fermat numbers."""
    families = (
        filter(lambda n: is_strong_probable_prime(n, 2), _linear_primes(bits, (1, 2), (1, 1), 6))
        for bits in BIG_SIZES
    )
    special = [2**p - 1 for p in (67, 71, 101, 103, 113, 131, 257, 509, 1021, 2039)] + [
        2**2**k + 1 for k in range(6, 12)
    ]
    return [n for family in families for n in islice(family, 5)] + special


@cache
def big_lucas_pseudoprimes():
    """(k - 1)(k + 1), where they pass Selfridge's strong test."""
    families = (
        filter(gmpy2.is_strong_selfridge_prp, _linear_primes(bits, (1, 1), (-1, 1), 6))
        for bits in BIG_SIZES[:-2]
    )
    return [n for family in families for n in islice(family, 3)]
