"""Primo's formats, and Math::Prime::Util's blocks that borrow its curves."""

import pickle
import re
import shutil
import subprocess
from dataclasses import replace
from functools import cache
from pathlib import Path

import gmpy2
import pytest

import primality_core as pc
from primality_core._certificates import formats
from primality_core._certificates.formats import json_text, limits
from primality_core._certificates.steps import BLS15
from tests.certificates import primo_oracle
from tests.certificates.test_certificates import SAMPLES, kinds_in, prime_of
from tests.certificates.test_other_programs import PRIMES, mpu, pari

OURS, PARIS, FORMAT_3, BLOCKS = (
    (SAMPLES / name).read_text()
    for name in ("format-4.primo", "from-pari.primo", "format-3.primo", "primo-curves.mpu")
)
VCERT = Path("/usr/share/doc/libmath-prime-util-gmp-perl/examples/vcert.c")


def is_accepted(text, n=None):
    try:
        return pc.verify(text, n)
    except ValueError:
        return False


@cache
def written():
    """Our text for proofs by each prover."""
    some = [p for p in PRIMES[:20] if p != 2**64 + 13]
    certificates = [pc.prove(p, method=method) for method in ("auto", "ecpp") for p in PRIMES]
    certificates += map(pc.Certificate.loads, pari("primecert", some) + mpu("prime_certificate", some))
    certificates += [pc.prove(3 * 2**189 + 1), pc.prove(pc.random_prime(150, safe=True, rng=1))]
    certificates.append(pc.Certificate.loads(OURS))
    return [(certificate.n, certificate.dumps("primo")) for certificate in certificates]


def test_what_we_write_holds():
    assert all(primo_oracle.verdicts(text for _, text in written()))
    steps = [step for _, text in written() for step in primo_oracle.parsed(text)[1]]
    assert {"".join(step) for step in steps} == {"SB", "SQ", "SWJT", "SWABT"}
    assert {(step["A"] == 0, step["B"] == 0) for step in steps if "A" in step} == {(0, 0), (0, 1), (1, 0)}
    for n, text in written():
        assert pc.verify(text, n)
        assert pc.Certificate.loads(text).dumps("primo") == text
        assert pc.Certificate.loads(primo_oracle.as_format_3(text)) == pc.Certificate.loads(text)


@pytest.mark.skipif(not (VCERT.exists() and shutil.which("cc")), reason="vcert.c is not installed")
def test_the_verifier_from_math_prime_util_accepts_ours(tmp_path):
    if subprocess.run(["cc", "-w", VCERT, "-o", tmp_path / "vcert", "-lgmp", "-lm"]).returncode:
        pytest.skip("vcert.c needs GMP's headers")
    texts = [text for _, text in written()] + [OURS.replace("W=$", "W=$1")]
    statuses = [subprocess.run([tmp_path / "vcert", "-q", "-"], input=t.encode()).returncode for t in texts]
    assert statuses == [0] * len(written()) + [2]


def test_we_accept_what_pari_exports():
    texts = pari("simplify", [f"primecertexport(primecert({p}), 1)" for p in PRIMES])
    assert all(pc.verify(text, p) for text, p in zip(texts, PRIMES, strict=True))


def test_mpus_curve_blocks():
    texts = [pc.prove(p, method="ecpp").dumps("primo") for p in PRIMES[5:16]]
    blocks = list(map(primo_oracle.as_mpu, texts))
    assert mpu("verify_prime", [*blocks[:4], BLOCKS]) == ["1"] * 5
    assert list(map(pc.Certificate.loads, blocks)) == list(map(pc.Certificate.loads, texts))


@pytest.mark.parametrize("name", ["blocks.mpu", "primo-curves.mpu"])
@pytest.mark.parametrize("comment", [" # N 7, and more", "#"])
def test_mpus_trailing_comments(name, comment):
    text = (SAMPLES / name).read_text()
    assert pc.Certificate.loads(text.replace("\n", f"{comment}\n")) == pc.Certificate.loads(text)


