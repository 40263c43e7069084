"""timeout=, progress= and Ctrl-C, on each path of every public function that takes a timeout."""

import gc
import inspect
import itertools
import json
import os
import pickle
import signal
import threading
import time
from contextlib import contextmanager
from math import prod

import gmpy2
import numpy as np
import pytest

import primality_core as pc
from bench.graph_families import nested_blossoms
from primality_core import FactoringTimedOut, TimedOut
from primality_core._watch import Watch
from tests.processes import output_of, posix_only

PATIENCE = 0.12
# In the CPU seconds of the calling thread, which a busy machine does not stretch.
ALLOWANCE = 2

PRIME = 2**1279 - 1  # n - 1 is too hard to factor
HUGE = 2**86243 - 1  # a prime, of which one test takes many seconds
HARD = (2**521 - 1) * (2**607 - 1)
HARD_WORD = 4294967291 * 4294967279
SMOOTH_PRIME = int(gmpy2.primorial(2657)) + 1  # n - 1 factors at once, into 384 primes
SAFE_PRIME = 2**79 + 351
PROTH_PRIME = 3 * 2**3912 + 1


def call(*arguments, **keywords):
    return arguments, keywords


def repeated(word, count=10**8):
    return np.broadcast_to(np.uint64(word), count)


def raised(base, exponent):
    return int(gmpy2.mpz(base) ** exponent)


def json_text(n, *steps):
    return json.dumps({"format": "primality-core certificate", "version": 1, "n": str(n), "steps": steps})


def one_step(kind, n, **numbers):
    """A certificate whose first step meets the cheap conditions."""
    fields = {name: gmpy2.mpz(x).digits() for name, x in {"n": n, **numbers}.items()}
    return json_text(fields["n"], {"type": kind, **fields}, {"type": "Small", "n": fields["q"]})


def random_edges(vertices, count):
    return np.random.default_rng(1).integers(vertices, size=(count, 2))


def true_curves(count):
    """y*y = x**3 + a x has n + 1 points modulo this prime. Only the last step, for q, is false."""
    n, q = 3 * 2**3276 - 1, 3 * 2**3274
    curves = ({"n": n, "q": q, "a": y * y - 1, "b": 0, "m": n + 1, "x": 1, "y": y} for y in range(2, count))
    steps = ({"type": "ECPP"} | {name: str(value) for name, value in curve.items()} for curve in curves)
    return json_text(n, *steps, {"type": "Small", "n": str(q)})


def unsatisfiable(width, variables=300):
    rng = np.random.default_rng(1)
    shape = (30 * variables, width)
    return rng.integers(1, variables, shape) * rng.choice([1, -1], shape)


def implications(count):
    """x1 = x2 = ..., which the walk leaves to the implication graph."""
    x = np.arange(1, count)
    return np.concatenate([np.stack([x, -x - 1], 1), np.stack([-x, x + 1], 1)])


def slow_yes(*_):
    time.sleep(0.01)
    return True


class EndlessFile:
    def __init__(self, unit=b"a"):
        self.unit = unit

    def read(self, size):
        return self.unit * size


