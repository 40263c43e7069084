"""The solvers and search from decision, against PySAT and brute force."""

import random
from itertools import groupby, pairwise, permutations, product, repeat

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pysat.formula import CNF

from primality_core.randomized import (
    sat_from_oracle,
    solve_2sat,
    solve_ksat,
    tsp_from_oracle,
)
from primality_core.randomized._formulas import Formula, as_formula
from tests.processes import assert_stops_on_ctrl_c, posix_only
from tests.randomized.formulas import check, random_formula, satisfiable

LITERALS = st.integers(-7, 7).filter(bool)


@given(st.lists(st.lists(LITERALS, min_size=1, max_size=2), max_size=20))
def test_small_2sat(clauses):
    check(clauses, solve_2sat(clauses, rng=1))


@given(st.lists(st.lists(LITERALS, min_size=1, max_size=5), max_size=30))
def test_small_ksat(clauses):
    check(clauses, solve_ksat(clauses, rng=1))


def test_2sat_near_its_threshold():
    answers = []
    for seed in range(200):
        rng = random.Random(seed)
        clauses = random_formula(rng, 150, rng.randrange(150, 260), 2)
        check(clauses, solve_2sat(np.array(clauses), rng=seed))
        answers.append(satisfiable(clauses))
    assert 40 < sum(answers) < 160


@pytest.mark.parametrize(("n", "m", "k"), [(16, 75, 3), (11, 118, 4)])
def test_ksat_near_its_threshold(n, m, k):
    formulas = [random_formula(random.Random(seed), n, m, k) for seed in range(50)]
    for clauses in formulas:
        check(clauses, solve_ksat(clauses, rng=1))
    assert 10 < sum(map(satisfiable, formulas)) < 40


@pytest.mark.parametrize("solve", [solve_2sat, solve_ksat])
def test_edge_cases(solve):
    assert solve([]) == []
    assert solve([[]]) is solve([[1], []]) is solve([[1], [-1]]) is None
    assert solve([[3, 3, 3], [1, -1, 2]]) == [-1, -2, 3]
    assert solve(iter([{-2}, iter([2, 1]), np.array([1], np.uint8)])) == [1, -2]
    assert solve(CNF(from_clauses=[[-1]])) == [-1]


def test_a_large_planted_formula_and_a_contradictory_one():
    rng, n = np.random.default_rng(1), 100_000
    planted = rng.choice([1, -1], n + 1)
    clauses = rng.integers(1, n + 1, (3 * n, 2)) * rng.choice([1, -1], (3 * n, 2))
    clauses = clauses[(planted[abs(clauses)] * clauses > 0).any(axis=1)][: 2 * n].tolist()
    check(clauses, solve_2sat(clauses, rng=1, timeout=100))
    assert solve_2sat([*clauses, [1, 2], [1, -2], [-1, 2], [-1, -2]], rng=1, timeout=100) is None


def test_2sat_is_certain_whatever_the_limits():
    n, generator = 200, np.random.default_rng(1)
    clauses = [[s * v, -s * (v + 1)] for v in range(1, n) for s in (1, -1)]
    found = {tuple(solve_2sat(clauses, error=0.9, max_flips=flips, rng=generator)) for flips in (1, 10**30)}
    assert found <= {tuple(range(1, n + 1)), tuple(range(-1, -n - 1, -1))}


@pytest.mark.parametrize("container", [list, tuple, iter])
def test_a_late_clause_that_is_not_plain(container):
    clauses = [(1, 2)] * 40_000 + [[np.int8(-1)], [True, 3]]
    assert solve_2sat(container(clauses)) == [-1, 2, 3]
    with pytest.raises(ValueError, match="clause 40002 has the literal 0"):
        solve_2sat(container([*clauses, [0]]))


def test_limits_end_a_hopeless_walk():
    clauses, steps = random_formula(random.Random(1), 300, 3000, 3), []
    with pytest.warns(RuntimeWarning, match="may be satisfiable"):
        assert solve_ksat(clauses, max_flips=10**5, progress=steps.append) is None
    assert steps[-1].done < steps[-1].total == 10**5
    with pytest.raises(TimeoutError):
        solve_ksat(clauses, error=0.01, timeout=0.05)


def test_an_assignment_is_always_checked(monkeypatch):
    assert as_formula([[1, -2], [2]]).assignment([2]) is None
    monkeypatch.setattr(Formula, "assignment", lambda *_: None)
    with pytest.raises(RuntimeError, match="fails a clause"):
        solve_2sat([[1]])


