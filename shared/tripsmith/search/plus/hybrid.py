"""The default search by the paper's score: the phases for each coverage, and their lengths."""

from tripsmith.model.trip import Weights
from tripsmith.search.plus.beam import search_beams
from tripsmith.search.plus.exact import solve_exactly
from tripsmith.search.plus.phases import Phases, unevenness
from tripsmith.search.plus.population import Population
from tripsmith.search.session import Search

PROOF_SECONDS = 0.45
GLANCE_SECONDS = 0.05
"""Under `balanced` the exact search settles a trip only if all fits, which is not yet known."""
PROBE = 0.2
"""The share of the work that goes to finding `most_that_fit` where that is not the goal."""


def run(search: Search) -> None:
    coverage = search.problem.coverage
    is_balanced = coverage == "balanced"
    knows_most = solve_exactly(search, GLANCE_SECONDS if is_balanced else PROOF_SECONDS)
    if search.stopped_by:
        return
    if coverage == "most":
        search_beams(search)
    population, phases = Population(search), Phases(search.problem, search.data)
    start, best = search.initial_plan, search.incumbent.best
    if coverage == "most":
        population.collect_prizes(phases.most(), _share_for_most(search), search.has_all)
        population.run(phases.fittest_of_most(), 1, best, search.has_all)
    elif is_balanced:
        if not knows_most:
            population.run(phases.most(), PROBE, start, search.has_all)
            if _nearly_all_fit(search):
                population.run(phases.most(), 0.6, None, search.has_all)
        population.run(phases.fittest(), 1, best if best.rank.missing else start, search.has_all)
        if search.has_all() and not search.stopped_by:
            solve_exactly(search, PROOF_SECONDS)
    else:
        population.run(phases.most(), PROBE, start, lambda: _all_fit(search))
        # A few top places and full days are far apart, and either may score best.
        population.run(phases.fittest(), PROBE + 0.1, search.new_plan())
        population.run(phases.fittest(), 1, start)
    population.run(phases.quickest(), 1, best, lambda: not search.has_all())


def _share_for_most(search: Search) -> float:
    """The more that priorities differ, the fewer plans tie on them for fitness to decide."""
    if search.problem.weights == Weights(0, 0, 0):
        return 0.98
    return 0.55 + 0.35 * unevenness(search.data)


def _all_fit(search: Search) -> bool:
    return search.incumbent.most_that_fit >= search.data.visitable_count


def _nearly_all_fit(search: Search) -> bool:
    missing = search.data.visitable_count - search.incumbent.most_that_fit
    return missing <= 1 + search.data.visitable_count // 30
