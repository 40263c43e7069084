"""Papadimitriou's walk for 2-SAT and Schoening's for k-SAT."""

import warnings
from fractions import Fraction
from typing import SupportsIndex

import numpy as np

from primality_core._error_bounds import format_bound
from primality_core._integers import Array, positive_int
from primality_core._native.randomized.sat_walk import Walk
from primality_core._randomness import Randomness, Seed
from primality_core._watch import ProgressCallback, Watch
from primality_core.randomized._bounds import DEFAULT_ERROR, checked_error
from primality_core.randomized._clauses import (
    Clauses,
    by_implications,
    propagated,
    simplified,
    without_copies,
)
from primality_core.randomized._formulas import Formula, as_formula
from primality_core.randomized._types import ClauseList, Real
from primality_core.randomized._walk_bounds import error_after, flips_needed

DEFAULT_FLIPS = 10**8
_ENDLESS = 2**63
# Work counts the flips, and the clauses that they and the restarts touch. The 2-SAT walk gets about as
# much as the implication graph costs: so much for each literal, on top of a fixed amount.
_WORK_PER_LITERAL, _LEAST_WORK = 2, 2**13
# On the default budget, flips may cost this many times that of the average variable. Only hubs do.
_HUB_FACTOR = 4


def _walk(
    clauses: Clauses, per_try: int, most_flips: int, most_work: int, source: Randomness, watch: Watch
) -> tuple[Array | None, int]:
    """Each variable's truth if a solution is found, and the flips made."""
    walk = Walk(clauses.starts, clauses.literals, *clauses.uses(watch), per_try, source.below(2**64, 1)[0])
    most_flips, most_work = min(most_flips, _ENDLESS), min(most_work, _ENDLESS)
    while True:
        watch.step("walking", walk.flips, most_flips if most_flips < _ENDLESS else None)
        truths = walk.advance(most_flips, most_work)
        if truths is not None or walk.flips == most_flips or walk.work >= most_work:
            return truths, walk.flips


def _of_pairs(pairs: Clauses, limit: int | None, source: Randomness, watch: Watch) -> Array | None:
    work = _WORK_PER_LITERAL * pairs.literals.size + _LEAST_WORK
    truths, _ = _walk(pairs, _ENDLESS, limit or _ENDLESS, work, source, watch)
    return by_implications(pairs, watch) if truths is None else truths


def _shortfall(n: int, k: int, flips: int, needed: int | None, wanted: Fraction) -> str:
    bound = format_bound(error_after(n, k, flips))
    cost = f"takes max_flips={needed:_}" if needed and needed < _ENDLESS else "is out of the walk's reach"
    return (
        f"solve_ksat found no assignment in {flips:,} flips, but the formula may be satisfiable: with {n:,} "
        f"open variables and clauses of up to {k} literals, the error bound is {bound}, not "
        f"{float(wanted):.3g}. That {cost}; a complete solver can decide the formula"
    )


def _of_wide(
    clauses: Clauses, error: Fraction | None, limit: int | None, source: Randomness, watch: Watch
) -> Array | None:
    """Warns, at the line that called `solve_ksat`, of a None that has no bound."""
    sizes = clauses.sizes()
    if (sizes == 2).any() and by_implications(clauses.restricted(sizes == 2, watch), watch) is None:
        return None
    clauses, wanted = without_copies(clauses, watch), error or Fraction(DEFAULT_ERROR)
    n, k = clauses.variables.size, int(sizes.max())
    needed = flips_needed(n, k, wanted)
    flips, work = min(needed or _ENDLESS, limit or _ENDLESS), _ENDLESS
    if error is None and limit is None and flips > (budget := max(DEFAULT_FLIPS, 30 * n)):
        flips, work = budget, _HUB_FACTOR * budget * (n + clauses.literals.size) // n
    truths, made = _walk(clauses, 3 * n, flips, work, source, watch)
    if truths is None and made != needed:
        warnings.warn(_shortfall(n, k, made, needed, wanted), RuntimeWarning, stacklevel=4)
    return truths


def _solve(
    formula: Formula,
    clauses: Clauses,
    error: Fraction | None,
    limit: int | None,
    source: Randomness,
    watch: Watch,
) -> list[int] | None:
    if (settled := propagated(clauses, watch)) is None:
        return None
    forced, rest = settled
    if rest.sizes().max(initial=0) <= 2:
        truths = _of_pairs(rest, limit, source, watch)
    else:
        formula.check_memory(watch)  # before the long walk, rather than after
        truths = _of_wide(rest, error, limit, source, watch)
    if truths is None:
        return None
    assignment = formula.assignment(np.append(forced, rest.variables[truths]), watch.without_progress())
    if assignment is None:
        raise RuntimeError("the solver ended on an assignment that fails a clause; please report this")
    return assignment


def _flip_limit(max_flips: SupportsIndex | None) -> int | None:
    return None if max_flips is None else positive_int(max_flips, "max_flips")


def solve_2sat(
    clauses: ClauseList,
    *,
    error: Real = DEFAULT_ERROR,
    max_flips: SupportsIndex | None = None,
    rng: Seed = None,
    timeout: float | None = None,
    progress: ProgressCallback | None = None,
) -> list[int] | None:
    """A checked assignment that satisfies every clause, or None if there is none. Both are certain.

    A clause has at most two signed DIMACS literals. The result has one for each variable from 1 to the
    largest. Unit clauses are propagated, and a random walk gets work in proportion to the formula, or
    `max_flips` if that ends it sooner. If it finds nothing, the implication graph decides, in linear time.
    So every `error` is met, and `rng` affects only which solution is found.

    >>> solve_2sat([[1, 2], [-1, 2], [-2, -3], [1, 3]])
    [1, 2, -3]
    >>> print(solve_2sat([[1, 2], [1, -2], [-1, 2], [-1, -2]]))
    None
    """
    watch, source = Watch(timeout, progress), Randomness(rng)
    wanted, limit = checked_error(error), _flip_limit(max_flips)
    formula = as_formula(clauses, watch)
    simple = simplified(formula, watch)
    if (wide := simple.numbers[simple.sizes() > 2]).size:
        raise ValueError(f"clause {wide[0]} has more than two literals; use solve_ksat")
    return _solve(formula, simple, wanted, limit, source, watch)


def solve_ksat(
    clauses: ClauseList,
    *,
    error: Real | None = None,
    max_flips: SupportsIndex | None = None,
    rng: Seed = None,
    timeout: float | None = None,
    progress: ProgressCallback | None = None,
) -> list[int] | None:
    """A checked assignment that satisfies every clause, or None, which errs with at most `error` or warns.

    Unit clauses are propagated first. If no clause then has more than two literals, the answer is that of
    `solve_2sat`, and certain. Otherwise Schoening's walk, which restarts every 3n flips, goes on until a
    solution would have been missed with at most the chance `error`, or for `max_flips`. With neither
    given, they are 1e-9 and 10**8. That reaches the bound for up to 37 variables with clauses of 3
    literals, 27 with 4, 23 with 5, and 17 with any. A None short of the bound comes with a RuntimeWarning.

    >>> solve_ksat([[1, 2, 3], [-1], [1, -2]])
    [-1, -2, 3]
    """
    watch, source = Watch(timeout, progress), Randomness(rng)
    wanted, limit = None if error is None else checked_error(error), _flip_limit(max_flips)
    formula = as_formula(clauses, watch)
    return _solve(formula, simplified(formula, watch), wanted, limit, source, watch)
