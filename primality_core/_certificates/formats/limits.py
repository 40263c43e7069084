"""What every reader allows. A proof of a 10,000-digit prime takes about 1200 steps and 30 MB."""

import re
from itertools import islice
from typing import Any

import gmpy2

from primality_core._watch import Watch

MOST_CHARACTERS = 2**28
MOST_DIGITS = 50_000
MOST_STEPS = 100_000
MOST_NESTING = 1000
MOST_PARTS = 2_000_000
FREE_BITS, BITS_PER_CHARACTER = 2**26, 16
_TOO_LARGE = gmpy2.mpz(10) ** MOST_DIGITS

_DIGITS = {10: re.compile("-?[0-9]+"), 16: re.compile("-?[0-9A-Fa-f]+"), 62: re.compile("-?[0-9A-Za-z]+")}


def integer(text: object, base: int = 10) -> int:
    too_long = isinstance(text, str) and len(text.removeprefix("-")) > MOST_DIGITS
    if not too_long and not (isinstance(text, str) and _DIGITS[base].fullmatch(text)):
        raise ValueError(f"expected a string of digits in base {base}, not {text!a:.40}")
    return within_digits(_TOO_LARGE if too_long else gmpy2.mpz(text, base))


def within_digits(value: Any) -> int:
    if abs(value) >= _TOO_LARGE:
        raise ValueError(f"a number is longer than the limit of {MOST_DIGITS} digits")
    return int(value)


def check_steps(count: int) -> None:
    if count > MOST_STEPS:
        raise ValueError(f"the certificate has more than the limit of {MOST_STEPS} steps")


def check_bits(bits: int, characters: int) -> None:
    """For a format that leaves each step's N unsaid, so that a few lines could fill the memory.

    A curve's W alone is half as long as its N: a character for every 8 bits.
    """
    if bits > FREE_BITS + BITS_PER_CHARACTER * characters:
        raise ValueError(
            f"the steps are about numbers of more than the limit of {FREE_BITS} bits in all, "
            f"and {BITS_PER_CHARACTER} for each character"
        )


def check_parts(count: int) -> None:
    if count > MOST_PARTS:
        raise ValueError(
            f"the certificate has more than the limit of {MOST_PARTS} lines, numbers or brackets"
        )


def tokens(text: str, watch: Watch) -> list[str]:
    """Runs of digits, with any sign, and single other characters; in reverse, to be popped."""
    matches = islice(re.finditer(r"-?[0-9]+|\S", text), MOST_PARTS + 1)
    found = [match[0] for match in watch.through("reading", matches)]
    check_parts(len(found))
    return found[::-1]


def expect(remaining: list[str], wanted: str) -> None:
    """Takes off these single characters."""
    for character in wanted:
        found = remaining.pop() if remaining else "the end"
        if found != character:
            raise ValueError(f"expected {character!r} in the certificate, not {found!a:.40}")


def take_integer(remaining: list[str]) -> int:
    return integer(remaining.pop() if remaining else "the end")


def skip(remaining: list[str], character: str) -> bool:
    return remaining[-1:] == [character] and bool(remaining.pop())


def expect_end(remaining: list[str]) -> None:
    if remaining:
        raise ValueError(f"unexpected {remaining[-1]!a:.40} after the certificate's end")
