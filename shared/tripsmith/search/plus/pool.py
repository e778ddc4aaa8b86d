"""The distinct days that annealing has tried, while there is room, for set packing."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.marks import inline, kernel
from tripsmith.kernels.structs import Struct
from tripsmith.rules.data import Data
from tripsmith.rules.memory import SALTS
from tripsmith.rules.objective import loss_of
from tripsmith.rules.plan import Plan
from tripsmith.search.plus.phases import Phase

MOST_PLACES = 128
"""With more, annealing makes better use of the time."""
MOST_STOPS = 37
MOST_DAYS = 8
COLUMNS = 2**14
KEPT_COLUMNS = COLUMNS // 4
INDEX_SLOTS = 65_521
"""A prime."""
LEAST_WORK, USUAL_WORK, MOST_WORK = 2.5e7, 6e7, 2e8
"""Of one combining."""


class Column(Struct):
    """One day's places, in the best order seen."""

    key: int
    """A hash of the places and the day's type."""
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


def is_worth_combining(data: Data, phase: Phase, work: float) -> bool:
    """Packing knows nothing of the rules that span days, and needs the hotels settled."""
    is_small = data.place_count <= MOST_PLACES and 2 <= data.day_count <= MOST_DAYS
    spans_days = (
        data.has_trip_rules or data.kept_weight or (data.night_count and phase.hotel_chance)
    )
    return is_small and phase.combining * work >= LEAST_WORK and not spans_days


@inline
def _slot(pool: RoutePool, key: int) -> int:
    """Where the index has this column, or else has room for it."""
    slot = key % INDEX_SLOTS
    while pool.index[slot] and pool.columns[pool.index[slot] - 1].key != key:
        slot = (slot + 1) % INDEX_SLOTS
    return slot


@kernel
def collect(data: Data, pool: RoutePool, plan: Plan, day: int) -> None:
    """Keep a day that has been timed, if it is valid and there is room."""
    route, day_type = plan.routes[day], int(pool.type_of[day])
    if (
        route.broken
        or route.totals.excess
        or route.totals.lacking
        or route.count > MOST_STOPS
        or pool.count == COLUMNS
    ):
        return
    key = day_type
    for position in range(1, route.count + 1):
        key ^= int(SALTS[route.stops[position]])
    slot = _slot(pool, key)
    is_new = pool.index[slot] == 0
    if is_new:
        pool.count += 1
        pool.index[slot] = pool.count
    column, loss = pool.columns[pool.index[slot] - 1], loss_of(data.objective, route.totals)
    if is_new or loss < column.loss:
        column.key, column.day_type = key, day_type
        column.loss, column.count, column.is_priced = loss, route.count, False
        for position in range(route.count):
            column.stops[position] = route.stops[position + 1]


@kernel
def reindex(pool: RoutePool) -> None:
    """After columns were moved or dropped."""
    for slot in range(INDEX_SLOTS):
        pool.index[slot] = 0
    for number in range(pool.count):
        pool.index[_slot(pool, pool.columns[number].key)] = number + 1
