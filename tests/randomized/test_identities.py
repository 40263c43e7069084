"""Polynomial identities, against SymPy's expansion."""

import contextlib
import math
import pickle
import random

import numpy as np
import pytest
import sympy
from numpy.polynomial import Polynomial, chebyshev, polynomial

from primality_core._randomness import Randomness
from primality_core._watch import UNWATCHED
from primality_core.randomized import _identities, polynomials_equal

X = sympy.symbols("x y z")


def random_polynomial(rng, depth):
    if not depth:
        return rng.choice([*X, *X, sympy.Integer(rng.randint(-9, 9))])
    a, b = random_polynomial(rng, depth - 1), random_polynomial(rng, depth - 1)
    return rng.choice([a + b, a - b, a * b, (a + b) ** 2])


@pytest.mark.parametrize("seed", range(30))
def test_against_expansion(seed):
    rng = random.Random(seed)
    f = random_polynomial(rng, 4)
    g = sympy.expand(f) + seed % 2 * X[seed % 3] ** seed
    f, g = sympy.lambdify(X, f), sympy.lambdify(X, g)
    result = polynomials_equal(f, g, variables=3, degree=30, error=1e-30, rng=seed)
    assert bool(result) == (seed % 2 == 0)
    assert pickle.loads(pickle.dumps(result)) == result
    if result:
        assert 0 < result.error_bound <= 1e-30
    else:
        assert result.values == (f(*result.point) % result.prime, g(*result.point) % result.prime)
        assert result.values[0] != result.values[1]


def test_values_never_swell():
    def doubled(x):
        for _ in range(300):
            x = x * x
        return x

    assert polynomials_equal(doubled, lambda x: x**2**300, variables=1, degree=2**300)
    assert not polynomials_equal(doubled, lambda x: x ** (2**300 - 1), variables=1, degree=2**300)


def test_what_a_fixed_prime_would_miss():
    for p in (2**61 - 1, 2**64 - 59):
        assert not polynomials_equal(lambda x, p=p: p * x, lambda x: 0, variables=1, degree=1)
        assert not polynomials_equal(lambda x, p=p: x**p, lambda x: x, variables=1, degree=p)


def test_numpy_and_constants():
    a = np.array([[1, 2], [3, 4]], np.int8)
    form = lambda x, y: np.array([x, y]) @ a @ np.array([x, y])  # noqa: E731
    assert polynomials_equal(
        form, lambda x, y: (a[0, 0] * x + y) * (x * a[0] + 4 * y)[0], variables=2, degree=2
    )
    assert polynomials_equal(lambda: 3, lambda: np.int8(3), variables=0, degree=0)


def objects(*items):
    return np.array(items, object)


BIG = 2**62 + 1  # no float holds it, and its square is no int64


@pytest.mark.parametrize(
    ("f", "expanded"),
    [
        (lambda x, y: np.polyval([BIG, 2, 3], x), lambda x, y: BIG * x**2 + 2 * x + 3),
        (lambda x, y: np.polyval(np.uint64([2**64 - 1, 1]), x), lambda x, y: (2**64 - 1) * x + 1),
        (lambda x, y: np.polyval([2**70, y], x), lambda x, y: 2**70 * x + y),
        (lambda x, y: np.polyval([], x), lambda x, y: 0),
        (lambda x, y: np.polyval([1, 2], [x, y]).prod(), lambda x, y: (x + 2) * (y + 2)),
        (lambda x, y: np.polyval(np.convolve([x, 1], [y, 1]), 2), lambda x, y: (2 * x + 1) * (2 * y + 1)),
        (lambda x, y: (np.poly1d([1, 2]) ** 3).deriv()(x + y), lambda x, y: 3 * (x + y + 2) ** 2),
        (lambda x, y: polynomial.polyval(x, objects(1, BIG)), lambda x, y: 1 + BIG * x),
        (lambda x, y: polynomial.polyval2d(x, y, objects([1, 2], [0, 4])), lambda x, y: 1 + (2 + 4 * x) * y),
        (lambda x, y: chebyshev.chebval(x, objects(0, 0, 0, 1)), lambda x, y: 4 * x**3 - 3 * x),
        (lambda x, y: sum(np.polyval([1, 1], v) for v in (x, y)), lambda x, y: x + y + 2),
        (lambda x, y: np.sum([x, y]) * np.prod([x, y]), lambda x, y: math.prod([x, y, x + y])),
        (lambda x, y: np.dot([x, y], [BIG, 1]) * np.int64(BIG), lambda x, y: BIG**2 * x + BIG * y),
        (lambda x, y: np.vdot(objects(x, y), objects(x, y)), lambda x, y: x * x + y * y),
        (lambda x, y: x ** np.arange(3) @ [1, 2, 3], lambda x, y: 1 + 2 * x + 3 * x * x),
        (lambda x, y: np.linalg.matrix_power(objects([x, 1], [y, 0]), 2).trace(), lambda x, y: x * x + 2 * y),
        (lambda x, y: np.asarray(x * np.asarray(y) - np.array(3)), lambda x, y: x * y - 3),
        (lambda x, y: sympy.Integer(2) * x + (sympy.Integer(1) - y), lambda x, y: 2 * x + 1 - y),
    ],
)
def test_numpys_polynomials_sums_and_products(f, expanded):
    assert polynomials_equal(f, expanded, variables=2, degree=3, rng=1)
    apart = polynomials_equal(f, lambda x, y: expanded(x, y) + 1, variables=2, degree=3, rng=1)
    assert apart.values[0] == expanded(*apart.point) % apart.prime
    assert {type(value) for value in apart.values} == {int}


