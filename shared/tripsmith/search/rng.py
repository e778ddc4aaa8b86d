"""Random numbers that belong to one search, so that a seed repeats whatever else runs."""

import numpy as np

from tripsmith.kernels.marks import inline
from tripsmith.kernels.structs import Struct, new


class Rng(Struct):
    state: np.uint64


def seeded(seed: int) -> Rng:
    rng = new(Rng)
    rng.state = np.random.SeedSequence(seed).generate_state(1, np.uint64)[0] | np.uint64(1)
    return rng


@inline
def uniform(rng: Rng) -> float:
    """From 0 up to but not including 1, by Marsaglia's xorshift."""
    state = np.uint64(rng.state)
    state ^= state << np.uint64(13)
    state ^= state >> np.uint64(7)
    state ^= state << np.uint64(17)
    rng.state = state
    return float(np.int64(state >> np.uint64(11)) * 2.0**-53)


@inline
def below(rng: Rng, limit: int) -> int:
    return int(uniform(rng) * limit)
