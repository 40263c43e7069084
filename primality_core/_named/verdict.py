"""What a named test answers."""

import sys
from dataclasses import dataclass, fields
from typing import Any, Literal

import gmpy2

from primality_core._integers import WORD_LIMIT, describe, to_decimal

Status = Literal["prime", "probable prime", "composite", "neither"]


def _literal(value: object) -> str:
    if isinstance(value, tuple):
        return f"({', '.join(map(_literal, value))}{',' * (len(value) == 1)})"
    return to_decimal(value) if isinstance(value, int) else repr(value)


@dataclass(frozen=True, kw_only=True, repr=False)
class Verdict:
    """A test's answer and its evidence: true just when n is prime or a probable prime.

    `status` is "prime" only where that is proven. `str(verdict)` is a sentence that can be checked.

    >>> verdict = miller_rabin(561, bases=[2])
    >>> bool(verdict), verdict.status, verdict.witness, verdict.chain, verdict.factor
    (False, 'composite', 2, (263, 166, 67, 1, 1), 33)
    """

    n: int
    method: str
    """The name of the function that gave it."""
    status: Status
    reason: str
    """The words that follow "n is <status>:"."""
    witness: int | None = None
    """The base, or the test's like of it, that settled the answer."""
    factor: int | None = None
    """A proper divisor of n, where the test met one."""
    error_bound: float | None = 0.0
    """A proven bound on the chance that a composite gets this answer; None where there is none."""
    rounds: int | None = None
    """How many bases or draws were tried."""
    chain: tuple[int, ...] | None = None
    """Miller-Rabin's squares, from witness**d to witness**(n - 1); the last 1024, if there are more."""
    hypothesis: str | None = None
    """What would make a probable prime a prime."""
    r: int | None = None
    """The r of AKS."""
    congruences: int | None = None
    """How many congruences of AKS were checked, up to the first that failed."""
    polynomial: tuple[int, ...] | None = None
    """Agrawal and Biswas's modulus that showed n composite, lowest coefficient first."""
    residue: int | None = None
    """Where `lucas_lehmer` or `proth` ended: for a prime, 0 and n - 1 respectively."""

    def __bool__(self) -> bool:
        return self.status in ("prime", "probable prime")

    def __str__(self) -> str:
        status = {"probable prime": "a probable prime", "neither": "neither prime nor composite"}
        return f"{describe(self.n)} is {status.get(self.status, self.status)}: {self.reason}."

    def __repr__(self) -> str:
        values = ((field.name, getattr(self, field.name)) for field in fields(self) if field.name != "reason")
        return f"<Verdict {', '.join(f'{name}={_literal(x)}' for name, x in values if x is not None)}>"


@dataclass(frozen=True)
class Judge:
    """Words the verdicts of one method on one n."""

    n: int
    method: str

    def says(self, status: Status, reason: str, **evidence: Any) -> Verdict:
        return Verdict(n=self.n, method=self.method, status=status, reason=reason, **evidence)

    def divided_by(self, factor: int, **evidence: Any) -> Verdict:
        # Python's own long division takes quadratic time.
        cofactor = self.n // factor if factor < WORD_LIMIT else int(gmpy2.divexact(self.n, factor))
        reason = f"it is {describe(factor)} * {describe(cofactor)}"
        return self.says("composite", reason, factor=factor, **evidence)

    def too_small(self) -> Verdict | None:
        if self.n < 2:
            return self.says("neither", "it is below 2")
        return self.says("prime", "no number between 1 and itself divides it") if self.n < 4 else None

    def too_small_or_even(self) -> Verdict | None:
        return self.divided_by(2) if self.n > 2 and self.n % 2 == 0 else self.too_small()


def chance(bits: int) -> float:
    """2**-bits, or the least normal float: a bound may not round down to 0."""
    return max(2.0 ** -min(bits, 2000), sys.float_info.min)


def counted(number: int, noun: str) -> str:
    return f"{describe(number)} {noun}{'s' * (number != 1)}"
