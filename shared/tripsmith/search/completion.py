"""Makes a plan complete: no place left out still fits, and no stop is better placed in its day."""

from tripsmith.search.compiling import inline, kernel
from tripsmith.search.offers import NO_OFFER, Gap, list_offers, position_of, price_of, refresh
from tripsmith.search.plan import LEFT_OUT, Plan, insert, remove
from tripsmith.search.scoring import gain_of, tally
from tripsmith.search.timing import time_route
from tripsmith.search.trip import BALANCED, Trip

MUST_VISIT_BONUS = 1e3
"""Far more than any difference in fitness."""


@inline
def _deadline(trip: Trip, day: int) -> int:
    rules = trip.days[day]
    return rules.end if trip.coverage == BALANCED else rules.deadline


@kernel
def tidy(trip: Trip, plan: Plan, gap: Gap, day: int) -> None:
    """Move single stops within a valid day until none ends it earlier. Spoils its offers."""
    route = plan.routes[day]
    end, position, settled = route.end, 0, 0
    while settled < route.count and route.count > 1:
        position = position % route.count + 1
        place = remove(plan, day, position)
        time_route(trip, plan, day)
        list_offers(trip, plan, gap, day, end - 1, place, place + 1)
        if route.offers[place] == NO_OFFER:
            insert(plan, day, position, place)
            settled += 1
        else:
            insert(plan, day, position_of(route.offers[place]), place)
            time_route(trip, plan, day)
            end, settled = route.end, 0
    time_route(trip, plan, day)


@kernel
def best_addition(trip: Trip, plan: Plan) -> tuple[int, int]:
    """The place and day of the offer that adds most fitness, or -1 for both."""
    best, best_place, best_day = -MUST_VISIT_BONUS, -1, -1
    # Among equal gains the quicker visit leaves more room, even when time carries no weight.
    loss_per_second = max(trip.loss_per_second, 1e-3 * trip.loss_per_late_second)
    for place in range(trip.place_count):
        if plan.day_of[place] != LEFT_OUT:
            continue
        if plan.totals.cost + trip.cost[place] > trip.spending_limit:
            continue
        for day in range(trip.day_count):
            offer = plan.routes[day].offers[place]
            if offer != NO_OFFER:
                gain = gain_of(trip, plan.totals, place) - loss_per_second * price_of(offer)
                gain += MUST_VISIT_BONUS * trip.must_visit[place]
                if gain > best:
                    best, best_place, best_day = gain, place, day
    return best_place, best_day


@kernel
def complete(trip: Trip, plan: Plan, gap: Gap, every_day: bool) -> None:
    """Complete a valid plan. Unless `every_day`, unchanged days are taken to be tidy already.

    Under `balanced` nothing is added that would bring the traveller home late.
    """
    for day in range(trip.day_count):
        if every_day or plan.routes[day].changed:
            tidy(trip, plan, gap, day)
        refresh(trip, plan, gap, day, _deadline(trip, day))
    while True:
        tally(trip, plan)
        place, day = best_addition(trip, plan)
        if place < 0:
            break
        insert(plan, day, position_of(plan.routes[day].offers[place]), place)
        time_route(trip, plan, day)
        tidy(trip, plan, gap, day)
        refresh(trip, plan, gap, day, _deadline(trip, day))
    for day in range(trip.day_count):
        if _deadline(trip, day) != trip.days[day].deadline:
            refresh(trip, plan, gap, day, trip.days[day].deadline)
