"""Proofs from the factors of n + 1."""

import json
import pickle
import time
from itertools import product
from math import factorial, gcd, prod

import gmpy2
import pytest
import sympy

import primality_core as pc
from primality_core._certificates import checker
from primality_core._certificates.steps import Morrison
from tests.certificates.test_certificates import SAMPLES, check_round_trips, kinds_in, prime_of
from tests.certificates.test_other_programs import mpu


def holds_by_the_book(step):
    """Morrison's theorem as it is usually stated, on gmpy2's own Lucas sequences."""
    n, f = step.n, prod(q ** sympy.multiplicity(q, step.n + 1) for q in step.qs)
    if (f - 1) ** 2 <= n or gmpy2.jacobi(step.d, n) != -1:
        return False
    for q, p in zip(step.qs, step.ps, strict=True):
        lp, lq = 2 * p, p * p - step.d
        last, part = (gmpy2.lucasu_mod(lp, lq, k, n) for k in (n + 1, (n + 1) // q))
        if last or gcd(lq * part, n) != 1:
            return False
    return True


def test_every_small_prime():
    for n in sympy.primerange(3, 2000):
        certificate = pc.prove(n, method="n+1")
        largest = max(sympy.primefactors(n + 1))
        one_is_enough = largest > 2 and (2 * largest - 1) ** 2 > n
        assert kinds_in(certificate) == {"BLS15" if one_is_enough else "Morrison"}
        assert one_is_enough or holds_by_the_book(certificate._steps[0])
        check_round_trips(certificate, n, ["json", "pari", "mpu"][: 2 + one_is_enough])
    assert pc.verify(pc.prove(2, method="n+1"), 2)


def test_the_checker_agrees_with_the_book():
    for n in range(3, 1200, 2):
        qs = tuple(sympy.primefactors(n + 1))
        for d, p, used in product((-1, 2, 3, 5, -7), range(1, 4), (qs, qs[:1], qs[1:])):
            step = Morrison(n, used, d, (p,) * len(used))
            holds = checker.failed_condition(step, checker.carry_on) is None
            assert holds == holds_by_the_book(step), step
            assert not holds or sympy.isprime(n)


@pytest.mark.parametrize(
    "n",
    [2**61 - 1, 2**4423 - 1, 3 * 2**1274 - 1, factorial(94) - 1, *map(prime_of, (64, 65, 128, 129, 150))],
    ids=lambda n: str(n.bit_length()),
)
def test_larger_primes(n):
    certificate = pc.prove(n, method="n+1", timeout=30)
    assert type(certificate._steps[0]).__name__ in ("Morrison", "BLS15")
    assert all(holds_by_the_book(step) for step in certificate._steps if isinstance(step, Morrison))
    check_round_trips(certificate, n, ["json"])


def test_known_timeout_and_progress():
    p, q, reports = prime_of(250), prime_of(251), []
    n = next(n for k in range(2, 9999, 2) if sympy.isprime(n := k * p * q - 1))
    with pytest.raises(pc.TimedOut):
        pc.prove(n, method="n+1", timeout=0.05)
    assert pc.verify(pc.prove(n, method="n+1", known=[p], timeout=20, progress=reports.append), n)
    assert "trying sequences" in {report.stage for report in reports}


def test_a_long_step_is_reported_while_it_lasts():
    reports = []

    def slowly(report):
        reports.append(report)
        time.sleep(0.03 * (len(reports) == 1))

    assert pc.verify(pc.prove(2**9689 - 1, method="n+1"), progress=slowly)
    assert reports.count(("checking", 0, 1)) > 1


def test_mpu_accepts_a_proof_from_one_factor():
    primes = [5, 13, 37, *(n for k in range(2, 900, 2) if sympy.isprime(n := k * prime_of(200) - 1))]
    texts = [pc.prove(n, method="n+1").dumps("mpu") for n in primes]
    assert mpu("verify_prime", texts) == ["1"] * len(texts)


def test_auto_stays_within_the_mpu_format():
    assert pc.verify(pickle.loads(pickle.dumps(pc.prove(2**521 - 1))).dumps("mpu"))
    with pytest.raises(ValueError, match="cannot hold a Morrison step"):
        pc.prove(2**521 - 1, method="n+1").dumps("mpu")
    with pytest.raises(ValueError, match="unknown block type"):
        pc.verify("[MPU - Primality Certificate]\nProof for:\nN 7\nType Morrison\nN 7\nQS 2\nD 3\nPS 1")


def test_version_2_is_written_only_when_needed():
    text = (SAMPLES / "version-2.json").read_text()
    assert "Morrison" in kinds_in(pc.Certificate.loads(text))
    assert pc.Certificate.loads(text).dumps() == text
    with pytest.raises(ValueError, match="in version 1 one of"):
        pc.Certificate.loads(text.replace('"version": 2', '"version": 1'))
    assert json.loads(pc.prove(13, method="n+1").dumps())["version"] == 1
