"""Unit propagation and the implication graph: against PySAT, and linear on what is worst for a walk."""

import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from primality_core._native.randomized.clause_arrays import first_copies, grouped
from primality_core._native.randomized.implications import forced_literals, implied_truths
from primality_core._watch import UNWATCHED
from primality_core.randomized import solve_2sat, solve_ksat
from primality_core.randomized._clauses import by_implications, propagated, simplified, without_copies
from primality_core.randomized._formulas import as_formula
from tests.randomized.formulas import check, every_clause, exclusive_ors, random_formula, satisfiable

pytestmark = pytest.mark.filterwarnings("error")  # each None here is certain

N = 30_000
FORMULAS = st.lists(st.lists(st.integers(-9, 9).filter(bool), min_size=1, max_size=4), max_size=25)


def prepared(clauses):
    return simplified(as_formula(clauses), UNWATCHED)


def as_sets(clauses):
    signed = (clauses.variables[clauses.literals >> 1] * (1 - 2 * (clauses.literals & 1))).tolist()
    return [set(signed[start:stop]) for start, stop in zip(clauses.starts, clauses.starts[1:], strict=False)]


def test_the_graph_alone_near_the_threshold():
    answers = []
    for seed in range(600):
        rng = random.Random(seed)
        n = rng.choice([2, 3, 5, 10, 40, 200])
        clauses = random_formula(rng, n, rng.randrange(n, 2 * n + 8), 2)
        pairs = prepared(clauses)
        truths = by_implications(pairs, UNWATCHED)
        check(clauses, None if truths is None else as_formula(clauses).assignment(pairs.variables[truths]))
        answers.append(truths is None)
    assert 150 < sum(answers) < 450


@given(FORMULAS)
def test_propagation_against_its_definition(clauses):
    left, true = [set(c) for c in clauses if not any(-x in c for x in c)], set()
    while unit := next((min(c) for c in left if len(c) == 1), 0):
        left = [c - {-unit} for c in left if unit not in c]
        true.add(unit)
    settled = propagated(prepared(clauses), UNWATCHED)
    assert (settled is None) == (set() in left)
    if settled is not None:
        assert (set(settled[0].tolist()), as_sets(settled[1])) == ({x for x in true if x > 0}, left)


@given(FORMULAS)
def test_copies_are_dropped(clauses):
    given = prepared(clauses + [clause[::-1] for clause in clauses])
    assert as_sets(without_copies(given, UNWATCHED)) == list(dict.fromkeys(map(frozenset, as_sets(given))))


HARD_FOR_A_WALK = {
    "opposite units on a hub": lambda: [[1], [-1]] + [[1, i] for i in range(2, N)],
    "a contradiction on a hub": lambda: every_clause(2) + [[s, i] for i in range(3, N) for s in (1, -1)],
    "exclusive-ors": lambda: exclusive_ors(100_000),
    "an odd ring of them": lambda: [*exclusive_ors(N), [1, N + 1], [-1, -N - 1]],
    "a hub on them": lambda: exclusive_ors(N) + [[-1, i] for i in range(3, N, 2)],
    "a chain from a unit": lambda: [[-i, i + 1] for i in range(N, 0, -1)] + [[1]],
    "a chain between units": lambda: [[-i, i + 1] for i in range(1, N)] + [[1], [-N]],
    "copies": lambda: every_clause(2) * N,
    "repeated literals": lambda: [[1] * N + [2] * N, [-1] * N],
    "tautologies": lambda: [[i, -i, 1, 2] for i in range(3, N)] + every_clause(2),
}


@pytest.mark.parametrize("solve", [solve_2sat, solve_ksat])
@pytest.mark.parametrize("kind", HARD_FOR_A_WALK)
def test_the_walk_is_short(solve, kind):
    """It reports once in 2**21 units of work."""
    clauses, steps = HARD_FOR_A_WALK[kind](), []
    check(clauses, solve(clauses, rng=1, progress=steps.append))
    assert sum(step.stage == "walking" for step in steps) <= 1


def test_what_becomes_2sat():
    clauses = [[-N - 2], *([*clause, N + 2] for clause in exclusive_ors(N)), [1, 2, 3, -N - 2]]
    check(clauses, solve_ksat(clauses, max_flips=1))
    assert solve_ksat([*clauses, [1, 3], [-1, -3]], max_flips=1) is None
    with pytest.raises(ValueError, match="clause 1 has more than two"):
        solve_2sat(clauses)


def test_certain_answers_among_wide_clauses():
    wide = random_formula(random.Random(1), 300, 600, 3)
    for core in ([[]], [[7], [-7, 8], [-7, -8, 9], [-9, -8]], every_clause(2)):
        assert not satisfiable(core)
        assert solve_ksat(wide + core, max_flips=1) is None


@pytest.mark.parametrize("solve", [solve_2sat, solve_ksat])
def test_huge_variable_numbers(solve, monkeypatch):
    monkeypatch.setattr("primality_core.randomized._formulas.fits_in_memory", lambda size: size < 10**9)
    assert solve([[10**8, 5], [-(10**8)], [-5]]) is None
    with pytest.raises(MemoryError, match="100000000 variables"):
        solve([[10**8]])


def test_long_passes_can_be_stopped():
    def stop():
        raise KeyboardInterrupt

    n = 300_000
    starts, literals = np.arange(n + 1, dtype=np.int64), np.arange(n, dtype=np.int32)
    for run in (
        lambda: grouped(literals, literals, n, stop),
        lambda: first_copies(starts, literals, stop),
        lambda: forced_literals(starts, literals, starts, literals, stop),
        lambda: implied_truths(starts, np.roll(literals, -1), stop),
    ):
        with pytest.raises(KeyboardInterrupt):
            run()
