"""Baillie-PSW from 2**64 up: in lanes, in two words, and in interruptible steps."""

import ctypes
import ctypes.util
import platform
import random
import sys
from functools import cache

import gmpy2
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import primality_core as pc
from primality_core._native.primes import big_batch_primality, big_screen, two_word_primality
from primality_core._native.primes.big_batch_primality import Numbers, Outcome, Stage
from primality_core._primes import big, huge
from primality_core._watch import UNWATCHED
from tests import hard_numbers, oracles
from tests.processes import assert_stops_on_ctrl_c, posix_only

# 2**e - 1 is prime for these: all-ones limbs, and the longest last stretch of the Lucas ladder.
MERSENNE_EXPONENTS = (89, 107, 127, 521, 607, 1279, 2203, 2281, 3217, 4253)


@pytest.fixture
def lanes(kernel):
    if not big_batch_primality.lanes():
        pytest.skip("this kernel has no lanes for big numbers")
    return big_batch_primality.lanes()


def outcomes(stage, numbers):
    results = np.empty(len(numbers), dtype=np.int8)
    Numbers(numbers).run(stage, np.arange(len(numbers), dtype=np.int64), results, 0, len(numbers))
    return results.tolist()


def limb_boundaries(stop):
    """The bit lengths on both sides of each change in the active kernel's limb count."""
    changes = [
        bits
        for bits in range(65, stop)
        if big_batch_primality.limbs(bits) != big_batch_primality.limbs(bits + 1)
    ]
    return sorted({65, *changes, *(bits + 1 for bits in changes if big_batch_primality.limbs(bits + 1))})


@cache
def edge_primes(bits):
    """Nearly all ones, and nearly all zeros."""
    return [int(gmpy2.prev_prime(2**bits)), int(gmpy2.next_prime(2 ** (bits - 1)))]


@cache
def tricky():
    rng = random.Random(1)
    numbers = [*hard_numbers.big_carmichael_numbers(), *hard_numbers.big_base2_pseudoprimes()]
    numbers += hard_numbers.big_lucas_pseudoprimes() + [2**e - 1 for e in MERSENNE_EXPONENTS[:6]]
    for bits in (65, 66, 100, 127, 128, 129, 192, 256, 300):
        numbers += [*edge_primes(bits), 2**bits - 1, 2 ** (bits - 1) + 1]
        numbers += [int(gmpy2.next_prime(rng.getrandbits(bits - 2) | 1 << (bits - 1))) for _ in range(40)]
        numbers += [rng.getrandbits(bits) | 1 << (bits - 1) | 1 for _ in range(10)]
        for s in (2, 3, 27, 28, 29, 51, 52, 53, 63, 64, 65, bits - 12):
            for sign in (1, -1) if s <= bits - 12 else ():
                odd = (k * 2**s + sign for k in range(2 ** (bits - s - 1) + 1, 2 ** (bits - s), 2))
                numbers += [next(filter(gmpy2.is_prime, odd), 2**bits - 1)]
    return sorted(set(numbers))


@cache
def halves(n):
    return gmpy2.is_strong_prp(n, 2), gmpy2.is_strong_selfridge_prp(n)


def test_the_hard_numbers_are_what_they_claim():
    assert all(pow(3, n - 1, n) == 1 and not sympy.isprime(n) for n in hard_numbers.big_carmichael_numbers())
    assert {halves(n) for n in hard_numbers.big_base2_pseudoprimes()} == {(True, False)}
    assert {halves(n) for n in hard_numbers.big_lucas_pseudoprimes()} == {(False, True)}


@pytest.mark.parametrize("shuffled", [False, True])
def test_each_half_in_lanes(lanes, shuffled):
    numbers = [n for n in tricky() if not shuffled or n.bit_length() < 600]
    if shuffled:
        random.Random(2).shuffle(numbers)
    both = zip(outcomes(Stage.BASE2, numbers), outcomes(Stage.LUCAS, numbers), strict=True)
    assert list(both) == list(map(halves, numbers))


def test_the_lucas_test_of_one_number_in_all_lanes(lanes):
    numbers = [n for n in tricky() if n.bit_length() < 1300]
    numbers += [n for bits in (403, 690, 800) for n in (*edge_primes(bits), 2**bits - 1)]
    assert [outcomes(Stage.LUCAS, [n])[0] for n in numbers] == [halves(n)[1] for n in numbers]


