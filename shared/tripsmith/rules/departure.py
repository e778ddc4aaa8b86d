"""The steps of `timing` in reverse: how late each stop can be reached, and the day begun."""

from tripsmith.kernels.marks import inline, kernel
from tripsmith.model.problem import DAY_SECONDS, NEVER
from tripsmith.rules.data import NO_MEAL, Data, DayRules
from tripsmith.rules.plan import Plan
from tripsmith.rules.rides import latest_departure
from tripsmith.rules.timing import (
    advance,
    arrival_after,
    finish,
    is_ordinary,
    may_pause_at,
    path_to,
    start_bounds,
)


@inline
def latest_break_start(rules: DayRules, index: int, done_by: int) -> int:
    """The inverse of `break_end`, or -1."""
    start = min(done_by - rules.break_seconds[index], rules.break_latest[index])
    return int(start if start >= rules.break_earliest[index] else -1)


@inline
def _latest_start(rules: DayRules, done_by: int, seconds: int, taken: int, then_taken: int) -> int:
    """The inverse of `interrupted_end`, or less than 0."""
    start, rest_by = done_by - seconds, done_by
    for index in range(then_taken - 1, taken - 1, -1):
        is_inside = rules.inside_breaks >> index & 1
        rest_by = latest_break_start(rules, index, rest_by) if is_inside else -1
        start -= int(rules.break_seconds[index])
    return min(start, rest_by)


@inline
def _latest_plain_arrival(data: Data, day: int, place: int, done_by: int) -> int:
    """The inverse of `visit_end`, or -1."""
    start_by, latest = done_by - data.visit_seconds[place], -1
    if data.earliest_start[0, day, place] <= start_by:
        latest = min(start_by, data.latest_arrival[0, day, place])
    for window in range(1, data.days[day].window_count):
        if data.earliest_start[window, day, place] <= start_by:
            latest = min(start_by, data.latest_arrival[window, day, place])
    return int(latest)


@inline
def _latest_arrival(
    data: Data, plan: Plan, day: int, place: int, taken: int, then_taken: int
) -> int:
    """The inverse of `visit_times`, for the visit to be over by `Trace.latest`, or -1."""
    not_before, not_after = start_bounds(data, day, place, taken, then_taken)
    inside_from = taken if data.meal_breaks[day, place] == NO_MEAL else then_taken
    rules, seconds, latest = data.days[day], int(data.visit_seconds[place]), -1
    cut = plan.trace.margin_cut * int(data.is_booked[place])
    for window in range(rules.window_count if not_after >= 0 else 0):
        earliest = data.earliest_start[window, day, place]
        arrive_by = data.latest_arrival[window, day, place]
        done_by = min(plan.trace.latest[then_taken], data.latest_end[window, day, place])
        start_by = _latest_start(rules, done_by, seconds, inside_from, then_taken)
        start_by = min(start_by, not_after, max(earliest, arrive_by))
        if max(earliest, not_before) <= start_by:
            latest = min(start_by, arrive_by + cut)
    return int(latest)


@inline
def ride_before(data: Data, day: int, here: int, there: int, arrive_by: int) -> int:
    """How long before `arrive_by` the ride must begin."""
    if data.days[day].is_timed:
        return int(arrive_by - latest_departure(data, day, here, there, arrive_by))
    return int(data.legs[data.days[day].table].ride_from[here, there])


@kernel
def _ride_back(data: Data, plan: Plan, day: int, here: int, there: int) -> None:
    rules, latest = data.days[day], plan.trace.latest
    for taken in range(rules.break_count + 1):
        leave_by, rested = latest[taken] - ride_before(data, day, here, there, latest[taken]), 0
        for then_taken in range(taken + 1, rules.break_count + 1 if rules.long_ride < NEVER else 0):
            rested += int(rules.break_seconds[then_taken - 1])
            seconds = ride_before(data, day, here, there, latest[then_taken] - rested)
            if seconds >= rules.long_ride:
                start_by = _latest_start(rules, latest[then_taken], seconds, taken, then_taken)
                leave_by = max(leave_by, start_by)
        latest[taken] = max(leave_by, -1)


@inline
def _pause_back(rules: DayRules, plan: Plan) -> None:
    latest = plan.trace.latest
    for taken in range(rules.break_count - 1, -1, -1):
        latest[taken] = max(latest[taken], latest_break_start(rules, taken, latest[taken + 1]))


@kernel
def _step_back_specially(data: Data, plan: Plan, day: int, place: int, after: int) -> None:
    rules, latest = data.days[day], plan.trace.latest
    _ride_back(data, plan, day, place, after)
    _pause_back(rules, plan)
    for taken in range(rules.break_count + 1):
        arrive_by = -1
        for then_taken in range(taken, rules.break_count + 1):
            arrive_by = max(arrive_by, _latest_arrival(data, plan, day, place, taken, then_taken))
        latest[taken] = arrive_by
    if may_pause_at(data, day, place):
        _pause_back(rules, plan)


