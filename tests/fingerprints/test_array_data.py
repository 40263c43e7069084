"""Arrays, records and NumPy's strings as the data of fingerprints and searches, against Python's lists."""

import array
import ctypes
import gc
import mmap
import pickle

import numpy as np
import pytest

from primality_core.fingerprints import Matcher, RollingHash, find, find_all, fingerprint, is_palindrome

A = np.array
P = 2**61 - 1
ALIGNED = np.dtype([("a", "u1"), ("b", "<u4")], align=True)
PADDED = [
    ALIGNED,
    np.dtype([("x", ALIGNED, (2,)), ("y", "u1")], align=True),
    np.dtype({"names": ["a"], "formats": ["u1"], "itemsize": 4}),
    np.dtype([("a", "u2"), ("hidden", "u2"), ("c", "u2")])[["a", "c"]],
    np.dtype([("x", np.longdouble)]),
    np.dtype(np.longdouble),
    np.dtype(np.clongdouble),
]


class Record(ctypes.Structure):
    _fields_ = (("a", ctypes.c_uint8), ("b", ctypes.c_uint32))


def noise(size):
    return np.random.default_rng(size).bytes(size)


def among_noise(values, dtype):
    """An array of these values whose padding is random."""
    result = np.frombuffer(bytearray(noise(len(values) * dtype.itemsize)), dtype)
    result[...] = np.array(values)
    if dtype.kind in "fc" and np.finfo(dtype).nmant == 63:
        parts = result.view(np.uint8).reshape(-1, np.dtype(np.longdouble).itemsize)
        parts[:, 10:] = np.random.default_rng(len(values)).integers(256, size=parts[:, 10:].shape)
    return result


def places(values, pattern, width):
    return [width * at for at in range(len(values) + 1) if values[at : at + len(pattern)] == pattern]


def assert_found(text, pattern, expected):
    for confirm in (True, False):
        assert find_all(text, pattern, confirm=confirm, rng=1).tolist() == expected
        assert find(text, pattern, confirm=confirm, rng=1) == [*expected, -1][0]
    if len(pattern) if isinstance(pattern, str | bytes) else np.size(pattern):
        matcher = pickle.loads(pickle.dumps(Matcher([pattern])))
        assert matcher.find_all(text)[0].tolist() == expected
        assert [at for offsets, _ in matcher.scan(text) for at in offsets] == expected


@pytest.mark.parametrize("dtype", PADDED, ids=str)
def test_the_stored_bytes_are_fingerprinted(dtype):
    stored, width = noise(12 * dtype.itemsize), dtype.itemsize
    records = np.frombuffer(stored, dtype)
    for choose in (lambda a: a, lambda a: a[::2], lambda a: a[::-1], lambda a: a.reshape(3, 4).T):
        wanted = b"".join(stored[width * i :][:width] for i in choose(np.arange(12)).flat)
        value = int.from_bytes(wanted, "big") % P
        for data in (choose(records), memoryview(choose(records))):
            assert fingerprint(data, prime=P).value == value
            assert RollingHash(len(wanted), prime=P).windows(data).tolist() == [value]
            assert find_all(b"." + wanted, data).tolist() == [1]


def test_gaps_between_fields_beside_a_str_are_zeros_when_strided():
    records = np.frombuffer(b"\1\7\7\7a\0\0\0" * 4, np.dtype([("n", "u1"), ("s", "<U1")], align=True))
    assert fingerprint(records).matches(b"\1\7\7\7a\0\0\0" * 4)
    assert fingerprint(records[::2]).matches(b"\1\0\0\0a\0\0\0" * 2)


@pytest.mark.filterwarnings("error")
def test_ctypes():
    stored = noise(24)
    records = (Record * 3).from_buffer_copy(stored)
    assert fingerprint(records).matches(stored)
    assert fingerprint(memoryview(records)[::2]).matches(stored[:8] + stored[16:])
    records[2].a, records[2].b = records[0].a, records[0].b
    assert is_palindrome(records)
    assert is_palindrome(memoryview(records)[::2])
    assert find_all(records, Record(records[0].a, records[0].b)).tolist() == [0, 16]


@pytest.mark.parametrize("dtype", PADDED, ids=str)
def test_padding_is_not_compared(dtype):
    values = [1, 2, 3, 1, 2, 1, 3, 2, 1]
    text, pattern = among_noise(values, dtype), among_noise([1, 2], dtype)
    for data in (text, text[::-1], memoryview(text)):
        assert is_palindrome(data)
        assert_found(data, pattern, places(values, [1, 2], dtype.itemsize))
    assert not is_palindrome(text[1:])


