"""Checks every part of every kernel in a build of driver.c, against Python's integers and GMP.

The arguments are the module whose kernels it links, `dispatch` or `emulation`, and its command.
"""

import random
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator
from itertools import count, islice
from math import gcd, prod
from pathlib import Path

import gmpy2

from tests import hard_numbers, oracles

Ask = Callable[..., list[int]]

LANES, BIG_LANES, MACHINE_LANES, ROLL_LANES = 64, 8, 16, 16
MOST_Q = 1023
WIDTH_CLASSES = ((20, 32), (32, 50), (50, 64))
COARSE, FINE, EULER, BASE2, LUCAS = range(5)
rng = random.Random(1)


def split(n: int, length: int | None = None) -> list[int]:
    return [n >> 64 * i & 2**64 - 1 for i in range(length or -(-n.bit_length() // 64))]


def joined(words: list[int]) -> int:
    return sum(word << 64 * i for i, word in enumerate(words))


def packed(data: bytes) -> list[int]:
    return [int.from_bytes(data[at : at + 8], "little") for at in range(0, len(data), 8)]


def mask_of(truths: Iterable[object]) -> int:
    return sum(bool(truth) << i for i, truth in enumerate(truths))


def odd(bits: int) -> int:
    return rng.getrandbits(bits) | 1 << bits - 1 | 1


def prime(bits: int) -> int:
    return next(n for n in (odd(bits) for _ in count()) if gmpy2.is_prime(n))


def rough(bits: int) -> int:
    return next(n for n in (odd(bits) for _ in count()) if gcd(n, int(gmpy2.primorial(31))) == 1)


def check_arithmetic(ask: Ask) -> None:
    for _ in range(300):
        w = [rng.choice([2**64 - 1, 1 << rng.randrange(64), odd(64), odd(33)]) for _ in range(4)]
        a, b = joined(w[:2]), joined(w[2:])
        expected = [*split(a + b, 2), *split(a - b, 2), *split(a * b, 4)]
        expected += [*split(w[0] + w[2] * w[3], 2), *split(a + w[2] * w[3], 3), *split(-(a < b), 1)]
        expected += [w[0] * w[1] % w[2], gmpy2.bit_scan1(w[0]), w[0].bit_length()]
        assert ask("arithmetic", w) == expected


def verdicts(ask: Ask, stage: int, width: int, numbers: list[int]) -> Iterator[bool]:
    while numbers:
        group = (numbers[:LANES] * LANES)[:LANES]
        lanes, mask = ask(
            "stage", stage, width, group, map(oracles.lucas_parameter, group) if stage == LUCAS else []
        )
        yield from (bool(mask >> i & 1) for i in range(min(lanes, len(numbers))))
        numbers = numbers[lanes:]


def check_stages(ask: Ask) -> None:
    hard = [
        hard_numbers.base2_pseudoprimes(),
        hard_numbers.lucas_pseudoprimes(),
        hard_numbers.primes_with_long_runs(),
    ]
    for width, (low, high) in enumerate(WIDTH_CLASSES):
        n = [x for kind in hard for x in [x for x in kind.tolist() if 2**low <= x < 2**high][::3]]
        n += [odd(rng.randint(low + 1, high)) for _ in range(500)]
        rng.shuffle(n)
        assert list(verdicts(ask, COARSE, width, n)) == [gcd(x, 30030) == 1 for x in n]
        for x, passed in zip(n, verdicts(ask, FINE, width, n), strict=True):
            assert gcd(x, 17 * 19 * 23 * 29 * 31) == 1 if passed else not gmpy2.is_prime(x)
        assert list(verdicts(ask, BASE2, width, n)) == [oracles.is_strong_probable_prime(x, 2) for x in n]
        if width == 0:
            assert list(verdicts(ask, EULER, width, n)) == [oracles.is_euler_probable_prime(x, 2) for x in n]
        n = [x for x in n if not gmpy2.is_square(x) and oracles.lucas_parameter(x) <= 31]
        expected = [oracles.is_extra_strong_probable_prime(x, oracles.lucas_parameter(x)) for x in n]
        assert list(verdicts(ask, LUCAS, width, n)) == expected


def check_glue(ask: Ask) -> None:
    for _ in range(10):
        n, sieve = [rough(rng.randint(21, 64)) for _ in range(LANES)], split(odd(2**17))
        first = rng.getrandbits(LANES)
        second = rng.getrandbits(first.bit_count())
        slots = [x * 0x9E3779B1 % 2**32 >> 15 for x in n]
        expected = [
            mask_of(2**32 <= x < 2**50 for x in n),
            mask_of(sieve[k // 64] >> 63 - k % 64 & 1 for k in slots),
        ]
        expected += [p if p <= 31 else 0 for p in map(oracles.lucas_parameter, n)]
        admitted = [(x, place) for place, x in enumerate(n) if first >> place & 1]
        expected += [word for i, pair in enumerate(admitted) if second >> i & 1 for word in pair]
        assert ask("glue", first, second, n, sieve) == expected


def check_big_numbers(ask: Ask) -> None:
    hard = hard_numbers.big_base2_pseudoprimes() + hard_numbers.big_lucas_pseudoprimes()
    n = sorted(hard + [make(bits) for bits in range(65, 900, 13) for make in (prime, rough)])
    choices = {
        x: next(d for size in count(5, 2) if gmpy2.jacobi(d := size * (-1) ** (size // 2), x) != 1) for x in n
    }
    n = [x for x in n if gmpy2.jacobi(choices[x], x) and x.bit_length() < 1100]
    for at in range(0, len(n) - BIG_LANES, 3):
        group = n[at : at + BIG_LANES]
        reply = ask("big", *([x.bit_length(), (1 - choices[x]) // 4 + MOST_Q, *split(x)] for x in group))
        if not reply:
            assert ask("transform_lanes") == [1], "only the portable kernel leaves these to GMP"
            return
        lanes, *masks = reply
        lucas = mask_of(map(gmpy2.is_strong_selfridge_prp, group[:lanes]))
        expected = [mask_of(gmpy2.is_strong_prp(x, 2) for x in group[:lanes]), lucas, lucas & 1]
        assert [mask % 2**lanes for mask in masks] == expected


def check_residues(ask: Ask) -> None:
    for bits in range(65, 1600, 23):
        n = odd(bits)
        x, y = rng.randrange(n), rng.randrange(n)
        rows = ([value >> shift & 2**64 - 1 for shift in range(0, bits, 64)] * BIG_LANES for value in (x, y))
        if not (reply := ask("residues", bits, split(n), *rows)):
            assert ask("transform_lanes") == [1], "only the portable kernel leaves these to GMP"
            return
        found = sum(word << 64 * i for i, word in enumerate(reply[1:]))
        assert (found << 2 * reply[0]) % n == (3 * x - 2 * y) * x % n


def check_powers(ask: Ask) -> None:
    for bits in range(21, 65):
        n = [odd(bits) for _ in range(LANES)]
        bases, exponents = [rng.randrange(x) for x in n], [odd(rng.randint(1, 64)) - (x >> 1 & 1) for x in n]
        powers = ask("power", bits > 50, n, bases, exponents)
        assert powers and powers == list(map(pow, bases, exponents, n))[: len(powers)]


def check_trial_division(ask: Ask) -> None:
    n = [odd(rng.randint(2, 64)) for _ in range(LANES)]
    reply = ask("trial_division", n)
    assert reply and reply[1::2] == [mask_of(gcd(x, product) > 1 for x in n) for product in reply[::2]]


def program(n: int, a: int, b: int, x: int, z: int) -> list[int]:
    """The slots that the driver's steps store."""
    x2, z2 = b * (x * x - z * z) ** 2, 4 * x * z * (4 * x * z * a + b * (x - z) ** 2)
    x3, z3 = 4 * z * (x * x2 - z * z2) ** 2, 4 * x * (x2 * z - z2 * x) ** 2
    for _ in range(5):
        x = (x - a) ** 2 % n
        b *= x - z
    return [z, x2, z2, x3, z3, b]


def check_machines(ask: Ask) -> None:
    for bits in (21, 33, 48, 51, 63, 64, *range(65, 700, 23)):
        n = [prime(bits) for _ in range(MACHINE_LANES)] if bits <= 64 else [prime(bits)] * MACHINE_LANES
        rows = [[rng.randrange(1, min(x, 2**64)) for x in n] for _ in range(4)]
        lanes, length, *reply = ask("machine", bits, 0, *rows, n if bits <= 64 else split(n[0]))
        stored = [joined(reply[at : at + length]) for at in range(0, len(reply), length)]
        for lane in range(lanes):
            expected = program(n[lane], *(row[lane] for row in rows))
            unit = stored[lane] * pow(expected[0], -1, n[lane]) % n[lane]
            assert unit and [x % n[lane] for x in stored[lane::lanes]] == [
                x * unit % n[lane] for x in expected
            ]


def check_pair_machines(ask: Ask) -> None:
    """An input stands for itself over the radix, and an output may have either sign."""
    for bits in (65, 80, 96, 97, 128):
        n = [prime(bits) for _ in range(MACHINE_LANES)]
        rows = [[rng.randrange(1, 2**63) for _ in n] for _ in range(4)]
        lanes, _, *reply = ask("machine", bits, 1, *rows, *zip(*map(split, n), strict=True))
        for lane, m in enumerate(n[:lanes]):
            stored = [
                joined(reply[at + lane :: lanes][:2]) ** 2 % m for at in range(0, len(reply), 2 * lanes)
            ]
            assert any(
                stored == [(x * r) ** 2 % m for x in program(m, *(row[lane] * pow(r, -1, m) for row in rows))]
                for r in (2**100, 2**128, 2**135)
            )


def check_sieve(ask: Ask) -> None:
    def primes_from(start: int, length: int) -> list[int]:
        return list(islice(filter(gmpy2.is_prime, count(start)), length))

    primes = primes_from(3, 48) + primes_from(500, 16) + primes_from(2100, 32) + primes_from(4096, 16)
    primes += primes_from(2**22 - 1000, 16)
    base = [(p, rng.randrange(1, p)) for p in primes]
    parts = [(q, rng.randrange(q)) for q in primes_from(1500, 3)]
    a, place, expected = prod(q for q, _ in parts), rng.randrange(4096), []
    for signs in (1, 1, -1), (-1, 1, -1), (-1, -1, -1), (1, -1, -1):
        b = sum(sign * gamma * a // q for sign, (q, gamma) in zip(signs, parts, strict=True))
        hits = [[((2 * a * (x - 2048) + b) ** 2 - t * t) % p == 0 for p, t in base] for x in range(4096)]
        expected += packed(bytes(map(sum, hits))) + [i for i, hit in enumerate(hits[place]) if hit]
    assert ask("sieve", place, *parts, *base) == expected


def check_transform(ask: Ask) -> None:
    length, (lanes,) = 256, ask("transform_lanes")
    p = next(p for p in count(2**48 - length + 1, -length) if gmpy2.is_prime(p))
    root = pow(next(g for g in count(2) if gmpy2.jacobi(g, p) == -1), p // length, p)

    def table(root: int) -> list[int]:
        roots = [pow(root, int(f"{k:07b}"[::-1], 2), p) for k in range(length // 2)]
        entries = [
            roots[k if blocks < lanes else lane * (blocks // lanes) + k]
            for blocks in (2**level for level in range(8))
            for k in range(blocks if blocks < lanes else blocks // lanes)
            for lane in range(lanes)
        ]
        return entries + [0] * (2 * length - len(entries))

    a, b = ([rng.randrange(p) for _ in range(length)] for _ in range(2))
    head = [p, pow(length, -1, p), length, 0, 0, 0, 0, 0]
    expected = [sum(a[i] * b[k - i] for i in range(length)) % p for k in range(length)]
    assert ask("convolve", head, a, b, table(root), table(pow(root, -1, p))) == expected


def check_congruences(ask: Ask) -> None:
    for bits in range(20, 200, 12):
        for n in (prime(bits), prod(prime(bits // 2 + i) for i in range(2))):
            lanes, holds = ask("congruences", n.bit_length(), 13, n % 13, range(2, 2 + BIG_LANES), split(n))
            assert lanes and holds % 2**lanes == (2**lanes - 1 if gmpy2.is_prime(n) else 0)


def check_hashes(ask: Ask) -> None:
    for p in map(prime, (17, 32, 61, 64)):
        words = [pow(2, 64 * k, p) for k in range(35)]
        columns = [pow(2, 64 * k + 32 * (i // 3) + 22 * (i % 3), p) for k in range(8) for i in range(6)]
        rows = [pow(2, 256 * k, p) >> 22 * i & 2**22 - 1 for k in range(513) for i in range(3)]
        for units in (1, 5, 64):
            data = rng.randbytes(256 * units)
            assert (
                joined(ask("fold", words, columns, rows, units, packed(data))) % p == int.from_bytes(data) % p
            )

        leaving, shift = rng.randrange(p), p.bit_length() - 16
        roller = [p, leaving, 2 ** (40 + shift) // p, 2**32 * leaving // p, shift]
        first = [rng.randrange(p) for _ in range(ROLL_LANES)]
        incoming, outgoing = rng.randbytes(64 * ROLL_LANES), rng.randbytes(64 * ROLL_LANES)
        hashes = ask("roll", roller, first, packed(incoming), packed(outgoing))
        before = [hashes[at - 1] if at % 64 else first[at // 64] for at in range(len(hashes))]
        assert hashes and hashes == [
            (256 * h + new + old * leaving) % p
            for h, new, old in zip(before, incoming, outgoing, strict=False)
        ]


def check_counting(ask: Ask) -> None:
    offsets = [d for d in range(240) if d % 2 and d % 3 and d % 5]
    masks = [2 ** sum(each <= d for each in offsets) - 1 for d in range(240)]
    bitmap, rows, ones = [rng.getrandbits(64) for _ in range(4096)], [], 0
    for word in bitmap:
        rows, ones = [*rows, word, ones], ones + word.bit_count()
    m = [10**8 + rng.randrange(40_000) for _ in range(1000)]
    n, small_n, low = m[0] * (10**9 + 7), m[1] * 900_000 - 1, 10**9 - 500_020

    def up_to(d: int) -> int:
        return rows[d // 240 * 2 + 1] + (bitmap[d // 240] & masks[d % 240]).bit_count()

    sums = [sum(up_to(n // each - low) for each in m), sum(up_to(small_n // each) for each in m)]
    assert ask("leaves", masks, bitmap, rows, low, n, small_n, m) == sums


def check_kernel(command: list[str]) -> None:
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as driver:

        def ask(name: str, *parts: int | Iterable[int]) -> list[int]:
            words = [word for part in parts for word in ([part] if isinstance(part, int) else part)]
            print(name, *(f"{word:x}" for word in [len(words), *words]), file=driver.stdin, flush=True)
            reply = driver.stdout.readline()
            assert reply.endswith("\n"), f"the driver ended in {name}"
            return [int(word, 16) for word in reply.split()]

        for name, check in globals().items():
            if name.startswith("check_") and check is not check_kernel:
                check(ask)
    assert driver.returncode == 0


def expected_kernels(module: str) -> list[str]:
    """By what Linux says of the CPU."""
    flags = set(Path("/proc/cpuinfo").read_text().split())
    avx512 = {"avx512f", "avx512dq", "avx512bw", "avx512vl"}
    needs = {"portable": set(), "avx2": set(), "avx512": avx512, "avx512ifma": avx512 | {"avx512ifma"}}
    return (
        ["avx512", "avx512ifma"]
        if module == "emulation"
        else [name for name in needs if needs[name] <= flags]
    )


if __name__ == "__main__":
    module, *command = sys.argv[1:]
    kernels = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout.split()
    assert kernels == expected_kernels(module), kernels
    for kernel in kernels:
        check_kernel([*command, kernel])
        print(f"{kernel} of {module} gives the known answers", flush=True)
