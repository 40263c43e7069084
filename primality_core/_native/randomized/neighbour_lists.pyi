from collections.abc import Callable

from primality_core._integers import Array

def neighbour_lists(
    first: Array, second: Array, n: int, poll: Callable[[int], object]
) -> tuple[Array, Array]: ...