def holders(values):
    numbers = np.array(values, np.uint16)
    yield from (numbers, numbers.astype(">u2"), np.repeat(numbers, 2)[::2], array.array("H", values))
    yield from (np.asfortranarray(numbers.reshape(2, -1)), memoryview(numbers.tobytes()).cast("H"))
    yield from (memoryview(np.repeat(numbers, 2))[::2], (ctypes.c_uint16 * len(values))(*values))


@pytest.mark.parametrize("pattern", [[], [1], [256, 0], [257, 257], [9]])
def test_matches_are_whole_items(pattern):
    values = [256, 0, 1, 257, 257, 257, 1, 256, 0, 1]
    for text in holders(values):
        for dtype in ("<u2", ">u2", "i8", "f4"):
            assert_found(text, np.array(pattern, dtype), places(values, pattern, 2))
    assert_found(np.array(values, "<u2"), np.array(pattern, "<u2").tobytes(), places(values, pattern, 2))


def test_palindromes_of_items():
    assert all(map(is_palindrome, holders([1, 2, 2, 1])))
    assert not any(map(is_palindrome, holders([0x0102, 0x0201])))
    assert is_palindrome(np.array(["ab", "c", "ab"]))
    assert not is_palindrome(np.array("ab"))
    assert not is_palindrome(np.array(b"ab"))


@pytest.mark.parametrize("dtype", [np.dtype("S3"), np.dtype("u4"), PADDED[3]], ids=str)
def test_across_pieces_and_threads(dtype):
    values = np.random.default_rng(1).integers(2, size=400_000)
    values = np.concatenate([values, values[::-1]])
    expected = np.flatnonzero((values[:-2] == 1) & (values[1:-1] == 0) & (values[2:] == 0)) * dtype.itemsize
    items, pattern = np.arange(2).astype(dtype), np.array([1, 0, 0]).astype(dtype)
    for text in (items[values], items[np.repeat(values, 2)][::2]):
        assert np.array_equal(find_all(text, pattern, threads=2), expected)
        assert is_palindrome(text)
        assert not is_palindrome(text[:-1])


@pytest.mark.parametrize(
    ("text", "pattern", "expected"),
    [
        (np.array([65535], "u2"), np.array([-1], "i2"), []),
        (np.array([1], "u2"), np.array([65537]), []),
        (np.array([1, 0]), np.array([1.5]), []),
        (np.array([1, 0]), np.array([np.nan]), []),
        (np.array([2.0**53]), np.array([2**53 + 1]), []),
        (np.array([0, np.nan], "f4"), np.array([np.nan]), [4]),
        (np.array([0, 1], "M8[s]"), np.array([1000], "M8[ms]"), [8]),
        (np.array([0, 1], "M8[s]"), np.array([1001], "M8[ms]"), []),
        (np.array(["abc", "a", "b"]), np.array(["a", "b"]), [12]),
        (A([b"ab", b"a", b"b"]), A([b"a", b"b"]), [2]),
        (A([b"ab", b"a", b"b"]), A([b"a", b"b"], "S2"), [2]),
        (A([b"ab", b"a", b"b"]), A([b"a", b"b"], "S3"), [2]),
        (A([b"ab", b"a", b"b"]), A([b"a"], "S3"), [2]),
        (A(["hello"], ">U5"), A("ll", "<U2"), [8]),
        (np.array(["a"]), np.array(["ab"]), []),
        (np.array([b"aba", b"bab"]), b"ab", [0, 4]),
        (np.array([(0, 0), (1, 2)], ALIGNED), np.array([(1, 2)], [("a", "i8"), ("b", ">u2")]), [8]),
        (b"\0\1\0", np.array([1], "<u2"), [1]),
    ],
)
def test_patterns_of_other_types(text, pattern, expected):
    assert_found(text, pattern, expected)


