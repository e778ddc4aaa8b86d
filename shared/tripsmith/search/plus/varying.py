"""New pages for the album: its best days, each with one place swapped, added or dropped."""

from tripsmith.search.compiling import inline, kernel
from tripsmith.search.completion import Bench, tidy
from tripsmith.search.offers import NO_OFFER, position_of, refresh
from tripsmith.search.plan import LEFT_OUT, Plan, clear, insert, remove
from tripsmith.search.plus.album import PAGES, Album, collect
from tripsmith.search.plus.pricing import Market
from tripsmith.search.timing import time_route
from tripsmith.search.trip import Trip

NEAR = 0.1
"""A variant this near to the top surplus is always kept."""


@inline
def _add_each(
    trip: Trip, album: Album, market: Market, plan: Plan, bench: Bench, day: int, least: float
) -> None:
    """Collect the day as it is, and with each place that fits and has a surplus above `least`."""
    refresh(trip, plan, bench.survey, day, trip.all_blocks)
    if least < 0:
        collect(trip, album, plan, day)
    bench.survey.work += 2 * trip.place_count
    for place in range(trip.place_count):
        offer = plan.routes[day].offers.table[place]
        is_new = offer != NO_OFFER and plan.day_of[place] == LEFT_OUT
        if is_new and market.gain[place] - market.price[place] > least:
            insert(plan, day, position_of(offer), place)
            time_route(trip, plan, day)
            collect(trip, album, plan, day)
            remove(plan, day, position_of(offer))
            bench.survey.work += 120


@kernel
def vary(trip: Trip, album: Album, market: Market, plan: Plan, bench: Bench, work: int) -> None:
    """The pages must be in order of surplus. Variants behind the last of them are not kept."""
    last, stop = album.count - 1, bench.survey.work + work
    for number in range(last + 1):
        page = album.pages[number]
        if bench.survey.work > stop or album.count == PAGES:
            break
        if page.is_varied:
            continue
        day, least = int(page.model), min(market.surplus[last], -NEAR) - market.surplus[number]
        clear(trip, plan)
        for position in range(page.count):
            insert(plan, day, position + 1, page.stops[position])
        tidy(trip, plan, bench, day)
        _add_each(trip, album, market, plan, bench, day, least)
        for position in range(1, plan.routes[day].count + 1):
            place = remove(plan, day, position)
            lost = market.gain[place] - market.price[place]
            _add_each(trip, album, market, plan, bench, day, least + lost)
            insert(plan, day, position, place)
        page.is_varied = True
