"""lucas_lehmer and proth."""

import pickle
import random

import flint
import pytest
import sympy

import primality_core as pc
from tests.hard_numbers import SPECIAL_PRIMES

TEST_OF = {-1: pc.lucas_lehmer, 1: pc.proth}
each_sign = pytest.mark.parametrize("sign", TEST_OF)


def lucas_number(p, k, n):
    """V(k), as the trace of a matrix's power."""
    power = flint.fmpz_mod_mat([[p, -1], [1, 0]], flint.fmpz_mod_ctx(n))
    product = power
    for digit in bin(k)[3:]:
        product = product * product * power if digit == "1" else product * product
    return int(product[0, 0] + product[1, 1])


def check(k, m, sign):
    """The answer, and what a reader would do with its evidence."""
    n = k * 2**m + sign
    verdict = TEST_OF[sign](n)
    assert (verdict.n, verdict.method, verdict.error_bound) == (n, TEST_OF[sign].__name__, 0)
    is_prime = sympy.isprime(n) if m < 500 else flint.fmpz(n).is_probable_prime()
    assert verdict.status == ("prime" if is_prime else "composite" if n > 1 else "neither")
    if verdict.factor is not None:
        assert 1 < verdict.factor < n
        assert n % verdict.factor == 0
    elif n > 3 and sign > 0:
        assert flint.fmpz(verdict.witness).jacobi(n) == -1
        assert verdict.residue == pow(verdict.witness, n // 2, n)
        assert (verdict.residue == n - 1) == bool(verdict)
    elif n > 3:
        assert [flint.fmpz(verdict.witness + d).jacobi(n) for d in (-2, 2)] == [1, -1]
        u = lucas_number(verdict.witness, k, n)
        for _ in range(m - 2):
            u = (u * u - 2) % n
        assert verdict.residue == u
        assert (u == 0) == bool(verdict)
    return verdict


@each_sign
def test_every_small_number_of_the_form(sign):
    for m in range(1, 13):
        for k in range(1, 2**m, 2):
            check(k, m, sign)


@each_sign
def test_small_multipliers(sign):
    for m in range(13, 140):
        for k in (1, 3, 5, 9, 15, 105, 2**m - 3, 2**m - 1):
            check(k, m, sign)


@each_sign
def test_long_numbers_and_their_residues(sign):
    rng = random.Random(sign)
    for m in (997, 1009, 1024, 1408, 1664, 2048):
        for bits_of_k in (1, 2, 32, 64, 65, 200, m):
            check(rng.getrandbits(bits_of_k) | 1 << bits_of_k - 1 | 1, m, sign)


@pytest.mark.parametrize(("k", "m", "sign"), SPECIAL_PRIMES)
def test_known_primes(k, m, sign):
    assert TEST_OF[sign](k * 2**m + sign).status == "prime"


def test_mersenne_and_fermat_numbers():
    exponents = [m for m in range(1, 1300) if pc.lucas_lehmer(2**m - 1)]
    assert exponents == [2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607, 1279]
    assert [j for j in range(14) if pc.proth(2**2**j + 1)] == [0, 1, 2, 3, 4]
    assert {pc.lucas_lehmer(2**m - 1).witness for m in sympy.primerange(3, 200)} == {4}
    assert {pc.proth(2**2**j + 1).witness for j in range(2, 10)} == {3}


def test_evident_factors_need_no_test():
    assert pc.lucas_lehmer(2 ** (1009 * 1013) - 1, timeout=30).factor == 2**1009 - 1
    assert pc.proth(2 ** (1024 * 999) + 1, timeout=30).factor == 2**1024 + 1
    for root in (3, 5, 7, 17, 2**127 - 1, 2**86243 - 1):
        assert pc.proth(root**2, timeout=30).factor == root


@each_sign
def test_every_other_number_is_refused(sign):
    fitting = {k * 2**m + sign for m in range(1, 12) for k in range(1, 2**m, 2)}
    for n in {*range(-20, 2000), 10**5000 + 3, -(2**127) + sign} - fitting:
        with pytest.raises(ValueError, match=r"n must be k \* 2\*\*m [-+] 1 with odd k < 2\*\*m, and "):
            TEST_OF[sign](n)
    with pytest.raises(TypeError):
        TEST_OF[sign](7.0)


def test_a_refusal_says_what_to_do():
    with pytest.raises(ValueError, match=r"9689 is 4845 \* 2\*\*1 - 1; if it is an exponent.* 2\*\*9689 - 1"):
        pc.lucas_lehmer(9689)
    with pytest.raises(ValueError, match="proth takes this n"):
        pc.lucas_lehmer(2**64 + 1)
    with pytest.raises(ValueError, match="lucas_lehmer takes this n"):
        pc.proth(2**61 - 1)


@each_sign
def test_progress_rises_within_its_total(sign):
    seen = []
    assert TEST_OF[sign](5 * 2**13165 + 1 if sign > 0 else 2**11213 - 1, progress=seen.append)
    steps = [step for step in seen if step.total]
    assert [step.done for step in steps] == sorted(step.done for step in steps)
    assert all(step.done < step.total for step in steps)


def test_a_verdict_pickled_without_a_residue():
    verdict = pc.miller_rabin(561, bases=[2])
    del vars(verdict)["residue"]
    copy = pickle.loads(pickle.dumps(verdict))
    assert (copy, copy.residue) == (pc.miller_rabin(561, bases=[2]), None)
    assert pickle.loads(pickle.dumps(pc.proth(97))).residue == 96
