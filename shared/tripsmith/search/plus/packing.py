"""Set packing: one page of the album for each day, with no place twice and the most value.

A packing is worth a ceiling, plus its pages' surpluses, less the prices of the places that it
leaves out. So the search takes the dearest open place, and tries each page with it, then none.
"""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.search.bundles import Bundle
from tripsmith.search.compiling import inline, kernel
from tripsmith.search.lanes import lowest_bit
from tripsmith.search.plus.album import KEPT_PAGES, MOST_DAYS, MOST_PLACES, WORD_BITS, Album
from tripsmith.search.plus.pricing import Market
from tripsmith.search.trip import Trip

WORDS = -(-KEPT_PAGES // WORD_BITS)
"""A set of pages is the bits of this many."""


class Level(Bundle):
    """The choice of one page."""

    bound: float
    rank: int
    """Of the place that the page must have, among the dearest."""
    word: int
    untried: int
    """The pages of that word."""
    chosen: int
    words: int
    """Later words have too little surplus."""
    allowed: Annotated[NDArray[np.int64], WORDS]


class Packing(Bundle):
    least_priority: float
    best_value: float
    best: Annotated[NDArray[np.int64], MOST_DAYS]
    dearest: Annotated[NDArray[np.int64], MOST_PLACES + 1]
    """The places by price, then `MOST_PLACES`, which stands for having none."""
    pages_with: Annotated[NDArray[np.int64], MOST_PLACES + 1, WORDS]
    is_taken: Annotated[NDArray[np.uint8], MOST_PLACES + 1]
    days_left: Annotated[NDArray[np.int64], MOST_DAYS]
    """For each model."""
    work: int
    levels: Annotated[Sequence[Level], MOST_DAYS]


@kernel
def _set_up(album: Album, packing: Packing, ceiling: float) -> None:
    first = packing.levels[0]
    first.bound, first.rank, first.word, first.untried, first.words = ceiling, 0, -1, 0, WORDS
    for word in range(WORDS):
        first.allowed[word] = 2**WORD_BITS - 1
        for place in range(MOST_PLACES + 1):
            packing.pages_with[place, word] = 0
    for number in range(album.count):
        page, word, bit = album.pages[number], number // WORD_BITS, 1 << number % WORD_BITS
        packing.pages_with[MOST_PLACES, word] |= 0 if page.count else bit
        for position in range(page.count):
            packing.pages_with[page.stops[position], word] |= bit


@inline
def _shut_out(packing: Packing, level: Level, place: int) -> None:
    packing.work += 6 + 2 * level.words // 3
    for word in range(level.words):
        level.allowed[word] &= ~packing.pages_with[place, word]


@inline
def _choose(album: Album, market: Market, packing: Packing, level: Level) -> bool:
    """Move on to the level's next page that could still lead to a better packing."""
    while level.bound > packing.best_value:
        place, least = packing.dearest[level.rank], packing.best_value - level.bound
        packing.work += 5
        if level.untried:
            level.chosen = level.word * WORD_BITS + lowest_bit(level.untried)
            level.untried &= level.untried - 1
            has_day = packing.days_left[album.pages[level.chosen].model] > 0
            if has_day and market.surplus[level.chosen] > least:
                return True
        elif level.word + 1 < level.words and not packing.is_taken[place]:
            level.word += 1
            level.untried = level.allowed[level.word] & packing.pages_with[place, level.word]
            if market.surplus[level.word * WORD_BITS] <= least:
                level.words = level.word
        elif place == MOST_PLACES:
            break
        else:
            if not packing.is_taken[place]:
                _shut_out(packing, level, place)
                level.bound -= market.price[place]
            level.rank, level.word = level.rank + 1, -1
    return False


@inline
def _take(album: Album, packing: Packing, number: int, is_taken: int) -> None:
    page = album.pages[number]
    packing.days_left[page.model] += 1 - 2 * is_taken
    for position in range(page.count):
        packing.is_taken[page.stops[position]] = is_taken


@inline
def _descend(album: Album, market: Market, packing: Packing, level: Level, below: Level) -> None:
    page = album.pages[level.chosen]
    below.bound, below.words = level.bound + market.surplus[level.chosen], level.words
    below.rank, below.word, below.untried = level.rank, -1, 0
    least = packing.best_value - below.bound
    while market.surplus[(below.words - 1) * WORD_BITS] <= least and below.words > 1:
        below.words -= 1
    for word in range(below.words):
        below.allowed[word] = level.allowed[word]
    for position in range(page.count):
        _shut_out(packing, below, page.stops[position])


@inline
def _keep_if_best(trip: Trip, album: Album, market: Market, packing: Packing) -> None:
    value = priority = 0.0
    packing.work += 20 * trip.day_count
    for depth in range(trip.day_count):
        page = album.pages[packing.levels[depth].chosen]
        value -= market.loss_weight * page.loss
        for position in range(page.count):
            value += market.gain[page.stops[position]]
            priority += trip.priority[page.stops[position]]
    if value > packing.best_value and priority >= packing.least_priority:
        packing.best_value = value + 1e-9
        for depth in range(trip.day_count):
            packing.best[depth] = packing.levels[depth].chosen


@kernel
def pack(
    trip: Trip, album: Album, market: Market, packing: Packing, ceiling: float, most_work: int
) -> None:
    """Look for a packing above `best_value`. The pages must be in order of surplus."""
    _set_up(album, packing, ceiling)
    depth = 0
    while depth >= 0:
        level = packing.levels[depth]
        if packing.work > most_work or not _choose(album, market, packing, level):
            depth -= 1
            if depth >= 0:
                _take(album, packing, packing.levels[depth].chosen, 0)
        elif depth + 1 == trip.day_count:
            _keep_if_best(trip, album, market, packing)
        else:
            _take(album, packing, level.chosen, 1)
            _descend(album, market, packing, level, packing.levels[depth + 1])
            depth += 1
