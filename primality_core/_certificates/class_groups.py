"""The class group of a negative fundamental discriminant, as its reduced quadratic forms."""

import math

import gmpy2

Form = tuple[int, int, int]


def reduced_forms(discriminant: int) -> list[Form]:
    """The identity comes first."""
    forms = []
    for a in range(1, math.isqrt(-discriminant // 3) + 1):
        for b in range(1 - a + (1 - a - discriminant) % 2, a + 1, 2):
            c, rest = divmod(b * b - discriminant, 4 * a)
            if rest == 0 and (c > a or (c == a and b >= 0)):
                forms.append((a, b, c))
    return forms


def genus_of(form: Form, primes: tuple[int, ...]) -> tuple[int, ...]:
    """Each character, at a value of the form prime to it. As the form is primitive, a or c is one."""
    a, _, c = form
    return tuple(gmpy2.kronecker(prime, a) or gmpy2.kronecker(prime, c) for prime in primes)


def composed(first: Form, second: Form) -> Form:
    """Dirichlet's composition, reduced."""
    (a1, b1, c1), (a2, b2, _) = first, second
    discriminant = b1 * b1 - 4 * a1 * c1
    common, u, v = map(int, gmpy2.gcdext(a1, a2))
    common, scale, w = map(int, gmpy2.gcdext(common, (b1 + b2) // 2))
    a = a1 * a2 // common**2
    b = (scale * (u * a1 * b2 + v * a2 * b1) + w * (b1 * b2 + discriminant) // 2) // common
    while True:
        b = a - (a - b) % (2 * a)
        c = (b * b - discriminant) // (4 * a)
        if c > a or (c == a and b >= 0):
            return a, b, c
        a, b = c, -b


def ever_larger_cosets(forms: list[Form], subgroup: list[Form]) -> list[list[list[Form]]]:
    """The cosets of each group in a chain from the identity up to the subgroup, with prime indices.

    A coset lists, one after another, the cosets of the group before that it is made of.
    """
    levels = [[[form] for form in forms]]
    while len(inner := levels[-1][0]) < len(subgroup):
        cycle = [next(form for form in subgroup if form not in inner)]
        while cycle[-1] not in inner:
            cycle.append(composed(cycle[-1], cycle[0]))
        index = next(p for p in range(2, len(cycle) + 1) if len(cycle) % p == 0)
        generator = cycle[len(cycle) // index - 1]
        unused = {form: coset for coset in levels[-1] for form in coset}
        levels.append([])
        for form in forms:
            joined: list[Form] = []
            while form in unused:
                joined += [member for member in unused[form] if unused.pop(member)]
                form = composed(form, generator)
            levels[-1] += [joined] if joined else []
    return levels
