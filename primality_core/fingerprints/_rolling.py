"""The fingerprint of every window of a text."""

from __future__ import annotations

from typing import TYPE_CHECKING, SupportsIndex

import numpy as np

from primality_core._integers import Array, describe, positive_int
from primality_core._memory import fits_in_memory
from primality_core._native.fingerprints.rolling_hash import Folder, Roller
from primality_core._randomness import Randomness, Seed
from primality_core._threads import checked_threads, run_in_chunks
from primality_core.fingerprints._buffers import as_bytes, frees_buffers
from primality_core.fingerprints._prime import chosen_prime

if TYPE_CHECKING:
    from primality_core.fingerprints._types import Buffer, Hashes

_LONGEST_CHUNK = 1 << 22


def _room_for(count: int) -> Array:
    if not fits_in_memory(8 * count):
        raise MemoryError(
            f"{count} fingerprints need {8 * count // 10**6} MB, more than is free; "
            "give the data to RollingHash.update a chunk at a time"
        )
    return np.empty(count, np.uint64)


class RollingHash:
    """Exactly ``int.from_bytes(data[i : i + window], "big") % prime`` for every i.

    The prime is uniform among those of 64 bits, unless one below 2**64 is given.

    >>> rolling = RollingHash(2, prime=65537)
    >>> rolling.windows(b"abab")
    array([24930, 25185, 24930], dtype=uint64)
    >>> rolling.update(b"a"), rolling.update(b"bab")
    (array([], dtype=uint64), array([24930, 25185, 24930], dtype=uint64))
    """

    def __init__(
        self, window: SupportsIndex, *, prime: SupportsIndex | None = None, rng: Seed = None
    ) -> None:
        self._window = positive_int(window, "window")
        if self._window >= 2**63:
            raise ValueError(f"window must be below 2**63, not {describe(self._window)}")
        self._prime = chosen_prime(prime, Randomness(rng))
        self._folder = Folder(self._prime)
        self._roller = Roller(self._folder, self._window)
        # The stream's last `window` bytes, or all of it if there are fewer; and their fingerprint.
        self._held = bytearray()
        self._value = 0

    @property
    def prime(self) -> int:
        return self._prime

    @property
    def window(self) -> int:
        return self._window

    @frees_buffers
    def windows(self, data: Buffer, *, threads: SupportsIndex | None = None) -> Hashes:
        """A uint64 array with an entry for each window of a buffer's bytes; empty if the window is longer.

        It neither reads nor changes the stream that `update` keeps.
        """
        text = as_bytes(data, "data")
        results = _room_for(max(text.size - self._window + 1, 0))
        self._fill(text, results, checked_threads(threads))
        return results

    @frees_buffers
    def update(self, chunk: Buffer, *, threads: SupportsIndex | None = None) -> Hashes:
        """The fingerprints of the windows that end in this chunk of a stream, for any chunking."""
        text, window, held = as_bytes(chunk, "chunk"), self._window, self._held
        wanted_threads = checked_threads(threads)
        filling = min(window - len(held), text.size)
        completes = int(filling > 0 and len(held) + filling == window)
        results = _room_for(completes + text.size - filling)
        value = self._folder.extend(self._value, text[:filling])
        results[:completes] = value
        # Next come the windows that start in the held bytes, and then those wholly in the chunk.
        straddling = min(window - 1, text.size) - filling
        if straddling > 0:
            outgoing = np.frombuffer(held[:straddling], np.uint8)
            incoming = text[filling : filling + straddling]
            self._roller.roll(value, incoming, outgoing, results[completes : completes + straddling])
        if text.size >= window:
            self._fill(text, results[results.size - (text.size - window + 1) :], wanted_threads)
        held += text[-window:].data
        del held[:-window]
        self._value = int(results[-1]) if results.size else value
        return results

    def _fill(self, text: Array, results: Array, threads: int | None) -> None:
        window = self._window

        def work(start: int, stop: int) -> None:
            results[start] = value = self._folder.extend(0, text[start : start + window])
            incoming = text[start + window : stop + window - 1]
            self._roller.roll(value, incoming, text[start : stop - 1], results[start + 1 : stop])

        # A chunk begins by reading a whole window, at a small part of the cost per byte of rolling.
        shortest = max(1 << 18, window // 8)
        run_in_chunks(work, results.size, threads, shortest, max(shortest, _LONGEST_CHUNK))
