"""Matchings and independent sets, against NetworkX."""

import random
import time
import tracemalloc
from collections import deque
from fractions import Fraction
from functools import partial
from itertools import repeat

import dask.array as da
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

from primality_core._randomness import Randomness
from primality_core._watch import UNWATCHED
from primality_core.randomized import (
    _independent_sets,
    _steps,
    _tutte,
    has_perfect_matching,
    maximal_independent_set,
    maximum_matching,
    solve_2sat,
)
from primality_core.randomized._graphs import as_graph
from tests.processes import assert_stops_on_ctrl_c, posix_only

FUNCTIONS = [has_perfect_matching, maximum_matching, maximal_independent_set]
EDGES = st.lists(st.tuples(st.integers(0, 11), st.integers(0, 11)), max_size=25)


def graph_of(edges, n):
    graph = nx.empty_graph(n)
    graph.add_edges_from(edges)
    return graph


def check_matchings(graph, *given_as, **options):
    given_as = given_as or (graph,)
    best = len(nx.max_weight_matching(nx.Graph(graph), maxcardinality=True))
    for method in ("blossom", "tutte"):
        found = maximum_matching(*given_as, method=method, **options)
        assert all(graph.has_edge(*edge) for edge in found)
        assert len({v for edge in found for v in edge}) == 2 * len(found) == 2 * best
        assert has_perfect_matching(*given_as, method=method, **options) is (2 * best == len(graph))


def check_independent(graph, vertices):
    chosen = set(vertices)
    assert len(chosen) == len(vertices)
    assert not any(u in chosen and v in chosen for u, v in graph.edges())
    assert all(v in chosen or graph.has_edge(v, v) or not chosen.isdisjoint(graph[v]) for v in graph)


@given(EDGES, st.integers(12, 13))
def test_small_graphs_with_loops_and_repeats(edges, n):
    graph = graph_of(edges, n)
    check_matchings(graph, edges, n)
    for deterministic in (False, True):
        check_independent(graph, maximal_independent_set(edges, n=n, deterministic=deterministic))


