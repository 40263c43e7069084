"""Turns formulas into programs for kernels/interface/certificates.h, by running them on stand-ins.

A stand-in knows the bound of its value, so no program that breaks the machine's limits can be made.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from primality_core._integers import Array
from primality_core._native.certificates.residue_machine import (
    MOST_BOUND,
    MOST_BOUND_PRODUCT,
    MOST_WEIGHT,
    Op,
    ResidueMachine,
)
from primality_core._watch import Watch

DIGIT_BITS = 5
PRODUCT_BOUND = 2
_DIGIT_VALUES = bytes.maketrans(b"0123456789abcdefghijklmnopqrstuv", bytes(range(32)))


class Program(NamedTuple):
    steps: Array
    slots: int


@dataclass(frozen=True)
class Value:
    """A slot's residue times a small weight, which the next sum applies at no cost."""

    writer: "Writer"
    slot: int
    bound: int
    weight: int = 1

    def __mul__(self, other: "Value | int") -> "Value":
        if isinstance(other, int):
            result = replace(self, weight=self.weight * other)
        elif self.bound * other.bound > MOST_BOUND_PRODUCT:
            raise OverflowError("two factors are too large for the machine")
        else:
            product = self.writer.step(Op.PRODUCT, self.slot, other.slot, PRODUCT_BOUND)
            result = replace(product, weight=self.weight * other.weight)
        return result if 2 * abs(result.weight) <= MOST_WEIGHT else result.unweighted()

    __rmul__ = __mul__

    def __add__(self, other: "Value") -> "Value":
        bound = sum(abs(x.weight) * x.bound for x in (self, other))
        lift = sum(max(-x.weight, 0) * x.bound for x in (self, other))
        if bound > MOST_BOUND or abs(self.weight) + abs(other.weight) > MOST_WEIGHT:
            raise OverflowError("a sum is too large for the machine")
        return self.writer.step(Op.SUM, self.slot, other.slot, bound, self.weight, other.weight, lift)

    def __neg__(self) -> "Value":
        return self * -1

    def __sub__(self, other: "Value") -> "Value":
        return self + -other

    def __mod__(self, n: object) -> "Value":
        return self

    def unweighted(self) -> "Value":
        return self if self.weight == 1 else self + self * 0


class Writer:
    """Writes one program. The first slots are `kept` between rounds and programs, each within its bound."""

    def __init__(self, bounds: Sequence[int]) -> None:
        self.kept = [Value(self, slot, bound) for slot, bound in enumerate(bounds)]
        self._steps: list[list[int]] = []

    def step(self, operation: Op, a: int, b: int, bound: int, j: int = 0, k: int = 0, lift: int = 0) -> Value:
        target = len(self.kept) + len(self._steps)
        self._steps.append([int(operation), target, a, b, j, k, lift])
        return Value(self, target, bound)

    def keep(self, places: Iterable[Value], values: Iterable[Value]) -> None:
        """Overwrites kept slots, one after another."""
        for place, value in zip(places, values, strict=True):
            if (copy := value + value * 0).bound > place.bound:
                raise OverflowError("a value is too large for its slot")
            self._steps[copy.slot - len(self.kept)][1] = place.slot

    def pick(self, table: Sequence[Value]) -> Value:
        """The entry that each lane's digit names, of kept slots that are evenly spaced."""
        first, bound = table[0].slot, max(entry.bound for entry in table)
        return self.step(Op.PICK, first, first, bound, table[1].slot - first)

    def spread(self, x: Value, lane: int) -> Value:
        """That lane of x in all lanes. This and the next are for lanes that have the same n."""
        x = x.unweighted()
        return self.step(Op.MOVE, x.slot, x.slot, x.bound, 0, lane)

    def move_up(self, x: Value, below: Value) -> Value:
        """Each lane of x in the next, and the last lane of `below` in the first."""
        x, below = x.unweighted(), below.unweighted()
        return self.step(Op.MOVE, x.slot, below.slot, max(x.bound, below.bound), 1, -1)

    def program(self) -> Program:
        """Without the steps whose results go unused, and with each slot used again once it is free."""
        kept = len(self.kept)
        places, steps = {slot: slot for slot in range(kept)}, []
        free: list[int] = []
        for operation, target, a, b, *rest in reversed(self._steps):
            if target in places:
                for slot in (a, b):  # while the target is still taken, so never in its place
                    if slot not in places:
                        places[slot] = free.pop() if free else len(places)
                steps.append([operation, places[target], places[a], places[b], *rest])
                free += [places.pop(target)] if target >= kept else []
        return Program(np.array(steps[::-1], np.int16), len(places) + len(free))


def machine_for(moduli: list[Any], *programs: Program) -> ResidueMachine:
    return ResidueMachine(moduli, max(program.slots for program in programs))


def digit_count(number: Any) -> int:
    return max(-(-int(number.bit_length()) // DIGIT_BITS), 1)


def rows_of_digits(numbers: Sequence[Any], count: int, lanes: int, base: int = 1 << DIGIT_BITS) -> Array:
    """So many digits of each mpz, highest first, in a column for each lane. Spare lanes repeat the last."""
    rows = bytearray(count * lanes)
    for lane in range(lanes):
        if lane < len(numbers):
            digits = numbers[lane].digits(base).zfill(count).encode().translate(_DIGIT_VALUES)
        rows[lane::lanes] = digits
    return np.frombuffer(rows, np.uint8).reshape(count, lanes)


def run_once(machine: ResidueMachine, program: Program) -> None:
    machine.run(program.steps, np.zeros((1, machine.lanes), np.uint8))


def run_rounds(machine: ResidueMachine, program: Program, digits: Array, bits: int, watch: Watch) -> None:
    """A round for each row, some tens of milliseconds' worth at a time."""
    stride = 10**11 // (bits**2 * len(program.steps)) + 1
    for start in range(0, len(digits), stride):
        watch.tick("computing in lanes", start, len(digits))
        machine.run(program.steps, digits[start : start + stride])
