"""Improves one plan by ruin and recreate, under simulated annealing."""

import math

from tripsmith.kernels.marks import inline, kernel
from tripsmith.rules.data import Data
from tripsmith.rules.objective import TIE, has_all, is_better
from tripsmith.rules.plan import Plan, copy_days
from tripsmith.rules.scan import refresh
from tripsmith.search.completion import complete
from tripsmith.search.incumbent import Incumbent, note_size, submit
from tripsmith.search.plus.pool import collect
from tripsmith.search.plus.recreate import recreate
from tripsmith.search.plus.ruin import ruin
from tripsmith.search.plus.state import State, value_of
from tripsmith.search.rng import Rng, uniform

ROUND_WORK = 600


@kernel
def _commit(data: Data, state: State, source: Plan, target: Plan) -> None:
    """Bring the insertions of the changed days up to date, and copy those days."""
    for day in range(data.day_count):
        if source.routes[day].changed:
            refresh(data, source, state.workspace.slack, day, data.all_blocks)
    copy_days(data, source, target, False)


@kernel
def adopt(data: Data, state: State, incumbent: Incumbent, plan: Plan, rng: Rng) -> None:
    """Make any valid plan fit to be annealed."""
    for day in range(data.day_count):
        plan.routes[day].changed = True
    recreate(data, state, plan, rng, 0)
    if state.phase.needs_complete:
        complete(data, plan, state.workspace, True)
    submit(data, incumbent, plan)
    _commit(data, state, plan, state.candidate)


@inline
def _may_be_best(data: Data, incumbent: Incumbent, candidate: Plan, is_complete: bool) -> bool:
    """Where the score comes first, that of an incomplete plan says little: completing lowers it."""
    if not is_better(candidate.rank, incumbent.best.rank):
        return False
    keeps_more = candidate.rank.missing < incumbent.best.rank.missing
    is_final = is_complete or has_all(data, candidate.totals)
    return is_final or keeps_more or not data.objective.all_come_first


@kernel
def anneal(
    data: Data, state: State, incumbent: Incumbent, plan: Plan, donor: Plan, rng: Rng, work: int
) -> float:
    """Returns the highest value that the plan reached."""
    candidate, slack = state.candidate, state.workspace.slack
    copy_days(data, plan, candidate, True)
    peak = value = value_of(data, state, plan)
    stop = slack.work + work
    while slack.work < stop:
        state.rounds += 1
        slack.work += ROUND_WORK
        recreate(data, state, candidate, rng, ruin(data, state, candidate, donor, rng))
        threshold = value + state.temperature * math.log(1 - uniform(rng))
        proposed = value_of(data, state, candidate)
        for day in range(data.day_count if state.pool.is_open else 0):
            if candidate.routes[day].changed:
                collect(data, state.pool, candidate, day)
        if candidate.rank.is_valid and abs(proposed - value) > TIE:
            is_complete = state.phase.needs_complete and proposed >= threshold
            if is_complete:
                complete(data, candidate, state.workspace, False)
                proposed = value_of(data, state, candidate)
            note_size(incumbent, candidate)
            if _may_be_best(data, incumbent, candidate, is_complete):
                submit(data, incumbent, candidate)
            if proposed >= threshold:
                value, peak = proposed, max(peak, proposed)
                _commit(data, state, candidate, plan)
                continue
        copy_days(data, plan, candidate, False)
    return peak
