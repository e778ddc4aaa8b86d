"""When a day's stops happen: Eq. 4 to 7, with several windows per place and with breaks.

Breaks are not stops. For each number of breaks taken so far, `Trace.leave` holds the earliest
departure from each stop, so a day always gets the placing of its breaks that ends it earliest.
A step raises that number by an ordinary break, by breaks inside a ride or a visit, or by a meal.
"""

from tripsmith.kernels.marks import inline, kernel
from tripsmith.kernels.structs import assign
from tripsmith.limits import MAX_BREAKS
from tripsmith.model.problem import NEVER
from tripsmith.rules.data import NO_MEAL, Data, DayRules
from tripsmith.rules.plan import Path, Plan
from tripsmith.rules.rides import ride

LONG_VISIT_SECONDS, LUNCHED_VISIT_SECONDS, LONG_RIDE_SECONDS = 4 * 3600, 3 * 3600, 2 * 3600
"""From these lengths on, a break that may be `inside` can interrupt them. The second is for a lunch
under a pace."""


@inline
def break_end(rules: DayRules, index: int, ready: int) -> int:
    if ready > rules.break_latest[index]:
        return NEVER
    return int(max(ready, rules.break_earliest[index]) + rules.break_seconds[index])


@inline
def interrupted_end(rules: DayRules, start: int, seconds: int, taken: int, then_taken: int) -> int:
    """When something ends that has the breaks from `taken` up to `then_taken` inside it."""
    end, rested = start + seconds, start
    for index in range(taken, then_taken):
        rested = break_end(rules, index, rested) if rules.inside_breaks >> index & 1 else NEVER
        end += int(rules.break_seconds[index])
    return min(max(end, rested), NEVER)


@inline
def ride_end(rules: DayRules, leave: int, seconds: int, taken: int, then_taken: int) -> int:
    if then_taken > taken and seconds < rules.long_ride:
        return NEVER
    return interrupted_end(rules, leave, seconds, taken, then_taken)


@inline
def visit_end(data: Data, day: int, place: int, arrival: int) -> int:
    """Of a visit that takes the place of no break, and has none inside it."""
    if arrival <= data.latest_arrival[0, day, place]:
        return int(max(arrival, data.earliest_start[0, day, place]) + data.visit_seconds[place])
    for window in range(1, data.days[day].window_count):
        if arrival <= data.latest_arrival[window, day, place]:
            start = max(arrival, data.earliest_start[window, day, place])
            return int(start + data.visit_seconds[place])
    return NEVER


@inline
def start_bounds(data: Data, day: int, place: int, taken: int, then_taken: int) -> tuple[int, int]:
    """What the breaks ask of a visit's start, if it brings their count to `then_taken`."""
    rules, meals = data.days[day], data.meal_breaks[day, place]
    if meals == NO_MEAL:
        for index in range(taken, then_taken):
            if data.visit_seconds[place] < rules.break_visit[index]:
                return 0, -1
        return 0, NEVER
    if then_taken != taken + 1 or not meals >> taken & 1:
        return 0, -1
    latest = rules.break_latest[taken] + rules.break_seconds[taken]
    return int(rules.break_earliest[taken]), int(latest)


@kernel
def visit_times(
    data: Data, day: int, place: int, arrival: int, taken: int, then_taken: int
) -> tuple[int, int]:
    """The start and end of any visit that brings the count of breaks to `then_taken`."""
    not_before, not_after = start_bounds(data, day, place, taken, then_taken)
    inside_from = taken if data.meal_breaks[day, place] == NO_MEAL else then_taken
    rules, seconds = data.days[day], int(data.visit_seconds[place])
    for window in range(rules.window_count if not_after >= 0 else 0):
        earliest = data.earliest_start[window, day, place]
        latest = data.latest_arrival[window, day, place]
        start = int(max(arrival, earliest, not_before))
        if arrival <= latest and start <= min(max(earliest, latest), not_after):
            end = interrupted_end(rules, start, seconds, inside_from, then_taken)
            if end <= data.latest_end[window, day, place]:
                return start, end
    return NEVER, NEVER


@inline
def may_pause_at(data: Data, day: int, place: int) -> bool:
    """Whether breaks may be taken there before the visit, as a dinner is beside the theatre."""
    is_paced_booking = data.is_booked[place] > 0 and data.days[day].most_margin_cut > 0
    return bool(is_paced_booking and data.meal_breaks[day, place] == NO_MEAL)


@inline
def end_by(rules: DayRules, taken: int, deadline: int) -> int:
    """A day that has not taken a break must be over before that break falls due."""
    return int(min(rules.break_latest[taken], deadline))


@inline
def set_out(data: Data, plan: Plan, day: int) -> None:
    """Fill `leave` for the day's origin."""
    rules, leave = data.days[day], plan.trace.leave
    leave[0, 0] = rules.start
    for taken in range(rules.break_count):
        is_waived = plan.trace.gives_way and taken < rules.waived_breaks
        leave[taken + 1, 0] = rules.start if is_waived else break_end(rules, taken, leave[taken, 0])