@inline
def step_back(data: Data, plan: Plan, day: int, breaks: int, place: int, after: int) -> None:
    """Move `Trace.latest` from the stop `after` to `place`."""
    rules, latest, leave_by = data.days[day], plan.trace.latest, -1
    seconds = data.legs[rules.table].ride_from[place, after]
    if not is_ordinary(data, rules, place, seconds):
        _step_back_specially(data, plan, day, place, after)
        return
    for step in range(breaks + 1):
        taken = breaks - step
        via_break = latest_break_start(rules, taken, leave_by) if step else -1
        leave_by = max(latest[taken] - seconds, via_break)
        latest[taken] = _latest_plain_arrival(data, day, place, leave_by)


@inline
def _replaced_seconds(data: Data, plan: Plan, day: int, position: int) -> int:
    """Of the shortest break that the meal at `position` can be, once the backward pass is there."""
    rules, place, seconds = data.days[day], plan.routes[day].stops[position], DAY_SECONDS
    for taken in range(rules.break_count):
        if arrival_after(data, plan, day, position - 1, place, taken) <= plan.trace.latest[taken]:
            seconds = min(seconds, int(rules.break_seconds[taken]))
    return seconds if seconds < DAY_SECONDS else 0


@kernel
def _leave_late(data: Data, plan: Plan, day: int, end: int) -> int:
    rules, route, trace = data.days[day], plan.routes[day], plan.trace
    idle_until = end - trace.busy_seconds
    for taken in range(rules.break_count + 1):
        trace.latest[taken] = end if taken == trace.breaks_taken else -1
    for position in range(route.count, 0, -1):
        place = route.stops[position]
        step_back(data, plan, day, rules.break_count, place, route.stops[position + 1])
        if data.meal_breaks[day, place] != NO_MEAL:
            idle_until += _replaced_seconds(data, plan, day, position)
            idle_until -= int(data.visit_seconds[place] - data.busy_seconds[place])
    _ride_back(data, plan, day, route.stops[0], route.stops[1])
    least = NEVER
    for taken in range(trace.breaks_taken, -1, -1):
        departure = int(trace.latest[taken])
        if departure >= trace.leave[taken, 0] and idle_until - departure <= least:
            least, trace.departure, trace.breaks_at_origin = (
                idle_until - departure,
                departure,
                taken,
            )
        idle_until -= int(rules.break_seconds[taken - 1]) if taken else 0
    return max(least, 0)


@inline
def leave_late(data: Data, plan: Plan, day: int, end: int) -> int:
    """Find the departure that waits least and keeps the `end` of the day that was timed last.

    Returns the waiting that is left. Breaks before the departure are taken at the origin.
    """
    return plan.trace.waiting if data.days[day].is_timed else _leave_late(data, plan, day, end)


@kernel
def _end_from_departure(data: Data, plan: Plan, day: int) -> int:
    route, trace = plan.routes[day], plan.trace
    for taken in range(data.days[day].break_count + 1):
        trace.leave[taken, 0] = trace.departure if taken == trace.breaks_at_origin else NEVER
    for position in range(1, route.count + 1):
        advance(data, plan, day, position, route.stops[position])
    return finish(data, plan, day, route.count, route.stops[route.count])[0]


@inline
def _ride_late(data: Data, plan: Plan, day: int, end: int, visit_seconds: int) -> None:
    """A later start has other rides. If they pass a limit, it only skips the first wait."""
    rules, trace, path = data.days[day], plan.trace, plan.trace.path
    departure, breaks_at_origin = path.departure, path.breaks_at_origin
    most_seconds = max(path.seconds, rules.max_busy_seconds - visit_seconds)
    most_meters = max(path.meters, rules.max_walk_meters)
    trace.departure, trace.breaks_at_origin = departure, breaks_at_origin
    idle_until = min(_leave_late(data, plan, day, end), DAY_SECONDS) + trace.departure
    for position in range(plan.routes[day].count + 1):
        for taken in range(rules.break_count + 1):
            trace.kept_leave[taken, position] = trace.leave[taken, position]
    keeps_end = _end_from_departure(data, plan, day) == end
    if not keeps_end or path.seconds > most_seconds or path.meters > most_meters:
        trace.departure, trace.breaks_at_origin = departure, breaks_at_origin
        _end_from_departure(data, plan, day)
    for position in range(plan.routes[day].count + 1):
        for taken in range(rules.break_count + 1):
            trace.leave[taken, position] = trace.kept_leave[taken, position]
    trace.waiting = idle_until - trace.departure


@kernel
def take_rides(data: Data, plan: Plan, day: int, end: int, visit_seconds: int, meters: int) -> int:
    """Put the rides that a timed day takes in place of their bounds. Returns its `meters`."""
    trace, path, plan.trace.waiting = plan.trace, plan.trace.path, 0
    if data.days[day].leaves_late:
        _ride_late(data, plan, day, end, visit_seconds)
    taken = path.breaks_before
    for position in range(plan.routes[day].count, -1, -1):
        trace.breaks_before[position] = taken
        taken = path_to(plan, position, taken).breaks_before
    trace.delay_seconds = visit_seconds + path.seconds - trace.busy_seconds
    trace.detour_meters = path.meters - meters
    trace.busy_seconds += trace.delay_seconds
    trace.waiting = max(trace.waiting - trace.delay_seconds, 0)
    return int(path.meters)
