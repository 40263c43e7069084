"""`prove` chooses its method by the number and the format, and `verify` reads what it writes."""

import pytest
import sympy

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
