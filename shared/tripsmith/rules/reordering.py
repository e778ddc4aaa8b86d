"""Whether a day takes one more place if its stops may come in any order: branch and bound."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.marks import inline, kernel
from tripsmith.kernels.structs import Struct
from tripsmith.model.problem import NEVER
from tripsmith.rules.data import Data, PlaceLanes
from tripsmith.rules.day import check_day, is_full
from tripsmith.rules.plan import STOP_SLOTS, Plan, insert, remove
from tripsmith.rules.timing import advance
from tripsmith.rules.trip import may_add

LEAST_STEPS, USUAL_STEPS = 2_000, 30_000

Stops = Annotated[NDArray[np.int32], STOP_SLOTS]


class Orders(Struct):
    most_steps: int
    """For one place and day. The orders nearest to the day's own are tried first."""
    least: PlaceLanes
    """The seconds of each stop's visit and of the shortest ride to it."""
    close: PlaceLanes
    """The latest that each can be left."""
    taken_from: Stops
    """For each position, the later one whose stop is on trial there."""


@inline
def _bound(data: Data, plan: Plan, orders: Orders, day: int) -> int:
    """Fill in `least` and `close`, and return the least that all the visits and rides take."""
    rules, route = data.days[day], plan.routes[day]
    total, last_ride, rides_to = 0, NEVER, data.legs[rules.table].ride_to
    for position in range(1, route.count + 1):
        place, ride, close = route.stops[position], NEVER, -1
        for other in range(route.count + 1):
            ride = ride if other == position else min(ride, rides_to[place, route.stops[other]])
        for window in range(rules.window_count):
            close = max(close, data.latest_end[window, day, place])
        orders.least[place], orders.close[place] = ride + data.visit_seconds[place], close
        total += int(orders.least[place])
        last_ride = min(last_ride, rides_to[route.stops[route.count + 1], place])
    return int(total + last_ride)


@inline
def _may_finish(
    data: Data, plan: Plan, orders: Orders, day: int, position: int, rest: int, deadline: int
) -> bool:
    """Time the stop at `position`. The others take at least `rest`, and so many breaks."""
    rules, route, end = data.days[day], plan.routes[day], NEVER
    now = advance(data, plan, day, position, route.stops[position])
    for taken in range(rules.break_count + 1):
        each = int(plan.trace.leave[taken, position]) + rest
        for due in range(taken, 0 if rules.meal_blocks else rules.break_count):
            each += int(rules.break_seconds[due]) if each > rules.break_latest[due] else 0
        end = min(end, each)
    for later in range(position + 1, route.count + 1 if end <= deadline else 0):
        if now + orders.least[route.stops[later]] > orders.close[route.stops[later]]:
            return False
    return end <= deadline


@inline
def _has_order(data: Data, plan: Plan, orders: Orders, day: int, deadline: int) -> bool:
    """Depth first, by exchanges that are all undone in the end."""
    route, rest, is_found = plan.routes[day], _bound(data, plan, orders, day), False
    stops, taken_from, steps = route.stops, orders.taken_from, 0
    position, taken_from[1] = int(data.days[day].start + rest <= deadline), 0
    while position:
        other = taken_from[position]
        if other >= position:
            rest += int(orders.least[stops[position]])
            stops[position], stops[other] = stops[other], stops[position]
        other = taken_from[position] = other + 1
        if other > route.count or is_found or steps > orders.most_steps:
            position -= 1
            continue
        steps += 1
        stops[position], stops[other] = stops[other], stops[position]
        rest -= int(orders.least[stops[position]])
        if not _may_finish(data, plan, orders, day, position, rest, deadline):
            continue
        if position < route.count:
            position += 1
            taken_from[position] = position - 1
        elif check_day(data, plan, day) and route.end <= deadline:
            is_found = True
    return is_found


@kernel
def day_in_some_order(data: Data, plan: Plan, orders: Orders, place: int) -> int:
    """A day of a checked plan that takes `place` in some order, or -1."""
    for day in range(data.day_count):
        rules, count = data.days[day], plan.routes[day].count
        is_open = data.latest_arrival[0, day, place] > -NEVER
        if is_open and not is_full(rules, count) and may_add(data, plan, day, place):
            insert(plan, day, count + 1, place)
            check_day(data, plan, day)
            deadline = rules.deadline if data.objective.adds_late else rules.end
            fits = _has_order(data, plan, orders, day, deadline)
            remove(plan, day, count + 1)
            if fits:
                return day
    return -1
