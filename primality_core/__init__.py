"""Fast, exact primality testing for one integer or a billion.

>>> import primality_core as pc
>>> pc.is_prime([2, 91, 2**61 - 1])
array([ True, False,  True])
"""

import importlib as _importlib
import sys as _sys

__version__ = "0.1.0"

# Each public name, under its module. tools/write_stub.py writes __init__.pyi from this table.
_EXPORTS = {
    "_certificates.certificate": ("Certificate", "verify"),
    "_certificates.proving": ("NotPrimeError", "prove"),
    "_divisors.functions": (
        "carmichael_lambda",
        "divisor_count",
        "divisor_sigma",
        "largest_prime_factor",
        "mobius",
        "smallest_prime_factor",
        "totient",
    ),
    "_divisors.listing": ("divisors",),
    "_factoring.powers": ("perfect_power",),
    "_factoring.single": ("FactoringTimedOut", "factor"),
    "_factoring.smooth": ("partial_factor", "smooth_part"),
    "_factoring.table": ("FactorTable", "factor_many"),
    "_kernel": ("kernel_info",),
    "_modular.arithmetic": ("invmod", "jacobi", "kronecker", "legendre", "mulmod", "powmod"),
    "_modular.congruences": ("crt",),
    "_modular.logarithms": ("discrete_log",),
    "_modular.roots": ("nthroot_mod", "sqrt_mod"),
    "_modular.units": ("is_primitive_root", "multiplicative_order", "primitive_root"),
    "_named.aks": ("aks",),
    "_named.divisors": ("density_test", "trial_division"),
    "_named.elementwise": (
        "is_carmichael",
        "is_euler_jacobi_probable_prime",
        "is_fermat_probable_prime",
        "is_strong_probable_prime",
    ),
    "_named.lucas_sequences": ("bpsw", "strong_lucas"),
    "_named.polynomials": ("poly_powmod",),
    "_named.primitive_roots": ("lucas",),
    "_named.random_modulus": ("agrawal_biswas",),
    "_named.special_forms": ("lucas_lehmer", "proth"),
    "_named.verdict": ("Verdict",),
    "_named.witnesses": ("fermat", "miller", "miller_rabin", "solovay_strassen"),
    "_primes.counting": ("nth_prime", "prime_pi"),
    "_primes.drawing": ("random_prime", "random_prime_between"),
    "_primes.listing": ("iter_primes", "primes"),
    "_primes.neighbours": ("next_prime", "prev_prime"),
    "_primes.testing": ("is_prime",),
    "_watch": ("TimedOut",),
}
_SUBPACKAGES = ("fingerprints", "randomized", "ufuncs")
_HOMES = {name: home for home, names in _EXPORTS.items() for name in names}

__all__ = sorted([*_HOMES, *_SUBPACKAGES])


def __getattr__(name: str) -> object:
    """Loads a name on first use, which keeps the import quick."""
    if name in _SUBPACKAGES:
        return _importlib.import_module(f"{__name__}.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(_importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


def _choose_kernel() -> None:
    """A core that is not built, or a kernel that cannot run, fails the import and not some later call."""
    kernel = _importlib.import_module(f"{__name__}._kernel")
    importer = _sys._getframe(2)
    while importer.f_back and importer.f_code.co_filename.startswith("<frozen importlib"):
        importer = importer.f_back
    # runpy is on its way to the command, which chooses for itself: a failed import has status 1, its "no".
    if importer.f_globals.get("__name__") != "runpy":
        kernel.obey_environment()


_choose_kernel()
# numba has looked for extensions already, and left ours for now: see that module.
if "_primality_numba" in _sys.modules:
    _importlib.import_module(f"{__name__}._numba")
