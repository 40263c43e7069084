"""`prove` chooses its method by the number and the format, and `verify` reads what it writes."""

import gmpy2
import pytest
import sympy

from tests.certificates.test_certificates import SAMPLES

POWER_OF_A_WORD = next(n for k in range(2, 9999, 2) if sympy.isprime(n := k * 1000003**20 - 1))


@pytest.mark.parametrize("n", ["2^2203-1", "3*2^1274-1", POWER_OF_A_WORD], ids=range(3))
def test_an_easy_n_plus_1_is_used(n, primality):
    text = "\n".join(primality("prove", n).lines)
    assert text.count('"type"') == text.count("Morrison") == 1
    assert primality("verify", "-q", "-n", n, stdin=text).status == 0


@pytest.mark.parametrize("how", ["--format=mpu", "--format=pari", "--method=auto"])
def test_but_not_where_it_is_unwanted(how, primality):
    text = "\n".join(primality("prove", "2^521-1", how).lines)
    assert "Morrison" not in text
    assert primality("verify", "-q", "-n", "2^521-1", stdin=text).status == 0


@pytest.mark.parametrize("n", ["97", "2^89-1", "2^521-1", "3*2^534+1"])
def test_primos_format(n, primality):
    lines = primality("prove", n, "--format", "primo").lines
    assert lines[:2] == ["[PRIMO - Primality Certificate]", "Format=4"]
    assert primality("verify", "-q", "-n", n, stdin="\n".join(lines)).status == 0


def test_every_sample_verifies(primality):
    paths = [path for path in SAMPLES.iterdir() if not path.name.startswith("fingerprint")]
    status, lines, _ = primality("verify", *paths)
    assert (status, [line.split(": ")[1] for line in lines]) == (0, ["prime"] * len(paths))


def test_a_timeout_while_reading_ends_the_command(primality, tmp_path):
    (path := tmp_path / "slow").write_text(f"[{gmpy2.mpz(6) ** 60_000 + 1}, [2, 3]]")
    status, _, errors = primality("verify", "--timeout", "0.1", path, path)
    assert (status, errors.count("no answer")) == (2, 1)
