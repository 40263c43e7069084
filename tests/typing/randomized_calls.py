"""For `mypy --strict`, and never run. Each ignored error is a call that a checker must reject."""

import gzip
import io
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any, Generic, TypeVar, assert_type

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from primality_core.randomized import (
    PairwiseIndependent,
    StronglyUniversalHash,
    UniversalHash,
    amplify,
    chernoff_bound,
    has_perfect_matching,
    las_vegas,
    majority_vote,
    markov_bound,
    maximal_independent_set,
    maximum_matching,
    polynomials_equal,
    read_dimacs,
    restart,
    rounds_needed,
    sat_from_oracle,
    solve_2sat,
    solve_ksat,
    tsp_from_oracle,
)

Node = TypeVar("Node")


# These stand for other libraries' classes, whose stubs may not be installed.
class Network(Generic[Node]):
    def __iter__(self) -> Iterator[Node]:
        raise NotImplementedError

    def is_directed(self) -> bool:
        return False


class KeyedEdges(Generic[Node]):
    def __iter__(self) -> Iterator[tuple[Node, Node, int]]:
        raise NotImplementedError

    def __setstate__(self, state: dict[str, Any]) -> None: ...


class PyGraph:
    def node_indices(self) -> list[int]:
        return []

    def edge_list(self) -> list[tuple[int, int]]:
        return []


class Sparse:
    def tocoo(self, copy: bool = False) -> "Sparse":
        return self


class Frame:
    def __len__(self) -> int:
        return 0

    def __array__(self, dtype: object = None) -> NDArray[Any]:
        raise NotImplementedError

    def drop_nulls(self) -> None: ...


class BigInteger:
    def __index__(self) -> int:
        return 1


def graphs(edges: NDArray[np.uint16], floats: NDArray[np.float64], network: Network[str]) -> None:
    assert_type(maximum_matching([(0, 1)]), list[tuple[int, int]])
    assert_type(maximum_matching(edges, np.int8(4), error=Fraction(1, 9), rng=1), list[tuple[int, int]])
    assert_type(maximum_matching(Sparse(), timeout=1, progress=print), list[tuple[int, int]])
    assert_type(maximum_matching(network), list[tuple[str, str]])
    assert_type(maximal_independent_set(network, deterministic=True), list[str])
    assert_type(maximal_independent_set({(0, 1)}), list[int])
    assert_type(maximal_independent_set(zip(range(3), range(3), strict=True)), list[int])
    assert_type(maximal_independent_set([edges, edges]), list[int])
    assert_type(maximal_independent_set(Frame()), list[int])
    assert_type(has_perfect_matching([[BigInteger(), 0]]), bool)
    assert_type(has_perfect_matching([], n=2), bool)
    assert_type(has_perfect_matching(network), bool)
    assert_type(maximum_matching(Sparse(), method="tutte", biadjacency=True), list[tuple[int, int]])
    assert_type(maximum_matching(KeyedEdges[str]()), list[tuple[str, str]])
    assert_type(maximal_independent_set(PyGraph()), list[int])
    has_perfect_matching(edges, method="edmonds")  # type: ignore[arg-type]
    has_perfect_matching(floats)  # type: ignore[arg-type]
    has_perfect_matching([(0, 1.0)])  # type: ignore[list-item]
    has_perfect_matching({0: [1]})  # type: ignore[arg-type]
    has_perfect_matching("graph.txt")  # type: ignore[arg-type]
    maximum_matching(floats)  # type: ignore[arg-type]
    maximum_matching(edges, n=4.0)  # type: ignore[call-overload]
    maximal_independent_set(edges, rng=0.5)  # type: ignore[call-overload]


def formulas(table: NDArray[np.int64], floats: NDArray[np.float64]) -> None:
    assert_type(solve_2sat([[1, -2], [2]]), list[int] | None)
    assert_type(solve_2sat(table, max_flips=np.int64(9)), list[int] | None)
    assert_type(solve_ksat(({v, -1} for v in range(1, 9)), error=None), list[int] | None)
    assert_type(solve_ksat(Frame()), list[int] | None)
    assert_type(sat_from_oracle([[1]], lambda clauses: solve_2sat(clauses) is not None), list[int] | None)
    assert_type(tsp_from_oracle(table, lambda d, budget: d[0][1] <= budget), list[int])
    assert_type(read_dimacs("f.cnf", strict=False), list[list[int]])
    for source in (Path("f.cnf"), b"f.cnf", np.str_("f.cnf"), io.StringIO(), io.BytesIO()):
        read_dimacs(source)
    with gzip.open("f.cnf.gz") as file:
        read_dimacs(file)
    solve_2sat([[1.0]])  # type: ignore[list-item]
    solve_2sat([1, 2])  # type: ignore[list-item]
    solve_ksat("f.cnf")  # type: ignore[arg-type]
    solve_ksat(table, max_flips=1e6)  # type: ignore[arg-type]
    sat_from_oracle(table, lambda: True)  # type: ignore[arg-type, misc]
    tsp_from_oracle(floats, lambda d, budget: True)  # type: ignore[arg-type]
    read_dimacs(3)  # type: ignore[arg-type]


