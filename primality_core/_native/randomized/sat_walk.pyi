from typing import final

from primality_core._integers import Array

@final
class Walk:
    def __new__(
        cls, starts: Array, literals: Array, use_starts: Array, uses: Array, flips_per_try: int, seed: int
    ) -> Walk: ...
    @property
    def flips(self) -> int: ...
    @property
    def work(self) -> int: ...
    def advance(self, most_flips: int, most_work: int) -> Array | None: ...
