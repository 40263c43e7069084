"""The public functions on matchings, and their choice of method."""

from collections.abc import Hashable
from typing import Any, Literal, SupportsIndex, TypeAlias, get_args, overload

from primality_core._randomness import Randomness, Seed
from primality_core._watch import ProgressCallback, Watch
from primality_core.randomized import _blossom, _tutte
from primality_core.randomized._bounds import DEFAULT_ERROR, checked_error
from primality_core.randomized._graphs import as_graph
from primality_core.randomized._steps import parts
from primality_core.randomized._types import Label, LabelledGraph, NumberedGraph, Real

Method: TypeAlias = Literal["auto", "blossom", "tutte"]


def _wants_tutte(method: object) -> bool:
    """Never by "auto": the blossom algorithm is certain, and the faster on dense graphs too."""
    if not isinstance(method, str) or method not in get_args(Method):
        raise ValueError(f"method must be 'auto', 'blossom' or 'tutte', not {method!r}")
    return method == "tutte"


def has_perfect_matching(
    graph: LabelledGraph[Hashable] | NumberedGraph,
    n: SupportsIndex | None = None,
    *,
    method: Method = "auto",
    biadjacency: bool = False,
    error: Real = DEFAULT_ERROR,
    rng: Seed = None,
    timeout: float | None = None,
    progress: ProgressCallback | None = None,
) -> bool:
    """Whether disjoint edges cover all vertices. It is certain, but for a False from `method="tutte"`.

    That errs with at most the chance `error`. The arguments and limits are those of `maximum_matching`.
    With `biadjacency`, every row and every column must be covered, so only a square matrix gives True.

    >>> has_perfect_matching([(0, 1), (1, 2), (2, 3)]), has_perfect_matching([(0, 1)], n=4)
    (True, False)
    """
    watch, by_tutte = Watch(timeout, progress), _wants_tutte(method)
    bound, source = checked_error(error), Randomness(rng)
    simple = as_graph(graph, n, watch, biadjacency=biadjacency)
    if by_tutte:
        return _tutte.has_perfect_matching(simple, bound, source, watch)
    return _blossom.has_perfect_matching(simple, watch)


@overload
def maximum_matching(
    graph: LabelledGraph[Label],
    n: SupportsIndex | None = None,
    *,
    method: Method = "auto",
    biadjacency: bool = False,
    error: Real = DEFAULT_ERROR,
    rng: Seed = None,
    timeout: float | None = None,
    progress: ProgressCallback | None = None,
) -> list[tuple[Label, Label]]: ...
@overload
def maximum_matching(
    graph: NumberedGraph,
    n: SupportsIndex | None = None,
    *,
    method: Method = "auto",
    biadjacency: bool = False,
    error: Real = DEFAULT_ERROR,
    rng: Seed = None,
    timeout: float | None = None,
    progress: ProgressCallback | None = None,
) -> list[tuple[int, int]]: ...
def maximum_matching(
    graph: LabelledGraph[Label] | NumberedGraph,
    n: SupportsIndex | None = None,
    *,
    method: Method = "auto",
    biadjacency: bool = False,
    error: Real = DEFAULT_ERROR,
    rng: Seed = None,
    timeout: float | None = None,
    progress: ProgressCallback | None = None,
) -> list[tuple[Label, Label]] | list[tuple[int, int]]:
    """As many disjoint edges as the graph has. That is certain, unless `method` is "tutte".

    The graph is an (m, 2) edge array on `n` vertices (by default, up to the largest named), a NetworkX
    graph or edge view, a rustworkx graph, or a symmetric SciPy sparse matrix. With `biadjacency` it is a
    SciPy sparse matrix of any shape, rows against columns, and edges come back as (row, column). Weights
    and self-loops are ignored.

    "blossom", which "auto" chooses, is Edmonds's algorithm: it takes linear memory and no randomness.
    "tutte" eliminates in a random matrix, and misses a larger matching with at most the chance `error`.
    It takes cubic time in each component, and raises MemoryError at once for a matrix that has over
    2**28 entries, or cannot fit.

    >>> maximum_matching([(0, 1), (1, 2), (2, 0), (2, 3)])
    [(0, 1), (2, 3)]
    """
    watch, by_tutte = Watch(timeout, progress), _wants_tutte(method)
    bound, source = checked_error(error), Randomness(rng)
    simple = as_graph(graph, n, watch, biadjacency=biadjacency)
    if by_tutte:
        first, second = _tutte.matched_ends(simple, bound, source, watch)
    else:
        first, second = _blossom.matched_ends(simple, watch)
    if simple.rows is not None:
        second = second - simple.rows
    quiet = watch.without_progress()
    pairs: list[tuple[Any, Any]] = []
    for part in parts(first.size, quiet):
        pairs += zip(simple.named(first[part], quiet), simple.named(second[part], quiet), strict=True)
    return pairs
