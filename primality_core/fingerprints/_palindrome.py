"""The one-pass palindrome test."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, SupportsIndex

import numpy as np

from primality_core._integers import Array
from primality_core._native.fingerprints.rolling_hash import Folder
from primality_core._randomness import Randomness, Seed
from primality_core._watch import ProgressCallback, Watch
from primality_core.fingerprints._buffers import as_array, frees_buffers, pieces_of_array, text_items
from primality_core.fingerprints._data import encode, pieces
from primality_core.fingerprints._items import padding_mask, without_padding
from primality_core.fingerprints._prime import chosen_prime

if TYPE_CHECKING:
    from primality_core.fingerprints._types import Data

_STAGE = "fingerprinting"


def _items_both_ways(array: Array, width: int, mask: Array | None) -> Iterator[tuple[Array, Array]]:
    whole_item = np.dtype(f"u{width}" if width in (2, 4, 8) else f"V{width}")
    if array.itemsize != width:  # the bytes of a buffer that is no array
        array = array.view(whole_item)
    for piece in pieces_of_array(array):
        ahead = without_padding(piece, mask)
        yield ahead, ahead.view(whole_item)[::-1].copy().view(np.uint8)


def _pieces_both_ways(source: object, watch: Watch) -> Iterator[tuple[Array, Array]]:
    if isinstance(source, np.ndarray) and source.ndim == 0 and source.dtype.kind == "U":
        source = source.item()
    items = text_items(source)
    if items is not None and (array := as_array(source)) is not None:
        return _items_both_ways(array, items.itemsize, padding_mask(items))
    return map(_both_ways, pieces(source, watch, _STAGE))


def _both_ways(piece: Array | str) -> tuple[Array, Array]:
    if isinstance(piece, str):
        return encode(piece), encode(piece[::-1])
    if piece.size % 8:
        return piece, piece[::-1].copy()
    return piece, piece.view(">u8")[::-1].astype("<u8").view(np.uint8)


@frees_buffers
def is_palindrome(
    data_or_file: Data,
    *,
    prime: SupportsIndex | None = None,
    rng: Seed = None,
    timeout: float | None = None,
    progress: ProgressCallback | None = None,
) -> bool:
    """False is certain; True errs with at most the `error_bound` of the data's fingerprint.

    One pass in constant memory keeps the fingerprints of the data and of its reverse. A buffer is
    reversed by items, in C order; a binary file or a `pathlib.Path`, by bytes; a str or a text file, by
    code points.

    >>> is_palindrome(b"racecar"), is_palindrome("été"), is_palindrome("été".encode())
    (True, True, False)
    """
    p, watch = chosen_prime(prime, Randomness(rng)), Watch(timeout, progress)
    folder = Folder(p)
    forwards = backwards = length = 0
    weight = 1  # 256**length
    for ahead, mirrored in _pieces_both_ways(data_or_file, watch):
        watch.step(_STAGE, length)
        forwards = folder.extend(forwards, ahead)
        backwards = (backwards + weight * folder.extend(0, mirrored)) % p
        length, weight = length + ahead.size, weight * pow(256, ahead.size, p) % p
    return forwards == backwards
