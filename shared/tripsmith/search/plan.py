"""A plan as the kernels hold it, and the plain edits to it.

An edit changes the stops only. `timing.time_route` then updates the day, and `scoring.tally` the
whole plan.
"""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.limits import MAX_BREAKS, MAX_DAYS, MAX_PLACES
from tripsmith.model.problem import Routes
from tripsmith.search.bundles import Bundle
from tripsmith.search.compiling import inline, kernel
from tripsmith.search.lanes import LANES, load, store
from tripsmith.search.trip import PLACE_SLOTS, Trip

LEFT_OUT = -1
STOP_SLOTS = MAX_PLACES + 3


class Totals(Bundle):
    """Of one day or of all."""

    count: int
    musts: int
    visitable: int
    priority: float
    cost: float
    rating_gain: float
    seconds: int
    busy_seconds: int
    """Rides and visits, without waits or breaks."""
    late_seconds: int


class Offers(Bundle):
    """Where each place would best be inserted into a day: see `offers.py`."""

    wanted: int
    """The blocks, of those priced last, in which a place left out has an offer."""
    table: Annotated[NDArray[np.int32], PLACE_SLOTS]


class Route(Bundle):
    count: int
    end: int
    """When the last ride is over, or `NEVER` if the day breaks a rule."""
    breaks_taken: int
    changed: bool
    """Set by every edit. Whoever keeps a copy of the plan clears it."""
    totals: Totals
    stops: Annotated[NDArray[np.uint16], STOP_SLOTS]
    """The origin at 0, the places from 1 to `count`, then the destination."""
    offers: Offers


class Plan(Bundle):
    fitness: float
    valid: bool
    """Whether every rule but the must-visits is kept."""
    shortfall: int
    """Must-visits left out, plus empty days whose transfer is impossible."""
    totals: Totals
    day_of: Annotated[NDArray[np.int32], PLACE_SLOTS]
    routes: Annotated[Sequence[Route], MAX_DAYS]
    leave: Annotated[NDArray[np.int32], MAX_BREAKS + 1, STOP_SLOTS]
    """[breaks taken, position]: the earliest departure, for the day that was timed last."""


def routes_of(trip: Trip, plan: Plan) -> Routes:
    routes = (plan.routes[day] for day in range(trip.day_count))
    return [route.stops[1 : route.count + 1].tolist() for route in routes]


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
def clear(trip: Trip, plan: Plan) -> None:
    for place in range(trip.place_count):
        plan.day_of[place] = LEFT_OUT
    for day in range(trip.day_count):
        route = plan.routes[day]
        route.count = 0
        route.changed = True
        route.stops[0] = trip.days[day].origin
        route.stops[1] = trip.days[day].destination


@inline
def copy_totals(source: Totals, target: Totals) -> None:
    target.count = source.count
    target.musts = source.musts
    target.visitable = source.visitable
    target.priority = source.priority
    target.cost = source.cost
    target.rating_gain = source.rating_gain
    target.seconds = source.seconds
    target.busy_seconds = source.busy_seconds
    target.late_seconds = source.late_seconds


@kernel
def copy_days(trip: Trip, source: Plan, target: Plan, every_day: bool) -> None:
    """Make `target` equal `source`, trusting the `changed` flags unless `every_day`."""
    for day in range(trip.day_count):
        origin, copy = source.routes[day], target.routes[day]
        if every_day or origin.changed or copy.changed:
            copy.count, copy.end, copy.breaks_taken = origin.count, origin.end, origin.breaks_taken
            copy_totals(origin.totals, copy.totals)
            for position in range(origin.count + 2):
                copy.stops[position] = origin.stops[position]
            for first in range(0, trip.place_count, LANES):
                store(copy.offers.table, first, load(origin.offers.table, first))
            copy.changed = False
            if not every_day:
                origin.changed = False
    for first in range(0, trip.place_count, LANES):
        store(target.day_of, first, load(source.day_of, first))
    target.fitness, target.valid, target.shortfall = source.fitness, source.valid, source.shortfall
    copy_totals(source.totals, target.totals)
