"""The rules that span days, and the rank of a whole plan.

A day's cached insertions know nothing of these rules, so a change to another day cannot make them
stale. The rules are applied afresh when an insertion is chosen, by `addable` and
`Plan.first_day`, or by `may_add`.
"""

from collections.abc import Sequence

from tripsmith.kernels.lanes import Truths, load
from tripsmith.kernels.marks import inline, kernel
from tripsmith.kernels.structs import accumulate, zero
from tripsmith.model.problem import Routes
from tripsmith.rules.data import Data
from tripsmith.rules.day import repair_day
from tripsmith.rules.groups import judge_groups
from tripsmith.rules.objective import evaluate
from tripsmith.rules.order import drop_orphans, find_first_days
from tripsmith.rules.plan import Plan, new_plan, remove, set_route

# The bits of `Plan.broken`.
OVER_BUDGET = 1
TRIP_GROUP_OVER = 2
BEFORE_PREDECESSOR = 4
TOO_MANY_CHANGES = 8


@inline
def is_affordable(data: Data, spent: float, place: int) -> bool:
    return bool(spent + data.cost[place] <= data.spending_limit)


@inline
def may_add(data: Data, plan: Plan, day: int, place: int) -> bool:
    """A filter, for a plan that has been checked."""
    is_allowed = not data.groups[place] & plan.full_groups and plan.first_day[place] <= day
    return bool(is_allowed) and is_affordable(data, plan.totals.cost, place)


@inline
def addable(data: Data, plan: Plan, first: int) -> Truths:
    """`may_add`, but for `first_day`, for a block of places left out. It passes a little more."""
    is_left_out = load(plan.day_of, first) < 0
    if not data.has_trip_rules:
        return is_left_out
    money = (data.spending_limit - plan.totals.cost) * (1 + 1e-6)
    has_room = (load(data.groups, first) & plan.full_groups) < 1
    return is_left_out & has_room & (load(data.lane_cost, first) <= money)


@inline
def judge(data: Data, plan: Plan, stranded_days: int) -> None:
    """Rank a plan by its totals, as if its days kept their rules but for impossible transfers."""
    totals, rank = plan.totals, plan.rank
    over, plan.full_groups, plan.short_groups, lacking = judge_groups(
        data, totals, data.trip_groups
    )
    plan.broken = OVER_BUDGET * int(totals.cost > data.spending_limit)
    plan.broken |= TRIP_GROUP_OVER * int(over > 0)
    plan.broken |= TOO_MANY_CHANGES * int(plan.hotel_changes > data.max_hotel_changes)
    rank.is_valid = not plan.broken
    rank.missing = data.required_count - totals.required + lacking + totals.lacking + stranded_days
    evaluate(data, totals, plan.hotel_changes, rank)


@inline
def count_hotel_changes(data: Data, plan: Plan) -> int:
    changes = 0
    for night in range(1, data.night_count):
        changes += int(plan.nights[night] != plan.nights[night - 1])
    return changes


@kernel
def check_plan(data: Data, plan: Plan) -> bool:
    """Update the totals and the rank of a plan whose days have been checked.

    Says whether it keeps the rules that span days.
    """
    stranded_days, are_days_valid = 0, True
    zero(plan.totals)
    for day in range(data.day_count):
        route = plan.routes[day]
        accumulate(plan.totals, route.totals)
        if route.broken:
            stranded_days += 1
            are_days_valid = are_days_valid and route.count == 0
    plan.hotel_changes = count_hotel_changes(data, plan)
    judge(data, plan, stranded_days)
    plan.broken |= BEFORE_PREDECESSOR * int(not find_first_days(data, plan))
    plan.rank.is_valid = are_days_valid and not plan.broken
    return not plan.broken


@inline
def _blame(data: Data, plan: Plan, place: int) -> float:
    """The dearest stop goes first, or the least of a group. Required ones go last."""
    blame = float(data.cost[place])
    if not plan.broken & OVER_BUDGET:
        over = judge_groups(data, plan.totals, data.trip_groups)[0]
        blame = 2 - data.objective.prize[place] if data.groups[place] & over else 0.0
    return min(blame, 1e-300) if data.is_required[place] else blame


@kernel
def repair_plan(data: Data, plan: Plan) -> None:
    """Drop stops until the plan is valid. Its hotels must not change too often."""
    for _ in range(data.place_count + 1):
        if data.follower_count:
            drop_orphans(data, plan)
        for day in range(data.day_count):
            if plan.routes[day].changed:
                repair_day(data, plan, day)
        if check_plan(data, plan):
            break
        worst, worst_day, worst_position = 0.0, 0, 0
        for day in range(data.day_count):
            for position in range(1, plan.routes[day].count + 1):
                blame = _blame(data, plan, plan.routes[day].stops[position])
                if blame > worst:
                    worst, worst_day, worst_position = blame, day, position
        if worst_position:
            remove(plan, worst_day, worst_position)


def plan_from(data: Data, routes: Routes, nights: Sequence[int] = ()) -> Plan:
    """A valid, checked plan with as much of `routes` as keeps the rules."""
    plan = new_plan(data, nights)
    for day, places in enumerate(routes):
        set_route(plan, day, places)
    repair_plan(data, plan)
    return plan