# A path is a name, and a function that makes the arguments of a call that takes many seconds.
OF_DATA = {
    "a buffer": lambda: call(np.broadcast_to(np.uint8(1), 10**13)),
    "a file": lambda: call(EndlessFile()),
}
OF_WITNESSES = {
    "many rounds": lambda: call(2**61 - 1, rounds=10**12),
    "endless bases": lambda: call(97, bases=itertools.count(2)),
}
OF_HUGE = {"by shifts": lambda: call(HUGE), "by division": lambda: call(raised(3, 54_000) + 2)}
OF_GRAPHS = {
    "tutte": lambda: call(random_edges(3000, 40_000), method="tutte"),
    "blossom": lambda: call(nested_blossoms(10**6), 10**6),
}
OF_FACTORS = {"big": lambda: call(HARD), "words": lambda: call(repeated(HARD_WORD))}
OF_UNITS = {"factoring": PRIME, "many powers": SMOOTH_PRIME}
OF_STEPS = {
    "a huge power": lambda: one_step("BLS3", HUGE, q=HUGE // 2, a=3),
    "a huge Lucas sequence": lambda: one_step("BLS15", 4 * HUGE - 1, q=HUGE, lp=0, lq=1),
    "a huge curve": lambda: one_step("ECPP", HUGE, q=HUGE - 2, a=1, b=7, m=HUGE - 2, x=1, y=3),
}

ENDLESS = {
    "next_prime": {
        "huge": lambda: call(10**20_000),
        "a big range": lambda: call(range(2**64, 2**64 + 10**7)),
        "a masked array": lambda: call(np.ma.array(repeated(2**63, 10**7), mask=np.arange(10**7) == 0)),
    },
    "prev_prime": {
        "words": lambda: call(repeated(2**63)),
        "a list of big": lambda: call([2**1000] * 10**5),
    },
    "primes": {
        "words": lambda: call(10**19, 10**19 + 10**9),
        "tested words": lambda: call(10**19, 10**19 + 3 * 10**8),
        "big": lambda: call(10**400, 10**400 + 10**9),
    },
    "prime_pi": {
        "the largest": lambda: call(10**18),
        "a long array": lambda: call(np.broadcast_to(np.arange(10**4), (10**4, 10**4))),
        "far apart": lambda: call(np.arange(1000) * 10**11),
        "close together": lambda: call(np.arange(10**6) * 10**6),
    },
    "nth_prime": {"large": lambda: call(10**15), "many": lambda: call(np.arange(1, 10**6) * 10**5)},
    "random_prime": {
        "safe": lambda: call(8000, safe=True),
        "the largest": lambda: call(100_000, rng=1),
    },
    "random_prime_between": {"huge": lambda: call(10**20_000, 10**20_001, rng=1)},
    "factor": {
        "the quadratic sieve": lambda: call((2**127 - 1) * (2**107 - 1), threads=1),
        "on threads": lambda: call((2**127 - 1) * (2**107 - 1), threads=3),
        "trial division": lambda: call((2**89 - 1) * HUGE),
        "many known divisors": lambda: call(raised(HARD, 100), known=range(3, 10**6)),
        "ECM in lanes": lambda: call(HARD),
        "ECM in gmpy2": lambda: call((2**4423 - 1) * PRIME),
        "a huge smooth number": lambda: call(raised(gmpy2.primorial(80_000), 40)),
        "a huge power": lambda: call(raised(8209, 250_007)),
    },
    "factor_many": {
        "words": lambda: call(repeated(HARD_WORD, 10**6)),
        "a list of big primes": lambda: call([PRIME] * 10**5),
        "two words": lambda: call([(2**64 - 59) * (2**61 - 1)] * 10**4),
    },
    "partial_factor": {"trials": lambda: call(HARD, 10**11), "factoring": lambda: call(HARD, 2**200)},
    "smooth_part": {
        "big": lambda: call(HARD, 10**11),
        "words": lambda: call(repeated(HARD_WORD), 2**32),
        "a list of big": lambda: call([HARD] * 10**5, 10**5),
    },
    "totient": {
        **OF_FACTORS,
        "a list of big primes": lambda: call([PRIME] * 10**5),
        "a list of big composites": lambda: call([6 * PRIME] * 10**4),
        "a list of two words": lambda: call([(2**64 - 59) * (2**61 - 1)] * 10**4),
    },
    "mobius": {**OF_FACTORS, "a dense range": lambda: call(range(10**14, 10**14 + 10**9))},
    "divisor_count": OF_FACTORS,
    "divisor_sigma": OF_FACTORS,
    "carmichael_lambda": {**OF_FACTORS, "dense": lambda: call(np.arange(10**15, 10**15 + 2 * 10**7))},
    "smallest_prime_factor": OF_FACTORS,
    "largest_prime_factor": OF_FACTORS,
    "divisors": {"factoring": lambda: call(HARD), "listing": lambda: call(gmpy2.primorial(83))},
    "is_carmichael": {
        "words": lambda: call(repeated(2**64 - 59)),
        "a list of big primes": lambda: call([PRIME] * 10**5),
        "a list of big composites": lambda: call([PRIME + 2] * 10**5),
        "huge": lambda: call(HUGE),
    },
    "sqrt_mod": {
        "factoring": lambda: call(2, HARD),
        "many twos in p - 1": lambda: call(25, raised(PROTH_PRIME, 300)),
        "lifting": lambda: call(2, raised(7, 10**6)),
        "many roots": lambda: call(1, prod(pc.primes(3, 74).tolist()) ** 100),
    },
    "nthroot_mod": {
        "factoring": lambda: call(2, 3, HARD),
        "many digits": lambda: call(3**4, 4, PROTH_PRIME),
        "a huge degree": lambda: call(3, raised(3, 10**6), raised(2, 10**4)),
        "many roots": lambda: call(1, 2**25, 5 * 2**25 + 1, limit=10**7),
    },
    "discrete_log": {
        "factoring n": lambda: call(2, 3, HARD),
        "factoring p - 1": lambda: call(2, 3, PRIME),
        "rho": lambda: call(9, 4, SAFE_PRIME),
        "many primes": lambda: call(2, 2667, SMOOTH_PRIME),
        "a prime power": lambda: call(2, 3, raised(7, 10**6)),
    },
    "multiplicative_order": {path: lambda n=n: call(3, n) for path, n in OF_UNITS.items()},
    "primitive_root": {path: lambda n=n: call(n) for path, n in OF_UNITS.items()},
    "is_primitive_root": {
        "factoring": lambda: call(3, PRIME),
        "many powers": lambda: call(2667, SMOOTH_PRIME),
    },
    "poly_powmod": {
        "words": lambda: call([1, 1], 2**10**5, 4099, 2**64 - 59),
        "big": lambda: call([1, 1], 2**10**5, 101, PRIME),
        "endless coefficients": lambda: call(itertools.count(), 2, 3, 7),
    },
    "trial_division": {
        "a word": lambda: call(2**64 - 59),
        "big": lambda: call(PRIME),
        "huge": lambda: call(2**6972593 - 1),
    },
    "density_test": {"many rounds": lambda: call(PRIME, rounds=10**12)},
    "fermat": OF_WITNESSES,
    "solovay_strassen": OF_WITNESSES,
    "miller_rabin": {
        **OF_WITNESSES,
        "bases that n divides": lambda: call(97, bases=range(0, 10**15, 97)),
        "a long chain": lambda: call(2**2**17 + 1, bases=[3]),
    },
    "miller": {"big": lambda: call(PRIME)},
    "strong_lucas": OF_HUGE,
    "bpsw": OF_HUGE,
    "lucas_lehmer": {
        "Mersenne": lambda: call(2**1257787 - 1),
        "a small k": lambda: call(3 * 2**200_000 - 1),
        "a long k": lambda: call((raised(3, 60_000) << 100_000) - 1),
    },
    "proth": {
        "Fermat": lambda: call(2**2**20 + 1),
        "a small k": lambda: call(3 * 2**200_000 + 1),
        "a long k": lambda: call((raised(3, 60_000) << 100_000) + 1),
    },
    "lucas": {path: lambda n=n: call(n) for path, n in OF_UNITS.items()},
    "agrawal_biswas": {
        "big": lambda: call(PRIME),
        "a huge power": lambda: call(raised(8209, 250_007)),
    },
    "aks": {
        "bernstein, in lanes": lambda: call(2**200 - 75),
        "bernstein, the largest": lambda: call(2**1024 - 105),
        "2004": lambda: call(2**127 - 1, variant="2004"),
        "2002": lambda: call(2**61 - 1, variant="2002"),
        "a huge power": lambda: call(raised(8209, 250_007)),
    },
    "prove": {
        "ecpp": lambda: call(2**2000 + 841, method="ecpp", threads=1),
        "ecpp on threads": lambda: call(2**2000 + 841, method="ecpp", threads=3),
        "ecpp past the lanes": lambda: call(2**9689 - 1, method="ecpp", threads=2),
        "pratt": lambda: call(PRIME, method="pratt"),
        "n-1": lambda: call(2**2000 + 841, method="n-1"),
        "n+1": lambda: call(2**2000 + 841, method="n+1"),
        "auto": lambda: call(SMOOTH_PRIME),
    },
    "verify": {
        **{path: lambda text=text: call(text()) for path, text in OF_STEPS.items()},
        "curves in lanes": lambda: call(true_curves(1000), threads=1),
        "curves on threads": lambda: call(true_curves(1000), threads=3),
        "reading json": lambda: call(
            json_text(7, {"type": "Lucas", "n": "7", "qs": ["2"] * 10**6, "a": "3"})
        ),
        "reading mpu": lambda: call(
            "[MPU - Primality Certificate]\nProof for:\nN 7\n" + "Base 10\n" * 1_999_000
        ),
        "reading pari": lambda: call(f"[{','.join(['[7,1,1,1,[1,1]]'] * 99_000)}]"),
        "reading primo": lambda: call("[PRIMO - Primality Certificate]\n" + "ID=1\n" * 1_999_000),
        "reading pratt": lambda: call("C(7) = (3" + ", 2, C(2)" * 280_000 + ")"),
    },
    "Certificate.loads": {
        "finding bases": lambda: call(f"[{gmpy2.mpz(6) ** 60_000 + 1}, [2, 3]]"),
    },
    "Certificate.check": {
        "a huge power": lambda: call(pc.Certificate.loads(OF_STEPS["a huge power"]())),
    },
    "fingerprints.fingerprint": OF_DATA,
    "fingerprints.is_palindrome": {**OF_DATA, "text": lambda: call(EndlessFile("a"))},
    "fingerprints.Fingerprint.matches": {
        "a file": lambda: call(pc.fingerprints.fingerprint(b"a"), EndlessFile()),
    },
    "fingerprints.find": {
        "a file": lambda: call(EndlessFile(), b"ab"),
        "unconfirmed": lambda: call(EndlessFile(), b"ab", confirm=False),
    },
    "fingerprints.find_all": {
        "text": lambda: call(EndlessFile("a"), "ab"),
        "the empty pattern": lambda: call(EndlessFile(), b""),
    },
    "fingerprints.Matcher.find_all": {
        "a buffer": lambda: call(
            pc.fingerprints.Matcher([bytes(k) + b"b" for k in range(40, 400)]), bytes(10**9)
        ),
    },
    "fingerprints.Matcher.scan": {"a file": lambda: call(pc.fingerprints.Matcher([b"ab"]), EndlessFile())},
    "randomized.amplify": {"slow rounds": lambda: call(slow_yes, failure=0.999)},
    "randomized.majority_vote": {"many rounds": lambda: call(lambda: 1, advantage=1e-6)},
    "randomized.las_vegas": {"never sure": lambda: call(lambda: False, lambda: True)},
    "randomized.restart": {"no result": lambda: call(lambda steps: None, mean=1, factor=1 + 1e-9)},
    "randomized.polynomials_equal": {
        "many rounds": lambda: call(*[lambda *x: sum(x)] * 2, variables=10**4, degree=2**900, error=1e-300),
    },
    "randomized.has_perfect_matching": OF_GRAPHS,
    "randomized.maximum_matching": OF_GRAPHS,
    "randomized.maximal_independent_set": {
        "large": lambda: call(random_edges(10**6, 3 * 10**6), deterministic=True),
    },
    "randomized.solve_2sat": {
        "endless clauses": lambda: call(itertools.repeat([1, 2])),
        "large": lambda: call(implications(3 * 10**6), rng=1),
    },
    "randomized.solve_ksat": {"a long walk": lambda: call(unsatisfiable(3), error=0.01)},
    "randomized.sat_from_oracle": {"many questions": lambda: call([[x] for x in range(1, 2000)], slow_yes)},
    "randomized.tsp_from_oracle": {"many questions": lambda: call(np.ones((60, 60), int), slow_yes)},
}


def public_callables():
    for prefix, home in (("", pc), ("fingerprints.", pc.fingerprints), ("randomized.", pc.randomized)):
        for name in home.__all__:
            public = getattr(home, name)
            if callable(public):
                yield prefix + name, public
            for method, function in inspect.getmembers(public, callable) if inspect.isclass(public) else ():
                if not method.startswith("_"):
                    yield f"{prefix}{name}.{method}", function


def parameters_of(function):
    try:
        return inspect.signature(function).parameters
    except ValueError:  # an exception class, or a method that it inherits
        return {}


TIMED = {name: function for name, function in public_callables() if "timeout" in parameters_of(function)}
every_path = pytest.mark.parametrize(
    ("name", "path"), [(name, path) for name, paths in ENDLESS.items() for path in paths]
)


def prepared(name, path):
    arguments, keywords = ENDLESS[name][path]()

    def run(**settings):
        result = TIMED[name](*arguments, **keywords, **settings)
        return list(result) if inspect.isgenerator(result) else result

    return run


@contextmanager
def signalled(timer, number, seconds, handler):
    """Where there are signals. A timer needs no GIL to go off."""
    if os.name != "posix":
        yield
        return
    timer, number = getattr(signal, timer), getattr(signal, number)
    before = signal.signal(number, handler)
    # Python discards what is raised in the collector's callbacks, as Hypothesis has, and in finalizers.
    gc.disable()
    signal.setitimer(timer, seconds)
    try:
        yield
    finally:
        signal.setitimer(timer, 0)
        signal.signal(number, before)
        gc.enable()


@contextmanager
def ending_promptly():
    threads, start = threading.active_count(), time.thread_time()
    with signalled("ITIMER_PROF", "SIGPROF", 30, lambda *_: pytest.fail("the call does not end")):
        yield
    assert time.thread_time() - start < PATIENCE + ALLOWANCE
    assert threading.active_count() <= threads


def test_every_function_with_a_timeout_is_in_the_table():
    assert set(ENDLESS) == set(TIMED)
    assert all(ENDLESS.values())
    assert {name for name, function in public_callables() if "progress" in parameters_of(function)} == set(
        TIMED
    )


@every_path
def test_a_timeout_and_ctrl_c_end_the_call(name, path):
    run, seen = prepared(name, path), []
    with ending_promptly(), pytest.raises(TimedOut, match=r"no answer within 0\S* seconds") as caught:
        run(timeout=PATIENCE, progress=lambda step: seen.append((step, threading.current_thread())))
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), str(copy), vars(copy)) == (caught.type, str(caught.value), vars(caught.value))
    assert seen
    for (stage, done, total), thread in seen:
        assert stage
        assert done >= 0
        assert total is None or done <= total
        assert thread is threading.current_thread()

    # Second, so that it does not fall in an import, which would leave a module half loaded.
    if os.name == "posix":
        ctrl_c = signalled("ITIMER_REAL", "SIGALRM", PATIENCE, signal.default_int_handler)
        with ending_promptly(), pytest.raises(KeyboardInterrupt), ctrl_c:
            run()


