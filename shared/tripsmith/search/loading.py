"""From lists of places to plans."""

from tripsmith.model.problem import Routes
from tripsmith.search.bundles import new
from tripsmith.search.compiling import kernel
from tripsmith.search.gaps import Survey
from tripsmith.search.offers import NO_OFFER, refresh
from tripsmith.search.plan import Plan, clear, insert, remove
from tripsmith.search.scoring import tally
from tripsmith.search.timing import keep_what_fits
from tripsmith.search.trip import Trip


def plan_from(trip: Trip, routes: Routes) -> Plan:
    """A valid, tallied plan with as much of `routes` as keeps the rules."""
    plan = new(Plan)
    clear(trip, plan)
    for day, places in enumerate(routes):
        for position, place in enumerate(places, start=1):
            insert(plan, day, position, place)
    make_valid(trip, plan)
    return plan


@kernel
def make_valid(trip: Trip, plan: Plan) -> None:
    """Time and tally the plan, dropping stops that break a rule and then the dearest."""
    for day in range(trip.day_count):
        keep_what_fits(trip, plan, day)
    tally(trip, plan)
    while not plan.valid:
        dearest, dearest_day, dearest_position = -1.0, 0, 0
        for day in range(trip.day_count):
            for position in range(1, plan.routes[day].count + 1):
                place = plan.routes[day].stops[position]
                cost = 0.0 if trip.must_visit[place] else trip.cost[place]
                if cost == 0 and trip.cost[place] > 0:
                    cost = 1e-300  # A paid must-visit goes last, but before a free place.
                if cost > dearest:
                    dearest, dearest_day, dearest_position = cost, day, position
        remove(plan, dearest_day, dearest_position)
        keep_what_fits(trip, plan, dearest_day)
        tally(trip, plan)


@kernel
def mark_visitable(trip: Trip, empty: Plan, survey: Survey) -> None:
    for day in range(trip.day_count):
        refresh(trip, empty, survey, day, trip.all_blocks)
        for place in range(trip.place_count):
            fits = empty.routes[day].offers.table[place] != NO_OFFER
            if fits and trip.cost[place] <= trip.spending_limit and not trip.visitable[place]:
                trip.visitable[place] = 1
                trip.visitable_count += 1
