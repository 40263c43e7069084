"""The functions a + i*b over a finite field: pairwise independent, 2-universal, and strongly universal."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Self, SupportsIndex, TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from primality_core._elementwise.calls import Call
from primality_core._elementwise.containers import find_adapter
from primality_core._elementwise.dtypes import UINT64, DType, DTypeName, checked_dtype, converted
from primality_core._elementwise.operands import as_complete_array
from primality_core._integers import WORD_LIMIT, as_int, describe, positive_int
from primality_core._modular.arithmetic import mulmod
from primality_core._primes.testing import is_prime
from primality_core._randomness import Randomness, Seed
from primality_core._threads import checked_threads
from primality_core._types import Container, FixedWidth, Integer, Masked, Objects, Sequences, Unchanging
from primality_core.randomized import _binary_fields

_Same = TypeVar("_Same", bound=Unchanging)
_Many: TypeAlias = Sequences | FixedWidth | Objects
_AnyMasked: TypeAlias = "np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]"
_Threads: TypeAlias = SupportsIndex | None


def _checked_order(order: SupportsIndex) -> int:
    q = as_int(order, "order")
    if not (2 <= q <= WORD_LIMIT and (q.bit_count() == 1 or is_prime(q))):
        raise ValueError(f"order must be a prime or a power of two, from 2 to 2**64, not {describe(q)}")
    return q


def _powers_of_two(order: SupportsIndex, buckets: SupportsIndex) -> tuple[int, int]:
    """Buckets are equally likely only if their number divides the order."""
    q, m = as_int(order, "order"), as_int(buckets, "buckets")
    if not (2 <= q <= WORD_LIMIT and q.bit_count() == 1):
        raise ValueError(f"order must be a power of two, from 2 to 2**64, not {describe(q)}")
    if m < 1 or q % m:
        raise ValueError(f"buckets must be a power of two, from 1 to the order {q}, not {describe(m)}")
    return q, m


def _in_field(value: int, name: str, least: int, order: int) -> int:
    if not least <= value < order:
        raise ValueError(f"{name} must be from {least} to {order - 1}, not {describe(value)}")
    return value


def _coefficients(
    order: int, a: SupportsIndex | None, b: SupportsIndex | None, least_b: int, rng: Seed
) -> dict[str, int]:
    if a is None and b is None:
        source = Randomness(rng)
        return {"a": source.below(order, 1)[0], "b": least_b + source.below(order - least_b, 1)[0]}
    if a is None or b is None:
        raise TypeError("give both a and b, or neither")
    return {
        "a": _in_field(as_int(a, "a"), "a", 0, order),
        "b": _in_field(as_int(b, "b"), "b", least_b, order),
    }


def _apply(function: "_FieldFunction", i: object, buckets: int, dtype: DType, threads: int | None) -> object:
    if adapter := find_adapter((i,)):
        return adapter.apply(Call(function, ("i",), UINT64, threads, dtype), (i,))
    keys, q = as_complete_array(i, "i"), function.order
    shape = keys.shape
    keys = np.array([as_int(key, "i") for key in keys.flat], object) if keys.dtype.hasobject else keys.ravel()
    for extreme in (keys.min(), keys.max()) if keys.size else ():
        _in_field(int(extreme), "i", 0, q)
    keys = keys.astype(np.uint64, copy=False)
    if q.bit_count() == 1:
        values = _binary_fields.multiply(keys, function.b, q.bit_length() - 1) ^ np.uint64(function.a)
    else:  # subtracting q - a cannot overflow, as adding a could
        values, minus_a = mulmod(keys, function.b, q, threads=threads), np.uint64(q - function.a)
        values = values - minus_a + (values < minus_a) * np.uint64(q)
    if buckets < q:
        values %= np.uint64(buckets)
    values = converted(values, dtype)
    return values.reshape(shape) if shape else int(values[0])


class _FieldFunction:
    order: int
    a: int
    b: int

    def _bucket_count(self) -> int:
        return self.order

    @overload
    def __call__(self, i: _Same, *, dtype: DTypeName = None, threads: _Threads = None) -> _Same: ...
    @overload
    def __call__(self, i: Container, *, dtype: DTypeName = None, threads: _Threads = None) -> Any: ...
    @overload
    def __call__(self, i: Integer, *, dtype: DTypeName = None, threads: _Threads = None) -> int: ...
    @overload
    def __call__(self, i: Masked, *, dtype: DTypeName = None, threads: _Threads = None) -> _AnyMasked: ...
    @overload
    def __call__(self, i: _Many, *, dtype: None = None, threads: _Threads = None) -> NDArray[np.uint64]: ...
    @overload
    def __call__(self, i: _Many, *, dtype: type | DType | str, threads: _Threads = None) -> NDArray[Any]: ...
    def __call__(self, i: object, *, dtype: DTypeName = None, threads: _Threads = None) -> object:
        wanted = UINT64 if (checked := checked_dtype(dtype)) is None else checked
        return _apply(self, i, self._bucket_count(), wanted, checked_threads(threads))


@dataclass(frozen=True, init=False)
class PairwiseIndependent(_FieldFunction):
    """A function i -> a + i*b, whose values at any two points are exactly independent and uniform.

    The field has `order` elements, 0 to order - 1: a prime below 2**64, or 2**k up to 2**64. In GF(2**k)
    an element's bits are a polynomial's coefficients, modulo the least irreducible one of degree k with a
    constant term. `a` and `b` are drawn at random unless given. Calling it is elementwise, and gives uint64
    or `dtype`.

    >>> PairwiseIndependent(7, a=1, b=3)(range(7))
    array([1, 4, 0, 3, 6, 2, 5], dtype=uint64)
    >>> len({(f(2), f(5)) for f in PairwiseIndependent.family(8)})
    64
    """

    order: int
    a: int
    b: int

    def __init__(
        self,
        order: SupportsIndex,
        *,
        a: SupportsIndex | None = None,
        b: SupportsIndex | None = None,
        rng: Seed = None,
    ) -> None:
        q = _checked_order(order)
        vars(self).update(order=q, **_coefficients(q, a, b, 0, rng))

    @classmethod
    def family(cls, order: SupportsIndex) -> Iterator[Self]:
        """All order**2 functions, lazily."""
        q = _checked_order(order)
        return (cls(q, a=a, b=b) for a in range(q) for b in range(q))


@dataclass(frozen=True, init=False)
class UniversalHash(_FieldFunction):
    """A function i -> (a + i*b) % buckets, under which two keys collide with at most the chance 1/buckets.

    The keys are the elements of a field, as for `PairwiseIndependent`, and b is never 0: this is Carter
    and Wegman's family. Calling it is elementwise, and gives uint64 or `dtype`.

    >>> UniversalHash(2**61 - 1, 10, a=5, b=7)([1, 2, 3])
    array([2, 9, 6], dtype=uint64)
    >>> sum(h(1) == h(2) for h in UniversalHash.family(7, 3)), 7 * 6 // 3
    (10, 14)
    """

    order: int
    buckets: int
    a: int
    b: int

    def __init__(
        self,
        order: SupportsIndex,
        buckets: SupportsIndex,
        *,
        a: SupportsIndex | None = None,
        b: SupportsIndex | None = None,
        rng: Seed = None,
    ) -> None:
        q = _checked_order(order)
        vars(self).update(order=q, buckets=positive_int(buckets, "buckets"), **_coefficients(q, a, b, 1, rng))

    def _bucket_count(self) -> int:
        return self.buckets

    @classmethod
    def family(cls, order: SupportsIndex, buckets: SupportsIndex) -> Iterator[Self]:
        """All order * (order - 1) functions, lazily."""
        q, m = _checked_order(order), positive_int(buckets, "buckets")
        return (cls(q, m, a=a, b=b) for a in range(q) for b in range(1, q))


@dataclass(frozen=True, init=False)
class StronglyUniversalHash(_FieldFunction):
    """A function that sends two different keys to each pair of buckets with exactly the chance 1/buckets**2.

    It takes the low bits of a + i*b in GF(2**k), the field of `PairwiseIndependent`, where b may be 0.
    `order` and `buckets` are powers of two, with buckets <= order <= 2**64, and the keys are 0 to order - 1.
    `a` and `b` are drawn at random unless given. Calling it is elementwise, and gives uint64 or `dtype`.

    >>> StronglyUniversalHash(2**64, 16, a=5, b=7)([1, 2, 3])
    array([ 2, 11, 12], dtype=uint64)
    >>> sum((h(1), h(6)) == (3, 0) for h in StronglyUniversalHash.family(16, 4)), 16**2 // 4**2
    (16, 16)
    """

    order: int
    buckets: int
    a: int
    b: int

    def __init__(
        self,
        order: SupportsIndex,
        buckets: SupportsIndex,
        *,
        a: SupportsIndex | None = None,
        b: SupportsIndex | None = None,
        rng: Seed = None,
    ) -> None:
        q, m = _powers_of_two(order, buckets)
        vars(self).update(order=q, buckets=m, **_coefficients(q, a, b, 0, rng))

    def _bucket_count(self) -> int:
        return self.buckets

    @classmethod
    def family(cls, order: SupportsIndex, buckets: SupportsIndex) -> Iterator[Self]:
        """All order**2 functions, lazily."""
        q, m = _powers_of_two(order, buckets)
        return (cls(q, m, a=a, b=b) for a in range(q) for b in range(q))


# Pickles then hold the public names.
for _family in (PairwiseIndependent, UniversalHash, StronglyUniversalHash):
    _family.__module__ = "primality_core.randomized"
