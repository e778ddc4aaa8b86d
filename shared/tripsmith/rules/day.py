"""Whether a day keeps the rules. No move is accepted without `check_day`."""

from tripsmith.kernels.marks import inline, kernel
from tripsmith.kernels.structs import zero
from tripsmith.model.problem import NEVER
from tripsmith.rules.data import Data, DayRules
from tripsmith.rules.plan import Plan, Totals, remove
from tripsmith.rules.timing import advance, finish, set_out

# The bits of `Route.broken`.
TIMING = 1
TOO_MANY_PLACES = 2


@inline
def add_visit(data: Data, totals: Totals, place: int) -> None:
    """Count all that does not depend on the order of the visits."""
    totals.count += 1
    totals.required += int(data.is_required[place])
    totals.visitable += int(data.is_visitable[place])
    totals.prize += data.objective.prize[place]
    totals.cost += data.cost[place]
    totals.rating_gain += data.objective.rating_gain[place]


@inline
def is_full(rules: DayRules, count: int) -> bool:
    return count >= rules.max_places


@inline
def broken_caps(data: Data, day: int, totals: Totals) -> int:
    """The rules that a day with these visits breaks in any order."""
    return TOO_MANY_PLACES * int(is_full(data.days[day], totals.count - 1))


@kernel
def check_day(data: Data, plan: Plan, day: int) -> bool:
    """Update the day's end and totals, and say if it keeps the rules."""
    rules, route, totals = data.days[day], plan.routes[day], plan.routes[day].totals
    zero(totals)
    set_out(data, plan, day)
    last, busy_seconds = int(route.stops[0]), 0
    for position in range(1, route.count + 1):
        place = route.stops[position]
        advance(data, plan, day, position, place)
        add_visit(data, totals, place)
        busy_seconds += int(data.ride_from[last, place]) + int(data.visit_seconds[place])
        last = int(place)
    end, route.breaks_taken = finish(data, plan, day, route.count, last)
    route.broken = TIMING * int(end == NEVER) | broken_caps(data, day, totals)
    route.end = NEVER if route.broken else end
    if not route.broken:
        totals.seconds, totals.late_seconds = end - rules.start, max(0, end - rules.end)
        totals.busy_seconds = busy_seconds + int(data.ride_from[last, rules.destination])
    return not route.broken


@kernel
def repair_day(data: Data, plan: Plan, day: int) -> None:
    """Drop the stops that cannot be made, then the last ones, until the day keeps the rules."""
    route, position = plan.routes[day], 1
    set_out(data, plan, day)
    for _ in range(route.count):
        if advance(data, plan, day, position, route.stops[position]):
            position += 1
        else:
            remove(plan, day, position)
    for count in range(route.count, -1, -1):
        if check_day(data, plan, day) or count == 0:
            break
        remove(plan, day, count)
