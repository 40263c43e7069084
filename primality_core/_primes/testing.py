"""Is it prime?"""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, SupportsIndex

from primality_core._integers import Array
from primality_core._native.primes import is_prime_calls


@cache
def _elementwise(*, sieves: bool = True) -> Callable[..., Any]:
    """Loaded on first use, which keeps the package's import quick."""
    from primality_core._elementwise.applying import apply
    from primality_core._elementwise.operation import Operation
    from primality_core._primes import dense

    def outside_words(numbers: list[int], **settings: Any) -> Array:
        from primality_core._primes import big

        return big.test_many(numbers, **settings)

    if not sieves:
        return partial(apply, is_prime_in_lanes, Operation(("n",), is_prime_calls.lanes_loop, outside_words))
    operation = Operation(
        ("n",),
        is_prime_calls.is_prime_loop,
        outside_words,
        fill_from_dense=dense.fill_from_dense,
        fill_from_range=dense.fill_from_range,
    )
    return partial(apply, is_prime, operation)


def is_prime_in_lanes(n: object, *, out: Array | None = None, threads: SupportsIndex | None = None) -> Any:
    """As is_prime, but dense input too goes through the kernel: for its tests and benchmarks."""
    return _elementwise(sieves=False)((n,), out, threads)


@is_prime_calls.with_is_prime_shortcut
def is_prime(n: object, *, out: Array | None = None, threads: SupportsIndex | None = None) -> Any:
    """Whether n is prime: exact below 2**64, and a Baillie-PSW probable prime from there up.

    No composite is known to pass Baillie-PSW, and False is always certain. Numbers below 2 are
    not prime. A long k * 2**m +- 1 with a small k may get Proth's or Riesel's test instead, which
    is quicker and exact.

    Parameters
    ----------
    n
        An integer, or an array, list, tuple or range of integers of any size and sign. Masked
        arrays, pandas, Polars, xarray and Dask objects come back in their own container, and
        Arrow's as NumPy arrays. Floats and strings raise TypeError.
    out
        An array of bools or integers to fill and return. It may overlap n.
    threads
        The most threads to use. None means ``PRIMALITY_THREADS``, else the CPUs that this process
        may use, within its CPU quota. Small inputs start no thread.

    Examples
    --------
    >>> is_prime(2**64 - 59)
    True
    >>> is_prime(np.arange(6))
    array([False, False,  True,  True, False,  True])
    >>> is_prime([-7, 561, 2**127 - 1])
    array([False, False,  True])
    """
    return _elementwise()((n,), out, threads)
