"""Ants that build new ideas along the trails of the best earlier ones, as in section 3.3."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.problem import NEVER
from tripsmith.search.bundles import Bundle
from tripsmith.search.compiling import inline, kernel
from tripsmith.search.dice import Dice, uniform
from tripsmith.search.plan import LEFT_OUT, Plan, clear, insert
from tripsmith.search.plus.storm import Storm
from tripsmith.search.timing import advance, finish, keep_what_fits, set_out
from tripsmith.search.trip import NODE_SLOTS, Trip

GREED = 0.8
"""q0: how often an ant takes the most attractive step rather than drawing one."""
TRAIL_STRENGTH = 30.0
"""How many times as attractive a fresh trail makes a step."""
EVAPORATION = 0.3


class Colony(Bundle):
    trails: Annotated[NDArray[np.float32], NODE_SLOTS, NODE_SLOTS]
    """[from, to]: the pheromone above its starting level."""


def lay_trails(trip: Trip, colony: Colony, plan: Plan) -> None:
    """The global update."""
    nodes = trip.place_count + 2 * trip.day_count
    colony.trails[:nodes, :nodes] *= 1 - EVAPORATION
    for route in plan.routes[: trip.day_count]:
        stops = route.stops[: route.count + 1]
        colony.trails[stops[:-1], stops[1:]] += EVAPORATION * TRAIL_STRENGTH


@inline
def _next_stop(trip: Trip, storm: Storm, colony: Colony, plan: Plan, dice: Dice, day: int) -> int:
    """A place draws by its trail and by the square of its gain per second. -1 if none fits."""
    position = plan.routes[day].count + 1
    here, now = plan.routes[day].stops[position - 1], plan.leave[0, position - 1]
    is_greedy, chosen, total = uniform(dice) < GREED, -1, 0.0
    for place in range(trip.place_count):
        if plan.day_of[place] != LEFT_OUT or not advance(trip, plan, day, position, place):
            continue
        if plan.totals.cost + trip.cost[place] > trip.spending_limit:
            continue
        if finish(trip, plan, day, position, place)[0] == NEVER:
            continue
        rate = max(storm.gain[place], 0.05) / (plan.leave[0, position] - now + 1)
        draw = (1 + colony.trails[here, place]) * rate**2
        total = max(total, draw) if is_greedy else total + draw
        if draw >= total * (1.0 if is_greedy else uniform(dice)):
            chosen = place
    storm.bench.survey.work += 8 * trip.place_count
    return chosen


@kernel
def walk(trip: Trip, storm: Storm, colony: Colony, plan: Plan, dice: Dice) -> None:
    """One ant fills the days in turn."""
    clear(trip, plan)
    plan.totals.cost = 0.0
    for day in range(trip.day_count):
        set_out(trip, plan, day)
        for position in range(1, trip.days[day].max_places + 1):
            place = _next_stop(trip, storm, colony, plan, dice, day)
            if place < 0:
                break
            advance(trip, plan, day, position, place)
            insert(plan, day, position, place)
            plan.totals.cost += trip.cost[place]
        keep_what_fits(trip, plan, day)
