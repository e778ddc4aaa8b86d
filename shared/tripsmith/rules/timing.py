"""When a day's stops happen: Eq. 4 to 7, with several windows per place and with breaks.

Breaks are not stops. For each number of breaks taken so far, `plan.leave` holds the earliest
departure from each stop, so a day always gets the placing of its breaks that ends it earliest.
"""

from tripsmith.kernels.marks import inline
from tripsmith.model.problem import NEVER
from tripsmith.rules.data import Data, DayRules
from tripsmith.rules.plan import Plan


@inline
def visit_end(data: Data, day: int, place: int, arrival: int) -> int:
    if arrival <= data.latest_start[0, day, place]:
        return int(max(arrival, data.earliest_start[0, day, place]) + data.visit_seconds[place])
    for window in range(1, data.days[day].window_count):
        if arrival <= data.latest_start[window, day, place]:
            start = max(arrival, data.earliest_start[window, day, place])
            return int(start + data.visit_seconds[place])
    return NEVER


@inline
def latest_arrival(data: Data, day: int, place: int, done_by: int) -> int:
    """The inverse of `visit_end`, or -1 if the visit cannot be over by then."""
    start_by, latest = done_by - data.visit_seconds[place], -1
    if data.earliest_start[0, day, place] <= start_by:
        latest = min(start_by, data.latest_start[0, day, place])
    for window in range(1, data.days[day].window_count):
        if data.earliest_start[window, day, place] <= start_by:
            latest = min(start_by, data.latest_start[window, day, place])
    return int(latest)


@inline
def break_end(rules: DayRules, index: int, ready: int) -> int:
    if ready > rules.break_latest[index]:
        return NEVER
    return int(max(ready, rules.break_earliest[index]) + rules.break_seconds[index])


@inline
def latest_break_start(rules: DayRules, index: int, done_by: int) -> int:
    """The inverse of `break_end`, or -1."""
    start = min(done_by - rules.break_seconds[index], rules.break_latest[index])
    return int(start if start >= rules.break_earliest[index] else -1)


@inline
def latest_end(rules: DayRules, taken: int, deadline: int) -> int:
    """A day that has not taken a break must be over before that break falls due."""
    return int(min(rules.break_latest[taken], deadline))


@inline
def set_out(data: Data, plan: Plan, day: int) -> None:
    """Fill `plan.leave` for the day's origin."""
    rules = data.days[day]
    plan.leave[0, 0] = rules.start
    for taken in range(rules.break_count):
        plan.leave[taken + 1, 0] = break_end(rules, taken, plan.leave[taken, 0])


@inline
def advance(data: Data, plan: Plan, day: int, position: int, place: int) -> bool:
    """Fill `plan.leave` for `place` as the stop at `position`, and say if it can be visited."""
    rules = data.days[day]
    ride = data.ride_from[plan.routes[day].stops[position - 1], place]
    leave = earliest = visit_end(data, day, place, plan.leave[0, position - 1] + ride)
    plan.leave[0, position] = leave
    for taken in range(1, rules.break_count + 1):
        visited = visit_end(data, day, place, plan.leave[taken, position - 1] + ride)
        leave = min(visited, break_end(rules, taken - 1, leave))
        plan.leave[taken, position] = leave
    return earliest < NEVER


@inline
def finish(data: Data, plan: Plan, day: int, position: int, place: int) -> tuple[int, int]:
    """The day's end and its number of breaks, if `place` at `position` is the last stop."""
    rules = data.days[day]
    ride = data.ride_from[place, rules.destination]
    # Each further break ends the day no earlier, so the first count that is enough is the best.
    for taken in range(rules.break_count + 1):
        end = int(plan.leave[taken, position] + ride)
        if end <= latest_end(rules, taken, rules.deadline):
            return end, taken
    return NEVER, 0
