"""A plan as the kernels hold it, and the plain edits to it.

An edit changes the stops only. `day.check_day` then updates the day, and `trip.check_plan` the
whole plan.
"""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.lanes import LANES, load, store
from tripsmith.kernels.links import Link
from tripsmith.kernels.marks import inline, kernel
from tripsmith.kernels.structs import Int32, Struct, assign, new
from tripsmith.limits import MAX_BREAKS, MAX_DAYS, MAX_GROUPS, MAX_PLACES
from tripsmith.model.problem import Routes
from tripsmith.rules.data import PLACE_SLOTS, Data, PlaceLanes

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
    walk_meters: int
    effort_seconds: float
    excess: int
    """How far the pace's own limits give way, in seconds."""
    lacking: int
    """Visits short of the daily minimum of groups."""
    kept: int
    """The weight of the own stops that are to keep their day, less 1 for each on another."""
    kept_suggestions: int
    favoured: float
    """The prizes of the favoured places."""
    group_counts: Annotated[NDArray[np.int16], MAX_GROUPS + 2]


class Rank(Struct):
    """What `objective.is_better` compares, in this order."""

    is_valid: bool
    """Whether every rule is kept but those that count as `missing`."""
    missing: int
    """Required visits left out, visits short of a group's minimum, and impossible transfers."""
    excess: int
    moved: int
    """Of the own stops that were to keep their day: those on another, and the weight left out."""
    coverage: float
    moved_suggestions: int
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
    short_groups: int
    changed: bool
    """Set by every edit. Whoever keeps a copy of the plan clears it."""
    totals: Totals
    stops: Annotated[NDArray[np.uint16], STOP_SLOTS]
    """The origin at 0, the places from 1 to `count`, then the destination."""
    insertions: Insertions


class Path(Struct):
    """On a day that `is_timed`: the rides by which a stop is reached, with some breaks taken."""

    seconds: Int32
    meters: Int32
    departure: Int32
    """The latest for the first of them."""
    breaks_at_origin: Int32
    breaks_before: Int32
    """Taken before the last of them."""


class Trace(Struct):
    """More about the day that was checked last, whether or not it keeps the rules."""

    slot: int
    is_recalled: bool
    """From that slot of the plan's `memory`. Then the rest is of another day."""
    breaks_taken: int
    margin_cut: int
    gives_way: bool
    """Whether the usual lunch is waived, and an owed break may be left without time."""
    hunger_seconds: int
    busy_seconds: int
    walk_meters: int
    exceeded: int
    """The limits that it is over, hard or soft, as bits like `Route.broken`."""
    full_groups: int
    departure: int
    breaks_at_origin: int
    """These two are set by `departure.leave_late`."""
    latest: Annotated[NDArray[np.int64], MAX_BREAKS + 1]
    """In a backward pass: the latest arrival at a stop, for each number of breaks taken."""
    leave: Annotated[NDArray[np.int32], MAX_BREAKS + 1, STOP_SLOTS]
    """[breaks taken, position]: the earliest departure."""
    position: Annotated[NDArray[np.uint16], PLACE_SLOTS]
    """Of its stops, if any place comes after another."""
    path: Path
    """To the arrival that was timed last."""
    paths: Annotated[Sequence[Path], STOP_SLOTS * (MAX_BREAKS + 1)]
    """To each time in `leave`: see `timing.path_to`."""
    waiting: int
    delay_seconds: int
    detour_meters: int
    """By how much the rides pass their lower bounds."""
    breaks_before: Annotated[NDArray[np.uint8], STOP_SLOTS]
    """The ride from each position. These four are set by `departure.take_rides`."""
    kept_leave: Annotated[NDArray[np.int32], MAX_BREAKS + 1, STOP_SLOTS]
    kind_counts: Annotated[NDArray[np.uint16], PLACE_SLOTS + 1]


class Plan(Struct):
    rank: Rank
    totals: Totals
    broken: int
    """The rules spanning days that it breaks: the bits named in `trip.py`."""
    hotel_changes: int
    full_groups: int
    short_groups: int
    nights: Annotated[NDArray[np.int64], MAX_DAYS]
    """The hotel of each, if they are chosen."""
    day_of: PlaceLanes
    first_day: PlaceLanes
    """The first that a place's predecessors allow."""
    routes: Annotated[Sequence[Route], MAX_DAYS]
    memory: Link
    """To a `memory.Memory`, if it has one."""
    trace: Trace


def new_plan(data: Data, nights: Sequence[int] = ()) -> Plan:
    plan = new(Plan)
    plan.nights[: data.night_count] = nights or data.usual_nights[: data.night_count]
    clear(data, plan)
    return plan


def nights_of(data: Data, plan: Plan) -> list[int]:
    return [int(hotel) for hotel in plan.nights[: data.night_count]]


def routes_of(data: Data, plan: Plan) -> Routes:
    routes = (plan.routes[day] for day in range(data.day_count))
    return [route.stops[1 : route.count + 1].tolist() for route in routes]


def ends_in(data: Data, plan: Plan) -> list[tuple[int, int]]:
    """Where each day starts and ends."""
    routes = (plan.routes[day] for day in range(data.day_count))
    return [(route.stops.item(0), route.stops.item(route.count + 1)) for route in routes]


def set_route(plan: Plan, day: int, places: Sequence[int]) -> None:
    route = plan.routes[day]
    old = route.stops[1 : route.count + 1]
    plan.day_of[old[plan.day_of[old] == day]] = LEFT_OUT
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


@inline
def set_ends(data: Data, plan: Plan, day: int) -> None:
    """Make the day start and end where its rules and the plan's `nights` say."""
    rules, route, last_night = data.days[day], plan.routes[day], max(data.night_count - 1, 0)
    before, after = plan.nights[max(day - 1, 0)], plan.nights[min(day, last_night)]
    route.stops[0] = before if rules.chooses_origin else rules.origin
    route.stops[route.count + 1] = after if rules.chooses_destination else rules.destination
    route.changed = True


@kernel
def clear(data: Data, plan: Plan) -> None:
    """Take out every stop, and keep the hotels."""
    for place in range(data.place_count):
        plan.day_of[place] = LEFT_OUT
    for day in range(data.day_count):
        plan.routes[day].count = 0
        set_ends(data, plan, day)


@kernel
def copy_days(data: Data, source: Plan, target: Plan, every_day: bool) -> None:
    """Make `target` equal `source`, trusting the `changed` flags unless `every_day`."""
    for day in range(data.day_count):
        original, copy = source.routes[day], target.routes[day]
        if every_day or original.changed or copy.changed:
            copy.count, copy.broken = original.count, original.broken
            copy.end, copy.short_groups = original.end, original.short_groups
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
    for night in range(data.night_count):
        target.nights[night] = source.nights[night]
    target.hotel_changes = source.hotel_changes
    assign(target.rank, source.rank)
    assign(target.totals, source.totals)