@pytest.mark.parametrize("function", [pc.totient, pc.is_carmichael])
def test_progress_counts_the_numbers_of_a_list(function):
    seen = []
    function([2**70, 2**89 - 1, 3**50], progress=seen.append)
    assert [step[1:] for step in seen] == [(0, 3), (1, 3), (2, 3)]


def test_ticks_are_reported_now_and_then():
    seen = []
    watch = Watch(progress=seen.append)
    time.sleep(0.05)
    assert sum(watch.through("adding", [1] * 1000)) == 1000
    assert seen[0] == ("adding", 0, 1000)
    assert len(seen) < 100


def test_a_small_number_needs_none_of_its_bases():
    with ending_promptly():
        assert pc.fermat(3, bases=range(10**15)).status == "prime"


def test_factoring_keeps_what_it_has_found():
    n = raised(gmpy2.primorial(8000), 20) * HARD
    with pytest.raises(FactoringTimedOut) as caught:
        pc.factor(n, timeout=0.01)
    assert prod(gmpy2.mpz(p) ** k for p, k in caught.value.found.items()) * caught.value.remaining == n


def test_an_error_in_the_callback_ends_the_call():
    with pytest.raises(ZeroDivisionError):
        pc.prime_pi(10**17, progress=lambda step: 1 / 0)


