"""Threads that take tasks from one leader, for a call whose work shows itself only as it goes."""

import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, Generic, TypeVar

from primality_core._threads import WAKE_AFTER, AbandonedError, run_together
from primality_core._watch import Watch

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


class Task(Generic[_Result]):
    result: _Result

    def __init__(self, work: Callable[[Watch], _Result], is_urgent: bool) -> None:
        self.work, self.is_urgent, self.is_done = work, is_urgent, False


class _HelpersWatch(Watch):
    """Ends a helper's task once the call is over. Deadline and progress are the leader's business."""

    def __init__(self, crew: "Crew") -> None:
        super().__init__(progress=lambda _: crew.leave_if_over())

    def without_progress(self) -> Watch:
        return self


class Crew:
    """Only the leader calls these, with its own watch. It does whatever no helper has taken."""

    def __init__(self, size: int = 1) -> None:
        self.size = size
        self.idle = 0  # how many threads wait for a task: a hint
        self.errors: list[BaseException] = []
        self._changed = threading.Condition()
        self._waiting: dict[bool, deque[Task[Any]]] = {True: deque(), False: deque()}
        self._is_over = False

    def start(self, work: Callable[[Watch], _Result], *, is_urgent: bool = True) -> Task[_Result]:
        """Tasks are taken in order, the urgent ones first."""
        task = Task(work, is_urgent)
        with self._changed:
            self._waiting[is_urgent].append(task)
            self._changed.notify()
        return task

    def result_of(self, task: Task[_Result], watch: Watch) -> _Result:
        """Meanwhile the leader takes tasks too, but none that is less urgent."""
        while not task.is_done:
            self._work_or_wait(task, watch)
            self.leave_if_over()
            watch.tick("waiting for a thread", 0)
        return task.result

    def map(
        self, work: Callable[[_Item, Watch], _Result], items: Iterable[_Item], watch: Watch
    ) -> Iterator[_Result]:
        """The results in order. The helpers begin at once, and the leader as it asks for them."""
        if self.size == 1:
            return (work(item, watch) for item in items)
        tasks = [self.start(partial(work, item)) for item in items]
        return (self.result_of(task, watch) for task in tasks)

    def first(
        self, work: Callable[[_Item, Watch], _Result], items: Sequence[_Item], watch: Watch
    ) -> tuple[int, _Result] | None:
        """The index of the first item whose result is true, and that result."""
        found = [len(items)]

        def unless_too_late(index: int, watch: Watch) -> tuple[int, _Result] | None:
            if index < min(found) and (result := work(items[index], watch)):
                found.append(index)
                return index, result
            return None

        return next(filter(None, self.map(unless_too_late, range(len(items)), watch)), None)

    def leave_if_over(self) -> None:
        if self._is_over or self.errors:
            raise AbandonedError

    def _work_or_wait(self, awaited: Task[Any] | None, watch: Watch) -> None:
        with self._changed:
            if self._is_over or (awaited and awaited.is_done):
                return
            queue = self._waiting[bool(self._waiting[True] or (awaited and awaited.is_urgent))]
            if not queue:
                self.idle += 1
                self._changed.wait(WAKE_AFTER)
                self.idle -= 1
                return
            task = queue.popleft()
        task.result = task.work(watch)
        with self._changed:
            task.is_done = True
            self._changed.notify_all()

    def _help(self) -> None:
        watch = _HelpersWatch(self)
        while True:
            self.leave_if_over()
            self._work_or_wait(None, watch)

    def _dismiss(self) -> None:
        with self._changed:
            self._is_over = True
            self._changed.notify_all()


def with_crew(lead: Callable[[Crew], _Result], threads: int) -> _Result:
    """lead(crew), on the caller's thread. An error in any task ends the call, and no thread outlives it."""
    crew, results = Crew(threads), []

    def job(is_caller: bool) -> None:
        with suppress(AbandonedError):
            if not is_caller:
                crew._help()
            try:
                results.append(lead(crew))
            finally:
                crew._dismiss()

    run_together(job, threads, crew.errors)
    return results[0]
