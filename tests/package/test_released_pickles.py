"""What a release pickled opens whole."""

import pickle

import numpy as np
import pytest

import primality_core as pc
from primality_core.fingerprints import Fingerprint
from tests import TESTS

DATA = b"stored data"


class Unpickler(pickle.Unpickler):
    """The samples hold arrays from NumPy 2, whose module names NumPy knows only from 1.26.1."""

    def find_class(self, module, name):
        if np.__version__ == "1.26.0":
            module = module.replace("numpy._core", "numpy.core")
        return super().find_class(module, name)


@pytest.fixture(params=[2, 5])
def stored(request):
    with (TESTS / f"releases/pickles-1.protocol-{request.param}").open("rb") as file:
        return Unpickler(file).load()


def test_certificates(stored):
    for name, n in {"small": 97, "pratt": 1000003, "n-1": 2**89 - 1, "ecpp": 10**40 + 121}.items():
        assert type(stored[name]) is pc.Certificate
        assert stored[name].n == n
        assert pc.verify(stored[name])


def test_fingerprints(stored):
    for name in ("given", "drawn"):
        prime = stored[name].prime
        assert stored[name] == Fingerprint(prime, int.from_bytes(DATA, "big") % prime, len(DATA))
        assert stored[name].matches(DATA)
        assert stored[name].drawn == (name == "drawn")


def test_streams_carry_on(stored):
    stored["stream"].update(DATA[6:])
    assert stored["stream"].result() == stored["given"]
    windows = [int.from_bytes(DATA[at : at + 3], "big") % 65537 for at in range(4, 9)]
    assert stored["rolling"].update(DATA[6:]).tolist() == windows


def test_a_matcher(stored):
    assert [column.tolist() for column in stored["matcher"].find_all(DATA)] == [[1, 3], [0, 1]]


def test_a_certificate_in_the_form_for_those_too_long_for_json():
    stored = pickle.loads((TESTS / "releases/pickles-2.records").read_bytes())
    assert stored == pc.Certificate.loads((TESTS / "samples/version-2.json").read_text())
