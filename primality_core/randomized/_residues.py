"""The values that a caller's polynomial is evaluated on: residues, which allow only a ring's operations."""

import math
import operator
from collections.abc import Callable
from time import monotonic
from typing import Any, NoReturn, TypeAlias

import numpy as np

from primality_core._integers import as_int, describe
from primality_core.randomized._steps import STEP_SECONDS
from primality_core.randomized._types import Integer

_NO_FLOATS = (
    "floats may have been rounded, so none is accepted. NumPy makes them unasked in np.eye, np.zeros, "
    "np.poly and np.polynomial, and of lists that are empty or hold an integer from 2**63: pass "
    "dtype=object, as in np.polynomial.polynomial.polyval(x, np.array([1, 2, 3], dtype=object)), or use "
    "np.polyval or np.poly1d. The classes of np.polynomial always compute in floats"
)


class Evaluation:
    """One call of a polynomial. It may be long, so the arithmetic on its residues keeps the time."""

    def __init__(self, prime: int, step: Callable[[], None]) -> None:
        self.prime, self._step, self._due = prime, step, monotonic() + STEP_SECONDS
        self._stopped: Exception | None = None

    def residue(self, value: int) -> "Residue":
        if monotonic() >= self._due:
            try:
                self._step()
            except Exception as error:
                self._stopped = error
                raise
            self._due = monotonic() + STEP_SECONDS
        return Residue(value % self.prime, self)

    def integer(self, operand: object, name: str) -> int:
        """What a residue or a constant stands for."""
        if type(operand := _unwrapped(operand)) is Residue:
            if operand.evaluation.prime != self.prime:
                raise ValueError("a polynomial kept a value from an earlier call; it must have no memory")
            return operand.value
        if isinstance(operand, float | np.floating):
            raise TypeError(f"{name} must be an integer, not the float {operand}: {_NO_FLOATS}")
        return as_int(operand, name)

    def value(self, polynomial: "Polynomial", name: str, point: list[int]) -> int:
        try:
            result = polynomial(*map(self.residue, point))
        finally:
            self._due, stopped = math.inf, self._stopped  # a residue that is kept has no deadline
        if stopped is not None:  # the polynomial caught it, so its result means nothing
            raise stopped
        return self.integer(result, f"what {name} returns") % self.prime


def _unwrapped(value: object) -> object:
    """NumPy's functions pass a scalar around as an array of no dimensions. A masked one has no value."""
    if isinstance(value, np.ndarray) and not value.ndim and not getattr(value, "mask", False):
        return value[()]
    return value


def _ring_operation(operation: Callable[[int, int], int]) -> Callable[["Residue", Any], Any]:
    def method(self: "Residue", other: Any) -> Any:
        if type(other) is Residue and other.evaluation is self.evaluation:
            other = other.value
        elif type(other) is not int:
            if getattr(other, "ndim", 0):
                return NotImplemented  # an array applies the operation to each element
            other = self.evaluation.integer(other, "a coefficient")
        return self.evaluation.residue(operation(self.value, other))

    return method


class Residue:
    """A variable's value: it allows what keeps a polynomial one, and nothing else."""

    __slots__ = ("evaluation", "value")
    _op_priority = 100.0  # SymPy's integers then leave the operation to us, rather than ask for a float

    def __init__(self, value: int, evaluation: Evaluation) -> None:
        self.value, self.evaluation = value, evaluation

    __add__ = __radd__ = _ring_operation(operator.add)
    __mul__ = __rmul__ = _ring_operation(operator.mul)
    __sub__ = _ring_operation(operator.sub)
    __rsub__ = _ring_operation(lambda a, b: b - a)

    def __neg__(self) -> "Residue":
        return self.evaluation.residue(-self.value)

    def __pos__(self) -> "Residue":
        return self

    conjugate = __pos__  # as for an int; np.vdot and np.vecdot call it

    def __pow__(self, exponent: object, modulus: object = None) -> Any:
        if getattr(exponent, "ndim", 0) and modulus is None:
            return NotImplemented
        if type(_unwrapped(exponent)) is Residue or modulus is not None:
            self._refuse()
        if (e := as_int(exponent, "an exponent")) < 0:
            raise ValueError(f"a polynomial has no negative exponent, such as {describe(e)}")
        return self.evaluation.residue(pow(self.value, e, self.evaluation.prime))

    def __repr__(self) -> str:
        return f"<{self.value} modulo {self.evaluation.prime}>"

    def _refuse(self, *_: object) -> NoReturn:
        raise TypeError(
            "a polynomial is built from its variables and integers by +, -, * and ** to a constant power; "
            "it cannot divide, compare or convert them. An array of them needs dtype=object, and np.poly1d, "
            "which compares its coefficients with 0, cannot hold them: use np.polyval and np.convolve"
        )

    __truediv__ = __rtruediv__ = __floordiv__ = __rfloordiv__ = __mod__ = __rmod__ = __rpow__ = _refuse
    __bool__ = __abs__ = __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = __xor__ = _refuse
    __float__ = __int__ = __round__ = __divmod__ = __rdivmod__ = _refuse


# No type can say "as many arguments as there are variables".
Polynomial: TypeAlias = Callable[..., Residue | Integer]
