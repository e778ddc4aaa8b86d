"""Improves one plan by ruin and rebuild, under simulated annealing."""

import math

from tripsmith.search.compiling import inline, kernel
from tripsmith.search.completion import complete
from tripsmith.search.dice import Dice, uniform
from tripsmith.search.offers import refresh
from tripsmith.search.plan import Plan, copy_days
from tripsmith.search.plus.album import collect
from tripsmith.search.plus.rebuild import rebuild
from tripsmith.search.plus.ruin import ruin
from tripsmith.search.plus.storm import Storm, value_of
from tripsmith.search.scoring import TIE, has_all, outranks
from tripsmith.search.standings import Standings, note_size, submit
from tripsmith.search.trip import BALANCED, Trip

ROUND_WORK = 600


@kernel
def _settle(trip: Trip, storm: Storm, source: Plan, target: Plan) -> None:
    """Bring the offers of the changed days up to date, and copy those days."""
    for day in range(trip.day_count):
        if source.routes[day].changed:
            refresh(trip, source, storm.bench.survey, day, trip.all_blocks)
    copy_days(trip, source, target, False)


@kernel
def adopt(trip: Trip, storm: Storm, standings: Standings, plan: Plan, dice: Dice) -> None:
    """Make any valid plan fit to be brainstormed."""
    for day in range(trip.day_count):
        plan.routes[day].changed = True
    rebuild(trip, storm, plan, dice, 0)
    if storm.aim.strict:
        complete(trip, plan, storm.bench, True)
    submit(trip, standings, plan)
    _settle(trip, storm, plan, storm.draft)


@inline
def _is_news(trip: Trip, standings: Standings, draft: Plan, is_complete: bool) -> bool:
    """Under `balanced` an incomplete plan's fitness says little: completing it would cost some."""
    if not outranks(trip, draft, standings.best):
        return False
    keeps_more = draft.shortfall < standings.best.shortfall
    return trip.coverage != BALANCED or is_complete or has_all(trip, draft.totals) or keeps_more


@kernel
def brainstorm(
    trip: Trip, storm: Storm, standings: Standings, plan: Plan, lender: Plan, dice: Dice, work: int
) -> float:
    """Returns the highest value that the plan reached."""
    draft, survey = storm.draft, storm.bench.survey
    copy_days(trip, plan, draft, True)
    peak = value = value_of(trip, storm, plan)
    stop = survey.work + work
    while survey.work < stop:
        storm.rounds += 1
        survey.work += ROUND_WORK
        rebuild(trip, storm, draft, dice, ruin(trip, storm, draft, lender, dice))
        threshold = value + storm.temperature * math.log(1 - uniform(dice))
        proposed = value_of(trip, storm, draft)
        for day in range(trip.day_count if storm.album.is_open else 0):
            if draft.routes[day].changed:
                collect(trip, storm.album, draft, day)
        if draft.valid and abs(proposed - value) > TIE:
            is_complete = storm.aim.strict and proposed >= threshold
            if is_complete:
                complete(trip, draft, storm.bench, False)
                proposed = value_of(trip, storm, draft)
            note_size(standings, draft)
            if _is_news(trip, standings, draft, is_complete):
                submit(trip, standings, draft)
            if proposed >= threshold:
                value, peak = proposed, max(peak, proposed)
                _settle(trip, storm, draft, plan)
                continue
        copy_days(trip, plan, draft, False)
    return peak
