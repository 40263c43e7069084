"""Search for many patterns at once."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any, SupportsIndex

import numpy as np

from primality_core._integers import Array
from primality_core._native.fingerprints.pattern_search import joined, quick_on_short_texts
from primality_core._randomness import Randomness, Seed
from primality_core._threads import checked_threads
from primality_core._watch import ProgressCallback, Watch
from primality_core.fingerprints._buffers import STOPS, ItemType, as_array, as_bytes, item_type, text_items
from primality_core.fingerprints._finders import Confirmed, Finder
from primality_core.fingerprints._items import ItemFinder, in_items_of, needs_converting, padding_mask
from primality_core.fingerprints._prime import chosen_prime
from primality_core.fingerprints._searching import all_matches, batches

if TYPE_CHECKING:
    from primality_core.fingerprints._types import Data, Indices, Pattern

# With their signposts they are numbered in 31 bits.
MOST_PATTERNS = 100_000_000
_BATCH = 1 << 16


def _as_bytes_objects(patterns: list[Any], first: int, is_str: bool) -> list[bytes]:
    for number, pattern in enumerate(patterns, first):
        if isinstance(pattern, str) != is_str:
            raise TypeError(
                f"patterns must be all str or all bytes, but pattern {number} is {type(pattern).__name__} "
                f"and pattern 0 is {'str' if is_str else 'not'}"
            )
    if is_str:
        return [str.encode(pattern, "utf-8", "surrogatepass") for pattern in patterns]
    return [
        as_bytes(pattern, f"pattern {number}").tobytes() for number, pattern in enumerate(patterns, first)
    ]


def _end_to_end(patterns: Iterable[Any]) -> tuple[Array, Array, bool | None, list[ItemType | None]]:
    """The bytes, their offsets, whether the patterns are str, and the types of their items if any has one."""
    if isinstance(patterns, str | bytes | bytearray | memoryview):
        raise TypeError(f"patterns must be a list of patterns, not one {type(patterns).__name__}")
    if hasattr(type(patterns), "columns"):  # pandas would give the names of the columns
        raise TypeError(
            f"patterns must be a list of patterns, not a {type(patterns).__name__}; pass one column"
        )
    listed = patterns if type(patterns) is list else list(patterns)
    if len(listed) > MOST_PATTERNS:
        raise ValueError(f"there may be {MOST_PATTERNS} patterns at most, not {len(listed)}")
    is_str = isinstance(listed[0], str) if listed else None
    if (whole := joined(listed)) is not None:
        return *whole, is_str, []
    # In batches, so that there is never a bytes object for every pattern.
    data, offsets = bytearray(), np.zeros(len(listed) + 1, np.int64)
    for at in range(0, len(listed), _BATCH):
        batch = _as_bytes_objects(listed[at : at + _BATCH], at, bool(is_str))
        offsets[at + 1 : at + 1 + len(batch)] = len(data) + np.cumsum(list(map(len, batch)), dtype=np.int64)
        data += b"".join(batch)
    data += bytes(8)
    types = [] if is_str else list(map(item_type, listed))
    if all(items is None for items in types):
        types = []
    return np.frombuffer(data, np.uint8), offsets, is_str, types


class Matcher:
    """Finds exactly every occurrence of every pattern, overlaps too.

    The patterns are all str or all buffers, of any lengths but 0. Equal ones are each reported.
    The prime and `rng` change only the time taken. Threads may share a Matcher.

    >>> Matcher(["he", "she", "hers"]).find_all("ushers")
    (array([1, 2, 2]), array([1, 0, 2]))
    """

    def __init__(
        self,
        patterns: Iterable[Pattern | str],
        *,
        prime: SupportsIndex | None = None,
        rng: Seed = None,
    ) -> None:
        source = Randomness(rng)
        self._prime = chosen_prime(prime, source)
        self._data, self._offsets, self._is_str, self._types = _end_to_end(patterns)
        if (empty := np.flatnonzero(self._offsets[1:] == self._offsets[:-1])).size:
            raise ValueError(f"pattern {empty[0]} is empty, and would match everywhere")
        self._make_finders(source)

    def _make_finders(self, source: Randomness) -> None:
        self._finder = Confirmed(self._data, self._offsets, self._prime, source)
        self._finder_of_short_texts = self._finder.searcher, self._is_str
        self._finders_by_items: dict[ItemType, Finder] = {}

    def __len__(self) -> int:
        return self._offsets.size - 1

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if not name.startswith("_finder")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._types = []
        vars(self).update(state)
        self._make_finders(Randomness(None))

    def _finder_for(self, text: object) -> Finder:
        items = None if self._is_str else text_items(text)
        if items is None:
            return self._finder
        as_array(text)  # refuses objects and masks
        if items not in self._finders_by_items:
            self._finders_by_items[items] = self._finder_of_items(items)
        return self._finders_by_items[items]

    def _finder_of_items(self, items: ItemType) -> Finder:
        if padding_mask(items) is None and not any(
            needs_converting(kind, items) for kind in set(self._types)
        ):
            return ItemFinder(self._finder, items, np.diff(self._offsets))
        data, ends, numbers = bytearray(), [0], []
        for number in range(len(self)):
            given = self._data[self._offsets[number] : self._offsets[number + 1]]
            converted = in_items_of(items, given, self._types[number] if self._types else None)
            if converted is not None:
                data += converted.data
                ends.append(len(data))
                numbers.append(number)
        data += bytes(8)
        finder = Confirmed(
            np.frombuffer(data, np.uint8), np.array(ends, np.int64), self._prime, Randomness(None)
        )
        return ItemFinder(finder, items, np.diff(ends), np.array(numbers, np.int64))

    @quick_on_short_texts
    def find_all(
        self,
        text: Data,
        *,
        threads: SupportsIndex | None = None,
        timeout: float | None = None,
        progress: ProgressCallback | None = None,
    ) -> tuple[Indices, Indices]:
        """Two int64 arrays, the offsets and the patterns' indices, sorted by offset and then index.

        The text is a buffer, an open file, a `pathlib.Path`, or a str, whose offsets count characters.
        Other offsets count bytes; in an array, a match is whole items or lies inside one.
        """
        watch, finder = Watch(timeout, progress), self._finder_for(text)
        offsets, indices = all_matches(finder, text, self._is_str, 2, checked_threads(threads), watch)
        return offsets, indices

    def scan(
        self, file: Data, *, timeout: float | None = None, progress: ProgressCallback | None = None
    ) -> Iterator[tuple[Indices, Indices]]:
        """What `find_all` gives, in batches as the file is read, in bounded memory.

        The file is open, in text mode for str patterns; or it is a path, a str too; or a buffer.
        Offsets count from where it stood. A file with no match yields one empty batch.

        When a pipe or a socket falls idle, every match that has arrived comes out, within a tenth of a
        second. The order is that of `find_all`, except that a match which such a pause cuts in two
        follows those that were whole before the pause.

        >>> import io
        >>> list(Matcher([b"ab"]).scan(io.BytesIO(b"abab")))
        [(array([0, 2]), array([0, 0]))]
        """
        if self._is_str and isinstance(file, str | os.PathLike):
            raise TypeError(
                "str patterns need a file opened in text mode, such as open(path, encoding='utf-8')"
            )
        return self._scan(Path(file) if isinstance(file, str) else file, Watch(timeout, progress))

    def _scan(self, file: Data, watch: Watch) -> Iterator[tuple[Indices, Indices]]:
        found = batches(self._finder_for(file), file, self._is_str, watch)
        try:
            yield next(found, (np.empty(0, np.int64), np.empty(0, np.int64)))
            yield from found
        except STOPS as error:  # as in `frees_buffers`
            error.__traceback__ = None
            raise
