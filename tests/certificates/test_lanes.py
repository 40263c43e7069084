"""The residue machine and its programs, against Python's integers, FLINT and PARI."""

import json
import random
from dataclasses import replace
from functools import cache

import flint
import numpy as np
import pytest
from gmpy2 import lucasv_mod, mpz

import primality_core as pc
from primality_core._certificates import checker, checking
from primality_core._certificates.lanes import curves, polynomials, powers
from primality_core._certificates.lanes.programs import Writer, machine_for, run_once
from primality_core._certificates.steps import ECPP
from primality_core._native.certificates.residue_machine import ResidueMachine, lanes_for
from primality_core._watch import UNWATCHED
from tests.certificates.test_certificates import prime_of
from tests.certificates.test_other_programs import pari


@pytest.fixture
def lanes(kernel):
    return lanes_for(65) or pytest.skip("this kernel leaves big numbers to gmpy2")


def largest_size():
    return max(bits for bits in range(65, 9000) if lanes_for(bits))


def sizes():
    """All up to 700 bits, and beyond that both sides of every point where some kernel takes a limb more."""
    edges = {
        radix * limbs - spare
        for radix, spare in ((27, 11), (28, 11), (52, 11))
        for limbs in (30, 85, 86, 159)
    }
    edges |= {
        radix * limbs - 10 for radix, limbs in ((49, 14), (48, 15), (48, 30), (47, 31), (47, 62), (46, 64))
    }
    return [
        *range(65, 700),
        *sorted(e + k for e in edges for k in (0, 1) if lanes_for(e + k)),
        largest_size(),
    ]


def test_sums_and_products_at_their_limits(lanes):
    def formula(x, y):
        far, near = 7 * x + 7 * y, -7 * x - y * 7  # bounds of 28
        wide = 2 * x - 7 * near + far + far  # 256
        return [(far + 5 * x) * (near - 5 * y), wide * (x - y), wide]

    writer = Writer([2, 2, 2, 2, 256])
    writer.keep(writer.kept[2:], formula(*writer.kept[:2]))
    program, rng = writer.program(), random.Random(0)
    for bits in sizes():
        moduli = [2**bits - 1, rng.getrandbits(bits) | 2**64 + 1, 2**64 + 1, 2 ** (bits - 1) + 1][:lanes]
        machine = machine_for(moduli, program)
        # Random numbers, and those whose Montgomery form is n - 1.
        for turn in range(3):
            xs = [-pow(2, -machine.shift, n) if turn else rng.randrange(n) for n in moduli]
            ys = xs if turn == 1 else [rng.randrange(-n * n, n * n) for n in moduli]
            machine.load(0, xs)
            machine.load(1, ys)
            run_once(machine, program)
            expected = [
                [value % n for value in formula(x, y)] for x, y, n in zip(xs, ys, moduli, strict=True)
            ]
            assert [list(row) for row in zip(*map(machine.read, (2, 3, 4)), strict=True)] == expected, bits


@pytest.mark.parametrize(
    "formula",
    [lambda x: (x + x) * (x + x), lambda x: (7 * x + x) + x, lambda x: (x * x) * 16, lambda x: x + x],
)
def test_no_program_can_pass_the_limits(formula):
    writer = Writer([32])
    with pytest.raises(OverflowError):
        writer.keep(writer.kept, [formula(writer.kept[0])])


def test_the_machine_refuses_what_would_leave_its_memory(lanes):
    n = 2**89 - 1
    for moduli in ([], [n + 1], [n, 7], [n, -n], [n] * (lanes + 1), [2 ** (largest_size() + 1) - 1]):
        with pytest.raises(ValueError):
            ResidueMachine(moduli, 3)
    machine = ResidueMachine([n], 3)
    for step in (
        [0, 3, 0, 0, 0, 0],
        [1, 0, -1, 0, 0, 0],
        [2, 0, 1, 1, 1, 0],
        [3, 0, 1, 1, 1, 1],
        [3, 0, 1, 1, 0, -2],
    ):
        with pytest.raises(IndexError):
            machine.run(np.array([[*step, 0]], np.int16), np.full((1, lanes), 2, np.uint8))
    with pytest.raises(IndexError):
        machine.read(3)


@pytest.mark.parametrize("bits", [65, 128, 395, 396, 1000])
def test_powers_and_lucas_sequences(lanes, bits):
    rng = random.Random(bits)
    n = mpz(rng.getrandbits(bits) | 1 | 1 << bits - 1)
    for exponent in map(mpz, (0, 1, 31, 32, n - 1)):
        bases = [rng.randrange(n), 0, n - 1, -3][:lanes]
        assert powers.powers(bases, exponent, n, UNWATCHED) == [pow(x, int(exponent), int(n)) for x in bases]
        assert powers.lucas_v(exponent, bases[0], n, UNWATCHED) == lucasv_mod(bases[0], 1, exponent, n)


