"""Checks a proof, assuming nothing about it: least of all that its numbers are prime.

This file and steps.py are all that has to be trusted, with gmpy2's integer arithmetic. Each function
below yields the conditions of one theorem, in order, as (whether it holds, its name); a condition is
evaluated only once those before it hold.

A proof is right by induction along its premises: they form no cycle, and each is either the n of a
step that is checked, or a prime below 2**64.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from graphlib import CycleError, TopologicalSorter
from typing import Any

from gmpy2 import gcd, invert, is_square, jacobi, mpz, powmod, remove

from primality_core._certificates.steps import (
    BLS3,
    BLS5,
    BLS15,
    ECPP,
    Lucas,
    Morrison,
    Pocklington,
    Small,
    Step,
)

Conditions = Iterator[tuple[bool, str]]
Flaw = tuple[int | None, str]  # the index of the step at fault, if any, and the condition
Point = tuple[Any, Any] | None  # None is the identity
# The point (x/z**2, y/(2 z**3)). z gathers every denominator: if it has an inverse, so had each.
Scaled = tuple[Any, Any, Any]
Pause = Callable[[], object]  # called often, so that the caller can end a long check by raising

# Up to here GMP's power, which nothing can interrupt, takes well under a second.
MOST_BITS_AT_ONCE = 12_000

# No composite below 318665857834031151167461 > 2**64 is a strong probable prime to all of these.
BASES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)


class NoInverseError(ZeroDivisionError):
    """Kept apart from any that a pause may raise."""


def inverse_of(x: Any, n: Any) -> Any:
    try:
        return invert(x, n)
    except ZeroDivisionError:
        raise NoInverseError from None


def carry_on() -> None:
    """The pause of a caller who has no deadline."""


def power(a: int, k: int, n: int, pause: Pause) -> Any:
    """a**k mod n for 0 <= k < n; for a large n, a hexadecimal digit at a time."""
    if n.bit_length() <= MOST_BITS_AT_ONCE:
        return powmod(a, k, n)
    result, modulus = mpz(1), mpz(n)
    powers = [powmod(a, digit, modulus) for digit in range(16)]
    for digit in f"{k:x}":
        pause()
        for _ in range(4):
            result = result * result % modulus
        result = result * powers[int(digit, 16)] % modulus
    return result


def is_small_prime(n: int) -> bool:
    if not 2 <= n < 2**64 or any(n % base == 0 for base in BASES):
        return n in BASES
    s = ((n - 1) & (1 - n)).bit_length() - 1
    return all(
        powmod(base, n >> s, n) == 1 or any(powmod(base, n >> k, n) == n - 1 for k in range(s, 0, -1))
        for base in BASES
    )


def small(step: Small, pause: Pause) -> Conditions:
    yield is_small_prime(step.n), "n is a prime below 2**64"


def lucas(step: Lucas, pause: Pause) -> Conditions:
    n, a, rest = step.n, step.a, step.n - 1
    for q in step.qs:
        yield (n - 1) % q == 0, "q divides n - 1"
        rest = remove(rest, q)[0]
    yield rest == 1, "n - 1 has no other prime than the qs"
    yield power(a, n - 1, n, pause) == 1, "a**(n - 1) = 1"
    for q in step.qs:
        yield power(a, (n - 1) // q, n, pause) != 1, "a**((n - 1)/q) != 1"


def pocklington(step: Pocklington, pause: Pause) -> Conditions:
    n, q, a = step.n, step.q, step.a
    yield (n - 1) % q == 0, "q divides n - 1"
    yield (n - 1) // q < q, "(n - 1)/q < q"
    yield power(a, n - 1, n, pause) == 1, "a**(n - 1) = 1"
    yield gcd(power(a, (n - 1) // q, n, pause) - 1, n) == 1, "a**((n - 1)/q) - 1 is prime to n"


def bls3(step: BLS3, pause: Pause) -> Conditions:
    n, q, a = step.n, step.q, step.a
    yield n % 2 == 1, "n is odd"
    yield q % 2 == 1, "q is odd"
    yield (n - 1) % q == 0, "q divides n - 1"
    yield (2 * q + 1) ** 2 > n, "2q + 1 > sqrt(n)"
    yield power(a, (n - 1) // 2, n, pause) == n - 1, "a**((n - 1)/2) = -1"
    yield power(a, (n - 1) // (2 * q), n, pause) != n - 1, "a**((n - 1)/(2q)) != -1"


def bls5(step: BLS5, pause: Pause) -> Conditions:
    n, rest = step.n, step.n - 1
    yield len(step.bases) == len(step.qs), "each q has a base"
    yield step.qs[:1] == (2,), "the first q is 2"
    for q in step.qs:
        yield (n - 1) % q == 0, "q divides n - 1"
        rest = remove(rest, q)[0]
    # f is even, and prime to the rest as the qs are prime.
    f = (n - 1) // rest
    s, r = divmod(rest, 2 * f)
    yield n < (f + 1) * (2 * f * f + (r - 1) * f + 1), "the factored part is large enough"
    yield s == 0 or not is_square(r * r - 8 * s), "r*r - 8s is no square"
    for q, a in zip(step.qs, step.bases, strict=True):
        yield power(a, n - 1, n, pause) == 1, "a**(n - 1) = 1"
        yield gcd(power(a, (n - 1) // q, n, pause) - 1, n) == 1, "a**((n - 1)/q) - 1 is prime to n"


def lucas_v(k: int, p: int, q: int, n: int, pause: Pause) -> Any:
    """By V(2j) = V(j)**2 - 2 Q**j and V(2j + 1) = V(j) V(j + 1) - P Q**j."""
    v, following, q_power = mpz(2), mpz(p), mpz(1)
    for bit in f"{k:b}":
        pause()
        between = (v * following - p * q_power) % n
        if bit == "1":
            v, following, q_power = between, (following**2 - 2 * q_power * q) % n, q_power**2 * q % n
        else:
            v, following, q_power = (v**2 - 2 * q_power) % n, between, q_power**2 % n
    return v


def bls15(step: BLS15, pause: Pause) -> Conditions:
    n, q, lp, lq = step.n, step.q, step.lp, step.lq
    yield n % 2 == 1, "n is odd"
    yield q % 2 == 1, "q is odd"
    yield (n + 1) % q == 0, "q divides n + 1"
    yield (2 * q - 1) ** 2 > n, "2q - 1 > sqrt(n)"
    yield jacobi(lp * lp - 4 * lq, n) == -1, "P*P - 4Q has Jacobi symbol -1"
    yield lucas_v((n + 1) // 2, lp, lq, n, pause) == 0, "V((n + 1)/2) = 0"
    yield lucas_v((n + 1) // (2 * q), lp, lq, n, pause) != 0, "V((n + 1)/(2q)) != 0"


def trace(p: int, d: int, n: int) -> Any:
    """g + 1/g, for g = (p + sqrt(d))/(p - sqrt(d)): the ratio of the roots of a Lucas sequence."""
    return 2 * (p * p + d) * invert(p * p - d, n) % n


def morrison(step: Morrison, pause: Pause) -> Conditions:
    """With P = trace and Q = 1, V(k) - 2 = (g**k - 1)**2/g**k. So V(k) = 2 modulo a prime r of n just if
    g**k = 1 there, which is the theorem's U(k) = 0. The order of g divides r - (d|r). As all qs share
    one d, the whole factored part f divides that same number, and so r >= f - 1.
    """
    n, d, rest = mpz(step.n), step.d, step.n + 1
    yield len(step.ps) == len(step.qs), "each q has a P"
    yield n % 2 == 1, "n is odd"
    for q in step.qs:
        yield (n + 1) % q == 0, "q divides n + 1"
        rest = remove(rest, q)[0]
    yield ((n + 1) // rest - 1) ** 2 > n, "the factored part is above sqrt(n) + 1"
    yield jacobi(d, n) == -1, "D has Jacobi symbol -1"
    for q, p in zip(step.qs, step.ps, strict=True):
        yield gcd(p * p - d, n) == 1, "P*P - D is prime to n"
        v = lucas_v((n + 1) // q, trace(p, d, n), 1, n, pause)
        yield lucas_v(q, v, 1, n, pause) == 2, "U(n + 1) = 0"  # V(jk) is V(j) for P = V(k)
        yield gcd(v - 2, n) == 1, "U((n + 1)/q) is prime to n"


def add(first: Point, second: Point, a: Any, n: Any) -> Point:
    """The sum, which is then right modulo every prime of n. Else NoInverseError: n is composite."""
    if first is None or second is None:
        return first or second
    (x1, y1), (x2, y2) = first, second
    if x1 != x2:
        slope = (y2 - y1) * inverse_of(x2 - x1, n) % n
    elif y1 == y2 != 0:
        slope = (3 * x1 * x1 + a) * inverse_of(2 * y1, n) % n
    elif (y1 + y2) % n == 0:
        return None
    else:
        raise NoInverseError
    x3 = (slope * slope - x1 - x2) % n
    return x3, (slope * (x1 - x3) - y1) % n


def doubled(point: Scaled, count: int, a: Any, n: Any) -> Scaled:
    """So many times over. The divisor of each slope is y, and w stands for a z**4."""
    x, y, z = point
    zz = z * z % n
    w, u = a, zz * zz % n
    for _ in range(count):
        w = u * w % n
        yy, rise = y * y % n, (3 * (x * x) + w) % n
        s, u = x * yy % n, yy * yy % n
        x = (rise * rise - 2 * s) % n
        y, z = (2 * rise * (s - x) - u) % n, y * z % n
    return x, y, z


def added(first: Scaled, second: Scaled, n: Any) -> Scaled:
    (x1, y1, z1), (x2, y2, z2) = first, second
    zz1, zz2 = z1 * z1 % n, z2 * z2 % n
    x1, y1 = x1 * zz2 % n, y1 * (zz2 * z2 % n) % n
    run, rise = (x2 * zz1 - x1) % n, (y2 * (zz1 * z1 % n) - y1) % n
    square = 4 * (run * run) % n
    s, cube = x1 * square % n, run * square % n
    x = (rise * rise - cube - 2 * s) % n
    return x, 2 * (rise * (s - x) - y1 * cube) % n, 2 * z1 * z2 * run % n


def odd_times(k: int, point: Point, a: Any, n: Any, pause: Pause) -> Scaled:
    """For odd k: the base-32 digits d of (k + 32**count - 1)/2 spell k with the odd digits 2d - 31."""
    twice, odd = add(point, point, a, n), [point]
    while len(odd) < 16:
        odd.append(add(odd[-1], twice, a, n))
    table = [(p[0], 2 * p[1], mpz(1)) if p else (0, 0, 0) for p in odd]
    table = [(x, -y, z) for x, y, z in reversed(table)] + table
    count = k.bit_length() // 5 + 1
    first, *digits = mpz((k + 32**count - 1) // 2).digits(32)
    result = table[int(first, 32)]
    for digit in digits:
        pause()
        result = added(doubled(result, 5, a, n), table[int(digit, 32)], n)
    return result


def odd_half(k: int) -> int:
    """The largest odd number up to k/2."""
    return (k // 2 - 1) | 1


def times(
    k: int,
    point: Point,
    a: Any,
    n: Any,
    pause: Pause = carry_on,
    odd_times: Callable[..., Scaled] = odd_times,
) -> Point:
    """k >= 1. The last addition may give the identity, and so is left to `add`; where z fails, all are."""
    with suppress(NoInverseError):
        if k > 1:
            x, y, z = doubled(odd_times(odd_half(k), point, a, n, pause), 1, a, n)
            inverse = inverse_of(2 * z, n)
            squared = 4 * inverse * inverse % n
            result: Point = x * squared % n, y * squared * inverse % n
            for _ in range(k - 2 * odd_half(k)):
                result = add(result, point, a, n)
            return result
    result = None
    for bit in f"{k:b}":
        pause()
        result = add(add(result, result, a, n), point if bit == "1" else None, a, n)
    return result


def ecpp(step: ECPP, pause: Pause, times: Callable[..., Point] = times) -> Conditions:
    n, q, m = mpz(step.n), step.q, step.m
    a, b, x, y = step.a % n, step.b % n, step.x % n, step.y % n
    yield gcd(n, 6) == 1, "n is prime to 6"
    yield (n + 1 - m) ** 2 < 4 * n, "m is within 2 sqrt(n) of n + 1"
    yield m % q == 0, "q divides m"
    excess = (q - 1) ** 2 - n
    yield excess > 0 and excess**2 > 16 * n * q, "q > (n**(1/4) + 1)**2"
    yield gcd(4 * a**3 + 27 * b**2, n) == 1, "the curve is non-singular"
    yield (x**3 + a * x + b - y * y) % n == 0, "the point is on the curve"
    try:
        point = times(m // q, (x, y), a, n, pause)
        yield point is not None, "m/q times the point is not the identity"
        yield times(q, point, a, n, pause) is None, "m times the point is the identity"
    except NoInverseError:
        yield False, "every denominator is invertible"


THEOREMS: dict[type, Callable[[Any, Pause], Conditions]] = {
    Small: small,
    Lucas: lucas,
    Pocklington: pocklington,
    BLS3: bls3,
    BLS5: bls5,
    BLS15: bls15,
    Morrison: morrison,
    ECPP: ecpp,
}


def ranges(step: Step) -> Conditions:
    """Only a curve's q can be above its n, and by Hasse's bound not far."""
    yield step.n >= 2, "n >= 2"
    for q in step.premises:
        yield q >= 2, "q >= 2"
        yield q != step.n, "q != n"
        yield q < step.n or (q - step.n - 1) ** 2 < 4 * step.n, "sqrt(q) < sqrt(n) + 1"


def conditions(step: Step, pause: Pause = carry_on, times: Callable[..., Point] = times) -> Conditions:
    yield from ranges(step)
    yield from ecpp(step, pause, times) if isinstance(step, ECPP) else THEOREMS[type(step)](step, pause)


def failed_condition(step: Step, pause: Pause, times: Callable[..., Point] = times) -> str | None:
    for holds, name in conditions(step, pause, times):
        if not holds:
            return name
        pause()
    return None


def outline(n: int, steps: Sequence[Step], pause: Pause) -> list[int] | Flaw:
    """The indices of the steps that prove n prime if each holds; or the flaw in how they fit together.

    They are the steps for numbers up to n, and all that those rest on. Each link adds less than 1 to
    the square root, so none is for a number above (sqrt(n) + len(steps))**2.
    """
    steps_of: dict[str, list[int]] = {}  # by hex, as the hashes of integers could be made to collide
    for index, step in enumerate(steps):
        pause()
        steps_of.setdefault(hex(step.n), []).append(index)
    if hex(n) not in steps_of and not is_small_prime(n):
        return None, "n has a step, or is a prime below 2**64"
    due = [index for index, step in enumerate(steps) if step.n <= n]
    rests_on: dict[str, list[str]] = {hex(steps[index].n): [] for index in due}
    for index in due:  # which grows
        for holds, name in ranges(steps[index]):
            pause()
            if not holds:
                return index, name
        links = rests_on[hex(steps[index].n)]
        for q in steps[index].premises:
            pause()
            if (key := hex(q)) in steps_of:
                links.append(key)
                if key not in rests_on:
                    rests_on[key] = []
                    due += steps_of[key]
            elif not is_small_prime(q):
                return index, "each q has a step, or is a prime below 2**64"
    try:
        TopologicalSorter(rests_on).prepare()
    except CycleError:
        return None, "no number rests on itself"
    return sorted(due)


def first_flaw(n: int, steps: Sequence[Step], pause: Callable[[int], None]) -> Flaw | None:
    """None if the steps prove n prime.

    `pause` is given the step's index between conditions, and within long ones.
    """
    due = outline(n, steps, partial(pause, 0))
    if not isinstance(due, list):
        return due
    for index in due:
        if (name := failed_condition(steps[index], partial(pause, index))) is not None:
            return index, name
    return None
