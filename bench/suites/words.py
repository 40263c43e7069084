"""A Matcher of words, sought in the source of Python's standard library; one thread"""

import random
import re
import sysconfig
from collections import Counter, deque
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path
from typing import Any

import ahocorasick_rs

from bench.harness import Row, beside_each, race
from bench.suites.footprint import OURS
from primality_core.fingerprints import Matcher

PEERS = ("ahocorasick-rs",)
PEER = PEERS[0]
LINES = 50_000


@cache
def source() -> str:
    """Some of it is not ASCII."""
    root = Path(sysconfig.get_path("stdlib"))
    paths = (
        path
        for path in sorted(root.rglob("*.py"))
        if not {"site-packages", "test"} & set(path.relative_to(root).parts)
    )
    return "".join(path.read_text("utf-8", "replace") for path in paths)


@cache
def words(count: int, common: bool) -> list[str]:
    """The commonest, or any: each distinct word as likely as another."""
    counts = Counter(re.findall("[A-Za-z]{3,}", source()))
    return (
        [word for word, _ in counts.most_common(count)]
        if common
        else random.Random(1).sample(sorted(counts), count)
    )


def contenders(count: int, common: bool, kind: type) -> tuple[Any, Any, Any]:
    """The text, and the two searches."""
    if kind is str:
        text, patterns, peer = source(), words(count, common), ahocorasick_rs.AhoCorasick
    else:
        text, patterns = source().encode(), list(map(str.encode, words(count, common)))
        peer = ahocorasick_rs.BytesAhoCorasick
    return text, Matcher(patterns).find_all, peer(patterns).find_matches_as_indexes


def same(theirs: Any, ours: Any) -> bool:
    return sorted((at, index) for index, at, _ in theirs) == list(
        zip(*(x.tolist() for x in ours), strict=True)
    )


def whole_text(count: int, common: bool, target: float | None, kind: type, case: str) -> Iterator[Row]:
    """Per byte or character."""
    text, ours, theirs = contenders(count, common, kind)
    calls = {OURS: lambda: ours(text, threads=1), PEER: lambda: theirs(text, overlapping=True)}
    yield from beside_each(case, race(calls, len(text), rounds=3, same=same), OURS, target)


def by_lines(count: int, kind: type, case: str) -> Iterator[Row]:
    """Per line. The answers are compared first, and then dropped as they come."""
    text, ours, theirs = contenders(count, False, kind)
    lines = random.Random(2).sample(text.splitlines(), LINES)
    if not all(same(theirs(line, overlapping=True), ours(line)) for line in lines):
        raise AssertionError("the answers disagree")
    calls = {
        OURS: lambda: deque((ours(line) for line in lines), 0),
        PEER: lambda: deque((theirs(line, overlapping=True) for line in lines), 0),
    }
    yield from beside_each(case, race(calls, LINES, rounds=15), OURS, 1)


KINDS = {
    "1 word": partial(whole_text, 1, False, None),
    "3 words": partial(whole_text, 3, False, None),
    "10 words": partial(whole_text, 10, False, 1),
    "100 words": partial(whole_text, 100, False, 1.5),
    "10,000 words": partial(whole_text, 10_000, False, 3),
    "the 100 commonest words": partial(whole_text, 100, True, 1.5),
    "100 words, a line a call": partial(by_lines, 100),
    "10,000 words, a line a call": partial(by_lines, 10_000),
}
CASES = {
    f"{name}, {kind.__name__}": partial(run, kind) for name, run in KINDS.items() for kind in (bytes, str)
}
