"""Improves one plan by ruin and rebuild, under simulated annealing."""

import math

from tripsmith.search.compiling import kernel
from tripsmith.search.completion import complete
from tripsmith.search.dice import Dice, uniform
from tripsmith.search.offers import refresh
from tripsmith.search.plan import Plan, copy_days
from tripsmith.search.plus.rebuild import rebuild
from tripsmith.search.plus.ruin import ruin
from tripsmith.search.plus.storm import Storm, value_of
from tripsmith.search.scoring import TIE, outranks, tally
from tripsmith.search.standings import Standings, note_size, submit
from tripsmith.search.trip import BALANCED, Trip


@kernel
def adopt(trip: Trip, storm: Storm, plan: Plan) -> None:
    for day in range(trip.day_count):
        refresh(trip, plan, storm.gap, day, trip.days[day].deadline)
    tally(trip, plan)
    if storm.strict:
        complete(trip, plan, storm.gap, True)


@kernel
def brainstorm(
    trip: Trip, storm: Storm, standings: Standings, plan: Plan, dice: Dice, rounds: int
) -> float:
    draft = storm.draft
    copy_days(trip, plan, draft, True)
    for day in range(trip.day_count):
        plan.routes[day].changed = False
    value = value_of(storm, plan)
    for _ in range(rounds):
        rebuild(trip, storm, draft, dice, ruin(trip, storm, draft, dice))
        threshold = value + storm.temperature * math.log(1 - uniform(dice))
        proposed = value_of(storm, draft)
        if storm.strict and draft.valid and proposed >= threshold and abs(proposed - value) > TIE:
            complete(trip, draft, storm.gap, False)
            proposed = value_of(storm, draft)
        note_size(standings, draft)
        if abs(proposed - value) > TIE and outranks(trip, draft, standings.best):
            has_all = draft.totals.visitable == trip.visitable_count
            if trip.coverage != BALANCED or has_all or (storm.strict and proposed >= threshold):
                submit(trip, standings, draft)
        storm.worse += proposed < value - TIE
        if draft.valid and proposed >= threshold:
            storm.worse_taken += proposed < value - TIE
            value = proposed
            copy_days(trip, draft, plan, False)
        else:
            copy_days(trip, plan, draft, False)
    return value
