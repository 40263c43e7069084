"""The kinds of step. Each claims: if all of its `premises` are prime, then so is its n."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Small:
    """n is below 2**64, where a fixed set of bases decides."""

    n: int

    @property
    def premises(self) -> tuple[int, ...]:
        return ()


@dataclass(frozen=True)
class _OnOne:
    n: int
    q: int

    @property
    def premises(self) -> tuple[int, ...]:
        return (self.q,)


@dataclass(frozen=True)
class _OnMany:
    n: int
    qs: tuple[int, ...]

    @property
    def premises(self) -> tuple[int, ...]:
        return self.qs


@dataclass(frozen=True)
class Lucas(_OnMany):
    """The base a has order n - 1, whose primes are the qs. A Pratt certificate is made of these."""

    a: int


@dataclass(frozen=True)
class Pocklington(_OnOne):
    """q divides n - 1, and is above its square root."""

    a: int


@dataclass(frozen=True)
class BLS3(_OnOne):
    """Brillhart, Lehmer and Selfridge's theorem 3: q divides n - 1, and is above half its square root."""

    a: int


@dataclass(frozen=True)
class BLS5(_OnMany):
    """Their theorem 5: the qs, 2 first, make up about the cube root of n - 1. Each has its own base."""

    bases: tuple[int, ...]


@dataclass(frozen=True)
class BLS15(_OnOne):
    """Their theorem 15: q divides n + 1, and the Lucas sequence has the parameters P = lp and Q = lq."""

    lp: int
    lq: int


@dataclass(frozen=True)
class Morrison(_OnMany):
    """The qs make up more than sqrt(n) + 1 of n + 1. Each has a Lucas sequence with its own P.

    All have the discriminant d, so that Q = (P*P - d)/4 modulo n.
    """

    d: int
    ps: tuple[int, ...]


@dataclass(frozen=True)
class ECPP(_OnOne):
    """Goldwasser and Kilian: (x, y) on y*y = x**3 + a x + b, times m/q, has order q."""

    a: int
    b: int
    m: int
    x: int
    y: int


Step = Small | Lucas | Pocklington | BLS3 | BLS5 | BLS15 | Morrison | ECPP
KINDS: dict[str, type[Step]] = {
    kind.__name__: kind for kind in (Small, Lucas, Pocklington, BLS3, BLS5, BLS15, Morrison, ECPP)
}
