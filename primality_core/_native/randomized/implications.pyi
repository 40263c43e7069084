from collections.abc import Callable

from primality_core._integers import Array

def forced_literals(
    starts: Array, literals: Array, use_starts: Array, uses: Array, poll: Callable[[], object]
) -> Array | None: ...
def implied_truths(offsets: Array, targets: Array, poll: Callable[[], object]) -> Array | None: ...