@pytest.mark.parametrize(
    "f",
    [
        lambda x: np.polyval([2**63 + 1, 1], x),
        lambda x: np.polyval([1.0, 0.0], x),
        lambda x: polynomial.polyval(x, [BIG, 1]),
        Polynomial([0, 1]),
        lambda x: (x * np.eye(2)).sum(),
        lambda x: x * np.array(1.0),
        lambda x: np.array([x], float)[0],
        lambda x: np.array([x], np.int64)[0],
        lambda x: np.poly1d([x, 1])(1),
        lambda x: np.prod([]),
    ],
)
def test_nothing_passes_through_floats_or_words(f):
    with pytest.raises(TypeError, match="dtype=object"):
        polynomials_equal(f, f, variables=1, degree=1)


@pytest.mark.parametrize("cause", ["roots", "coefficient"])
def test_errors_under_tiny_primes_keep_within_the_bound(cause):
    coefficient = math.prod(list(sympy.primerange(512, 1024))[:5])
    f, degree, bits = {
        "roots": (lambda x: math.prod(x - r for r in range(20)), 20, math.factorial(21).bit_length()),
        "coefficient": (lambda x: coefficient, 0, coefficient.bit_length()),
    }[cause]
    bound, source = _identities.failure_per_round(degree, bits, 10), Randomness(1)
    errors = sum(
        _identities.compare(f, lambda x: 0, 1, 10, 1, bound, source, UNWATCHED).equal for _ in range(2000)
    )
    assert 20 < errors < 2000 * bound < 700


@pytest.mark.parametrize(
    ("f", "options", "error", "cause"),
    [
        (lambda x: x / 2, {}, TypeError, "cannot divide"),
        (lambda x: x if x else 1, {}, TypeError, "compare"),
        (lambda x: x == 0, {}, TypeError, "compare"),
        (lambda x: 2**x, {}, TypeError, "constant power"),
        (lambda x: x**x, {}, TypeError, "constant power"),
        (lambda x: x ** np.asarray(x), {}, TypeError, "constant power"),
        (lambda x: pow(x, 2, 5), {}, TypeError, "cannot divide"),
        (lambda x: x + np.ma.array(1, mask=True), {}, ValueError, "masked"),
        (lambda x: x**-1, {}, ValueError, "negative exponent"),
        (lambda x: 0.5 * x, {}, TypeError, "floats"),
        (lambda x: None, {}, TypeError, "what f returns"),
        (3, {}, TypeError, "callable"),
        (abs, {"degree": -1}, ValueError, "at least 0"),
        (abs, {"variables": -1}, ValueError, "variables must"),
        (abs, {"error": 0}, ValueError, "error must"),
    ],
)
def test_refusals(f, options, error, cause):
    with pytest.raises(error, match=cause):
        polynomials_equal(f, lambda x: x, **{"variables": 1, "degree": 1, **options})


@pytest.mark.parametrize(
    ("variables", "last"),
    [(65_537, 5042848065370666509), (70_000, 4644493403959773047), (200_000, 5680453225149299937)],
)
def test_seeded_points_of_many_variables_are_as_released(variables, last):
    result = polynomials_equal(lambda *x: x[0], lambda *x: x[-1], variables=variables, degree=1, rng=1)
    assert result.values == (5752274989370667689, last)


def endless(x):
    while True:
        x = x * x + 1


def swallowing(x):
    with contextlib.suppress(TimeoutError):
        endless(x)
    return 0


@pytest.mark.parametrize(("f", "variables"), [(endless, 1), (swallowing, 1), (lambda *x: 0, 10**7)])
def test_the_timeout_holds_within_a_round(f, variables):
    with pytest.raises(TimeoutError):
        polynomials_equal(f, f, variables=variables, degree=1, timeout=0.1)
