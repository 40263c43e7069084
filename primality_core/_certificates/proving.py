"""Chooses a prover for each number of a proof."""

from collections.abc import Iterable, Sequence
from typing import SupportsIndex

from primality_core._certificates import ecpp, n_minus_1, n_plus_1
from primality_core._certificates.certificate import Certificate
from primality_core._certificates.checker import failed_condition, is_small_prime
from primality_core._certificates.choices import METHODS
from primality_core._certificates.steps import ECPP, Small, Step
from primality_core._factoring.hints import Known, checked_known
from primality_core._integers import WORD_LIMIT, as_int, describe
from primality_core._named.lucas_sequences import bpsw
from primality_core._named.verdict import Verdict
from primality_core._primes import big
from primality_core._threads import checked_threads
from primality_core._watch import ProgressCallback, Watch

# Within the readers' limit on digits.
MOST_BITS = 160_000
# Up to here n - 1 factors in less time than a curve takes.
_FACTORED_BITS = 96


class NotPrimeError(ValueError):
    """`prove` was given a number that is not prime. `verdict` holds the evidence.

    >>> try:
    ...     prove(561)
    ... except NotPrimeError as error:
    ...     print(error.verdict.witness, error.verdict.factor)
    2 33
    """

    verdict: Verdict

    def __init__(self, verdict: Verdict) -> None:
        super().__init__(str(verdict))
        self.verdict = verdict

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.verdict,)


def _steps_for(n: int, method: str, known: Known, threads: int | None, watch: Watch) -> Sequence[Step]:
    if n == 2 or (n == 3 and method == "n-1") or (n < WORD_LIMIT and method in ("auto", "ecpp")):
        return [Small(n)]
    if method == "pratt":
        return [n_minus_1.pratt_step(n, watch, known, threads)]
    if method == "n+1":
        return [n_plus_1.step_by_factoring(n, watch, known, threads)]
    if method == "n-1" or (method == "auto" and n.bit_length() <= _FACTORED_BITS):
        return [n_minus_1.step_by_factoring(n, watch, known, threads)]
    if method == "auto" and (step := n_minus_1.step_at_a_glance(n, watch, known)):
        return [step]
    return ecpp.steps_for(n, threads, watch)


def prove(
    n: SupportsIndex,
    *,
    method: str = "auto",
    known: Iterable[SupportsIndex] = (),
    threads: SupportsIndex | None = None,
    timeout: float | None = None,
    progress: ProgressCallback | None = None,
) -> Certificate:
    """A certificate that n is prime, which the checker has passed; or NotPrimeError, with a witness.

    `method` is "pratt" (all of n - 1 factored, down to 2), "n-1" (about a third of it), "n+1" (half of
    n + 1, as for a Mersenne prime), "ecpp" (elliptic curves, for any prime), or "auto" for the cheapest
    that the format "mpu" holds. The first three can take as long as factoring does. `known` may hold
    divisors of n - 1 or n + 1, and of q - 1 for the primes q of those, as in `factor`. The certificate is the
    same for any `threads`.

    >>> certificate = prove(10**50 + 151)
    >>> verify(certificate.dumps("mpu"), 10**50 + 151)
    True
    """
    number, hints, watch = as_int(n), checked_known(known), Watch(timeout, progress)
    most_threads = checked_threads(threads)
    if method not in METHODS:
        raise ValueError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
    if number.bit_length() > MOST_BITS:
        raise ValueError(f"n must have at most {MOST_BITS} bits, not {number.bit_length()}")
    if not big.test_one(number, watch):
        raise NotPrimeError(bpsw(number, timeout=watch.remaining(), progress=progress))
    proven: dict[int, Step] = {}
    pending, leaves_below = [number], 3 if method == "pratt" else WORD_LIMIT

    def pause() -> None:
        watch.tick("checking", len(proven))

    while pending:
        q = pending.pop()
        if q in proven or (q < leaves_below and q != number and is_small_prime(q)):
            continue
        # That n + 1 can be factored says nothing of q + 1.
        is_free = method == "n+1" and q != number and not n_plus_1.is_easy(q, watch)
        for step in _steps_for(q, "auto" if is_free else method, hints, most_threads, watch):
            # The curves were chosen by the checker, which is most of their cost.
            if not isinstance(step, ECPP) and (failure := failed_condition(step, pause)):
                raise ArithmeticError(
                    f"{describe(step.n)} passes Baillie-PSW, yet fails the condition: {failure}"
                )
            proven[step.n] = step
            pending += step.premises
    return Certificate._of(number, proven.values())
