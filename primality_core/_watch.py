"""Deadlines and progress for long calls.

Long work is cut into steps of under a second, with Python code between them. That is where
Ctrl-C takes effect, and where the `Watch` is consulted:

- `step` before a piece of a stage, and `map` for a list of problems, each a piece;
- `tick` and `through` in a loop that is usually over at once, but long for some inputs.
"""

import numbers
from collections.abc import Callable, Iterable, Iterator, Sequence
from time import monotonic
from typing import NamedTuple, TypeVar

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

_SECONDS_BETWEEN_TICKS = 0.02


class Progress(NamedTuple):
    """What a `progress=` callback is given."""

    stage: str
    done: int
    total: int | None
    """None for a search, whose length is not known."""


ProgressCallback = Callable[[Progress], object]


class TimedOut(TimeoutError):
    """Every call that runs past its `timeout=` raises this TimeoutError, and leaves no thread running.

    The message names the stage at which it stopped. It can be pickled, and so crosses processes.

    >>> try:
    ...     prime_pi(10**17, timeout=0.01)
    ... except TimedOut as error:
    ...     print(str(error).partition(";")[0])
    no answer within 0.01 seconds
    """


# Tracebacks and pickles then show the public name.
TimedOut.__module__ = "primality_core"


class Watch:
    def __init__(self, timeout: float | None = None, progress: ProgressCallback | None = None) -> None:
        self.timeout = timeout
        self.progress = progress
        self._deadline = None
        if timeout is not None:
            # NumPy counts its durations among the integers, whatever their unit.
            if not isinstance(timeout, numbers.Real) or type(timeout).__name__ == "timedelta64":
                raise TypeError(f"timeout must be a number of seconds or None, not {type(timeout).__name__}")
            if not timeout >= 0:
                raise ValueError("timeout must be a number of seconds, 0 or more")
            self._deadline = monotonic() + float(min(timeout, 1e30))
        if progress is not None and not callable(progress):
            raise TypeError(f"progress must be callable or None, not {type(progress).__name__}")
        self._next_tick = (
            None if timeout is None and progress is None else monotonic() + _SECONDS_BETWEEN_TICKS
        )

    def step(self, stage: str, done: int, total: int | None = None) -> None:
        """Call before each piece of work, on the caller's thread."""
        if self.progress is not None:
            self.progress(Progress(stage, done, total))
        if self._deadline is not None and monotonic() >= self._deadline:
            raise TimedOut(f"no answer within {float(self.timeout or 0):.3g} seconds; stopped while {stage}")

    def tick(self, stage: str, done: int, total: int | None = None) -> None:
        """A step, if it is a while since the last tick. Short calls report nothing."""
        if self._next_tick is not None and monotonic() >= self._next_tick:
            self.step(stage, done, total)
            self._next_tick = monotonic() + _SECONDS_BETWEEN_TICKS

    def through(self, stage: str, items: Iterable[_Item]) -> Iterable[_Item]:
        """The items, with a tick before each."""
        return items if self._next_tick is None else self._ticking(stage, items)

    def _ticking(self, stage: str, items: Iterable[_Item]) -> Iterator[_Item]:
        total = len(items) if isinstance(items, list | tuple | str) else None
        for done, item in enumerate(items):
            self.tick(stage, done, total)
            yield item

    def map(
        self, stage: str, solve: Callable[[_Item, "Watch"], _Result], problems: Sequence[_Item]
    ) -> list[_Result]:
        """solve(problem, watch) for each. Progress counts the problems; a lone one reports its own stages."""
        if len(problems) == 1:
            return [solve(problems[0], self)]
        results: list[_Result] = []
        quiet = self.without_progress()
        for problem in problems:
            self.step(stage, len(results), len(problems))
            results.append(solve(problem, quiet))
        return results

    def remaining(self) -> float | None:
        return None if self._deadline is None else max(self._deadline - monotonic(), 0)

    def within(self, seconds: float) -> "Watch":
        """For an attempt that may be given up. Its TimedOut does not say that this one's time is over."""
        remaining = self.remaining()
        return Watch(seconds if remaining is None else min(seconds, remaining), self.progress)

    def as_part_of(self, stage: str, before: int, total: int) -> "Watch":
        """The same deadline, for steps that follow so many of a longer stage."""
        if (report := self.progress) is None:
            return self
        part = self.without_progress()
        part.progress = lambda step: report(Progress(stage, before + step.done, total))
        return part

    def during(self, stage: str, done: int, total: int) -> "Watch":
        """The same deadline, within one step of a stage. Each of its own steps reports that one again."""
        if (report := self.progress) is None:
            return self
        part = self.without_progress()
        part.progress = lambda _: report(Progress(stage, done, total))
        return part

    def without_progress(self) -> "Watch":
        """The same deadline, for the parts of a stage that reports as a whole."""
        if self.progress is None:
            return self
        quiet = Watch()
        quiet.timeout, quiet._deadline = self.timeout, self._deadline
        quiet._next_tick = None if self._deadline is None else self._next_tick
        return quiet


UNWATCHED = Watch()
