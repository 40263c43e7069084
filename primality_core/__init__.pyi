# Written by tools/write_stub.py. Do not edit.
# mypy: disable-error-code="overload-overlap"
# pyright: reportOverlappingOverload=false

from typing import Any, SupportsIndex, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from primality_core._elementwise.dtypes import DTypeName
from primality_core._types import Container, FixedWidth, Integer, Masked, Objects, Operand, Plain
from primality_core._types import Sequences, Unchanging
from primality_core._watch import ProgressCallback
from primality_core import fingerprints as fingerprints
from primality_core import randomized as randomized
from primality_core import ufuncs as ufuncs
from primality_core._certificates.certificate import Certificate as Certificate
from primality_core._certificates.certificate import verify as verify
from primality_core._certificates.proving import NotPrimeError as NotPrimeError
from primality_core._certificates.proving import prove as prove
from primality_core._divisors.listing import divisors as divisors
from primality_core._factoring.powers import perfect_power as perfect_power
from primality_core._factoring.single import FactoringTimedOut as FactoringTimedOut
from primality_core._factoring.single import factor as factor
from primality_core._factoring.smooth import partial_factor as partial_factor
from primality_core._factoring.table import FactorTable as FactorTable
from primality_core._factoring.table import factor_many as factor_many
from primality_core._kernel import kernel_info as kernel_info
from primality_core._modular.congruences import crt as crt
from primality_core._modular.logarithms import discrete_log as discrete_log
from primality_core._modular.roots import nthroot_mod as nthroot_mod
from primality_core._modular.roots import sqrt_mod as sqrt_mod
from primality_core._modular.units import is_primitive_root as is_primitive_root
from primality_core._modular.units import multiplicative_order as multiplicative_order
from primality_core._modular.units import primitive_root as primitive_root
from primality_core._named.aks import aks as aks
from primality_core._named.divisors import density_test as density_test
from primality_core._named.divisors import trial_division as trial_division
from primality_core._named.lucas_sequences import bpsw as bpsw
from primality_core._named.lucas_sequences import strong_lucas as strong_lucas
from primality_core._named.polynomials import poly_powmod as poly_powmod
from primality_core._named.primitive_roots import lucas as lucas
from primality_core._named.random_modulus import agrawal_biswas as agrawal_biswas
from primality_core._named.special_forms import lucas_lehmer as lucas_lehmer
from primality_core._named.special_forms import proth as proth
from primality_core._named.verdict import Verdict as Verdict
from primality_core._named.witnesses import fermat as fermat
from primality_core._named.witnesses import miller as miller
from primality_core._named.witnesses import miller_rabin as miller_rabin
from primality_core._named.witnesses import solovay_strassen as solovay_strassen
from primality_core._primes.drawing import random_prime as random_prime
from primality_core._primes.drawing import random_prime_between as random_prime_between
from primality_core._primes.listing import iter_primes as iter_primes
from primality_core._watch import TimedOut as TimedOut

_Element = TypeVar("_Element", bound=np.integer[Any] | np.object_)
_Flags = TypeVar("_Flags", bound=FixedWidth)
_Integers = TypeVar("_Integers", bound=NDArray[np.integer[Any] | np.object_])
_Same = TypeVar("_Same", bound=Unchanging)

__version__: str
__all__ = ["Certificate", "FactorTable", "FactoringTimedOut", "NotPrimeError", "TimedOut", "Verdict",
    "agrawal_biswas", "aks", "bpsw", "carmichael_lambda", "crt", "density_test", "discrete_log",
    "divisor_count", "divisor_sigma", "divisors", "factor", "factor_many", "fermat", "fingerprints", "invmod",
    "is_carmichael", "is_euler_jacobi_probable_prime", "is_fermat_probable_prime", "is_prime",
    "is_primitive_root", "is_strong_probable_prime", "iter_primes", "jacobi", "kernel_info", "kronecker",
    "largest_prime_factor", "legendre", "lucas", "lucas_lehmer", "miller", "miller_rabin", "mobius", "mulmod",
    "multiplicative_order", "next_prime", "nth_prime", "nthroot_mod", "partial_factor", "perfect_power",
    "poly_powmod", "powmod", "prev_prime", "prime_pi", "primes", "primitive_root", "proth", "prove",
    "random_prime", "random_prime_between", "randomized", "smallest_prime_factor", "smooth_part",
    "solovay_strassen", "sqrt_mod", "strong_lucas", "totient", "trial_division", "ufuncs", "verify"]

