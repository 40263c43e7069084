"""find, find_all and Matcher, against a naive search."""

import io
import mmap
import pickle
import random
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from primality_core.fingerprints import Matcher, _searching, find, find_all
from tests.processes import assert_stops_on_ctrl_c, posix_only


def naive(text, pattern):
    found = [text.find(pattern)]
    while found[-1] >= 0:
        found.append(text.find(pattern, found[-1] + 1))
    return found[:-1]


def naive_pairs(text, patterns):
    return sorted((at, i) for i, pattern in enumerate(patterns) for at in naive(text, pattern))


def pairs(*batches):
    assert all(offsets.dtype == indices.dtype == np.int64 for offsets, indices in batches)
    return [
        pair for offsets, indices in batches for pair in zip(offsets.tolist(), indices.tolist(), strict=True)
    ]


class Trickle:
    def __init__(self, data, size):
        self.data, self.size, self.at = data, size, 0

    def read(self, _):
        self.at += self.size
        return self.data[self.at - self.size : self.at]


def repetitive(rng, length, letters=b"a\xff\0"):
    """Runs, periods and copies of earlier parts, with a few changes."""
    text = bytearray(rng.choices(letters, k=3))
    while len(text) < length:
        period = text[-rng.choice([1, 2, 3, 7, 100, 400]) :]
        text += (period * 1500)[: rng.randrange(1500)] + bytes(rng.choices(letters, k=rng.randrange(3)))
    return bytes(text[:length])


def cut_from(rng, text, lengths):
    """Parts of the text; a third have one byte changed."""
    for length in lengths:
        at = rng.randrange(len(text) - length + 1)
        part = bytearray(text[at : at + length])
        part[rng.randrange(length)] ^= rng.random() < 1 / 3
        yield bytes(part)


CHARACTERS = st.sampled_from("ab\0éĀ\u0101€😀\ud83d\ude00")


@given(st.text(CHARACTERS, max_size=200), st.text(CHARACTERS, max_size=3), st.booleans())
def test_one_pattern_in_str(text, pattern, confirm):
    assert find_all(text, pattern, confirm=confirm, rng=1).tolist() == naive(text, pattern)
    assert find(text, pattern, confirm=confirm, rng=1) == text.find(pattern)


@pytest.mark.parametrize("letters", [b"ACGT", b"\x80\xff", bytes(range(256))], ids=len)
def test_every_length_at_every_phase(letters):
    rng = random.Random(len(letters))
    for length in (*range(1, 100), 255, 256, 257, 5000):
        pattern = bytes(rng.choices(letters, k=length))
        text = pattern.join([b"", *(bytes(rng.choices(letters, k=gap)) for gap in range(130)), b""])
        assert find_all(text, pattern, rng=length).tolist() == naive(text, pattern)


@given(st.text(CHARACTERS, max_size=30), st.text(CHARACTERS, max_size=3), st.sampled_from([1, 1, 900]))
def test_short_texts_need_no_prime(unit, pattern, copies):
    text = unit * copies
    expected = [at for at in range(len(text) + 1) if text.startswith(pattern, at)]
    assert find_all(text, pattern).tolist() == expected
    assert find(text, pattern) == [*expected, -1][0]


def test_edges():
    for text, pattern in [(b"", b""), (b"", b"a"), (b"ab", b""), (b"ab", b"abc"), (b"ab", b"ab"), ("", "a")]:
        for options in ({}, {"rng": 1}, {"confirm": False}):
            found = find_all(text, pattern, **options)
            assert (found.dtype, found.tolist()) == (np.int64, naive(text, pattern))
            assert find(text, pattern, **options) == text.find(pattern)
    assert pairs(Matcher([]).find_all(b"abc")) == pairs(Matcher([]).find_all("abc")) == []
    assert pairs(*Matcher([b"a"]).scan(io.BytesIO())) == []


