"""What PARI's primecert(N, 1) writes."""

import re
from math import factorial

import gmpy2
import pytest
import sympy

import primality_core as pc
from tests import hard_numbers
from tests.certificates.test_certificates import SAMPLES, prime_of
from tests.certificates.test_other_programs import mpu, pari
from tests.certificates.test_primo import is_accepted

NESTED = (SAMPLES / "n-minus-1.pari").read_text().strip()


def test_we_accept_paris():
    primes = [97, 2**64 + 13, 10**60 + 7, factorial(116) + 1, *(prime_of(b, b) for b in range(66, 170, 4))]
    texts = pari("simplify", [f"primecert({p}, 1)" for p in primes])
    assert all(pc.verify(text, p) for text, p in zip(texts, primes, strict=True))
    assert set(mpu("verify_prime", [pc.Certificate.loads(text).dumps("mpu") for text in texts])) == {"1"}


def test_a_cube_root_is_enough():
    hard = prime_of(90) * prime_of(91)
    n = next(n for k in range(1, 9999) if sympy.isprime(n := k * 2**60 * 3**25 * hard + 1))
    assert pc.verify(f"[{n}, [2, 3]]", n)
    assert not pc.verify(f"[{n}, [2, [3, 8, 3]]]")  # a base that is given must serve
    assert not pc.verify(f"[{n}, [2]]")


def test_just_the_primes_pass():
    for n in (*range(3, 3000), *hard_numbers.KNOWN_COMPOSITES):
        if 2 < n < 2**64:
            assert pc.verify(str([n, sympy.primefactors(n - 1)])) == sympy.isprime(n), n


def test_every_cut_is_rejected():
    assert not any(is_accepted(NESTED[:size]) for size in range(len(NESTED)))


def test_only_a_base_can_be_changed():
    bases = {match.start(1) for match in re.finditer(r", (\d+), \[\d+, \[", NESTED)}
    for match in re.finditer(r"\d+", NESTED):
        old = int(match[0])
        for new in {old + 1, old - 1, old + 2, 2 * old, -old, 0, 1} - {old}:
            may_pass = match.start() in bases and abs(new) > 1
            assert may_pass or not is_accepted(f"{NESTED[: match.start()]}{new}{NESTED[match.end() :]}")


def test_the_search_for_bases_is_watched_and_only_for_the_wanted_number():
    text = f"[{gmpy2.mpz(6) ** 60_000 + 1}, [2, 3]]"
    assert not pc.verify(text, 7, timeout=5)
    assert not pc.verify(f"[7, [2, [{text[1:].partition(',')[0]}, 2, {text}]]]", 7, timeout=5)
    with pytest.raises(pc.TimedOut):
        pc.verify(text, timeout=0.05)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[7, []]", "digits"),
        ("[7, [2, 3, 3]]", "repeated"),
        ("[23, [2, [11, 5, 13]]]", "another number"),
        ("[7, [2, 3]] 7", "after the certificate's end"),
        ("[7, [[7, 2, " * 1001, "nested more than 1000"),
    ],
    ids=range(5),
)
def test_unreadable_text(text, cause):
    with pytest.raises(ValueError, match=cause):
        pc.Certificate.loads(text)
