"""Arithmetic by shifts modulo k * 2**m +- 1, and the ways by which is_prime and the named tests reach it."""

import random

import gmpy2
import numpy as np
import pytest

import primality_core as pc
from primality_core._native.primes import is_prime_calls
from primality_core._primes import big, shifts, special
from primality_core._watch import UNWATCHED
from tests.hard_numbers import SPECIAL_PRIMES

MULTIPLIERS = (1, 3, 2**32 + 1, 2**64 - 1, 2**64 + 1, 2**300 - 1)
MODULI = [(k, m, sign) for k in MULTIPLIERS for m in (2431, 2432) for sign in (1, -1)]
PRIMES = [k * 2**m + sign for k, m, sign in SPECIAL_PRIMES]
SMALL_PRIMES = gmpy2.primorial(2**16)


def unscreened(m, sign, count):
    numbers = (k * 2**m + sign for k in range(3, 10**6, 2))
    numbers = (n for n in numbers if gmpy2.gcd(n, SMALL_PRIMES) == 1)
    return [next(numbers) for _ in range(count)]


@pytest.mark.parametrize(("k", "m", "sign"), MODULI, ids=range(len(MODULI)))
def test_the_arithmetic(k, m, sign):
    n, rng = k * 2**m + sign, random.Random(m)
    assert shifts.short_form(n) == (k, m, sign)
    ring, reduce = shifts.residues(n), shifts.reducer(n)
    edges = [0, 1, 2, -1, n - 2, n - 1, n, 2**m - 1, 2**m, 2 ** (m // 2), -(n**3) - 5, rng.randrange(n)]
    for a in edges:
        for b in edges:
            assert (
                reduce(gmpy2.mpz(a) * b)
                == ring.leave(ring.product(ring.enter(a), ring.enter(b)))
                == a * b % n
            )
        for less in (0, 2) if sign < 0 else (0,):
            x, expected = ring.squared(ring.enter(a), 25, ring.enter(less)), a
            for _ in range(25):
                expected = (expected**2 - less) % n
            assert ring.leave(x) == expected
            assert abs(x) <= 3 * n
        for exponent in (1, 2, 2**70, 2**70 - 1, rng.getrandbits(200)):
            assert shifts.power(a, exponent, n, UNWATCHED) == gmpy2.powmod(a, exponent, n)
    base, exponent = rng.randrange(n), rng.getrandbits(5000)
    assert pc.powmod(base, exponent, n) == gmpy2.powmod(base, exponent, n)


def test_the_compiled_shortcut_and_lists_know_the_same_forms():
    assert shifts.short_form(2 ** (big._SHORTEST_FORM - 1) - 1) is None
    numbers = [2**997 - 1, 2**1009 - 1, 2**512 + 1, 2**1024 + 1]
    for sign in (1, -1):
        numbers += [n for m in range(1395, 1425) for n in unscreened(m, sign, 2)]
    forms = [shifts.short_form(n) is not None for n in numbers if gmpy2.gcd(n, SMALL_PRIMES) == 1]
    assert set(forms) == {True, False}
    assert [
        is_prime_calls.try_is_prime(n) is None for n in numbers if gmpy2.gcd(n, SMALL_PRIMES) == 1
    ] == forms


@pytest.mark.parametrize("sign", [1, -1])
def test_a_search_over_k(kernel, sign):
    numbers = [k * 2**1500 + sign for k in range(1, 1500)]
    expected = list(map(gmpy2.is_prime, numbers))
    assert any(expected)
    assert list(map(pc.is_prime, numbers)) == expected
    assert pc.is_prime(numbers, threads=1).tolist() == expected
    assert pc.is_prime(np.array(numbers, dtype=object), threads=4).tolist() == expected


def test_powers_of_two_and_their_neighbours():
    assert [m for m in range(990, 2300) if pc.is_prime(2**m - 1)] == [1279, 2203, 2281]
    assert not pc.is_prime([2**m + 1 for m in (*range(990, 2300), 4096, 8192, 16384)]).any()
    assert not any(pc.is_prime(n) for n in (2**8192 + 1, 2**8209 - 1, (2**4423 - 1) ** 2, -(2**4423) + 1))


def test_known_primes_among_other_numbers(kernel):
    others = [(2**3539 + 1) // 3, 2**3539 - 1, *unscreened(3539, 1, 3), *unscreened(3912, -1, 3), 97, 2**3000]
    expected = [True] * len(PRIMES) + list(map(gmpy2.is_prime, others))
    assert pc.is_prime(PRIMES + others).tolist() == expected
    assert all(pc.is_prime(gmpy2.mpz(n)) is True for n in PRIMES)


def test_a_short_list_leaves_the_lanes_and_a_long_one_stays(kernel, monkeypatch):
    tested, is_prime = [], special.is_prime
    monkeypatch.setattr(special, "is_prime", lambda n, *rest: tested.append(n) or is_prime(n, *rest))
    assert pc.is_prime([3 * 2**3912 + 1, 2**4423 - 1]).all()
    assert len(tested) == 2
    if big.big_batch_primality.limbs(1600):
        pc.is_prime(unscreened(1500, 1, 32), threads=1)
        assert len(tested) < 10


@pytest.mark.parametrize("sign", [1, -1])
def test_the_named_tests_on_these_forms(sign):
    prime = 3 * 2**2816 + 1 if sign > 0 else 2**3217 - 1
    for n in (prime, *unscreened(2500, sign, 2), 2**4096 + 1 if sign > 0 else 2**2503 - 1):
        for base in (2, 5**1000):
            assert pc.is_strong_probable_prime(n, base) == gmpy2.is_strong_prp(n, base)
            assert pc.is_fermat_probable_prime(n, base) == gmpy2.is_fermat_prp(n, base)
            assert pc.is_euler_jacobi_probable_prime(n, base) == gmpy2.is_euler_prp(n, base)
        assert bool(pc.strong_lucas(n)) == gmpy2.is_strong_selfridge_prp(n)
        assert bool(pc.bpsw(n)) == (n == prime)
        if n != prime:
            assert pc.miller_rabin(n, bases=[3]).chain[-1] == gmpy2.powmod(3, n - 1, n)
