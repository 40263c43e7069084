"""Finds the edges in a SciPy sparse matrix."""

from itertools import chain
from typing import Any

import numpy as np

from primality_core._integers import Array
from primality_core._watch import Watch
from primality_core.randomized._steps import (
    distinct,
    extremes,
    firsts,
    gathered,
    joined,
    selected,
    sort,
    stable_order,
    taken,
)

_MISSING = "the matrix has missing values (NaN): set them to 0 for no edge, or to 1 for one"


def _expanded(matrix: Any) -> tuple[Array, Array, Array]:
    """Of CSR or CSC. SciPy does not check that indptr ascends, and its own conversion relies on that."""
    indptr, count = matrix.indptr, int(matrix.indptr[-1])
    descends = (indptr[1:] < indptr[:-1]).any()  # a difference could wrap round
    if indptr[0] or descends or count > min(matrix.indices.size, matrix.data.size):
        raise ValueError("the matrix is malformed: its indptr must ascend from 0 to the number of entries")
    major = np.repeat(np.arange(indptr.size - 1, dtype=np.int32), indptr[1:] - indptr[:-1])
    minor = matrix.indices[:count]
    rows, columns = (major, minor) if matrix.format == "csr" else (minor, major)
    return rows, columns, matrix.data[:count]


def _entries(matrix: Any, watch: Watch) -> tuple[Array, Array, Array]:
    """Rows, columns and values, with no repeated entries added up."""
    if matrix.format in ("csr", "csc"):
        return _expanded(matrix)
    # These two hold Python objects, which SciPy would convert in one long call.
    if matrix.format == "dok":
        ends = gathered(chain.from_iterable(matrix.keys()), np.int64, watch)
        return ends[::2], ends[1::2], gathered(matrix.values(), matrix.dtype, watch)
    if matrix.format == "lil":
        lengths = gathered(map(len, matrix.rows), np.intp, watch)
        return (
            np.repeat(np.arange(matrix.shape[0], dtype=np.intp), lengths),
            gathered(chain.from_iterable(matrix.rows), np.int64, watch),
            gathered(chain.from_iterable(matrix.data), matrix.dtype, watch),
        )
    stored = matrix.tocoo(copy=False)
    return stored.row, stored.col, stored.data


def _sums_are_not_zero(values: Array, starts: Array) -> Array:
    if values.dtype.kind != "i":
        with np.errstate(over="ignore", invalid="ignore"):
            sums = np.add.reduceat(values, starts)
        if np.isnan(sums).any():  # opposite infinities
            raise ValueError(_MISSING)
        return np.asarray(sums != 0)
    # A sum that wraps round to 0 is a multiple of 2**64, which a rough sum tells from 0.
    wrapped, rough = (np.add.reduceat(values, starts, dtype=dtype) for dtype in (np.int64, np.float64))
    return np.asarray((wrapped != 0) | (np.abs(rough) > 2.0**63))


def _occupied(rows: Array, columns: Array, values: Array, watch: Watch) -> Array:
    """The sorted keys of the places whose entries do not add up to 0."""

    def keys_of(part: slice) -> Array:
        return np.asarray(rows[part].astype(np.int64) << 32 | columns[part])

    keys = joined(keys_of, values.size, watch)
    if not values.all():
        keys = selected(keys, values != 0, watch)
    if (keys[1:] > keys[:-1]).all():  # as in canonical CSR, whose flag goes stale if its arrays are changed
        return keys
    occupied = distinct(keys, watch)
    if occupied.size == keys.size or (values.dtype.kind != "c" and values.min() >= 0):
        return occupied
    by_column = stable_order(columns, watch)
    order = taken(by_column, stable_order(taken(rows, by_column, watch), watch), watch)
    keys = taken(joined(keys_of, values.size, watch), order, watch)
    starts = np.flatnonzero(firsts(keys))
    return taken(keys, starts[_sums_are_not_zero(taken(values, order, watch), starts)], watch)


def occupied_places(matrix: Any, watch: Watch) -> Array:
    """The sorted keys, row << 32 | column, of a matrix whose sides are under 2**31. It is left as it is."""
    rows, columns, values = _entries(matrix, watch)
    if not rows.size == columns.size == values.size:
        raise ValueError("the matrix is malformed: its indices and its values differ in number")
    for indices, length in zip((rows, columns), matrix.shape, strict=True):
        for index in extremes(indices, watch) if indices.size else ():
            if not 0 <= index < length:
                raise ValueError(
                    f"the matrix is malformed: index {index} is outside its shape {matrix.shape}"
                )
    if values.dtype.kind in "fc" and np.isnan(values).any():
        raise ValueError(_MISSING)
    return _occupied(rows, columns, values, watch)


def edges_of_matrix(matrix: Any, watch: Watch) -> Array:
    """For a square matrix."""
    keys = occupied_places(matrix, watch)
    mirrored = joined(lambda part: (keys[part] & 2**32 - 1) << 32 | keys[part] >> 32, keys.size, watch)
    sort(mirrored, watch)
    if not np.array_equal(keys, mirrored):
        raise ValueError(
            "the matrix is not symmetric, so the graph is directed; pass abs(a) + abs(a.T), "
            "or for rows against columns, biadjacency=True"
        )

    def upper_triangle(part: slice) -> Array:
        row, column = keys[part] >> 32, keys[part] & 2**32 - 1
        return np.column_stack([row[row <= column], column[row <= column]])

    return joined(upper_triangle, keys.size, watch)
