"""Both sides of every row in docs/coming-from.md give what the row shows."""

import re
import subprocess
import sys

import gmpy2
import networkx as nx
import pytest
import rustworkx as rx
import sympy
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching
from sympy.ntheory import modular, primetest

import primality_core as pc
from tests.manual.test_examples import ROOT, need_pari

PAGE = (ROOT / "docs/coming-from.md").read_text(encoding="utf-8")
OURS = {name: getattr(pc, name) for name in pc.__all__}
THEIRS = {
    "SymPy": {
        **vars(sympy),
        "crt": modular.crt,
        "mr": primetest.mr,
        "is_strong_lucas_prp": primetest.is_strong_lucas_prp,
    },
    "gmpy2": vars(gmpy2),
}


def rows(heading):
    """The cells of that section's table, below its header."""
    section = PAGE.split(f"\n## {heading}\n")[1].split("\n## ")[0]
    lines = [line for line in section.splitlines() if line.startswith("|")][2:]
    assert lines
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines]


def claims(heading, column):
    return [re.fullmatch("`(.+)` → `(.+)`", row[column]).groups() for row in rows(heading)]


def outcome(call, names):
    """Some of SymPy's integers are gmpy2's, which show their type inside a list or a tuple."""
    try:
        return re.sub(r"mpz\((\d+)\)", r"\1", str(eval(call, dict(names))))
    except (ArithmeticError, TypeError, ValueError) as error:
        return type(error).__name__


def in_pari(calls):
    """In a process of its own, since PARI takes over the signal handlers."""
    need_pari()
    program = "import sys; from cypari import pari\nfor call in sys.argv[1:]: print(pari(call))"
    return subprocess.check_output([sys.executable, "-c", program, *calls], text=True).splitlines()


def missing_here(column):
    return [name for row in rows("What we do not have") for name in re.findall(r"`(\w+)`", row[column])]


@pytest.mark.parametrize("heading", [*THEIRS, "PARI/GP"])
def test_our_side(heading):
    assert [(call, outcome(call, OURS)) for call, _ in claims(heading, 1)] == claims(heading, 1)


@pytest.mark.parametrize("heading", THEIRS)
def test_their_side(heading):
    assert [(call, outcome(call, THEIRS[heading])) for call, _ in claims(heading, 0)] == claims(heading, 0)


@pytest.mark.parametrize("column", [0, 1])
def test_graph_libraries(column):
    names = {
        "nx": nx,
        "rx": rx,
        "maximum_bipartite_matching": maximum_bipartite_matching,
        "maximum_matching": pc.randomized.maximum_matching,
        "path": nx.path_graph(4),
        "rx_path": rx.generators.path_graph(4),
        "a": csr_array([[0, 0, 1], [1, 0, 0]]),
        "zero": csr_array(([0], [0], [0, 1])),
    }
    shown = claims("Graph libraries", column)
    assert [(call, outcome(call, names)) for call, _ in shown] == shown


def test_paris_side():
    calls = [call for call, _ in claims("PARI/GP", 0)]
    assert list(zip(calls, in_pari(calls), strict=True)) == claims("PARI/GP", 0)


def test_what_we_do_not_have():
    """A function that is added here must leave that table. Our `factor` is for integers alone."""
    for column, names in enumerate(THEIRS.values(), 1):
        assert set(missing_here(column)) <= set(names)
        assert set(missing_here(column)) & set(OURS) <= {"factor"}


def test_pari_has_those():
    assert set(in_pari(f"type({name})" for name in missing_here(3))) == {"t_CLOSURE"}
