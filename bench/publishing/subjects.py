"""What the page shows where, and how each contender is to be read. The one file to edit here."""

from collections.abc import Mapping
from dataclasses import dataclass

from bench.records import Measurement, Record

# A contender is a peer, unless it is a kernel or is named here.
ON_DEFAULT_KERNEL = {"primality-core", "primality"}
OUR_OPTIONS = {
    "one thread",
    "two threads",
    "--threads 1",
    "confirm=False",
    "deterministic",
    "random",
    "no sieve",
    'method="tutte"',
}
# These do another job, and are shown for scale: never as the best peer, or as a loss.
YARDSTICKS = {
    "astype",
    "sha256",
    "primesieve, counting only",
    "the edge array",
    "a > 0",
    "a loop in C",
    "plain text",
    "one gmpy2.powmod",
}

README_SUBJECT = "batch"
README_CASES = ("uniform 64-bit", "64-bit primes", "uniform 50-bit", "uniform 32-bit")
README_DENSE_CASE = "np.arange(10**7)"

# By the start of a case's name. Each is printed only while such a case loses.
CAUSES_OF_LOSSES = {
    "list, ": "On `portable`, the scalar multiplier is the limit.",
    "one, 32768-bit": "From about 20,000 bits, cutting GMP's power into steps that Ctrl-C can stop costs "
    "about five extra multiplications in every 16.",
    "1 word": "For so few patterns it can skip to a rare byte with vector instructions.",
    "10**9 from": "primesieve keeps each sieving prime's place from one segment to the next.",
    "prime_pi": "Up to about 10**10, most of our time is spent in Python.",
    "3-SAT": "A random walk learns nothing from its failures, and only its length bounds the error.",
    "discrete_log": "For logarithms, our index calculus stops at 2**64, and PARI's goes on.",
    "20 vertices": "On so small a graph, most of our time goes to checking and sorting the input in Python.",
    "bipartite, ": "Where a greedy pass nearly settles it, our time goes to checking the matrix, listing "
    "each edge from both ends, and making a Python tuple of each pair; SciPy returns one array.",
}


@dataclass(frozen=True)
class Subject:
    heading: str  # as on the page
    suite: str
    prefixes: tuple[str, ...] = ()  # of its cases; with none, it takes what the suite's other subjects leave
    plotted: bool = False


# By the name in the page's marker, which is also that of the plot's file.
SUBJECTS = {
    "batch": Subject("Arrays of words", "batch", plotted=True),
    "dense": Subject("Dense input", "dense"),
    "calls": Subject("Single ints and short arrays", "calls"),
    "big": Subject("Testing big numbers", "big", plotted=True),
    "special": Subject("Special forms", "special"),
    "finding": Subject("Finding primes", "big", ("next_prime", "prev_prime", "random_prime"), plotted=True),
    "sieve": Subject("Listing", "sieve"),
    "counting": Subject("Counting", "counting"),
    "factor": Subject("Factoring and powers", "factor", plotted=True),
    "hardest": Subject("The hardest numbers to factor", "hardest"),
    "divisors": Subject("Functions of a factorisation", "divisors"),
    "congruences": Subject("Logarithms, roots and remainders", "congruences"),
    "named": Subject("AKS, polynomials and one round", "named", plotted=True),
    "certificates": Subject("Certificates", "certificates", plotted=True),
    "fingerprints": Subject("Fingerprints and search", "fingerprints"),
    "words": Subject("Words in text", "words"),
    "matcher": Subject("Many patterns at once", "fingerprints", ("Matcher", "memory"), plotted=True),
    "graphs": Subject("Matchings", "graphs"),
    "randomized": Subject("The randomised toolbox", "randomized"),
    "commands": Subject("The command line", "commands"),
    "footprint": Subject("Memory and import", "footprint"),
}


def subject_of(suite: str, measurement: Measurement) -> str:
    matching = [
        name
        for name, subject in SUBJECTS.items()
        if subject.suite == suite and measurement.case.startswith(subject.prefixes or "")
    ]
    if not matching:
        raise ValueError(f"no subject in {__name__} takes the {suite} suite's {measurement.case!r}")
    return max(matching, key=lambda name: bool(SUBJECTS[name].prefixes))


def by_subject(records: Mapping[str, Record]) -> dict[str, Record]:
    """Each measurement goes to exactly one subject."""
    parts = {name: Record(records[subject.suite].machine, []) for name, subject in SUBJECTS.items()}
    for suite, record in records.items():
        for measurement in record.measurements:
            parts[subject_of(suite, measurement)].measurements.append(measurement)
    return parts
