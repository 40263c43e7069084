from collections.abc import Callable
from typing import Any, TypeVar, final

from primality_core._integers import Array
from primality_core._native.fingerprints.gram_filter import Filter
from primality_core._native.fingerprints.pattern_table import PatternTable
from primality_core._native.fingerprints.word_automaton import WordAutomaton

_Method = TypeVar("_Method", bound=Callable[..., Any])

def quick_on_short_texts(in_full: _Method) -> _Method: ...
def joined(patterns: list[Any]) -> tuple[Array, Array] | None: ...

@final
class Searcher:
    def __new__(
        cls, table: PatternTable, automaton: WordAutomaton | None, filters: tuple[Filter, ...]
    ) -> Searcher: ...

@final
class Search:
    def __new__(cls, searcher: Searcher, text: Array, start: int, stop: int) -> Search: ...
    @property
    def at(self) -> int: ...
    def advance(self, offsets: Array, patterns: Array) -> int: ...
