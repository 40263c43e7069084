"""Maximum matchings, one thread"""

import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import networkx as nx
import numpy as np
import rustworkx
import scipy.sparse
from scipy.sparse.csgraph import maximum_bipartite_matching

from bench import graph_families as families
from bench.harness import BUDGET, Row, beside_each, race
from bench.matching_proofs import adjacency, is_matching, is_proven_maximum
from bench.suites.footprint import OURS
from primality_core.randomized import maximum_matching

PEERS = ("networkx", "rustworkx", "scipy")

MILLION = 10**6
NS_FOR_A_MILLION = 10e9


def gnp(n: int, degree: float) -> Any:
    return np.array(nx.fast_gnp_random_graph(n, degree / (n - 1), seed=1).edges)


def in_order(family: str, n: int) -> Any:
    return families.FAMILIES[family](n)


def shuffled(family: str, n: int) -> Any:
    return families.shuffled(in_order(family, n))


def beside_peers(
    make: Callable[[], Any], case: str, given: str = "", target: float = 1, tutte: bool = False
) -> Iterator[Row]:
    """The peer's graph is built beforehand. Ours is given an edge array, or that graph, and reads it."""
    edges = make()
    n = int(edges.max()) + 1
    matrix = adjacency(edges, n)
    pairs = list(scipy.sparse.triu(matrix).todok().keys())
    graphs = {"": edges, "NetworkX": nx.Graph(pairs), "rustworkx": rustworkx.PyGraph()}
    graphs["rustworkx"].extend_from_edge_list(pairs)
    calls = {OURS: lambda: maximum_matching(graphs[given])}
    if given == "NetworkX":
        calls["NetworkX"] = lambda: nx.max_weight_matching(graphs["NetworkX"], maxcardinality=True)
    else:
        calls["rustworkx"] = lambda: rustworkx.max_weight_matching(graphs["rustworkx"], max_cardinality=True)
    if tutte:
        calls['method="tutte"'] = lambda: maximum_matching(edges, method="tutte")
    costs = race(calls, rounds=3, same=lambda a, ours: len(a) == len(ours) and is_matching(matrix, ours))
    yield from beside_each(case, costs, OURS, target)


def large(make: Callable[[], Any], case: str) -> Iterator[Row]:
    """The peers would take hours, so the answer is proved. Each is timed once."""
    edges, answers = make(), []
    cost = race({OURS: lambda: answers.append(maximum_matching(edges))}, rounds=1)[OURS]
    if not is_proven_maximum(edges, int(edges.max()) + 1, answers[0]):
        raise AssertionError("the matching is not maximum")
    yield Row(case, OURS, cost, BUDGET, NS_FOR_A_MILLION, 1)


def memory(n: int, case: str) -> Iterator[Row]:
    """The peak of NumPy's and Python's allocations, which are all that there are, with the result."""
    edges = families.random_graph(n, 4)
    tracemalloc.start()
    maximum_matching(edges)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    yield Row(case, OURS, peak / 1e6, "the edge array", edges.nbytes / 1e6, None, "MB")


def biadjacency(rows: int, columns: int, ends: Any) -> Any:
    return scipy.sparse.csr_array((np.ones(len(ends[0])), ends), shape=(rows, columns))


def random_matrix(rows: int, columns: int, per_row: int) -> Any:
    rng = np.random.default_rng(1)
    return biadjacency(rows, columns, [rng.integers(side, size=per_row * rows) for side in (rows, columns)])


def chessboard(family: str, side: int) -> Any:
    """The black squares against the white, for an odd side."""
    edges = in_order(family, side * side)
    black, white = np.where(edges[:, :1] % 2, edges[:, ::-1], edges).T // 2
    return biadjacency(side * side // 2 + 1, side * side // 2, (black, white))


def band(n: int) -> Any:
    return scipy.sparse.diags_array([1.0] * 3, offsets=[-1, 0, 1], shape=(n, n), format="csr")


def bipartite(make: Callable[[], Any], case: str) -> Iterator[Row]:
    """Both start from CSR. SciPy returns an array, and we a list of pairs."""
    matrix = make()

    def same(theirs: Any, ours: list[tuple[int, int]]) -> bool:
        rows, columns = np.array(ours).T
        return np.count_nonzero(theirs >= 0) == len(set(rows)) == len(set(columns)) == len(ours) and (
            matrix[rows, columns].all()
        )

    calls = {
        OURS: lambda: maximum_matching(matrix, biadjacency=True),
        "SciPy": lambda: maximum_bipartite_matching(matrix),
    }
    yield from beside_each(case, race(calls, rounds=3, same=same), OURS, 1)


DEGREE_4 = partial(gnp, 2000, 4)
SMALL = (
    "odd cycle",
    "star",
    "chain of triangles",
    "nested blossoms",
    "triangles on hubs",
    "3-regular",
    "degree e",
    "power law",
)

CASES = {
    "G(500, 1/2)": partial(beside_peers, partial(gnp, 500, 499 / 2), tutte=True),
    "20 vertices, degree 4": partial(beside_peers, partial(gnp, 20, 4), tutte=True),
    "500 vertices, degree 4": partial(beside_peers, partial(gnp, 500, 4), tutte=True),
    "2000 vertices, degree 4": partial(beside_peers, DEGREE_4, target=3),
    "2000 vertices, degree 4, from rustworkx": partial(beside_peers, DEGREE_4, given="rustworkx", target=3),
    "2000 vertices, degree 4, from NetworkX": partial(beside_peers, DEGREE_4, given="NetworkX"),
    **{f"2000 vertices, {name}": partial(beside_peers, partial(shuffled, name, 2000)) for name in SMALL},
    "60 x 60 grid": partial(beside_peers, partial(in_order, "grid", 3600)),
    "bipartite, 1000 x 1000, 100 a row": partial(bipartite, partial(random_matrix, 1000, 1000, 100)),
    "bipartite, 2000 x 3000, 3 a row": partial(bipartite, partial(random_matrix, 2000, 3000, 3)),
    "bipartite, 10**5 x 10**5, 3 a row": partial(bipartite, partial(random_matrix, 10**5, 10**5, 3)),
    "bipartite, 10**5 x 10**5, 8 a row": partial(bipartite, partial(random_matrix, 10**5, 10**5, 8)),
    "bipartite, 10**5 x 10**5, tridiagonal": partial(bipartite, partial(band, 10**5)),
    "bipartite, 101 x 101 grid with gaps": partial(bipartite, partial(chessboard, "grid with gaps", 101)),
    "10**6 vertices, grid in order": partial(large, partial(in_order, "grid", MILLION)),
    **{
        f"10**6 vertices, {name}": partial(large, partial(shuffled, name, MILLION))
        for name in families.FAMILIES
    },
    "memory, 10**5 vertices of degree 4": partial(memory, 10**5),
    "memory, 10**6 vertices of degree 4": partial(memory, MILLION),
}
