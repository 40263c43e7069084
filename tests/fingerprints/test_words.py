"""A Matcher on short patterns and short texts, against a naive search."""

import inspect
import pickle
import random
import re
import textwrap
import tracemalloc

import numpy as np
import pytest

from primality_core._native.fingerprints.word_automaton import WordAutomaton
from primality_core.fingerprints import Matcher, _find, _finders, _matcher, find, find_all
from tests.fingerprints.test_search import Trickle, cut_from, naive_pairs, pairs, repetitive

PROSE = inspect.getsource(textwrap) + inspect.getsource(random)


@pytest.fixture
def automata(monkeypatch):
    """The longest pattern of each automaton that is made, or None where none is."""
    made, make = [], _finders._automaton_for

    def recording(*given):
        automaton = make(*given)
        made.append(automaton and automaton.longest)
        return automaton

    monkeypatch.setattr(_finders, "_automaton_for", recording)
    return made


def check_every_way(patterns, text):
    matcher, expected = Matcher(patterns), naive_pairs(text, patterns)
    assert pairs(matcher.find_all(text)) == expected
    assert pairs(matcher.find_all(text, timeout=60)) == expected
    assert pairs(*matcher.scan(Trickle(text, 5000))) == expected


@pytest.mark.parametrize("count", [2, 10, 100, 1000])
@pytest.mark.parametrize(
    "form", [str, str.encode, lambda text: text.replace("e", "é").replace("t", "😀")], ids=range(3)
)
def test_words_in_prose(automata, count, form):
    words = random.Random(count).sample(sorted(set(re.findall(r"\w{3,}", PROSE))), count - 1)
    check_every_way(list(map(form, [*words, "and"])), form(PROSE))
    assert automata[0]


@pytest.mark.parametrize("longest", [1, 2, 9, 63, 64, 300])
def test_a_text_that_ends_at_each_edge(longest):
    """Of a line, a tile, a block and a short text; and as far past those as the automaton looks ahead."""
    rng = random.Random(longest)
    text = bytes(rng.choices(b"abc\0\xff", k=2**17 + 400))
    patterns = [b"\xff", *(text[edge - 1 :][:longest] for edge in (512, 4096, 16384, 2**17))]
    matcher, expected = Matcher(patterns), np.array(naive_pairs(text, patterns))
    ends = expected[:, 0] + np.array(list(map(len, patterns)))[expected[:, 1]]
    for edge in (2, 64, 256, 512, 4096, 8192, 16384, 2**17):
        for size in {edge + past + k for past in (0, longest - 1) for k in (-2, -1, 0, 1)}:
            for options in ({}, {"timeout": 60}):
                assert np.array_equal(
                    np.transpose(matcher.find_all(text[:size], **options)), expected[ends <= size]
                )


@pytest.mark.parametrize("seed", range(30))
def test_whatever_share_the_table_has_room_for(monkeypatch, seed):
    rng = random.Random(seed)
    monkeypatch.setattr(_finders, "_MOST_ENTRIES", rng.choice([8, 100, 300, 1000, 3000]))
    text = repetitive(rng, 9000)
    patterns = list(cut_from(rng, text, [3, *rng.choices([1, 2, 3, 5, 7, 8, 15, 16, 40, 63, 64, 90], k=20)]))
    check_every_way(patterns + patterns[:3], text)


def test_which_patterns_the_automaton_takes(automata, monkeypatch):
    rng = random.Random(1)
    mixed = [rng.randbytes(length) for length in (2, 3, 7, 15, 63, 64)]
    for patterns in (mixed, mixed[3:], mixed[:1], [rng.randbytes(4) for _ in range(1000)]):
        Matcher(patterns)
    monkeypatch.setattr(_finders, "_MOST_ENTRIES", 400)
    Matcher(mixed)
    assert automata == [63, None, None, None, 7]


def test_patterns_of_every_byte():
    text = random.Random(1).randbytes(20_000)
    check_every_way([bytes([byte]) for byte in range(256)] + [text[5:8], text[-2:]], text)


@pytest.mark.parametrize("shortest", [1, 8, 12, 33, 70, 300])
def test_lines_of_every_length(shortest):
    rng = random.Random(shortest)
    text = bytes(rng.choices(b"ACGT", k=700))
    patterns = [text[at : at + shortest + at % 3] for at in range(0, 390, 7)]
    matcher = Matcher(patterns)
    for size in range(len(text)):
        assert pairs(matcher.find_all(text[:size])) == naive_pairs(text[:size], patterns)


