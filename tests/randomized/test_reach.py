"""Where Schoening's walk meets its error bound, and the warning where it does not."""

import random
import re
import warnings
from fractions import Fraction
from functools import cache
from itertools import combinations
from math import comb

import numpy as np
import pytest

from primality_core.randomized import _walks, solve_ksat
from primality_core.randomized._walk_bounds import flips_needed, success_per_try
from tests import TESTS
from tests.randomized.formulas import every_clause, random_formula

ERROR = Fraction(1e-9)


def exact_success(n, k):
    @cache
    def arrives(distance, flips):
        if not distance or not flips:
            return Fraction(not distance)
        return (arrives(distance - 1, flips - 1) + (k - 1) * arrives(distance + 1, flips - 1)) / k

    return sum(comb(n, j) * arrives(j, 3 * n) for j in range(n + 1)) / 2**n


@pytest.mark.parametrize(("n", "k"), [(3, 3), (20, 3), (12, 5), (9, 9)])
def test_the_bound_on_a_try_is_just_below_the_exact_one(n, k):
    assert 1 - 1e-8 < success_per_try(n, k) / exact_success(n, k) < 1


def test_the_manuals_table():
    page = (TESTS.parent / "docs/randomized.md").read_text(encoding="utf-8")
    widths, reaches = (re.search(rf"\| {row} \|(.*)\|", page)[1].split("|") for row in ("k", "variables"))
    for width, n in zip(widths, map(int, reaches), strict=True):
        ends = [int(end) for end in re.findall(r"\d+", width)]
        for k in range(ends[0], ends[-1] + 1):
            assert flips_needed(n, k, ERROR) <= _walks.DEFAULT_FLIPS < flips_needed(n + 1, k, ERROR)


@pytest.mark.parametrize(("n", "k"), [(7, 3), (8, 4), (8, 5)])
def test_the_walk_fails_within_its_bound(n, k):
    """All true is the one solution, and most false clauses have just one literal that leads towards it."""
    groups, generator = list(combinations(range(1, n + 1), k)), np.random.default_rng(1)
    clauses = [[v if v == one else -v for v in group] for group in groups for one in group] + groups
    assert 0 < sum(solve_ksat(clauses, error=0.4, rng=generator) is None for _ in range(200)) < 80


def test_the_warning_comes_just_short_of_the_bound():
    clauses, needed = every_clause(4), flips_needed(4, 4, ERROR)
    with warnings.catch_warnings(action="error"):
        assert solve_ksat(clauses) is solve_ksat(clauses * 1000, max_flips=needed) is None
        assert solve_ksat(clauses, error=0.5, max_flips=needed // 9) is None
        assert solve_ksat(clauses[1:], max_flips=needed - 1, rng=1) == [-1, -2, -3, -4]
    with pytest.warns(RuntimeWarning, match=f"in {needed - 1:,} flips.* max_flips={needed:_};") as caught:
        assert solve_ksat(clauses, max_flips=needed - 1) is None
    assert [warning.filename for warning in caught] == [__file__]
    assert 1e-9 < float(re.search(r"bound is (\S+),", str(caught[0].message))[1]) < 1e-8


def test_the_default_budget(monkeypatch):
    def flips_made(clauses):
        with pytest.warns(RuntimeWarning, match="bound is 1, not 1e-09") as caught:
            assert solve_ksat(clauses, rng=1) is None
        return int(re.search(r"in (\S+) flips", str(caught[0].message))[1].replace(",", ""))

    monkeypatch.setattr(_walks, "DEFAULT_FLIPS", 10**5)
    assert flips_made(random_formula(random.Random(1), 300, 3000, 3)) == 10**5
    on_a_hub = every_clause(3) + [[sign, v, v + 1] for v in range(4, 1000) for sign in (1, -1)]
    assert flips_made(on_a_hub) < 10**4  # each of which touches a thousand clauses
