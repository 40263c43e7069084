"""Schwartz and Zippel's test of polynomial identities."""

from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import SupportsIndex

from primality_core._error_bounds import power_up, rounded_up
from primality_core._integers import as_int, describe, positive_int
from primality_core._primes.drawing import random_prime
from primality_core._randomness import Randomness, Seed
from primality_core._watch import ProgressCallback, Watch
from primality_core.randomized._bounds import DEFAULT_ERROR, checked_error, rounds_needed
from primality_core.randomized._residues import Evaluation, Polynomial
from primality_core.randomized._types import Real

MOST_VARIABLES = 10**7
MOST_DEGREE_BITS = 1024


@dataclass(frozen=True)
class Comparison:
    """True for "probably equal". Else `values` are those of f and g at `point`, modulo `prime`."""

    equal: bool
    error_bound: float
    """A bound on the chance that different polynomials are called equal; 0 where they were told apart."""
    rounds: int
    point: tuple[int, ...] | None = None
    prime: int | None = None
    values: tuple[int, int] | None = None

    def __bool__(self) -> bool:
        return self.equal


def failure_per_round(degree: int, coefficient_bits: int, prime_bits: int) -> float:
    """A non-zero coefficient of f - g has at most (coefficient_bits + 1)/(b - 1) prime factors of b bits.

    There are over 2**(b - 2)/(b - 1) such primes: pi(2x) - pi(x) > 3x/(5 ln x) (Rosser and Schoenfeld).
    Modulo any other, f - g is 0 on at most a share degree/p of the points.
    """
    return rounded_up(Fraction(degree + 2 * (coefficient_bits + 1), 2 ** (prime_bits - 1)))


def compare(
    f: Polynomial,
    g: Polynomial,
    variables: int,
    prime_bits: int,
    rounds: int,
    failure: float,
    source: Randomness,
    watch: Watch,
) -> Comparison:
    generator = source.generator()
    for done in range(rounds):
        step = partial(watch.step, "evaluating", done, rounds)
        step()
        prime = random_prime(prime_bits, rng=generator)
        point = source.below(prime, variables, step)[:variables]
        values = Evaluation(prime, step).value(f, "f", point), Evaluation(prime, step).value(g, "g", point)
        if values[0] != values[1]:
            return Comparison(False, 0.0, done + 1, tuple(point), prime, values)
    return Comparison(True, power_up(Fraction(failure), rounds), rounds)


def polynomials_equal(
    f: Polynomial,
    g: Polynomial,
    *,
    variables: SupportsIndex,
    degree: SupportsIndex,
    coefficient_bits: SupportsIndex = 2**32,
    error: Real = DEFAULT_ERROR,
    rng: Seed = None,
    timeout: float | None = None,
    progress: ProgressCallback | None = None,
) -> Comparison:
    """Whether f and g are one polynomial over the integers: false is certain, true errs with at most `error`.

    Each takes `variables` arguments and is built from integers and ``+ - * **``. It is evaluated at random
    points modulo random primes, so that values never swell. The bound holds if neither's total degree
    is above `degree`, and no coefficient of either, when expanded, has more than `coefficient_bits` bits.
    The result has `error_bound` and `rounds`; a false one, the `point`, the `prime`, and both `values`.

    They may use `sum`, `math.prod`, `np.polyval`, `np.poly1d`, and NumPy's sums and products on arrays of
    the variables. A float raises TypeError, even one that NumPy made, as `np.polynomial` does of
    coefficients whose dtype is not object.

    >>> f, g = lambda x, y: (x + y) * (x - y), lambda x, y: x**2 - y**2
    >>> bool(polynomials_equal(f, g, variables=2, degree=2))
    True
    >>> bool(polynomials_equal(np.poly1d([1, 2, 1]), lambda x: (x + 1) ** 2, variables=1, degree=2))
    True
    >>> n = 10**9
    >>> result = polynomials_equal(lambda x: (x + 1) ** n, lambda x: x**n + 1, variables=1, degree=n)
    >>> bool(result), pow(result.point[0] + 1, n, result.prime) == result.values[0]
    (False, True)
    """
    for name, polynomial in (("f", f), ("g", g)):
        if not callable(polynomial):
            raise TypeError(f"{name} must be callable, not {type(polynomial).__name__}")
    count, top = as_int(variables, "variables"), as_int(degree, "degree")
    bits = positive_int(coefficient_bits, "coefficient_bits")
    if not 0 <= count <= MOST_VARIABLES:
        raise ValueError(f"variables must be from 0 to {MOST_VARIABLES}, not {describe(count)}")
    if top < 0 or max(top, bits) >> MOST_DEGREE_BITS:
        raise ValueError(f"degree and coefficient_bits must be at least 0 and below 2**{MOST_DEGREE_BITS}")
    prime_bits = max(64, max(top, bits).bit_length() + 8)
    failure = failure_per_round(top, bits, prime_bits)
    rounds = rounds_needed(checked_error(error), failure)
    return compare(f, g, count, prime_bits, rounds, failure, Randomness(rng), Watch(timeout, progress))
