"""Fills a plan again, best-scoring place first."""

from tripsmith.kernels.lanes import (
    LANES,
    as_floats,
    bits,
    highest,
    load,
    lower,
    lowest_bit,
    spread,
    store,
    where,
)
from tripsmith.kernels.marks import inline, kernel
from tripsmith.rules.data import Data
from tripsmith.rules.insertion import (
    ACCEPTED,
    NO_INSERTION,
    POSITION_BITS,
    REFUSED_BY_DAY,
    position_in,
    refresh,
    scan,
    try_insert,
)
from tripsmith.rules.plan import Plan
from tripsmith.rules.trip import addable, check_plan
from tripsmith.search.plus.state import NOISE_DRAWS, State
from tripsmith.search.rng import Rng, below, uniform

UNWANTED = -1e30
LEAD_SCORE = 1e3
"""Above any place but a must-visit."""


@inline
def _score_places(data: Data, state: State, plan: Plan, rng: Rng) -> None:
    """Draw each place's insertion score for this round, and the most time that it is worth."""
    phase, totals = state.phase, plan.totals
    per_rating = phase.quality_weight / phase.place_value / (totals.count + 1)
    mean_rating_gain = totals.rating_gain / max(totals.count, 1)
    noise, cost_weight = phase.noise * uniform(rng), 2 * uniform(rng) / state.place_cost
    seconds_per_place = phase.place_value / (data.objective.loss_per_second + state.second_weight)
    draw = below(rng, NOISE_DRAWS)
    for first in range(0, data.place_count, LANES):
        gain = load(state.gain, first)
        gain = gain + (load(state.rating_gain, first) - mean_rating_gain) * per_rating
        jitter = load(state.noise_draws, draw + first) * noise
        store(
            state.insertion_score, first, gain + jitter - load(data.lane_cost, first) * cost_weight
        )
        worth = (gain + jitter * phase.selection_noise) * seconds_per_place
        store(state.most_seconds, first, worth if phase.is_selective else spread(-UNWANTED))


@inline
def _choose(data: Data, state: State, plan: Plan, time_weight: float) -> tuple[int, int]:
    """The best-scoring place left out and the day with its cheapest insertion, or -1 for both."""
    blocks = 0
    for day in range(data.day_count):
        blocks |= plan.routes[day].insertions.wanted
    best, chosen = UNWANTED, -1
    while blocks:
        first = lowest_bit(blocks) * LANES
        blocks &= blocks - 1
        cheapest = spread(NO_INSERTION)
        for day in range(data.day_count):
            cheapest = lower(cheapest, load(plan.routes[day].insertions.table, first))
        cost = as_floats(cheapest >> POSITION_BITS)
        wanted = (cheapest < NO_INSERTION) & addable(data, plan, first)
        wanted = wanted & (cost < load(state.most_seconds, first))
        keys = where(wanted, load(state.insertion_score, first) - cost * time_weight, UNWANTED * 2)
        top = highest(keys)
        place = first + lowest_bit(bits(top <= keys))
        best, chosen = (float(top), place) if top > best else (best, chosen)
        state.workspace.slack.work += 8 + data.day_count
    insertion, day = NO_INSERTION, -1
    for other in range(data.day_count if chosen >= 0 else 0):
        each = int(plan.routes[other].insertions.table[chosen])
        insertion, day = (each, other) if each < insertion else (insertion, day)
    return chosen, day


@kernel
def recreate(data: Data, state: State, plan: Plan, rng: Rng, centre: int) -> None:
    """A changed day's insertions are kept up only in the blocks where they are still wanted."""
    slack = state.workspace.slack
    for day in range(data.day_count):
        if plan.routes[day].changed:
            refresh(data, plan, slack, day, data.all_blocks)
        else:
            plan.routes[day].insertions.wanted = data.all_blocks
    check_plan(data, plan)
    _score_places(data, state, plan, rng)
    if uniform(rng) < state.phase.lead_chance:
        state.insertion_score[centre] += LEAD_SCORE
    time_weight = (state.phase.insertion_time_weight + 2 * uniform(rng)) / state.phase.stop_seconds
    for _ in range(data.place_count * (data.place_count + data.day_count)):
        place, day = _choose(data, state, plan, time_weight)
        if place < 0:
            break
        found, deadline = plan.routes[day].insertions, data.days[day].deadline
        blocks = found.wanted if plan.routes[day].changed else data.all_blocks
        verdict = try_insert(data, plan, day, place, position_in(found.table[place]), deadline)
        if verdict == ACCEPTED:
            scan(data, plan, slack, day, deadline, blocks, found)
        elif verdict == REFUSED_BY_DAY:
            found.table[place] = NO_INSERTION
        else:
            state.most_seconds[place] = UNWANTED
    check_plan(data, plan)
