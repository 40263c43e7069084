"""The graphs of SciPy, NetworkX and rustworkx, in every function that takes one."""

import pickle
from collections import ChainMap, UserList, deque
from enum import IntEnum

import networkx as nx
import numpy as np
import pytest
import rustworkx
import scipy.sparse
from scipy.sparse.csgraph import maximum_bipartite_matching

from primality_core.randomized import has_perfect_matching, maximal_independent_set, maximum_matching
from tests.randomized.test_graphs import FUNCTIONS, check_independent, check_matchings

FORMATS = ["bsr", "coo", "csc", "csr", "dia", "dok", "lil"]


def check_all(graph, *given_as):
    check_matchings(graph, *given_as, rng=1)
    check_independent(graph, maximal_independent_set(*given_as, rng=1))


def check_biadjacency(matrix, dense):
    best = np.count_nonzero(maximum_bipartite_matching(scipy.sparse.csr_array(dense != 0)) >= 0)
    for method in ("blossom", "tutte"):
        found = maximum_matching(matrix, biadjacency=True, method=method, rng=1)
        assert found == sorted(found)
        assert all(type(i) is type(j) is int and min(i, j) >= 0 and dense[i, j] for i, j in found)
        assert len(found) == len({i for i, _ in found}) == len({j for _, j in found}) == best
        is_perfect = has_perfect_matching(matrix, biadjacency=True, method=method, rng=1)
        assert is_perfect is (dense.shape == (best, best))
    graph = nx.empty_graph(sum(dense.shape))
    graph.add_edges_from((np.argwhere(dense) + np.array([0, len(dense)])).tolist())
    check_independent(graph, maximal_independent_set(matrix, biadjacency=True, rng=1))


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("kind", [scipy.sparse.coo_array, scipy.sparse.coo_matrix])
@pytest.mark.parametrize("shape", [(0, 0), (0, 3), (3, 0), (1, 1), (1, 5), (12, 12), (8, 30), (30, 8)])
def test_biadjacency_matrices(form, kind, shape):
    rng = np.random.default_rng(1)
    for density in (0, 0.15, 0.4, 1):
        dense = (rng.random(shape) < density) * rng.choice([-2, 1], shape)
        check_biadjacency(kind(dense).asformat(form), dense)


@pytest.mark.parametrize("seed", range(10))
def test_large_biadjacency_matrices(seed):
    rng, shape = np.random.default_rng(seed), (3000, 2990 + 2 * seed)
    ends = [rng.integers(side, size=3000 * (2 + seed)) for side in shape]
    matrix = scipy.sparse.csr_array((np.ones(ends[0].size), ends), shape=shape)
    best = np.count_nonzero(maximum_bipartite_matching(matrix) >= 0)
    assert len(maximum_matching(matrix, biadjacency=True)) == best


@pytest.mark.parametrize("seed", range(20))
def test_a_matrix_means_what_toarray_gives(seed):
    """With explicit zeros, repeats that cancel, unsorted indices, blocks, and the padding of diagonals."""
    rng = np.random.default_rng(seed)
    data, indices, indptr = rng.integers(-1, 2, 18), rng.integers(4, size=18), np.arange(0, 19, 3)
    for matrix in (
        scipy.sparse.csr_array((data, indices, indptr), shape=(6, 4)),
        scipy.sparse.csc_array((data * 0.5, indices, indptr), shape=(4, 6)),
        scipy.sparse.coo_array((data * 1j, (indices, indices[::-1])), shape=(4, 4)),
        scipy.sparse.bsr_array((data.reshape(3, 2, 3), indices[:3] % 2, [0, 2, 3]), shape=(4, 6)),
        scipy.sparse.dia_array((data.reshape(3, 6), [2, -3, 0]), shape=(4, 5)),
        scipy.sparse.dia_array((data.reshape(6, 3), [2, -3, 0, 9, -1, 1]), shape=(4, 5)),
    ):
        before = matrix.data.copy()
        check_biadjacency(matrix, matrix.toarray())
        assert np.array_equal(matrix.data, before)


def test_the_canonical_flag_is_not_trusted():
    matrix = scipy.sparse.csr_array([[1, -1], [0, 1]])
    assert matrix.has_canonical_format
    matrix.indices[1] = 0
    assert maximum_matching(matrix, biadjacency=True) == [(1, 1)]


def repeated(*values):
    return scipy.sparse.coo_array((values, ([0] * len(values),) * 2))


def compressed(indices, indptr):
    return scipy.sparse.csr_array((np.ones(len(indices)), indices, indptr), shape=(2, 2))


