"""For mypy --strict, and never run: what the functions that are not elementwise take and give.

An unused `type: ignore` is an error there, so each one marks a call that must be rejected.
"""

from collections.abc import Iterator
from typing import Any, Literal, assert_type

import numpy as np

import primality_core as pc

Array = np.ndarray[Any, np.dtype[Any]]
n = np.int64(97)
rng = np.random.default_rng(1)

# Primes
assert_type(pc.iter_primes(n), Iterator[int])
assert_type(pc.divisors(100, progress=lambda step: assert_type(step.total, int | None)), list[int])
assert_type(pc.prime_pi(100, progress=lambda step: print(step.total)), int)
assert_type(pc.divisor_sigma(6) + pc.divisor_sigma(6, k=2), int)
assert_type(pc.discrete_log(2, 3, n), int | None)
assert_type(pc.nth_prime(100, timeout=0.5), int)
assert_type(pc.random_prime(64, safe=True, rng=rng), int)
assert_type(pc.random_prime_between(n, 200, rng=1), int)
assert_type(pc.kernel_info()["available"], list[str])
pc.iter_primes(2.0)  # type: ignore[arg-type]
pc.random_prime(64.0)  # type: ignore[arg-type]
pc.random_prime(64, rng=0.5)  # type: ignore[arg-type]
pc.random_prime_between(1, 1e9)  # type: ignore[arg-type]

# Factoring
assert_type(pc.factor(n, timeout=1), dict[int, int])
assert_type(pc.perfect_power(n), tuple[int, int] | None)
table = assert_type(pc.factor_many([12, 35]), pc.FactorTable)
assert_type(table[0], dict[int, int])
assert_type(list(table), list[dict[int, int]])
pc.factor(12.0)  # type: ignore[arg-type]
pc.factor("12")  # type: ignore[arg-type]
pc.factor(12, timeout="1")  # type: ignore[arg-type]
pc.factor(12, progress=True)  # type: ignore[arg-type]
pc.perfect_power(np.float64(8))  # type: ignore[arg-type]

# Modular arithmetic
assert_type(pc.crt([2, n], np.array([3, 5])), tuple[int, int])
assert_type(pc.sqrt_mod(4, n), list[int])
assert_type(pc.multiplicative_order(10, n), int)
assert_type(pc.primitive_root(n), int | None)
assert_type(pc.is_primitive_root(5, n), bool)
assert_type(pc.poly_powmod(range(3), 7, 3, n), list[int])
pc.crt([2.0], [3])  # type: ignore[list-item]
pc.crt(2, [3])  # type: ignore[arg-type]
pc.sqrt_mod(4.0, 7)  # type: ignore[arg-type]
pc.multiplicative_order(10, 7.0)  # type: ignore[arg-type]
pc.primitive_root(7.0)  # type: ignore[arg-type]
pc.is_primitive_root(3.0, 7)  # type: ignore[arg-type]
pc.poly_powmod([0.5], 7, 3, 7)  # type: ignore[list-item]

# The named tests
assert_type(pc.trial_division(n), pc.Verdict)
assert_type(pc.density_test(n, rounds=5, rng=rng), pc.Verdict)
assert_type(pc.fermat(n, bases=[2, n]), pc.Verdict)
assert_type(pc.solovay_strassen(n, bases=range(2, 9)), pc.Verdict)
assert_type(pc.miller_rabin(n, bases=np.array([2, 3])), pc.Verdict)
assert_type(pc.miller(n), pc.Verdict)
assert_type(pc.lucas(n), pc.Verdict)
assert_type(pc.strong_lucas(n), pc.Verdict)
assert_type(pc.lucas_lehmer(n).residue, int | None)
assert_type(pc.proth(n, timeout=1), pc.Verdict)
assert_type(pc.bpsw(n), pc.Verdict)
assert_type(pc.agrawal_biswas(n, rounds=2), pc.Verdict)
verdict = assert_type(pc.aks(n, variant=np.str_("2004")), pc.Verdict)
assert_type(verdict.n, int)
assert_type(verdict.status, Literal["prime", "probable prime", "composite", "neither"])
assert_type(verdict.witness, int | None)
assert_type(verdict.factor, int | None)
assert_type(verdict.error_bound, float | None)
assert_type(verdict.chain, tuple[int, ...] | None)
verdict.n = 5  # type: ignore[misc]
pc.trial_division(7.0)  # type: ignore[arg-type]
pc.density_test(7, rounds=1e3)  # type: ignore[arg-type]
pc.fermat(7, bases=2)  # type: ignore[arg-type]
pc.solovay_strassen(7, bases="23")  # type: ignore[arg-type]
pc.miller_rabin(7, bases=[2.0])  # type: ignore[list-item]
pc.miller(7.0)  # type: ignore[arg-type]
pc.lucas(7.0)  # type: ignore[arg-type]
pc.strong_lucas(7.0)  # type: ignore[arg-type]
pc.bpsw([7])  # type: ignore[arg-type]
pc.agrawal_biswas(7.0)  # type: ignore[arg-type]
pc.aks(7, variant=2004)  # type: ignore[arg-type]

# Proofs
certificate = assert_type(pc.prove(n, method="pratt"), pc.Certificate)
assert_type(certificate.n, int)
text = assert_type(certificate.dumps("mpu"), str)
assert_type(certificate.check(timeout=1), None)
assert_type(pc.Certificate.loads(text.encode()), pc.Certificate)
assert_type(pc.verify(certificate, n), bool)
assert_type(pc.verify(text), bool)
assert_type(pc.NotPrimeError(verdict).verdict, pc.Verdict)
pc.prove(7.0)  # type: ignore[arg-type]
pc.verify(7)  # type: ignore[arg-type]
pc.verify(text, 7.0)  # type: ignore[arg-type]
pc.Certificate.loads(7)  # type: ignore[arg-type]
