"""The parts of the elliptic curve prover, and its threads."""

import random
import threading
from functools import partial
from itertools import count, islice, pairwise, product
from math import isqrt, prod

import flint
import gmpy2
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import primality_core as pc
from primality_core import _watch
from primality_core._certificates import checker, class_groups, discriminants, ecpp, orders
from primality_core._certificates.class_polynomials import j_invariant
from primality_core._certificates.polynomial_roots import one_root
from primality_core._crew import Crew
from primality_core._modular.square_roots import SquareRoots
from primality_core._native.certificates.partial_euclid import remainders_near
from primality_core._watch import UNWATCHED, Watch
from tests import hard_numbers
from tests.certificates.test_certificates import prime_of
from tests.certificates.test_other_programs import pari


def search_for(n):
    return orders.Search(n, orders.probable_primes, Crew(), UNWATCHED)


@pytest.fixture(scope="module")
def reference():
    return pc.prove(prime_of(640), method="ecpp", threads=1)


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_the_same_certificate_on_any_kernel_and_threads(reference, kernel, threads):
    before = threading.active_count()
    assert pc.prove(reference.n, method="ecpp", threads=threads) == reference
    assert pc.verify(reference, threads=threads)
    assert threading.active_count() == before


def test_threads_start_as_asked(reference, monkeypatch):
    started, start = [], threading.Thread.start
    monkeypatch.setattr(threading.Thread, "start", lambda thread: started.append(start(thread)))
    pc.prove(reference.n, threads=1)
    pc.prove(prime_of(200), threads=4)
    assert not started
    pc.prove(reference.n, threads=3)
    assert len(started) == 2


@pytest.mark.parametrize(("threads", "error"), [(0, ValueError), (2.0, TypeError)])
def test_bad_threads(threads, error):
    proof = pc.prove(7)
    for call in (
        pc.prove,
        lambda _, **given: pc.verify(proof, **given),
        lambda _, **given: proof.check(**given),
    ):
        with pytest.raises(error, match="threads"):
            call(7, threads=threads)


@pytest.mark.parametrize("twos", [2, 3, 20, 120])
def test_primes_with_many_twos_in_n_minus_1(kernel, twos):
    n = next(n for k in range(3**100, 3**101, 2) if sympy.isprime(n := (k << twos) + 1))
    assert pc.verify(pc.prove(n, method="ecpp"), n)


@pytest.mark.parametrize("pattern", ["01", "0" * 11 + "1111"])
def test_dead_ends_are_backed_out_of(kernel, monkeypatch, pattern):
    """The longer pattern gives up links whose curves are already being made."""
    full, born, dead = orders.Search.orders, [], []

    def mortal(search, *, persist):
        born.append(search)
        for order in full(search, persist=True):
            if not persist and len(born) < 40 and pattern[len(born) % len(pattern)] == "1":
                dead.append(search)
                born.append(None)
                return
            yield order

    monkeypatch.setattr(orders.Search, "orders", mortal)
    certificate = pc.prove(prime_of(500), method="ecpp", threads=2)
    assert pc.verify(certificate)
    assert all(step.q == following.n for step, following in pairwise(certificate._steps))
    assert len(dead) >= 4


def test_a_pseudoprime_in_the_chain_is_got_round(kernel, monkeypatch):
    composites = []

    def passes_too_many(candidates, watch):
        passed = [q for q in candidates if q > 2**64 and q % 2]
        composites.extend(q for q in passed if not sympy.isprime(q))
        return passed

    monkeypatch.setattr(ecpp, "likely_primes", passes_too_many)
    for seed in range(5):
        assert pc.verify(pc.prove(prime_of(300, seed), method="ecpp", timeout=20))
    assert composites


def test_pseudoprimes_raise_in_the_prover():
    for n in (*hard_numbers.big_base2_pseudoprimes()[:6], *hard_numbers.big_carmichael_numbers()[:6]):
        with pytest.raises(ArithmeticError):
            ecpp.steps_for(n, 1, UNWATCHED)


def test_every_kind_of_discriminant_gives_a_curve(kernel):
    """The first orders of a few primes meet -3, -4, and many degrees and genera."""
    seen = set()
    for seed in range(6):
        search = search_for(prime_of(90, seed))
        links = [ecpp.Link(search, order, iter(())) for order in islice(search.orders(persist=True), 45)]
        assert sorted(step.m for step in ecpp._steps(links, UNWATCHED)) == sorted(x.order.m for x in links)
        seen |= {link.order.discriminant for link in links}
    assert {-3, -4} <= {prod(d.primes) for d in seen}
    assert {1, 2, 3, 4, 6, 8} <= {d.degree for d in seen}
    assert len(seen) > 100


def check_against_flint(discriminant):
    primes, value = discriminant.primes, prod(discriminant.primes)
    hilbert = flint.fmpz_poly.hilbert_class_poly(value)
    assert (
        hilbert.degree() == len(class_groups.reduced_forms(value)) == discriminant.degree << len(primes) - 1
    )
    p = next(
        m // 4 for u in range(2**31, 2**32) if (m := u * u - 4 * value) % 4 == 0 and sympy.isprime(m // 4)
    )
    j = j_invariant(
        primes,
        {prime: sympy.sqrt_mod(prime, p) for prime in primes},
        p,
        lambda f: int(flint.nmod_poly(list(map(int, f)), p).roots()[0][0]),
    )
    assert flint.nmod_poly(hilbert, p)(j) == 0


