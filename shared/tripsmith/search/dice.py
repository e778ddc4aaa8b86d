"""Random numbers that belong to one search, so that a seed repeats whatever else runs."""

import numpy as np

from tripsmith.search.bundles import Bundle, new
from tripsmith.search.compiling import inline


class Dice(Bundle):
    state: np.uint64


def seeded(seed: int) -> Dice:
    dice = new(Dice)
    dice.state = np.random.SeedSequence(seed).generate_state(1, np.uint64)[0] | np.uint64(1)
    return dice


@inline
def uniform(dice: Dice) -> float:
    """From 0 up to but not including 1, by Marsaglia's xorshift."""
    state = dice.state
    state ^= state << np.uint64(13)
    state ^= state >> np.uint64(7)
    state ^= state << np.uint64(17)
    dice.state = state
    return float(np.int64(state >> np.uint64(11)) * 2.0**-53)


@inline
def below(dice: Dice, limit: int) -> int:
    return int(uniform(dice) * limit)
