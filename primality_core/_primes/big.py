"""Baillie-PSW from 2**64 up: in the kernel's lanes where it has them, else one number at a time.

A long k * 2**m +- 1 may get Proth's or Riesel's test instead, which is quicker, and exact.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import compress, islice

import numpy as np

from primality_core._integers import WORD_LIMIT, Array
from primality_core._native.primes import big_batch_primality, is_prime_calls
from primality_core._native.primes.big_batch_primality import Numbers, Outcome, Stage
from primality_core._primes.costs import lanes_beat_shifts, round_cost
from primality_core._threads import default_threads, run_in_chunks
from primality_core._watch import Watch

_SLAB = 1 << 16
# Plain ints: NumPy probes an enum in Python code, and would swallow a Ctrl-C that fell there.
_PASSED, _UNDECIDED = int(Outcome.PASSED), int(Outcome.UNDECIDED)
# Up to these, sorting a list and sharing it among threads would cost more than it saves.
_SHORT_LIST, _SHORT_LIST_BITS = 16, 512
# In ns: a chunk outweighs starting a thread, and keeps Ctrl-C prompt.
_SHORTEST_CHUNK = 200_000
_LONGEST_CHUNK = 20_000_000
# `shifts.short_form` takes nothing shorter, or with another lowest word; and to ask it loads gmpy2.
_SHORTEST_FORM, _LOWEST_WORDS = 1000, (1, WORD_LIMIT - 1)


def test_one(n: int, watch: Watch) -> bool:
    verdict = is_prime_calls.try_is_prime(n)
    if verdict is None:
        from primality_core._primes import huge, shifts, special

        form = shifts.short_form(n)
        return special.is_prime(n, form, watch) if form else huge.is_probable_prime(n, watch)
    return verdict


def test_many(numbers: list[int], threads: int | None, watch: Watch, *, sieved: bool = False) -> Array:
    """The numbers are negative or at least 2**64. `sieved` says that screening them is pointless."""
    longest = max(numbers, default=0).bit_length() if len(numbers) <= _SHORT_LIST else None
    if len(numbers) == 1 or (longest is not None and longest <= 128):
        return np.array([test_one(n, watch) for n in numbers], dtype=bool)
    verdicts = np.zeros(len(numbers), dtype=bool)
    if longest is not None and longest <= _SHORT_LIST_BITS:
        verdicts[list(_indices_of_primes(numbers, not sieved, lambda _: None, watch))] = True
        return verdicts
    for start in range(0, len(numbers), _SLAB):
        _Batch(numbers[start : start + _SLAB], threads, watch).decide(verdicts[start : start + _SLAB], sieved)
    return verdicts


class _Batch:
    """Stages take, and give back, arrays of indices in order of size."""

    def __init__(self, numbers: list[int], threads: int | None, watch: Watch) -> None:
        self.numbers, self.threads, self.watch = numbers, threads, watch
        self.packed = Numbers(numbers)

    def run(self, stage: Stage, chosen: Array) -> Array:
        outcomes = np.empty(chosen.size, dtype=np.int8)
        if chosen.size:
            bits = int(self.packed.bits[chosen[-1]])
            unit = big_batch_primality.lanes() if stage in (Stage.BASE2, Stage.LUCAS) else 1
            cost = unit * (
                20 + 4 * bits * min(bits, 2000) // 1000 if stage == Stage.SCREEN else round_cost(bits)
            )

            def work(start: int, stop: int) -> None:
                self.packed.run(stage, chosen, outcomes, start * unit, min(stop * unit, chosen.size))

            chunks = (_SHORTEST_CHUNK // cost + 1, _LONGEST_CHUNK // cost + 1)
            run_in_chunks(work, -(-chosen.size // unit), self.threads, *chunks, self.watch, "testing")
        return outcomes

    def decide(self, verdicts: Array, sieved: bool) -> None:
        alive = np.argsort(self.packed.bits, kind="stable")
        if not sieved:
            alive = alive[self.run(Stage.SCREEN, alive) == _PASSED]
        left_over = [alive[self.packed.limbs[alive] == 0]]
        alive = alive[self.packed.limbs[alive] != 0]
        for stage in (Stage.BASE2, Stage.LUCAS):
            survivors = [alive[:0]]
            for group in np.split(alive, np.flatnonzero(np.diff(self.packed.limbs[alive])) + 1):
                apart = self.quicker_by_shifts(stage, group)
                left_over.append(group[apart])
                group = group[~apart]
                outcomes = self.run(stage, group)
                survivors.append(group[outcomes == _PASSED])
                left_over.append(group[outcomes == _UNDECIDED])
            alive = np.concatenate(survivors)
        verdicts[alive] = True
        self.decide_singly(np.concatenate(left_over), verdicts)

    def quicker_by_shifts(self, stage: Stage, group: Array) -> Array:
        """Which numbers of one size should leave the lanes before this stage."""
        apart = np.zeros(group.size, dtype=bool)
        if not group.size or (bits := int(self.packed.bits[group[-1]])) < _SHORTEST_FORM:
            return apart
        numbers = (self.numbers[index] for index in group.tolist())
        likely = {place: n for place, n in enumerate(numbers) if n & WORD_LIMIT - 1 in _LOWEST_WORDS}
        if likely:
            from primality_core._primes.shifts import short_form

            ks = {place: form.k for place, n in likely.items() if (form := short_form(n))}
            lengths = [k.bit_length() for k in ks.values() if k > 1]
            stay = lanes_beat_shifts(stage, bits, lengths, self.threads or default_threads())
            # Mersenne and Fermat numbers all pass base 2, and other 2**m +- 1 have an evident factor.
            apart[[place for place, k in ks.items() if k == 1 or not stay]] = True
        return apart

    def decide_singly(self, chosen: Array, verdicts: Array) -> None:
        is_short = self.packed.bits[chosen] <= 128
        verdicts[chosen[is_short]] = self.run(Stage.TWO_WORDS, chosen[is_short]) == _PASSED
        longer = chosen[~is_short].tolist()
        for done, index in enumerate(longer):
            self.watch.step("testing", done, len(longer))
            verdicts[index] = test_one(self.numbers[index], self.watch)


def passing(stage: Stage, numbers: list[int]) -> list[int]:
    """Those that a stage does not show composite, in their order. All are at least 2**64."""
    outcomes = np.empty(len(numbers), dtype=np.int8)
    Numbers(numbers).run(stage, np.arange(len(numbers), dtype=np.int64), outcomes, 0, len(numbers))
    return list(compress(numbers, outcomes.tobytes()))


def _indices_of_primes(
    numbers: list[int], screen: bool, step: Callable[[int], None], watch: Watch
) -> Iterator[int]:
    packed, start = Numbers(numbers), 0
    while start < len(numbers):
        step(start)
        start, hopeful = packed.test_some(start, screen)
        for i, is_decided in hopeful:
            if is_decided or test_one(numbers[i], watch):
                yield i


def primes_among(candidates: Iterable[int], watch: Watch, *, screened: bool = True) -> Iterator[int]:
    """The probable primes among the candidates, in order, testing little more than is consumed."""
    remaining, quiet, tested = iter(candidates), watch.without_progress(), 0

    def step(done: int) -> None:
        watch.step("searching", tested + done)

    # A screen leaves about one in ten, and the lanes should fill.
    while numbers := list(islice(remaining, 32 if screened else 1024)):
        for i in _indices_of_primes(numbers, not screened, step, quiet):
            yield numbers[i]
        tested += len(numbers)
