"""What each command prints, and its exit status."""

import json
import random
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest
import sympy

import primality_core as pc
from primality_core.cli._commands import COMMANDS
from tests import TESTS, oracles

SAMPLES = TESTS / "samples"
METHODS = "trial_division density_test fermat solovay_strassen miller_rabin miller strong_lucas bpsw lucas"


def records(outcome):
    return [json.loads(line) for line in outcome.lines]


def test_each_verdict(primality):
    assert primality("test", "97", "91", "1", "-7", "+011", 2**64 - 59, 2**64 + 13, 2**64) == (
        0,
        [
            *("97: prime", "91: composite", "1: neither", "-7: neither", "11: prime"),
            "18446744073709551557: prime",
            "18446744073709551629: probable prime",
            "18446744073709551616: composite",
        ],
        "",
    )


@pytest.mark.parametrize("threads", [1, 3])
def test_numbers_across_blocks_and_threads(threads, primality, kernel):
    prime = oracles.sieve(0, 200_000)
    text = "\n".join([*map(str, range(2, 200_000)), "x"])
    status, lines, errors = primality("test", "--threads", threads, stdin=text)
    assert lines == [f"{n}: {'prime' if prime[n] else 'composite'}" for n in range(2, 200_000)]
    assert (status, "line 199999: 'x'" in errors) == (2, True)


@pytest.mark.parametrize(
    ("numbers", "status"), [("7 2^89-1", 0), ("7 9", 1), ("1", 1), ("-7", 1), ("9 x", 2), ("", 2)]
)
@pytest.mark.parametrize("method", [(), ("--method", "bpsw")])
def test_quiet(numbers, status, method, primality):
    assert primality("test", "--quiet", *method, stdin=numbers)[:2] == (status, [])


@pytest.mark.parametrize("method", [*METHODS.split(), "agrawal-biswas", "AKS"])
def test_each_method(method, primality):
    found = records(primality("test", "--method", method, 1009, 1, 4, "--json"))
    assert {record["method"] for record in found} == {method.lower().replace("-", "_")}
    assert [record["status"].removeprefix("probable ") for record in found] == [
        "prime",
        "neither",
        "composite",
    ]


def test_the_methods_for_special_forms(primality):
    found = records(primality("test", "--method", "lucas-lehmer", "2^127-1", "2^11-1", "--json"))
    assert [(record["status"], record["residue"]) for record in found] == [
        ("prime", "0"),
        ("composite", "1736"),
    ]
    status, lines, errors = primality("test", "--method", "proth", 7, "2^16+1", 9)
    assert (status, lines) == (2, ["65537: prime", "9: composite"])
    assert "7 is 3 * 2**1 + 1" in str(errors)


def test_long_special_forms(primality):
    lines = primality("test", "2^4423-1", "2^4421-1", "3*2^3912+1", "3*2^4204-1", "2^4096+1").lines
    assert [line.endswith("probable prime") for line in lines] == [True, False, True, True, False]


def test_explanations_and_settings(primality):
    assert primality("test", 2047, "--method", "miller_rabin", "--bases", 2).lines == ["2047: probable prime"]
    assert "263, 166, 67, 1" in primality("test", 561, "--explain").lines[0]
    (record,) = records(primality("test", 2047, "--method", "miller_rabin", "--bases", "2,3", "--json"))
    assert (record["witness"], record["rounds"]) == ("3", 2)
    (record,) = records(
        primality("test", "2^89-1", "--method=miller_rabin", "--rounds=3", "--seed=1", "--json")
    )
    assert record["error_bound"] == 4**-3


def test_factor_prints_as_gnu_factor(primality):
    assert primality("factor", 0, 1, "+012", "2^64", "2^67-1", 97).lines == [
        *("0:", "1:", "12: 2 2 3", f"{2**64}:" + " 2" * 64),
        *(f"{2**67 - 1}: 193707721 761838257287", "97: 97"),
    ]


def test_factor_at_every_width(primality, kernel):
    rng = random.Random(1)
    numbers = [n for bits in range(1, 65) for n in (2**bits - 1, 2 ** (bits - 1), rng.getrandbits(bits) + 1)]
    expected = [f"{n}:" + "".join(f" {p}" for p in sympy.factorint(n, multiple=True)) for n in numbers]
    assert primality("factor", stdin=" ".join(map(str, numbers))) == (0, expected, "")


@pytest.mark.skipif(not shutil.which("factor"), reason="needs GNU factor")
def test_factor_beside_gnu_factor(primality):
    rng = random.Random(2)
    text = "".join(f"{rng.getrandbits(rng.randrange(65))}\n" for _ in range(20_000))
    assert (
        primality("factor", stdin=text).lines
        == subprocess.check_output("factor", input=text, text=True).splitlines()
    )


