"""Independent sets and the 2-SAT walk, one thread"""

import tracemalloc
from collections.abc import Iterator
from functools import partial
from typing import Any

import networkx as nx
import numpy as np
from pysat.solvers import Solver

from bench.harness import Row, beside_each, race
from bench.suites.footprint import OURS
from primality_core import randomized

PEERS = ("networkx", "python-sat")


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


def planted_2sat(case: str) -> Iterator[Row]:
    """Both start from a list of clauses."""
    rng, n = np.random.default_rng(1), 100_000
    planted = rng.choice([1, -1], n + 1)
    drawn = (random_edges(n, 3 * n) + 1) * rng.choice([1, -1], (3 * n, 2))
    clauses = drawn[(planted[abs(drawn)] * drawn > 0).any(axis=1)][: 2 * n].tolist()

    def with_pysat(name: str) -> Any:
        with Solver(name=name, bootstrap_with=clauses) as solver:
            return solver.solve() and solver.get_model()

    def all_satisfy(*models: list[int]) -> bool:
        return not any(true.isdisjoint(clause) for true in map(set, models) for clause in clauses)

    calls = {
        OURS: lambda: randomized.solve_2sat(clauses),
        "PySAT's MiniSat": partial(with_pysat, "minisat22"),
        "PySAT's CaDiCaL": partial(with_pysat, "cadical195"),
    }
    yield from beside_each(case, race(calls, rounds=3, same=all_satisfy), OURS, None)


CASES = {
    "independent set, 10**5 edges": independent_set,
    "independent set, 10**6 edges": partial(large_independent_set, 10**6),
    "independent set, 10**7 edges": partial(large_independent_set, 10**7),
    "2-SAT, 100,000 variables": planted_2sat,
}
