"""A plan as the kernels hold it, and the plain edits to it.

An edit changes the stops only. `day.check_day` then updates the day, and `trip.check_plan` the
whole plan.
"""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.lanes import LANES, load, store
from tripsmith.kernels.marks import inline, kernel
from tripsmith.kernels.structs import Struct, assign
from tripsmith.limits import MAX_BREAKS, MAX_DAYS, MAX_PLACES
from tripsmith.model.problem import Routes
from tripsmith.rules.data import PLACE_SLOTS, Data

LEFT_OUT = -1
STOP_SLOTS = MAX_PLACES + 4


class Totals(Struct):
    """Of one day, or summed over all."""

    count: int
    required: int
    visitable: int
    prize: float
    cost: float
    rating_gain: float
    seconds: int
    busy_seconds: int
    """Rides and visits, without waits or breaks."""
    late_seconds: int


class Rank(Struct):
    """What `objective.is_better` compares, in this order."""

    is_valid: bool
    """Whether every rule is kept but those that count as `missing`."""
    missing: int
    """Required visits left out, plus empty days whose transfer is impossible."""
    coverage: float
    score: float
    seconds: float


class Insertions(Struct):
    """Where each place would best be inserted into a day: see `insertion.py`."""

    wanted: int
    """The blocks, of those scanned last, in which a place left out fits."""
    table: Annotated[NDArray[np.int32], PLACE_SLOTS]


class Route(Struct):
    count: int
    broken: int
    """The rules that the day breaks: the bits named in `day.py`."""
    end: int
    """When the last ride is over, or `NEVER` if the day breaks a rule."""
    breaks_taken: int
    changed: bool
    """Set by every edit. Whoever keeps a copy of the plan clears it."""
    totals: Totals
    stops: Annotated[NDArray[np.uint16], STOP_SLOTS]
    """The origin at 0, the places from 1 to `count`, then the destination."""
    insertions: Insertions


class Plan(Struct):
    rank: Rank
    totals: Totals
    day_of: Annotated[NDArray[np.int32], PLACE_SLOTS]
    routes: Annotated[Sequence[Route], MAX_DAYS]
    leave: Annotated[NDArray[np.int32], MAX_BREAKS + 1, STOP_SLOTS]
    """[breaks taken, position]: the earliest departure, for the day that was checked last."""


def routes_of(data: Data, plan: Plan) -> Routes:
    routes = (plan.routes[day] for day in range(data.day_count))
    return [route.stops[1 : route.count + 1].tolist() for route in routes]


def set_route(plan: Plan, day: int, places: Sequence[int]) -> None:
    route = plan.routes[day]
    plan.day_of[route.stops[1 : route.count + 1]] = LEFT_OUT
    route.stops[1 : len(places) + 2] = [*places, route.stops[route.count + 1]]
    route.count, route.changed = len(places), True
    plan.day_of[list(places)] = day


@inline
def position_of(plan: Plan, place: int) -> int:
    route = plan.routes[plan.day_of[place]]
    for position in range(1, route.count):
        if route.stops[position] == place:
            return position
    return int(route.count)


@inline
def insert(plan: Plan, day: int, position: int, place: int) -> None:
    """Make `place` the stop at `position`, counted from 1."""
    route = plan.routes[day]
    for index in range(position, route.count + 3):
        place, route.stops[index] = route.stops[index], place
    route.count += 1
    route.changed = True
    plan.day_of[route.stops[position]] = day


@inline
def remove(plan: Plan, day: int, position: int) -> int:
    route = plan.routes[day]
    place = route.stops[route.count + 1]
    for index in range(route.count, position - 1, -1):
        place, route.stops[index] = route.stops[index], place
    route.count -= 1
    route.changed = True
    plan.day_of[place] = LEFT_OUT
    return int(place)


@kernel
def clear(data: Data, plan: Plan) -> None:
    for place in range(data.place_count):
        plan.day_of[place] = LEFT_OUT
    for day in range(data.day_count):
        route = plan.routes[day]
        route.count = 0
        route.changed = True
        route.stops[0] = data.days[day].origin
        route.stops[1] = data.days[day].destination


@kernel
def copy_days(data: Data, source: Plan, target: Plan, every_day: bool) -> None:
    """Make `target` equal `source`, trusting the `changed` flags unless `every_day`."""
    for day in range(data.day_count):
        original, copy = source.routes[day], target.routes[day]
        if every_day or original.changed or copy.changed:
            copy.count, copy.broken = original.count, original.broken
            copy.end, copy.breaks_taken = original.end, original.breaks_taken
            assign(copy.totals, original.totals)
            for position in range(original.count + 2):
                copy.stops[position] = original.stops[position]
            for first in range(0, data.place_count, LANES):
                store(copy.insertions.table, first, load(original.insertions.table, first))
            copy.changed = False
            if not every_day:
                original.changed = False
    for first in range(0, data.place_count, LANES):
        store(target.day_of, first, load(source.day_of, first))
    assign(target.rank, source.rank)
    assign(target.totals, source.totals)
