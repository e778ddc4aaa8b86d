"""Ants that build new plans along the trails of the best earlier ones, as in section 3.3."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.marks import inline, kernel
from tripsmith.kernels.structs import Struct
from tripsmith.model.problem import NEVER
from tripsmith.rules.data import NODE_SLOTS, Data
from tripsmith.rules.day import check_day, is_full
from tripsmith.rules.insertion import ACCEPTED, try_insert
from tripsmith.rules.plan import LEFT_OUT, Plan, clear
from tripsmith.rules.timing import advance, finish
from tripsmith.rules.trip import check_plan, may_add, repair_plan
from tripsmith.search.plus.state import State
from tripsmith.search.rng import Rng, uniform

GREED = 0.8
"""q0: how often an ant takes the most attractive step rather than drawing one."""
TRAIL_STRENGTH = 30.0
"""How many times as attractive a fresh trail makes a step."""
EVAPORATION = 0.3


class Trails(Struct):
    pheromone: Annotated[NDArray[np.float32], NODE_SLOTS, NODE_SLOTS]
    """[from, to]: the pheromone above its starting level."""


def lay_trails(data: Data, trails: Trails, plan: Plan) -> None:
    """The global update."""
    nodes = data.place_count + 2 * data.day_count + data.hotel_count
    trails.pheromone[:nodes, :nodes] *= 1 - EVAPORATION
    for day in range(data.day_count):
        stops = plan.routes[day].stops[: plan.routes[day].count + 1]
        trails.pheromone[stops[:-1], stops[1:]] += EVAPORATION * TRAIL_STRENGTH


@inline
def _next_stop(data: Data, state: State, trails: Trails, plan: Plan, rng: Rng, day: int) -> int:
    """A place draws by its trail and by the square of its gain per second. -1 if none fits."""
    position = plan.routes[day].count + 1
    here, now = plan.routes[day].stops[position - 1], plan.trace.leave[0, position - 1]
    is_greedy, chosen, total = uniform(rng) < GREED, -1, 0.0
    for place in range(data.place_count):
        if plan.day_of[place] != LEFT_OUT:
            continue
        done = advance(data, plan, day, position, place)
        if done == NEVER or not may_add(data, plan, day, place):
            continue
        if finish(data, plan, day, position, place)[0] == NEVER:
            continue
        rate = max(state.gain[place], 0.05) / (max(done - now, 0) + 1)
        draw = (1 + trails.pheromone[here, place]) * rate**2
        total = max(total, draw) if is_greedy else total + draw
        if draw >= total * (1.0 if is_greedy else uniform(rng)):
            chosen = place
    state.workspace.slack.work += 8 * data.place_count
    return chosen


@kernel
def construct(data: Data, state: State, trails: Trails, plan: Plan, rng: Rng) -> None:
    """One ant fills the days in turn."""
    clear(data, plan)
    for day in range(data.day_count):
        check_day(data, plan, day)
    check_plan(data, plan)
    for day in range(data.day_count):
        check_day(data, plan, day)
        for position in range(1, data.place_count + 2):
            if is_full(data.days[day], position - 1):
                break
            place = _next_stop(data, state, trails, plan, rng, day)
            if place < 0:
                break
            # One refusal is enough: what is left of the day is filled by insertion.
            if try_insert(data, plan, day, place, position, NEVER) != ACCEPTED:
                break
    repair_plan(data, plan)
