"""A proof that can be stored, sent and checked."""

from collections.abc import Iterable
from typing import Any, SupportsIndex

from primality_core._certificates import checking, formats
from primality_core._certificates.steps import ECPP, KINDS, Lucas, Step
from primality_core._integers import as_int, describe
from primality_core._threads import checked_threads
from primality_core._watch import ProgressCallback, Watch


def _spelling(step: Step) -> str:
    """A key whose hash, unlike that of integers, a certificate's author cannot choose."""
    values = (x if isinstance(x, tuple) else (x,) for x in vars(step).values())
    return type(step).__name__ + ";".join(",".join(map(hex, x)) for x in values)


class Certificate:
    """A claim that n is prime, with the steps of its proof. `check` or `verify` says whether they hold.

    `prove` and `Certificate.loads` make one. It prints as a tree.

    >>> print(prove(23, method="pratt"))
    23: Lucas, root 5
    +- 2
    +- 11: Lucas, root 2
       +- 2
       +- 5: Lucas, root 2
          +- 2
    """

    __slots__ = ("_n", "_steps")
    _n: int
    _steps: tuple[Step, ...]

    def __init__(self) -> None:
        raise TypeError("a Certificate comes from prove(n) or Certificate.loads(text)")

    @classmethod
    def _of(cls, n: int, steps: Iterable[Step]) -> "Certificate":
        certificate = object.__new__(cls)
        certificate._n = n
        distinct = {_spelling(step): step for step in steps}
        certificate._steps = tuple(sorted(distinct.values(), key=lambda step: -step.n))
        return certificate

    @property
    def n(self) -> int:
        """The number that it is about."""
        return self._n

    @classmethod
    def loads(
        cls,
        text: str | bytes | bytearray,
        *,
        timeout: float | None = None,
        progress: ProgressCallback | None = None,
    ) -> "Certificate":
        """Reads any of the formats of `dumps`, or raises ValueError. The proof is not yet checked.

        Give a `timeout` for a stranger's text: PARI's n - 1 form omits bases, and finding them takes powers.

        >>> Certificate.loads("C(3) = (2, 2, C(2))").n
        3
        """
        return cls._read(text, Watch(timeout, progress))

    @classmethod
    def _read(cls, text: str | bytes | bytearray, watch: Watch, wanted: int | None = None) -> "Certificate":
        """If it is about another number than `wanted`, the steps may be left out."""
        n, steps = formats.read(text, watch, wanted)
        return cls._of(n, watch.through("reading", steps))

    def dumps(self, format: str = "json") -> str:
        """The text in that format; ValueError if it cannot hold this proof.

        The formats are "json", "mpu", "pari", "pratt" and "primo".

        >>> prove(5, method="pratt").dumps("pratt")
        'C(5) = (2, 2, C(2))'
        """
        return formats.write(format, self._n, self._steps)

    def check(
        self,
        *,
        threads: SupportsIndex | None = None,
        timeout: float | None = None,
        progress: ProgressCallback | None = None,
    ) -> None:
        """Returns only if n is proven prime. Else raises ValueError, naming the step and the condition.

        >>> Certificate.loads("C(9) = (8, 2, C(2))").check()
        Traceback (most recent call last):
        ValueError: step 1 (Lucas, for 9) fails the condition: a**((n - 1)/q) != 1
        """
        if (flaw := self._flaw(checked_threads(threads), Watch(timeout, progress))) is not None:
            raise ValueError(flaw)

    def _flaw(self, threads: int | None, watch: Watch) -> str | None:
        flaw = checking.first_flaw(self._n, self._steps, threads, watch)
        if flaw is None:
            return None
        index, condition = flaw
        if index is None:
            return f"the certificate for {describe(self._n)} fails the condition: {condition}"
        step = self._steps[index]
        which = f"{type(step).__name__}, for {describe(step.n)}"
        return f"step {index + 1} ({which}) fails the condition: {condition}"

    def __str__(self) -> str:
        unshown, lines, pending = {hex(step.n): step for step in self._steps}, [], [(self._n, 0)]
        proven = set(unshown)
        while pending:
            n, depth = pending.pop()
            step = unshown.pop(hex(n), None)
            how = f": {type(step).__name__}" if step else ": as above" * (hex(n) in proven)
            root = f", root {describe(step.a)}" if isinstance(step, Lucas) else ""
            lines.append(f"{'   ' * (min(depth, 40) - 1)}{'+- ' * (depth > 0)}{describe(n)}{how}{root}")
            # A chain of curves has no branches, and is not indented further.
            deeper = depth + (not isinstance(step, ECPP) or depth == 0)
            pending += [(q, deeper) for q in reversed(step.premises)] if step else []
        return "\n".join(lines)

    def __repr__(self) -> str:
        return (
            f"<Certificate for {describe(self._n)}, {len(self._steps)} step{'s' * (len(self._steps) != 1)}>"
        )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Certificate):
            return NotImplemented
        return (self._n, self._steps) == (other._n, other._steps)

    def __hash__(self) -> int:
        return hash((self._n, self._steps))

    def __reduce__(self) -> tuple[object, ...]:
        try:
            return Certificate.loads, (self.dumps(),)
        except ValueError:  # too long for JSON, though it was not for the format that it came in
            return Certificate._of_records, (self._n, [(type(x).__name__, vars(x)) for x in self._steps])

    @classmethod
    def _of_records(cls, n: int, records: Iterable[tuple[str, dict[str, Any]]]) -> "Certificate":
        """Pickles name this, so it stays as it is. The types and fields are those of the JSON format."""
        return cls._of(n, (KINDS[kind](**values) for kind, values in records))


# Pickles then name no private module.
Certificate.__module__ = "primality_core"


def verify(
    cert_or_text: Certificate | str | bytes | bytearray,
    n: SupportsIndex | None = None,
    *,
    threads: SupportsIndex | None = None,
    timeout: float | None = None,
    progress: ProgressCallback | None = None,
) -> bool:
    """True only if the certificate proves its number prime, and, if n is given, that number is n.

    Text in any of the formats of `Certificate.dumps` will do. Unreadable text raises ValueError.

    >>> text = "C(23) = (7, 2, C(2), 11, (2, 2, C(2), 5, (2, 2, C(2))))"
    >>> verify(text), verify(text, 29)
    (True, False)
    """
    wanted, watch = None if n is None else as_int(n), Watch(timeout, progress)
    most_threads = checked_threads(threads)
    if not isinstance(cert_or_text, Certificate):
        cert_or_text = Certificate._read(cert_or_text, watch, wanted)
    return wanted in (None, cert_or_text.n) and cert_or_text._flaw(most_threads, watch) is None
