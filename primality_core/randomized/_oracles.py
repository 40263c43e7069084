"""Search from decision: finds a solution by asking only whether there is one."""

from collections.abc import Callable
from itertools import chain, pairwise, permutations

from primality_core._watch import ProgressCallback, Watch
from primality_core.randomized._formulas import as_formula
from primality_core.randomized._steps import as_list, distinct, listed, pause
from primality_core.randomized._tables import as_table
from primality_core.randomized._types import ClauseList, Table

_CONTRADICTED = "the oracle's answers contradict one another"


def sat_from_oracle(
    clauses: ClauseList,
    oracle: Callable[[list[list[int]]], object],
    *,
    timeout: float | None = None,
    progress: ProgressCallback | None = None,
) -> list[int] | None:
    """A checked satisfying assignment, from at most n + 1 calls for n variables; None if the oracle says no.

    oracle(clauses) says whether a formula is satisfiable. The result is as for `solve_ksat`. An oracle
    that leads to no solution raises ValueError.

    >>> sat_from_oracle([[1, 2], [-1, -2]], lambda clauses: solve_2sat(clauses) is not None)
    [1, -2]
    """
    watch = Watch(timeout, progress)
    formula, quiet = as_formula(clauses, watch), watch.without_progress()
    formula.check_memory(watch)
    variables = as_list(distinct(formula.variables(watch), watch), watch)
    literals, starts, decided = as_list(formula.literals, watch), as_list(formula.starts, watch), list[int]()

    def satisfiable(*more: int) -> bool:
        copies = (literals[start:stop] for start, stop in pairwise(starts))
        question = listed(chain(copies, ([x] for x in (*decided, *more))), quiet)
        watch.step("asking", len(decided), len(variables))
        return bool(oracle(question))

    if not satisfiable():
        return None
    for variable in variables:
        decided.append(variable if satisfiable(variable) else -variable)
    assignment = formula.assignment([literal for literal in decided if literal > 0], quiet)
    if assignment is None:
        raise ValueError(_CONTRADICTED)
    return assignment


def _check_square(shape: tuple[int, ...]) -> None:
    if shape != (0,) and (len(shape) != 2 or shape[0] != shape[1]):
        raise ValueError(f"distances must be a square matrix, not of shape {shape}")


def _as_matrix(distances: Table, watch: Watch) -> list[list[int]]:
    matrix = as_table(distances, "distances", "a distance", _check_square, watch)
    pause(watch)
    return listed((list(map(int, row.tolist())) for row in matrix), watch)


def tsp_from_oracle(
    distances: Table,
    oracle: Callable[[list[list[int]], int], object],
    *,
    timeout: float | None = None,
    progress: ProgressCallback | None = None,
) -> list[int]:
    """A shortest tour, as the cities in order from 0, if the oracle is right.

    `distances` is a square matrix of integers, symmetric or not, and oracle(distances, budget) says
    whether some tour costs at most the budget. If the distances between cities span a range of r,
    bisecting for the optimum takes at most (n * r).bit_length() calls. Pricing out the edges takes one for
    each: n(n - 1)/2 if the matrix is symmetric, else n(n - 1). Answers that lead to no such tour raise
    ValueError.

    >>> from itertools import pairwise, permutations
    >>> def oracle(d, budget):
    ...     tours = ((0, *middle, 0) for middle in permutations(range(1, len(d))))
    ...     return any(sum(d[i][j] for i, j in pairwise(tour)) <= budget for tour in tours)
    >>> tsp_from_oracle([[0, 9, 1, 1], [9, 0, 1, 1], [1, 1, 0, 9], [1, 1, 9, 0]], oracle)
    [0, 2, 1, 3]
    """
    watch = Watch(timeout, progress)
    given, quiet = _as_matrix(distances, watch), watch.without_progress()
    n, prices, calls = len(given), listed(map(list.copy, given), watch), 0
    if n < 3:
        return list(range(n))

    def cost(tour: list[int]) -> int:
        return sum(given[i][j] for i, j in pairwise([*tour, 0]))

    def within(budget: int) -> bool:
        nonlocal calls
        question = listed(map(list.copy, prices), quiet)
        watch.step("asking", calls)
        calls += 1
        return bool(oracle(question, budget))

    low = sum(listed((min(row[:i] + row[i + 1 :]) for i, row in enumerate(given)), watch))
    optimum = cost(list(range(n)))
    while low < optimum:
        middle = (low + optimum) // 2
        low, optimum = (low, middle) if within(middle) else (middle + 1, optimum)
    # One more unit bars an edge from every optimal tour. The edges that cannot be barred are one such tour.
    symmetric = all(listed((row == [other[i] for other in given] for i, row in enumerate(given)), quiet))
    for i, j in permutations(range(n), 2):
        if i < j or not symmetric:
            arcs = ((i, j), (j, i))[: 1 + symmetric]
            for u, v in arcs:
                prices[u][v] += 1
            if not within(optimum):
                for u, v in arcs:
                    prices[u][v] -= 1
    tour = [0]
    while onward := [j for j in range(n) if prices[tour[-1]][j] == given[tour[-1]][j] and j not in tour]:
        tour.append(onward[0])
    if len(tour) < n or cost(tour) != optimum:
        raise ValueError(_CONTRADICTED)
    return tour
