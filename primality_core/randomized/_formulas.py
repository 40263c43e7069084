"""Turns a list of clauses into arrays, and checks an assignment against them."""

from collections.abc import Collection, Iterable, Mapping
from itertools import chain
from typing import Any, NamedTuple, cast

import numpy as np

from primality_core._elementwise.operands import as_complete_array
from primality_core._integers import Array, as_int, describe
from primality_core._memory import fits_in_memory
from primality_core._native.randomized.clause_arrays import plain_clauses
from primality_core._watch import UNWATCHED, Watch
from primality_core.randomized._steps import as_list, batches, counted, extremes, joined, listed, parts, pause
from primality_core.randomized._tables import as_table, exact_integers

MOST_VARIABLES = 10**8
MOST_LITERALS = 2**31 - 2
# What the compiled reader takes in one step, during which it holds the GIL.
_CLAUSES_PER_STEP, _LITERALS_PER_STEP = 1 << 14, 1 << 22


class Formula(NamedTuple):
    """Clause c is literals[starts[c]:starts[c + 1]], just as it was given."""

    starts: Array
    literals: Array

    def owners(self, watch: Watch) -> Array:
        """Each literal's clause."""
        return np.cumsum(counted(self.starts[1:], self.literals.size + 1, watch)[:-1], dtype=np.int64)

    def variables(self, watch: Watch) -> Array:
        return joined(lambda part: np.abs(self.literals[part]), self.literals.size, watch)

    def check_memory(self, watch: Watch) -> None:
        largest = max(map(abs, extremes(self.literals, watch))) if self.literals.size else 0
        if not fits_in_memory(64 * largest):
            raise MemoryError(f"an assignment of {largest} variables needs more memory than is free")

    def assignment(self, true_variables: Array | list[int], watch: Watch = UNWATCHED) -> list[int] | None:
        """A literal for each variable from 1 to the largest; None if some clause is false under it."""
        self.check_memory(watch)
        variables, owners = self.variables(watch), self.owners(watch)
        count = int(variables.max(initial=0)) + 1
        values = joined(lambda part: -np.arange(part.start, part.stop, dtype=np.int64), count, watch)
        values[true_variables] *= -1
        satisfied = np.zeros(self.starts.size - 1, bool)
        for part in parts(variables.size, watch):
            satisfied[owners[part][values[variables[part]] == self.literals[part]]] = True
        return as_list(values[1:], watch) if satisfied.all() else None


def _check_size(clauses: int, literals: int) -> None:
    if max(clauses, literals) > MOST_LITERALS:
        raise ValueError(f"a formula may have {MOST_LITERALS} clauses and literals at most")


def _refuse(items: Iterable[object], offset: int, starts: Array) -> None:
    """Finds what is wrong with the literals from that offset on, the slow way."""
    for place, item in enumerate(items, offset):
        number = starts.searchsorted(place, "right") - 1
        literal = as_int(item, f"a literal of clause {number}")
        if not literal:
            raise ValueError(f"clause {number} has the literal 0; variables count from 1, with no closing 0")
        if abs(literal) > MOST_VARIABLES:
            raise ValueError(
                f"clause {number} has the literal {describe(literal)}, and variables end at {MOST_VARIABLES}"
            )


def _checked(literals: Array, offset: int, starts: Array) -> Array:
    """As int64."""
    wrong = np.flatnonzero((literals == 0) | (literals > MOST_VARIABLES) | (literals < -MOST_VARIABLES))
    if wrong.size:
        _refuse([literals[wrong[0]]], offset + int(wrong[0]), starts)
    return literals.astype(np.int64)


def _of_table(clauses: object, watch: Watch) -> Formula:
    def check_shape(shape: tuple[int, ...]) -> None:
        _check_size(shape[0], shape[0] * shape[1])

    table = as_table(clauses, "the formula", "a literal", check_shape, watch)
    starts, flat = np.arange(len(table) + 1, dtype=np.int64) * table.shape[1], table.reshape(-1)
    return Formula(starts, joined(lambda part: _checked(flat[part], part.start, starts), flat.size, watch))


