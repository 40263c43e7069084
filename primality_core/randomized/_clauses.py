"""A formula in the solvers' form, and what can be settled about it in linear time."""

from functools import partial
from typing import NamedTuple

import numpy as np

from primality_core._integers import Array
from primality_core._native.randomized.clause_arrays import first_copies, grouped
from primality_core._native.randomized.implications import forced_literals, implied_truths
from primality_core._watch import Watch
from primality_core.randomized._formulas import Formula
from primality_core.randomized._steps import counted, distinct, joined, parts, pause, selected, taken


class Clauses(NamedTuple):
    """No clause repeats a literal or is always true, and every variable is used.

    Clause c is literals[starts[c]:starts[c + 1]], ascending. Literal 2v is variable v, and 2v + 1 its
    negation.
    """

    starts: Array
    literals: Array
    owners: Array
    """Each literal's clause."""
    variables: Array
    """The original number of each."""
    numbers: Array
    """The same for the clauses."""

    def sizes(self) -> Array:
        return np.diff(self.starts)

    def uses(self, watch: Watch) -> tuple[Array, Array]:
        """Where each literal's clauses start, and those clauses."""
        return grouped(self.literals, self.owners, 2 * self.variables.size, partial(pause, watch))

    def restricted(self, kept: Array, watch: Watch, possible: Array | None = None) -> "Clauses":
        """The clauses marked as kept, and in them only the literals marked as possible."""
        if possible is None and kept.all():
            return self
        stays = taken(kept, self.owners, watch)
        if possible is not None:
            stays &= taken(possible, self.literals, watch)
        owners, literals = (selected(each, stays, watch) for each in (self.owners, self.literals))
        part = _renumbered(owners, literals, kept, watch)
        return part._replace(variables=self.variables[part.variables], numbers=self.numbers[part.numbers])


def _renumbered(owners: Array, codes: Array, kept: Array, watch: Watch) -> Clauses:
    """Closes the gaps among the clauses and the variables. Each literal is given with its clause."""
    numbers = np.flatnonzero(kept)
    if numbers.size < kept.size:
        owners = taken(np.cumsum(kept, dtype=np.int32) - np.int32(1), owners, watch)
    starts = np.append(0, np.cumsum(counted(owners, numbers.size, watch), dtype=np.int64))
    variables = distinct(codes >> 1, watch)
    places = np.empty(variables.max(initial=0) + 1, np.int32)  # pages that no variable falls in stay unused
    places[variables] = np.arange(variables.size, dtype=np.int32)
    literals = joined(lambda part: 2 * places[codes[part] >> 1] + (codes[part] & 1), codes.size, watch)
    return Clauses(starts, literals, owners, variables, numbers)


def simplified(formula: Formula, watch: Watch) -> Clauses:
    owners, given = formula.owners(watch), formula.literals
    keys = joined(lambda p: owners[p] << 32 | 2 * np.abs(given[p]) + (given[p] < 0), given.size, watch)
    keys, needed = distinct(keys, watch), np.ones(formula.starts.size - 1, bool)
    for part in parts(keys.size - 1, watch):
        needed[keys[1:][part][keys[1:][part] ^ keys[part] == 1] >> 32] = False
    if not needed.all():
        keys = selected(keys, joined(lambda part: needed[keys[part] >> 32], keys.size, watch), watch)
    return _renumbered((keys >> 32).astype(np.int32), keys.astype(np.int32), needed, watch)


def propagated(clauses: Clauses, watch: Watch) -> tuple[Array, Clauses] | None:
    """The variables that unit clauses force to be true, and the clauses left, each of two literals or more.

    None proves that there is no solution.
    """
    shortest = clauses.sizes().min(initial=2)
    if shortest != 1:
        return (clauses.variables[:0], clauses) if shortest else None
    poll = partial(watch.step, "propagating", 0, 1)
    is_true = forced_literals(clauses.starts, clauses.literals, *clauses.uses(watch), poll)
    if is_true is None:
        return None
    still_open = np.ones(clauses.numbers.size, bool)
    for part in parts(clauses.literals.size, watch):
        still_open[clauses.owners[part][is_true[clauses.literals[part]]]] = False
    is_free = np.repeat(~(is_true[::2] | is_true[1::2]), 2)
    return clauses.variables[is_true[::2]], clauses.restricted(still_open, watch, is_free)


def without_copies(clauses: Clauses, watch: Watch) -> Clauses:
    return clauses.restricted(first_copies(clauses.starts, clauses.literals, partial(pause, watch)), watch)


def by_implications(pairs: Clauses, watch: Watch) -> Array | None:
    """Each variable's truth in a solution of clauses of exactly two literals. None proves there is none."""
    poll = partial(watch.step, "following implications", 0, 1)
    poll()
    others = np.empty_like(pairs.literals)
    others[::2], others[1::2] = pairs.literals[1::2], pairs.literals[::2]
    # Where one literal of a clause is false, the other is true.
    return implied_truths(*grouped(pairs.literals ^ 1, others, 2 * pairs.variables.size, poll), poll)
