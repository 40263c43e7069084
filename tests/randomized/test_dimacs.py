"""DIMACS files as people and programs write them."""

import gzip
import io
import random

import numpy as np
import pytest
from pysat.formula import CNF

from primality_core.randomized import read_dimacs
from tests.randomized.formulas import random_formula

DIMACS = "c Schöning… 1 2 0\nc\np cnf 4  3 \n 1 -2 0 3\n\nc within\n4\t-1\n0\n-4 0\n"
CLAUSES = [[1, -2], [3, 4, -1], [-4]]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_dimacs_as_it_is_saved(tmp_path, encoding, newline):
    for ending in ("", "%\n0\n\n", "0\n", "\x1a"):
        (tmp_path / "f.cnf").write_text(DIMACS + ending, encoding, newline=newline)
        assert read_dimacs(tmp_path / "f.cnf") == read_dimacs(str(tmp_path / "f.cnf")) == CLAUSES


def test_a_numpy_string_is_a_path(tmp_path):
    (tmp_path / "f.cnf").write_text(DIMACS, "utf-8")
    assert read_dimacs(np.str_(tmp_path / "f.cnf")) == CLAUSES


def test_dimacs_as_it_is_written(tmp_path):
    for text in (DIMACS.removesuffix("0\n"), DIMACS.replace("p cnf", "c"), DIMACS.replace("4  3", "2 2")):
        assert read_dimacs(io.StringIO(text)) == CLAUSES
    assert read_dimacs(io.BytesIO(b"p cnf 1 2\n1 0 c why\n0\n")) == [[1], []]
    assert read_dimacs(io.BytesIO(b"p cnf 0 0\n")) == []
    clauses = random_formula(random.Random(1), 50, 200, 3)
    CNF(from_clauses=clauses).to_file(tmp_path / "f.cnf.gz")
    with gzip.open(tmp_path / "f.cnf.gz") as file:
        assert read_dimacs(file) == clauses


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"p cnf 2 3\n1 0\n2", "cut short"),
        (b"p cnf 2 2\n1 0\n%\n0", "strict=False"),
        (b"p cnf 2 1\n1 0 0\n2 0", "stray 0"),
        (b"p wcnf 2 3\n", "line 1: the header"),
        (b"1 0\np cnf 1 1", "line 2: there may be only one header"),
        (b"p cnf 2 1\n1 2.0 0", "line 2: '2.0' is not a literal"),
        (b"", "no header and no clauses"),
        (gzip.compress(b"1 0", mtime=0), "compressed"),
    ],
)
def test_refused_dimacs(data, cause):
    with pytest.raises(ValueError, match=cause):
        read_dimacs(io.BytesIO(data))


@pytest.mark.parametrize("strict", [True, False])
@pytest.mark.parametrize("header", ["p cnf 3 2\n", "% first\np cnf 3 2 % counts\n", "p cnf 3 1\n", ""])
@pytest.mark.parametrize(
    "body",
    [
        "1 -3 0\n% remark\n2 0\n",
        "1 -3 0\n%\n2 0\n%\n0\n\n",
        "1\n%\n-3\n%\n0\n2 0\n%",
        "1 -3 0 % 4 0\n2 0 c 5 0\n% end\nc\n0\n",
        "1 -3 0\n2\n%\n0\n",
        "1 -3 0\n2 0\n%\n0\nmade by hand\n",
        "1 -3 0\n2 0\x1a",
        "1 -3 0\n2 0\n%\nthe end\n",
        "1 -3 0\n2 0\n%\n0\n0\n",
        "1 -3 0\n2 0\n%\n0 0\n",
    ],
)
def test_percent_signs(header, body, strict):
    assert read_dimacs(io.StringIO(header + body), strict=strict) == [[1, -3], [2]]


@pytest.mark.parametrize("rest", ["%\n0\n1 0\n", "%\nmade in 1999\n"])
def test_what_follows_a_complete_formulas_end_is_ignored(rest):
    assert read_dimacs(io.StringIO("p cnf 2 1\n1 2 0\n" + rest)) == [[1, 2]]


@pytest.mark.parametrize("counts", ["0 0", "1 1", "4 4", "99 99"])
@pytest.mark.parametrize("ending", ["", "%\n0\n"])
def test_wrong_counts(counts, ending):
    assert read_dimacs(io.StringIO(DIMACS.replace("4  3", counts) + ending), strict=False) == CLAUSES


@pytest.mark.parametrize("header", ["", "p cnf 3 1\n", "p cnf 3 2\n"])
def test_a_last_clause_over_several_lines_needs_no_zero(header):
    assert read_dimacs(io.StringIO(header + "1 -2 0\n2\n3")) == [[1, -2], [2, 3]]


def test_without_a_true_count_a_lone_zero_is_an_empty_clause():
    assert read_dimacs(io.StringIO("p cnf 2 1\n1 0 0\n2 0"), strict=False) == [[1], [], [2]]


@pytest.mark.parametrize("strict", [True, False])
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("p cnf 3 2\n1 2\n-1 3\n", "lines 2 to 3 lack their closing 0"),
        ("1 2\n-1 3\n", "lines 1 to 2 lack their closing 0"),
        ("p cnf 3 3\n1 0\n1 2\n-1 3\n", "lines 3 to 4 lack their closing 0"),
        ("1 0\n% remark\nx1 2 0\n", "'x1' is not a literal"),
        ("1 0\n% remark\n1,2\n", "'1,2' is not a literal"),
        ("1 0\n%\nremark\n2 0\n", "line 4: clauses follow the %"),
        ("p cnf 2 3\n1 0\n%\n0\n2 0\n", "line 5: clauses follow the %"),
        ("p cnf 2 1\n1 0\n%\nremark\n2 0\n", "line 5: clauses follow the %"),
        ("p cnf 2 2\n1 0\n%\nremark\n2 0\n", "line 4: 'remark' is not a literal"),
        ("p cnf 2 1\nx1 2 0\n", "'x1' is not a literal"),
        ("p cnf 2 1\n1_0 0\n", "'1_0' is not a literal"),
        ("p cnf 2 1\n1-2 0\n", "'1-2' is not a literal"),
        ("p cnf 2\n1 0\n", "the header must read"),
    ],
)
def test_refused_however_lenient(text, cause, strict):
    with pytest.raises(ValueError, match=cause):
        read_dimacs(io.StringIO(text), strict=strict)
