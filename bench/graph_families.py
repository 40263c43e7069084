"""Edge arrays of about n vertices, for the benchmarks and the tests."""

import math

import numpy as np

from primality_core._integers import Array


def pairs(*ends: Array | int) -> Array:
    """From first ends, second ends, first ends, ..., with broadcasting."""
    both = (np.broadcast_arrays(u, v) for u, v in zip(ends[::2], ends[1::2], strict=True))
    return np.concatenate([np.column_stack([u.ravel(), v.ravel()]) for u, v in both])


def shuffled(edges: Array, seed: int = 1) -> Array:
    rng = np.random.default_rng(seed)
    return rng.permutation(edges.max() + 1)[edges[rng.permutation(len(edges))]]


def thinned(edges: Array, share: float, seed: int = 1) -> Array:
    return edges[np.random.default_rng(seed).random(len(edges)) < share]


def path(n: int) -> Array:
    return pairs(np.arange(n - 1), np.arange(1, n))


def odd_cycle(n: int) -> Array:
    return path((n | 1) + 1) % (n | 1)


def grid(n: int, diagonals: bool = False) -> Array:
    side = math.isqrt(n)
    v = np.arange(side * side).reshape(side, side)
    return pairs(v[:, :-1], v[:, 1:], v[:-1], v[1:], *((v[:-1, :-1], v[1:, 1:]) if diagonals else ()))


def holed_grid(n: int, seed: int = 1) -> Array:
    """One vertex in a hundred has lost its edges. The last augmenting paths cross the whole grid."""
    edges = grid(n)
    return edges[(np.random.default_rng(seed).random(n) > 0.01)[edges].all(axis=1)]


def triangles(n: int) -> Array:
    """In a chain, each joined to the next by an edge."""
    v = np.arange(0, n - 2, 3)
    return pairs(v, v + 1, v + 1, v + 2, v, v + 2, v[:-1] + 2, v[1:])


def nested_blossoms(n: int, seed: int = 1) -> Array:
    """Each is the one before, with a path of three edges from its newest vertex to any of them."""
    v = np.arange(1, n - 1, 2)
    return pairs(v - 1, v, v, v + 1, v + 1, np.random.default_rng(seed).integers(v))


def random_graph(n: int, degree: float, seed: int = 1) -> Array:
    """With the odd loop and repeated edge, as are the next two."""
    return np.random.default_rng(seed).integers(n, size=(round(n * degree / 2), 2))


def cubic(n: int, seed: int = 1) -> Array:
    return np.random.default_rng(seed).permutation(n // 2 * 6).reshape(-1, 2) // 3


def power_law(n: int, seed: int = 1) -> Array:
    """Chung and Lu's model, with the exponent 2.5 and a mean degree of 6."""
    return (n * np.random.default_rng(seed).random((3 * n, 2)) ** 3).astype(np.int64)


def triangles_on_hubs(n: int, seed: int = 1) -> Array:
    """Each triangle has three edges to a few hubs. So no degree is low, and yet many stay unmatched."""
    hubs = n // 10 + 1
    v = np.arange(hubs, n - 2, 3)
    corners = np.stack([v, v + 1, v + 2])
    spokes = np.random.default_rng(seed).integers(hubs, size=corners.shape)
    return pairs(corners, np.roll(corners, 1, axis=0), corners, spokes)


def star(n: int) -> Array:
    return pairs(0, np.arange(1, n))


FAMILIES = {
    "path": path,
    "odd cycle": odd_cycle,
    "star": star,
    "grid": grid,
    "grid with gaps": lambda n: thinned(grid(n), 0.9),
    "grid with holes": holed_grid,
    "triangular grid with gaps": lambda n: thinned(grid(n, diagonals=True), 0.7),
    "chain of triangles": triangles,
    "nested blossoms": nested_blossoms,
    "triangles on hubs": triangles_on_hubs,
    "3-regular": cubic,
    "degree e": lambda n: random_graph(n, math.e),
    "degree 4": lambda n: random_graph(n, 4),
    "power law": power_law,
}
