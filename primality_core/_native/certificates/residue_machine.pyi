from collections.abc import Iterable
from enum import IntEnum
from typing import Any, final

from primality_core._integers import Array

MOST_BOUND: int
MOST_BOUND_PRODUCT: int
MOST_WEIGHT: int

class Op(IntEnum):
    PRODUCT = 0
    SUM = 1
    PICK = 2
    MOVE = 3

def lanes_for(bits: int) -> int: ...

@final
class ResidueMachine:
    def __new__(cls, moduli: list[Any], slots: int) -> ResidueMachine: ...
    @property
    def lanes(self) -> int: ...
    @property
    def shift(self) -> int: ...
    def load(self, slot: int, values: Iterable[Any]) -> None: ...
    def read(self, slot: int) -> list[Any]: ...
    def run(self, steps: Array, digits: Array) -> None: ...