def _as_clause(clause: Any, number: int, watch: Watch) -> Collection[object]:
    if type(clause) in (list, tuple, set, frozenset, range):
        return cast("Collection[object]", clause)
    if hasattr(clause, "as_py"):  # an element of an Arrow column
        clause = clause.as_py()
    if clause is None:
        raise TypeError(f"clause {number} is missing: drop the missing values first")
    # A mapping from variables to signs would lose them.
    has_values = isinstance(clause, Mapping) and any(value is not None for value in clause.values())
    if has_values or isinstance(clause, str | bytes | bytearray) or not hasattr(clause, "__iter__"):
        raise TypeError(f"clause {number} must be a list of literals, not {type(clause).__name__}")
    if not hasattr(clause, "__array__"):
        return listed(clause, watch)
    if getattr(clause, "shape", None) == (0,):  # whatever its dtype
        return []
    literals = as_complete_array(clause, f"clause {number}")
    if literals.ndim != 1:
        raise TypeError(f"clause {number} must be a list of literals, not of shape {literals.shape}")
    return as_list(literals, watch)


def _of_iterable(clauses: Iterable[object], watch: Watch) -> Formula:
    rows: list[Collection[object]] = []
    sizes = [np.zeros(1, np.int64)]
    # Each is read before the next is drawn, which may end it, as in itertools.groupby.
    read = (c if type(c) is list else _as_clause(c, number, watch) for number, c in enumerate(clauses))
    for batch in batches(read, watch):
        sizes.append(np.fromiter(map(len, batch), np.int64))
        rows += batch
    starts = np.cumsum(np.concatenate(sizes), dtype=np.int64)
    _check_size(len(rows), int(starts[-1]))
    literals, filled = np.empty(starts[-1], np.int64), 0
    for items in batches(chain.from_iterable(rows), watch):
        try:
            integers = exact_integers(items, "a literal")
        except (TypeError, ValueError):
            _refuse(items, filled, starts)
            raise
        literals[filled : filled + len(items)] = _checked(integers, filled, starts)
        filled += len(items)
    return Formula(starts, literals)


def _of_plain(clauses: list[object] | tuple[object, ...], watch: Watch) -> Formula | None:
    """The quick way, for lists or tuples of plain ints. It leaves all else, and errors, to `_of_iterable`."""
    sizes, literals, total = [np.zeros(1, np.int64)], [np.zeros(0, np.int64)], 0
    for start in range(0, len(clauses), _CLAUSES_PER_STEP):
        batch = list(clauses[start : start + _CLAUSES_PER_STEP])
        if (read := plain_clauses(batch, _LITERALS_PER_STEP, MOST_VARIABLES)) is None:
            return None
        sizes.append(read[0])
        literals.append(read[1])
        _check_size(len(clauses), total := total + read[1].size)
        pause(watch, start + total)
    return Formula(np.cumsum(np.concatenate(sizes), dtype=np.int64), np.concatenate(literals))


def as_formula(clauses: Any, watch: Watch = UNWATCHED) -> Formula:
    if isinstance(clauses, np.ndarray) and clauses.ndim != 2:  # of lists, or of records
        clauses = as_list(clauses, watch) if clauses.ndim else clauses.tolist()
    is_table = len(getattr(clauses, "shape", ())) == 2  # iterating a frame gives its columns, or their names
    is_iterable = hasattr(clauses, "__iter__") and not isinstance(clauses, str | bytes | bytearray)
    if hasattr(type(clauses), "tocoo") or not (is_table or is_iterable):
        raise TypeError(
            f"a formula is a list of clauses, not {type(clauses).__name__}; read_dimacs reads a file"
        )
    formula = _of_plain(clauses, watch) if type(clauses) in (list, tuple) else None
    if formula is None:
        formula = _of_table(clauses, watch) if is_table else _of_iterable(clauses, watch)
    pause(watch)
    return formula
