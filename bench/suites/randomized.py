"""Independent sets and satisfiability, one thread"""

import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count
from typing import Any

import networkx as nx
import numpy as np
from pysat.solvers import Solver

from bench.harness import Row, beside_each, race
from bench.suites.footprint import OURS
from primality_core import randomized

PEERS = ("networkx", "python-sat")

Clauses = list[list[int]]


def is_maximal_independent(edges: Any, n: int, vertices: list[int]) -> bool:
    chosen = np.zeros(n, bool)
    chosen[vertices] = True
    independent = not chosen[edges].all(axis=1).any()
    chosen[edges[chosen[edges].any(axis=1)]] = True
    return independent and bool(chosen.all())


def random_edges(n: int, m: int) -> Any:
    rng = np.random.default_rng(1)
    first = rng.integers(n, size=m)
    return np.column_stack([first, (first + rng.integers(1, n, size=m)) % n])


def independent_set(case: str) -> Iterator[Row]:
    graph = nx.gnm_random_graph(20_000, 100_000, seed=1)
    edges, n = np.array(graph.edges), len(graph)
    calls = {
        OURS: lambda: randomized.maximal_independent_set(edges, n),
        "NetworkX": lambda: nx.maximal_independent_set(graph),
    }
    costs = race(calls, rounds=5, same=lambda *both: all(is_maximal_independent(edges, n, x) for x in both))
    yield from beside_each(case, costs, OURS, 30)


def large_independent_set(m: int, case: str) -> Iterator[Row]:
    """Memory is the peak of NumPy's and Python's allocations, beside the 16 bytes of an edge."""
    n, edges = m // 5, random_edges(m // 5, m)
    calls = {
        "deterministic": lambda: randomized.maximal_independent_set(edges, n, deterministic=True),
        "random": lambda: randomized.maximal_independent_set(edges, n),
    }
    costs = race(calls, rounds=2, same=lambda *both: all(is_maximal_independent(edges, n, x) for x in both))
    yield from beside_each(case, costs, "deterministic", None)
    tracemalloc.start()
    calls["random"]()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    yield Row(f"{case}: memory", "random", peak / 1e6, "the edge array", edges.nbytes / 1e6, None, "MB")


def planted_2sat(n: int) -> Clauses:
    rng = np.random.default_rng(1)
    planted = rng.choice([1, -1], n + 1)
    drawn = (random_edges(n, 3 * n) + 1) * rng.choice([1, -1], (3 * n, 2))
    return drawn[(planted[abs(drawn)] * drawn > 0).any(axis=1)][: 2 * n].tolist()


def hub(n: int) -> Clauses:
    return [[1], [-1]] + [[1, i] for i in range(2, n)]


def exclusive_ors(n: int) -> Clauses:
    return [[sign * v, sign * (v + 1)] for v in range(1, n + 1) for sign in (1, -1)]


def with_pysat(name: str, clauses: Clauses) -> list[int] | None:
    with Solver(name=name, bootstrap_with=clauses) as solver:
        return solver.get_model() if solver.solve() else None


def random_3sat(n: int, satisfiable: bool) -> Clauses:
    """The first of its kind at the threshold, where half are satisfiable."""
    m = round(4.26 * n)
    drawn = (
        [((rng.choice(n, 3, replace=False) + 1) * rng.choice([1, -1], 3)).tolist() for _ in range(m)]
        for rng in map(np.random.default_rng, count())
    )
    return next(each for each in drawn if (with_pysat("minisat22", each) is not None) == satisfiable)


def formula(solve: Callable[..., Any], make: Callable[[], Clauses], case: str) -> Iterator[Row]:
    """All start from a list of clauses. Either each finds a solution, which is checked, or none does."""
    clauses = make()

    def agree(*models: list[int] | None) -> bool:
        if None in models:
            return all(model is None for model in models)
        return not any(true.isdisjoint(clause) for true in map(set, models) for clause in clauses)

    calls = {
        OURS: lambda: solve(clauses, rng=1),
        "PySAT's MiniSat": partial(with_pysat, "minisat22", clauses),
        "PySAT's CaDiCaL": partial(with_pysat, "cadical195", clauses),
    }
    yield from beside_each(case, race(calls, rounds=3, same=agree), OURS, None)


by_2sat, by_ksat = partial(formula, randomized.solve_2sat), partial(formula, randomized.solve_ksat)

CASES = {
    "independent set, 10**5 edges": independent_set,
    "independent set, 10**6 edges": partial(large_independent_set, 10**6),
    "independent set, 10**7 edges": partial(large_independent_set, 10**7),
    "2-SAT, 100,000 variables": partial(by_2sat, partial(planted_2sat, 100_000)),
    "2-SAT, a hub of 10,000 clauses": partial(by_2sat, partial(hub, 10_000)),
    "2-SAT, 100,000 exclusive-ors": partial(by_2sat, partial(exclusive_ors, 100_000)),
    "2-SAT by solve_ksat, the hub": partial(by_ksat, partial(hub, 10_000)),
    "2-SAT by solve_ksat, the exclusive-ors": partial(by_ksat, partial(exclusive_ors, 100_000)),
    "3-SAT, 100 variables, satisfiable": partial(by_ksat, partial(random_3sat, 100, True)),
    "3-SAT, 37 variables, unsatisfiable": partial(by_ksat, partial(random_3sat, 37, False)),
}