def test_the_memory_of_an_independent_set():
    edges = np.random.default_rng(1).integers(200_000, size=(10**6, 2))
    maximal_independent_set(edges[:9])  # imports
    tracemalloc.start()
    maximal_independent_set(edges, rng=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2.2 * edges.nbytes


def test_every_graph_of_up_to_seven_vertices():
    for graph in nx.graph_atlas_g():
        check_matchings(graph, rng=1)


@pytest.mark.parametrize("seed", range(60))
def test_random_graphs(seed):
    """Their sizes lie on both sides of the elimination's batch of 32 pivots and its band of 128 columns."""
    rng = random.Random(seed)
    n, degree = rng.choice([31, 32, 33, 64, 66, 127, 130, 270]), rng.choice([1, 2, 3, 4, 12])
    if seed % 2:
        graph = nx.gnp_random_graph(n, degree / n, seed)
    else:
        graph = nx.bipartite.random_graph(n, rng.choice([n, n, 5, 2 * n]), degree / n, seed)
    graph = nx.relabel_nodes(graph, dict(zip(graph, rng.sample(range(len(graph)), len(graph)), strict=True)))
    check_matchings(graph, np.array(graph.edges, np.uint16), len(graph), rng=seed)
    check_independent(graph, maximal_independent_set(graph, rng=seed))
    check_independent(graph, maximal_independent_set(graph, deterministic=True))


def test_labels_and_other_forms():
    graph = nx.MultiGraph([("a", (1, 2)), ("a", (1, 2)), ((1, 2), 3.5), (3.5, "z"), ("z", "z")])
    check_matchings(graph)
    check_independent(graph, maximal_independent_set(graph))
    petersen = nx.petersen_graph()
    matrix = nx.to_scipy_sparse_array(petersen)
    forms = [
        matrix,
        matrix.tolil(),
        scipy.sparse.coo_matrix(matrix * 0.5),
        petersen.edges,
        iter(petersen.edges),
        deque(petersen.edges),
        dict(enumerate(petersen.edges)).values(),
    ]
    assert [maximum_matching(form, rng=1) for form in forms] == [maximum_matching(petersen, rng=1)] * 7
    assert maximum_matching(scipy.sparse.coo_array(([0, 0], ([0, 1], [1, 0])))) == []


@pytest.mark.parametrize("empty", [[], np.array([]), np.empty((0, 2), int), nx.Graph()])
def test_no_vertices(empty):
    assert [function(empty) for function in FUNCTIONS] == [True, [], []]


def test_no_edges():
    assert [function([], n=2) for function in FUNCTIONS] == [False, [], [0, 1]]


@pytest.mark.parametrize("method", ["blossom", "tutte"])
def test_many_components_and_lopsided_ones(method):
    cycles = np.array([(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)]) + 5 * np.arange(10_000)[:, None, None]
    assert len(maximum_matching(cycles.reshape(-1, 2), method=method)) == 20_000
    assert has_perfect_matching(np.arange(10**6).reshape(-1, 2), method=method)
    assert (
        len(maximum_matching([(hub, leaf) for hub in range(3) for leaf in range(3, 50_000)], method=method))
        == 3
    )


@pytest.mark.parametrize("closed", [0, 1])
def test_a_matrix_that_cannot_fit_is_refused(closed):
    n = 10**6
    edges = [np.column_stack([np.arange(n - 1), np.arange(1, n)]), [(0, 2)]][: 1 + closed]
    for function in FUNCTIONS[:2]:
        with pytest.raises(MemoryError, match="component of 1000000 vertices"):
            function(np.concatenate(edges), method="tutte", timeout=60)


@pytest.mark.parametrize("graph", [nx.complete_graph(6), nx.complete_bipartite_graph(4, 4)], ids=str)
@pytest.mark.parametrize("rounds", [1, 2])
def test_errors_under_a_tiny_prime_keep_within_the_bound(graph, rounds):
    simple, source, prime, trials = as_graph(graph, None), Randomness(1), 11, 1500
    bound = (len(graph) / 2 / (prime - 1)) ** rounds
    parts = _tutte.Components(simple, rounds, prime, source, UNWATCHED)
    assert 0 < sum(not _tutte.is_perfectly_matched(parts) for _ in range(trials)) < bound * trials
    matchings = [_tutte.matched_edges(parts) for _ in range(trials)]
    assert all(len({*simple.first[edges], *simple.second[edges]}) == 2 * edges.size for edges in matchings)
    assert 0 < sum(2 * edges.size < len(graph) for edges in matchings) < bound * trials


@pytest.mark.parametrize("graph", [nx.path_graph(9), nx.complete_graph(5), nx.star_graph(4)], ids=str)
def test_the_whole_space_of_coins_removes_the_proven_share(graph):
    simple, degrees = as_graph(graph, None), np.array([degree for _, degree in graph.degree])
    removed = [
        int((~_independent_sets.play_round(simple.first, simple.second, degrees, volunteers)[2]).sum())
        for volunteers in _independent_sets.pairwise_independent_volunteers(degrees)
    ]
    assert Fraction(sum(removed), len(removed) * graph.size()) >= Fraction(7, 256)


@pytest.mark.parametrize("deterministic", [False, True])
@pytest.mark.parametrize("kind", ["random", "path", "star", "repeated"])
def test_large_independent_sets_take_few_rounds(kind, deterministic):
    n, steps = 200_000, []
    edges = {
        "random": lambda: np.random.default_rng(1).integers(n, size=(10**6, 2)),
        "path": lambda: np.column_stack([np.arange(n - 1), np.arange(1, n)]),
        "star": lambda: np.column_stack([np.zeros(n - 1, int), np.arange(1, n)]),
        "repeated": lambda: np.tile([0, 1], (n, 1)),
    }[kind]()
    chosen = np.zeros(n, bool)
    chosen[maximal_independent_set(edges, n, deterministic=deterministic, rng=1, progress=steps.append)] = (
        True
    )
    assert not chosen[edges].all(axis=1).any()
    chosen[edges[chosen[edges].any(axis=1) | (edges[:, 0] == edges[:, 1])]] = True
    assert chosen.all()
    assert len(steps) < 100


def test_seeds_repeat_and_the_deterministic_form_ignores_them():
    graph = nx.gnp_random_graph(80, 0.1, 1)
    assert maximal_independent_set(graph, rng=1) == maximal_independent_set(graph, rng=1)
    assert maximal_independent_set(graph, rng=1) != maximal_independent_set(graph, rng=2)
    assert (
        len({tuple(maximal_independent_set(graph, deterministic=True, rng=rng)) for rng in (1, 2, None)}) == 1
    )


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.parametrize(
    ("graph", "options", "error", "cause"),
    [
        (nx.DiGraph([(0, 1)]), {}, ValueError, "directed"),
        (scipy.sparse.csr_array([[0, 1], [0, 0]]), {}, ValueError, "directed"),
        (scipy.sparse.csr_array([[0, 1]]), {}, ValueError, "square"),
        (nx.path_graph(2), {"n": 3}, ValueError, "has 2 vertices"),
        ([(0, 2)], {"n": 2}, ValueError, "vertex 2 is not"),
        ([(0, -1)], {}, ValueError, "vertex -1 is not"),
        ([(0, 2**70)], {}, ValueError, "from 0 to 2147483647 vertices"),
        ([], {"n": -1}, ValueError, "not -1"),
        (np.ones((3, 3), int), {}, ValueError, r"shape \(m, 2\)"),
        ([(0, 1.0)], {}, TypeError, "floats"),
        ([("a", "b")], {}, TypeError, "not str"),
        (np.eye(3, dtype=int), {}, ValueError, "csr_array"),
        (scipy.sparse.csr_array([[0, np.nan], [np.nan, 0]]), {}, ValueError, "missing values"),
        ([(0, 1)] * 4 + [(0, 1, 2)] * 2, {}, ValueError, r"shape \(m, 2\)"),
        ([(0, 1)], {"timeout": 0}, TimeoutError, "no answer"),
        ([], {"timeout": 0}, TimeoutError, "no answer"),
        ({0: [1]}, {}, TypeError, "not dict"),
        (nx.cycle_graph(4), {"timeout": 0}, TimeoutError, "no answer"),
    ],
)
def test_refusals(function, graph, options, error, cause):
    with pytest.raises(error, match=cause):
        function(graph, **options)


PATH = np.array([[1, 2], [2, 3], [3, 4]])


def check_path(rows):
    """As edges, and as clauses."""
    assert maximum_matching(rows) == [(1, 2), (3, 4)]
    assert solve_2sat(rows, rng=1) == solve_2sat(PATH.tolist(), rng=1)


def check_refused_for_gaps(rows):
    for function in (maximum_matching, solve_2sat):
        with pytest.raises(ValueError, match="missing values"):
            function(rows)


@pytest.mark.parametrize(
    "rows",
    [
        np.ma.array(PATH),
        PATH.view(np.matrix),
        np.repeat(PATH.astype(">u2"), 2, axis=1)[:, ::2],
        [PATH[0], PATH[1].astype(np.uint64), PATH[2].astype(object)],
        pd.DataFrame(PATH, dtype="Int64"),
        pl.DataFrame(PATH),
        pa.table({"u": PATH[:, 0], "v": pa.chunked_array([[2], [3, 4]])}),
        xr.DataArray(PATH),
        da.from_array(PATH, chunks=1),
        pd.DataFrame(PATH).astype({1: np.uint64}),
        pl.DataFrame(PATH, schema={"u": pl.Int64, "v": pl.UInt64}),
        pl.DataFrame(PATH).cast(pl.Int128),
    ],
)
def test_tables_are_read_by_rows(rows):
    check_path(rows)


@pytest.mark.parametrize(
    "rows",
    [
        np.ma.masked_equal(PATH, 4),
        pd.DataFrame([[1, 2], [3, None]], dtype="Int64"),
        pl.DataFrame({"u": [1, 3], "v": [2, None]}),
        pa.table({"u": [1, 3], "v": pa.chunked_array([pa.array([2, None]).dictionary_encode()])}),
        da.ma.masked_equal(da.from_array(PATH), 4),
    ],
)
def test_tables_with_gaps_are_refused(rows):
    check_refused_for_gaps(rows)


def test_numpy_strings_are_labels():
    assert maximum_matching(nx.Graph([tuple(np.array(["ab", "cd"]))])) == [("ab", "cd")]


@pytest.mark.parametrize(
    ("values", "dtype"),
    [
        ([1] * 256, np.uint8),
        ([-1] * 256, np.int8),
        ([-(2**63)] * 2, np.int64),
        ([2**62, 1, -(2**62)], np.int64),
        ([3, -3], np.int8),
        ([0.5, 0, -0.5], float),
        ([1j, 1], complex),
        ([0, 0], bool),
    ],
)
def test_repeated_sparse_entries_add_up_without_wrapping(values, dtype):
    k, data = len(values), np.array(values * 2, dtype)
    columns = [1] * k + [0] * k
    for matrix in (
        scipy.sparse.coo_array((data, (columns[::-1], columns))),
        scipy.sparse.csr_array((data, columns, [0, k, 2 * k])),
    ):
        assert maximum_matching(matrix) == ([(0, 1)] if sum(values) else [])
        assert matrix.data.tolist() == values * 2


@pytest.mark.parametrize("form", ["bsr", "coo", "csc", "csr", "dia", "dok", "lil"])
def test_every_sparse_format(form):
    graph = nx.gnp_random_graph(20, 0.2, 1)
    graph.add_edge(3, 3)
    matrix = nx.to_scipy_sparse_array(graph, format=form)
    check_matchings(graph, matrix)
    check_independent(graph, maximal_independent_set(matrix))
    assert maximal_independent_set(scipy.sparse.coo_array((2, 2)).asformat(form)) == [0, 1]


def test_results_do_not_depend_on_the_length_of_a_step(monkeypatch):
    edges = np.random.default_rng(1).integers(1, 150, size=(200, 2))
    matrix = nx.to_scipy_sparse_array(graph_of(edges.tolist(), 150))

    def results():
        return [
            *(function(graph, rng=1) for function in FUNCTIONS for graph in (edges, matrix)),
            maximal_independent_set(edges, deterministic=True),
            maximum_matching(matrix, method="tutte", rng=1),
            maximum_matching(matrix, biadjacency=True),
            solve_2sat(edges * [1, -1], rng=1),
        ]

    whole = results()
    monkeypatch.setattr(_steps, "_PART", 3)
    assert results() == whole


@pytest.mark.parametrize("function", [partial(has_perfect_matching, method="tutte"), *FUNCTIONS[1:]])
def test_the_timeout_covers_reading_and_isolated_vertices(function):
    def slowly():
        while True:
            time.sleep(0.001)
            yield 0, 1

    for graph, n in ((repeat((0, 1)), None), (slowly(), None), ([(0, 1)] * 10**6, None), ([], 10**7)):
        with pytest.raises(TimeoutError, match="preparing"):
            function(graph, n, timeout=0.01)


@posix_only
def test_ctrl_c():
    setup = "edges = np.random.default_rng(1).integers(5000, size=(10**5, 2)); pc.randomized"
    assert_stops_on_ctrl_c("pc.randomized.maximum_matching(edges, method='tutte')", setup)
