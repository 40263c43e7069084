"""Modules for each format, with `read(text, watch) -> (n, steps)` and `write(n, steps) -> text`.

Readers never evaluate text, and raise nothing but ValueError. They take any numbers that the format
allows; whether those prove anything is the checker's business.
"""

import re
from collections.abc import Sequence

from primality_core._certificates.choices import FORMATS
from primality_core._certificates.formats import (
    json_text,
    mpu,
    pari,
    pari_n_minus_1,
    pratt,
    primo,
    primo_writing,
)
from primality_core._certificates.formats.limits import MOST_CHARACTERS, check_steps
from primality_core._certificates.steps import Step
from primality_core._text import decode
from primality_core._watch import Watch

_WRITERS = dict(zip(FORMATS, (json_text, mpu, pari, pratt, primo_writing), strict=True))


def _parse(text: str, watch: Watch, wanted: int | None) -> tuple[int, list[Step]]:
    """Other text may come before either header."""
    if mpu.HEADER in text and not text.startswith(primo.HEADER):
        return mpu.read(text, watch)
    if text[:1] == "{":
        return json_text.read(text, watch)
    if primo.HEADER in text:
        return primo.read(text, watch)
    if text[:1] == "C":
        return pratt.read(text, watch)
    if re.match(r"\[\s*-?[0-9]", text):
        return pari_n_minus_1.read(text, watch, wanted)
    if text[:1] == "[" or text[:1].isdigit():
        return pari.read(text, watch)
    raise ValueError(f"this is no certificate in any of the formats {', '.join(FORMATS)}: {text[:30]!a}")


def read(text: str | bytes | bytearray, watch: Watch, wanted: int | None = None) -> tuple[int, list[Step]]:
    if not isinstance(text, str | bytes | bytearray):
        raise TypeError(f"a certificate's text must be str or bytes, not {type(text).__name__}")
    if len(text) > MOST_CHARACTERS:
        raise ValueError(f"the certificate is longer than the limit of {MOST_CHARACTERS} characters")
    text = (text if isinstance(text, str) else decode(bytes(text))).removeprefix("\ufeff").strip()
    n, steps = _parse(text, watch, wanted)
    check_steps(len(steps))
    return n, steps


def write(name: str, n: int, steps: Sequence[Step]) -> str:
    if not isinstance(name, str) or name not in _WRITERS:
        raise ValueError(f"format must be one of {', '.join(FORMATS)}, not {name!r}")
    return str(_WRITERS[name].write(n, steps))
