"""The best plan so far, and the way in for every algorithm's plans."""

from tripsmith.search.bundles import Bundle
from tripsmith.search.compiling import inline, kernel
from tripsmith.search.completion import Bench, complete
from tripsmith.search.plan import Plan, copy_days
from tripsmith.search.scoring import outranks
from tripsmith.search.trip import SELECTIVE, Trip


class Standings(Bundle):
    most_that_fit: int
    bench: Bench
    best: Plan
    entry: Plan
    """Working space, so that a plan is left as its algorithm made it."""


@inline
def note_size(standings: Standings, plan: Plan) -> None:
    if plan.valid and plan.shortfall == 0:
        standings.most_that_fit = max(standings.most_that_fit, plan.totals.count)


@kernel
def submit(trip: Trip, standings: Standings, plan: Plan) -> None:
    """Apply the coverage rule to a copy of a tallied plan, and keep that if it is the best yet."""
    if not plan.valid:
        return
    entry = standings.entry
    copy_days(trip, plan, entry, True)
    if trip.coverage != SELECTIVE:
        complete(trip, entry, standings.bench, True)
    note_size(standings, entry)
    if outranks(trip, entry, standings.best):
        copy_days(trip, entry, standings.best, True)
