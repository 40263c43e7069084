"""A module for each format, with `read(text, watch) -> (n, steps)` and `write(n, steps) -> text`.

Readers never evaluate text, and raise nothing but ValueError. They take any numbers; whether those
prove anything is the checker's business.
"""

from collections.abc import Sequence

from primality_core._certificates.choices import FORMATS
from primality_core._certificates.formats import json_text, mpu, pari, pratt
from primality_core._certificates.formats.limits import MOST_CHARACTERS, MOST_STEPS
from primality_core._certificates.steps import Step
from primality_core._text import decode
from primality_core._watch import Watch

_FORMATS = dict(zip(FORMATS, (json_text, mpu, pari, pratt), strict=True))


def read(text: str | bytes | bytearray, watch: Watch, wanted: int | None = None) -> tuple[int, list[Step]]:
    if not isinstance(text, str | bytes | bytearray):
        raise TypeError(f"a certificate's text must be str or bytes, not {type(text).__name__}")
    if len(text) > MOST_CHARACTERS:
        raise ValueError(f"the certificate is longer than the limit of {MOST_CHARACTERS} characters")
    text = (text if isinstance(text, str) else decode(bytes(text))).removeprefix("\ufeff").strip()
    if mpu.HEADER in text:
        name = "mpu"
    elif text[:1] in ("{", "[", "C") or text[:1].isdigit():
        name = {"{": "json", "C": "pratt"}.get(text[0], "pari")
    else:
        raise ValueError(f"this is no certificate in any of the formats {', '.join(_FORMATS)}: {text[:30]!a}")
    n, steps = _FORMATS[name].read(text, watch)
    if len(steps) > MOST_STEPS:
        raise ValueError(f"the certificate has more than the limit of {MOST_STEPS} steps")
    return n, steps


def write(name: str, n: int, steps: Sequence[Step]) -> str:
    if not isinstance(name, str) or name not in _FORMATS:
        raise ValueError(f"format must be one of {', '.join(_FORMATS)}, not {name!r}")
    return str(_FORMATS[name].write(n, steps))
