"""The distinct days that annealing has tried, while there is room, for set packing."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.marks import inline, kernel
from tripsmith.kernels.structs import Struct
from tripsmith.rules.data import Data
from tripsmith.rules.objective import loss_of
from tripsmith.rules.plan import Plan

WORD_BITS = 63
MOST_PLACES = 2 * WORD_BITS
MOST_STOPS = 37
MOST_DAYS = 8
COLUMNS = 2**14
KEPT_COLUMNS = COLUMNS // 4
INDEX_SLOTS = 65_521
"""A prime."""


class Column(Struct):
    """One day's places, in the best order seen."""

    low: int
    high: int
    """The places, as the bits of two words."""
    loss: float
    """The score that the day's length costs."""
    day_type: np.uint8
    is_priced: bool
    count: np.uint8
    stops: Annotated[NDArray[np.uint8], MOST_STOPS]


class RoutePool(Struct):
    is_open: bool
    count: int
    type_of: Annotated[NDArray[np.uint8], MOST_DAYS]
    """Days with the same rules and hours have one type, and share their columns."""
    index: Annotated[NDArray[np.uint16], INDEX_SLOTS]
    """A hash table of column numbers, counted from 1."""
    columns: Annotated[Sequence[Column], COLUMNS]


@inline
def _slot(pool: RoutePool, low: int, high: int, day_type: int) -> int:
    """Where the index has this column, or else has room for it."""
    slot = (low % INDEX_SLOTS + 257 * (high % INDEX_SLOTS) + 4099 * day_type) * 1237 % INDEX_SLOTS
    for _ in range(INDEX_SLOTS):
        column = pool.columns[max(int(pool.index[slot]) - 1, 0)]
        is_it = column.low == low and column.high == high and column.day_type == day_type
        if is_it or not pool.index[slot]:
            break
        slot = (slot + 1) % INDEX_SLOTS
    return slot


@kernel
def collect(data: Data, pool: RoutePool, plan: Plan, day: int) -> None:
    """Keep a day that has been timed, if it is valid and there is room."""
    route, low, high = plan.routes[day], 0, 0
    if (
        route.broken
        or route.totals.excess
        or route.totals.lacking
        or route.count > MOST_STOPS
        or pool.count == COLUMNS
    ):
        return
    for position in range(1, route.count + 1):
        place = int(route.stops[position])
        low |= 1 << place if place < WORD_BITS else 0
        high |= 1 << place - WORD_BITS if place >= WORD_BITS else 0
    day_type = int(pool.type_of[day])
    slot = _slot(pool, low, high, day_type)
    is_new = pool.index[slot] == 0
    if is_new:
        pool.count += 1
        pool.index[slot] = pool.count
    column, loss = pool.columns[pool.index[slot] - 1], loss_of(data.objective, route.totals)
    if is_new or loss < column.loss:
        column.low, column.high, column.day_type = low, high, day_type
        column.loss, column.count, column.is_priced = loss, route.count, False
        for position in range(route.count):
            column.stops[position] = route.stops[position + 1]


@kernel
def reindex(pool: RoutePool) -> None:
    """After columns were moved or dropped."""
    for slot in range(INDEX_SLOTS):
        pool.index[slot] = 0
    for number in range(pool.count):
        column = pool.columns[number]
        pool.index[_slot(pool, int(column.low), int(column.high), int(column.day_type))] = (
            number + 1
        )
