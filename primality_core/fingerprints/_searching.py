"""Takes a finder through a buffer, a str or a file."""

from collections.abc import Iterator
from time import monotonic

import numpy as np

from primality_core._integers import Array
from primality_core._memory import fits_in_memory
from primality_core._native.fingerprints.utf8 import ascii_bytes, count_characters
from primality_core._threads import run_in_chunks
from primality_core._watch import Watch
from primality_core.fingerprints._buffers import PIECE, frees_buffers, in_place
from primality_core.fingerprints._data import encode, pieces_and_pauses
from primality_core.fingerprints._files import Pause
from primality_core.fingerprints._finders import Finder, Matches

_STAGE = "searching"
# Seconds that a match waits for the rest of a longer one that may come before it.
_GRACE = 0.1


def check_kinds(text_is_str: bool, patterns_are_str: bool | None) -> None:
    """The second is None where there are no patterns."""
    if patterns_are_str is not None and text_is_str != patterns_are_str:
        raise TypeError(
            "cannot search str for bytes: decode the pattern, or encode the text or open it with 'rb'"
            if text_is_str
            else "cannot search bytes for str: encode the pattern, or decode the text or open it in text mode"
        )


def _overlapping(
    source: object, overlap: int, is_str: bool | None, watch: Watch, prompt: bool
) -> Iterator[tuple[Array, int, int]]:
    """Blocks of bytes, each with where to stop searching it and the offset at which the next begins.

    Both are `overlap` before its end, so that no match is cut short; but the last block is searched
    to its end, and so is one that a pause has kept waiting for _GRACE, if `prompt`.
    """
    held: list[Array] = []
    size = arrived = searched = 0
    # The bytes up to `awaited` have been held since a pause, and are due to be searched at `due`.
    awaited, due = 0, 0.0
    for piece in pieces_and_pauses(source, watch, _STAGE, prompt):
        if not isinstance(piece, Pause):
            check_kinds(isinstance(piece, str), is_str)
            held.append(encode(piece) if isinstance(piece, str) else piece)
            size, arrived = size + held[-1].size, arrived + held[-1].size
        elif not prompt:
            continue
        # But for pauses, no byte is read more than twice.
        if size > (overlap if isinstance(piece, Pause) else 2 * overlap):
            block = np.concatenate(held)
            yield block, size - overlap, size - overlap
            held, size = [block[size - overlap :]], overlap
            searched = max(searched, arrived - overlap)
        if isinstance(piece, Pause) and searched < arrived:
            if awaited <= searched:
                awaited, due = arrived, monotonic() + _GRACE
            remaining = watch.remaining()
            if piece.outlasts(max(min(due - monotonic(), _GRACE if remaining is None else remaining), 0)):
                held, searched = [np.concatenate(held)], arrived
                yield held[0], size, 0
    yield np.concatenate(held), size, size


def batches(
    finder: Finder, source: object, is_str: bool | None, watch: Watch, *, prompt: bool = True
) -> Iterator[Matches]:
    """Each match once, as it is found. No batch is empty, and each is sorted.

    They are in order too, except that if `prompt`, a match that a pause cuts in two follows those
    that were whole before the pause.
    """
    whole = in_place(source)
    if whole is not None:
        check_kinds(False, is_str)
    done = 0
    reported = 0  # every match that ends within this many of the block's bytes has been given
    for block, stop, next_start in (
        _overlapping(source, finder.longest - 1, is_str, watch, prompt)
        if whole is None
        else [(whole, whole.size, whole.size)]
    ):
        # Where the last count of characters ended: in the block's bytes, and in the whole text.
        byte, character = 0, done
        is_early = next_start < stop
        if not is_early:  # what has arrived comes out before a wait times out
            watch.step(_STAGE, done)
        needs_counting = is_str and block.max(initial=0) >= 0x80
        for offsets, indices in finder.matches(block, 0, stop):
            if reported:
                is_new = offsets + finder.lengths(indices) > reported
                offsets, indices = offsets[is_new], indices[is_new]
            if needs_counting and offsets.size:
                starts_character = block[offsets] & 0xC0 != 0x80  # fails only for a collision
                offsets, indices = offsets[starts_character], indices[starts_character]
            if not offsets.size:
                pass
            elif needs_counting:
                offsets, rest, byte = offsets - byte, block[byte:], int(offsets[-1])
                count_characters(rest, offsets)
                offsets += character
                character = int(offsets[-1])
                yield offsets, indices
            else:
                yield offsets + done, indices
            if not is_early or block.size > PIECE:
                watch.step(_STAGE, done)
        if is_early:
            reported = stop
            continue
        reported = max(reported - stop, 0)
        end = np.array([stop - byte], np.int64)
        if needs_counting:
            count_characters(block[byte:], end)
        done = character + int(end[0])


class _Collection:
    """Batches by where they begin, refused before they outgrow memory."""

    def __init__(self, columns: int) -> None:
        self.columns = columns
        self.batches: dict[int, tuple[Array, ...]] = {}
        self.count = self.allowed = 0

    def add(self, batch: Matches) -> None:
        self.batches[int(batch[0][0])] = batch[: self.columns]
        self.count += batch[0].size
        if self.count > self.allowed:
            self.allowed = self.count + self.count // 8
            # Room for an eighth more, and for the joined copy.
            if not fits_in_memory(8 * self.columns * (2 * self.allowed - self.count)):
                self.batches.clear()
                raise MemoryError(
                    f"over {self.count} matches do not fit in memory; Matcher.scan yields them in batches"
                )

    def joined(self) -> list[Array]:
        ordered = [self.batches[start] for start in sorted(self.batches)] or [(np.empty(0, np.int64),) * 2]
        return [np.concatenate([batch[column] for batch in ordered]) for column in range(self.columns)]


@frees_buffers
def first_match(finder: Finder, source: object, is_str: bool, watch: Watch) -> int:
    for offsets, _ in batches(finder, source, is_str, watch):
        return int(offsets[0])
    return -1


@frees_buffers
def all_matches(
    finder: Finder, source: object, is_str: bool | None, columns: int, threads: int | None, watch: Watch
) -> list[Array]:
    """The offsets; with two columns, also the patterns' numbers."""
    found, whole = _Collection(columns), ascii_bytes(source) if is_str else in_place(source)
    if whole is None:
        for batch in batches(finder, source, is_str, watch, prompt=False):
            found.add(batch)
        return found.joined()
    errors: list[BaseException] = []
    deadline = watch.without_progress()

    def work(start: int, stop: int) -> None:
        for batch in finder.matches(whole, start, stop):
            if errors:
                return
            if batch[0].size:
                found.add(batch)
            deadline.step(_STAGE, start)

    shortest = max(1 << 20, finder.longest)
    try:
        run_in_chunks(work, whole.size, threads, shortest, 32 * shortest, watch, _STAGE, errors)
    finally:
        errors.clear()  # their frames hold this list, and the text
    return found.joined()
