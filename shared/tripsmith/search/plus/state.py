"""The state of ruin and recreate: its phase, its temperature and its working space."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.marks import inline
from tripsmith.kernels.structs import Struct, new
from tripsmith.model.problem import Problem
from tripsmith.rules.data import PLACE_SLOTS, Data
from tripsmith.rules.memory import give_memory
from tripsmith.rules.objective import first_prize
from tripsmith.rules.plan import Plan
from tripsmith.search.completion import Workspace
from tripsmith.search.plus.phases import Phase, typical_prize
from tripsmith.search.plus.pool import RoutePool
from tripsmith.search.rng import Rng

NEIGHBOURS = 100
NOISE_DRAWS = 4096
REQUIRED_SCORE, FAVOURED_SCORE = 1e4, 4e2
"""In typical places."""


class State(Struct):
    phase: Phase
    temperature: float
    second_weight: float
    moved_weight: float
    excess_weight: float
    missing_weight: float
    place_cost: float
    """A place's share of the budget."""
    rounds: int
    neighbour_count: int
    neighbours: Annotated[NDArray[np.uint16], PLACE_SLOTS, NEIGHBOURS]
    """For each place: itself, then the nearest others."""
    noise_draws: Annotated[NDArray[np.float32], NOISE_DRAWS + PLACE_SLOTS]
    """Draws from -0.5 to 0.5. A run of them from a random start serves all places at once."""
    gain: Annotated[NDArray[np.float32], PLACE_SLOTS]
    """What each place adds to the value, in typical places, apart from its rating and its time."""
    rating_gain: Annotated[NDArray[np.float32], PLACE_SLOTS]
    insertion_score: Annotated[NDArray[np.float32], PLACE_SLOTS]
    most_seconds: Annotated[NDArray[np.float32], PLACE_SLOTS]
    workspace: Workspace
    candidate: Plan
    pool: RoutePool


def new_state(problem: Problem, data: Data, rng: Rng) -> State:
    count = problem.place_count
    state = new(State)
    state.workspace.slack.is_hasty = True
    state.neighbour_count = min(count, NEIGHBOURS)
    state.neighbours[:count, : state.neighbour_count] = _nearest(problem, state.neighbour_count)
    state.noise_draws[:] = np.random.default_rng(int(rng.state)).uniform(
        -0.5, 0.5, len(state.noise_draws)
    )
    state.rating_gain[:count] = data.objective.rating_gain[:count]
    binds = 0 < problem.budget < problem.cost.sum()
    state.place_cost = min(problem.budget, problem.cost.mean()) if binds else np.inf
    return state


def _nearest(problem: Problem, how_many: int) -> NDArray[np.int64]:
    count = problem.place_count
    rides = problem.travel_seconds[:count, :count].astype(np.int64)
    # With the place in its low digits each key is unique, so any way of sorting gives one order.
    keys = (rides + rides.T + 1 - np.eye(count, dtype=np.int64)) * count + np.arange(count)
    nearest = np.partition(keys, how_many - 1, axis=1)[:, :how_many]
    return np.asarray(np.sort(nearest, axis=1) % count)


def enter_phase(data: Data, state: State, phase: Phase) -> None:
    for name, value in vars(phase).items():
        setattr(state.phase, name, value)
    slack = state.workspace.slack
    slack.delay_weight, slack.balance_weight = phase.delay_weight, phase.balance_weight
    give_memory(data, state.candidate)
    # Each outweighs those before it, as in `objective.is_better`.
    state.moved_weight = 1 + phase.prize_weight
    state.excess_weight = state.moved_weight / 30
    state.missing_weight = state.moved_weight * (10 if data.is_plain else 1e4)
    count = data.place_count
    gain = data.objective.prize[:count] / typical_prize(data)
    gain -= (
        phase.quality_weight * data.cost[:count] * data.objective.loss_per_cost / phase.place_value
    )
    state.gain[:count] = np.clip(gain, -100, 100) + REQUIRED_SCORE * data.is_required[:count]
    state.gain[:count] += FAVOURED_SCORE * data.objective.is_favoured[:count]
    cool_to(state, phase, 0)


def cool_to(state: State, phase: Phase, progress: float) -> None:
    cooling = (phase.cold / phase.hot) ** progress
    state.temperature = phase.place_value * phase.hot * cooling
    state.second_weight = (
        phase.place_value
        / phase.stop_seconds
        * phase.time_weight
        * cooling**phase.time_weight_decay
    )


@inline
def value_of(data: Data, state: State, plan: Plan) -> float:
    phase, totals = state.phase, plan.totals
    spare = 0
    for day in range(data.day_count if phase.spare_weight else 0):
        spare = max(spare, data.days[day].end - plan.routes[day].end)
    # Waits may hide time saved, and a late ride home takes none from any visit.
    seconds = (totals.seconds + totals.busy_seconds) / 2 - totals.late_seconds
    seconds -= phase.spare_weight * min(spare, phase.stop_seconds)
    return (
        phase.score_weight * plan.rank.score
        + phase.prize_weight * first_prize(data.objective, totals)
        - plan.rank.moved_suggestions
        - state.second_weight * seconds
        - state.moved_weight * plan.rank.moved
        - state.excess_weight * plan.rank.excess
        - state.missing_weight * plan.rank.missing
    )
