"""How good a plan is: its fitness, and its rank under the coverage rule."""

from tripsmith.model.problem import NEVER
from tripsmith.search.compiling import inline, kernel
from tripsmith.search.plan import Plan, Totals
from tripsmith.search.trip import BALANCED, MOST, Trip

TIE = 1e-12
"""Sums of the same numbers in another order differ by less than this."""


@inline
def fitness_of(trip: Trip, totals: Totals) -> float:
    """Eq. 10."""
    if totals.count == 0:
        return 0.0
    return (
        trip.base_fitness
        + totals.rating_gain / totals.count
        + trip.gain_per_priority * totals.priority
        - trip.loss_per_cost * totals.cost
        - trip.loss_per_second * totals.seconds
        - trip.loss_per_late_second * totals.late_seconds
    )


@kernel
def tally(trip: Trip, plan: Plan) -> None:
    """Update the plan's totals and fitness from its days, which must have been timed."""
    count = musts = visitable = seconds = busy_seconds = late_seconds = stranded = 0
    priority = cost = rating_gain = 0.0
    valid = True
    for day in range(trip.day_count):
        route = plan.routes[day]
        count += route.totals.count
        musts += route.totals.musts
        visitable += route.totals.visitable
        priority += route.totals.priority
        cost += route.totals.cost
        rating_gain += route.totals.rating_gain
        seconds += route.totals.seconds
        busy_seconds += route.totals.busy_seconds
        late_seconds += route.totals.late_seconds
        if route.end == NEVER:
            stranded += 1
            valid = valid and route.count == 0
    totals = plan.totals
    totals.count, totals.musts, totals.visitable = count, musts, visitable
    totals.priority, totals.cost, totals.rating_gain = priority, cost, rating_gain
    totals.seconds, totals.busy_seconds, totals.late_seconds = seconds, busy_seconds, late_seconds
    plan.valid = valid and cost <= trip.spending_limit
    plan.shortfall = trip.must_count - musts + stranded
    plan.fitness = fitness_of(trip, totals)


@inline
def has_all(trip: Trip, totals: Totals) -> bool:
    """Whether every place that fits some day alone is visited."""
    return totals.visitable == trip.visitable_count


@inline
def coverage_of(trip: Trip, totals: Totals) -> float:
    """What the coverage rule puts before fitness."""
    counts = trip.coverage == MOST or (trip.coverage == BALANCED and has_all(trip, totals))
    return totals.priority if counts else 0.0


@inline
def outranks(trip: Trip, plan: Plan, other: Plan) -> bool:
    """Must-visits decide, then the coverage rule, then fitness, then the shorter trip."""
    if plan.valid != other.valid:
        return plan.valid
    if plan.shortfall != other.shortfall:
        return plan.shortfall < other.shortfall
    lead = coverage_of(trip, plan.totals) - coverage_of(trip, other.totals)
    if abs(lead) > TIE:
        return lead > 0
    if abs(plan.fitness - other.fitness) > TIE:
        return plan.fitness > other.fitness
    return plan.totals.seconds < other.totals.seconds


@inline
def gain_of(trip: Trip, totals: Totals, place: int) -> float:
    """The fitness that visiting `place` adds, before the time that it takes."""
    mean_rating_gain = totals.rating_gain / max(totals.count, 1)
    return float(
        trip.gain_per_priority * trip.priority[place]
        - trip.loss_per_cost * trip.cost[place]
        + (trip.rating_gain[place] - mean_rating_gain) / (totals.count + 1)
    )