@pytest.mark.parametrize(
    ("clauses", "error", "cause"),
    [
        ([[1], [2, 0]], ValueError, "clause 1 has the literal 0"),
        ([[1, -1], [1, 2, 3]], ValueError, "clause 1 has more than two"),
        ([[1.0]], TypeError, "floats"),
        (np.ones((1, 2)), TypeError, "floats"),
        ([[1, np.ma.array(2, mask=True)]], ValueError, "clause 0 is masked"),
        ([[1]] * 99 + [[], [2, None]], TypeError, "clause 100 must be an integer"),
        (np.array([[1, 2], [3, 0]], np.uint8), ValueError, "clause 1 has the literal 0"),
        (np.array([[2**64 - 1]], np.uint64), ValueError, "variables end at"),
        (np.ones((1, 2), "m8[ns]"), TypeError, "timedelta"),
        (pl.Series([[1], [2, None]]), ValueError, "clause 1 has missing values"),
        (pa.array([[1], None]), TypeError, "clause 1 is missing"),
        ([{1: True, 2: False}], TypeError, "not dict"),
        ([bytearray(b"1 2")], TypeError, "not bytearray"),
        ([1, 2], TypeError, "clause 0 must be a list"),
        ("name.cnf", TypeError, "read_dimacs"),
        ([[-(2**63)]], ValueError, "variables end at"),
        ([[2**70]], ValueError, "variables end at"),
    ],
)
def test_refused_formulas(clauses, error, cause):
    with pytest.raises(error, match=cause):
        solve_2sat(clauses)


@pytest.mark.parametrize(
    "clauses",
    [
        pl.DataFrame({"a": [1, -2], "b": [2, -2]}),
        pd.DataFrame([[1, 2], [-2, -2]], columns=pd.MultiIndex.from_tuples([(3, 4), (5, 6)])),
        *(column([[1, 2], [-2]]) for column in (pd.Series, pl.Series, pa.array)),
        pa.chunked_array([[[1, 2]], [[-2]]]),
        np.rec.fromrecords([(1, 2), (-2, -2)]),
        [dict.fromkeys([1, 2]), np.array([-2], ">i2")],
    ],
)
def test_each_row_is_a_clause(clauses):
    assert solve_ksat(clauses) == sat_from_oracle(clauses, satisfiable) == [1, -2]


def test_clauses_that_share_an_iterator():
    assert solve_2sat(group for inside, group in groupby([1, 2, 0, -2, 0], bool) if inside) == [1, -2]


@pytest.mark.parametrize(
    "call",
    [
        lambda **limit: solve_2sat(repeat([1]), **limit),
        lambda **limit: solve_2sat([repeat(1)], **limit),
        lambda **limit: solve_ksat([range(1, 10**7)], **limit),
        lambda **limit: solve_ksat([[10**7]], **limit),
        lambda **limit: sat_from_oracle(repeat([1]), bool, **limit),
        lambda **limit: tsp_from_oracle([[1] * 3000] * 3000, max, **limit),
    ],
)
def test_the_timeout_covers_reading_and_the_result(call):
    with pytest.raises(TimeoutError, match=r"preparing|propagating|walking"):
        call(timeout=0.01)


@posix_only
def test_ctrl_c():
    setup = "clauses = np.random.default_rng(1).integers(1, 300, (9000, 3)) * np.repeat([[1], [-1]], 4500, 0)"
    assert_stops_on_ctrl_c("pc.randomized.solve_ksat(clauses, error=0.01)", setup)


@pytest.mark.parametrize("seed", range(30))
def test_sat_from_pysat(seed):
    clauses, calls = random_formula(random.Random(seed), 30, 130, 3), []
    check(clauses, sat_from_oracle(clauses, lambda formula: calls.append(1) or satisfiable(formula)))
    assert len(calls) <= 31


@pytest.mark.parametrize(("n", "symmetric", "top"), [*product(range(8), [False, True], [1, 3, 10**20])])
def test_tsp_from_brute_force(n, symmetric, top):
    rng, calls = random.Random(n), []
    d = [[rng.randrange(top) - 1 for _ in range(n)] for _ in range(n)]
    d = [[d[min(i, j)][max(i, j)] for j in range(n)] for i in range(n)] if symmetric else d

    def shortest(matrix):
        return min(sum(matrix[i][j] for i, j in pairwise((0, *t, 0))) for t in permutations(range(1, n)))

    tour = tsp_from_oracle(d, lambda matrix, budget: calls.append(1) or shortest(matrix) <= budget)
    assert sorted(tour) == list(range(n))
    assert n < 2 or sum(d[i][j] for i, j in pairwise([*tour, 0])) == shortest(d)
    assert len(calls) <= (n * (top - 1)).bit_length() + n * (n - 1) // (1 + symmetric)


def test_lying_oracles_are_caught():
    with pytest.raises(ValueError, match="contradict"):
        sat_from_oracle([[1], [-1]], lambda _: True)
    with pytest.raises(ValueError, match="contradict"):
        tsp_from_oracle(np.arange(16).reshape(4, 4), lambda *_: True)
    with pytest.raises(ValueError, match="square"):
        tsp_from_oracle([[1, 2]], max)
