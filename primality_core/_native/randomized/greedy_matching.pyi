from collections.abc import Callable

from primality_core._integers import Array

def greedy_mates(offsets: Array, neighbours: Array, poll: Callable[[int], object]) -> Array: ...
