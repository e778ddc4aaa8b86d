"""The rules that span days, and the rank of a whole plan.

A day's cached insertions know nothing of these rules, so a change to another day cannot make them
stale. The rules are applied afresh when an insertion is chosen, by `addable` and `may_add`.
"""

from tripsmith.kernels.lanes import Lanes, load
from tripsmith.kernels.marks import inline, kernel
from tripsmith.kernels.structs import accumulate, new, zero
from tripsmith.model.problem import Routes
from tripsmith.rules.data import Data
from tripsmith.rules.day import repair_day
from tripsmith.rules.objective import evaluate
from tripsmith.rules.plan import Plan, Rank, Totals, clear, remove, set_route

# The bits of `broken_trip_caps`.
OVER_BUDGET = 1


@inline
def is_affordable(data: Data, spent: float, place: int) -> bool:
    return bool(spent + data.cost[place] <= data.spending_limit)


@inline
def broken_trip_caps(data: Data, totals: Totals) -> int:
    """The rules that a plan with these visits breaks on any days."""
    return OVER_BUDGET * int(totals.cost > data.spending_limit)


@inline
def may_add(data: Data, plan: Plan, place: int) -> bool:
    """A filter, for a plan that has been checked."""
    return is_affordable(data, plan.totals.cost, place)


@inline
def addable(data: Data, plan: Plan, first: int) -> Lanes:
    """`may_add` for a block of places left out. Lanes are coarse, so it passes a little more."""
    money = (data.spending_limit - plan.totals.cost) * (1 + 1e-6)
    return (load(plan.day_of, first) < 0) & (load(data.lane_cost, first) <= money)


@inline
def judge(data: Data, totals: Totals, stranded_days: int, rank: Rank) -> None:
    """Rank a plan whose days keep their rules, but for empty ones with an impossible transfer."""
    rank.is_valid = not broken_trip_caps(data, totals)
    rank.missing = data.required_count - totals.required + stranded_days
    evaluate(data, totals, rank)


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
    judge(data, plan.totals, stranded_days, plan.rank)
    keeps_trip_rules = plan.rank.is_valid
    plan.rank.is_valid = keeps_trip_rules and are_days_valid
    return keeps_trip_rules


@inline
def _blame(data: Data, place: int) -> float:
    """The dearest stop goes first. A paid must-visit goes last, but before a free place."""
    cost = float(data.cost[place])
    return min(cost, 1e-300) if data.is_required[place] else cost


@kernel
def repair_plan(data: Data, plan: Plan) -> None:
    """Drop stops until the plan is valid."""
    for day in range(data.day_count):
        repair_day(data, plan, day)
    for _ in range(data.place_count + 1):
        if check_plan(data, plan):
            break
        worst, worst_day, worst_position = -1.0, 0, 0
        for day in range(data.day_count):
            for position in range(1, plan.routes[day].count + 1):
                blame = _blame(data, plan.routes[day].stops[position])
                if blame > worst:
                    worst, worst_day, worst_position = blame, day, position
        remove(plan, worst_day, worst_position)
        repair_day(data, plan, worst_day)


def plan_from(data: Data, routes: Routes) -> Plan:
    """A valid, checked plan with as much of `routes` as keeps the rules."""
    plan = new(Plan)
    clear(data, plan)
    for day, places in enumerate(routes):
        set_route(plan, day, places)
    repair_plan(data, plan)
    return plan
