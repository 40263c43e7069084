"""A root of the Hilbert class polynomial modulo n: the j-invariant of a curve with complex multiplication.

The polynomial itself is never formed. The root is reached through equations of prime degree (Enge and
Morain), along a chain of subgroups from the principal genus down to the identity. A coset's value is the
sum of j over its forms, and an equation's roots are the values of the cosets that make up one larger coset.
Each coefficient c is a function of that larger coset's value t: c = W(t)/V'(t), where V has the values
of all such cosets in the genus as its roots, and W is the sum of c * V/(x - t) over them.

In each genus G, a coefficient a_G of V or W is real, and lies in the field of the square roots of D's prime
discriminants. For a set S of those with positive product, let r_S be the product of their roots and chi_S
that of their characters. The trace T_S = sum of chi_S(G) a_G r_S is an integer, found here in floating
point; and one genus has a = the mean of T_S / r_S, a formula that holds modulo n too.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache, reduce
from itertools import accumulate, chain, combinations, count, islice, pairwise
from operator import mul
from typing import Any

import gmpy2

from primality_core._certificates.class_groups import Form, ever_larger_cosets, genus_of, reduced_forms

Polynomial = list[Any]  # lowest coefficient first
_GUARD_BITS = 64


def _euler_function(q: Any, bits_per_power: float) -> Any:
    """The product of 1 - q**k, by the pentagonal numbers."""
    total, term, q_power = gmpy2.mpc(1), gmpy2.mpc(1), gmpy2.mpc(1)
    for k in count(1):
        if k * (3 * k - 1) / 2 * bits_per_power > gmpy2.get_context().precision:
            break
        term *= -q_power * q_power * q
        q_power *= q
        total += term
        term *= q_power
        total += term
    return total


def _j_invariant(form: Form, discriminant: int) -> Any:
    """At tau = (-b + sqrt(D))/(2a): (256f + 1)**3 / f, where f = Delta(2 tau) / Delta(tau)."""
    a, b, _ = form
    q = gmpy2.exp(-gmpy2.const_pi() / a * gmpy2.mpc(gmpy2.sqrt(-discriminant), b))
    bits = _bits_of_j(form, discriminant)
    f = _cube(_euler_function(q * q, 2 * bits) / _euler_function(q, bits))
    for _ in range(3):
        f *= f
    f *= q
    return _cube(256 * f + 1) / f


def _cube(z: Any) -> Any:
    """MPC's power would take a logarithm."""
    return z * z * z


def _bits_of_j(form: Form, discriminant: int) -> float:
    """Those of 1/q, which is within 2079 of j."""
    return math.pi * math.sqrt(-discriminant) / form[0] / math.log(2)


def _times_linear(f: Polynomial, root: Any) -> Polynomial:
    return [low - root * high for low, high in zip([0, *f], [*f, 0], strict=True)]


def _with_roots(roots: Iterable[Any]) -> Polynomial:
    return reduce(_times_linear, roots, [gmpy2.mpc(1)])


def _coefficients(cosets: list[list[Form]], degree: int, j: Mapping[Form, Any]) -> Iterator[Any]:
    """For the cosets of one genus, each made of `degree` smaller ones: those of V', then of each W."""
    v: Polynomial = [gmpy2.mpc(1)]
    ws: list[Polynomial] = [[] for _ in range(degree)]
    for coset in cosets:
        size = len(coset) // degree
        parts = [sum(map(j.__getitem__, coset[i : i + size])) for i in range(0, len(coset), size)]
        value = sum(parts)
        ws = [
            [x + c * y for x, y in zip(_times_linear(w, value), v, strict=True)]
            for w, c in zip(ws, _with_roots(parts), strict=False)
        ]
        v = _times_linear(v, value)
    return chain((k * c for k, c in enumerate(v) if k), *ws)


@lru_cache(maxsize=4096)
def _traces(primes: tuple[int, ...]) -> tuple[list[int], dict[tuple[int, ...], list[int]]]:
    """The equations' degrees, and for each set S, as indices, the traces of all their coefficients."""
    discriminant = math.prod(primes)
    forms = reduced_forms(discriminant)
    genus = {form: genus_of(form, primes) for form in forms}
    genera: dict[tuple[int, ...], list[Form]] = {}
    for form in forms:
        genera.setdefault(genus[form], []).append(form)
    levels = ever_larger_cosets(forms, genera[genus[forms[0]]])[::-1]
    # A genus of one form has the equation x - j.
    degrees = [len(outer[0]) // len(inner[0]) for outer, inner in pairwise(levels)] or [1]
    size = max(sum(_bits_of_j(form, discriminant) + 5 for form in forms) for forms in genera.values())
    with gmpy2.context(precision=int(size) + discriminant.bit_length() + 2 * _GUARD_BITS):
        j = {form: _j_invariant(form, discriminant) for form in forms if form[1] >= 0}
        j |= {(a, b, c): j[a, -b, c].conjugate() for a, b, c in forms if b < 0}
        rows = [
            [
                gmpy2.mpc(c).real
                for level, degree in zip(levels, degrees, strict=False)
                for c in _coefficients([coset for coset in level if genus[coset[0]] == key], degree, j)
            ]
            for key in genera
        ]
        traces = {}
        for subset in (s for k in range(len(primes) + 1) for s in combinations(range(len(primes)), k)):
            negatives = sum(primes[i] < 0 for i in subset)
            if negatives % 2 == 0:
                root = (-1) ** (negatives // 2) * gmpy2.sqrt(math.prod(primes[i] for i in subset))
                signs = [math.prod(key[i] for i in subset) for key in genera]
                traces[subset] = [
                    _nearest_integer(sum(map(mul, signs, column)) * root)
                    for column in zip(*rows, strict=True)
                ]
    return degrees, traces


def _nearest_integer(x: Any) -> int:
    nearest = gmpy2.rint(x)
    if abs(x - nearest) > 2**-_GUARD_BITS:
        raise ArithmeticError("a class polynomial's coefficient is not near an integer")
    return int(nearest)


def j_invariant(
    primes: tuple[int, ...], roots: Mapping[int, Any], n: Any, one_root: Callable[[Polynomial], Any]
) -> Any:
    """From a square root of each prime discriminant, and a way to find a root of a monic polynomial."""
    degrees, traces = _traces(primes)
    # These are the weights 1/r_S times a common factor, which cancels in W/V'.
    weights = [
        math.prod(prime if i not in subset else roots[prime] for i, prime in enumerate(primes)) % n
        for subset in traces
    ]
    coefficients = (sum(map(mul, column, weights)) % n for column in zip(*traces.values(), strict=True))
    root, powers = 0, [1]
    for degree in degrees:
        slope, *ws = (sum(map(mul, powers, islice(coefficients, len(powers)))) for _ in range(degree + 1))
        inverse = gmpy2.invert(slope, n)
        root = one_root([*(w * inverse % n for w in ws), 1])
        powers = list(accumulate([root] * (len(powers) * degree - 1), lambda x, y: x * y % n, initial=1))
    return root
