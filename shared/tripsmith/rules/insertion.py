"""Inserting a place, if the rules allow it. The scan only proposes."""

import numpy as np

from tripsmith.kernels.marks import inline, kernel
from tripsmith.model.problem import NEVER
from tripsmith.rules.data import Data
from tripsmith.rules.day import CURABLE_BY_ORDER, check_day, is_demanded
from tripsmith.rules.objective import loss_of
from tripsmith.rules.plan import Plan, insert, position_of, remove
from tripsmith.rules.trip import check_plan

ACCEPTED, REFUSED_BY_DAY, REFUSED_BY_TRIP = 0, 1, 2
MOST_STOPS_RETRIED = 64
"""To check every position of a longer day takes too long."""


@inline
def day_loss(data: Data, plan: Plan, day: int) -> float:
    """Of two orders of the same stops, the one with less is better."""
    totals = plan.routes[day].totals
    return 64 * totals.excess + loss_of(data.objective, totals)


@inline
def _is_acceptable(data: Data, plan: Plan, day: int, deadline: int, most_excess: int) -> bool:
    route = plan.routes[day]
    return (
        check_day(data, plan, day) and route.end <= deadline and route.totals.excess <= most_excess
    )


@kernel
def best_position(
    data: Data, plan: Plan, day: int, place: int, deadline: int, most_excess: int
) -> tuple[int, float]:
    """With its `day_loss`, or 0 if none will do. The day must be checked again afterwards."""
    best, least = 0, np.inf
    for position in range(1, plan.routes[day].count + 2):
        insert(plan, day, position, place)
        is_acceptable = _is_acceptable(data, plan, day, deadline, most_excess)
        if is_acceptable and day_loss(data, plan, day) < least:
            best, least = position, day_loss(data, plan, day)
        remove(plan, day, position)
    return best, least


@kernel
def fit_in(data: Data, plan: Plan, day: int, place: int, hint: int, deadline: int) -> bool:
    """Insert `place` into a checked day, at the position `hint` or else at the best that will do.

    The pace gives way no further unless the place is demanded.
    """
    route, position = plan.routes[day], hint
    is_free = route.broken or is_demanded(data, plan, day, place)
    most_excess = NEVER if is_free else route.totals.excess
    for attempt in range(2):
        insert(plan, day, position, place)
        if _is_acceptable(data, plan, day, deadline, most_excess):
            return True
        remove(plan, day, position)
        if attempt or route.broken & ~CURABLE_BY_ORDER or route.count > MOST_STOPS_RETRIED:
            break
        position = best_position(data, plan, day, place, deadline, most_excess)[0]
        if not position:
            break
    check_day(data, plan, day)
    return False


@inline
def try_insert(data: Data, plan: Plan, day: int, place: int, hint: int, deadline: int) -> int:
    """`fit_in`, under the rules that span days too. Only the day's refusal may be cached."""
    if not fit_in(data, plan, day, place, hint, deadline):
        return REFUSED_BY_DAY
    if data.has_trip_rules and not check_plan(data, plan):
        remove(plan, day, position_of(plan, place))
        check_day(data, plan, day)
        check_plan(data, plan)
        return REFUSED_BY_TRIP
    return ACCEPTED
