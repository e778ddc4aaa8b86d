"""Places that come `after` others: within a day, and across days."""

from tripsmith.kernels.marks import inline, kernel
from tripsmith.limits import MAX_DAYS
from tripsmith.rules.data import Data
from tripsmith.rules.plan import LEFT_OUT, Plan, remove


@inline
def note_positions(plan: Plan, day: int) -> None:
    route = plan.routes[day]
    for position in range(1, route.count + 1):
        plan.trace.position[route.stops[position]] = position


@inline
def _is_later(plan: Plan, day: int, place: int, position: int) -> bool:
    """Whether `place` comes after that position of the day whose positions were noted last."""
    route, its = plan.routes[day], plan.trace.position[place]
    return bool(position < its <= route.count and route.stops[its] == place)


@inline
def is_in_order(data: Data, plan: Plan, day: int) -> bool:
    """Whether no stop comes before a predecessor that is on the same day."""
    route, links = plan.routes[day], data.predecessors
    note_positions(plan, day)
    for position in range(1, route.count + 1):
        place = route.stops[position]
        for link in range(links.starts[place], links.starts[place + 1]):
            if _is_later(plan, day, links.places[link], position):
                return False
    return True


@inline
def find_first_days(data: Data, plan: Plan) -> bool:
    """Update `plan.first_day`, and say whether no stop is on an earlier day than that."""
    links, is_kept = data.predecessors, True
    for index in range(data.follower_count):
        place, first = data.followers[index], 0
        for link in range(links.starts[place], links.starts[place + 1]):
            day = plan.day_of[links.places[link]]
            first = max(first, MAX_DAYS if day == LEFT_OUT else day)
        plan.first_day[place] = first
        is_kept = is_kept and not 0 <= plan.day_of[place] < first
    return is_kept


@kernel
def unmet_predecessor(data: Data, plan: Plan, day: int, position: int) -> int:
    """One that is not visited before the stop at `position`, or -1. Note the positions first."""
    place, links = plan.routes[day].stops[position], data.predecessors
    for link in range(links.starts[place], links.starts[place + 1]):
        other = int(links.places[link])
        if not 0 <= plan.day_of[other] <= day or _is_later(plan, day, other, position):
            return other
    return -1


@kernel
def drop_orphans(data: Data, plan: Plan) -> None:
    """Remove each stop that a predecessor does not come before, and so those after it too."""
    for day in range(data.day_count):
        position = 1
        note_positions(plan, day)
        for _ in range(plan.routes[day].count):
            if unmet_predecessor(data, plan, day, position) < 0:
                position += 1
            else:
                remove(plan, day, position)
                note_positions(plan, day)
