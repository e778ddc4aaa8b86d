"""Where every place could be inserted into a day, and at what price.

An offer packs a price in seconds above a position, so the lowest number is the cheapest insertion.
Places are priced a block of lanes at a time, and a set of blocks is the bits of one number.
"""

from tripsmith.search.compiling import inline, kernel
from tripsmith.search.gaps import Survey, find_gaps
from tripsmith.search.lanes import (
    LANES,
    bits,
    higher,
    load,
    lower,
    lowest_bit,
    spread,
    store,
    where,
)
from tripsmith.search.plan import Offers, Plan
from tripsmith.search.timing import time_route
from tripsmith.search.trip import Trip

POSITION_BITS = 10
HIGHEST_PRICE = 2**20
NO_OFFER = 2**31 - 1
LATE_WEIGHT = 4
"""Sixteenths of the time past the day's end that are added to a price."""


@inline
def position_of(offer: int) -> int:
    return int(offer & (2**POSITION_BITS - 1)) + 1


@inline
def price_of(offer: int) -> int:
    return int(offer >> POSITION_BITS)


@kernel
def list_offers(
    trip: Trip, plan: Plan, survey: Survey, day: int, blocks: int, offers: Offers
) -> None:
    """Price the places of `blocks` in the surveyed gaps. Other blocks keep their old offers."""
    rules = trip.days[day]
    delay_weight, detour_weight = survey.delay_weight, 16 - survey.delay_weight
    spare_seconds = max(0, rules.end - plan.routes[day].end)
    offers.wanted = 0
    while blocks:
        block = lowest_bit(blocks)
        blocks &= blocks - 1
        first = block * LANES
        visit, best = load(trip.visit_seconds, first), spread(NO_OFFER)
        for window in range(rules.block_windows[block]):
            earliest = load(trip.earliest_start[window, day], first)
            latest = load(trip.latest_start[window, day], first)
            survey.work += 8 * survey.gap_count + 8
            for index in range(survey.gap_count):
                gap = survey.gaps[index]
                ride_in = load(trip.ride_from[gap.before], first)
                ride_out = load(trip.ride_to[gap.after], first)
                start = higher(ride_in + gap.leave, earliest)
                done = start + visit
                arrival = higher(done, gap.pause_from) + gap.pause_seconds + ride_out
                fits = (start <= latest) & (done <= gap.done_by) & (arrival <= gap.arrive_by)
                delay = higher(arrival - gap.no_delay_by, 0)
                detour = higher(ride_in + visit + ride_out - gap.direct_seconds, 0)
                late = higher(delay - spare_seconds, 0)
                price = (delay * delay_weight + detour * detour_weight + late * LATE_WEIGHT) >> 4
                offer = (lower(higher(price, 0), HIGHEST_PRICE) << POSITION_BITS) + gap.position
                best = where(fits, lower(best, offer), best)
        store(offers.table, first, best)
        offers.wanted |= int(bits((best < NO_OFFER) & (load(plan.day_of, first) < 0)) > 0) << block


@kernel
def refresh(trip: Trip, plan: Plan, survey: Survey, day: int, blocks: int) -> None:
    """Time the day and update its own offers."""
    time_route(trip, plan, day)
    find_gaps(trip, plan, survey, day, trip.days[day].deadline)
    list_offers(trip, plan, survey, day, blocks, plan.routes[day].offers)