def test_a_generous_timeout_changes_nothing():
    assert pc.prime_pi(10**9, timeout=float("inf")) == pc.prime_pi(10**9, timeout=10**400) == 50847534


@pytest.mark.parametrize(
    ("keyword", "value", "error"),
    [
        ("timeout", -1, ValueError),
        ("timeout", float("nan"), ValueError),
        ("timeout", "5", TypeError),
        ("progress", 1, TypeError),
    ],
)
def test_bad_settings(keyword, value, error):
    with pytest.raises(error, match=keyword):
        pc.prime_pi(10, **{keyword: value})


@posix_only
def test_no_ctrl_c_is_lost_in_a_batch_of_big_numbers():
    program = """
        import random, signal
        numbers, fired, lost = list(range(10**100, 10**100 + 60)), [], 0
        def interrupt(*_):
            fired.append(True)
            raise KeyboardInterrupt
        def work():  # in Python 3.13.0, a loop's jump back can lie outside the try around it
            while not fired:
                pc.is_prime(numbers, threads=1)
        pc.is_prime(numbers)
        signal.signal(signal.SIGALRM, interrupt)
        for _ in range(1000):
            fired.clear()
            try:
                signal.setitimer(signal.ITIMER_REAL, random.uniform(1e-4, 1e-3))
                work()
                lost += 1
            except KeyboardInterrupt:
                pass
        print(lost)
    """
    assert output_of(program) == "0"


def test_a_duration_is_no_number_of_seconds():
    with pytest.raises(TypeError, match="seconds or None, not timedelta64"):
        pc.prove(7, timeout=np.timedelta64(5, "ms"))
