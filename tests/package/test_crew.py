"""Threads that take tasks from a leader."""

import threading
import time

import pytest

import primality_core as pc
from primality_core._crew import with_crew
from primality_core._watch import UNWATCHED, Watch


@pytest.fixture(autouse=True)
def no_thread_is_left():
    before = threading.active_count()
    yield
    assert threading.active_count() == before


def endless(watch):
    while True:
        watch.without_progress().step("spinning", 0)
        time.sleep(0.001)


@pytest.mark.parametrize("threads", [1, 2, 6])
def test_results_come_in_order(threads):
    def slower_if_earlier(item, watch):
        time.sleep((20 - item) / 10_000)
        return item if item % 7 == 6 else 0

    def lead(crew):
        found = [crew.first(slower_if_earlier, range(stop), UNWATCHED) for stop in (0, 6, 20)]
        return found, list(crew.map(slower_if_earlier, range(5, 14), UNWATCHED))

    assert with_crew(lead, threads) == ([None, None, (6, 6)], [0, 6, 0, 0, 0, 0, 0, 0, 13])


def test_tasks_run_side_by_side():
    barrier = threading.Barrier(3, timeout=20)
    arrivals = with_crew(lambda crew: sorted(crew.map(lambda *_: barrier.wait(), range(3), UNWATCHED)), 3)
    assert arrivals == [0, 1, 2]


def test_the_leader_takes_no_task_that_is_less_urgent():
    def lead(crew):
        crew.start(lambda _: pytest.fail("taken"), is_urgent=False)
        return crew.result_of(crew.start(lambda _: 5), UNWATCHED)

    assert with_crew(lead, 1) == 5


def start_on_a_helper(crew, work):
    has_begun = threading.Event()
    task = crew.start(lambda watch: has_begun.set() or work(watch))
    assert has_begun.wait(20)
    return task


def test_the_leaders_end_stops_the_helpers():
    assert not with_crew(lambda crew: start_on_a_helper(crew, endless), 2).is_done


def test_the_deadline_holds_while_the_leader_waits():
    with pytest.raises(pc.TimedOut):
        with_crew(lambda crew: crew.result_of(start_on_a_helper(crew, endless), Watch(0.05)), 2)


def test_a_helpers_error_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        with_crew(lambda crew: crew.result_of(start_on_a_helper(crew, lambda _: 1 / 0), UNWATCHED), 2)
