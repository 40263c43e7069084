"""The provers and the formats."""

import json
import pickle
import random

import gmpy2
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import primality_core as pc
from tests import TESTS, hard_numbers
from tests.processes import assert_stops_on_ctrl_c, posix_only

SAMPLES = TESTS / "samples"
METHODS = ("auto", "pratt", "n-1", "ecpp")
PRATT_23 = "C(23) = (7, 2, C(2), 11, (2, 2, C(2), 5, (2, 2, C(2))))"


def prime_of(bits, seed=0):
    return int(gmpy2.prev_prime(random.Random(seed).getrandbits(bits - 1) | 1 << (bits - 1) | 4))


def kinds_in(certificate):
    return {step["type"] for step in json.loads(certificate.dumps())["steps"]}


def check_round_trips(certificate, n, formats):
    assert certificate.n == n
    assert certificate.check() is None
    assert pickle.loads(pickle.dumps(certificate)) == certificate
    for name in formats:
        text = certificate.dumps(name)
        assert pc.verify(text, n)
        assert pc.Certificate.loads(text).dumps(name) == text


@pytest.mark.parametrize("method", METHODS)
def test_every_small_number(method):
    for n in range(-2, 600):
        if sympy.isprime(n):
            check_round_trips(
                pc.prove(n, method=method), n, ("json", "mpu", "pari", "pratt")[: 3 + (method == "pratt")]
            )
        else:
            with pytest.raises(pc.NotPrimeError) as caught:
                pc.prove(n, method=method)
            assert (caught.value.verdict.n, bool(caught.value.verdict)) == (n, False)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("bits", [63, 64, 65, 66, 80, 96, 97, 128, 129, 150])
def test_each_method_at_each_boundary(method, bits):
    allowed = {"pratt": {"Lucas"}, "n-1": {"BLS5", "Pocklington"}, "ecpp": {"ECPP" if bits > 64 else "Small"}}
    for n in (prime_of(bits), prime_of(bits, 1), int(gmpy2.next_prime(2 ** (bits - 1)))):
        certificate = pc.prove(n, method=method)
        check_round_trips(
            certificate, n, ["json", "mpu", *{"pratt": ["pratt"], "ecpp": ["pari"]}.get(method, [])]
        )
        assert method == "auto" or kinds_in(certificate) <= allowed[method]


@given(st.integers(2**64, 2**330))
def test_any_prime(start):
    n = int(gmpy2.next_prime(start))
    assert pc.verify(pc.prove(n, method="ecpp"), n)


def test_a_larger_prime_on_each_kernel(kernel):
    check_round_trips(pc.prove(prime_of(700), method="ecpp"), prime_of(700), ("json", "pari"))


@pytest.mark.exhaustive
@pytest.mark.parametrize("n", [prime_of(2048), 2**2203 - 1], ids=range(2))
def test_beyond_2000_bits(n):
    assert pc.verify(pc.prove(n, method="ecpp"), n)


def test_auto_sees_an_easy_n_minus_1():
    assert kinds_in(pc.prove(3 * 2**2208 + 1)) == {"BLS5"}
    assert kinds_in(pc.prove(pc.random_prime(200, safe=True, rng=1))) >= {"Pocklington", "ECPP"}


def test_n_minus_1_need_not_be_factored_whole():
    hard = prime_of(200) * prime_of(201)
    n = next(n for k in range(1, 9999) if sympy.isprime(n := k * 2**100 * 3**70 * hard + 1))
    assert pc.verify(pc.prove(n, method="n-1", timeout=20), n)


def test_composites_get_a_witness():
    for n in (
        *hard_numbers.big_base2_pseudoprimes()[:20],
        *hard_numbers.big_carmichael_numbers()[:9],
        10**5000,
    ):
        with pytest.raises(ValueError, match="is composite") as caught:
            pc.prove(n)
        verdict = pickle.loads(pickle.dumps(caught.value)).verdict
        assert verdict.witness or verdict.factor


def test_pratts_notation_and_tree():
    assert pc.verify(PRATT_23, 23)
    assert pc.Certificate.loads(PRATT_23).dumps("pratt") == PRATT_23
    assert not pc.verify(PRATT_23.replace("(7,", "(2,"))
    assert [line.split()[-1] for line in str(pc.prove(7, method="pratt")).splitlines()] == [
        "3",
        "2",
        "2",
        "2",
    ]
    n = prime_of(120)
    assert 4 * len(pc.prove(n, method="pratt").dumps("pratt")) < 5 * 120**2