@inline
def path_to(plan: Plan, position: int, taken: int) -> Path:
    return plan.trace.paths[position * (MAX_BREAKS + 1) + taken]


@kernel
def _timed_arrival(data: Data, plan: Plan, day: int, position: int, there: int, taken: int) -> int:
    rules, path, arrival = data.days[day], plan.trace.path, NEVER
    for before in range(0 if rules.long_ride < NEVER else taken, taken + 1):
        leave = plan.trace.leave[before, position]
        seconds, meters, wait = ride(data, day, plan.routes[day].stops[position], there, leave)
        end = ride_end(rules, leave, seconds, before, taken)
        if end <= arrival:
            assign(path, path_to(plan, position, before))
            if position == 0:
                path.departure, path.breaks_at_origin = leave + max(wait, 0), before
            path.seconds, path.meters = min(path.seconds + seconds, NEVER), path.meters + meters
            arrival, path.breaks_before = end, before
    return arrival


@kernel
def arrival_after(data: Data, plan: Plan, day: int, position: int, there: int, taken: int) -> int:
    """The earliest end of the ride from the stop at `position`, with so many breaks taken."""
    rules, arrival = data.days[day], NEVER
    if rules.is_timed:
        return _timed_arrival(data, plan, day, position, there, taken)
    seconds = data.legs[rules.table].ride_from[plan.routes[day].stops[position], there]
    for before in range(taken + 1):
        leave = plan.trace.leave[before, position]
        arrival = min(arrival, ride_end(rules, leave, seconds, before, taken))
    return arrival


@inline
def _offer(plan: Plan, position: int, taken: int, leave: int, path: Path) -> None:
    """Of two ways to be free at one time, the one with less travel wins."""
    best, known = path_to(plan, position, taken), plan.trace.leave[taken, position]
    if leave < known or (leave == known and path.seconds < best.seconds):
        plan.trace.leave[taken, position] = leave
        assign(best, path)


@kernel
def _advance_specially(data: Data, plan: Plan, day: int, position: int, place: int) -> int:
    rules, leave = data.days[day], plan.trace.leave
    # To arrive so much earlier is the same as to need so much less of a margin.
    cut = plan.trace.margin_cut * int(data.is_booked[place])
    for taken in range(rules.break_count + 1):
        leave[taken, position] = NEVER
    earliest, may_pause = NEVER, may_pause_at(data, day, place)
    for taken in range(rules.break_count + 1):
        arrival = arrival_after(data, plan, day, position - 1, place, taken)
        for paused in range(taken, 1 + (rules.break_count if may_pause else taken)):
            arrival = break_end(rules, paused - 1, arrival) if paused > taken else arrival
            for then_taken in range(paused, rules.break_count + 1 if arrival < NEVER else 0):
                end = visit_times(data, day, place, arrival - cut, paused, then_taken)[1]
                _offer(plan, position, then_taken, end, plan.trace.path)
                earliest = min(earliest, end)
        if taken:
            rested = break_end(rules, taken - 1, leave[taken - 1, position])
            _offer(plan, position, taken, rested, path_to(plan, position, taken - 1))
    return earliest


@inline
def is_ordinary(data: Data, rules: DayRules, place: int, seconds: int) -> bool:
    """Whether a stop and a ride of these `seconds` can be timed by the short way."""
    is_special = not data.is_plain and (data.is_special[place] or seconds >= rules.long_ride)
    return not (is_special or rules.is_timed)


@inline
def advance(data: Data, plan: Plan, day: int, position: int, place: int) -> int:
    """Fill `leave` for `place` as the stop at `position`. Returns its earliest end, or `NEVER`."""
    rules, leave = data.days[day], plan.trace.leave
    seconds = data.legs[rules.table].ride_from[plan.routes[day].stops[position - 1], place]
    if not is_ordinary(data, rules, place, seconds):
        return _advance_specially(data, plan, day, position, place)
    ready = earliest = visit_end(data, day, place, leave[0, position - 1] + seconds)
    leave[0, position] = ready
    for taken in range(1, rules.break_count + 1):
        visited = visit_end(data, day, place, leave[taken, position - 1] + seconds)
        ready, earliest = min(visited, break_end(rules, taken - 1, ready)), min(earliest, visited)
        leave[taken, position] = ready
    return earliest


@inline
def finish(data: Data, plan: Plan, day: int, position: int, place: int) -> tuple[int, int]:
    """The day's end and its number of breaks, if `place` at `position` is the last stop."""
    rules, route = data.days[day], plan.routes[day]
    there = route.stops[route.count + 1]
    seconds = data.legs[rules.table].ride_from[place, there]
    # Each further break ends the day no earlier, so the first count that is enough is the best.
    for taken in range(rules.break_count + 1):
        end = int(plan.trace.leave[taken, position] + seconds)
        if seconds >= rules.long_ride or rules.is_timed:
            end = arrival_after(data, plan, day, position, there, taken)
        leaves_time = end <= rules.break_due[taken] or plan.trace.gives_way
        if leaves_time and end <= end_by(rules, taken, rules.deadline):
            return end, taken
    return NEVER, 0