def test_other_lucas_parameters_are_replaced():
    first, *rest = pc.Certificate.loads(OURS)._steps
    assert isinstance(first, BLS15)
    scaled = replace(first, lp=first.lp * 10**20, lq=first.lq * 10**40)
    assert pc.Certificate._of(first.n, [scaled, *rest]).dumps("primo") == OURS
    with pytest.raises(ValueError, match="BLS15"):
        pc.Certificate._of(first.n, [replace(first, lp=0, lq=0), *rest]).dumps("primo")


def test_proofs_that_the_format_cannot_hold():
    for n, method in (2**89 - 1, "pratt"), (2**127 - 1, "n+1"), (3 * 2**2208 + 1, "auto"):
        with pytest.raises(ValueError, match='prove with method="ecpp"'):
            pc.prove(n, method=method).dumps("primo")


def test_a_false_step_is_not_written_as_a_true_one():
    (step,) = pc.prove(3 * 2**189 + 1)._steps
    curve, *rest = pc.prove(prime_of(100), method="ecpp")._steps
    for steps in (
        [replace(step, bases=(1,))],
        [replace(curve, y=curve.y + 1), *rest],
        [replace(curve, q=curve.n)],
    ):
        with pytest.raises(ValueError, match="the primo format"):
            pc.Certificate._of(steps[0].n, steps).dumps("primo")


@pytest.mark.parametrize("text", [OURS, FORMAT_3, BLOCKS], ids=["4", "3", "mpu"])
def test_every_cut_is_rejected(text):
    n = pc.Certificate.loads(text).n
    assert not any(is_accepted(text[:size], n) for size in range(len(text.rstrip())))


def test_only_a_cut_in_a_long_last_t_can_leave_a_proof():
    cuts = [PARIS[:size] for size in range(len(PARIS.rstrip())) if is_accepted(PARIS[:size])]
    assert all(len(cut) > PARIS.rindex("T=") for cut in cuts)
    assert all(primo_oracle.verdicts(cuts))


def changes(text):
    """Each key, with texts in which its value is another."""
    n = pc.Certificate.loads(text).n
    for match in re.finditer(r"(?m)^([A-Z])(\$=|=| )(\S+)$", text):
        key, sign, digits = match.groups()
        old = int(digits, 16) if sign == "$=" else int(digits.replace("$", "0x"), 0)
        for new in {old + 1, old - 1, old + 2, 2 * old, -old, 0, 1, old + n, old - n} - {old}:
            yield key, f"{text[: match.start(3)]}{new:{'X' if sign == '$=' else 'd'}}{text[match.end() :]}"


@pytest.mark.parametrize("text", [OURS, PARIS], ids=["ours", "PARI's"])
def test_a_changed_value_passes_only_as_another_true_proof(text):
    keys, texts = zip(*changes(text), strict=True)
    ours = list(map(is_accepted, texts))
    assert {key for key, passes in zip(keys, ours, strict=True) if passes} <= set("TABQ")
    differ = {key for key, a, b in zip(keys, ours, primo_oracle.verdicts(texts), strict=True) if a != b}
    assert differ <= set("AB")  # whose range is wider with us


@pytest.mark.parametrize("text", [FORMAT_3, BLOCKS], ids=["3", "mpu"])
def test_a_changed_value_in_the_forms_with_r(text):
    passing = [(key, changed) for key, changed in changes(text) if is_accepted(changed)]
    assert {key for key, _ in passing} <= set("TABQ")
    assert set(mpu("verify_prime", [pc.Certificate.loads(t).dumps("mpu") for _, t in passing])) == {"1"}


