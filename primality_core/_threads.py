"""Shares work among threads.

Threads live for one call. There is no pool to go stale across a fork, and no state that calls
from different Python threads could share.
"""

import os
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache
from time import monotonic, sleep
from typing import SupportsIndex, TypeVar

from primality_core._integers import positive_int
from primality_core._watch import UNWATCHED, Watch

_Work = Callable[[int, int], None]
_Item = TypeVar("_Item")

_MOST_AHEAD = 2
_PIECES_AHEAD = 3  # for each thread of a search
WAKE_AFTER = 0.1  # seconds; on Windows, Ctrl-C cannot end a wait
_LONGEST_START = 0.5


@lru_cache(maxsize=1)
def _cpu_quota_during(second: int) -> int | None:
    """A quota can change, but is too slow to read at every call."""
    from primality_core._cgroups import cpu_quota

    return cpu_quota()


def default_threads() -> int:
    setting = os.environ.get("PRIMALITY_THREADS", "").strip()
    if not setting:
        cpus = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        return min(cpus, _cpu_quota_during(int(monotonic())) or cpus)
    if not (setting.isascii() and setting.isdigit() and len(setting) < 10 and int(setting) > 0):
        raise ValueError(f"PRIMALITY_THREADS must be a positive integer, not {setting!r}")
    return int(setting)


def checked_threads(threads: SupportsIndex | None) -> int | None:
    return None if threads is None else positive_int(threads, "threads")


def run_in_chunks(
    work: _Work,
    total: int,
    threads: int | None,
    shortest: int,
    longest: int,
    watch: Watch = UNWATCHED,
    stage: str = "",
    errors: list[BaseException] | None = None,
) -> None:
    """Calls work(start, stop) on disjoint ranges that cover 0..total.

    A thread is started only for each two chunks of the shortest length. Ctrl-C, or an error in
    any thread, ends the call after the chunks in hand; no thread outlives it. Such errors are
    added to `errors`, where a long chunk can see them and give up.
    """
    count = total // (2 * shortest)
    if count > 1:
        count = min(count, threads or default_threads())

    def watched_work(start: int, stop: int) -> None:
        watch.step(stage, start, total)
        work(start, stop)

    if count <= 1:
        for start in range(0, total, longest):
            watched_work(start, min(start + longest, total))
    else:
        _run_on_threads(watched_work, work, total, count, shortest, longest, [] if errors is None else errors)


def _run_on_threads(
    callers_work: _Work,
    helpers_work: _Work,
    total: int,
    count: int,
    shortest: int,
    longest: int,
    errors: list[BaseException],
) -> None:
    import threading

    lock = threading.Lock()
    claimed = 0

    def work_through(is_caller: bool) -> None:
        nonlocal claimed
        while not errors:
            with lock:
                # Chunks shrink towards the end, so that the threads finish together.
                start = claimed
                length = min(max((total - start) // (2 * count), shortest), longest)
                claimed = stop = min(start + length, total)
            if start == stop:
                return
            (callers_work if is_caller else helpers_work)(start, stop)

    run_together(work_through, count, errors)


def run_together(job: Callable[[bool], None], count: int, errors: list[BaseException]) -> None:
    """Calls job(True), and job(False) on up to count - 1 new threads. Each must end on seeing errors."""
    import threading

    def run(is_caller: bool) -> None:
        try:
            job(is_caller)
        except BaseException as error:
            errors.append(error)

    helpers = []
    try:
        for _ in range(count - 1):
            helper = threading.Thread(target=run, args=(False,), name="primality-core")
            helpers.append(helper)
            try:
                helper.start()
            except RuntimeError:  # the system has no more threads; those started do the work
                break
        run(True)
    except BaseException as error:
        errors.append(error)
    # Ctrl-C within `start` may leave a thread that is listed, and about to be alive; or that never will be.
    patience = monotonic() + _LONGEST_START
    while helpers:
        try:
            if helpers[-1].is_alive():
                helpers[-1].join(WAKE_AFTER)
            elif helpers[-1] in threading.enumerate() and monotonic() < patience:
                sleep(0.001)
            else:
                helpers.pop()
        except BaseException as error:
            errors.append(error)
    if errors:
        raise next((error for error in errors if not isinstance(error, Exception)), errors[0])


class AbandonedError(Exception):
    """Ends a helper's piece of a search that is over."""


def search_in_order(
    new_worker: Callable[[Callable[[], None]], Callable[[int], _Item]],
    pieces: range,
    is_enough: Callable[[_Item], bool],
    threads: int,
    pause: Callable[[], None],
) -> None:
    """Gives is_enough the result of each piece in turn, on the caller's thread, until it says so.

    So the outcome does not depend on the threads. Each gets its worker from new_worker, with a function
    to call between the steps of a long piece. On the caller's thread that is `pause`, which is also called
    before each piece.
    """
    if min(threads, len(pieces)) <= 1:
        work = new_worker(pause)
        for piece in pieces:
            pause()
            if is_enough(work(piece)):
                break
        return
    import threading

    changed = threading.Condition()
    results: dict[int, _Item] = {}
    errors: list[BaseException] = []
    claimed = allowed = 0  # nothing until all threads have started, and then only a little ahead
    is_over = False

    def leave_if_over() -> None:
        if is_over or errors:
            raise AbandonedError

    def work_or_wait(work: Callable[[int], _Item], awaited: int | None) -> None:
        nonlocal claimed
        with changed:
            if (index := claimed) >= allowed:
                if awaited not in results and not is_over:
                    changed.wait(WAKE_AFTER)
                return
            claimed += 1
        result = work(pieces[index])
        with changed:
            results[index] = result
            changed.notify_all()

    def lead() -> None:
        nonlocal allowed
        work = new_worker(pause)
        for index in range(len(pieces)):
            with changed:
                allowed = min(index + _PIECES_AHEAD * threads, len(pieces))
                changed.notify_all()
            pause()
            while index not in results:
                work_or_wait(work, index)
                leave_if_over()
                pause()
            if is_enough(results.pop(index)):
                return

    def job(is_caller: bool) -> None:
        nonlocal is_over
        with suppress(AbandonedError):
            if not is_caller:
                work = new_worker(leave_if_over)
                while True:
                    leave_if_over()
                    work_or_wait(work, None)
            try:
                lead()
            finally:
                with changed:
                    is_over = True
                    changed.notify_all()

    run_together(job, min(threads, len(pieces)), errors)


def made_ahead(first: _Item, rest: Iterator[_Item]) -> Iterator[_Item]:
    """The items, none of them None. A thread makes the next few while the caller works on one."""
    import queue
    import threading

    ready: queue.Queue[_Item | BaseException | None] = queue.Queue(_MOST_AHEAD)
    abandoned = False

    def make() -> None:
        try:
            while not abandoned and (item := next(rest, None)) is not None:
                ready.put(item)
            ready.put(None)
        except BaseException as error:
            ready.put(error)

    # It may be waiting for input when the process ends, so it is never joined.
    try:
        threading.Thread(target=make, name="primality-core", daemon=True).start()
    except RuntimeError:  # the system has no more threads
        yield first
        yield from rest
        return
    try:
        yield first
        while True:
            try:
                item = ready.get(timeout=WAKE_AFTER)
            except queue.Empty:
                continue
            if item is None:
                return
            if isinstance(item, BaseException):
                raise item
            yield item
    finally:
        abandoned = True
        with suppress(queue.Empty):  # leaves room for its last two items
            while True:
                ready.get_nowait()