@pytest.mark.parametrize("prime", [2, 3, 7, 251, 65537])
def test_confirmation_removes_real_collisions(kernel, prime):
    """The windows begin as the pattern does, so they pass the filter and reach the fingerprints."""
    head, rng = b"the same beginning, of over 32 bytes: ", random.Random(prime)
    tails = [(12345 + rng.choice([0, prime, 2 * prime, 1])).to_bytes(4, "big") for _ in range(200)]
    text, pattern = b"".join(head + tail for tail in tails), head + (12345).to_bytes(4, "big")
    wanted = int.from_bytes(pattern, "big") % prime
    windows = (text[at : at + len(pattern)] for at in range(len(text) - len(pattern) + 1))
    colliding = [at for at, window in enumerate(windows) if int.from_bytes(window, "big") % prime == wanted]
    assert len(colliding) > len(naive(text, pattern)) + 50
    assert find_all(text, pattern, prime=prime, confirm=False).tolist() == colliding
    assert find_all(text, pattern, prime=prime).tolist() == naive(text, pattern)


def test_the_rate_of_false_matches_keeps_within_the_bound():
    """Over all primes of 12 bits, a window of 32 bits collides under at most 32 // 11 of them."""
    text, primes = (
        random.Random(1).randbytes(3000),
        [p for p in range(2049, 4096) if all(p % d for d in range(2, 64))],
    )
    hits = np.concatenate([find_all(text, b"none", prime=p, confirm=False) for p in primes])
    assert hits.size > 100
    assert np.bincount(hits).max() <= 32 // 11


def test_a_collision_inside_a_character_is_no_offset():
    assert set(find_all("é€😀" * 50, "a", prime=2, confirm=False).tolist()) <= set(range(150))
    assert np.all(np.diff(find_all("é€😀" * 50, "a", prime=2, confirm=False)) > 0)


@pytest.mark.parametrize("seed", range(40))
def test_many_patterns_in_repetitive_text(seed):
    rng = random.Random(seed)
    text = repetitive(rng, 20_000 if seed % 8 == 0 else 4000)
    lengths = rng.choice([range(1, 9), range(1, 70), range(30, 300), range(250, 1200), [32], [300, 301, 900]])
    patterns = list(cut_from(rng, text, rng.choices(lengths, k=rng.choice([1, 3, 25]))))
    patterns += rng.choices(patterns, k=2)
    matcher, expected = (
        Matcher(patterns, prime=rng.choice([None, None, 2, 3, 257]), rng=seed),
        naive_pairs(text, patterns),
    )
    assert pairs(matcher.find_all(text)) == expected
    assert pairs(*matcher.scan(Trickle(text, rng.choice([7, 100, 3000])))) == expected


@given(
    st.text(CHARACTERS, max_size=120),
    st.lists(st.text(CHARACTERS, min_size=1, max_size=4)),
    st.integers(1, 9),
)
def test_many_patterns_in_str(text, patterns, size):
    matcher = Matcher(iter(patterns))
    assert (
        pairs(matcher.find_all(text))
        == pairs(*matcher.scan(Trickle(text, size)))
        == naive_pairs(text, patterns)
    )


def test_characters_are_counted_across_pieces_and_batches():
    text = "".join(random.Random(1).choices("aé€😀", k=700_000))
    for pattern in ("é", "€😀aé", text[2**18 - 20 : 2**18 + 20]):
        assert find_all(text, pattern).tolist() == naive(text, pattern)


def test_many_patterns_in_dna():
    rng = np.random.default_rng(1)
    text = np.frombuffer(b"ACGT", np.uint8)[rng.integers(4, size=5_000_000)]
    starts = np.unique(
        [*rng.integers(text.size - 32, size=100_000), *range(2**20 - 40, 2**20 + 8), text.size - 32]
    )
    matcher = Matcher(text[starts[:, np.newaxis] + np.arange(32)])
    assert len(matcher) == starts.size
    for offsets, indices in (
        matcher.find_all(text, threads=1),
        pickle.loads(pickle.dumps(matcher)).find_all(text, threads=3),
    ):
        assert np.array_equal(offsets, starts)
        assert np.array_equal(indices, np.arange(starts.size))


