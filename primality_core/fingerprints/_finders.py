"""The two ways to find patterns in one buffer: confirmed, and by fingerprint alone."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Protocol

import numpy as np

from primality_core._integers import WORD_LIMIT, Array
from primality_core._native.fingerprints.gram_filter import LONGEST_GRAM, ByteFilter, Filter, GramFilter
from primality_core._native.fingerprints.pattern_search import Search, Searcher
from primality_core._native.fingerprints.pattern_table import PatternTable
from primality_core._native.fingerprints.word_automaton import WordAutomaton
from primality_core._randomness import Randomness
from primality_core.fingerprints._rolling import RollingHash

Matches = tuple[Array, Array]
"""Offsets, and the numbers of the patterns there."""

# Patterns share a filter, and so a pass over the text, with others of about their length.
_FILTER_LENGTHS = (1, 2, 4, 8, 16, 32, 2**63 - 1)
_LONGEST_STRIDE = 64
_MOST_GRAMS = 1 << 22  # in 8 MB; passed only to keep a stride of 3
_BATCH = 1 << 16
# The automaton takes the patterns below the first of these lengths at which its table fits 64 MB.
_AUTOMATON_LENGTHS, _MOST_ENTRIES = (64, 16, 8, 4), 1 << 24


class Finder(Protocol):
    longest: int

    def matches(self, text: Array, start: int, stop: int) -> Iterator[Matches]:
        """Those that start in that range, sorted, in batches that each take well under a second."""

    def lengths(self, indices: Array) -> Array:
        """Of the patterns with these numbers, in bytes."""


def _bits_per_byte(data: Array, starts: Array, length: int) -> float:
    """The collision entropy of a sample of the patterns' first bytes."""
    places = np.arange(min(length, LONGEST_GRAM), dtype=np.intp)
    sample = data[starts[:: starts.size // 256 + 1, np.newaxis] + places]
    shares = np.bincount(sample.reshape(-1)) / sample.size
    return max(-math.log2(np.square(shares).sum()), 0.5)


def _log_words(grams: int) -> int:
    """At least 16 bits for each gram, and 64 while the filter stays within 256 KB."""
    return (max(grams // 4, min(grams, 1 << 15), 256) - 1).bit_length()


def _filter_for(data: Array, starts: Array, shortest: int, longest: int, source: Randomness) -> Filter:
    """A short gram allows a long stride. It is long enough if a text like the patterns rarely has one."""
    count, head = starts.size, min(shortest, LONGEST_GRAM)
    if count == 1 and shortest < 16:
        return ByteFilter(data[starts[0] : starts[0] + shortest].tobytes())
    rare = math.ceil(
        (math.log2(count * min(shortest, _LONGEST_STRIDE)) + 7) / _bits_per_byte(data, starts, head)
    )
    gram = min(max(rare, (head + 1) // 2), head)
    stride = min(shortest - gram + 1, _LONGEST_STRIDE, max(_MOST_GRAMS // count, 3))
    gram = min(shortest - stride + 1, 8 * math.ceil(gram / 8), head)  # the rest of a word costs nothing
    log_words = _log_words(count * stride), _log_words(count)
    built = GramFilter(gram, stride, head, longest, log_words, source.below(WORD_LIMIT, 8)[:8])
    for at in range(0, count, _BATCH):
        built.add(data, starts[at : at + _BATCH])
    return built


def _automaton_for(
    data: Array, starts: Array, sizes: Array, offsets: Array, order: Array | None
) -> WordAutomaton | None:
    """For the shortest patterns, unless filters are quicker. The starts and sizes go from the shortest up."""
    if sizes.size < 2 or sizes[0] >= (6 if sizes.size < 16 else 10):
        return None
    # Noise leads all over a large table, and seldom passes a filter.
    if sizes.size > 500 and sizes[0] > 1 and _bits_per_byte(data, starts, int(sizes[0])) > 6.5:
        return None
    for count in dict.fromkeys(np.searchsorted(sizes, _AUTOMATON_LENGTHS).tolist()):
        if 0 < count <= _MOST_ENTRIES // 8:
            numbers = np.arange(count, dtype=np.int64) if order is None else order[:count]
            if (automaton := WordAutomaton(data, offsets, numbers, _MOST_ENTRIES)).is_whole:
                return automaton
    return None


class Confirmed:
    def __init__(self, data: Array, offsets: Array, prime: int, source: Randomness) -> None:
        """Pattern i is data[offsets[i]:offsets[i + 1]], and eight bytes follow the last."""
        sizes, starts, order = np.diff(offsets), offsets[:-1], None
        if sizes.size and sizes.min() < sizes.max():
            order = np.argsort(sizes, kind="stable")
            sizes, starts = sizes[order], starts[order]
        lengths = sizes[np.append(True, sizes[1:] != sizes[:-1])] if sizes.size else sizes
        self.longest = int(lengths.max(initial=1))
        automaton = _automaton_for(data, starts, sizes, offsets, order)
        least = automaton.longest + 1 if automaton else 1
        groups = [
            (starts[first:stop], int(sizes[first]), int(sizes[stop - 1]))
            for first, stop in pairwise(np.searchsorted(sizes, np.maximum(_FILTER_LENGTHS, least)).tolist())
            if first < stop
        ]
        del sizes
        self._offsets = offsets
        table = PatternTable(data, offsets, lengths, order, prime)
        self.searcher = Searcher(
            table, automaton, tuple(_filter_for(data, *group, source) for group in groups)
        )

    def lengths(self, indices: Array) -> Array:
        lengths: Array = self._offsets[indices + 1] - self._offsets[indices]
        return lengths

    def matches(self, text: Array, start: int, stop: int) -> Iterator[Matches]:
        search = Search(self.searcher, text, start, stop)
        room = np.empty((2, 1 << 10), np.int64)
        while search.at < stop:
            count = search.advance(room[0], room[1])
            if count >= 0:
                yield room[0, :count].copy(), room[1, :count].copy()
            if count < 0 or room.shape[1] < min(2 * count, _BATCH):
                room = np.empty((2, 4 * room.shape[1]), np.int64)


class Unconfirmed:
    def __init__(self, pattern: Array, prime: int) -> None:
        self.longest = pattern.size
        self._rolling = RollingHash(pattern.size, prime=prime)
        self._wanted = self._rolling.windows(pattern)[0]

    def lengths(self, indices: Array) -> Array:
        return np.full_like(indices, self.longest)

    def matches(self, text: Array, start: int, stop: int) -> Iterator[Matches]:
        step = max(_BATCH, self.longest // 8)
        for at in range(start, stop, step):
            values = self._rolling.windows(text[at : min(at + step, stop) + self.longest - 1], threads=1)
            offsets = np.flatnonzero(values == self._wanted) + at
            yield offsets, np.zeros_like(offsets)
