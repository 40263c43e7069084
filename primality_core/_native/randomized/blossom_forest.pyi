from collections.abc import Callable

from primality_core._integers import Array

def maximise(
    offsets: Array, neighbours: Array, mates: Array, most: int, poll: Callable[[int], object]
) -> Array: ...