@pytest.mark.parametrize(
    ("method", "name"), [("ecpp", "pratt"), ("pratt", "pari"), ("n-1", "pari"), ("ecpp", "xml")]
)
def test_a_format_that_cannot_hold_the_proof(method, name):
    with pytest.raises(ValueError, match="format"):
        pc.prove(2**89 - 1, method=method).dumps(name)


@pytest.mark.parametrize(
    "path", sorted({*SAMPLES.iterdir()} - {*SAMPLES.glob("fingerprint-*")}), ids=lambda path: path.name
)
def test_stored_samples_open_however_they_were_saved(path):
    text = path.read_text()
    certificate = pc.Certificate.loads(text)
    assert pc.verify(certificate)
    for saved in (text.encode("utf-8-sig"), text.encode("utf-16"), f"\n {text}\n".replace("\n", "\r\n")):
        assert pc.Certificate.loads(saved) == certificate


def test_version_1_has_every_kind_of_step_and_is_written_unchanged():
    text = (SAMPLES / "version-1.json").read_text()
    assert kinds_in(pc.Certificate.loads(text)) == {
        "Small",
        "Lucas",
        "Pocklington",
        "BLS3",
        "BLS5",
        "BLS15",
        "ECPP",
    }
    assert pc.Certificate.loads(text).dumps() == text


MPU = "[MPU - Primality Certificate]\nProof for:\nN 23\n"
JSON = '{"format": "primality-core certificate", "version": 1, "n": "23", "steps": [%s]}'


def test_the_liberties_of_the_mpu_format():
    text = "chatter\n[MPU - Primality Certificate]\n# note\nBase 16\nProof for:\nN 17\n\n"
    text += "type bls5\nN 17\nQ[1] B\nA[0] 5\n--\n"
    assert pc.verify(text, 23)


@pytest.mark.parametrize(
    "text",
    [
        *(
            "",
            "hello",
            "{",
            "{}",
            "[]",
            "[[1, 2]]",
            "7 7",
            "C(23) =",
            "C(23) = (7, 2, C(3))",
            PRATT_23[:-1],
            PRATT_23 + ")",
        ),
        *("[[2^64+13, 1, 1, 1, [1, 1]]]", "__import__('os')", "\N{ARABIC-INDIC DIGIT SEVEN}", "7" * 50_001),
        *(
            MPU + "Type Primo\nN 23",
            MPU + "Type BLS3\nN 23",
            MPU + "Type Small\nN 23\nN 23",
            MPU + "Type Small\nN 23\nX 1",
        ),
        *(MPU + "Proof for:\nN 29", MPU + "Base 7", MPU + "Type Lucas\nN 23\nQ[2] 11\nA 5", MPU[:30]),
        *(JSON % "1", JSON % '{"type": "Small", "n": 23}', JSON % '{"type": "Small"}', JSON % '{"type": []}'),
        *((JSON % "").replace("1,", "3,"), (JSON % "").replace('"n"', '"n": "4", "n"'), JSON % ("[" * 10**5)),
        JSON % ('"' + "]" * 10**5 + '",' + '["]",' * 10**5),
        "C(3) = " + "(2, 3, " * 10**4,
    ],
    ids=lambda text: ascii(text[-25:]),
)
def test_unreadable_text(text):
    with pytest.raises(ValueError, match=r"\w"):
        pc.verify(text)


def test_more_digits_than_python_converts():
    text = (JSON % "").replace("23", "1" * 6000)
    certificate = pc.Certificate.loads(text)
    assert not pc.verify(certificate)
    assert "1" * 6000 in certificate.dumps("mpu")
    assert "6000 digits" in repr(certificate)


def test_refusals():
    for call in (lambda: pc.prove(7.0), lambda: pc.verify(7), lambda: pc.verify("7", 7.0), pc.Certificate):
        with pytest.raises(TypeError):
            call()
    with pytest.raises(ValueError, match="method"):
        pc.prove(7, method="aks")


@posix_only
def test_ctrl_c():
    assert_stops_on_ctrl_c("pc.prove(2**3217 - 1, method='ecpp')")
