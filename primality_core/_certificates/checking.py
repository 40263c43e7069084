"""Shares the checker's steps among the kernel's lanes and threads. It decides nothing itself."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import gmpy2

from primality_core._certificates import checker
from primality_core._certificates.checker import Flaw
from primality_core._certificates.lanes import curves
from primality_core._certificates.steps import Step
from primality_core._crew import Crew, with_crew
from primality_core._native.certificates.residue_machine import lanes_for
from primality_core._threads import default_threads
from primality_core._watch import Watch

# Below this sum of the squares of the steps' bits, a check takes a few milliseconds.
_WORTH_THREADS = 2_000_000
# From here one product of gmpy2's outlasts handing the GIL to another thread.
_SHARED_BITS = 5000
_BRIEF_BITS = 400


def groups_of(steps: Sequence[Step]) -> Iterator[range]:
    """Runs of steps that fill the lanes once. One that takes no lane, and comes first, is alone."""
    start = filled = 0
    for stop, step in enumerate(steps, 1):
        filled += curves.takes_a_lane(step)
        if filled in (0, lanes_for(65)) or stop == len(steps):
            yield range(start, stop)
            start, filled = stop, 0


def failed_conditions(steps: Sequence[Step], watch: Watch) -> list[str | None]:
    """`checker.failed_condition` of each."""
    failures: list[str | None] = []
    for group in groups_of(steps):
        with gmpy2.context(allow_release_gil=steps[group.start].n.bit_length() >= _SHARED_BITS):
            failures += curves.failed_conditions(steps[group.start : group.stop], watch)
    return failures


def first_flaw(n: int, steps: Sequence[Step], threads: int | None, watch: Watch) -> Flaw | None:
    """What `checker.first_flaw` gives."""
    sizes = [step.n.bit_length() for step in steps]
    can_share = len(steps) > 1 and sum(bits**2 for bits in sizes) >= _WORTH_THREADS
    count = (
        (threads or default_threads()) if can_share and (lanes_for(65) or max(sizes) >= _SHARED_BITS) else 1
    )
    if count == 1 and not any(map(curves.takes_a_lane, steps)):
        return checker.first_flaw(n, steps, _pause_for(len(steps), watch))
    due = checker.outline(n, steps, partial(watch.tick, "checking", 0, len(steps)))
    if not isinstance(due, list):
        return due
    chosen = [steps[index] for index in due]
    groups = list(watch.through("reading", groups_of(chosen)))

    def lead(crew: Crew) -> Flaw | None:
        # Small steps need the GIL for much of their time, so they go beside the largest, which does not.
        later = sorted(groups[1:], key=lambda group: count > 1 and chosen[group.start].n >> _BRIEF_BITS > 0)
        tasks = {
            group: crew.start(partial(failed_conditions, chosen[group.start : group.stop]))
            for group in groups[:1] + later
        }
        for group in groups:
            task = tasks[group]
            place = ("checking", due[group.start], len(steps))
            watch.step(*place)
            for i, failure in zip(group, crew.result_of(task, watch.during(*place)), strict=True):
                if failure is not None:
                    return due[i], failure
        return None

    return with_crew(lead, max(min(count, len(groups)), 1))


def _pause_for(total: int, watch: Watch) -> Callable[[int], None]:
    """Reports each step as it begins, and a long one now and then."""
    reported = -1

    def pause(done: int) -> None:
        nonlocal reported
        (watch.tick if done == reported else watch.step)("checking", done, total)
        reported = done

    return pause