def families(
    keys: NDArray[np.int32],
    objects: NDArray[np.object_],
    floats: NDArray[np.float64],
    masked: np.ma.MaskedArray[tuple[int], np.dtype[np.int64]],
) -> None:
    f, h = PairwiseIndependent(7, rng=1), UniversalHash(np.int64(7), 3, a=1, b=2)
    assert_type((f.order, f.a, f.b, h.order, h.buckets), tuple[int, int, int, int, int])
    assert_type(PairwiseIndependent.family(7), Iterator[PairwiseIndependent])
    assert_type(StronglyUniversalHash.family(8, 2), Iterator[StronglyUniversalHash])
    assert_type(StronglyUniversalHash(8, 2, rng=1)(3), int)
    assert_type(UniversalHash.family(7, 3), Iterator[UniversalHash])
    assert_type((f(1), h(np.uint8(1)), h(BigInteger())), tuple[int, int, int])
    assert_type(f(keys, threads=2), NDArray[np.uint64])
    assert_type(f(objects), NDArray[np.uint64])
    assert_type(f(range(7)), NDArray[np.uint64])
    assert_type(h([[1, 2], [3, 4]]), NDArray[np.uint64])
    assert_type(h(masked), np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]])
    assert_type(h(Frame()), Frame)
    f(1.0)  # type: ignore[call-overload]
    f("1")  # type: ignore[call-overload]
    f(list[float]())  # type: ignore[arg-type]
    h(floats)  # type: ignore[arg-type]
    f.a = 2  # type: ignore[misc]
    PairwiseIndependent(7.0)  # type: ignore[arg-type]
    UniversalHash(7, 3.0)  # type: ignore[arg-type]


def identities() -> None:
    def square(x: int) -> int:
        return x * x

    result = polynomials_equal(square, lambda x: x**2, variables=1, degree=2)
    assert_type((result.equal, result.error_bound, result.rounds), tuple[bool, float, int])
    assert_type(result.point, tuple[int, ...] | None)
    assert_type(result.prime, int | None)
    assert_type(result.values, tuple[int, int] | None)
    polynomials_equal(square, square, variables=1, degree=2.0)  # type: ignore[arg-type]
    polynomials_equal(square, Fraction, variables=1, degree=2)  # type: ignore[arg-type]


def repetition() -> None:
    def word(rng: Generator) -> str:
        return str(rng.integers(2))

    def search(steps: int, *, rng: Generator) -> bytes | None:
        return rng.bytes(steps) or None

    def misnamed(generator: Generator) -> bool:
        return True

    def unhashable() -> list[int]:
        return []

    answer = amplify(lambda rng: rng.random() < 0.5, certain=np.True_, failure=Fraction(1, 4))
    assert_type((answer.value, answer.error_bound, answer.rounds), tuple[bool, float, int])
    assert_type(las_vegas(word, lambda: True).value, bool)
    assert_type(majority_vote(word).value, str)
    assert_type(majority_vote(lambda: 42).value, int)
    assert_type(majority_vote(lambda rng: bytes(rng.bytes(1))).value, bytes)
    assert_type(restart(search, mean=np.int64(6)).value, bytes | None)
    assert_type(restart(lambda steps: str(steps), mean=6).value, str | None)
    assert_type(restart(lambda steps, rng: bytes(rng.bytes(steps)), mean=6).value, bytes | None)
    amplify(misnamed)  # type: ignore[arg-type]
    amplify(word, certain=1)  # type: ignore[arg-type]
    majority_vote(unhashable)  # type: ignore[type-var]
    restart(word, mean=6)  # type: ignore[arg-type]


def bounds() -> None:
    assert_type(rounds_needed(1e-9, Fraction(1, 4)), int)
    assert_type(rounds_needed(np.float32(0.5), advantage=0.1), int)
    assert_type(chernoff_bound(np.int64(9), 0.5, 1, tail="both"), float)
    assert_type(markov_bound(10, 40), float)
    rounds_needed(0.1, 0.5, advantage=0.1)  # type: ignore[call-overload]
    chernoff_bound(9.0, 0.5, 0.5)  # type: ignore[arg-type]
    chernoff_bound(9, 0.5, 0.5, tail="left")  # type: ignore[arg-type]
    markov_bound("10", 40)  # type: ignore[arg-type]
