"""Reads formulas in the DIMACS CNF format."""

import os
import re
from collections.abc import Iterator
from typing import NoReturn

from primality_core._text import decode
from primality_core.randomized._types import Readable

_HEADER = re.compile(r"p\s+cnf\s+([0-9]{1,18})\s+([0-9]{1,18})", re.IGNORECASE)
_LITERAL = re.compile(r"[+-]?[0-9]{1,18}")
_LITERALS = re.compile(r"[+-]?[0-9]{1,18}(?:\s+[+-]?[0-9]{1,18})*")
_ZEROS = re.compile(r"0(?:\s+0)*")
_LIKE_A_CLAUSE = re.compile(r"^[+-]?[0-9]|\s0$")
_LATE_COMMENT = re.compile(r"\s(?:c(?:\s|$)|%)")
_COMPRESSED = (b"\x1f\x8b", b"BZh", b"\xfd7zXZ", b"\x5d\x00\x00\x80", b"\x28\xb5\x2f\xfd", b"PK\x03\x04")


def _text_of(path: str | bytes | os.PathLike[str] | os.PathLike[bytes] | Readable) -> str:
    if hasattr(path, "read"):
        data = path.read()
    else:
        with open(os.fspath(path), "rb") as file:
            data = file.read()
    if isinstance(data, bytes) and data.startswith(_COMPRESSED):
        raise ValueError("the file is compressed; unpack it, or pass gzip.open(path) or its like")
    return (data if isinstance(data, str) else decode(data)).removeprefix("\ufeff")


def _lines(text: str) -> Iterator[tuple[int, str, bool]]:
    """Those that are neither blank nor comments: the number, the line, and whether a % line led up to it."""
    after_percent = False
    text = text.removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    for number, line in enumerate(text.split("\n"), 1):
        line = line.strip()
        if line.startswith("\x1a"):  # DOS's end of file
            return
        if line.startswith("%"):
            after_percent = True
        elif line and line[0] not in "cC":
            if "c" in line or "%" in line:
                line = _LATE_COMMENT.split(line, 1)[0].rstrip()
            yield number, line, after_percent
            after_percent = False


def _declared(number: int, line: str) -> int:
    if not (header := _HEADER.fullmatch(line)):
        raise ValueError(f"line {number}: the header must read 'p cnf VARIABLES CLAUSES', not {line[:40]!a}")
    return int(header[2])


def _refuse(number: int, line: str) -> NoReturn:
    word = next(word for word in line.split() if not _LITERAL.fullmatch(word))
    raise ValueError(f"line {number}: {word[:40]!a} is not a literal")


def _is_afterword(line: str, count: int, declared: int | None) -> bool:
    """Whether text after a % line and so many clauses follows the formula, rather than spoils it."""
    return count == declared or (count > (declared or 0) and not _LIKE_A_CLAUSE.search(line))


def _check_ended(rest: Iterator[tuple[int, str, bool]]) -> None:
    for number, line, _ in rest:
        if _LITERALS.fullmatch(line) and not _ZEROS.fullmatch(line):
            raise ValueError(
                f"line {number}: clauses follow the % that seems to close the file; remove it, or them"
            )


def read_dimacs(
    path: str | bytes | os.PathLike[str] | os.PathLike[bytes] | Readable, *, strict: bool = True
) -> list[list[int]]:
    """The clauses of a DIMACS CNF file, or of an open one, just as they are written.

    Comments (`c` or `%`), clauses over several lines, SATLIB's closing `%` and `0`, any line ending and the
    usual encodings are read. The header, and the last clause's 0, may be missing. A file with fewer clauses
    than its header declares raises ValueError, since it has probably been cut short; `strict=False` accepts
    a header whatever its counts.

    >>> import io
    >>> read_dimacs(io.StringIO("c an example\\np cnf 3 2\\n1 -2 0 2\\n3 0\\n%\\n0\\n"))
    [[1, -2], [2, 3]]
    >>> read_dimacs(io.StringIO("p cnf 2 9\\n1 2 0\\n% a note\\n-1 0\\n"), strict=False)
    [[1, 2], [-1]]
    """
    clauses: list[list[int]] = []
    clause: list[int] = []
    declared, lines = None, _lines(_text_of(path))
    opened = last = 0  # the lines of the open clause's first literal, and of the last literal
    for number, line, after_percent in lines:
        if not _LITERALS.fullmatch(line):
            if after_percent and _is_afterword(line, len(clauses) + bool(clause), declared):
                _check_ended(lines)
                break
            if line[0] not in "pP":
                _refuse(number, line)
            if declared is not None or clauses or clause:
                raise ValueError(f"line {number}: there may be only one header, before the clauses")
            declared = _declared(number, line)
        elif after_percent and not clause and _ZEROS.fullmatch(line):
            if len(clauses) != declared:
                _check_ended(lines)
            break
        else:
            opened, last = opened if clause else number, number
            for literal in map(int, line.split()):
                if literal:
                    clause.append(literal)
                else:
                    clauses.append(clause)
                    clause, opened = [], number
    if clause:
        clauses.append(clause)
        # The lines may be meant as a clause each, if the header wants more or the file has no 0 at all.
        if opened != last and (len(clauses) == 1 if declared is None else len(clauses) < declared):
            raise ValueError(f"lines {opened} to {last} lack their closing 0: end each clause with one")
    return _counted(clauses, declared, strict)


def _counted(clauses: list[list[int]], declared: int | None, strict: bool) -> list[list[int]]:
    if declared is None:
        if not clauses:
            raise ValueError("the file has no header and no clauses")
    elif clauses[declared:] == [[]]:  # a 0 that closes the file is no empty clause
        clauses.pop()
    elif strict and len(clauses) < declared:
        raise ValueError(
            f"the header declares {declared} clauses, but there are {len(clauses)}: the file is cut short, "
            "some clauses lack their closing 0, or the header is wrong, which strict=False accepts"
        )
    elif strict and len(clauses) > declared and [] in clauses:
        raise ValueError(
            f"the header declares {declared} clauses, but there are {len(clauses)}, "
            f"and clause {clauses.index([]) + 1} is empty: remove the stray 0, or correct the header"
        )
    return clauses
