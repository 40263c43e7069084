"""Powers modulo one n: of several bases, or in a Lucas sequence."""

from functools import cache
from typing import Any

from primality_core._certificates import checker
from primality_core._certificates.lanes.programs import (
    DIGIT_BITS,
    PRODUCT_BOUND,
    Program,
    Writer,
    digit_count,
    machine_for,
    rows_of_digits,
    run_once,
    run_rounds,
)
from primality_core._native.certificates.residue_machine import lanes_for
from primality_core._watch import Watch

# The table of a base's powers, and then the result.
_RESULT = 1 << DIGIT_BITS
_BOUNDS = [PRODUCT_BOUND] * (_RESULT + 1)


@cache
def _programs() -> tuple[Program, Program]:
    start = Writer(_BOUNDS)
    table = start.kept[:_RESULT]
    start.keep(start.kept[_RESULT:], table[:1])
    start.keep(table[2:], (table[k // 2] * table[k - k // 2] for k in range(2, _RESULT)))
    each = Writer(_BOUNDS)
    *table, result = each.kept
    x = result
    for _ in range(DIGIT_BITS):
        x = x * x
    each.keep([result], [x * each.pick(table)])
    return start.program(), each.program()


def powers(bases: list[Any], exponent: Any, n: Any, watch: Watch) -> list[Any]:
    """For at most as many bases as n has lanes."""
    start, each = _programs()
    machine = machine_for([n] * len(bases), start, each)
    machine.load(0, [1] * len(bases))
    machine.load(1, bases)
    run_once(machine, start)
    digits = rows_of_digits([exponent], digit_count(exponent), machine.lanes)
    run_rounds(machine, each, digits, n.bit_length(), watch)
    return machine.read(_RESULT)


@cache
def _ladder() -> Program:
    """Lanes 0 and 1 hold V(j) and V(j + 1). Both are multiplied by the one that the bit names."""
    writer = Writer([PRODUCT_BOUND] * 2 + [2 * PRODUCT_BOUND] * 3)
    offsets, factors, pair = writer.kept[:2], writer.kept[2:4], writer.kept[4]
    writer.keep(factors, [writer.spread(pair, 0), writer.spread(pair, 1)])
    writer.keep([pair], [pair * writer.pick(factors) - writer.pick(offsets)])
    return writer.program()


def lucas_v(k: Any, p: Any, n: Any, watch: Watch) -> Any:
    """V(k) for P = p and Q = 1, with or without lanes."""
    if not lanes_for(n.bit_length()):
        return checker.lucas_v(k, p, 1, n, lambda: watch.tick("finding a curve", 0))
    machine = machine_for([n, n], _ladder())
    for slot, values in ((0, [2, p]), (1, [p, 2]), (4, [2, p])):
        machine.load(slot, values)
    digits = rows_of_digits([k], max(k.bit_length(), 1), machine.lanes, base=2)
    run_rounds(machine, _ladder(), digits, n.bit_length(), watch)
    return machine.read(4)[0]
