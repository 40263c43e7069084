"""The fingerprint of a whole buffer, file or stream."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, SupportsIndex, cast

import numpy as np

from primality_core._integers import Array, as_int, describe
from primality_core._native.fingerprints.rolling_hash import Folder
from primality_core._randomness import Randomness, Seed
from primality_core._threads import checked_threads, run_in_chunks
from primality_core._watch import UNWATCHED, ProgressCallback, Watch
from primality_core.fingerprints._buffers import frees_buffers, in_place
from primality_core.fingerprints._data import pieces_and_pauses
from primality_core.fingerprints._files import Pause
from primality_core.fingerprints._prime import checked_prime, chosen_prime, collision_bound

if TYPE_CHECKING:
    from primality_core.fingerprints._types import Binary

_STAGE = "fingerprinting"
_NOT_BYTES = (
    "a fingerprint is of bytes, and a str could be text or a file's name: pass text.encode(), "
    "pathlib.Path(name), or a file opened with 'rb'"
)
_VERSION = re.compile(r"pcfp([0-9]{1,9}):")
_LINE = re.compile(r"pcfp1:([0-9]{1,40}):([0-9a-f]{16}):([0-9a-f]{16}):(random|given)")


@dataclass(frozen=True)
class Fingerprint:
    """`length` bytes that, as a big-endian number, leave `value` modulo `prime`.

    Equal data always gives equal fingerprints under one prime. To compare data with a fingerprint
    whose prime is random, use `matches`. `a + b` is the fingerprint of a concatenation, and
    `str` gives a line that `parse` reads in every later release. `drawn` says whether the prime was
    drawn at random, rather than given.

    >>> a, b = fingerprint(b"ab", prime=101), fingerprint(b"cd", prime=101)
    >>> a + b == fingerprint(b"abcd", prime=101)
    True
    >>> print(a)
    pcfp1:2:0000000000000065:0000000000000054:given
    """

    prime: int
    value: int
    length: int
    drawn: bool = field(default=False, compare=False, kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "prime", checked_prime(self.prime))
        for name, limit in (("value", self.prime), ("length", 10**40)):
            number = as_int(getattr(self, name), name)
            if not 0 <= number < limit:
                raise ValueError(f"{name} must be from 0 to {limit - 1}, not {describe(number)}")
            object.__setattr__(self, name, number)

    @property
    def error_bound(self) -> float | None:
        """The most chance that other data matches, if it was fixed without knowing the prime.

        None for a prime that was given, since nothing is known of how it was chosen.
        """
        return collision_bound(self.length) if self.drawn else None

    def matches(
        self,
        data_or_file: Binary,
        *,
        threads: SupportsIndex | None = None,
        timeout: float | None = None,
        progress: ProgressCallback | None = None,
    ) -> bool:
        """False is certain; True errs with at most `error_bound`.

        >>> fingerprint(b"abc").matches(b"abc"), fingerprint(b"abc").matches(b"\\0abc")
        (True, False)
        """
        # A stored fingerprint may be of the UTF-32 that an np.str_ exports.
        given: object = data_or_file
        data = memoryview(cast("bytes", given)) if isinstance(given, np.str_) else data_or_file
        return self == fingerprint(
            data, prime=self.prime, threads=threads, timeout=timeout, progress=progress
        )

    def __add__(self, other: Fingerprint) -> Fingerprint:
        if not isinstance(other, Fingerprint):
            return NotImplemented
        if other.prime != self.prime:
            raise ValueError(
                f"the primes differ ({self.prime} and {other.prime}); take the second with prime=first.prime"
            )
        value = _joined(self.value, other.value, other.length, self.prime)
        return Fingerprint(self.prime, value, self.length + other.length, drawn=self.drawn or other.drawn)

    def __str__(self) -> str:
        return (
            f"pcfp1:{self.length}:{self.prime:016x}:{self.value:016x}:{'random' if self.drawn else 'given'}"
        )

    @classmethod
    def parse(cls, text: str) -> Fingerprint:
        """The fingerprint that `str` wrote as this line. A line cut short raises ValueError.

        >>> Fingerprint.parse("pcfp1:2:0000000000000065:0000000000000054:given")
        Fingerprint(prime=101, value=84, length=2, drawn=False)
        """
        if not isinstance(text, str):
            raise TypeError(f"text must be a str, not {type(text).__name__}")
        line = text.removeprefix("\ufeff").strip().lower()
        if parts := _LINE.fullmatch(line):
            return cls(int(parts[2], 16), int(parts[3], 16), int(parts[1]), drawn=parts[4] == "random")
        if (version := _VERSION.match(line)) and version[1] != "1":
            raise ValueError(f"this release reads fingerprints of version 1, not {version[1]}; upgrade it")
        raise ValueError(f"{text[:80]!r} is not a fingerprint, which reads pcfp1:LENGTH:PRIME:VALUE:random")


# Pickles then hold only the public name.
Fingerprint.__module__ = "primality_core.fingerprints"


def _joined(first: int, second: int, second_length: int, prime: int) -> int:
    return (first * pow(256, second_length, prime) + second) % prime


def _extend_in_place(
    folder: Folder, prime: int, value: int, data: Array, threads: int | None, watch: Watch
) -> int:
    parts = []

    def work(start: int, stop: int) -> None:
        parts.append(_joined(folder.extend(0, data[start:stop]), 0, data.size - stop, prime))

    run_in_chunks(work, data.size, threads, 1 << 22, 1 << 25, watch, _STAGE)
    return _joined(value, sum(parts), data.size, prime)


class Fingerprinter:
    """The fingerprint of data that comes in chunks: the same for any chunking, in constant memory.

    >>> stream = Fingerprinter(prime=101)
    >>> stream.update(b"ab")
    >>> stream.update(b"cd")
    >>> stream.result().value == int.from_bytes(b"abcd", "big") % 101
    True
    """

    def __init__(self, prime: SupportsIndex | None = None, rng: Seed = None) -> None:
        self._prime, self._drawn = chosen_prime(prime, Randomness(rng)), prime is None
        self._folder = Folder(self._prime)
        self._value = self._length = 0

    @property
    def prime(self) -> int:
        return self._prime

    def update(self, chunk: Binary) -> None:
        """Appends a buffer, or the rest of a file.

        If Ctrl-C ends a wait for a pipe, what had come is appended, and another call carries on.
        """
        self._append(chunk, 1, UNWATCHED, resumable=True)

    def result(self) -> Fingerprint:
        """The fingerprint of all so far. More may follow."""
        return Fingerprint(self._prime, self._value, self._length, drawn=self._drawn)

    @frees_buffers
    def _append(self, source: Binary, threads: int | None, watch: Watch, *, resumable: bool = False) -> None:
        value, before, length, whole = self._value, self._length, 0, in_place(source)
        if whole is not None and whole.size > 1 << 22:
            value, length = (
                _extend_in_place(self._folder, self._prime, value, whole, threads, watch),
                whole.size,
            )
        else:
            for piece in pieces_and_pauses(source, watch, _STAGE, resumable) if whole is None else (whole,):
                if isinstance(piece, str):
                    raise TypeError(_NOT_BYTES)
                if isinstance(piece, Pause):  # what came before it cannot be read again
                    self._value, self._length = value, before + length
                else:
                    watch.step(_STAGE, length)
                    value, length = self._folder.extend(value, piece), length + piece.size
        self._value, self._length = value, before + length


def fingerprint(
    data_or_file: Binary,
    *,
    prime: SupportsIndex | None = None,
    rng: Seed = None,
    threads: SupportsIndex | None = None,
    timeout: float | None = None,
    progress: ProgressCallback | None = None,
) -> Fingerprint:
    """Exactly ``int.from_bytes(data, "big") % prime``, with the length, in constant memory.

    The data is any buffer, a binary file from where it stands, or a `pathlib.Path`. The prime is
    uniform among those of 64 bits, unless one below 2**64 is given. Whoever knows the prime can
    forge data that matches.

    >>> mine = fingerprint(b"a huge file")
    >>> Fingerprint.parse(str(mine)).matches(b"a huge file"), mine.error_bound
    (True, 1e-17)
    """
    stream = Fingerprinter(prime, rng)
    stream._append(data_or_file, checked_threads(threads), Watch(timeout, progress))
    return stream.result()
