"""What testing a big number costs."""

from primality_core._native.primes import big_batch_primality
from primality_core._native.primes.big_batch_primality import Stage


def round_cost(bits: int) -> int:
    """Roughly the ns that one number's base-2 round takes, for sizing chunks and sieves."""
    return int((750 if big_batch_primality.limbs(bits) else 3500) * (bits / 128) ** 2.5)


def lanes_beat_shifts(stage: Stage, bits: int, bits_of_ks: list[int], threads: int) -> bool:
    """Whether a stage in lanes, on threads, is quicker for these k * 2**m +- 1 than their own tests in turn.

    Measured on avx2, in such tests with a small k: a run of base 2 costs bits / 1100, and one of Lucas 2.3
    times that. Base 2 has to win by a quarter, as it leaves the primes undecided.
    """
    runs = -(-len(bits_of_ks) // max(big_batch_primality.lanes(), 1))
    in_lanes = runs / max(min(threads, runs // 2), 1) * bits / 1100 * (2.3 if stage == Stage.LUCAS else 1.25)
    return in_lanes < len(bits_of_ks) + 6 * sum(bits_of_ks) / bits
