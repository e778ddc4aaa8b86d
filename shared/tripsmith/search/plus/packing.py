"""Set packing: one column of the pool for each day, with no place twice and the most value.

A packing is worth a ceiling, plus its columns' surpluses, less the duals of the places that it
leaves out. So the search takes the open place with the highest dual, and tries each column with
it, then none.
"""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.lanes import lowest_bit
from tripsmith.kernels.marks import inline, kernel
from tripsmith.kernels.structs import Struct
from tripsmith.rules.data import Data
from tripsmith.search.plus.duals import Duals
from tripsmith.search.plus.pool import KEPT_COLUMNS, MOST_DAYS, MOST_PLACES, RoutePool

WORD_BITS = 63
WORDS = -(-KEPT_COLUMNS // WORD_BITS)
"""A set of columns is the bits of this many."""


class Level(Struct):
    """The choice of one column."""

    bound: float
    rank: int
    """Of the place that the column must have, in `by_dual`."""
    word: int
    untried: int
    """The columns of that word."""
    chosen: int
    words: int
    """Later words have too little surplus."""
    allowed: Annotated[NDArray[np.int64], WORDS]


class Packing(Struct):
    least_prize: float
    best_value: float
    best: Annotated[NDArray[np.int64], MOST_DAYS]
    by_dual: Annotated[NDArray[np.int64], MOST_PLACES + 1]
    """The places by dual, then `MOST_PLACES`, which stands for having none."""
    columns_with: Annotated[NDArray[np.int64], MOST_PLACES + 1, WORDS]
    is_taken: Annotated[NDArray[np.uint8], MOST_PLACES + 1]
    days_left: Annotated[NDArray[np.int64], MOST_DAYS]
    """For each day type."""
    work: int
    levels: Annotated[Sequence[Level], MOST_DAYS]


@kernel
def _set_up(pool: RoutePool, packing: Packing, ceiling: float) -> None:
    first = packing.levels[0]
    first.bound, first.rank, first.word, first.untried, first.words = ceiling, 0, -1, 0, WORDS
    for word in range(WORDS):
        first.allowed[word] = 2**WORD_BITS - 1
        for place in range(MOST_PLACES + 1):
            packing.columns_with[place, word] = 0
    for number in range(pool.count):
        column, word, bit = pool.columns[number], number // WORD_BITS, 1 << number % WORD_BITS
        packing.columns_with[MOST_PLACES, word] |= 0 if column.count else bit
        for position in range(column.count):
            packing.columns_with[column.stops[position], word] |= bit


@inline
def _shut_out(packing: Packing, level: Level, place: int) -> None:
    packing.work += 6 + 2 * level.words // 3
    for word in range(level.words):
        level.allowed[word] &= ~packing.columns_with[place, word]


@inline
def _choose(pool: RoutePool, duals: Duals, packing: Packing, level: Level) -> bool:
    """Move on to the level's next column that could still lead to a better packing."""
    while level.bound > packing.best_value:
        place, least = packing.by_dual[level.rank], packing.best_value - level.bound
        packing.work += 5
        if level.untried:
            level.chosen = level.word * WORD_BITS + lowest_bit(level.untried)
            level.untried &= level.untried - 1
            has_day = packing.days_left[pool.columns[level.chosen].day_type] > 0
            if has_day and duals.surplus[level.chosen] > least:
                return True
        elif level.word + 1 < level.words and not packing.is_taken[place]:
            level.word += 1
            level.untried = level.allowed[level.word] & packing.columns_with[place, level.word]
            if duals.surplus[level.word * WORD_BITS] <= least:
                level.words = level.word
        elif place == MOST_PLACES:
            break
        else:
            if not packing.is_taken[place]:
                _shut_out(packing, level, place)
                level.bound -= duals.dual[place]
            level.rank, level.word = level.rank + 1, -1
    return False


@inline
def _take(pool: RoutePool, packing: Packing, number: int, is_taken: int) -> None:
    column = pool.columns[number]
    packing.days_left[column.day_type] += 1 - 2 * is_taken
    for position in range(column.count):
        packing.is_taken[column.stops[position]] = is_taken


@inline
def _descend(pool: RoutePool, duals: Duals, packing: Packing, level: Level, below: Level) -> None:
    column = pool.columns[level.chosen]
    below.bound, below.words = level.bound + duals.surplus[level.chosen], level.words
    below.rank, below.word, below.untried = level.rank, -1, 0
    least = packing.best_value - below.bound
    while duals.surplus[(below.words - 1) * WORD_BITS] <= least and below.words > 1:
        below.words -= 1
    for word in range(below.words):
        below.allowed[word] = level.allowed[word]
    for position in range(column.count):
        _shut_out(packing, below, column.stops[position])


@inline
def _keep_if_best(data: Data, pool: RoutePool, duals: Duals, packing: Packing) -> None:
    value = prize = 0.0
    packing.work += 20 * data.day_count
    for depth in range(data.day_count):
        column = pool.columns[packing.levels[depth].chosen]
        value -= duals.loss_weight * column.loss
        for position in range(column.count):
            value += duals.gain[column.stops[position]]
            prize += data.objective.prize[column.stops[position]]
    if value > packing.best_value and prize >= packing.least_prize:
        packing.best_value = value + 1e-9
        for depth in range(data.day_count):
            packing.best[depth] = packing.levels[depth].chosen


@kernel
def pack_columns(
    data: Data, pool: RoutePool, duals: Duals, packing: Packing, ceiling: float, most_work: int
) -> None:
    """Look for a packing above `best_value`. The columns must be in order of surplus."""
    _set_up(pool, packing, ceiling)
    depth = 0
    while depth >= 0:
        level = packing.levels[depth]
        if packing.work > most_work or not _choose(pool, duals, packing, level):
            depth -= 1
            if depth >= 0:
                _take(pool, packing, packing.levels[depth].chosen, 0)
        elif depth + 1 == data.day_count:
            _keep_if_best(data, pool, duals, packing)
        else:
            _take(pool, packing, level.chosen, 1)
            _descend(pool, duals, packing, level, packing.levels[depth + 1])
            depth += 1