@pytest.mark.parametrize("others", [[], [0], [2**130]])
def test_factor_on_many_numbers_of_two_words(primality, others):
    numbers = [*range(2**64 - 20, 2**64 + 40), *others, 2**128 - 1, 12]
    expected = [f"{n}:" + "".join(f" {p}" for p in sympy.factorint(n, multiple=True) if n) for n in numbers]
    assert primality("factor", stdin=" ".join(map(str, numbers))) == (0, expected, "")


def test_many_numbers_of_two_words_time_out_on_one_of_them(primality):
    hard = (2**64 - 59) * (2**61 - 1)
    status, lines, errors = primality("factor", "--timeout", 0.1, stdin=f"{hard}\n" * 1000)
    assert (status, set(lines) - {f"{hard}: {2**61 - 1} {2**64 - 59}"}) == (2, set())
    assert "the last is not factored" in errors


def test_a_factoring_that_times_out_says_how_far_it_came(primality):
    status, lines, errors = primality("factor", 6, "12*(2^521-1)*(2^607-1)", "--timeout", 1)
    assert (status, lines) == (2, ["6: 2 3"])
    assert f"2^2 * 3 * {(2**521 - 1) * (2**607 - 1)}" in errors


@pytest.mark.parametrize("numbers", [[3, 100, 2**32], [2**64 - 60], [2**64 - 59, 5], [7, 2**64, 10**30, 9]])
def test_neighbours(numbers, primality):
    assert primality("next", *numbers).lines == [str(sympy.nextprime(n)) for n in numbers]
    assert primality("prev", *numbers).lines == [str(sympy.prevprime(n)) for n in numbers]


@pytest.mark.parametrize(
    "ends", [(-5, 30), (7, 7), (11, 7), (7, 11), (10, 10**5), (2**64 - 200, 2**64 + 200)]
)
def test_ranges_are_half_open(ends, primality):
    expected = [str(n) for n in range(*ends) if sympy.isprime(n)]
    assert primality("range", *ends) == (0, expected, "")
    assert primality("count", *ends) == (0, [str(len(expected))], "")


def test_one_end(primality):
    assert primality("range", 7).lines == ["2", "3", "5"]
    assert [primality("count", x).lines[0] for x in (-3, 1, 2, 7, "1e10")] == [
        "0",
        "0",
        "1",
        "4",
        "455052511",
    ]


