"""The classic randomised algorithms, and tools that reduce their error.

A graph is an (m, 2) integer edge array with `n=` vertices, a NetworkX or rustworkx graph, or a
SciPy sparse matrix. A formula is a list of clauses, each a list of signed DIMACS literals.

>>> from primality_core.randomized import maximum_matching, solve_2sat
>>> maximum_matching([(0, 1), (1, 2), (2, 3)])
[(0, 1), (2, 3)]
>>> solve_2sat([[1, 2], [-1]])
[-1, 2]
"""

from primality_core.randomized._bounds import chernoff_bound, markov_bound, rounds_needed
from primality_core.randomized._dimacs import read_dimacs
from primality_core.randomized._families import PairwiseIndependent, StronglyUniversalHash, UniversalHash
from primality_core.randomized._identities import polynomials_equal
from primality_core.randomized._independent_sets import maximal_independent_set
from primality_core.randomized._matching import has_perfect_matching, maximum_matching
from primality_core.randomized._oracles import sat_from_oracle, tsp_from_oracle
from primality_core.randomized._repetition import amplify, las_vegas, majority_vote, restart
from primality_core.randomized._walks import solve_2sat, solve_ksat

__all__ = [
    "PairwiseIndependent",
    "StronglyUniversalHash",
    "UniversalHash",
    "amplify",
    "chernoff_bound",
    "has_perfect_matching",
    "las_vegas",
    "majority_vote",
    "markov_bound",
    "maximal_independent_set",
    "maximum_matching",
    "polynomials_equal",
    "read_dimacs",
    "restart",
    "rounds_needed",
    "sat_from_oracle",
    "solve_2sat",
    "solve_ksat",
    "tsp_from_oracle",
]