@overload
def carmichael_lambda(n: Plain, *, out: _Integers, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Integers:
    """The least m >= 1 with a**m = 1 mod n for every a prime to n, elementwise, for n >= 1. It factors n.

    >>> carmichael_lambda([8, 15, 561]).tolist()
    [2, 4, 80]
    """
@overload
def carmichael_lambda(n: _Same, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Same: ...
@overload
def carmichael_lambda(n: Container, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> Any: ...
@overload
def carmichael_lambda(n: Integer, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> int: ...
@overload
def carmichael_lambda(n: Masked, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def carmichael_lambda(n: Sequences, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[Any]: ...
@overload
def carmichael_lambda(n: Sequences | FixedWidth, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.uint64]: ...
@overload
def carmichael_lambda(n: Objects, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.object_]: ...
@overload
def carmichael_lambda(n: Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[_Element] | np.dtype[_Element], threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[_Element]: ...
@overload
def carmichael_lambda(n: Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[int] | type[object] | str, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[Any]: ...

@overload
def divisor_count(n: Plain, *, out: _Integers, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Integers:
    """How many positive integers divide n, elementwise, for n >= 1. It factors n.

    >>> divisor_count([1, 12, 97]).tolist()
    [1, 6, 2]
    """
@overload
def divisor_count(n: _Same, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Same: ...
@overload
def divisor_count(n: Container, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> Any: ...
@overload
def divisor_count(n: Integer, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> int: ...
@overload
def divisor_count(n: Masked, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def divisor_count(n: Sequences, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[Any]: ...
@overload
def divisor_count(n: Sequences | FixedWidth, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.uint64]: ...
@overload
def divisor_count(n: Objects, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.object_]: ...
@overload
def divisor_count(n: Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[_Element] | np.dtype[_Element], threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[_Element]: ...
@overload
def divisor_count(n: Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[int] | type[object] | str, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[Any]: ...

@overload
def divisor_sigma(n: Plain, *, out: _Integers, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Integers:
    """The sum of the k-th powers of n's divisors, elementwise, for n >= 1 and k >= 0. It factors n.

    Of a fixed-width array, a sum that outgrows uint64 raises OverflowError, unless `dtype=object`.

    >>> divisor_sigma([6, 28, 97]).tolist(), divisor_sigma(6, 2)
    ([12, 56, 98], 50)
    """
@overload
def divisor_sigma(n: _Same, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Same: ...
@overload
def divisor_sigma(n: Container, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> Any: ...
@overload
def divisor_sigma(n: Integer, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> int: ...
@overload
def divisor_sigma(n: Masked, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def divisor_sigma(n: Sequences, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[Any]: ...
@overload
def divisor_sigma(n: Sequences | FixedWidth, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.uint64]: ...
@overload
def divisor_sigma(n: Objects, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.object_]: ...
@overload
def divisor_sigma(n: Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[_Element] | np.dtype[_Element], threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[_Element]: ...
@overload
def divisor_sigma(n: Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[int] | type[object] | str, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[Any]: ...
@overload
def divisor_sigma(n: Plain, k: Plain, *, out: _Integers, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Integers: ...
@overload
def divisor_sigma(n: _Same, k: _Same | Plain, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Same: ...
@overload
def divisor_sigma(n: _Same | Plain, k: _Same, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Same: ...
@overload
def divisor_sigma(n: Container, k: Operand, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> Any: ...
@overload
def divisor_sigma(n: Operand, k: Container, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> Any: ...
@overload
def divisor_sigma(n: Integer, k: Integer, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> int: ...
@overload
def divisor_sigma(n: Masked, k: Plain, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def divisor_sigma(n: Plain, k: Masked, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def divisor_sigma(n: Integer | Sequences, k: Integer | Sequences, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[Any]: ...
@overload
def divisor_sigma(n: Integer | Sequences | FixedWidth, k: Integer | Sequences | FixedWidth, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.uint64]: ...
@overload
def divisor_sigma(n: Objects, k: Plain, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.object_]: ...
@overload
def divisor_sigma(n: Plain, k: Objects, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.object_]: ...
@overload
def divisor_sigma(n: Integer | Sequences | FixedWidth | Objects, k: Integer | Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[_Element] | np.dtype[_Element], threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[_Element]: ...
@overload
def divisor_sigma(n: Integer | Sequences | FixedWidth | Objects, k: Integer | Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[int] | type[object] | str, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[Any]: ...

@overload
def invmod(a: Plain, m: Plain, *, out: _Integers, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> _Integers:
    """Exactly pow(a, -1, m), elementwise, for any m >= 1. Raises ValueError where there is no inverse.

    >>> invmod([1, 2, 3], 7).tolist()
    [1, 4, 5]
    """
@overload
def invmod(a: _Same, m: _Same | Plain, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> _Same: ...
@overload
def invmod(a: _Same | Plain, m: _Same, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> _Same: ...
@overload
def invmod(a: Container, m: Operand, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> Any: ...
@overload
def invmod(a: Operand, m: Container, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> Any: ...
@overload
def invmod(a: Integer, m: Integer, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> int: ...
@overload
def invmod(a: Masked, m: Plain, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def invmod(a: Plain, m: Masked, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def invmod(a: Integer | Sequences, m: Integer | Sequences, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None) -> NDArray[Any]: ...
@overload
def invmod(a: Integer | Sequences | FixedWidth, m: Integer | Sequences | FixedWidth, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None) -> NDArray[np.uint64]: ...
@overload
def invmod(a: Objects, m: Plain, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None) -> NDArray[np.object_]: ...
@overload
def invmod(a: Plain, m: Objects, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None) -> NDArray[np.object_]: ...
@overload
def invmod(a: Integer | Sequences | FixedWidth | Objects, m: Integer | Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[_Element] | np.dtype[_Element], threads: SupportsIndex | None = None) -> NDArray[_Element]: ...
@overload
def invmod(a: Integer | Sequences | FixedWidth | Objects, m: Integer | Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[int] | type[object] | str, threads: SupportsIndex | None = None) -> NDArray[Any]: ...

@overload
def is_carmichael(n: Plain, *, out: _Flags, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Flags:
    """Whether n is composite and square-free, with p - 1 dividing n - 1 for each prime p of n; elementwise.

    That is Korselt's criterion. It is exact unless n has a factor from 2**64 up, which is taken as
    prime if it is a probable prime. No general factoring is needed, so large n are quick too.

    >>> np.flatnonzero(is_carmichael(range(2000))).tolist()
    [561, 1105, 1729]
    """
@overload
def is_carmichael(n: _Same, *, out: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Same: ...
@overload
def is_carmichael(n: Container, *, out: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> Any: ...
@overload
def is_carmichael(n: Integer, *, out: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> bool: ...
@overload
def is_carmichael(n: Masked, *, out: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[np.bool_]]: ...
@overload
def is_carmichael(n: Sequences | FixedWidth | Objects, *, out: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.bool_]: ...

@overload
def is_euler_jacobi_probable_prime(n: Plain, base: Plain, *, out: _Flags, threads: SupportsIndex | None = None) -> _Flags:
    """Whether n passes one round of Solovay-Strassen, elementwise. Every prime does.

    Even n, small n and multiples of n are treated as in `is_strong_probable_prime`.

    >>> is_euler_jacobi_probable_prime([341, 561], 2).tolist()
    [False, True]
    """
@overload
def is_euler_jacobi_probable_prime(n: _Same, base: _Same | Plain, *, out: None = None, threads: SupportsIndex | None = None) -> _Same: ...
@overload
def is_euler_jacobi_probable_prime(n: _Same | Plain, base: _Same, *, out: None = None, threads: SupportsIndex | None = None) -> _Same: ...
@overload
def is_euler_jacobi_probable_prime(n: Container, base: Operand, *, out: None = None, threads: SupportsIndex | None = None) -> Any: ...
@overload
def is_euler_jacobi_probable_prime(n: Operand, base: Container, *, out: None = None, threads: SupportsIndex | None = None) -> Any: ...
@overload
def is_euler_jacobi_probable_prime(n: Integer, base: Integer, *, out: None = None, threads: SupportsIndex | None = None) -> bool: ...
@overload
def is_euler_jacobi_probable_prime(n: Masked, base: Plain, *, out: None = None, threads: SupportsIndex | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[np.bool_]]: ...
@overload
def is_euler_jacobi_probable_prime(n: Plain, base: Masked, *, out: None = None, threads: SupportsIndex | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[np.bool_]]: ...
@overload
def is_euler_jacobi_probable_prime(n: Integer | Sequences | FixedWidth | Objects, base: Integer | Sequences | FixedWidth | Objects, *, out: None = None, threads: SupportsIndex | None = None) -> NDArray[np.bool_]: ...

@overload
def is_fermat_probable_prime(n: Plain, base: Plain, *, out: _Flags, threads: SupportsIndex | None = None) -> _Flags:
    """Whether base**(n - 1) = 1 mod n, elementwise. Every prime passes.

    Even n, small n and multiples of n are treated as in `is_strong_probable_prime`.

    >>> int(is_fermat_probable_prime(561, range(1, 561)).sum())
    320
    """
@overload
def is_fermat_probable_prime(n: _Same, base: _Same | Plain, *, out: None = None, threads: SupportsIndex | None = None) -> _Same: ...
@overload
def is_fermat_probable_prime(n: _Same | Plain, base: _Same, *, out: None = None, threads: SupportsIndex | None = None) -> _Same: ...
@overload
def is_fermat_probable_prime(n: Container, base: Operand, *, out: None = None, threads: SupportsIndex | None = None) -> Any: ...
@overload
def is_fermat_probable_prime(n: Operand, base: Container, *, out: None = None, threads: SupportsIndex | None = None) -> Any: ...
@overload
def is_fermat_probable_prime(n: Integer, base: Integer, *, out: None = None, threads: SupportsIndex | None = None) -> bool: ...
@overload
def is_fermat_probable_prime(n: Masked, base: Plain, *, out: None = None, threads: SupportsIndex | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[np.bool_]]: ...
@overload
def is_fermat_probable_prime(n: Plain, base: Masked, *, out: None = None, threads: SupportsIndex | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[np.bool_]]: ...
@overload
def is_fermat_probable_prime(n: Integer | Sequences | FixedWidth | Objects, base: Integer | Sequences | FixedWidth | Objects, *, out: None = None, threads: SupportsIndex | None = None) -> NDArray[np.bool_]: ...

@overload
def is_prime(n: Plain, *, out: _Flags, threads: SupportsIndex | None = None) -> _Flags:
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
@overload
def is_prime(n: _Same, *, out: None = None, threads: SupportsIndex | None = None) -> _Same: ...
@overload
def is_prime(n: Container, *, out: None = None, threads: SupportsIndex | None = None) -> Any: ...
@overload
def is_prime(n: Integer, *, out: None = None, threads: SupportsIndex | None = None) -> bool: ...
@overload
def is_prime(n: Masked, *, out: None = None, threads: SupportsIndex | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[np.bool_]]: ...
@overload
def is_prime(n: Sequences | FixedWidth | Objects, *, out: None = None, threads: SupportsIndex | None = None) -> NDArray[np.bool_]: ...

@overload
def is_strong_probable_prime(n: Plain, base: Plain, *, out: _Flags, threads: SupportsIndex | None = None) -> _Flags:
    """Whether n passes one round of Miller-Rabin, elementwise over n and base. Every prime does.

    Even n other than 2, and n < 2, never pass. A base that n divides says nothing, and passes.

    >>> n = np.arange(10_000)
    >>> n[is_strong_probable_prime(n, 2) & ~is_prime(n)].tolist()
    [2047, 3277, 4033, 4681, 8321]
    """
@overload
def is_strong_probable_prime(n: _Same, base: _Same | Plain, *, out: None = None, threads: SupportsIndex | None = None) -> _Same: ...
@overload
def is_strong_probable_prime(n: _Same | Plain, base: _Same, *, out: None = None, threads: SupportsIndex | None = None) -> _Same: ...
@overload
def is_strong_probable_prime(n: Container, base: Operand, *, out: None = None, threads: SupportsIndex | None = None) -> Any: ...
@overload
def is_strong_probable_prime(n: Operand, base: Container, *, out: None = None, threads: SupportsIndex | None = None) -> Any: ...
@overload
def is_strong_probable_prime(n: Integer, base: Integer, *, out: None = None, threads: SupportsIndex | None = None) -> bool: ...
@overload
def is_strong_probable_prime(n: Masked, base: Plain, *, out: None = None, threads: SupportsIndex | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[np.bool_]]: ...
@overload
def is_strong_probable_prime(n: Plain, base: Masked, *, out: None = None, threads: SupportsIndex | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[np.bool_]]: ...
@overload
def is_strong_probable_prime(n: Integer | Sequences | FixedWidth | Objects, base: Integer | Sequences | FixedWidth | Objects, *, out: None = None, threads: SupportsIndex | None = None) -> NDArray[np.bool_]: ...

@overload
def jacobi(a: Plain, n: Plain, *, out: _Integers, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> _Integers:
    """The Jacobi symbol (a | n), -1, 0 or 1, elementwise. Raises ValueError unless n is odd and positive.

    >>> jacobi(2200, 999)
    -1
    """
@overload
def jacobi(a: _Same, n: _Same | Plain, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> _Same: ...
@overload
def jacobi(a: _Same | Plain, n: _Same, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> _Same: ...
@overload
def jacobi(a: Container, n: Operand, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> Any: ...
@overload
def jacobi(a: Operand, n: Container, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> Any: ...
@overload
def jacobi(a: Integer, n: Integer, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> int: ...
@overload
def jacobi(a: Masked, n: Plain, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def jacobi(a: Plain, n: Masked, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def jacobi(a: Integer | Sequences | FixedWidth | Objects, n: Integer | Sequences | FixedWidth | Objects, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None) -> NDArray[np.int8]: ...
@overload
def jacobi(a: Integer | Sequences | FixedWidth | Objects, n: Integer | Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[_Element] | np.dtype[_Element], threads: SupportsIndex | None = None) -> NDArray[_Element]: ...
@overload
def jacobi(a: Integer | Sequences | FixedWidth | Objects, n: Integer | Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[int] | type[object] | str, threads: SupportsIndex | None = None) -> NDArray[Any]: ...

@overload
def kronecker(a: Plain, n: Plain, *, out: _Integers, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> _Integers:
    """The Kronecker symbol (a | n), -1, 0 or 1, elementwise: Jacobi's, extended to every pair of integers.

    >>> kronecker(5, range(-2, 6))
    array([-1,  1,  0,  1, -1, -1,  1,  0], dtype=int8)
    """
@overload
def kronecker(a: _Same, n: _Same | Plain, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> _Same: ...
@overload
def kronecker(a: _Same | Plain, n: _Same, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> _Same: ...
@overload
def kronecker(a: Container, n: Operand, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> Any: ...
@overload
def kronecker(a: Operand, n: Container, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> Any: ...
@overload
def kronecker(a: Integer, n: Integer, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> int: ...
@overload
def kronecker(a: Masked, n: Plain, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def kronecker(a: Plain, n: Masked, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def kronecker(a: Integer | Sequences | FixedWidth | Objects, n: Integer | Sequences | FixedWidth | Objects, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None) -> NDArray[np.int8]: ...
@overload
def kronecker(a: Integer | Sequences | FixedWidth | Objects, n: Integer | Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[_Element] | np.dtype[_Element], threads: SupportsIndex | None = None) -> NDArray[_Element]: ...
@overload
def kronecker(a: Integer | Sequences | FixedWidth | Objects, n: Integer | Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[int] | type[object] | str, threads: SupportsIndex | None = None) -> NDArray[Any]: ...

@overload
def largest_prime_factor(n: Plain, *, out: _Integers, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Integers:
    """The greatest prime that divides n, elementwise, for n >= 2. From 2**64 up it is a probable prime.

    >>> largest_prime_factor([91, 97, 600851475143]).tolist()
    [13, 97, 6857]
    """
@overload
def largest_prime_factor(n: _Same, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Same: ...
@overload
def largest_prime_factor(n: Container, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> Any: ...
@overload
def largest_prime_factor(n: Integer, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> int: ...
@overload
def largest_prime_factor(n: Masked, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def largest_prime_factor(n: Sequences, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[Any]: ...
@overload
def largest_prime_factor(n: Sequences | FixedWidth, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.uint64]: ...
@overload
def largest_prime_factor(n: Objects, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.object_]: ...
@overload
def largest_prime_factor(n: Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[_Element] | np.dtype[_Element], threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[_Element]: ...
@overload
def largest_prime_factor(n: Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[int] | type[object] | str, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[Any]: ...

@overload
def legendre(a: Plain, p: Plain, *, out: _Integers, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> _Integers:
    """1 if a is a non-zero square modulo p, 0 if p divides a, else -1; elementwise.

    Raises ValueError unless p is an odd prime, or from 2**64 up a probable prime.

    >>> legendre(range(7), 7)
    array([ 0,  1,  1, -1,  1, -1, -1], dtype=int8)
    """
@overload
def legendre(a: _Same, p: _Same | Plain, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> _Same: ...
@overload
def legendre(a: _Same | Plain, p: _Same, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> _Same: ...
@overload
def legendre(a: Container, p: Operand, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> Any: ...
@overload
def legendre(a: Operand, p: Container, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> Any: ...
@overload
def legendre(a: Integer, p: Integer, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> int: ...
@overload
def legendre(a: Masked, p: Plain, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def legendre(a: Plain, p: Masked, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def legendre(a: Integer | Sequences | FixedWidth | Objects, p: Integer | Sequences | FixedWidth | Objects, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None) -> NDArray[np.int8]: ...
@overload
def legendre(a: Integer | Sequences | FixedWidth | Objects, p: Integer | Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[_Element] | np.dtype[_Element], threads: SupportsIndex | None = None) -> NDArray[_Element]: ...
@overload
def legendre(a: Integer | Sequences | FixedWidth | Objects, p: Integer | Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[int] | type[object] | str, threads: SupportsIndex | None = None) -> NDArray[Any]: ...

@overload
def mobius(n: Plain, *, out: _Integers, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Integers:
    """Möbius's function, elementwise, for n >= 1: (-1)**k for a product of k distinct primes, else 0.

    >>> mobius(range(1, 11))
    array([ 1, -1, -1,  0, -1,  1, -1,  0,  0,  1], dtype=int8)
    """
@overload
def mobius(n: _Same, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Same: ...
@overload
def mobius(n: Container, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> Any: ...
@overload
def mobius(n: Integer, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> int: ...
@overload
def mobius(n: Masked, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def mobius(n: Sequences | FixedWidth | Objects, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.int8]: ...
@overload
def mobius(n: Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[_Element] | np.dtype[_Element], threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[_Element]: ...
@overload
def mobius(n: Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[int] | type[object] | str, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[Any]: ...

@overload
def mulmod(a: Plain, b: Plain, m: Plain, *, out: _Integers, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> _Integers:
    """Exactly a * b % m, elementwise and without overflow, for any m >= 1.

    >>> mulmod(np.array([2**63], np.uint64), -3, 2**64 - 1).tolist()
    [9223372036854775806]
    """
@overload
def mulmod(a: _Same, b: _Same | Plain, m: _Same | Plain, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> _Same: ...
@overload
def mulmod(a: _Same | Plain, b: _Same, m: _Same | Plain, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> _Same: ...
@overload
def mulmod(a: _Same | Plain, b: _Same | Plain, m: _Same, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> _Same: ...
@overload
def mulmod(a: Container, b: Operand, m: Operand, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> Any: ...
@overload
def mulmod(a: Operand, b: Container, m: Operand, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> Any: ...
@overload
def mulmod(a: Operand, b: Operand, m: Container, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> Any: ...
@overload
def mulmod(a: Integer, b: Integer, m: Integer, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> int: ...
@overload
def mulmod(a: Masked, b: Plain, m: Plain, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def mulmod(a: Plain, b: Masked, m: Plain, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def mulmod(a: Plain, b: Plain, m: Masked, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def mulmod(a: Integer | Sequences, b: Integer | Sequences, m: Integer | Sequences, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None) -> NDArray[Any]: ...
@overload
def mulmod(a: Integer | Sequences | FixedWidth, b: Integer | Sequences | FixedWidth, m: Integer | Sequences | FixedWidth, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None) -> NDArray[np.uint64]: ...
@overload
def mulmod(a: Objects, b: Plain, m: Plain, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None) -> NDArray[np.object_]: ...
@overload
def mulmod(a: Plain, b: Objects, m: Plain, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None) -> NDArray[np.object_]: ...
@overload
def mulmod(a: Plain, b: Plain, m: Objects, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None) -> NDArray[np.object_]: ...
@overload
def mulmod(a: Integer | Sequences | FixedWidth | Objects, b: Integer | Sequences | FixedWidth | Objects, m: Integer | Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[_Element] | np.dtype[_Element], threads: SupportsIndex | None = None) -> NDArray[_Element]: ...
@overload
def mulmod(a: Integer | Sequences | FixedWidth | Objects, b: Integer | Sequences | FixedWidth | Objects, m: Integer | Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[int] | type[object] | str, threads: SupportsIndex | None = None) -> NDArray[Any]: ...

@overload
def next_prime(n: Plain, *, out: _Integers, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Integers:
    """The least prime strictly above n; from 2**64 up, the least probable prime.

    Elementwise, like `is_prime`. A fixed-width array gives uint64, or OverflowError where the
    prime exceeds 2**64; an object array has no such limit. `dtype` chooses another integer dtype, or
    object. NumPy makes floats of uint64 with int64, so ask for the input's dtype before subtracting it.

    >>> next_prime(2**64)
    18446744073709551629
    >>> next_prime([-5, 2, 100]).tolist()
    [2, 3, 101]
    >>> n = np.array([10**18])
    >>> next_prime(n, dtype=n.dtype) - n
    array([3])
    """
@overload
def next_prime(n: _Same, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Same: ...
@overload
def next_prime(n: Container, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> Any: ...
@overload
def next_prime(n: Integer, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> int: ...
@overload
def next_prime(n: Masked, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def next_prime(n: Sequences, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[Any]: ...
@overload
def next_prime(n: Sequences | FixedWidth, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.uint64]: ...
@overload
def next_prime(n: Objects, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.object_]: ...
@overload
def next_prime(n: Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[_Element] | np.dtype[_Element], threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[_Element]: ...
@overload
def next_prime(n: Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[int] | type[object] | str, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[Any]: ...

@overload
def nth_prime(k: Plain, *, out: _Integers, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Integers:
    """The k-th prime, elementwise, counting 2 as the first, for k up to 2 * 10**16.

    Elements that lie close together share the work.

    >>> nth_prime(10**9), nth_prime(range(1, 6)).tolist()
    (22801763489, [2, 3, 5, 7, 11])
    """
@overload
def nth_prime(k: _Same, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Same: ...
@overload
def nth_prime(k: Container, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> Any: ...
@overload
def nth_prime(k: Integer, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> int: ...
@overload
def nth_prime(k: Masked, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def nth_prime(k: Sequences, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[Any]: ...
@overload
def nth_prime(k: Sequences | FixedWidth, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.uint64]: ...
@overload
def nth_prime(k: Objects, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.object_]: ...
@overload
def nth_prime(k: Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[_Element] | np.dtype[_Element], threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[_Element]: ...
@overload
def nth_prime(k: Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[int] | type[object] | str, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[Any]: ...

@overload
def powmod(a: Plain, e: Plain, m: Plain, *, out: _Integers, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> _Integers:
    """Exactly pow(a, e, m), elementwise, for any m >= 1.

    A negative e needs a to be invertible modulo m; else ValueError is raised.

    >>> powmod([2, -3, 7], [10, 3, -1], 1000).tolist()
    [24, 973, 143]
    """
@overload
def powmod(a: _Same, e: _Same | Plain, m: _Same | Plain, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> _Same: ...
@overload
def powmod(a: _Same | Plain, e: _Same, m: _Same | Plain, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> _Same: ...
@overload
def powmod(a: _Same | Plain, e: _Same | Plain, m: _Same, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> _Same: ...
@overload
def powmod(a: Container, e: Operand, m: Operand, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> Any: ...
@overload
def powmod(a: Operand, e: Container, m: Operand, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> Any: ...
@overload
def powmod(a: Operand, e: Operand, m: Container, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> Any: ...
@overload
def powmod(a: Integer, e: Integer, m: Integer, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> int: ...
@overload
def powmod(a: Masked, e: Plain, m: Plain, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def powmod(a: Plain, e: Masked, m: Plain, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def powmod(a: Plain, e: Plain, m: Masked, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def powmod(a: Integer | Sequences, e: Integer | Sequences, m: Integer | Sequences, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None) -> NDArray[Any]: ...
@overload
def powmod(a: Integer | Sequences | FixedWidth, e: Integer | Sequences | FixedWidth, m: Integer | Sequences | FixedWidth, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None) -> NDArray[np.uint64]: ...
@overload
def powmod(a: Objects, e: Plain, m: Plain, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None) -> NDArray[np.object_]: ...
@overload
def powmod(a: Plain, e: Objects, m: Plain, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None) -> NDArray[np.object_]: ...
@overload
def powmod(a: Plain, e: Plain, m: Objects, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None) -> NDArray[np.object_]: ...
@overload
def powmod(a: Integer | Sequences | FixedWidth | Objects, e: Integer | Sequences | FixedWidth | Objects, m: Integer | Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[_Element] | np.dtype[_Element], threads: SupportsIndex | None = None) -> NDArray[_Element]: ...
@overload
def powmod(a: Integer | Sequences | FixedWidth | Objects, e: Integer | Sequences | FixedWidth | Objects, m: Integer | Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[int] | type[object] | str, threads: SupportsIndex | None = None) -> NDArray[Any]: ...

@overload
def prev_prime(n: Plain, *, out: _Integers, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Integers:
    """The greatest prime strictly below n; from 2**64 up, the greatest probable prime.

    Elementwise, like `is_prime`. Raises ValueError for n <= 2.

    >>> prev_prime(2**64)
    18446744073709551557
    >>> prev_prime([3, 100]).tolist()
    [2, 97]
    """
@overload
def prev_prime(n: _Same, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Same: ...
@overload
def prev_prime(n: Container, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> Any: ...
@overload
def prev_prime(n: Integer, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> int: ...
@overload
def prev_prime(n: Masked, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def prev_prime(n: Sequences, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[Any]: ...
@overload
def prev_prime(n: Sequences | FixedWidth, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.uint64]: ...
@overload
def prev_prime(n: Objects, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.object_]: ...
@overload
def prev_prime(n: Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[_Element] | np.dtype[_Element], threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[_Element]: ...
@overload
def prev_prime(n: Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[int] | type[object] | str, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[Any]: ...

@overload
def prime_pi(x: Plain, *, out: _Integers, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Integers:
    """The exact number of primes p <= x, elementwise, for x up to 10**18, in time near x**(2/3).

    Elements that lie close together share the work.

    >>> prime_pi(100), prime_pi(10**12), prime_pi([10, 11, 12]).tolist()
    (25, 37607912018, [4, 5, 5])
    """
@overload
def prime_pi(x: _Same, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Same: ...
@overload
def prime_pi(x: Container, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> Any: ...
@overload
def prime_pi(x: Integer, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> int: ...
@overload
def prime_pi(x: Masked, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def prime_pi(x: Sequences, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[Any]: ...
@overload
def prime_pi(x: Sequences | FixedWidth, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.uint64]: ...
@overload
def prime_pi(x: Objects, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.object_]: ...
@overload
def prime_pi(x: Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[_Element] | np.dtype[_Element], threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[_Element]: ...
@overload
def prime_pi(x: Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[int] | type[object] | str, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[Any]: ...

@overload
def primes(start_or_stop: SupportsIndex | None = None, /, stop: SupportsIndex | None = None, *, start: SupportsIndex | None = None, dtype: type[_Element] | np.dtype[_Element], threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[_Element]:
    """Every prime p with start <= p < stop, ascending; from 2**64 up, every probable prime.

    As with `range`, a single argument is the stop. The result is a uint64 array, or an object
    array of ints if stop > 2**64. `dtype` chooses another integer dtype, or object; a prime that does
    not fit it raises OverflowError. A result that cannot fit in memory raises MemoryError at once.

    >>> primes(20).tolist()
    [2, 3, 5, 7, 11, 13, 17, 19]
    >>> primes(2**64 - 60, 2**64 + 20)
    array([18446744073709551557, 18446744073709551629], dtype=object)
    """
@overload
def primes(start_or_stop: SupportsIndex | None = None, /, stop: SupportsIndex | None = None, *, start: SupportsIndex | None = None, dtype: type[int] | type[object] | str | None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[Any]: ...

@overload
def smallest_prime_factor(n: Plain, *, out: _Integers, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Integers:
    """The least prime that divides n, elementwise, for n >= 2. If that is small, the rest is not factored.

    >>> smallest_prime_factor([91, 97, 2**1024 + 1]).tolist()
    [7, 97, 45592577]
    """
@overload
def smallest_prime_factor(n: _Same, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Same: ...
@overload
def smallest_prime_factor(n: Container, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> Any: ...
@overload
def smallest_prime_factor(n: Integer, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> int: ...
@overload
def smallest_prime_factor(n: Masked, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def smallest_prime_factor(n: Sequences, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[Any]: ...
@overload
def smallest_prime_factor(n: Sequences | FixedWidth, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.uint64]: ...
@overload
def smallest_prime_factor(n: Objects, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.object_]: ...
@overload
def smallest_prime_factor(n: Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[_Element] | np.dtype[_Element], threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[_Element]: ...
@overload
def smallest_prime_factor(n: Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[int] | type[object] | str, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[Any]: ...

@overload
def smooth_part(n: Plain, bound: Plain, *, out: _Integers, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Integers:
    """The largest divisor of n that has no prime above the bound, elementwise, for n != 0 and bound >= 0.

    It is abs(n) just when n is smooth. Above 2**64 it takes as long as `partial_factor`.

    >>> smooth_part([360, 2310, -97], 5).tolist()
    [360, 30, 1]
    """
@overload
def smooth_part(n: _Same, bound: _Same | Plain, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Same: ...
@overload
def smooth_part(n: _Same | Plain, bound: _Same, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Same: ...
@overload
def smooth_part(n: Container, bound: Operand, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> Any: ...
@overload
def smooth_part(n: Operand, bound: Container, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> Any: ...
@overload
def smooth_part(n: Integer, bound: Integer, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> int: ...
@overload
def smooth_part(n: Masked, bound: Plain, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def smooth_part(n: Plain, bound: Masked, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def smooth_part(n: Integer | Sequences, bound: Integer | Sequences, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[Any]: ...
@overload
def smooth_part(n: Integer | Sequences | FixedWidth, bound: Integer | Sequences | FixedWidth, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.uint64]: ...
@overload
def smooth_part(n: Objects, bound: Plain, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.object_]: ...
@overload
def smooth_part(n: Plain, bound: Objects, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.object_]: ...
@overload
def smooth_part(n: Integer | Sequences | FixedWidth | Objects, bound: Integer | Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[_Element] | np.dtype[_Element], threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[_Element]: ...
@overload
def smooth_part(n: Integer | Sequences | FixedWidth | Objects, bound: Integer | Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[int] | type[object] | str, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[Any]: ...

@overload
def totient(n: Plain, *, out: _Integers, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Integers:
    """Euler's totient, elementwise: how many of 1..n are prime to n, for n >= 1. It factors n.

    >>> totient(range(1, 11)).tolist()
    [1, 1, 2, 2, 4, 2, 6, 4, 6, 4]
    """
@overload
def totient(n: _Same, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> _Same: ...
@overload
def totient(n: Container, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> Any: ...
@overload
def totient(n: Integer, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> int: ...
@overload
def totient(n: Masked, *, out: None = None, dtype: DTypeName = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> np.ma.MaskedArray[tuple[Any, ...], np.dtype[Any]]: ...
@overload
def totient(n: Sequences, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[Any]: ...
@overload
def totient(n: Sequences | FixedWidth, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.uint64]: ...
@overload
def totient(n: Objects, *, out: None = None, dtype: None = None, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[np.object_]: ...
@overload
def totient(n: Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[_Element] | np.dtype[_Element], threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[_Element]: ...
@overload
def totient(n: Sequences | FixedWidth | Objects, *, out: None = None, dtype: type[int] | type[object] | str, threads: SupportsIndex | None = None, timeout: float | None = None, progress: ProgressCallback | None = None) -> NDArray[Any]: ...
