"""Fills a plan again, best-scoring place first."""

import math

from tripsmith.kernels.lanes import (
    LANES,
    FloatLanes,
    Lanes,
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
from tripsmith.limits import MAX_DAYS
from tripsmith.model.problem import NEVER
from tripsmith.rules.data import Data
from tripsmith.rules.day import check_day, is_demanded
from tripsmith.rules.effort import TRAVEL_WEIGHT
from tripsmith.rules.insertion import ACCEPTED, REFUSED_BY_DAY, day_loss, try_insert
from tripsmith.rules.plan import LEFT_OUT, Plan, position_of, remove
from tripsmith.rules.scan import (
    COST_MASK,
    NO_INSERTION,
    NOT_SHORT_OF_IT,
    OFF_ITS_DAY,
    POSITION_BITS,
    position_in,
    refresh,
    scan,
)
from tripsmith.rules.slack import Slack
from tripsmith.rules.trip import addable, check_plan
from tripsmith.search.plus.state import NOISE_DRAWS, State
from tripsmith.search.rng import Rng, below, uniform

UNWANTED = -1e30
LEAD_SCORE = 1e3
"""Above any place but a must-visit."""
STRAY_CHANCE = 0.6
KEPT_SCORE, LACKING_SCORE = 3e2, 5e3


@inline
def _score_places(data: Data, state: State, plan: Plan, rng: Rng) -> None:
    """Draw each place's insertion score for this round, and the most time that it is worth."""
    phase, totals = state.phase, plan.totals
    per_rating = phase.quality_weight / phase.place_value / (totals.count + 1)
    mean_rating_gain = totals.rating_gain / max(totals.count, 1)
    noise, cost_weight = phase.noise * uniform(rng), 2 * uniform(rng) / state.place_cost
    per_travel = TRAVEL_WEIGHT * data.objective.loss_per_effort
    per_second = per_travel + data.objective.loss_per_second + state.second_weight
    seconds_per_place = phase.place_value / per_second
    draw = below(rng, NOISE_DRAWS)
    for first in range(0, data.place_count, LANES):
        gain = load(state.gain, first)
        gain = gain + (load(state.rating_gain, first) - mean_rating_gain) * per_rating
        jitter = load(state.noise_draws, draw + first) * noise
        store(
            state.insertion_score, first, gain + jitter - load(data.lane_cost, first) * cost_weight
        )
        worth = (gain + jitter * phase.selection_noise) * seconds_per_place
        if per_travel:  # The visit's own time is no loss.
            worth = worth + as_floats(load(data.visit_seconds, first))
        store(state.most_seconds, first, worth if phase.is_selective else spread(-UNWANTED))


@inline
def _urgency(data: Data, plan: Plan, first: int, cheapest: Lanes) -> FloatLanes:
    """First the places that a group lacks, then those that can go back to their own day."""
    groups = load(data.groups, first)
    is_lacking_on_day = ((groups & data.day_minimum_groups) > 0) & (
        (cheapest & NOT_SHORT_OF_IT) < 1
    )
    is_lacking = is_lacking_on_day | ((groups & plan.short_groups) > 0)
    is_going_back = (load(data.kept_day, first) >= 0) & (cheapest < OFF_ITS_DAY)
    urgency = where(is_going_back, spread(KEPT_SCORE), 0.0)
    return where(is_lacking, spread(LACKING_SCORE), urgency)


@inline
def _fit_bookings(data: Data, plan: Plan, slack: Slack) -> None:
    """The scan misses a visit for which the margin before a booking has to give way."""
    for place in range(data.place_count):
        for day in range(plan.first_day[place], data.day_count if data.may_exceed[place] else 0):
            is_missing = plan.day_of[place] == LEFT_OUT and is_demanded(data, plan, day, place)
            if is_missing and data.latest_arrival[0, day, place] > -NEVER:
                slack.work += 30 * (plan.routes[day].count + 2) ** 2
                check_day(data, plan, day)
                try_insert(data, plan, day, place, 1, NEVER)
                refresh(data, plan, slack, day, data.all_blocks)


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
            insertions = load(plan.routes[day].insertions.table, first)
            if data.follower_count:
                insertions = where(load(plan.first_day, first) <= day, insertions, NO_INSERTION)
            cheapest = lower(cheapest, insertions)
        cost = as_floats(cheapest >> POSITION_BITS & COST_MASK)
        score = load(state.insertion_score, first) - cost * time_weight
        pays = cost < load(state.most_seconds, first)
        if not data.is_plain:
            urgency = _urgency(data, plan, first, cheapest)
            score = score + urgency
            pays = pays | ((urgency > 0) & (load(state.most_seconds, first) > UNWANTED / 2))
        wanted = (cheapest < NO_INSERTION) & addable(data, plan, first) & pays
        keys = where(wanted, score, UNWANTED * 2)
        top = highest(keys)
        place = first + lowest_bit(bits(top <= keys))
        best, chosen = (float(top), place) if top > best else (best, chosen)
        state.workspace.slack.work += 8 + data.day_count
    insertion, day = NO_INSERTION, -1
    for other in range(plan.first_day[chosen] if chosen >= 0 else MAX_DAYS, data.day_count):
        each = int(plan.routes[other].insertions.table[chosen])
        insertion, day = (each, other) if each < insertion else (insertion, day)
    return chosen, day


@inline
def _try(data: Data, state: State, plan: Plan, day: int, place: int, leeway: float) -> int:
    """`try_insert`. Under a pace a day also refuses what lowers its score by over `leeway`."""
    route, is_weighed = plan.routes[day], data.objective.loss_per_effort > 0
    most_loss = math.inf
    if is_weighed and state.phase.is_selective and not route.broken:
        comes_first = data.objective.is_favoured[place] or data.kept_weights[place]
        if not (comes_first or is_demanded(data, plan, day, place)):
            most_loss = day_loss(data, plan, day) + data.objective.prize[place] + leeway
    hint = position_in(route.insertions.table[place])
    verdict = try_insert(data, plan, day, place, hint, data.days[day].deadline)
    if verdict == ACCEPTED and is_weighed and day_loss(data, plan, day) > most_loss:
        state.workspace.slack.work += 200 + 50 * route.count
        remove(plan, day, position_of(plan, place))
        check_day(data, plan, day)
        check_plan(data, plan)
        return REFUSED_BY_DAY
    return verdict


@inline
def _stray(plan: Plan, day: int, place: int, rng: Rng) -> None:
    """Now and then any position: the scan cannot see what a stop does to the later rides."""
    table, gaps = plan.routes[day].insertions.table, plan.routes[day].count + 1
    if uniform(rng) * gaps < STRAY_CHANCE:
        table[place] += below(rng, gaps) + 1 - position_in(table[place])


@kernel
def recreate(data: Data, state: State, plan: Plan, rng: Rng, centre: int) -> None:
    """A changed day's insertions are kept up only in the blocks where they are still wanted."""
    slack = state.workspace.slack
    for day in range(data.day_count):
        if plan.routes[day].changed:
            refresh(data, plan, slack, day, data.all_blocks)
        else:
            plan.routes[day].insertions.wanted = data.all_blocks
    if not check_plan(data, plan):
        return
    _score_places(data, state, plan, rng)
    lead = centre if uniform(rng) < state.phase.lead_chance else -1
    if lead >= 0:
        state.insertion_score[lead] += LEAD_SCORE
        if data.objective.loss_per_effort:  # A far place may pay once its neighbours follow.
            state.most_seconds[lead] = -UNWANTED
    time_weight = (state.phase.insertion_time_weight + 2 * uniform(rng)) / state.phase.stop_seconds
    for _ in range(data.place_count * (data.place_count + data.day_count)):
        place, day = _choose(data, state, plan, time_weight)
        if place < 0:
            break
        found, deadline = plan.routes[day].insertions, data.days[day].deadline
        blocks = found.wanted if plan.routes[day].changed else data.all_blocks
        if data.days[day].is_timed:
            _stray(plan, day, place, rng)
        leeway = math.inf if place == lead else state.temperature
        verdict = _try(data, state, plan, day, place, leeway)
        if verdict == ACCEPTED:
            scan(data, plan, slack, day, deadline, blocks, found)
        elif verdict == REFUSED_BY_DAY:
            found.table[place] = NO_INSERTION
        else:
            state.most_seconds[place] = UNWANTED
    check_plan(data, plan)
    if data.has_soft_margins and plan.rank.missing:
        _fit_bookings(data, plan, slack)
        check_plan(data, plan)
