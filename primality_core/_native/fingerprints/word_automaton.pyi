from typing import final

from primality_core._integers import Array

@final
class WordAutomaton:
    def __new__(cls, data: Array, offsets: Array, numbers: Array, most_entries: int) -> WordAutomaton: ...
    @property
    def longest(self) -> int: ...
    @property
    def is_whole(self) -> bool: ...
