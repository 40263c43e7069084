"""Writes Primo's format 4, which holds one chain: each step rests on one prime."""

from collections.abc import Sequence
from itertools import islice

from gmpy2 import jacobi, mpz

from primality_core._certificates import checker
from primality_core._certificates.formats import primo, primo_curves
from primality_core._certificates.steps import BLS3, BLS5, BLS15, ECPP, Lucas, Pocklington, Step
from primality_core._integers import WORD_LIMIT, describe
from primality_core._watch import UNWATCHED

# Up to here curves take about a second, and stand in for a step from n - 1 that "auto" may have chosen.
MOST_BITS_PROVEN_AGAIN = 1024
# Other verifiers keep Q in a C long.
_Q_LIMIT = 2**31

Link = tuple[int, dict[str, int]]  # R, and the section's values


def _from_n_minus_1(step: Step) -> Link | None:
    """A base that serves one of these theorems for a q above sqrt(n) serves Pocklington's too."""
    if isinstance(step, BLS5):
        q, base = max(zip(step.qs, step.bases, strict=False), default=(0, 0))
    elif isinstance(step, Pocklington | BLS3 | Lucas):
        q, base = max(step.premises, default=0), step.a
    else:
        return None
    if q < 2 or (step.n - 1) % q or q * q < step.n or base % step.n < 2:
        return None
    return q, {"S": (step.n - 1) // q, "B": base % step.n}


def _from_n_plus_1(step: BLS15) -> Link | None:
    """The format ties P to Q. A true step with other parameters gets the least that serve."""
    n, q = step.n, step.q
    if q < 2 or (n + 1) % q:
        return None
    if 0 < step.lq < _Q_LIMIT and step.lp == 1 + step.lq % 2:
        return q, {"S": (n + 1) // q, "Q": step.lq}
    if checker.failed_condition(step, checker.carry_on):
        return None
    others = (BLS15(n, q, 1 + lq % 2, lq) for lq in range(2, 10**6))
    # For a prime n, all but 1 in q of those with these symbols serve.
    hopeful = (s for s in others if jacobi(s.lq, n) == jacobi(s.lp**2 - 4 * s.lq, n) == -1)
    for other in islice(hopeful, 3):
        if not checker.failed_condition(other, checker.carry_on):
            return _from_n_plus_1(other)
    return None


def _link(step: Step) -> Link | None:
    if isinstance(step, BLS15):
        return _from_n_plus_1(step)
    if not isinstance(step, ECPP):
        return _from_n_minus_1(step)
    if step.q < 1 or step.m < 1 or mpz(step.m) % step.q:
        return None
    # The last line is T, and a long T that is cut short would name another point, as good half the time.
    curve = primo_curves.values_of(step, short_t=step.q < WORD_LIMIT)
    return step.q, {"S": int(mpz(step.m) // step.q), "W": step.n + 1 - step.m, **curve}


def _chain(n: int, steps: Sequence[Step]) -> list[dict[str, int]]:
    unused, sections = {hex(step.n): step for step in steps}, []
    while n >= WORD_LIMIT:
        step = unused.pop(hex(n), None)
        if step is not None and (link := _link(step)):
            n = link[0]
            sections.append(link[1])
        elif (
            isinstance(step, BLS3 | BLS5)
            and n.bit_length() <= MOST_BITS_PROVEN_AGAIN
            and checker.first_flaw(n, steps, lambda _: None) is None
        ):
            from primality_core._certificates import ecpp  # only here: verifying loads no prover

            return sections + _chain(n, ecpp.steps_for(n, 1, UNWATCHED))
        else:
            what = f"this {type(step).__name__} step" if step else "a proof that ends or turns back"
            raise ValueError(
                f"the primo format holds only a chain of steps that each rest on one large prime, "
                f'and not {what} at {describe(n)}: prove with method="ecpp"'
            )
    return sections


def _line(key: str, value: int) -> str:
    return f"{key}={'-' * (value < 0)}${abs(value):X}\n" if value else f"{key}=0\n"


def write(n: int, steps: Sequence[Step]) -> str:
    sections = _chain(n, steps)
    parts = [
        f"{primo.HEADER}\nFormat=4\nTestCount={len(sections)}\n",
        "[Comments]\nWritten by primality-core\n",
        f"[Candidate]\n{_line('N', n)}",
    ]
    for number, values in enumerate(sections, 1):
        parts.append(f"[{number}]\n" + "".join(_line(*item) for item in values.items()))
    return "\n".join(parts)
