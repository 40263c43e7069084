"""Fuzzes the certificate readers, the checker and the writers. Only ValueError may come out.

From the repository's root, with atheris installed:

    python tools/fuzz_certificates.py $(mktemp -d) tests/samples -max_total_time=60

The samples hold every format that is read. Every other mutation keeps the text's shape and changes
one number, as few random bytes get past the parsers.
"""

import contextlib
import random
import re
import sys

import atheris

with atheris.instrument_imports(include=["primality_core._certificates"]):
    from primality_core import Certificate, is_prime, verify


def try_one(data: bytes) -> None:
    try:
        certificate = Certificate.loads(data)
    except ValueError:
        return
    is_valid = verify(certificate)
    if is_valid and not is_prime(certificate.n):
        raise AssertionError("a composite was proven prime")
    if not str(certificate) or Certificate.loads(certificate.dumps()) != certificate:
        raise AssertionError("the certificate changed on its way through JSON")
    for name in ("mpu", "pari", "pratt", "primo"):
        text = None
        with contextlib.suppress(ValueError):
            text = certificate.dumps(name)
        if text and is_valid and not verify(text, certificate.n):
            raise AssertionError(f"a valid certificate became invalid in the format {name}")


def mutate(data: bytes, most: int, seed: int) -> bytes:
    rng, numbers = random.Random(seed), list(re.finditer(rb"\b[0-9A-F]*[0-9][0-9A-F]*\b", data))
    if not numbers or rng.random() < 0.5:
        return bytes(atheris.Mutate(data, most))
    old, other = rng.choice(numbers), rng.choice(numbers)[0]
    new = rng.choice(
        [other, b"-" + old[0], old[0][:-1] + b"%d" % rng.randrange(10), b"0", b"1", b"2", b"1728"]
    )
    return (data[: old.start()] + new + data[old.end() :])[:most]


if __name__ == "__main__":
    atheris.Setup(sys.argv, try_one, custom_mutator=mutate)
    atheris.Fuzz()
