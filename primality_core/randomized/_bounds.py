"""Tail bounds, and the number of rounds that a wanted error takes."""

import math
import numbers
from fractions import Fraction
from typing import Literal, SupportsIndex, overload

import numpy as np

from primality_core._error_bounds import exp_up, log_up, rounded_up
from primality_core._integers import as_int, describe
from primality_core.randomized._types import Real

DEFAULT_ERROR = 1e-9


def real(value: object, name: str, low: float, high: float, ends: str = "()") -> float:
    """The value, which must lie in that interval; its ends are open or closed as the brackets say."""
    if isinstance(value, np.timedelta64):  # NumPy counts it among the integers, and float() drops its unit
        raise TypeError(f"{name} must be a real number, not timedelta64: divide it by a unit of time")
    if not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a real number, not {type(value).__name__}")
    try:
        x = float(value)
    except OverflowError:
        raise ValueError(f"{name} is too large for a float") from None
    if not (low < x < high or (x, ends[0]) == (low, "[") or (x, ends[1]) == (high, "]")):
        raise ValueError(f"{name} must lie in {ends[0]}{low:g}, {high:g}{ends[1]}, not {x:g}")
    return x


def exact(value: object, name: str, low: float, high: float, ends: str = "()") -> Fraction:
    """As `real`, but an integer, a fraction or a long double is not rounded, which could lower a bound."""
    ratio = nearest = Fraction(real(value, name, low, high, ends))
    if type(value) is float:
        return nearest
    if isinstance(value, numbers.Rational):
        ratio = Fraction(int(value.numerator), int(value.denominator))
    elif isinstance(value, np.floating):
        ratio = Fraction(*value.as_integer_ratio())
    return ratio if low <= ratio <= high else nearest


def checked_error(error: object) -> Fraction:
    return exact(error, "error", 1e-300, 1, "[)")


@overload
def rounds_needed(error: Real, failure: Real | None = None, *, advantage: None = None) -> int: ...
@overload
def rounds_needed(error: Real, failure: None = None, *, advantage: Real | None) -> int: ...
def rounds_needed(error: Real, failure: Real | None = None, *, advantage: Real | None = None) -> int:
    """The fewest independent rounds whose bound is at most `error`.

    If each round of a one-sided test fails with at most `failure`, by default 1/2, then k rounds do
    with failure**k. If instead each is right with at least 1/2 + `advantage`, then the majority of
    an odd number k errs with at most exp(-2 k advantage**2), by Hoeffding's inequality.

    >>> rounds_needed(2**-40, 1 / 4), rounds_needed(0.001, advantage=0.1)
    (20, 347)
    """
    wanted = checked_error(error)
    if advantage is not None:
        if failure is not None:
            raise TypeError("give failure for a one-sided test or advantage for a vote, not both")
        edge = exact(advantage, "advantage", 1e-100, 0.5, "[]")
        return math.ceil(Fraction(log_up(1 / wanted)) / (2 * edge**2)) | 1
    per_round = exact(0.5 if failure is None else failure, "failure", 0, 1, "[)")
    if per_round <= wanted:
        return 1
    rounds = log_up(1 / wanted) / log_up(1 / per_round)
    if rounds < 2000:  # the quotient may have been rounded across a whole number
        return round(rounds) + (per_round ** round(rounds) > wanted)
    return math.ceil(rounds * (1 + 1e-14))


def chernoff_bound(
    n: SupportsIndex, p: Real, t: Real, *, tail: Literal["upper", "lower", "both"] = "upper"
) -> float:
    """A bound on the chance that n independent trials, with chance p each, stray from their mean pn.

    At least (1 + t)pn succeed with at most exp(-t*t*pn/3) for 0 <= t <= 1, and exp(-t*t*pn/(2 + t)) for
    1 <= t <= 2: the "upper" tail. At most (1 - t)pn do with at most exp(-t*t*pn/2): the "lower". Neither is
    above Karp, Luby and Madras's exp(-t*t*pn/4). "both" is their sum, or 1 if that is less.

    >>> 0.0012 < chernoff_bound(1000, 0.5, 0.2) < 0.0013
    True
    >>> 4.5e-5 < chernoff_bound(1000, 0.01, 2) < 4.6e-5
    True
    """
    if (trials := as_int(n)) < 0:
        raise ValueError(f"n must be at least 0, not {describe(trials)}")
    mean, excess = min(trials, 10**300) * exact(p, "p", 0, 1, "[]"), exact(t, "t", 0, 2, "[]")
    # Chernoff's exponent is (1 + t) ln(1 + t) - t, and ln(1 + t) >= 2t/(2 + t).
    upper, lower = exp_up(-mean * excess**2 / (2 + max(excess, Fraction(1)))), exp_up(-mean * excess**2 / 2)
    tails = {"upper": upper, "lower": lower, "both": min(rounded_up(Fraction(upper) + Fraction(lower)), 1.0)}
    if tail not in tuple(tails):
        raise ValueError(f"tail must be one of {', '.join(tails)}, not {tail!r}")
    return tails[tail]


def markov_bound(mean: Real, threshold: Real) -> float:
    """A bound on the chance that a variable with this mean, which is never negative, reaches the threshold.

    >>> markov_bound(10, 40)
    0.25
    """
    ratio = exact(mean, "mean", 0, math.inf, "[)") / exact(threshold, "threshold", 0, math.inf)
    return rounded_up(min(ratio, Fraction(1)))
