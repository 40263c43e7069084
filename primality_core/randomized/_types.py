"""What the public functions accept, for type checkers. Other libraries are known by their methods alone."""

import numbers
from collections.abc import Hashable, Iterable, Iterator, Sequence, Set
from typing import TYPE_CHECKING, Any, Protocol, SupportsIndex, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from numpy.random import Generator

Label = TypeVar("Label", bound=Hashable)
Result = TypeVar("Result")
_Label_co = TypeVar("_Label_co", bound=Hashable, covariant=True)
_Result_co = TypeVar("_Result_co", covariant=True)

Real: TypeAlias = float | numbers.Real | np.floating[Any] | np.integer[Any]
IntegerElement: TypeAlias = np.integer[Any] | np.bool_ | np.object_
Integer: TypeAlias = SupportsIndex | np.bool_


class IntegerArray(Protocol):
    """An array, a column or a frame."""

    def __len__(self) -> int: ...
    def __array__(self) -> NDArray[IntegerElement]: ...


class _NetworkxGraph(Protocol[_Label_co]):
    def __iter__(self) -> Iterator[_Label_co]: ...
    def is_directed(self) -> bool: ...


class _EdgeView(Protocol[_Label_co]):
    """Of NetworkX. The way in which it is unpickled tells it from a list or an array."""

    def __iter__(self) -> Iterator[tuple[_Label_co, _Label_co, *tuple[Any, ...]]]: ...
    def __setstate__(self, state: dict[str, Any], /) -> None: ...


class _RustworkxGraph(Protocol):
    def node_indices(self) -> object: ...
    def edge_list(self) -> object: ...


class SparseMatrix(Protocol):
    """A SciPy sparse matrix or array."""

    @property
    def tocoo(self) -> object: ...


class _SparseBase(Protocol):
    """SciPy's stubs give the base classes, sparray and spmatrix, no other method in common."""

    @property
    def __assoc_stacked__(self) -> object: ...


Row: TypeAlias = Sequence[Integer] | IntegerArray
Table: TypeAlias = Sequence[Row] | IntegerArray
LabelledGraph: TypeAlias = _NetworkxGraph[Label] | _EdgeView[Label]
NumberedGraph: TypeAlias = Table | Set[Row] | Iterator[Row] | SparseMatrix | _SparseBase | _RustworkxGraph
ClauseList: TypeAlias = Iterable[Iterable[Integer] | IntegerArray] | IntegerArray


class Readable(Protocol):
    def read(self) -> str | bytes: ...


# A protocol, since beside a Callable in a union mypy holds every lambda to that Callable's parameters.
class _TakesNothing(Protocol):
    def __call__(self) -> object: ...


class TakesGenerator(Protocol[_Result_co]):
    def __call__(self, *, rng: "Generator") -> _Result_co: ...


class TakesStepsAndGenerator(Protocol[_Result_co]):
    def __call__(self, steps: int, /, *, rng: "Generator") -> _Result_co: ...


Test: TypeAlias = _TakesNothing | TakesGenerator[object]
