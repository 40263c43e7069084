"""The checker's multiples of points, on a different curve in each lane.

The formulas are the checker's own, and so is the judgement of every result. Only the table of
odd multiples is made differently, without inversions.
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache, partial
from typing import Any, NamedTuple

from gmpy2 import mpz

from primality_core._certificates import checker
from primality_core._certificates.checker import Pause, Point, Scaled
from primality_core._certificates.lanes.programs import (
    DIGIT_BITS,
    PRODUCT_BOUND,
    Program,
    Value,
    Writer,
    digit_count,
    machine_for,
    rows_of_digits,
    run_once,
    run_rounds,
)
from primality_core._certificates.steps import ECPP, Step
from primality_core._native.certificates.residue_machine import lanes_for
from primality_core._watch import Watch

# After a come the three slots of each point: a table of -31, -29, ..., 31 times the given one, and the total.
_DIGITS = 1 << DIGIT_BITS
_GIVEN, _TOTAL = 1 + 3 * (_DIGITS // 2), 1 + 3 * _DIGITS
_BOUNDS = [PRODUCT_BOUND, *(32, 32, 2 * PRODUCT_BOUND) * (_DIGITS + 1)]


class Multiple(NamedTuple):
    k: int
    point: tuple[Any, Any]
    a: Any
    n: Any


def _layout() -> tuple[Writer, Value, list[Any], Any]:
    writer = Writer(_BOUNDS)
    *table, total = (tuple(writer.kept[i : i + 3]) for i in range(1, len(_BOUNDS), 3))
    return writer, writer.kept[0], table, total


def _picked(writer: Writer, table: list[Any]) -> Any:
    return tuple(map(writer.pick, zip(*table, strict=True)))


@cache
def _programs() -> tuple[Program, Program, Program]:
    """For the table, the first digit and each other one."""
    filling, a, table, _ = _layout()
    twice = checker.doubled(table[_DIGITS // 2], 1, a, None)
    for i in range(_DIGITS // 2, _DIGITS):
        if i > _DIGITS // 2:
            filling.keep(table[i], checker.added(table[i - 1], twice, None))
        x, y, z = table[i]
        filling.keep(table[_DIGITS - 1 - i], (x, -y, z))
    first, _, table, total = _layout()
    first.keep(total, _picked(first, table))
    each, a, table, total = _layout()
    each.keep(total, checker.added(checker.doubled(total, DIGIT_BITS, a, None), _picked(each, table), None))
    return filling.program(), first.program(), each.program()


def odd_times_each(multiples: Sequence[Multiple], watch: Watch) -> list[Scaled]:
    """What `checker.odd_times` gives, for at most as many as there are lanes; every k is odd, and n too."""
    filling, first, each = programs = _programs()
    ks, points, a, moduli = zip(*multiples, strict=True)
    machine = machine_for(list(moduli), *programs)
    machine.load(0, a)
    for slot, values in enumerate(zip(*((x, 2 * y, 1) for x, y in points), strict=True), _GIVEN):
        machine.load(slot, values)
    run_once(machine, filling)
    count = digit_count(max(ks))
    digits = rows_of_digits([(mpz(k) + (1 << DIGIT_BITS * count)) >> 1 for k in ks], count, machine.lanes)
    machine.run(first.steps, digits[:1])
    run_rounds(machine, each, digits[1:], max(moduli).bit_length(), watch)
    return list(zip(*(machine.read(_TOTAL + i) for i in range(3)), strict=True))


def _times_each(multiples: dict[int, Multiple], watch: Watch) -> dict[int, Point]:
    """What `checker.times` gives, under the same keys; but nothing where that raises."""
    odd = [multiple._replace(k=max(checker.odd_half(multiple.k), 1)) for multiple in multiples.values()]
    points = {}
    pause = partial(watch.tick, "checking", 0)
    for key, scaled in zip(multiples, odd_times_each(odd, watch) if odd else (), strict=True):
        with suppress(checker.NoInverseError):
            points[key] = checker.times(*multiples[key], pause, lambda *_, found=scaled: found)
    return points


def takes_a_lane(step: Step) -> bool:
    return (
        isinstance(step, ECPP)
        and step.n % 2 == 1
        and 0 < step.q <= step.m < 2 * step.n
        and lanes_for(step.n.bit_length()) > 0
    )


def failed_conditions(steps: Sequence[Step], watch: Watch) -> list[str | None]:
    """`checker.failed_condition` of each. Those that take a lane are no more than there are lanes."""
    curves = {i: step for i, step in enumerate(steps) if isinstance(step, ECPP) and takes_a_lane(step)}
    firsts = {
        i: Multiple(step.m // step.q, (step.x % n, step.y % n), step.a % n, n)
        for i, step in curves.items()
        for n in [mpz(step.n)]
    }
    points = _times_each(firsts, watch)
    seconds = {i: firsts[i]._replace(k=curves[i].q, point=point) for i, point in points.items() if point}
    ends = _times_each(seconds, watch)

    def times(i: int, k: int, point: Point, a: Any, n: Any, pause: Pause) -> Point:
        for asked, found in ((firsts, points), (seconds, ends)):
            if i in found and asked[i] == (k, point, a, n):
                return found[i]
        return checker.times(k, point, a, n, pause)

    pause = partial(watch.tick, "checking", 0)
    return [checker.failed_condition(step, pause, partial(times, i)) for i, step in enumerate(steps)]
