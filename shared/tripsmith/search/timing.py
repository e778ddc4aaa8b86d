"""When a day ends: Eq. 4 to 7, with several windows per place and with breaks.

Breaks are not stops. For each number of breaks taken so far, `plan.leave` holds the earliest
departure from each stop, so a day always gets the placing of its breaks that ends it earliest.
"""

from tripsmith.model.problem import NEVER
from tripsmith.search.compiling import inline, kernel
from tripsmith.search.plan import Plan, remove
from tripsmith.search.trip import DayRules, Trip


@inline
def visit_end(trip: Trip, day: int, place: int, arrival: int) -> int:
    if arrival <= trip.latest_start[0, day, place]:
        return int(max(arrival, trip.earliest_start[0, day, place]) + trip.visit_seconds[place])
    for window in range(1, trip.days[day].window_count):
        if arrival <= trip.latest_start[window, day, place]:
            start = max(arrival, trip.earliest_start[window, day, place])
            return int(start + trip.visit_seconds[place])
    return NEVER


@inline
def latest_arrival(trip: Trip, day: int, place: int, done_by: int) -> int:
    """The inverse of `visit_end`, or -1 if the visit cannot be over by then."""
    start_by, latest = done_by - trip.visit_seconds[place], -1
    if trip.earliest_start[0, day, place] <= start_by:
        latest = min(start_by, trip.latest_start[0, day, place])
    for window in range(1, trip.days[day].window_count):
        if trip.earliest_start[window, day, place] <= start_by:
            latest = min(start_by, trip.latest_start[window, day, place])
    return int(latest)


@inline
def break_end(rules: DayRules, index: int, ready: int) -> int:
    if ready > rules.break_latest[index]:
        return NEVER
    return int(max(ready, rules.break_earliest[index]) + rules.break_seconds[index])


@inline
def set_out(trip: Trip, plan: Plan, day: int) -> None:
    """Fill `plan.leave` for the day's origin."""
    rules = trip.days[day]
    plan.leave[0, 0] = rules.start
    for taken in range(rules.break_count):
        plan.leave[taken + 1, 0] = break_end(rules, taken, plan.leave[taken, 0])


@inline
def advance(trip: Trip, plan: Plan, day: int, position: int, place: int) -> bool:
    """Fill `plan.leave` for `place` as the stop at `position`, and say if it can be visited."""
    rules = trip.days[day]
    ride = trip.ride_from[plan.routes[day].stops[position - 1], place]
    leave = earliest = visit_end(trip, day, place, plan.leave[0, position - 1] + ride)
    plan.leave[0, position] = leave
    for taken in range(1, rules.break_count + 1):
        visited = visit_end(trip, day, place, plan.leave[taken, position - 1] + ride)
        leave = min(visited, break_end(rules, taken - 1, leave))
        plan.leave[taken, position] = leave
    return earliest < NEVER


@inline
def finish(trip: Trip, plan: Plan, day: int, position: int, place: int) -> tuple[int, int]:
    """The day's end and its number of breaks, if `place` at `position` is the last stop."""
    rules = trip.days[day]
    ride = trip.ride_from[place, rules.destination]
    # Each further break ends the day no earlier, so the first count that is enough is the best.
    for taken in range(rules.break_count + 1):
        end = int(plan.leave[taken, position] + ride)
        if end <= min(rules.break_latest[taken], rules.deadline):
            return end, taken
    return NEVER, 0


@kernel
def time_route(trip: Trip, plan: Plan, day: int) -> bool:
    """Update the day's end and totals, and say if it keeps the rules."""
    rules, route = trip.days[day], plan.routes[day]
    musts = visitable = busy_seconds = 0
    priority = cost = rating_gain = 0.0
    set_out(trip, plan, day)
    for position in range(1, route.count + 1):
        place = route.stops[position]
        advance(trip, plan, day, position, place)
        busy_seconds += int(trip.ride_from[route.stops[position - 1], place])
        busy_seconds += int(trip.visit_seconds[place])
        musts += int(trip.must_visit[place])
        visitable += int(trip.visitable[place])
        priority += trip.priority[place]
        cost += trip.cost[place]
        rating_gain += trip.rating_gain[place]
    last = route.stops[route.count]
    route.end, route.breaks_taken = finish(trip, plan, day, route.count, last)
    if route.count > rules.max_places:
        route.end = NEVER
    valid = route.end < NEVER
    totals = route.totals
    totals.count, totals.musts, totals.visitable = route.count, musts, visitable
    totals.priority, totals.cost, totals.rating_gain = priority, cost, rating_gain
    totals.seconds = route.end - rules.start if valid else 0
    totals.busy_seconds = busy_seconds + trip.ride_from[last, rules.destination] if valid else 0
    totals.late_seconds = max(0, route.end - rules.end) if valid else 0
    return valid


@kernel
def keep_what_fits(trip: Trip, plan: Plan, day: int) -> None:
    """Drop the stops that cannot be made, then the last ones, until the day keeps the rules."""
    route = plan.routes[day]
    set_out(trip, plan, day)
    position = 1
    while position <= route.count:
        if advance(trip, plan, day, position, route.stops[position]):
            position += 1
        else:
            remove(plan, day, position)
    while not time_route(trip, plan, day) and route.count > 0:
        remove(plan, day, route.count)
