"""The best plan so far, and the way in for every algorithm's plans."""

from tripsmith.kernels.marks import inline, kernel
from tripsmith.kernels.structs import Struct
from tripsmith.rules.data import Data
from tripsmith.rules.objective import is_better
from tripsmith.rules.plan import Plan, copy_days
from tripsmith.search.completion import Workspace, complete


class Incumbent(Struct):
    most_that_fit: int
    workspace: Workspace
    best: Plan
    entry: Plan
    """Working space, so that a plan is left as its algorithm made it."""


@inline
def note_size(incumbent: Incumbent, plan: Plan) -> None:
    if plan.rank.is_valid and plan.rank.missing == 0:
        incumbent.most_that_fit = max(incumbent.most_that_fit, plan.totals.count)


@kernel
def submit(data: Data, incumbent: Incumbent, plan: Plan) -> None:
    """Keep a checked plan if it is the best yet, once completed as the objective asks."""
    if not plan.rank.is_valid:
        return
    entry = incumbent.entry
    copy_days(data, plan, entry, True)
    if data.objective.needs_complete:
        complete(data, entry, incumbent.workspace, True)
    note_size(incumbent, entry)
    if is_better(entry.rank, incumbent.best.rank):
        copy_days(data, entry, incumbent.best, True)