def test_j_invariants_against_flint():
    small, larger = discriminants.table(0).rows, discriminants.table(2).rows
    assert (
        {-3, -4, -7, -8, -163, -420}
        <= {prod(row.primes) for row in small}
        <= {prod(row.primes) for row in larger}
    )
    # -3299 and -4027 have classes that no one class generates.
    chosen = [row for row in discriminants.table(3).rows if prod(row.primes) in (-3299, -4027)]
    for degree in range(5, 17):
        chosen += islice((row for row in larger if row.degree == degree), 3)
    for discriminant in (*small, *chosen):
        check_against_flint(discriminant)


@pytest.mark.exhaustive
def test_the_j_invariants_of_whole_tables():
    for discriminant in (
        *discriminants.table(1).rows,
        *discriminants.table(2).rows[::8],
        *discriminants.table(3).rows[::200],
    ):
        check_against_flint(discriminant)


def test_composition_against_pari():
    groups = map(class_groups.reduced_forms, (-4, -23, -84, -296, -1155, -4027))
    pairs = [pair for forms in groups for pair in product(forms, repeat=2)]
    expected = pari("lift", (f"Vec(Qfb{f} * Qfb{g})[1..3]" for f, g in pairs))
    assert [str(list(class_groups.composed(*pair))) for pair in pairs] == expected


@pytest.mark.parametrize("degree", [1, 2, 3, 4, 5, 7, 20])
def test_one_root(kernel, degree):
    rng = random.Random(degree)
    for residue in (1, 2, 4, 5, 7, 8):  # a cubic's way depends on it
        p = next(p for p in pc.iter_primes(2**80 + rng.getrandbits(70)) if p % 9 == residue)
        a = rng.randrange(p)
        for roots in ([rng.randrange(p) for _ in range(degree)], [0, a, p - a, *range(1, 18)][:degree]):
            f = prod(flint.fmpz_mod_poly_ctx(p)([-root, 1]) for root in roots)
            coefficients = [gmpy2.mpz(int(c)) for c in f.coeffs()]
            assert one_root(coefficients, SquareRoots(p, UNWATCHED), UNWATCHED) in roots


def euclid(a, b):
    while b:
        yield a, b
        a, b = b, a % b
    yield a, b


@given(
    st.lists(st.integers(1, 9) | st.integers(1, 2**70), min_size=1, max_size=150),
    st.integers(1, 2**70),
    st.data(),
)
def test_lehmers_remainders_are_euclids(quotients, last, data):
    a, b = 2 * last, last
    for quotient in quotients:
        a, b = quotient * a + b, a
    pairs = list(euclid(a, b))
    limit = min(max(data.draw(st.sampled_from(pairs))[1] + data.draw(st.integers(-1, 1)), 0), a - 1)
    found = remainders_near(a, b, limit)
    assert found in pairs
    assert found[0] > limit


@pytest.mark.parametrize("bits", [8, 62, 63, 64, 65, 127, 128, 129, 1024, 3000])
def test_lehmer_leaves_few_steps(bits):
    rng = random.Random(bits)
    for _ in range(50):
        a = rng.getrandbits(bits) | 1 << bits - 1
        pairs = list(euclid(a, rng.randrange(a)))
        last = next(i for i, (_, b) in enumerate(pairs) if b <= isqrt(a))
        assert 0 <= last - pairs.index(remainders_near(*pairs[0], isqrt(a))) <= 3


@pytest.mark.parametrize("arguments", [(0, 0, 0), (5, 5, 1), (5, -1, 1), (5, 3, 2**70)])
def test_lehmer_refuses(arguments):
    with pytest.raises(ValueError, match="range"):
        remainders_near(*arguments)


def test_a_timeout_ends_the_making_of_a_large_table():
    search = orders.Search(prime_of(100), orders.probable_primes, Crew(), Watch(timeout=0.05))
    with pytest.raises(pc.TimedOut, match="listing discriminants"):
        search._usable(4)


@pytest.mark.parametrize("turn", range(4))
def test_a_callbacks_own_division_by_zero_is_not_taken_for_ours(reference, kernel, monkeypatch, turn):
    monkeypatch.setattr(_watch, "_SECONDS_BETWEEN_TICKS", 0)
    for call in (partial(pc.prove, reference.n), partial(pc.verify, reference)):
        turns = count()
        with pytest.raises(ZeroDivisionError):
            call(threads=1, progress=lambda _, turns=turns: 1 / (next(turns) - 3 * turn))


def test_a_pauses_own_division_by_zero_is_no_flaw(reference):
    turns = count()
    with pytest.raises(ZeroDivisionError):
        checker.failed_condition(reference._steps[0], lambda: 1 / (next(turns) - 40))
