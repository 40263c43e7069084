"""The text format of Math::Prime::Util, as its manual defines it under verify_prime."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import fields
from itertools import islice

from gmpy2 import mpz

from primality_core._certificates.formats import primo_curves
from primality_core._certificates.formats.limits import MOST_STEPS, check_parts, integer
from primality_core._certificates.steps import BLS5, KINDS, Lucas, Morrison, Small, Step
from primality_core._integers import to_decimal
from primality_core._watch import Watch

HEADER = "[MPU - Primality Certificate]"
_KINDS = {name.upper(): kind for name, kind in KINDS.items() if kind is not Morrison}
_PRIMO_CURVES = {"ECPP3": "NSRABT", "ECPP4": "NSRJT"}
_ORDER = ("n", "a", "b", "m", "q", "x", "y")


def _lines_of(step: Step) -> list[tuple[str, int]]:
    if isinstance(step, Morrison):
        raise ValueError('the mpu format cannot hold a Morrison step: prove with method="auto"')
    if isinstance(step, Lucas):
        return [("N", step.n), *((f"Q[{i}]", q) for i, q in enumerate(step.qs, 1)), ("A", step.a)]
    if isinstance(step, BLS5):
        if step.qs[:1] != (2,):
            raise ValueError("the mpu format cannot hold a BLS5 step whose first q is not 2")
        qs = [(f"Q[{i}]", q) for i, q in enumerate(step.qs)][1:]
        return [("N", step.n), *qs, *((f"A[{i}]", a) for i, a in enumerate(step.bases))]
    values = vars(step)
    return [(name.upper(), values[name]) for name in (_ORDER if "m" in values else values)]


def write(n: int, steps: Sequence[Step]) -> str:
    # Its Lucas block needs every q below n - 1, and so cannot say that 2 generates the units modulo 3.
    kept = [step for step in steps if not (isinstance(step, Lucas) and step.n == 3)] or [Small(n)]
    blocks = [f"{HEADER}\nVersion 1.0\n", f"Proof for:\nN {to_decimal(n)}\n"]
    for step in kept:
        lines = "".join(f"{name} {to_decimal(value)}\n" for name, value in _lines_of(step))
        blocks.append(f"Type {type(step).__name__}\n{lines}{'----' * isinstance(step, BLS5)}".rstrip() + "\n")
    return "\n".join(blocks)


def _numbered(values: dict[str, int], letter: str, first: int, watch: Watch) -> list[int]:
    found: list[int] = []
    while (name := f"{letter}[{first + len(found)}]") in values:
        watch.tick("reading", len(found))
        found.append(values.pop(name))
    return found


def _primo_curve(title: str, values: dict[str, int]) -> Step:
    try:
        if set(values) != set(_PRIMO_CURVES[title]):
            raise ValueError(f"it must have just the values {', '.join(_PRIMO_CURVES[title])}")
        return primo_curves.step_of(values["N"], values["R"], int(mpz(values["S"]) * values["R"]), values)
    except ValueError as error:
        raise ValueError(f"an {title} block: {error}") from None


def _step(title: str, values: dict[str, int], watch: Watch) -> Step:
    if title in _PRIMO_CURVES:
        return _primo_curve(title, values)
    if title not in _KINDS:
        raise ValueError(
            f"unknown block type {title!a:.40}: the types are {', '.join([*_KINDS, *_PRIMO_CURVES])}"
        )
    kind = _KINDS[title]
    try:
        if kind is Lucas:
            step: Step = Lucas(values.pop("N"), tuple(_numbered(values, "Q", 1, watch)), values.pop("A"))
        elif kind is BLS5:
            qs = (2, *_numbered(values, "Q", 1, watch))
            step = BLS5(values.pop("N"), qs, tuple(values.pop(f"A[{i}]", 2) for i in range(len(qs))))
        else:
            step = kind(*(values.pop(field.name.upper()) for field in fields(kind)))  # type: ignore[arg-type]
    except KeyError as missing:
        raise ValueError(f"a {kind.__name__} block lacks {missing.args[0]}") from None
    if values:
        raise ValueError(f"a {kind.__name__} block has no use for {next(iter(values))!a:.40}")
    return step


def _blocks(text: str, watch: Watch) -> Iterator[tuple[str, dict[str, int]]]:
    """Each block's title and values. "Proof for:" starts one too, with the title ""."""
    title, base = None, 10
    values: dict[str, int] = {}
    for match in watch.through("reading", re.finditer(r"[^\r\n]+", text)):
        line = match[0].partition("#")[0]
        name, *rest = line.upper().split(None, 2) or ["-"]
        if name[0] == "-" or (name == "VERSION" and title is None):
            continue
        if name == "BASE" and rest in (["10"], ["16"], ["62"]):
            base = int(rest[0])
        elif len(rest) == 1 and (name == "TYPE" or [name, *rest] == ["PROOF", "FOR:"]):
            if title is not None:
                yield title, values
            title, values = rest[0] if name == "TYPE" else "", {}
        elif len(rest) == 1 and title is not None and name not in values:
            values[name] = integer(line.split()[1], base)
        else:
            raise ValueError(f"unexpected or repeated line in the certificate: {match[0]!a:.60}")
    if title is not None:
        yield title, values


def read(text: str, watch: Watch) -> tuple[int, list[Step]]:
    check_parts(max(text.count("\n"), text.count("\r")))
    blocks = _blocks(text.partition(HEADER)[2], watch)
    title, values = next(blocks, (None, {}))
    if title != "" or list(values) != ["N"]:
        raise ValueError('the certificate must begin with "Proof for:" and a line "N ..."')
    return values["N"], [_step(*block, watch) for block in islice(blocks, MOST_STEPS + 1)]
