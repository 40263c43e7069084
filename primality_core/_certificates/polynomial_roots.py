"""One root of a monic polynomial that splits into distinct linear factors modulo a prime n."""

from itertools import count
from typing import Any

import gmpy2

from primality_core._certificates.lanes.polynomials import power_of_x
from primality_core._certificates.lanes.powers import lucas_v
from primality_core._modular.square_roots import SquareRoots
from primality_core._native.certificates.residue_machine import lanes_for
from primality_core._watch import Watch

Polynomial = list[Any]  # lowest coefficient first
# From here a power outlasts handing the GIL to another thread.
_SHARED_POWER_BITS = 600


def _divide(f: Polynomial, monic: Polynomial, n: Any) -> tuple[Polynomial, Polynomial]:
    rest, degree, quotient = list(f), len(monic) - 1, []
    while len(rest) > degree:
        quotient.append(top := rest.pop() % n)
        for i in range(degree):
            rest[i - degree] -= top * monic[i]
    return quotient[::-1], [c % n for c in rest]


def _gcd(monic: Polynomial, g: Polynomial, n: Any) -> Polynomial:
    while any(g):
        g = g[: max(i for i, c in enumerate(g) if c) + 1]
        inverse = gmpy2.invert(g[-1], n)
        g = [c * inverse % n for c in g]
        monic, g = g, _divide(monic, g, n)[1]
    return monic


def _packed_power_of_x(exponent: Any, f: Polynomial, n: Any, watch: Watch) -> Polynomial:
    """Modulo f, without lanes: each polynomial is packed into one integer.

    A square's upper coefficients are reduced, and folded down by the packed remainders of their powers of x.
    """
    degree = len(f) - 1
    width = 2 * n.bit_length() + 2 * degree.bit_length() + 2
    folds = [gmpy2.pack(_divide([0] * k + [1], f, n)[1], width) for k in range(degree, 2 * degree)]
    packed = gmpy2.mpz(1)
    for bit in watch.through("finding a curve", f"{exponent:b}"):
        square = packed * packed
        upper, packed = gmpy2.f_divmod_2exp(square << width if bit == "1" else square, degree * width)
        for c, fold in zip(gmpy2.unpack(upper, width), folds, strict=False):
            packed += c % n * fold
        packed = gmpy2.pack([c % n for c in gmpy2.unpack(packed, width)], width)
    return list(gmpy2.unpack(packed, width))


def _with_roots_one_less(f: Polynomial, n: Any) -> Polynomial:
    """f(x + 1)"""
    f = list(f)
    for start in range(len(f)):
        for i in reversed(range(start, len(f) - 1)):
            f[i] += f[i + 1]
    return [c % n for c in f]


def _root_of_cubic(f: Polynomial, n: Any, watch: Watch) -> Any | None:
    """Cardano's formula, where a cube root is a single power. None if it is not.

    A root of x**3 - 3mx + q is w + m/w. Here g = w*w/m has norm 1, so its order divides the one of n -+ 1
    that 3 divides; and g**3 has the trace q*q/m**3 - 2. From g's trace t, x*x = m(t + 2).
    """
    order = (n + 1) // 3
    third = f[2] * gmpy2.invert(3, n) % n
    m = (third * third - f[1] * gmpy2.invert(3, n)) % n
    q = (2 * third**3 - third * f[1] + f[0]) % n
    if order % 3 == 0 or not m or not q:
        return None
    t = lucas_v(gmpy2.invert(3, order), (q * q * gmpy2.invert(m**3, n) - 2) % n, n, watch)
    return (q * gmpy2.invert(m * (1 - t), n) - third) % n


def _root_of_quadratic(f: Polynomial, roots: SquareRoots) -> Any:
    n = roots.p
    with gmpy2.context(allow_release_gil=n.bit_length() >= _SHARED_POWER_BITS):
        return (roots.of((f[1] * f[1] - 4 * f[0]) % n) - f[1]) * ((n + 1) // 2) % n


def one_root(f: Polynomial, roots: SquareRoots, watch: Watch) -> Any:
    """Cantor and Zassenhaus: x**((n - 1)/2) is 1 at about half of the roots, and a gcd gathers those."""
    n = roots.p
    if len(f) == 4 and (root := _root_of_cubic(f, n, watch)) is not None:
        return root
    for shift in count():
        if len(f) <= 3:
            break
        if shift > 400:
            raise ArithmeticError("a class polynomial does not split")
        # An even count of roots whose product is no square falls into two odd parts: 4 into 1 and 3.
        if len(f) % 2 == 0 or gmpy2.jacobi(f[0], n) == -1:
            power = (power_of_x if lanes_for(n.bit_length()) else _packed_power_of_x)(n // 2, f, n, watch)
            part = _gcd(f, [(power[0] - 1) % n, *power[1:]], n)
            if 1 < len(part) < len(f):
                f = min(part, _divide(f, part, n)[0], key=len)
        f = _with_roots_one_less(f, n)
    return (shift + (-f[0] if len(f) == 2 else _root_of_quadratic(f, roots))) % n
