"""What the time and the place of a day's meals cost it under a pace, in seconds of travel."""

from tripsmith.kernels.marks import inline, kernel
from tripsmith.rules.data import Data
from tripsmith.rules.plan import Plan
from tripsmith.rules.timing import advance, arrival_after, finish, visit_times

HUNGER_SECONDS = 3600
"""For a break where there is nothing to eat. It outweighs a short detour, not a great sight."""
UNASKED_DINNER_SECONDS = 1800
"""So that a restaurant is the lunch if it can be."""


@kernel
def _end_if_fed(data: Data, plan: Plan, day: int) -> int:
    """With no break at a place that has nothing to eat. `Trace.leave` is kept for the scan."""
    route, trace, layers = plan.routes[day], plan.trace, data.days[day].break_count + 1
    for position in range(1, route.count + 1):
        place = route.stops[position]
        for taken in range(layers):
            trace.kept_leave[taken, position] = trace.leave[taken, position]
        if not data.is_foodless[place]:
            advance(data, plan, day, position, place)
        for taken in range(layers if data.is_foodless[place] else 0):
            arrival = arrival_after(data, plan, day, position - 1, place, taken)
            arrival -= trace.margin_cut * int(data.is_booked[place])
            trace.leave[taken, position] = visit_times(data, day, place, arrival, taken, taken)[1]
    end = finish(data, plan, day, route.count, route.stops[route.count])[0]
    for position in range(1, route.count + 1):
        for taken in range(layers):
            trace.leave[taken, position] = trace.kept_leave[taken, position]
    return end


@inline
def hunger_of(data: Data, plan: Plan, day: int, end: int) -> int:
    """Of the day that was timed last, to this `end`."""
    route, taken, foodless = plan.routes[day], plan.trace.breaks_taken, 0
    if not taken:
        return 0
    for position in range(1, route.count + 1):
        foodless += int(data.is_foodless[route.stops[position]])
    hunger = min(_end_if_fed(data, plan, day) - end, HUNGER_SECONDS) if foodless else 0
    return hunger + UNASKED_DINNER_SECONDS * int(data.days[day].break_seconds[taken - 1] == 0)