def test_random(primality):
    drawn = primality("random", 80, "--count", 3, "--seed", 5, "--safe").lines
    assert len(set(drawn)) == 3
    assert int(drawn[0]) == pc.random_prime(80, safe=True, rng=5)
    assert all(p.bit_length() == 80 and sympy.isprime(p) and sympy.isprime(p // 2) for p in map(int, drawn))
    assert primality("random", "--bits", 80).lines != primality("random", "--bits", 80).lines
    assert primality("random", "--between", 90, 101).lines == ["97"]


@pytest.mark.parametrize(
    "how", ["--json", *(f"--format={name}" for name in ("json", "mpu", "pari", "pratt"))]
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_prove_then_verify(how, encoding, primality):
    text = "\r\n".join(primality("prove", "2^89-1", how).lines).encode(encoding)
    assert primality("verify", stdin=text) == (0, [f"{2**89 - 1}: prime"], "")
    assert primality("verify", "-n", "2^89-1", "-q", stdin=text) == (0, [], "")
    assert primality("verify", "-n", "2^61-1", stdin=text).status == 1


def test_a_no_from_prove_and_verify(primality):
    status, lines, errors = primality("prove", 561)
    assert (status, lines, "561 is composite" in errors) == (1, [], True)
    status, lines, _ = primality("verify", stdin="C(9) = (8, 2, C(2))")
    assert (status, lines[0][:21]) == (1, "9: not proven: step 1")
    status, lines, errors = primality("verify", "missing", SAMPLES / "version-1.json")
    assert (status, lines[0][-7:], "missing" in errors) == (2, ": prime", True)


@pytest.mark.parametrize("how", [(), ("--json",)])
def test_fingerprints(how, primality):
    data = random.Random(3).randbytes(3_000_000)
    (line,) = primality("fingerprint", "--prime", "2^61-1", stdin=data).lines
    assert pc.fingerprints.Fingerprint.parse(line).value == int.from_bytes(data, "big") % (2**61 - 1)
    assert primality("fingerprint", "--check", line, stdin=data).status == 0
    primality("fingerprint", *how, "-o", "saved", stdin=data)
    Path("saved").write_text(Path("saved").read_text(), "utf-16")
    assert primality("fingerprint", "-c", "saved", stdin=data)[:2] == (0, ["same (error bound 1.91e-12)"])
    assert primality("fingerprint", "-c", "saved", stdin=b"\0" + data)[:2] == (1, ["different"])


def test_search(primality):
    assert primality("search", "aa", stdin="aaa baa") == (0, ["0", "1", "5"], "")
    assert primality("search", "\udcff", stdin=b"\xc3\xbf\xff").lines == ["2"]
    assert primality("search", "--", "-1", stdin="2-1") == (0, ["1"], "")
    assert primality("search", "ab", "-c", stdin="ab" * 10**6) == (0, ["1000000"], "")
    assert primality("search", "x", "-c", stdin="ab") == (1, ["0"], "")
    assert [primality("search", "-q", pattern, stdin="ab") for pattern in "ax"] == [(0, [], ""), (1, [], "")]


@pytest.mark.parametrize("of_text", ["utf-8", "utf-16", "utf-32"])
@pytest.mark.parametrize("of_patterns", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_patterns_and_texts_in_any_encoding(of_text, of_patterns, primality):
    Path("patterns").write_bytes("café\r\n\r\nthe\r\nthe".encode(of_patterns))
    status, lines, errors = primality("search", "-f", "patterns", stdin="the café".encode(of_text))
    assert lines == [f"{len(''.encode(of_text))}:the", f"{len('the '.encode(of_text))}:café"]
    assert (status, "Windows-1252" in errors) == (0, of_patterns == "cp1252")


def test_named_code_pages(primality):
    word = "\u0447\u0438\u0441\u043b\u043e"
    Path("patterns").write_bytes(word.encode("cp1251"))
    assert primality("search", "-f", "patterns", "--encoding", "cp1251", stdin=word) == (0, [f"0:{word}"], "")
    assert primality("search", word, "--text-encoding", "cp1251", stdin=word.encode("cp1251")).lines == ["0"]
    assert (
        primality("search", "a", stdin="\u6100\u0100".encode("utf-16")).status == 1
    )  # astride two characters


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("test 7", {"n": "7", "status": "prime"}),
        ("test 2^64+13", {"n": str(2**64 + 13), "status": "probable prime"}),
        ("factor 12", {"n": "12", "factors": {"2": 2, "3": 1}}),
        ("factor 2^64", {"n": str(2**64), "factors": {"2": 64}}),
        ("next 7", {"n": "7", "next": "11"}),
        ("prev 2^64", {"n": str(2**64), "prev": str(2**64 - 59)}),
        ("range 3", {"p": "2"}),
        ("range 2^64 2^64+14", {"p": str(2**64 + 13)}),
        ("count 10", {"start": "0", "stop": "11", "count": "4"}),
        ("random 4 --safe", {"p": "11"}),
        ("verify", {"n": "3", "valid": True, "flaw": None, "file": None}),
        ("search 3", {"offset": 2, "pattern": "3"}),
        ("search 2 --count", {"count": 3}),
    ],
)
def test_json(arguments, expected, primality):
    assert records(primality(*arguments.split(), "--json", stdin="C(3) = (2, 2, C(2))")) == [expected]


def test_info(primality, kernel):
    assert f"kernel: {kernel.removeprefix('emulated-')}" in primality("info").lines
    assert records(primality("--json", "info"))[0]["version"] == pc.__version__


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "required"),
        ("frobnicate", "invalid choice"),
        ("test ''", "not an integer"),
        ("test 7 --bases 2", "--bases needs --method"),
        ("test 7 --threads 0", "at least 1"),
        ("test 7 --timeout nan", "seconds"),
        ("test 7 --column n", "not for arguments"),
        ("test --file missing", "missing: No such file"),
        ("factor -6", "negative"),
        ("prev 2", "no prime below 2"),
        ("range 1,009", "ambiguous"),
        ("count 1e19", "up to 10^18"),
        ("random", "either"),
        ("random 1", "no prime has 1 bits"),
        ("random --between 24 29", "no prime"),
        ("prove 7 11", "one number"),
        ("prove 7 --json --format mpu", "exclude"),
        ("verify", "no certificate"),
        ("fingerprint --prime 9", "must be a prime"),
        ("fingerprint --check pcfp1:2", "not a fingerprint"),
        ("search ''", "not empty"),
        ("search a --encoding base64", "no encoding"),
    ],
)
def test_errors_name_their_cause(arguments, cause, primality):
    status, lines, errors = primality(*shlex.split(arguments))
    assert (status, lines) == (2, [])
    assert cause in errors


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command.name)
def test_the_examples_in_the_help_run(command, primality):
    Path("numbers.txt").write_text("97\n91\n")
    Path("table.csv").write_text("id,n\n1,97\n")
    primality("prove", "10^50+151", "-o", "proof.json")
    shown = primality(command.name, "--help").lines
    examples = shown[shown.index("examples:") + 1 :]
    assert examples
    for example in examples:
        lines = []
        for stage in example.partition("&&")[0].split("|"):
            status, lines, errors = primality(*stage.split()[1:], stdin="\n".join(lines))
            assert (status, errors) == (0, "")
