"""The state of a brainstorm: its aim, its temperature and its working space."""

from dataclasses import asdict
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.problem import Problem
from tripsmith.search.bundles import Bundle, new
from tripsmith.search.compiling import inline
from tripsmith.search.completion import Bench
from tripsmith.search.dice import Dice
from tripsmith.search.plan import Plan
from tripsmith.search.plus.aims import Aim
from tripsmith.search.plus.album import Album
from tripsmith.search.trip import PLACE_SLOTS, Trip

NEIGHBOURS = 100
LUCK_DRAWS = 4096
MUST_VISIT_APPEAL = 1e4
"""In typical places."""


class Storm(Bundle):
    aim: Aim
    temperature: float
    second_price: float
    shortfall_price: float
    place_cost: float
    """A place's share of the budget."""
    rounds: int
    neighbour_count: int
    neighbours: Annotated[NDArray[np.uint16], PLACE_SLOTS, NEIGHBOURS]
    """For each place: itself, then the nearest others."""
    luck: Annotated[NDArray[np.float32], LUCK_DRAWS + PLACE_SLOTS]
    """Draws from -0.5 to 0.5. A run of them from a random start serves all places at once."""
    gain: Annotated[NDArray[np.float32], PLACE_SLOTS]
    """What each place adds to the value, in typical places, apart from its rating and its time."""
    rating_gain: Annotated[NDArray[np.float32], PLACE_SLOTS]
    cost: Annotated[NDArray[np.float32], PLACE_SLOTS]
    appeal: Annotated[NDArray[np.float32], PLACE_SLOTS]
    worth_seconds: Annotated[NDArray[np.float32], PLACE_SLOTS]
    bench: Bench
    draft: Plan
    album: Album


def new_storm(problem: Problem, trip: Trip, dice: Dice) -> Storm:
    count = problem.place_count
    storm = new(Storm)
    storm.neighbour_count = min(count, NEIGHBOURS)
    storm.neighbours[:count, : storm.neighbour_count] = _nearest(problem, storm.neighbour_count)
    storm.luck[:] = np.random.default_rng(int(dice.state)).uniform(-0.5, 0.5, len(storm.luck))
    storm.rating_gain[:count] = trip.rating_gain[:count]
    storm.cost[:count] = problem.cost
    binds = 0 < problem.budget < problem.cost.sum()
    storm.place_cost = min(problem.budget, problem.cost.mean()) if binds else np.inf
    return storm


def _nearest(problem: Problem, how_many: int) -> NDArray[np.int64]:
    count = problem.place_count
    rides = problem.travel_seconds[:count, :count].astype(np.int64)
    # With the place in its low digits each key is unique, so any way of sorting gives one order.
    keys = (rides + rides.T + 1 - np.eye(count, dtype=np.int64)) * count + np.arange(count)
    nearest = np.partition(keys, how_many - 1, axis=1)[:, :how_many]
    return np.asarray(np.sort(nearest, axis=1) % count)


def take_aim(trip: Trip, storm: Storm, aim: Aim) -> None:
    for name, value in asdict(aim).items():
        setattr(storm.aim, name, value)
    storm.bench.survey.delay_weight = aim.delay_weight
    storm.shortfall_price = 10 * (1 + aim.priority_weight)
    count = trip.place_count
    gain = trip.priority[:count] / np.median(trip.priority[:count])
    gain -= aim.picky * trip.cost[:count] * trip.loss_per_cost / aim.place_value
    storm.gain[:count] = np.clip(gain, -100, 100) + MUST_VISIT_APPEAL * trip.must_visit[:count]
    cool_to(storm, aim, 0)


def cool_to(storm: Storm, aim: Aim, progress: float) -> None:
    cooling = (aim.cold / aim.hot) ** progress
    storm.temperature = aim.place_value * aim.hot * cooling
    storm.second_price = (
        aim.place_value / aim.stop_seconds * aim.thrift * cooling**aim.thrift_fading
    )


@inline
def value_of(trip: Trip, storm: Storm, plan: Plan) -> float:
    aim, totals = storm.aim, plan.totals
    spare = 0
    for day in range(trip.day_count if aim.spare_weight else 0):
        spare = max(spare, trip.days[day].end - plan.routes[day].end)
    # Waits may hide time saved, and a late ride home takes none from any visit.
    seconds = (totals.seconds + totals.busy_seconds) / 2 - totals.late_seconds
    seconds -= aim.spare_weight * min(spare, aim.stop_seconds)
    return (
        aim.fitness_weight * plan.fitness
        + aim.priority_weight * totals.priority
        - storm.second_price * seconds
        - storm.shortfall_price * plan.shortfall
    )
