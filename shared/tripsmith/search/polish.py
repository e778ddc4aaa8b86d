"""Under a pace: the single changes that make the best plan better, which annealing may have missed.

It leaves out no favoured place whose room on some day is held by suggestions.
"""

from tripsmith.deadline import Deadline
from tripsmith.kernels.marks import inline, kernel
from tripsmith.kernels.structs import assign
from tripsmith.model.problem import NEVER
from tripsmith.rules.data import Data
from tripsmith.rules.day import check_day, is_demanded
from tripsmith.rules.insertion import MOST_STOPS_RETRIED, best_position, fit_in
from tripsmith.rules.objective import is_better
from tripsmith.rules.plan import LEFT_OUT, Plan, copy_days, insert, position_of, remove
from tripsmith.rules.scan import NO_INSERTION, position_in, refresh
from tripsmith.rules.trip import check_plan, may_add, repair_plan
from tripsmith.search.completion import Workspace, relocate
from tripsmith.search.incumbent import Incumbent
from tripsmith.search.session import Search

_MOST_ROUNDS = 5
_LEAST_CPU_SECONDS = 0.03
"""After this and the time limit, only empty days are polished."""


@inline
def _has_gained(data: Data, plan: Plan, workspace: Workspace, day: int) -> bool:
    check_day(data, plan, day)
    check_plan(data, plan)
    return is_better(plan.rank, workspace.rank)


@inline
def _turn(data: Data, plan: Plan, day: int, place: int) -> int:
    """Those that come first in a plan's rank get the room first."""
    if is_demanded(data, plan, day, place) or data.objective.is_favoured[place]:
        return 0
    return 1 if data.kept_day[place] == day else 2


@kernel
def _add(data: Data, plan: Plan, workspace: Workspace, day: int, place: int) -> bool:
    route = plan.routes[day]
    position = position_in(route.insertions.table[place])
    assign(workspace.rank, plan.rank)
    if route.count <= MOST_STOPS_RETRIED:
        most_excess = NEVER if is_demanded(data, plan, day, place) else route.totals.excess
        position = best_position(data, plan, day, place, NEVER, most_excess)[0] or position
    check_day(data, plan, day)
    if fit_in(data, plan, day, place, position, NEVER):
        if _has_gained(data, plan, workspace, day):
            refresh(data, plan, workspace.slack, day, data.all_blocks)
            return True
        remove(plan, day, position_of(plan, place))
        _has_gained(data, plan, workspace, day)
    return False


@kernel
def _settle(data: Data, plan: Plan, workspace: Workspace, day: int) -> None:
    """Move, add and drop single stops of one day of a valid plan, while that makes it better."""
    route = plan.routes[day]
    for _ in range(_MOST_ROUNDS):
        if not route.broken:
            relocate(data, plan, workspace, day)
        refresh(data, plan, workspace.slack, day, data.all_blocks)
        check_plan(data, plan)
        changes = 0
        for turn in range(3):
            for place in range(data.place_count):
                fits = route.insertions.table[place] < NO_INSERTION
                fits = fits and plan.day_of[place] == LEFT_OUT and may_add(data, plan, day, place)
                if fits and _turn(data, plan, day, place) == turn:
                    changes += int(_add(data, plan, workspace, day, place))
        for position in range(route.count, 0, -1):
            assign(workspace.rank, plan.rank)
            place = remove(plan, day, position)
            if _has_gained(data, plan, workspace, day):
                changes += 1
            else:
                insert(plan, day, position, place)
                _has_gained(data, plan, workspace, day)
        if not changes:
            break


@inline
def _lacks_favoured(data: Data, plan: Plan) -> bool:
    for place in range(data.place_count):
        is_wanted = data.objective.is_favoured[place] and data.is_visitable[place]
        if is_wanted and plan.day_of[place] == LEFT_OUT:
            return True
    return False


@kernel
def _polish_day(data: Data, incumbent: Incumbent, day: int) -> bool:
    """Says whether the best plan is better for it."""
    best, entry, has_gained = incumbent.best, incumbent.entry, False
    for makes_way in range(1 + int(_lacks_favoured(data, best))):
        copy_days(data, best, entry, True)
        route = entry.routes[day]
        for position in range(route.count if makes_way else 0, 0, -1):
            if data.objective.is_suggested[route.stops[position]]:
                remove(entry, day, position)
        repair_plan(data, entry)
        _settle(data, entry, incumbent.workspace, day)
        if is_better(entry.rank, best.rank):
            copy_days(data, entry, best, True)
            has_gained = True
    return has_gained


def polish(search: Search) -> None:
    """What one day drops another may take, so all are tried again."""
    best, grace = search.incumbent.best, Deadline(0).assuring(_LEAST_CPU_SECONDS)

    def is_due(day: int) -> bool:
        return search.seconds_left() > 0 or not grace.has_passed() or not best.routes[day].count

    for _ in range(_MOST_ROUNDS):
        days = filter(is_due, range(search.data.day_count))
        if not sum(_polish_day(search.data, search.incumbent, day) for day in days):
            break
