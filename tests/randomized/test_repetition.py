"""Bounds against exact binomial tails, and measured error rates against the bounds."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binom

from primality_core.randomized import (
    amplify,
    chernoff_bound,
    las_vegas,
    majority_vote,
    markov_bound,
    restart,
    rounds_needed,
)

TRIALS = 1500


@given(st.floats(1e-30, 0.99), st.floats(1e-6, 0.9))
def test_rounds_needed_is_the_least(error, failure):
    k = rounds_needed(error, failure)
    assert Fraction(failure) ** k <= error < Fraction(failure) ** (k - 1)


def test_rounds_needed_at_exact_powers():
    assert [rounds_needed(2.0**-k) for k in range(1, 900)] == list(range(1, 900))
    assert [rounds_needed(math.nextafter(2.0**-k, 0)) for k in range(1, 900)] == list(range(2, 901))
    assert (rounds_needed(0.1, 0), rounds_needed(0.5, 1 - 2**-20)) == (1, 726818)


@given(st.floats(1e-12, 0.9), st.floats(0.01, 0.5))
def test_a_vote_of_that_many_rounds_is_enough(error, advantage):
    k = rounds_needed(error, advantage=advantage)
    assert k % 2
    assert binom.cdf(k // 2, k, 0.5 + advantage) <= error


@given(st.integers(0, 3000), st.floats(0.001, 1), st.floats(0, 2))
def test_tail_bounds_hold(n, p, t):
    upper, lower = binom.sf(math.ceil((1 + t) * p * n) - 1, n, p), binom.cdf((1 - t) * p * n, n, p)
    assert upper <= min(chernoff_bound(n, p, t), markov_bound(n * p, (1 + t) * p * n) if n else 1)
    assert lower <= chernoff_bound(n, p, t, tail="lower")
    assert min(upper + lower, 1) <= chernoff_bound(n, p, t, tail="both") > 0


@pytest.mark.parametrize("n", [0, 1, 2, 7, 30, 120])
@pytest.mark.parametrize("p", [Fraction(k, 60) for k in (0, 1, 6, 20, 30, 60)])
def test_tail_bounds_lie_between_the_exact_tails_and_karp_luby_and_madras(n, p):
    chances, before = [math.comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(n + 1)], 1
    for t in (Fraction(k, 20) for k in range(41)):
        upper, lower = chernoff_bound(n, p, t), chernoff_bound(n, p, t, tail="lower")
        assert sum(chances[math.ceil((1 + t) * p * n) :]) <= upper <= before
        assert sum(chance for k, chance in enumerate(chances) if k <= (1 - t) * p * n) <= lower
        assert max(upper, lower) <= math.exp(-t * t * p * n / 4) * (1 + 1e-12)
        before = upper


@pytest.mark.parametrize("kind", [np.float16, np.float32, np.float64, np.longdouble])
def test_no_numpy_float_is_rounded_down(kind):
    assert markov_bound(np.nextafter(kind(1), kind(2)), 4) > 0.25
    assert markov_bound(np.finfo(kind).tiny, 1) > 0


@pytest.mark.parametrize("certain", [False, True])
def test_amplify(certain):
    generator = np.random.default_rng(1)
    answers = [
        amplify(lambda rng: (rng.random() < 0.5) == certain, certain=certain, error=0.2, rng=generator)
        for _ in range(TRIALS)
    ]
    wrong = [answer for answer in answers if bool(answer) != certain]
    assert 0.09 * TRIALS < len(wrong) < 0.2 * TRIALS
    assert {(answer.error_bound, answer.rounds) for answer in wrong} == {(0.125, 3)}
    assert all(answer.error_bound == 0 for answer in answers if answer.value is certain)
    assert pickle.loads(pickle.dumps(wrong[0])) == wrong[0]


def test_majority_vote():
    generator = np.random.default_rng(1)
    answers = [
        majority_vote(
            lambda rng: "right" if rng.random() < 0.7 else "wrong", advantage=0.2, error=0.3, rng=generator
        )
        for _ in range(TRIALS)
    ]
    assert 0 < sum(answer.value == "wrong" for answer in answers) / TRIALS < answers[0].error_bound <= 0.3
    assert majority_vote(lambda: None, advantage=0.2, error=0.3).rounds == 9


@pytest.mark.parametrize("truth", [False, True])
def test_las_vegas(truth):
    generator = np.random.default_rng(1)
    tests = (lambda rng: truth and rng.random() < 0.5), (lambda rng: truth or rng.random() < 0.5)
    answers = [las_vegas(*tests, rng=generator) for _ in range(TRIALS)]
    assert {answer.value for answer in answers} == {truth}
    assert 1.8 < np.mean([answer.rounds for answer in answers]) < 2.2


def test_restart():
    """A run that takes no steps or 21 is near the worst case of Markov's bound."""
    generator = np.random.default_rng(1)
    answers = [
        restart(
            lambda steps, rng: 0 if 21 * (rng.random() < 0.45) <= steps else None,
            mean=10,
            error=0.25,
            rng=generator,
        )
        for _ in range(TRIALS)
    ]
    assert 0.15 * TRIALS < sum(answer.value is None for answer in answers) < 0.25 * TRIALS
    assert {(answer.value, answer.error_bound) for answer in answers} == {(0, 0), (None, 0.25)}


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        *((lambda e=e: rounds_needed(e), ValueError, "error must lie") for e in (0, 1, -1, math.nan)),
        (lambda: rounds_needed("0.1"), TypeError, "real number"),
        (lambda: rounds_needed(0.1, 1), ValueError, "failure must lie"),
        (lambda: rounds_needed(0.1, 0.5, advantage=0.1), TypeError, "not both"),
        (lambda: majority_vote(bool, advantage=0), ValueError, "advantage"),
        (lambda: chernoff_bound(10, 0.5, 2.01), ValueError, "t must lie"),
        (lambda: chernoff_bound(10, 0.5, 1, tail="left"), ValueError, "tail must be"),
        (lambda: markov_bound(np.timedelta64(1, "ns"), np.timedelta64(4000, "ps")), TypeError, "unit"),
        (lambda: markov_bound(-1, 1), ValueError, "mean"),
        (lambda: restart(print, mean=1, factor=1), ValueError, "factor"),
        (lambda: amplify(True), TypeError, "callable"),
        (lambda: las_vegas(bool, object, timeout=0.01), TimeoutError, "repeating"),
    ],
)
def test_refusals(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