def test_every_kind_of_text(tmp_path):
    data, path = repetitive(random.Random(1), 600_000, b"abcdefg"), tmp_path / "text"
    path.write_bytes(data)
    patterns = [data[2**18 - 9 : 2**18 + 2000], data[-3000:]]
    matcher, expected = (
        Matcher([bytearray(patterns[0]), memoryview(patterns[1])]),
        naive_pairs(data, patterns),
    )
    numbers = np.frombuffer(data, np.uint8)
    with open(path, "rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as mapped:
        for text in (path, file, mapped, numbers, np.repeat(numbers, 2)[::2]):
            assert pairs(matcher.find_all(text)) == expected
    assert pairs(*matcher.scan(str(path))) == expected
    with ThreadPoolExecutor(3) as pool:
        assert list(map(pairs, pool.map(matcher.find_all, [data] * 6))) == [expected] * 6


def test_more_matches_at_one_offset_than_a_batch_holds():
    assert pairs(Matcher([b"ab"] * 70_000 + [b"a"]).find_all(b"abab")) == [
        (at, i) for at in (0, 2) for i in range(70_001)
    ]


def test_runs_take_linear_time():
    """Compared afresh at each offset, each of these would take from minutes to days."""
    n, m = 4_000_000, 2_000_000
    assert np.array_equal(find_all(b"a" * n, b"a" * m, timeout=60), np.arange(n - m + 1))
    assert np.array_equal(find_all("ab" * (n // 2), "ab" * (m // 2), timeout=60), np.arange(0, n - m + 1, 2))
    assert find_all(b"a" * n, b"a" * m + b"b", timeout=60).size == 0


def test_a_thousand_lengths_that_all_begin_alike():
    patterns = [b"a" * length + b"b" for length in range(1000, 2000)]
    offsets, indices = Matcher(patterns).find_all(b"a" * 10**6 + b"b", timeout=60)
    assert np.array_equal(indices, np.arange(1000)[::-1])
    assert np.array_equal(offsets, 10**6 - 1000 - indices)


@pytest.mark.skipif(sys.platform != "linux", reason="needs pages of zeros that take no memory")
def test_offsets_beyond_32_bits():
    pattern, places = (
        b"a pattern that is long enough for the longest stride, " * 2,
        [2**32 - 50, 2**32 + 1000],
    )
    with mmap.mmap(-1, 2**32 + 2000, flags=mmap.MAP_PRIVATE) as text:
        for at in places:
            text[at : at + len(pattern)] = pattern
        assert find_all(text, pattern).tolist() == places
        assert pairs(*Matcher([pattern]).scan(Trickle(memoryview(text), 2**18))) == [(at, 0) for at in places]


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: find("text", b"t"), TypeError, "str for bytes"),
        (lambda: find("", b""), TypeError, "str for bytes"),
        (lambda: find_all(b"", "t"), TypeError, "bytes for str"),
        (lambda: find_all(b"text", ""), TypeError, "bytes for str"),
        (lambda: find(b"text", 116), TypeError, "not int"),
        (lambda: find(b"text", b"t", prime=9), ValueError, "must be a prime"),
        (lambda: find(bytes(10**7), b"t", timeout=0), TimeoutError, "searching"),
        (lambda: Matcher([b"a", b""]), ValueError, "pattern 1 is empty"),
        (lambda: Matcher([""]), ValueError, "pattern 0 is empty"),
        (lambda: Matcher([b"a", "b"]), TypeError, "pattern 1 is str"),
        (lambda: Matcher(["a", b"b"]), TypeError, "pattern 1 is bytes"),
        (lambda: Matcher([b"a", None]), TypeError, "pattern 1 must be"),
        (lambda: Matcher("abc"), TypeError, "a list of patterns"),
        (lambda: Matcher(["a"]).find_all(b"a"), TypeError, "bytes for str"),
        (lambda: Matcher(["a"]).scan("name.txt"), TypeError, "text mode"),
        (lambda: list(Matcher([b"a"]).scan(io.StringIO("a"))), TypeError, "str for bytes"),
    ],
)
def test_refusals(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_too_many_matches_are_refused(monkeypatch):
    monkeypatch.setattr(_searching, "fits_in_memory", lambda size: size < 10**7)
    with pytest.raises(MemoryError, match="scan"):
        Matcher([b"\0"] * 1000).find_all(bytes(10**8))


@posix_only
@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c(threads):
    setup = (
        "matcher = pc.fingerprints.Matcher([bytes(k) + b'b' for k in range(40, 400)]); text = bytes(10**9)"
    )
    assert_stops_on_ctrl_c(f"matcher.find_all(text, threads={threads})", setup)