def test_rows_that_have_lost_their_values():
    matrix = scipy.sparse.lil_array(np.eye(2))
    matrix.data[0].clear()
    with pytest.raises(ValueError, match="differ in number"):
        maximum_matching(matrix, biadjacency=True)


def with_array(matrix, name, values):
    """SciPy checks nothing that is assigned."""
    setattr(matrix, name, np.array(values, getattr(matrix, name).dtype))
    return matrix


def test_a_sum_that_overflows_is_an_edge():
    assert maximum_matching(repeated(-1e308, -1e308), biadjacency=True) == [(0, 0)]


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.parametrize("biadjacency", [False, True])
@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        (compressed([0, 2], [0, 1, 2]), "index 2 is outside"),
        (compressed([-1, 0], [0, 1, 2]), "index -1 is outside"),
        (compressed([0, 1], [0, 10**6, 2]), "indptr must ascend"),
        (with_array(scipy.sparse.csr_array(np.eye(3)), "indptr", [0, 2**31 - 1, -2, 3]), "must ascend"),
        (with_array(scipy.sparse.coo_array(np.eye(2)), "data", [1]), "length|differ in number"),
        (repeated(np.inf, -np.inf), "NaN"),
        (scipy.sparse.coo_array(np.ones(2)), r"shape \(2,\)"),
        (scipy.sparse.dok_array(np.ones(2)), r"shape \(2,\)"),
        (scipy.sparse.coo_array(np.ones((2, 2, 2))), r"shape \(2, 2, 2\)"),
        (scipy.sparse.coo_array((2**31, 2**31)), "from 0 to 2147483647 vertices"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_matrices(function, biadjacency, matrix, cause):
    with pytest.raises(ValueError, match=cause):
        function(matrix, biadjacency=biadjacency)


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.parametrize(
    ("graph", "options", "error", "cause"),
    [
        (np.eye(2, dtype=int), {"biadjacency": True}, TypeError, "not ndarray.*csr_array"),
        (nx.path_graph(2), {"biadjacency": True}, TypeError, "not Graph"),
        (scipy.sparse.eye_array(2, 3), {"biadjacency": True, "n": 2}, ValueError, "has 5 vertices"),
        (scipy.sparse.eye_array(2), {"biadjacency": True, "timeout": 0}, TimeoutError, "no answer"),
        (scipy.sparse.eye_array(2, 3), {}, ValueError, "biadjacency=True"),
        (scipy.sparse.eye_array(2, k=1), {}, ValueError, "biadjacency=True"),
        (rustworkx.generators.directed_path_graph(2), {}, ValueError, "to_undirected"),
        (rustworkx.PyDAG(), {}, ValueError, "directed"),
        (rustworkx.generators.path_graph(2), {"n": 3}, ValueError, "has 2 vertices"),
        (nx.Graph(["ab"]).edges, {"n": 3}, ValueError, "has 2 vertices"),
        (nx.path_graph(2).adj, {}, TypeError, "not AdjacencyView"),
        (ChainMap({0: 1}), {}, TypeError, "not ChainMap"),
        (nx.path_graph(2).degree, {}, TypeError, "a graph is .* not DegreeView$"),
        (rustworkx.generators.path_graph(2).edge_index_map(), {}, TypeError, "a graph is .* EdgeIndexMap$"),
        (bytearray(2), {}, TypeError, "a graph is .* not bytearray$"),
        (np.str_("ab"), {}, TypeError, "a graph is .* not str_$"),
        ([nx.path_graph(2)], {}, TypeError, "edge 0 must be a pair of vertices, not Graph"),
        ([(0, 1), {1, 2}], {}, TypeError, "edge 1 must be a pair of vertices, not set"),
        ([(0, 1, 0.5)], {}, TypeError, "edge 0 .* not 3 values: leave out weights"),
        ([(0, 1), (1, "a")], {}, TypeError, "a vertex of edge 1 must be an integer, not str"),
        (np.ones((2, 3), int), {}, ValueError, "transpose"),
    ],
)
def test_refusals(function, graph, options, error, cause):
    with pytest.raises(error, match=cause):
        function(graph, **options)


@pytest.mark.parametrize("removed", [[], [0], [19], [3, 4, 11], range(1, 20), range(20)], ids=str)
def test_rustworkx_multigraphs_with_holes(removed):
    edges = [
        *map(tuple, np.random.default_rng(1).integers(20, size=(40, 2)).tolist()),
        (5, 5),
        (1, 2),
        (2, 1),
    ]
    graph, theirs = nx.empty_graph(20), rustworkx.PyGraph()
    theirs.add_nodes_from("payload" for _ in range(20))
    for each, add in ((graph, graph.add_edges_from), (theirs, theirs.add_edges_from_no_data)):
        add(edges)
        each.remove_nodes_from(list(removed))
    check_all(graph, theirs)
    assert all(type(v) is int for edge in maximum_matching(theirs) for v in edge)
    for edge_list in (theirs.edge_list(), theirs.weighted_edge_list()):
        assert maximum_matching(edge_list) == maximum_matching(list(graph.edges))


@pytest.mark.parametrize("holder", [UserList, deque, frozenset, iter])
def test_other_holders_of_edges(holder):
    assert maximum_matching(holder([(0, 1), (1, 2), (2, 3)])) == [(0, 1), (2, 3)]


def test_a_hole_is_no_vertex():
    graph = rustworkx.generators.path_graph(3)
    graph.remove_node(0)
    assert has_perfect_matching(graph, n=2)
    assert maximum_matching(graph) == [(1, 2)]


def views_of(graph):
    yield from (graph.edges, graph.edges(), graph.edges(data=True), graph.edges.data("weight", default=0.5))
    yield graph.edges(list(graph))
    if graph.is_multigraph():
        yield from (graph.edges(keys=True), graph.edges(keys=True, data=True))
    if graph.is_directed():
        yield from (graph.in_edges, graph.in_edges(data=True))


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph, nx.DiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize(
    "label",
    [
        int,
        np.int8,
        str,
        lambda v: (v, v),
        lambda v: v - 3,
        lambda v: v + 0.5,
        lambda v: v << 40,
        lambda v: v << 70,
    ],
)
def test_edge_views(kind, label):
    edges = [(label(u), label(v)) for u, v in [*nx.petersen_graph().edges, (1, 0), (4, 4)]]
    for view in views_of(kind(edges)):
        check_all(nx.Graph(edges), view)


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph, nx.DiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize(
    "edges", [[], [(2, 1)], [(0, 1)], [(2**31 - 2, 7)], [("a", "b")], [("a", 3)]], ids=str
)
@pytest.mark.parametrize("isolated", [[], [5], [5, "x"]], ids=str)
def test_a_view_has_the_nodes_of_its_graph(kind, edges, isolated):
    graph = kind(edges)
    graph.add_nodes_from(isolated)
    for each in (graph, graph.subgraph(list(graph)[1:])):
        for view in views_of(each):
            check_all(nx.Graph(each), view)
            check_all(nx.Graph(each), pickle.loads(pickle.dumps(view)) if each is graph else view, len(each))
            assert set(maximal_independent_set(view)) <= set(each)


@pytest.mark.parametrize("label", [int, np.int8, np.uint64, bool, np.bool_, IntEnum("Bit", "a b", start=0)])
def test_a_view_gives_plain_ints_ascending(label):
    graph = nx.Graph([(label(1), label(0)), (4, 3)])
    graph.add_node("x")
    assert repr(maximum_matching(graph.edges)) == "[(0, 1), (3, 4)]"
    assert [type(v) for v in maximal_independent_set(graph.edges)] == [int, int, str]


def test_different_nodes_with_one_value_stay_apart():
    class Scalar:
        def __index__(self):
            return 1

    graph = nx.path_graph([Scalar() for _ in range(4)])
    check_all(graph, graph.edges)


def test_with_another_n_a_view_of_integers_is_an_edge_array():
    for view in views_of(nx.MultiGraph([(2, 1)])):
        for function in FUNCTIONS:
            assert function(view, 4, rng=1) == function([(2, 1)], 4, rng=1)
            with pytest.raises(ValueError, match=r"vertex 2 is not in range\(1\)"):
                function(view, 1)
    assert maximal_independent_set(nx.Graph().edges, 2) == [0, 1]


def test_a_view_of_some_edges():
    graph = nx.path_graph("abcdef")
    graph.add_node("z")
    assert maximum_matching(graph.edges("a", data=True)) == [("a", "b")]
    assert has_perfect_matching(graph.edges("a"))
    assert not has_perfect_matching(graph.edges(["a", "z"]))


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
def test_views_of_graphs(kind):
    graph = kind(nx.gnp_random_graph(30, 0.2, 1))
    for view in (
        graph.subgraph([29, 3, 8, 1, 17, 20, 11, 12]),
        graph.subgraph(range(5, 30)),
        graph.edge_subgraph(list(graph.edges)[::3]),
        nx.restricted_view(graph, [2], list(graph.edges)[::2]),
        graph.to_directed().to_undirected(as_view=True),
    ):
        check_all(nx.Graph(view), view)