def test_a_line_with_more_matches_than_bytes():
    check_every_way([b"a" * (1 + k % 30) for k in range(90)], b"a" * 100)


def test_results_are_the_callers_own():
    matcher = Matcher(["ab"])
    for line in ("xaby", "none"):
        offsets, indices = matcher.find_all(line)
        offsets += 10
        indices.flags.writeable = False
        assert pairs(pickle.loads(pickle.dumps(matcher.find_all(line)))) == naive_pairs(line, ["ab"])
        assert all(column.flags.writeable for column in matcher.find_all(line))


def test_the_quick_method_is_an_ordinary_one():
    class Loud(str):
        pass

    matcher = Matcher(["ab", "b"])
    for method in (matcher.find_all, pickle.loads(pickle.dumps(matcher.find_all))):
        for text in ("cab", Loud("cab"), np.str_("cab")):
            assert pairs(method(text=text, threads=np.int8(2))) == pairs(method(text)) == [(1, 0), (2, 1)]
    assert "int64" in matcher.find_all.__doc__
    with pytest.raises(ValueError, match="threads"):
        matcher.find_all("ab", threads=0)
    with pytest.raises(TimeoutError):
        matcher.find_all("ab", timeout=0)


def test_lines_of_other_types_are_quick_too(monkeypatch):
    class Loud(str):
        pass

    monkeypatch.setattr(_matcher, "all_matches", None)
    monkeypatch.setattr(_find, "_finder", None)
    for kind in (bytearray, memoryview, np.bytes_, lambda line: np.frombuffer(line, np.uint8)):
        for line in (b"", b"cab", b"cab" * 400):
            assert pairs(Matcher([b"ab", b"b"]).find_all(kind(line))) == naive_pairs(line, [b"ab", b"b"])
    for kind in (Loud, np.str_):
        for line in ("", "cab", "é😀\ud800ab"):
            assert pairs(Matcher(["ab", "b"]).find_all(kind(line))) == naive_pairs(line, ["ab", "b"])
    assert find(bytearray(b"cab"), b"b") == 2
    assert find_all(b"bab", bytearray(b"b")).tolist() == [0, 2]


def test_short_buffers_that_are_no_run_of_bytes():
    matcher, grid = Matcher([b"ab"]), np.frombuffer(b"xabyab", np.uint8).reshape(2, 3)
    for text in (grid, grid.T, grid[:, ::-1], memoryview(grid.T), memoryview(b"baxab")[::-1]):
        assert pairs(matcher.find_all(text)) == naive_pairs(text.tobytes(), [b"ab"])
    assert pairs(matcher.find_all(memoryview(b"xabyab").cast("H"))) == [(4, 0)]
    with pytest.raises(TypeError, match="masked"):
        matcher.find_all(np.ma.array(grid))
    line = bytearray(b"ab")
    matcher.find_all(line)
    line += b"is free to grow"


def test_a_line_takes_no_memory_for_each_pattern():
    patterns = [b"%06d" % k for k in range(20_000)] + [b"a" * 300, b"a" * 9000]
    matcher = Matcher(patterns)
    tracemalloc.start()
    try:
        assert pairs(matcher.find_all(b"a" * 301)) == [(0, 20_000), (1, 20_000)]
        assert tracemalloc.get_traced_memory()[1] < 20_000
    finally:
        tracemalloc.stop()
    text = b"a" * 19_000
    assert pairs(matcher.find_all(text)) == pairs(matcher.find_all(text, timeout=60))


def test_a_long_ascii_str_on_threads():
    text = PROSE.encode("ascii", "ignore").decode() * 110
    assert pairs(Matcher(["seed", "see"]).find_all(text, threads=3)) == naive_pairs(text, ["seed", "see"])


@pytest.mark.parametrize("offsets", [[0, 2, 3], [0, 0, 1], [0, 1, 600]])
def test_the_automaton_refuses(offsets):
    with pytest.raises(ValueError, match="out of order, empty or too long"):
        WordAutomaton(
            np.zeros(608, np.uint8), np.array(offsets, np.int64), np.arange(2, dtype=np.int64), 1000
        )
