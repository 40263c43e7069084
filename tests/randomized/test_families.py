"""The hash families: exactly independent over small fields, and equal to FLINT's arithmetic over large."""

import pickle
import random
from collections import Counter
from itertools import combinations

import flint
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from primality_core.randomized import PairwiseIndependent, StronglyUniversalHash, UniversalHash
from primality_core.randomized._binary_fields import field_polynomial

ORDERS = [2, 3, 4, 5, 7, 8, 13, 16, 32]


@pytest.mark.parametrize("q", ORDERS)
def test_any_two_points_take_every_pair_of_values_once(q):
    table = np.array([f(range(q)) for f in PairwiseIndependent.family(q)])
    for i, j in combinations(range(q), 2):
        assert sorted(table[:, i] * q + table[:, j]) == list(range(q * q))


@pytest.mark.parametrize("q", ORDERS)
@pytest.mark.parametrize("buckets", [1, 2, 3, 5, 2**70])
def test_any_two_keys_collide_within_the_bound(q, buckets):
    table = np.array([h(range(q)) for h in UniversalHash.family(q, buckets)])
    assert (len(table), table.max()) == (q * (q - 1), min(q, buckets) - 1)
    assert all(
        int((table[:, i] == table[:, j]).sum()) * buckets <= len(table) for i, j in combinations(range(q), 2)
    )


@pytest.mark.parametrize(("q", "m"), [(2**k, 2**j) for k in range(1, 6) for j in range(k + 1)])
def test_any_two_keys_take_every_pair_of_buckets_equally_often(q, m):
    table = np.array([h(range(q)) for h in StronglyUniversalHash.family(q, m)], np.int64)
    for i, j in combinations(range(q), 2):
        assert np.bincount(table[:, i] * m + table[:, j]).tolist() == [(q // m) ** 2] * m**2


@pytest.mark.parametrize("buckets", [1, 2**10, 2**63, 2**64])
def test_a_strong_hash_takes_the_low_bits(buckets):
    h, keys = StronglyUniversalHash(2**64, buckets, rng=1), [0, 1, 2**63, 2**64 - 1]
    expected = [value % buckets for value in PairwiseIndependent(2**64, a=h.a, b=h.b)(keys).tolist()]
    assert h(keys).tolist() == [h(key) for key in keys] == h(keys, dtype=object).tolist() == expected
    assert h(pd.Series([*keys, None], dtype="UInt64")).tolist() == [*expected, pd.NA]
    assert h(pl.Series(keys, dtype=pl.UInt64)).to_list() == expected
    assert h(np.ma.array([1, -1], mask=[0, 1])).tolist() == [expected[1], None]


@pytest.mark.parametrize("h", [PairwiseIndependent(8), UniversalHash(8, 2), StronglyUniversalHash(8, 2)])
def test_pickles_hold_the_public_name(h):
    assert pickle.loads(pickle.dumps(h)) == h
    assert b"_families" not in pickle.dumps(h)


@pytest.mark.parametrize("k", range(1, 65))
def test_binary_fields(k):
    def polynomial(bits):
        return flint.nmod_poly([bits >> i & 1 for i in range(65)], 2)

    modulus, f = polynomial(field_polynomial(k)), PairwiseIndependent(2**k, rng=k)
    assert (modulus.degree(), modulus.factor()[1]) == (k, [(modulus, 1)])
    keys = [0, 2**k - 1, *(random.Random(i).getrandbits(k) for i in range(5))]
    for key, value in zip(keys, f(keys).tolist(), strict=True):
        assert polynomial(value) == (polynomial(f.a) + polynomial(key) * polynomial(f.b)) % modulus


@pytest.mark.parametrize("p", [2**32 - 5, 2**63 + 29, 2**64 - 59])
def test_large_prime_fields(p):
    keys = [0, 1, p // 2, p - 1]
    for a, b in ((0, 1), (p - 1, p - 1), (p // 2, p // 3)):
        assert PairwiseIndependent(p, a=a, b=b)(keys).tolist() == [(a + i * b) % p for i in keys]
        assert [UniversalHash(p, 1000, a=a, b=b)(i) for i in keys] == [(a + i * b) % p % 1000 for i in keys]


@pytest.mark.parametrize("kind", [UniversalHash, StronglyUniversalHash])
def test_sampling_is_uniform(kind):
    generator = np.random.default_rng(1)
    family = set(kind.family(4, 2))
    counts = Counter(kind(4, 2, rng=generator) for _ in range(200 * len(family)))
    assert set(counts) == family
    assert all(150 < count < 250 for count in counts.values())


def test_shapes_and_containers():
    f = pickle.loads(pickle.dumps(PairwiseIndependent(7, a=1, b=3)))
    assert f(np.arange(6, dtype=">i2").reshape(2, 3).T).tolist() == [[1, 3], [4, 6], [0, 2]]
    assert (type(f(np.int8(1))), f([]).shape) == (int, (0,))
    assert f(pd.Series([1, None], ["a", "b"], "Int64")).to_dict() == {"a": 4, "b": None}
    assert f(pl.Series([1, None], dtype=pl.Int128)).to_list() == [4, None]
    assert f(np.ma.array([1, 99], mask=[0, 1])).tolist() == [4, None]
    assert f(pd.DataFrame({"a": [1], "b": np.uint64([2])})).to_numpy().tolist() == [[4, 0]]
    assert np.asarray(f(pa.chunked_array([[1], [2]]))).tolist() == [4, 0]


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        *(
            (lambda q=q: PairwiseIndependent(q), ValueError, "prime or a power of two")
            for q in (9, 1, -2, 2**65)
        ),
        (lambda: PairwiseIndependent(7)([1, 7]), ValueError, "from 0 to 6, not 7"),
        (lambda: PairwiseIndependent(8)(-1), ValueError, "not -1"),
        (lambda: PairwiseIndependent(8)(np.ones(2)), TypeError, "floats"),
        (lambda: PairwiseIndependent(7, a=1), TypeError, "both"),
        (lambda: UniversalHash(7, 2, a=1, b=0), ValueError, "b must be from 1"),
        (lambda: PairwiseIndependent(8)(np.str_("1")), TypeError, "text"),
        (lambda: PairwiseIndependent(8)(1, threads=0), ValueError, "threads"),
        (lambda: UniversalHash(7, 0), ValueError, "buckets"),
        *((lambda q=q: StronglyUniversalHash(q, 1), ValueError, "order must") for q in (1, 7, -4, 2**65)),
        *((lambda m=m: StronglyUniversalHash(8, m), ValueError, "buckets must") for m in (0, 3, -2, 16)),
        (lambda: StronglyUniversalHash.family(8, 3), ValueError, "buckets must"),
        (lambda: StronglyUniversalHash(8, 2.0), TypeError, "floats"),
        (lambda: StronglyUniversalHash(8, 2)(8), ValueError, "from 0 to 7"),
    ],
)
def test_refusals(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
