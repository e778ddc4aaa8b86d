"""Makes a plan complete: no place left out still fits, and no stop is better placed in its day."""

from collections.abc import Sequence
from typing import Annotated

from tripsmith.limits import MAX_DAYS
from tripsmith.model.problem import NEVER
from tripsmith.search.bundles import Bundle
from tripsmith.search.compiling import inline, kernel
from tripsmith.search.gaps import Survey, find_gaps
from tripsmith.search.lanes import LANES, bits, load, lowest_bit
from tripsmith.search.offers import NO_OFFER, list_offers, position_of, price_of
from tripsmith.search.plan import Offers, Plan, insert, remove
from tripsmith.search.scoring import gain_of, tally
from tripsmith.search.timing import time_route
from tripsmith.search.trip import BALANCED, Trip

MUST_VISIT_BONUS = 1e3
"""Far more than any difference in fitness."""


class Bench(Bundle):
    """Working space."""

    offers: Annotated[Sequence[Offers], MAX_DAYS]
    survey: Survey


@inline
def _may_move(trip: Trip, plan: Plan, day: int, position: int) -> bool:
    """Whether another position adds less riding than the time that the day spends idle."""
    rules, route = trip.days[day], plan.routes[day]
    before, place, after = (
        route.stops[position - 1],
        route.stops[position],
        route.stops[position + 1],
    )
    rides_in, rides_out = trip.ride_to[place], trip.ride_from[place]
    others = route.totals.busy_seconds - rides_in[before] - rides_out[after]
    others += trip.ride_from[before, after]
    detour = 2 * NEVER
    for gap in range(route.count + 1):
        if gap != position and gap != position - 1:
            one, other = route.stops[gap], route.stops[gap + 1]
            detour = min(detour, rides_in[one] + rides_out[other] - trip.ride_from[one, other])
    end = rules.start + others + detour
    for taken in range(rules.break_count):
        if end > rules.break_latest[taken]:
            end += rules.break_seconds[taken]
    return bool(end < route.end)


@kernel
def tidy(trip: Trip, plan: Plan, bench: Bench, day: int) -> None:
    """Move single stops within a valid day until none ends it earlier."""
    route, offers = plan.routes[day], bench.offers[day]
    time_route(trip, plan, day)
    position = settled = 0
    while settled < route.count and route.count > 1:
        position = position % route.count + 1
        settled += 1
        bench.survey.work += 20 + 4 * route.count
        if not _may_move(trip, plan, day, position):
            continue
        end, place = route.end, remove(plan, day, position)
        time_route(trip, plan, day)
        find_gaps(trip, plan, bench.survey, day, end - 1)
        list_offers(trip, plan, bench.survey, day, 1 << place // LANES, offers)
        if offers.table[place] == NO_OFFER:
            insert(plan, day, position, place)
        else:
            insert(plan, day, position_of(offers.table[place]), place)
            settled = 0
        time_route(trip, plan, day)


@inline
def _best_addition(trip: Trip, plan: Plan, bench: Bench) -> tuple[int, int]:
    """The place and day of the offer that adds most fitness, or -1 for both."""
    best, best_place, best_day = -MUST_VISIT_BONUS, -1, -1
    # Among equal gains the quicker visit leaves more room, even when time carries no weight.
    loss_per_second = max(trip.loss_per_second, 1e-3 * trip.loss_per_late_second)
    for day in range(trip.day_count):
        table, blocks = bench.offers[day].table, bench.offers[day].wanted
        while blocks:
            first = lowest_bit(blocks) * LANES
            blocks &= blocks - 1
            lanes = bits((load(table, first) < NO_OFFER) & (load(plan.day_of, first) < 0))
            while lanes:
                place = first + lowest_bit(lanes)
                lanes &= lanes - 1
                gain = gain_of(trip, plan.totals, place) - loss_per_second * price_of(table[place])
                gain += MUST_VISIT_BONUS * trip.must_visit[place]
                if gain > best and plan.totals.cost + trip.cost[place] <= trip.spending_limit:
                    best, best_place, best_day = gain, place, day
    return best_place, best_day


@kernel
def _survey_day(trip: Trip, plan: Plan, bench: Bench, day: int, blocks: int) -> None:
    """Under `balanced` nothing is added that would bring the traveller home late."""
    rules = trip.days[day]
    deadline = rules.end if trip.coverage == BALANCED else rules.deadline
    time_route(trip, plan, day)
    find_gaps(trip, plan, bench.survey, day, deadline)
    list_offers(trip, plan, bench.survey, day, blocks, bench.offers[day])


@inline
def _wanted_blocks(trip: Trip, plan: Plan, day: int) -> int:
    blocks, table = 0, plan.routes[day].offers.table
    for block in range(trip.block_count):
        first = block * LANES
        lanes = bits((load(table, first) < NO_OFFER) & (load(plan.day_of, first) < 0))
        blocks |= int(lanes > 0) << block
    return blocks


@kernel
def complete(trip: Trip, plan: Plan, bench: Bench, every_day: bool) -> None:
    """Complete a valid plan.

    Unless `every_day`, unchanged days are trusted to be tidy and to have their own offers in order.
    """
    for day in range(trip.day_count):
        bench.offers[day].wanted, blocks = 0, trip.all_blocks
        if every_day or plan.routes[day].changed:
            tidy(trip, plan, bench, day)
        else:
            blocks = _wanted_blocks(trip, plan, day)
        if blocks:
            _survey_day(trip, plan, bench, day, blocks)
    untidy_days = 0
    while True:
        tally(trip, plan)
        place, day = _best_addition(trip, plan, bench)
        if place >= 0:
            insert(plan, day, position_of(bench.offers[day].table[place]), place)
            untidy_days |= 1 << day
        elif untidy_days:
            day = lowest_bit(untidy_days)
            untidy_days &= untidy_days - 1
            tidy(trip, plan, bench, day)
        else:
            break
        _survey_day(trip, plan, bench, day, trip.all_blocks)
