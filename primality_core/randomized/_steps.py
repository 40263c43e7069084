"""Bulk work on large inputs, cut into steps between which a deadline and Ctrl-C take effect."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from time import monotonic
from typing import Any, TypeVar

import numpy as np

from primality_core._integers import Array
from primality_core._watch import Watch

_Item = TypeVar("_Item")

STEP_SECONDS = 0.02
# Lengths: work that is not worth a pause, a batch of Python objects, and a part of an array.
_TRIFLE = _LONGEST_BATCH = 1 << 16
_PART = 1 << 20


def pause(watch: Watch, size: int | None = None) -> None:
    """Call between passes over so many elements."""
    if size is None or size > _TRIFLE:
        watch.step("preparing", 0, 1)


def batches(items: Iterable[_Item], watch: Watch) -> Iterator[list[_Item]]:
    """They grow only while they are quick, since an item may be slow to come or to use."""
    source, length = iter(items), 4
    paused = started = monotonic()
    while batch := list(islice(source, length)):
        yield batch
        now = monotonic()
        if now - started < STEP_SECONDS:
            length = min(2 * length, _LONGEST_BATCH)
        if now - paused >= STEP_SECONDS:
            pause(watch)
            paused = now
        started = monotonic()


def listed(items: Iterable[_Item], watch: Watch) -> list[_Item]:
    found: list[_Item] = []
    for batch in batches(items, watch):
        found += batch
    return found


def gathered(items: Iterable[Any], dtype: Any, watch: Watch) -> Array:
    """Of numbers that the dtype holds."""
    pieces = (np.fromiter(batch, dtype, len(batch)) for batch in batches(items, watch))
    return np.concatenate([np.empty(0, dtype), *pieces])


def parts(size: int, watch: Watch) -> Iterator[slice]:
    """Slices that cover range(size); at least one."""
    for start in range(0, max(size, 1), _PART):
        pause(watch, size)
        yield slice(start, min(start + _PART, size))


def joined(work: Callable[[slice], Array], size: int, watch: Watch) -> Array:
    """work(slice(0, size)), for work that gives at most one row for each element."""
    if size <= _PART:
        pause(watch, size)
        return work(slice(0, size))
    empty, filled = work(slice(0, 0)), 0
    result = np.empty((size, *empty.shape[1:]), empty.dtype)
    for piece in map(work, parts(size, watch)):
        result[filled : filled + len(piece)] = piece
        filled += len(piece)
    return result[:filled]


def taken(values: Array, indices: Array, watch: Watch) -> Array:
    return joined(lambda part: values[indices[part]], len(indices), watch)


def selected(values: Array, mask: Array, watch: Watch) -> Array:
    return joined(lambda part: values[part][mask[part]], len(mask), watch)


def as_list(values: Array, watch: Watch) -> list[Any]:
    found: list[Any] = []
    for part in parts(len(values), watch):
        found += values[part].tolist()
    return found


def extremes(values: Array, watch: Watch) -> tuple[int, int]:
    """The least and the greatest, of at least one."""
    found = [(int(values[part].min()), int(values[part].max())) for part in parts(len(values), watch)]
    return min(found)[0], max(greatest for _, greatest in found)


def counted(values: Array, limit: int, watch: Watch) -> Array:
    """How often each number below the limit occurs."""
    counts = np.zeros(limit, np.int64)
    for part in parts(values.size, watch):
        np.add.at(counts, values[part], 1)
    return counts


def sort(keys: Array, watch: Watch) -> None:
    """In place."""
    pause(watch, keys.size)
    if keys.size <= 4 * _PART:
        keys.sort()
        return
    middle = keys.size // 2
    keys.partition(middle)
    sort(keys[:middle], watch)
    sort(keys[middle:], watch)


def firsts(keys: Array) -> Array:
    """Marks the first of each run of equal keys."""
    mask = np.empty(keys.size, bool)
    mask[:1], mask[1:] = True, keys[1:] != keys[:-1]
    return mask


def distinct(keys: Array, watch: Watch) -> Array:
    """Ascending. The keys are left sorted."""
    sort(keys, watch)
    return selected(keys, firsts(keys), watch)


def stable_order(keys: Array, watch: Watch) -> Array:
    """A stable argsort, for keys from 0 to 2**32 - 1."""
    if keys.size > 2**32:  # a key and its place do not fit in one word
        return np.argsort(keys, kind="stable")

    def packed(part: slice) -> Array:
        places = np.arange(part.start, part.stop, dtype=np.uint64)
        return np.asarray(keys[part].astype(np.uint64) << 32 | places)

    words = joined(packed, keys.size, watch)
    sort(words, watch)
    words &= 2**32 - 1
    return words.view(np.int64)