@pytest.mark.parametrize(
    ("text", "pattern", "expected"),
    [
        (array.array("b", [0, -1]), array.array("B", [255]), [1]),
        (A([0, -1], "i1"), A([255], "u1"), [1]),
        (A([0, 255], "u1"), A([-1], "i1"), [1]),
        (A(["hello world"]), A(["world"]), [24]),
        (A("hello world"), A("world"), [24]),
        (A(list("hello")), A("ll"), [8]),
        (A(list("hello")), A(["ll"]), [8]),
        (A(list("hello"), "S1"), A([b"ll"]), [2]),
        (A(["abc", "a"]), A(["a"]), [0, 12]),
        (A([b"abc", b"a"]), A([b"a"]), [0, 3]),
        (A([b"hello"]), np.frombuffer(b"ll", "u1"), [2]),
        (A([1, 2, 3], "<u2"), np.uint8(2), [2]),
        (A([1, 2, 3], "u2"), A([2], "u2").view("u1"), [2]),
        (A([1, 2, 3], "<u2"), b"\2", [2]),
        (A([1, 512], "<u2"), b"\2", [3]),
        (A([(1, 2), (3, 4)], "i4,i4"), A([3, 4], "i4"), [8]),
        (A([(1, 2), (3, 4)], "i4,i4"), np.int32(4), [12]),
        (A([1, 2], "M8[s]"), A([2], "i8"), [8]),
        (A([1, 2], "i8"), A([2], "M8[s]"), [8]),
    ],
)
def test_bytes_that_straddle_nothing_are_found(text, pattern, expected):
    assert_found(text, pattern, expected)


@pytest.mark.parametrize(
    ("text", "pattern"),
    [
        (A([256, 2], "<u2"), b"\1\2"),
        (A([1, 2], "<u2"), b"\1\0\2"),
        (A([(1, 2), (3, 4)], "i4,i4"), A([2, 3], "i4")),
        (A(["ab", "cd"]), A("bc")),
        (A(["\u6100\u0100"], "<U2"), A("a", "<U1")),
        (A("\u6100\u0100", "<U2"), A("a", "<U1")),
    ],
)
def test_bytes_that_straddle_are_not(text, pattern):
    assert find(text.tobytes(), pattern) >= 0
    assert_found(text, pattern, [])


@pytest.mark.parametrize("dtype", ["u1", "i1"])
def test_a_memmap_of_bytes_is_searched_as_bytes(tmp_path, dtype):
    (path := tmp_path / "data").write_bytes(b"abc" + np.uint32(0xDEADBEEF).tobytes())
    assert_found(np.memmap(path, dtype, "r"), np.uint32(0xDEADBEEF), [3])


def test_parts_of_padded_items_are_compared_as_stored():
    values = np.random.default_rng(1).integers(1, 4, size=400_000)
    whole = among_noise(values, PADDED[3])
    parts = [b"\0", whole[:1].view("u1")[1:5].tobytes()]
    for text in (whole, np.repeat(whole.view("V6"), 2).view(whole.dtype)[::2]):
        expected = [(6 * at, 1) for at in np.flatnonzero(values == 2).tolist()]
        for number, part in zip((0, 2), parts, strict=True):
            inside = [at for at in find_all(whole.view("u1"), part).tolist() if at % 6 + len(part) <= 6]
            assert find_all(text, part).tolist() == inside
            expected += [(at, number) for at in inside]
        offsets, indices = Matcher([parts[0], among_noise([2], whole.dtype), parts[1]]).find_all(
            text, threads=2
        )
        assert list(zip(offsets.tolist(), indices.tolist(), strict=True)) == sorted(expected)


def test_one_matcher_for_texts_of_several_types():
    matcher = Matcher([np.array([70_000]), np.array([1, 2], ">u2"), np.int16(2)])
    assert [a.tolist() for a in matcher.find_all(np.array([1, 2], "u2"))] == [[0, 2], [1, 2]]
    assert [a.tolist() for a in matcher.find_all(np.array([2, 70_000], "i4"))] == [[0, 4], [2, 0]]


@pytest.mark.parametrize(
    ("text", "pattern", "error", "cause"),
    [
        (np.ones(2, object), np.ones(1), TypeError, "addresses"),
        (np.array(["a"]), "a", TypeError, "bytes for str"),
        (np.str_("a"), b"a", TypeError, "str for bytes"),
        (np.bytes_(b"a"), np.str_("a"), TypeError, "bytes for str"),
    ],
)
def test_refusals(text, pattern, error, cause):
    with pytest.raises(error, match=cause):
        find_all(text, pattern)
    with pytest.raises(error, match=cause):
        Matcher([pattern]).find_all(text)


