"""The blossom algorithm, against brute force, the Tutte matrix, rustworkx, and Tutte and Berge's bound."""

import tracemalloc
from functools import cache
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
import rustworkx

from bench.graph_families import FAMILIES, random_graph, shuffled
from bench.matching_proofs import adjacency, is_matching, is_proven_maximum, tutte_berge_bound
from primality_core._native.randomized.blossom_forest import maximise
from primality_core._native.randomized.greedy_matching import greedy_mates
from primality_core._native.randomized.neighbour_lists import neighbour_lists
from primality_core.randomized import has_perfect_matching, maximum_matching
from primality_core.randomized._graphs import as_graph


def lists_of(edges, n):
    graph = as_graph(edges, n)
    return neighbour_lists(graph.first, graph.second, n, id)


def mates_from(edges, n):
    """Takes each edge that fits. The real start is so good that it would leave the search little to do."""
    mates = [-1] * n
    for u, v in edges:
        if u != v and mates[u] == mates[v] == -1:
            mates[u], mates[v] = v, u
    return np.array(mates, np.int32)


def matching_of(mates):
    mates = mates.tolist()
    assert all(w == -1 or mates[w] == v != w for v, w in enumerate(mates))
    return [(v, w) for v, w in enumerate(mates) if v < w]


@cache
def brute_force(edges):
    if not edges:
        return 0
    apart = tuple(edge for edge in edges if not set(edge) & set(edges[0]))
    return max(brute_force(edges[1:]), 1 + brute_force(apart))


def every_matching(edges):
    yield []
    for k, taken in enumerate(edges):
        for rest in every_matching([edge for edge in edges[k + 1 :] if not set(edge) & set(taken)]):
            yield [taken, *rest]


def test_every_numbered_graph_of_five_vertices():
    possible = list(combinations(range(5), 2))
    for count in range(len(possible) + 1):
        for edges in combinations(possible, count):
            found = maximum_matching(edges, 5)
            assert set(found) <= set(edges)
            assert len({v for edge in found for v in edge}) == 2 * len(found) == 2 * brute_force(edges)


def test_every_start_in_every_graph_of_up_to_seven_vertices():
    for graph in nx.graph_atlas_g():
        edges, n = tuple(sorted(graph.edges)), len(graph)
        lists, best = lists_of(edges, n), brute_force(edges)
        for start in every_matching(edges):
            mates = mates_from(start, n)
            maximise(*lists, mates, n, id)
            found = matching_of(mates)
            assert len(found) == best
            assert all(graph.has_edge(*edge) for edge in found)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("n", [40, 101, 230])
def test_the_methods_agree_with_each_other_and_rustworkx(family, n):
    edges, theirs = shuffled(FAMILIES[family](n), n), rustworkx.PyGraph(multigraph=False)
    theirs.extend_from_edge_list([(u, v) for u, v in edges.tolist() if u != v])
    n, best = int(edges.max()) + 1, len(rustworkx.max_weight_matching(theirs, max_cardinality=True))
    for method in ("auto", "blossom", "tutte"):
        found = maximum_matching(edges, method=method, rng=1)
        assert len(found) == best
        assert is_matching(adjacency(edges, n), found)
        assert found == sorted(found)
        assert all(type(u) is type(v) is int and u < v for u, v in found)
        assert has_perfect_matching(edges, method=method, rng=1) is (2 * best == n)


@pytest.mark.parametrize("family", [*FAMILIES, "dense"])
def test_poor_starts_end_at_the_bound(family):
    for seed, size in enumerate([16, 25, 40, 70, 100, 300, 1000, 3000] * 3):
        edges = shuffled(random_graph(size, 14, seed) if family == "dense" else FAMILIES[family](size), seed)
        n = int(edges.max()) + 1
        mates, matrix = mates_from(edges[: len(edges) * (seed % 3) // 2].tolist(), n), adjacency(edges, n)
        barrier = maximise(*lists_of(edges, n), mates, n, id)
        found = matching_of(mates)
        assert is_matching(matrix, found)
        assert len(found) == tutte_berge_bound(matrix, barrier)


@pytest.mark.parametrize("family", FAMILIES)
def test_large_graphs_take_a_few_passes(family):
    """A report comes every 2**20 steps, so their number measures the work."""
    edges, steps = shuffled(FAMILIES[family](50_000)), []
    found = maximum_matching(edges, progress=steps.append)
    assert is_proven_maximum(edges, int(edges.max()) + 1, found)
    assert sum(step.stage == "matching" for step in steps) < 20


def test_the_proof_refuses_what_is_not_a_maximum_matching():
    edges = FAMILIES["path"](4)
    assert is_proven_maximum(edges, 4, [(0, 1), (2, 3)])
    assert not any(is_proven_maximum(edges, 4, bad) for bad in ([(1, 2)], [(0, 1), (1, 2)], [(0, 3), (1, 2)]))


def test_a_path_through_deeply_nested_blossoms():
    """Each blossom is the last one and two more vertices. The only way out is from the outermost."""
    v = np.arange(1, 400_000, 2)
    n = v[-1] + 3
    ears = np.column_stack([v - 1, v, v, v + 1, v + 1, np.maximum(v - 2, 0)]).reshape(-1, 2)
    edges = np.concatenate([ears, [(v[-1], n - 1)]])
    mates = mates_from(np.column_stack([v, v + 1]).tolist(), n)
    maximise(*lists_of(edges, n), mates, n, id)
    found = matching_of(mates)
    assert len(found) == v.size + 1
    assert is_matching(adjacency(edges, n), found)


def test_the_greedy_start_is_maximum_on_forests():
    for seed in range(20):
        rng = np.random.default_rng(seed)
        edges = shuffled(np.column_stack([np.arange(1, 200), rng.integers(np.arange(1, 200))]), seed)
        assert is_proven_maximum(edges, 200, matching_of(greedy_mates(*lists_of(edges, 200), id)))


def test_memory_is_linear():
    edges = random_graph(10**5, 4)
    tracemalloc.start()
    try:
        maximum_matching(edges)
        assert tracemalloc.get_traced_memory()[1] < 64 * 10**5 + 48 * len(edges)
    finally:
        tracemalloc.stop()


def test_an_error_in_any_report_ends_the_call():
    edges, steps = FAMILIES["grid with holes"](300_000), []
    size = len(maximum_matching(edges, progress=steps.append))
    done = [step.done for step in steps if step.stage == "matching"]
    assert done == sorted(done)
    assert 0 < done[-1] <= size <= steps[-1].total
    for last in range(0, len(steps), 3):
        left = [None] * last
        with pytest.raises(IndexError, match="pop"):
            maximum_matching(edges, progress=lambda _, left=left: left.pop())


@pytest.mark.parametrize("function", [maximum_matching, has_perfect_matching])
@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"method": "edmonds"}, ValueError, "'blossom' or 'tutte', not 'edmonds'"),
        ({"method": None}, ValueError, "not None"),
        ({"error": 0}, ValueError, "error"),
        ({"rng": 0.5}, TypeError, "rng"),
    ],
)
def test_bad_settings_are_refused_though_unused(function, options, error, cause):
    with pytest.raises(error, match=cause):
        function([(0, 1)], **options)
