"""Formulas to test on, and PySAT's word on them."""

from itertools import product

from pysat.solvers import Solver


def satisfiable(clauses):
    with Solver(name="m22", bootstrap_with=clauses) as solver:
        return solver.solve()


def check(clauses, assignment):
    assert (assignment is not None) == satisfiable(clauses)
    if assignment is not None:
        true = set(assignment)
        assert all(not true.isdisjoint(clause) for clause in clauses)
        largest = max((abs(x) for clause in clauses for x in clause), default=0)
        assert list(map(abs, assignment)) == list(range(1, largest + 1))


def random_formula(rng, n, m, k):
    return [[v * rng.choice((1, -1)) for v in rng.sample(range(1, n + 1), k)] for _ in range(m)]


def every_clause(k):
    """On variables 1 to k. It has no solution."""
    return [list(clause) for clause in product(*((v, -v) for v in range(1, k + 1)))]


def exclusive_ors(count):
    """Each of variables 1 to count differs from the next."""
    return [[sign * v, sign * (v + 1)] for v in range(1, count + 1) for sign in (1, -1)]
