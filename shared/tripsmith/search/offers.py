"""Where every place could be inserted into a day.

One backward pass finds the latest arrival at each stop that keeps the rest of the day valid. With
the earliest departures, that decides an insertion exactly and in constant time. Each gap is then
tried for all places at once, in a loop without branches that compiles to vector instructions.

An offer packs a price in seconds above a position, so the lowest number is the cheapest insertion.
"""

from typing import Annotated

import numpy as np
from numpy import int32
from numpy.typing import NDArray

from tripsmith.limits import MAX_BREAKS
from tripsmith.problem import NEVER
from tripsmith.search.bundles import Bundle
from tripsmith.search.compiling import inline, kernel
from tripsmith.search.plan import Plan
from tripsmith.search.timing import time_route
from tripsmith.search.trip import DayRules, Trip

POSITION_BITS = 10
HIGHEST_PRICE = 2**20
NO_OFFER = 2**31 - 1


class Gap(Bundle):
    """Working space: the stretch between two stops, with a given placing of the breaks."""

    day: int
    position: int
    leave: int
    """The earliest departure from the stop before."""
    done_by: int
    """The latest end of a visit that leaves time for the breaks that follow it."""
    pause_from: int
    pause_seconds: int
    arrive_by: int
    """The latest arrival at the stop after."""
    rest_seconds: int
    """From that arrival to the day's end, without waiting."""
    latest: Annotated[NDArray[np.int64], MAX_BREAKS + 1]
    """`arrive_by` for each number of breaks taken."""
    delay_weight: int
    detour_weight: int
    late_weight: int
    """The three parts of a price, in sixteenths."""


@inline
def position_of(offer: int) -> int:
    return (offer & (2**POSITION_BITS - 1)) + 1


@inline
def price_of(offer: int) -> int:
    return offer >> POSITION_BITS


@inline
def _try_gap(trip: Trip, plan: Plan, gap: Gap, window: int, first: int, stop: int) -> None:
    """Lower the offers of the places from `first` up to `stop`. The casts keep lanes 32-bit."""
    route = plan.routes[gap.day]
    before, after = route.stops[gap.position], route.stops[gap.position + 1]
    rides_in, rides_out, offers = trip.ride_from[before], trip.ride_to[after], route.offers
    earliest, latest = trip.earliest_start[window, gap.day], trip.latest_start[window, gap.day]
    leave, done_by, arrive_by = int32(gap.leave), int32(gap.done_by), int32(gap.arrive_by)
    pause_from, pause_seconds = int32(gap.pause_from), int32(gap.pause_seconds)
    direct, position = rides_in[after], int32(gap.position)
    no_delay_by = int32(route.end - gap.rest_seconds)
    not_late_by = int32(max(route.end, trip.days[gap.day].end) - gap.rest_seconds)
    delay_weight, detour_weight = int32(gap.delay_weight), int32(gap.detour_weight)
    late_weight = int32(gap.late_weight)
    for place in range(np.uint64(first), np.uint64(stop)):
        ride_in, visit, ride_out = rides_in[place], trip.visit_seconds[place], rides_out[place]
        start = max(int32(leave + ride_in), earliest[place])
        done = int32(start + visit)
        arrival = int32(max(done, pause_from) + pause_seconds + ride_out)
        offer = int32(NO_OFFER)
        if (start <= latest[place]) & (done <= done_by) & (arrival <= arrive_by):
            price = int32(
                delay_weight * max(int32(arrival - no_delay_by), int32(0))
                + detour_weight * max(int32(ride_in + visit + ride_out - direct), int32(0))
                + late_weight * max(int32(arrival - not_late_by), int32(0))
            )
            offer = int32(min(int32(price >> 4), int32(HIGHEST_PRICE)) << POSITION_BITS | position)
        offers[place] = min(offers[place], offer)


@inline
def _step_back(trip: Trip, gap: Gap, place: int, ride: int) -> None:
    """Move `gap.latest` from the stop after `place` to `place` itself."""
    rules = trip.days[gap.day]
    leave_by = -1
    for taken in range(rules.break_count, -1, -1):
        via_break = -1
        if taken < rules.break_count:
            via_break = min(leave_by - rules.break_seconds[taken], rules.break_latest[taken])
            if via_break < rules.break_earliest[taken]:
                via_break = -1
        leave_by = max(gap.latest[taken] - ride, via_break)
        start_by = leave_by - trip.visit_seconds[place]
        gap.latest[taken] = -1
        for window in range(rules.window_count):
            if trip.earliest_start[window, gap.day, place] <= start_by:
                gap.latest[taken] = min(start_by, trip.latest_start[window, gap.day, place])


@inline
def _add_break(rules: DayRules, gap: Gap, index: int) -> bool:
    """Add a break to those that follow the new visit, if they can all be taken in a row."""
    start_by = rules.break_latest[index] - gap.pause_seconds
    gap.done_by = min(gap.done_by, start_by)
    gap.pause_from = max(gap.pause_from, rules.break_earliest[index] - gap.pause_seconds)
    gap.pause_seconds += rules.break_seconds[index]
    return bool(gap.pause_from <= start_by)


@kernel
def list_offers(
    trip: Trip, plan: Plan, gap: Gap, day: int, deadline: int, first: int, stop: int
) -> None:
    """Offers that end the day by `deadline`, for a range of places. Time the day just before."""
    rules, route = trip.days[day], plan.routes[day]
    for place in range(np.uint64(first), np.uint64(stop)):
        route.offers[place] = NO_OFFER
    if route.count >= rules.max_places:
        return
    gap.day = day
    for taken in range(rules.break_count + 1):
        gap.latest[taken] = min(rules.break_latest[taken], deadline)
    busy_seconds = 0
    for position in range(route.count, -1, -1):
        gap.position = position
        for taken in range(rules.break_count + 1):
            gap.leave, gap.done_by = plan.leave[taken, position], NEVER
            gap.pause_from = gap.pause_seconds = 0
            for then_taken in range(taken, rules.break_count + 1):
                if then_taken > taken and not _add_break(rules, gap, then_taken - 1):
                    break
                gap.arrive_by = gap.latest[then_taken]
                done = max(gap.leave + trip.shortest_visit, gap.pause_from)
                if done > min(gap.done_by, gap.arrive_by - gap.pause_seconds):
                    continue
                gap.rest_seconds = busy_seconds
                for to_come in range(then_taken, route.breaks_taken):
                    gap.rest_seconds += rules.break_seconds[to_come]
                for window in range(rules.window_count):
                    users = rules.window_users[window]
                    _try_gap(trip, plan, gap, window, max(first, users[0]), min(stop, users[1]))
        if position > 0:
            place = route.stops[position]
            ride = trip.ride_from[place, route.stops[position + 1]]
            busy_seconds = min(busy_seconds + ride + trip.visit_seconds[place], NEVER)
            _step_back(trip, gap, place, ride)


@kernel
def refresh(trip: Trip, plan: Plan, gap: Gap, day: int, deadline: int) -> None:
    """Time the day and list its offers for all places."""
    time_route(trip, plan, day)
    list_offers(trip, plan, gap, day, deadline, 0, trip.lane_count)
