"""Primo's way to name a curve and a point, which Math::Prime::Util's ECPP3 and ECPP4 blocks share.

With L = T**3 + AT + B, the curve is y*y = x**3 + A L**2 x + B L**3, and the point is (TL, L*L).
J stands for A = 3J(1728 - J) and B = 2J(1728 - J)**2.
"""

from collections.abc import Mapping
from typing import Any

from gmpy2 import invert, mpz

from primality_core._certificates.formats.limits import within_digits
from primality_core._certificates.steps import ECPP


def step_of(n: int, q: int, m: int, values: Mapping[str, int]) -> ECPP:
    """`values` has T, and J or else A and B."""
    modulus, t = mpz(n), mpz(values["T"])
    if not 0 <= t < modulus:
        raise ValueError("T must be at least 0, and below N")
    if "J" in values:
        j = mpz(values["J"])
        if 2 * abs(j) > modulus:
            raise ValueError("J must be between -N/2 and N/2")
        k = j * (1728 - j) % modulus
        a, b = 3 * k, 2 * k * (1728 - j) % modulus
    else:
        a, b = mpz(values["A"]), mpz(values["B"])
        # Primo's own bound is N/2, but CM writes the residues from 0 up.
        if max(abs(a), abs(b)) >= modulus:
            raise ValueError("A and B must be between -N and N")
    twist = ((t * t + a) * t + b) % modulus
    y = twist * twist % modulus
    a, b, x = a * y % modulus, b * y * twist % modulus, t * twist % modulus
    return ECPP(n, q, int(a), int(b), within_digits(m), int(x), int(y))


def values_of(step: ECPP, *, short_t: bool) -> dict[str, int]:
    """For an isomorphic curve and point, in Primo's ranges. ValueError if the step is plainly false.

    Any (A, B, T) = (a c**2, b c**3, xc) will do, as then L = y*y c**3, and so Lc is a square.
    c is chosen to give J's curve; or T = 1, where J is 0 or 1728, or a T of one digit is asked for.
    """
    n = mpz(step.n)
    a, b, x, y = step.a % n, step.b % n, step.x % n, step.y % n

    def centred(value: Any) -> int:
        return int((value + n // 2) % n - n // 2)

    if (x**3 + a * x + b - y * y) % n:
        raise ValueError("the primo format cannot hold a step whose point is not on its curve")
    try:
        if a == 0 or b == 0 or (short_t and x != 0):
            c = invert(x, n)
            return {"A": centred(a * c**2), "B": centred(b * c**3), "T": 1}
        j = 6912 * a**3 * invert(4 * a**3 + 27 * b * b, n) % n
        return {"J": centred(j), "T": int(2 * (1728 - j) * a * x * invert(3 * b, n) % n)}
    except ZeroDivisionError:
        raise ValueError("the primo format cannot hold a step whose curve or point is degenerate") from None
