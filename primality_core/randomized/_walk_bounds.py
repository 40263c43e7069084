"""How many flips Schoening's walk needs on n variables, with clauses of up to k literals."""

import math
from fractions import Fraction

import numpy as np

from primality_core._error_bounds import exp_up

# With more variables, a try succeeds with less than (3/4)**200 by the bound, and no count of flips is enough.
_MOST_COUNTED = 200


def success_per_try(n: int, k: int) -> float:
    """A lower bound for 3n flips: each takes the walk nearer a solution with at least the chance 1/k."""
    if n > _MOST_COUNTED:
        return 0.0
    at_distance, arrived = np.zeros(4 * n + 2), 0.0
    at_distance[: n + 1] = [math.comb(n, j) / 2**n for j in range(n + 1)]
    for _ in range(3 * n + 1):
        arrived, at_distance[0] = arrived + at_distance[0], 0
        at_distance = np.roll(at_distance, -1) / k + np.roll(at_distance, 1) * (1 - 1 / k)
    return float(arrived) * (1 - 1e-9)


def flips_needed(n: int, k: int, error: Fraction) -> int | None:
    """After so many, a solution is missed with at most the chance `error`. None if they are past counting."""
    success = success_per_try(n, k)
    return 3 * n * math.ceil(math.log(error) / math.log1p(-success)) if success else None


def error_after(n: int, k: int, flips: int) -> float:
    """A bound on the chance that so many flips miss a solution. Only whole tries count."""
    return min(exp_up(flips // (3 * n) * Fraction(math.log1p(-success_per_try(n, k)))), 1.0)