def test_the_liberties_of_the_format():
    decimal = re.sub(r"\$(\w+)", lambda match: str(int(match[1], 16)), OURS)
    for text in (
        decimal,
        OURS.replace("$", "0x").replace("=", " = "),
        "Certified!\n" + OURS + "\n[Signature]\n1=$zz\n",
        OURS.replace("Written by", "N=7\n[MPU - Primality Certificate]\n\N{EURO SIGN}").encode("cp1252"),
        OURS.replace("[Candidate]", "[Candidate]\nFile=C:\\n.in\nExpression=2^7-1").replace("\n", "\r"),
    ):
        assert pc.Certificate.loads(text) == pc.Certificate.loads(OURS)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (OURS.replace("Format=4", "Format=2"), "Format=3 or Format=4"),
        (OURS.replace("[Candidate]", "[Other]"), r"\[Candidate\]"),
        (OURS.replace("[2]", "[3]"), r"expected section \[2\]"),
        (OURS + OURS, "expected section"),
        (OURS.replace("TestCount=", "TestCount=1"), "TestCount"),
        (re.sub("TestCount.*", "", OURS[: OURS.index("[1]")]), "TestCount"),
        (OURS.replace("Q=", "X="), r"\[1\]: it must have just the keys"),
        (OURS.replace("Q=", "S="), "repeated"),
        (OURS.replace("Q=$", "Q=-$"), "Q must be"),
        (OURS.replace("Q=$", "Q=$-"), "digits"),
        (OURS.replace("T=$", "T=-$"), "T must be"),
        (OURS.replace("J=$", "J=$FF").replace("J=-$", "J=$FF"), "J must be"),
        (OURS.replace("N=$", "N=$" + "F" * 45_000), "limit of 50000 digits"),
        (FORMAT_3.replace("Type=2", "Type=5"), "Type from 0 to 4"),
        (re.sub("TestCount.*", "", FORMAT_3[: FORMAT_3.rindex("[")]), "Type=0"),
        (FORMAT_3 + "[9]\nType=0", "expected the end"),
        (BLOCKS.replace("\nR ", "\nQ "), "block: it must have just"),
    ],
    ids=lambda value: value if len(value) < 40 else "",
)
def test_unreadable_text(text, cause):
    with pytest.raises(ValueError, match=cause):
        pc.Certificate.loads(text)


@pytest.mark.parametrize(
    ("n", "count"), [(2**100 + 1, 100_001), (10**49_000 + 1, 5000)], ids=["steps", "bits"]
)
def test_short_steps_cannot_fill_the_memory(n, count):
    steps = "".join(f"[{i + 1}]\nS=1\nW=3\nJ=1\nT=1\n" for i in range(count))
    with pytest.raises(ValueError, match="the limit of"):
        pc.Certificate.loads(f"{OURS[: OURS.index('N=')]}N={gmpy2.mpz(n)}\n{steps}")


def test_the_sample_has_every_kind_of_step():
    assert kinds_in(pc.Certificate.loads(OURS)) == {"BLS15", "Pocklington", "ECPP"}
    assert primo_oracle.as_format_3(OURS) == FORMAT_3


@pytest.mark.parametrize("limit", ["MOST_CHARACTERS", "MOST_PARTS"])
def test_a_proof_too_long_for_json_is_not_written_so_but_pickles(limit, monkeypatch):
    certificate = pc.Certificate.loads(OURS)
    size = {"MOST_CHARACTERS": len(OURS), "MOST_PARTS": OURS.count("\n")}[limit]
    for module in (formats, json_text, limits):
        monkeypatch.setattr(module, limit, size, raising=False)
    assert pc.Certificate.loads(OURS) == certificate
    assert pickle.loads(pickle.dumps(certificate)) == certificate
    with pytest.raises(ValueError, match="json format cannot hold"):
        certificate.dumps()


def test_the_pickle_of_a_long_proof_opens_in_later_releases():
    stored = (
        b"c__builtin__\ngetattr\n(cprimality_core\nCertificate\nV_of_records\ntR"
        b"(I23\n((VPocklington\n(Vn\nI23\nVq\nI11\nVa\nI5\ndtltR."
    )
    assert pc.verify(pickle.loads(stored), 23)