@pytest.mark.parametrize("degree", [2, 3, 4, 5, 8, 9, 17, 37])
@pytest.mark.parametrize("bits", [70, 450])
def test_powers_of_x(lanes, degree, bits):
    rng, n = random.Random(degree), prime_of(bits)
    ring, f, exponent = flint.fmpz_mod_poly_ctx(n), [*(rng.randrange(n) for _ in range(degree)), 1], 3**50
    found = polynomials.power_of_x(mpz(exponent), f, mpz(n), UNWATCHED)
    assert ring(list(map(int, found))) == ring([0, 1]).pow_mod(exponent, ring(f))


def pari_times(multiples):
    calls = (
        f"ellmul(ellinit([{a}, {y * y - x**3 - a * x}], {n}), [{x}, {y}], {k})"
        for k, (x, y), a, n in multiples
    )
    return [None if text == "[0]" else tuple(json.loads(text)) for text in pari("lift", calls)]


@cache
def multiples_by_pari():
    rng, multiples = random.Random(0), []
    for bits in (65, 200, 395, 396, 700):
        moduli = [mpz(prime_of(size)) for size in (bits, 65, max(bits - 30, 66))]
        for k in (*range(1, 70), 2**64, 2**65 - 1, 2**66 + 3, rng.getrandbits(bits), 2**bits - 1, 2**bits, 5):
            n = moduli[k % 3]
            multiples.append(curves.Multiple(k, (rng.randrange(n), rng.randrange(n)), rng.randrange(n), n))
    return multiples, pari_times(multiples)


def test_multiples_in_lanes_against_pari(lanes):
    multiples, expected = multiples_by_pari()
    groups = (dict(enumerate(multiples[i : i + lanes])) for i in range(0, len(multiples), lanes))
    assert [x for group in groups for x in curves._times_each(group, UNWATCHED).values()] == expected


def test_the_checkers_multiples_against_pari():
    multiples, expected = multiples_by_pari()
    assert [checker.times(*multiple) for multiple in multiples] == expected
    starts = (((1, 0), 3), ((0, 1), 0), ((2, 3), 0), ((3, 5), 8), ((10, 20), 30))
    of_small_order = [(k, point, a, 101) for point, a in starts for k in range(1, 260)]
    assert [checker.times(*multiple) for multiple in of_small_order] == pari_times(of_small_order)


def test_a_true_step_never_falls_back_on_the_slow_ladder(kernel, monkeypatch):
    proofs = [pc.prove(prime_of(300, seed), method="ecpp") for seed in range(8)]
    add, calls = checker.add, []
    monkeypatch.setattr(checker, "add", lambda *given: calls.append(1) or add(*given))
    for step in (step for proof in proofs for step in proof._steps):
        calls.clear()
        assert checking.failed_conditions([step], UNWATCHED) == [None]
        assert len(calls) <= (6 if lanes_for(65) else 38)


def test_lanes_and_threads_find_the_checkers_own_flaw(kernel, monkeypatch):
    monkeypatch.setattr(checking, "_WORTH_THREADS", 0)
    n = prime_of(420)
    steps, rng, flaws = pc.prove(n, method="ecpp")._steps, random.Random(0), set()
    for _ in range(120):
        changed = list(steps)
        for i in rng.sample(range(len(steps)), 2):
            old, name = steps[i], rng.choice("nqabmxy")
            value = rng.choice([0, -1, getattr(old, name) + 2, getattr(old, name) + old.n, old.m + old.q])
            new = replace(old, **{name: value})
            changed[i] = replace(new, b=new.y**2 - new.x**3 - new.a * new.x) if rng.random() < 0.6 else new
        flaw = checker.first_flaw(n, changed, lambda _: None)
        assert checking.first_flaw(n, changed, rng.choice([1, 3]), UNWATCHED) == flaw
        flaws.add(flaw and flaw[1])
    assert {None, "m times the point is the identity", "the point is on the curve"} <= flaws


def test_a_point_that_vanishes_modulo_one_factor_fails_in_lanes(kernel):
    """y*y = x**3 + a x has p + 1 points modulo p = 3 mod 4, so m kills the point modulo p alone."""
    p, r = 2**31 - 1, 2**89 - 1
    n = p * r
    step = ECPP(n, (n >> 31) | 1, 3, 0, ((n >> 31) | 1) << 31, 1, 2)
    assert checking.failed_conditions([step], UNWATCHED) == ["every denominator is invertible"]
