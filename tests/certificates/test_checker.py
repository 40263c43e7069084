"""The checker: each condition by itself, and forgeries."""

import ast
import inspect
import json
import random
import sys
from dataclasses import replace
from functools import cache
from itertools import product

import gmpy2
import pytest
import sympy

import primality_core as pc
from primality_core._certificates import checker
from primality_core._certificates.steps import BLS3, BLS5, BLS15, ECPP, Lucas, Morrison, Pocklington, Small
from tests import hard_numbers, oracles

PRIMES = list(sympy.primerange(2, 400))


def condition_names(function):
    yields = (
        node for node in ast.walk(ast.parse(inspect.getsource(function))) if isinstance(node, ast.Yield)
    )
    return [node.value.elts[1].value for node in yields]


CONDITIONS = [(kind, name) for kind, theorem in checker.THEOREMS.items() for name in condition_names(theorem)]


def small_steps(kind):
    """Steps on small numbers whose premises are all true: right, wrong, and about composites."""
    rng = random.Random(0)
    if kind is Small:
        yield from map(Small, range(2, 30))
    for n in range(3, 300):
        near = [q for q in PRIMES if q < n and (q <= 5 or any((n + k) % q == 0 for k in (-2, -1, 1, 2)))]
        lists = [tuple(q for q in near if rng.random() < 0.6) for _ in range(6)] + [
            (2,),
            tuple(sympy.primefactors(n - 1)),
        ]
        if kind in (Pocklington, BLS3):
            yield from (kind(n, q, a) for q in near for a in range(min(n, 40)))
        elif kind is BLS15:
            yield from (BLS15(n, q, p, r) for q in near for p in range(4) for r in range(-3, 6))
        elif kind is Morrison:
            for qs, d, p in product([*lists, tuple(sympy.primefactors(n + 1))], (-1, 2, 3, 5), range(4)):
                yield Morrison(n, qs, d, (p,) * len(qs))
            yield Morrison(n, (2,), 3, (1, 1))
        elif kind is Lucas:
            yield from (Lucas(n, qs, a) for qs in lists for a in range(min(n, 20)))
        elif kind is BLS5:
            yield from (BLS5(n, qs, (a,) * len(qs)) for qs in lists for a in range(min(n, 40)))
            yield BLS5(n, (2,), (2, 2))
        elif kind is ECPP and 20 < n < 100:
            for _ in range(1500):
                a, x, y, q = (
                    rng.randrange(n),
                    rng.randrange(n),
                    rng.randrange(n),
                    rng.choice([q for q in PRIMES if q < n]),
                )
                m = q * rng.choice([n // q, n // q + 1, n // q + 1, 2 * n // q]) + (rng.random() < 0.1)
                yield ECPP(n, q, a, y * y - x**3 - a * x + (rng.random() < 0.1), m, x, y)


def all_failures(step):
    failures = set()
    try:
        failures.update(name for holds, name in checker.conditions(step) if not holds)
    except (ValueError, ZeroDivisionError):  # a later condition can make no sense without an earlier one
        assert failures
    return failures


@cache
def survey(kind):
    return [(step, all_failures(step)) for step in small_steps(kind)]


def as_text(*steps):
    return pc.Certificate._of(steps[0].n, steps).dumps()


# The conditions further on imply these, or need them to make sense, so they cannot fail alone.
NEVER_ALONE = {
    (ECPP, "n is prime to 6"),
    (Morrison, "n is odd"),
    (Morrison, "q divides n + 1"),
    (Morrison, "D has Jacobi symbol -1"),
}


@pytest.mark.parametrize(
    ("kind", "name"), CONDITIONS, ids=[f"{kind.__name__}: {name}" for kind, name in CONDITIONS]
)
def test_a_step_that_breaks_one_condition_alone(kind, name):
    if (kind, name) in NEVER_ALONE:
        step = next(
            step for step, _ in survey(kind) if checker.failed_condition(step, checker.carry_on) == name
        )
    else:
        step = next(step for step, failures in survey(kind) if failures == {name})
    assert not pc.verify(as_text(step))
    with pytest.raises(ValueError, match="step 1") as caught:
        pc.Certificate.loads(as_text(step)).check()
    assert str(caught.value).endswith(name)


@pytest.mark.parametrize("kind", checker.THEOREMS)
def test_no_small_step_proves_a_composite(kind):
    accepted = {step.n for step, failures in survey(kind) if not failures}
    assert len(accepted) >= 10
    assert accepted <= set(PRIMES)


def test_small_primes():
    prime = oracles.sieve(0, 5000)
    assert [checker.is_small_prime(n) for n in range(5000)] == prime.tolist()
    assert all(map(checker.is_small_prime, hard_numbers.KNOWN_PRIMES))
    assert not any(map(checker.is_small_prime, (*hard_numbers.KNOWN_COMPOSITES, -7, 2**64 + 13)))


@pytest.mark.parametrize(
    "steps",
    [
        [BLS3(4, 3, 3)],
        [Lucas(1, (), 1)],
        [Lucas(-7, (2,), 3)],
        [Lucas(9, (1, 0), 2)],
        [Lucas(561, (560,), 2)],
        [Lucas(1729, (1728,), 2), Small(1728)],
        [Small(2**64 + 13)],
        [Pocklington(2**64 + 1, 2**64, 2), Pocklington(2**64, 2**64 + 1, 2)],
        [ECPP(0, 0, 0, 0, 0, 0, 0)],
    ],
    ids=range(9),
)
def test_forgeries(steps):
    assert not pc.verify(as_text(*steps))


def curve_step(n, q):
    """A step whose theorem holds, on a curve of order q."""
    steps = (ECPP(n, q, a, y * y - x**3 - a * x, q, x, y) for a, x, y in product(range(40), repeat=3))
    return next(step for step in steps if all(holds for holds, _ in checker.ecpp(step, checker.carry_on)))


def test_a_curve_may_lead_upwards_but_not_round():
    """Curves modulo 193 and 199 have both of these orders."""
    up, down = curve_step(193, 199), curve_step(199, 193)
    assert pc.verify(as_text(up))
    assert pc.verify(as_text(up, curve_step(199, 211), Small(211)))
    assert not pc.verify(as_text(up, Lucas(199, (2, 3, 11), 1)))
    for steps, condition in (
        ([curve_step(193, 193)], "q != n"),
        ([up, down], "itself"),
        ([down, up], "itself"),
    ):
        certificate = pc.Certificate.loads(as_text(*steps))
        with pytest.raises(ValueError, match=condition):
            certificate.check()
        assert len(str(certificate).splitlines()) == len(steps) + 1


def test_a_large_cycle_fails_and_hangs_no_writer():
    """y*y = x**3 + b has the order q modulo n, and for another b the order n modulo q."""
    n, q = next(
        pair for k in range(2**33, 2**34) if all(map(sympy.isprime, pair := (k * k - k + 1, k * k + k + 1)))
    )
    up, down = (
        next(s for y in range(2, 99) if not all_failures(s := ECPP(p, order, 0, y * y - 1, order, 1, y)))
        for p, order in ((n, q), (q, n))
    )
    assert pc.verify(as_text(up, *pc.prove(q, method="n-1")._steps))
    assert not pc.verify(as_text(up))
    cycle = pc.Certificate.loads(as_text(up, down))
    assert not pc.verify(cycle)
    assert not pc.verify(cycle.dumps("mpu"))
    for name in ("pari", "pratt", "primo"):
        with pytest.raises(ValueError, match="format"):
            cycle.dumps(name)


def test_unused_steps_count_only_up_to_n():
    steps, huge = genuine()._steps, 10**40_000 + 1
    assert pc.verify(as_text(*steps, *pc.prove(2**521 - 1, method="n+1")._steps))
    assert pc.verify(as_text(*steps, Lucas(huge, (2, 5), 3)), timeout=5)
    assert not pc.verify(as_text(*steps, Small(91)))
    with pytest.raises(ValueError, match=r"sqrt\(q\) <"):
        pc.Certificate.loads(as_text(Pocklington(7, huge, 3), Lucas(huge, (2, 5), 3))).check(timeout=5)


def test_a_long_chain_upwards_stays_small():
    steps = [ECPP(k * k, (k + 1) ** 2 - 1, 0, 0, 0, 0, 0) for k in range(2, 5000)]
    steps += [ECPP(step.q, step.q + 1, 0, 0, 0, 0, 0) for step in steps] + [Small(5000**2)]
    assert len(checker.outline(4, steps, checker.carry_on)) == len(steps)
    steps[0] = replace(steps[0], q=9)
    assert checker.outline(4, steps, checker.carry_on) == (0, "sqrt(q) < sqrt(n) + 1")


@cache
def genuine():
    return pc.prove(10**80 + 129, method="ecpp")


def test_a_dropped_step_and_another_number():
    whole = json.loads(genuine().dumps())
    assert pc.verify(json.dumps(whole), 10**80 + 129)
    assert not pc.verify(genuine(), sympy.nextprime(10**80 + 129))
    assert not pc.verify(json.dumps(whole | {"n": str(sympy.nextprime(10**81))}))
    for i in range(len(whole["steps"])):
        assert not pc.verify(json.dumps(whole | {"steps": whole["steps"][:i] + whole["steps"][i + 1 :]}))


def test_any_changed_number_fails():
    steps = genuine()._steps
    for i, step in enumerate(steps):
        for name, value in vars(step).items():
            assert not pc.verify(as_text(*steps[:i], replace(step, **{name: value + 2}), *steps[i + 1 :]))


def test_a_point_that_is_the_identity_modulo_one_factor_only():
    """Such a forgery passes projective formulas that take Z = 0 for the identity."""
    point = (gmpy2.mpz(1), gmpy2.mpz(5))  # of order 2 modulo 5, on y*y = x**3 + 24
    assert checker.times(16, (point[0], point[1] % 5), 0, 5) is None
    with pytest.raises(ZeroDivisionError):
        checker.times(16, point, 0, 5 * 10007)
    with pytest.raises(ZeroDivisionError):
        checker.add((1, 1), (1, 4), 0, 15)  # equal modulo 3, and opposite modulo 5


def test_the_checker_imports_nothing_else_of_ours():
    imports = [
        node for node in ast.walk(ast.parse(inspect.getsource(checker))) if isinstance(node, ast.ImportFrom)
    ]
    assert [node.module for node in imports if "primality" in node.module] == [
        "primality_core._certificates.steps"
    ]


def test_steps_whose_hashes_collide_load_quickly():
    """Were they kept in a table by Python's hash of integers, this would take minutes."""
    blocks = "".join(f"Type Small\nN {7 + i * sys.hash_info.modulus}\n" for i in range(40_000))
    certificate = pc.Certificate.loads(f"[MPU - Primality Certificate]\nProof for:\nN 7\n{blocks}")
    assert str(certificate) == "7: Small"
    assert pc.verify(certificate)


def test_a_timeout_cuts_a_step_with_endless_conditions():
    with pytest.raises(TimeoutError):
        pc.verify(as_text(Lucas(3 * 2**3912 + 1, (3,) + (2,) * 20_000, 11)), timeout=0.1)


@pytest.mark.parametrize(
    "text",
    [
        '{"x": [' + "[[]], " * 500_000 + "0]}",
        "[MPU - Primality Certificate]\nProof for:\nN 7\nBase 16\nType Small\nN " + "f" * 45_000,
    ],
    ids=["brackets", "hexadecimal"],
)
def test_limits_hold_in_every_spelling(text):
    with pytest.raises(ValueError, match="the limit of"):
        pc.Certificate.loads(text)


def test_a_power_in_steps_is_the_same_power(monkeypatch):
    monkeypatch.setattr(checker, "MOST_BITS_AT_ONCE", 0)
    rng = random.Random(1)
    for n in (2, 3, 16, 2**64, 10**40 + 1):
        for a, k in product((0, 1, -3, n, rng.getrandbits(200)), (0, 1, n - 1, rng.randrange(n))):
            assert checker.power(a, k, n, checker.carry_on) == pow(a, k, n)
