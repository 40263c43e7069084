"""Maximum matchings, one thread"""

from collections.abc import Iterator
from functools import partial

import networkx as nx
import numpy as np
import rustworkx

from bench.harness import Row, race
from bench.suites.footprint import OURS
from primality_core import randomized

PEERS = ("networkx", "rustworkx")


def matching(n: int, degree: float, target: float | None, case: str) -> Iterator[Row]:
    """The peers' graphs are built beforehand; ours is an edge array."""
    graph, theirs = nx.fast_gnp_random_graph(n, degree / (n - 1), seed=1), rustworkx.PyGraph()
    edges = np.array(graph.edges)
    theirs.extend_from_edge_list(list(graph.edges))
    calls = {
        OURS: lambda: randomized.maximum_matching(edges, n),
        "NetworkX": lambda: nx.max_weight_matching(graph, maxcardinality=True),
        "rustworkx": lambda: rustworkx.max_weight_matching(theirs, max_cardinality=True),
    }
    costs = race(
        calls, rounds=3, same=lambda a, ours: len(a) == len(ours) and nx.is_matching(graph, set(ours))
    )
    yield Row(case, OURS, costs[OURS], "NetworkX", costs["NetworkX"], target)
    yield Row(case, OURS, costs[OURS], "rustworkx", costs["rustworkx"])


CASES = {
    "matching, G(500, 1/2)": partial(matching, 500, 499 / 2, 1),
    "matching, 500 vertices of degree 4": partial(matching, 500, 4, None),
    "matching, 2000 vertices of degree 4": partial(matching, 2000, 4, None),
}
