"""The default search: which aims are pursued under each coverage rule, and for how long."""

from tripsmith.model.problem import Weights
from tripsmith.search.plus.aims import Aims, unevenness
from tripsmith.search.plus.exact import solve_exactly
from tripsmith.search.plus.workshop import Workshop
from tripsmith.search.session import Search

PROOF_SECONDS = 0.45
GLANCE_SECONDS = 0.05
"""Under `balanced` the exact search settles a trip only if all fits, which is not yet known."""
PROBE = 0.2
"""The share of the work that goes to finding `most_that_fit` where that is not the goal."""


def run(search: Search) -> None:
    is_balanced = search.problem.coverage == "balanced"
    knows_most = solve_exactly(search, GLANCE_SECONDS if is_balanced else PROOF_SECONDS)
    if search.stopped_by:
        return
    workshop, aims = Workshop(search), Aims(search.problem, search.trip)
    start, best = search.initial_plan, search.standings.best
    if search.problem.coverage == "most":
        workshop.pursue(aims.most(), _share_for_most(search), start, search.has_all)
        workshop.pursue(aims.fittest_of_most(), 1, best, search.has_all)
    elif is_balanced:
        if not knows_most:
            workshop.pursue(aims.most(), PROBE, start, search.has_all)
            if _nearly_all_fit(search):
                workshop.pursue(aims.most(), 0.6, None, search.has_all)
        workshop.pursue(aims.fittest(), 1, best if best.shortfall else start, search.has_all)
        if search.has_all() and not search.stopped_by:
            solve_exactly(search, PROOF_SECONDS)
    else:
        workshop.pursue(aims.most(), PROBE, start, lambda: _all_fit(search))
        # A few top places and full days are far apart, and either may score best.
        workshop.pursue(aims.fittest(), PROBE + 0.1, search.new_plan())
        workshop.pursue(aims.fittest(), 1, start)
    workshop.pursue(aims.quickest(), 1, best, lambda: not search.has_all())


def secure_must_visits(search: Search) -> None:
    """Find a plan with every must-visit, so that no algorithm reports a conflict that is none."""
    best = search.standings.best
    if best.shortfall:
        aim = Aims(search.problem, search.trip).most()
        Workshop(search).pursue(aim, 0.3, search.new_plan(), lambda: not best.shortfall)


def _share_for_most(search: Search) -> float:
    """The more that priorities differ, the fewer plans tie on them for fitness to decide."""
    if search.problem.weights == Weights(0, 0, 0):
        return 0.98
    return 0.55 + 0.35 * unevenness(search.problem)


def _all_fit(search: Search) -> bool:
    return search.standings.most_that_fit >= search.trip.visitable_count


def _nearly_all_fit(search: Search) -> bool:
    missing = search.trip.visitable_count - search.standings.most_that_fit
    return missing <= 1 + search.trip.visitable_count // 30