def extreme_products(bits, radix, limbs):
    """(n, x, y) whose limbs, or those of a reduction's factors, are all at a signed or unsigned extreme."""
    base, r = 2**radix, 2 ** (radix * limbs)
    ones, alternate = (r - 1) // (base - 1), sum(base**i for i in range(0, limbs, 2))
    highest, lowest = (base // 2 - 1) * ones, (base // 2 + 1) * ones
    patterns = [r - 1, highest, lowest, highest + 2 * alternate, lowest - 2 * alternate, base // 2 * ones]
    top = 2 ** (bits - 1)
    moduli = [pattern % top + top | 1 for pattern in (0, *patterns)]
    moduli += [-pow(pattern | 1, -1, r) % top + top for pattern in patterns[:4]]  # -1/n is the pattern
    for n in moduli:
        factors = [pattern % (2 * top) for pattern in patterns]
        yield from ((n, x, y) for x in (*factors, 2 * n - 1) for y in (x, factors[1], 1, None))
        for q in patterns[:5]:  # the multiple of n that the reduction adds
            yield from ((n, x, -q * n * pow(x, -1, r) % (2 * top)) for x in (1, factors[1] | 1))


def check_extreme_products(sizes):
    for bits in sizes:
        limbs = big_batch_primality.limbs(bits)
        radices = [k for k in (27, 28, 29, *range(46, 51), 52) if k * (limbs - 1) - 4 < bits <= k * limbs - 3]
        assert radices
        for radix in radices:
            for n, x, y in extreme_products(bits, radix, limbs):
                z = (2 * x * x if y is None else x * y) % n
                assert big_batch_primality.product_is(n, x, y, z), (n, x, y)
            assert big_batch_primality.product_is(n, x, y, z + n)
            for place in (0, radix, bits - 2):
                assert not big_batch_primality.product_is(n, x, y, (z + 2**place) % n)


def test_products_at_the_extremes(lanes):
    """Every count of limbs to 1500 bits, then the last size of each radix."""
    largest = limb_boundaries(10_000)[-1]
    check_extreme_products([*limb_boundaries(1500), 2376, 2911, largest])


@pytest.mark.exhaustive
def test_products_at_the_extremes_of_every_size(lanes):
    check_extreme_products(limb_boundaries(10_000)[1::2])  # the last size of each count


def test_each_half_in_two_words():
    numbers = [n for n in tricky() if n < 2**128]
    assert list(map(two_word_primality.halves_of_bpsw, numbers)) == list(map(halves, numbers))


@pytest.mark.parametrize("squarings", [1, 7, 10**6])
def test_each_half_in_steps(monkeypatch, squarings):
    monkeypatch.setattr(huge, "_squarings_per_step", lambda bits: squarings)
    for n in map(gmpy2.mpz, tricky()):
        assert (huge.passes_base2(n, UNWATCHED), huge.passes_lucas(n, UNWATCHED)) == halves(n)


def test_squares_end_the_search_for_a_parameter(lanes):
    square = (2**61 - 1) ** 2
    assert outcomes(Stage.LUCAS, [square, 2**89 - 1]) == [Outcome.UNDECIDED, Outcome.PASSED]
    assert two_word_primality.halves_of_bpsw(square) == (False, False)
    assert not huge.passes_lucas(gmpy2.mpz(square), UNWATCHED)


@pytest.mark.parametrize("largest_residue", [43, 89, 500, 5000])
def test_primes_with_a_large_parameter(kernel, largest_residue):
    # Every prime up to largest_residue is a square modulo these. Beyond 4093, the lanes give up.
    step = 8 * int(gmpy2.primorial(largest_residue))
    if step.bit_length() > 1000:
        numbers = [step * k + 1 for k in (1, 2)]
        assert outcomes(Stage.LUCAS, numbers) == [Outcome.UNDECIDED] * 2
    else:
        numbers = [n for n in range(1024 * step + 1, 3000 * step, step) if gmpy2.is_prime(n)][:16]
        assert len(numbers) > 8
        assert pc.is_prime(numbers).all()
        assert all(map(pc.is_prime, numbers))


def check_limb_boundaries(sizes):
    for bits in sizes:
        numbers = [*edge_primes(bits), 2**bits - 1, edge_primes(bits)[0] + 2]
        both = zip(outcomes(Stage.BASE2, numbers), outcomes(Stage.LUCAS, numbers), strict=True)
        assert list(both) == list(map(halves, numbers)), bits


def test_where_the_limb_count_changes(lanes):
    check_limb_boundaries(limb_boundaries(1100))


@pytest.mark.exhaustive
def test_everywhere_that_the_limb_count_changes(lanes):
    check_limb_boundaries([bits for bits in limb_boundaries(5800) if bits >= 1100])


def test_the_fullest_columns(lanes):
    """All-ones limbs at the last size of a radix, and large Mersenne primes."""
    check_limb_boundaries([605, 683])
    numbers = [2**2376 - 1, *(2**e - 1 for e in MERSENNE_EXPONENTS[6:8])]
    assert outcomes(Stage.BASE2, numbers) == [halves(n)[0] for n in numbers]
    assert outcomes(Stage.LUCAS, [2**4253 - 1]) == [Outcome.PASSED]
    assert big_batch_primality.limbs(4096)


@pytest.mark.exhaustive
def test_the_largest_size_in_lanes(lanes):
    check_limb_boundaries(limb_boundaries(10_000)[-1:])


@pytest.mark.skipif(
    (sys.platform, platform.machine()) != ("linux", "x86_64"), reason="uses x86 Linux's constants"
)
@pytest.mark.parametrize("mode", [0x400, 0x800, 0xC00])
def test_the_rounding_mode_does_not_matter(kernel, mode):
    libm = ctypes.CDLL(ctypes.util.find_library("m"))
    primes = edge_primes(600)
    libm.fesetround(mode)
    try:
        answers = pc.is_prime(primes).all(), pc.next_prime(2**599), libm.fegetround()
    finally:
        libm.fesetround(0)
    assert answers == (True, primes[1], mode)


def test_lists_agree_with_gmpy2(kernel):
    numbers = [*tricky(), -7, 97, 2**64, 2**200, -(2**89 - 1)]
    random.Random(3).shuffle(numbers)
    expected = [n > 0 and gmpy2.is_prime(n) for n in numbers]
    assert pc.is_prime(numbers, threads=1).tolist() == expected
    assert pc.is_prime(np.array(numbers, dtype=object), threads=3).tolist() == expected
    assert list(map(pc.is_prime, numbers)) == list(map(pc.is_prime, map(gmpy2.mpz, numbers))) == expected


@pytest.mark.parametrize("bits", [100, 129, 521])
def test_part_filled_lanes_with_a_pseudoprime_in_each(kernel, bits):
    liar = next(n for n in (*hard_numbers.big_base2_pseudoprimes(), 2**128 + 1) if n.bit_length() == bits)
    prime = edge_primes(bits)[0]
    for length in range(1, 19):
        for place in {0, length // 2, length - 1} if length != 16 else range(16):
            numbers = [liar if i == place else prime for i in range(length)]
            assert pc.is_prime(numbers).tolist() == [i != place for i in range(length)]


def test_sizes_beyond_the_lanes(kernel):
    assert pc.is_prime([2**9689 - 1, 2**9689 + 1, 2**89 - 1, 3 * (2**9689 - 1)]).tolist() == [1, 0, 1, 0]


def test_sizes_beyond_one_call_of_gmpy2():
    assert pc.is_prime(gmpy2.fac(974) - 1) is True
    liar = (2**8209 + 1) // 3  # composite, and passes base 2, as all such numbers with a prime exponent do
    assert huge.passes_base2(gmpy2.mpz(liar), UNWATCHED)
    assert not huge.passes_lucas(gmpy2.mpz(liar), UNWATCHED)
    assert pc.is_prime(liar) is False
    assert pc.is_prime((2**4253 - 1) * (2**4423 - 1)) is False


@given(st.lists(st.integers(2**64, 2**260), max_size=40))
def test_any_big_numbers(kernel, numbers):
    numbers += [int(gmpy2.next_prime(n)) for n in numbers[::2]]
    assert pc.is_prime(numbers).tolist() == oracles.flint_says(numbers).tolist()


def test_the_screen_finds_each_prime_below_its_bound():
    cofactor = 2**2203 - 1
    factors = np.flatnonzero(oracles.sieve(0, 2**16 + 50)).tolist()
    assert outcomes(Stage.SCREEN, [p * cofactor for p in factors]) == [p > 2**16 for p in factors]
    assert outcomes(Stage.QUICK_SCREEN, [p * cofactor for p in factors[:30]]) == [
        p > 53 for p in factors[:30]
    ]


@given(st.integers(0, 2**700), st.integers(3, 10**6))
def test_striking_a_window(start, least):
    primes = list(sympy.primerange(least, least + 200))
    alive = np.ones(300, dtype=np.uint8)
    big_screen.strike(alive, start, np.array(primes, dtype=np.uint64))
    assert alive.tolist() == [all((start + 2 * i) % p for p in primes) for i in range(300)]


@posix_only
@pytest.mark.parametrize(
    "call",
    [
        "pc.is_prime(2**86243 - 1)",
        "pc.is_prime((2**44497 - 1) * (2**21701 - 1))",
        "pc.is_prime([2**4253 - 1] * 5000)",
        "pc.is_prime([(2**3539 + 1) // 3] * 5000)",
        "pc.is_prime([2**9689 - 1] * 5000)",
    ],
)
def test_ctrl_c(call):
    assert_stops_on_ctrl_c(call)


def test_a_search_may_mix_words_with_big_numbers(kernel):
    candidates = [91, 97, 101, 2**64 - 59, 2**64 + 1, 2**64 + 13, 2**89 - 1, 2**89 + 1, 103]
    candidates += [2**128 + 1, 2**127 - 1, 2**70, 2**521 - 1, 2**512 + 1, 3, -3]
    for screened in (False, True):
        found = big.primes_among(candidates, UNWATCHED, screened=screened)
        assert list(found) == list(filter(sympy.isprime, candidates))
