"""Reads Primo's formats 3 and 4: a header, [Candidate], and steps [1], [2], ..., each about the last R."""

import re
from collections.abc import Iterator

from gmpy2 import mpz

from primality_core._certificates.formats import primo_curves
from primality_core._certificates.formats.limits import check_bits, check_parts, check_steps, integer
from primality_core._certificates.steps import BLS15, Pocklington, Step
from primality_core._watch import Watch

HEADER = "[PRIMO - Primality Certificate]"
_HEAD, _CANDIDATE = HEADER[1:-1].upper(), "CANDIDATE"
# The keys that are read there. All else in these, and in other sections without a number, is prose.
_KEYS = {_HEAD: ("FORMAT", "TESTCOUNT"), _CANDIDATE: ("N",)}
# The keys of each kind of step, by the format. In format 3 the position is its Type.
_SHAPES = {
    3: ("", "S R B", "S R Q", "S R A B T", "S R J T"),
    4: ("S B", "S Q", "S W A B T", "S W J T"),
}
_NUMBER = re.compile(r"(-?)(\$|0[xX]|)(?!-)")

Values = dict[str, int]


def _value(text: str, is_hexadecimal: bool) -> int:
    start = _NUMBER.match(text)
    if start is None:
        return integer(text)  # which says what is wrong
    return integer(start[1] + text[start.end() :], 16 if is_hexadecimal or start[2] else 10)


def _sections(text: str, watch: Watch) -> Iterator[tuple[str, Values]]:
    """Those that carry the proof, each with its title in upper case."""
    title = ""
    values: Values | None = None
    for match in re.compile(r"[^\r\n]+").finditer(text, text.index(HEADER)):
        watch.tick("reading", match.start(), len(text))
        line = match[0].strip()
        if line[:1] == "[" and line[-1] == "]":
            if values is not None:
                yield title, values
            title = line[1:-1][:40].upper()
            values = {} if title in _KEYS or title.isdigit() else None
        elif values is not None and line and line[0] not in ";#":
            key, _, value = (part.strip() for part in line.partition("="))
            name = key.removesuffix("$").upper()
            if title in _KEYS and name not in _KEYS[title]:
                continue
            if name in values or len(values) > 6:
                raise ValueError(f"section [{title}] has a repeated or surplus line: {line[:40]!a}")
            try:
                values[name] = _value(value, key.endswith("$"))
            except ValueError as error:
                raise ValueError(f"section [{title}], line {line[:20]!a}: {error}") from None
    if values is not None:
        yield title, values


def _check_shape(version: int, values: Values) -> None:
    shapes = _SHAPES[version]
    if version == 3:
        if not 0 <= (kind := values.get("TYPE", -1)) < len(shapes):
            raise ValueError("it needs a Type from 0 to 4")
        shapes = (f"Type {shapes[kind]}".strip(),)
    if not any(set(values) == set(shape.upper().split()) for shape in shapes):
        raise ValueError(f"it must have just the keys {', or '.join(shapes)}")


def _step(n: int, version: int, values: Values) -> Step:
    """An S, or S and R, that do not make up the group's order give q = 0, which the checker refuses."""
    s = mpz(values["S"])
    if "T" in values:
        order = n + 1 - values["W"] if version == 4 else int(s * values["R"])
    else:
        order = n + 1 if "Q" in values else n - 1
    r, remainder = divmod(order, s) if s > 0 else (0, 1)
    q = int(r) if remainder == 0 and values.get("R", r) == r else 0
    if "T" in values:
        return primo_curves.step_of(n, q, order, values)
    if "Q" in values:
        if not (0 if version == 4 else -n) < values["Q"] < n:
            raise ValueError("Q must be between 0 and N")
        return BLS15(n, q, 1 + values["Q"] % 2, values["Q"])
    if not 1 < values["B"] < n:
        raise ValueError("B must be between 1 and N")
    return Pocklington(n, q, values["B"])


def read(text: str, watch: Watch) -> tuple[int, list[Step]]:
    check_parts(max(text.count("\n"), text.count("\r")))
    sections = _sections(text, watch)
    title, head = next(sections, ("", {}))
    if title != _HEAD or (version := head.get("FORMAT", 0)) not in _SHAPES:
        raise ValueError(f"a Primo certificate needs the line {HEADER}, and below it Format=3 or Format=4")
    title, values = next(sections, ("", {}))
    if title != _CANDIDATE or not values:
        raise ValueError("a Primo certificate needs a section [Candidate] with N, before its steps")
    candidate = n = values["N"]
    steps: list[Step] = []
    count, bits, has_ended, is_broken = 0, 0, False, False
    for count, (title, values) in enumerate(sections, 1):
        check_steps(count)
        if has_ended or title != str(count):
            expected = "the end, after Type=0" if has_ended else f"section [{count}]"
            raise ValueError(f"expected {expected} in the certificate, not section [{title}]")
        try:
            _check_shape(version, values)
            has_ended = values.get("TYPE") == 0
            if not has_ended and not is_broken:
                check_bits(bits := bits + n.bit_length(), len(text))
                steps.append(_step(n, version, values))
                (n,) = steps[-1].premises
                is_broken = n < 2  # the later steps are then about no number
        except ValueError as error:
            raise ValueError(f"section [{count}]: {error}") from None
    if head.get("TESTCOUNT", count or None) != count:
        raise ValueError(f"the certificate is cut short or altered: its TestCount is not its {count} steps")
    if version == 3 and not has_ended:
        raise ValueError("the certificate is cut short: format 3 ends with a step of Type=0")
    return candidate, steps
