"""A power of x modulo a polynomial and n, with the coefficients across the lanes.

A polynomial is a list of slots, lowest first. Its top coefficient is in the last lane of the last one,
and spare lanes at the bottom hold 0.
"""

from functools import cache
from typing import Any

from primality_core._certificates.lanes.programs import (
    PRODUCT_BOUND,
    Program,
    Value,
    Writer,
    machine_for,
    rows_of_digits,
    run_rounds,
)
from primality_core._native.certificates.residue_machine import lanes_for
from primality_core._watch import Watch

_ZERO, _ONE, _FIRST = 0, 1, 2
_LOOSE = 32  # the bound beyond which a sum is multiplied by 1, to bring it down


@cache
def _program(degree: int, lanes: int) -> Program:
    """g becomes g times g or times x*g, as the digit says, by Horner's rule."""
    width = -(-degree // lanes)
    writer = Writer([PRODUCT_BOUND] * (_FIRST + width) + [_LOOSE] * width + [_LOOSE + PRODUCT_BOUND] * width)
    zero, one = writer.kept[_ZERO], writer.kept[_ONE]
    f, g, x_g = (writer.kept[_FIRST + k * width :][:width] for k in range(3))

    def times_x(h: list[Value]) -> list[Value]:
        top = writer.spread(h[-1], lanes - 1)
        return [writer.move_up(x, below) - top * c for x, below, c in zip(h, [zero, *h], f, strict=False)]

    def coefficient(i: int) -> Value:
        place = i + width * lanes - degree
        return writer.spread(g[place // lanes], place % lanes)

    writer.keep(x_g, times_x(g))
    other = [writer.pick(pair) for pair in zip(g, x_g, strict=True)]
    factor = coefficient(degree - 1)
    total = [factor * x for x in other]
    for i in reversed(range(degree - 1)):
        factor = coefficient(i)
        total = [x + factor * y for x, y in zip(times_x(total), other, strict=True)]
        total = [x if x.bound <= _LOOSE else x * one for x in total]
    writer.keep(g, total)
    return writer.program()


def power_of_x(exponent: Any, f: list[Any], n: Any, watch: Watch) -> list[Any]:
    """For a monic f of degree 2 or more, and an n that the lanes take. Coefficients come lowest first."""
    degree, lanes = len(f) - 1, lanes_for(n.bit_length())
    width, spare, program = -(-degree // lanes), -degree % lanes, _program(degree, lanes)
    machine = machine_for([n] * lanes, program)
    machine.load(_ONE, [1] * lanes)
    held = [0] * spare + f[:-1] + [0] * spare + [1] + [0] * (degree - 1)
    for k in range(2 * width):
        machine.load(_FIRST + k, held[k * lanes :][:lanes])
    digits = rows_of_digits([exponent], max(exponent.bit_length(), 1), lanes, base=2)
    run_rounds(machine, program, digits, n.bit_length(), watch)
    return [c for k in range(width) for c in machine.read(_FIRST + width + k)][spare:]