@pytest.mark.parametrize(
    ("library", "kind"), [("pandas", "Series"), ("polars", "Series"), ("pyarrow", "array")]
)
def test_other_libraries_columns(library, kind):
    column = getattr(pytest.importorskip(library), kind)([1, 2, 1])
    for call in (fingerprint, is_palindrome, RollingHash(1).windows, Matcher([b"a"]).find_all):
        with pytest.raises(TypeError, match=r"np\.asarray"):
            call(column)
    assert is_palindrome(np.asarray(column))


def test_tables_and_arrow_buffers():
    table = pytest.importorskip("pandas").DataFrame({"read": ["a"]})
    with pytest.raises(TypeError, match="not DataFrame"):
        fingerprint(table)
    with pytest.raises(TypeError, match="one column"):
        Matcher(table)
    assert Matcher(table["read"]).find_all("ba")[0].tolist() == [1]
    assert find(pytest.importorskip("pyarrow").py_buffer(b"a\xff"), np.array([255], np.uint8)) == 1


def test_numpy_strings():
    assert find_all(np.str_("é€a€\0"), np.str_("€")).tolist() == [1, 3]
    assert Matcher([np.str_("€")]).find_all(np.str_("é€"))[0].tolist() == [1]
    assert_found(np.str_("é\0"), np.str_(""), [0, 1, 2])
    assert is_palindrome(np.str_("été"))
    assert not is_palindrome(np.str_("a\0"))
    assert find_all(np.bytes_(b"aa\0"), np.bytes_(b"a\0")).tolist() == [1]
    for words, text in ((["he", "hers"], "ushers"), ([b"he", b"hers"], b"ushers")):
        assert [a.tolist() for a in Matcher(np.array(words)).find_all(text)] == [[2, 2], [0, 1]]
    for call in (fingerprint, RollingHash(1).windows, RollingHash(1).update):
        with pytest.raises(TypeError, match="encode"):
            call(np.str_("a"))
    assert fingerprint(np.array("ab")).matches(np.str_("ab"))
    assert fingerprint(np.array("ab")).matches(np.str_("ac")) is False
    assert fingerprint(b"a").matches(np.str_("a")) is False


@pytest.mark.parametrize(
    "dtype",
    [
        np.dtype([("when", "M8[s]"), ("b", "u1")], align=True),
        np.dtype([("a:b", "i4"), ("b", "u1")]),
        np.dtype({"names": ["a", "b"], "formats": ["i2", "u1"], "offsets": [4, 0]}),
        np.dtype([("a", "U1"), ("b", "u1")], align=True),
        *PADDED[:5],
        np.dtype("V3"),
    ],
)
def test_one_record_of_any_dtype(dtype):
    data = noise(3 * dtype.itemsize)
    records = np.frombuffer(bytearray(data), dtype)
    assert find_all(records, records[1]).tolist() == [dtype.itemsize]
    assert Matcher(records).find_all(records)[1].tolist() == [0, 1, 2]
    assert fingerprint(records[0]).matches(data[: dtype.itemsize])


@pytest.mark.parametrize("code", ["B", "i", ">H", "!q", "=l", "d"])
def test_rows_that_are_reached_through_pointers(code):
    exporter = pytest.importorskip("_testbuffer")
    rows = exporter.ndarray(list(range(12)), shape=[3, 4], format=code, flags=exporter.ND_PIL)
    pattern = b"\3\4" if code == "B" else A([3, 4], "i2")
    assert find_all(rows, pattern).tolist() == [3 * rows.itemsize]
    assert Matcher([pattern]).find_all(memoryview(rows))[0].tolist() == [3 * rows.itemsize]
    assert fingerprint(rows).matches(rows.tobytes())
    assert not is_palindrome(rows)


def interrupt(_):
    raise KeyboardInterrupt


@pytest.mark.parametrize(
    ("options", "error"), [({"timeout": 0}, TimeoutError), ({"progress": interrupt}, KeyboardInterrupt)]
)
@pytest.mark.parametrize(
    "call",
    [
        fingerprint,
        is_palindrome,
        lambda data, **options: find(data, b"ab", **options),
        lambda data, **options: find_all(data, b"", **options),
        lambda data, **options: find_all(data, b"ab", threads=1, **options),
        lambda data, **options: Matcher([b"ab", b"c"]).find_all(data, threads=3, **options),
        lambda data, **options: list(Matcher([b"ab"]).scan(data, **options)),
    ],
)
def test_a_map_can_be_closed_after_a_stop(call, options, error):
    gc.disable()
    try:
        with pytest.raises(error), mmap.mmap(-1, 1 << 23) as data:
            call(data, **options)
    finally:
        gc.enable()
