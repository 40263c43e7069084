"""Search for one pattern."""

from __future__ import annotations

import io
from typing import TYPE_CHECKING, Any, SupportsIndex, cast, overload

import numpy as np

from primality_core._memory import fits_in_memory
from primality_core._randomness import Randomness, Seed
from primality_core._threads import checked_threads
from primality_core._watch import ProgressCallback, Watch
from primality_core.fingerprints._buffers import as_array, as_bytes, frees_buffers, item_type, text_items
from primality_core.fingerprints._data import encode, pieces
from primality_core.fingerprints._finders import Confirmed, Finder, Unconfirmed
from primality_core.fingerprints._items import ItemFinder, in_items_of
from primality_core.fingerprints._prime import chosen_prime
from primality_core.fingerprints._searching import all_matches, check_kinds, first_match

if TYPE_CHECKING:
    from primality_core.fingerprints._types import Binary, Data, Indices, Pattern, Text

_SHORT_TEXT = 1 << 15
_COST_OF_A_CALL = 100  # in bytes compared
_PLAIN_PATTERNS: dict[type, tuple[type, ...]] = {
    str: (str,),
    bytes: (bytes, bytearray),
    bytearray: (bytes, bytearray),
}


def _finder(
    text: object, pattern: object, confirm: bool, prime: SupportsIndex | None, rng: Seed
) -> Finder | None:
    """None for the empty pattern."""
    source = Randomness(rng)
    p = chosen_prime(prime, source)
    wanted = encode(pattern) if isinstance(pattern, str) else as_bytes(pattern, "pattern")
    if not wanted.size:
        return None
    items = None if isinstance(pattern, str) else text_items(text)
    if items is not None:
        as_array(text)  # refuses objects and masks
        converted = in_items_of(items, wanted, item_type(pattern))
        if converted is None:
            return Confirmed(np.zeros(8, np.uint8), np.zeros(1, np.int64), p, source)  # of no patterns
        wanted = converted
    finder: Finder
    if confirm:
        padded = np.concatenate([wanted, np.zeros(8, np.uint8)])
        finder = Confirmed(padded, np.array([0, wanted.size], np.int64), p, source)
    else:
        finder = Unconfirmed(wanted, p)
    return finder if items is None else ItemFinder(finder, items, np.array([wanted.size], np.int64))


def _is_short(text: Any, pattern: Any, confirm: bool, *options: object) -> bool:
    """Whether Python's own `find` is done before we have drawn a prime, and no option asks for more."""
    is_plain = type(pattern) in _PLAIN_PATTERNS.get(type(text), ())
    return is_plain and len(text) <= _SHORT_TEXT and confirm is True and all(x is None for x in options)


def _few_in_short(text: Any, pattern: Any) -> list[int] | None:
    """None if they are too many to find one by one."""
    found: list[int] = []
    at = -1
    while (at := text.find(pattern, at + 1)) >= 0:
        if len(found) * (_COST_OF_A_CALL + len(pattern)) > 2 * _SHORT_TEXT:
            return None
        found.append(at)
    return found


@frees_buffers
def _length_of(text: object, is_str: bool, watch: Watch) -> int:
    length = 0
    for piece in pieces(text, watch, "searching"):
        check_kinds(isinstance(piece, str), is_str)
        watch.step("searching", length)
        length += len(piece)
    return length


def _is_text(source: object, watch: Watch) -> bool:
    """An open file is not read, which might wait, if its class tells."""
    if isinstance(source, io.TextIOWrapper | io.BufferedReader | io.RawIOBase) and source.readable():
        return isinstance(source, io.TextIOWrapper)
    return isinstance(next(pieces(source, watch, "searching")), str)


@overload
def find(
    text: Text,
    pattern: str,
    *,
    confirm: bool = True,
    prime: SupportsIndex | None = None,
    rng: Seed = None,
    timeout: float | None = None,
    progress: ProgressCallback | None = None,
) -> int: ...
@overload
def find(
    text: Binary,
    pattern: Pattern,
    *,
    confirm: bool = True,
    prime: SupportsIndex | None = None,
    rng: Seed = None,
    timeout: float | None = None,
    progress: ProgressCallback | None = None,
) -> int: ...
def find(
    text: Data,
    pattern: Pattern | str,
    *,
    confirm: bool = True,
    prime: SupportsIndex | None = None,
    rng: Seed = None,
    timeout: float | None = None,
    progress: ProgressCallback | None = None,
) -> int:
    """The first offset at which the pattern occurs, or -1: exactly as `bytes.find` and `str.find`.

    The arguments are those of `find_all`.

    >>> find(b"abracadabra", b"bra"), find("naïve café", "café"), find(b"abc", b"x")
    (1, 6, -1)
    """
    if _is_short(text, pattern, confirm, prime, rng, timeout, progress):
        return int(cast(Any, text).find(pattern))
    finder, watch = _finder(text, pattern, confirm, prime, rng), Watch(timeout, progress)
    if finder is None:
        check_kinds(_is_text(text, watch), isinstance(pattern, str))
        return 0
    return first_match(finder, text, isinstance(pattern, str), watch)


@overload
def find_all(
    text: Text,
    pattern: str,
    *,
    confirm: bool = True,
    prime: SupportsIndex | None = None,
    rng: Seed = None,
    threads: SupportsIndex | None = None,
    timeout: float | None = None,
    progress: ProgressCallback | None = None,
) -> Indices: ...
@overload
def find_all(
    text: Binary,
    pattern: Pattern,
    *,
    confirm: bool = True,
    prime: SupportsIndex | None = None,
    rng: Seed = None,
    threads: SupportsIndex | None = None,
    timeout: float | None = None,
    progress: ProgressCallback | None = None,
) -> Indices: ...
def find_all(
    text: Data,
    pattern: Pattern | str,
    *,
    confirm: bool = True,
    prime: SupportsIndex | None = None,
    rng: Seed = None,
    threads: SupportsIndex | None = None,
    timeout: float | None = None,
    progress: ProgressCallback | None = None,
) -> Indices:
    """Exactly the offsets at which the pattern occurs, overlaps too, as an ascending int64 array.

    The text is a buffer, an open file, a `pathlib.Path`, or a str, whose offsets count characters.
    Other offsets count bytes, in C order. In an array, a match is whole items or lies inside one, and
    ``offsets // text.itemsize`` indexes ``text.flat``. The empty pattern occurs everywhere.

    With `confirm=False`, the result is every window whose fingerprint equals the pattern's: no
    occurrence is missed, and each other window is included with at most the chance
    ``fingerprint(pattern).error_bound``, unless the prime is given.

    >>> find_all(b"aaaa", b"aa")
    array([0, 1, 2])
    >>> find_all(b"abcdefg", b"a", confirm=False, prime=3)
    array([0, 3, 6])
    """
    wanted_threads, is_str = checked_threads(threads), isinstance(pattern, str)
    is_short = _is_short(text, pattern, confirm, prime, rng, timeout, progress)
    if is_short and (found := _few_in_short(text, pattern)) is not None:
        return np.array(found, np.int64)
    finder, watch = _finder(text, pattern, confirm, prime, rng), Watch(timeout, progress)
    if finder is not None:
        return all_matches(finder, text, is_str, 1, wanted_threads, watch)[0]
    length, items = _length_of(text, is_str, watch), text_items(text)
    width = 1 if items is None else items.itemsize
    count = length // width + 1
    if not fits_in_memory(8 * count):
        raise MemoryError(f"the empty pattern occurs {count} times, which needs more memory than is free")
    return np.arange(0, length + 1, width, dtype=np.int64)
