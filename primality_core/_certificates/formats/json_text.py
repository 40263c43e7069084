"""Our own format, defined in docs/formats.md. Integers are strings, so that any reader keeps them."""

import json
import re
from collections.abc import Sequence
from dataclasses import fields
from typing import Any

from primality_core._certificates.formats.limits import MOST_CHARACTERS, MOST_PARTS, check_parts, integer
from primality_core._certificates.steps import KINDS, Morrison, Step
from primality_core._integers import to_decimal
from primality_core._watch import Watch

NAME = "primality-core certificate"
# The kinds of step in each version. The lowest version that has them all is written.
_VERSIONS = {1: {name: kind for name, kind in KINDS.items() if kind is not Morrison}, 2: KINDS}
_LISTS = ("qs", "bases", "ps")
_DEEPEST = 8


def _parts(text: str) -> int:
    return sum(map(text.count, "[]{},"))


def write(n: int, steps: Sequence[Step]) -> str:
    def record(step: Step) -> dict[str, Any]:
        values = vars(step).items()
        return {"type": type(step).__name__} | {
            name: list(map(to_decimal, x)) if name in _LISTS else to_decimal(x) for name, x in values
        }

    version = min(v for v, kinds in _VERSIONS.items() if all(type(step).__name__ in kinds for step in steps))
    whole = {"format": NAME, "version": version, "n": to_decimal(n), "steps": list(map(record, steps))}
    text = json.dumps(whole, indent=1) + "\n"
    if len(text) > MOST_CHARACTERS or _parts(text) > MOST_PARTS:
        raise ValueError(
            "the json format cannot hold this proof, as the text would be past the limits of what is "
            'read back: keep the text that it came from, or try the format "primo", which is the shortest'
        )
    return text


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(dict(pairs)) < len(pairs):
        raise ValueError("a key is repeated in the certificate")
    return dict(pairs)


def _step(record: Any, version: int, watch: Watch) -> Step:
    kinds = _VERSIONS[version]
    if not isinstance(record, dict) or not isinstance(record.get("type"), str) or record["type"] not in kinds:
        raise ValueError(f"each step needs a type, in version {version} one of {', '.join(kinds)}")
    kind = kinds[record["type"]]
    names = [field.name for field in fields(kind)]
    if set(record) != {"type", *names} or not all(isinstance(record.get(name, []), list) for name in _LISTS):
        raise ValueError(f"a step of type {kind.__name__} has just the fields {', '.join(names)}")
    values: list[Any] = [
        tuple(map(integer, watch.through("reading", record[x]))) if x in _LISTS else integer(record[x])
        for x in names
    ]
    return kind(*values)


def read(text: str, watch: Watch) -> tuple[int, list[Step]]:
    check_parts(_parts(text))
    depth = 0
    for bracket in watch.through("reading", re.finditer(r"[\[\]{}]", text)):
        depth = depth + 1 if bracket[0] in "[{" else max(depth - 1, 0)
        if depth > _DEEPEST:
            raise ValueError(f"the certificate is nested more than {_DEEPEST} deep")

    def bare_integer(digits: str) -> int:
        watch.tick("reading", 0)
        return integer(digits[:20])

    try:
        whole = json.loads(text, object_pairs_hook=_without_repeats, parse_int=bare_integer)
    except RecursionError:  # brackets inside strings can hide depth from the count above
        raise ValueError(f"the certificate is nested more than {_DEEPEST} deep") from None
    if whole.get("format") != NAME:
        raise ValueError(f'this JSON is no certificate: it lacks "format": "{NAME}"')
    if type(whole.get("version")) is not int or whole["version"] not in _VERSIONS:
        raise ValueError(
            f"the certificate has version {whole.get('version')!a:.20}; this release reads 1 and 2"
        )
    if not isinstance(whole.get("steps"), list):
        raise ValueError("the certificate needs a list of steps")
    records = watch.through("reading", whole["steps"])
    return integer(whole.get("n")), [_step(record, whole["version"], watch) for record in records]
