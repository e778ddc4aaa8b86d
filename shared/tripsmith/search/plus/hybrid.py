"""The default search: which phases are run for each objective, and for how long."""

from collections.abc import Callable
from dataclasses import replace
from itertools import combinations

from tripsmith.model.trip import Weights
from tripsmith.rules.objective import is_better, objective_name
from tripsmith.rules.plan import copy_days, nights_of, routes_of
from tripsmith.rules.trip import plan_from
from tripsmith.search.plus.beam import search_beams
from tripsmith.search.plus.exact import solve_exactly
from tripsmith.search.plus.phases import Phase, Phases, unevenness
from tripsmith.search.plus.population import Population
from tripsmith.search.polish import polish
from tripsmith.search.session import Search

PROOF_SECONDS = 0.45
GLANCE_SECONDS = 0.05
"""Under `balanced` the exact search settles a trip only if all fits, which is not yet known."""
PROBE = 0.2
"""The share of the work that goes to finding `most_that_fit` where that is not the goal."""
WORTH_SHARE = 0.8
HOTEL_SHARE, HOTEL_HEAT = 0.8, 2
"""Another hotel costs a few places at first, so hotels are chosen at a higher temperature."""


def run(search: Search) -> None:
    objective = objective_name(search.problem)
    if objective == "pace":
        _run_with_pace(search)
        return
    is_balanced = objective == "balanced"
    knows_most = solve_exactly(search, GLANCE_SECONDS if is_balanced else PROOF_SECONDS)
    if search.stopped_by:
        return
    if objective == "most":
        search_beams(search)
    population, phases = Population(search), Phases(search.problem, search.data)
    start, best = search.initial_plan, search.incumbent.best
    if objective == "most":
        _collect_prizes(search, population, phases.most(), _share_for_most(search), search.has_all)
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


def secure_must_visits(search: Search) -> None:
    """Find a plan with every must-visit, so that no algorithm reports a conflict that is none."""
    best = search.incumbent.best
    if best.rank.missing:
        phase = Phases(search.problem, search.data).most()
        Population(search).run(phase, 0.3, search.new_plan(), lambda: not best.rank.missing)


def _run_with_pace(search: Search) -> None:
    population, phases = Population(search), Phases(search.problem, search.data)
    _collect_prizes(search, population, phases.best_score(), WORTH_SHARE, lambda: False)
    polish(search)
    population.run(phases.least_effort(), 1, search.incumbent.best)
    polish(search)
    _use_early_days(search)


def _collect_prizes(
    search: Search, population: Population, phase: Phase, until: float, is_done: Callable[[], bool]
) -> None:
    """Hotels are chosen with the stops, then held, so that the days of many plans combine."""
    start = search.initial_plan
    if search.data.night_count:
        hotter = replace(phase, hot=HOTEL_HEAT * phase.hot)
        population.run(hotter, HOTEL_SHARE * until, start, is_done)
        phase, start = replace(phase, hotel_chance=0), search.incumbent.best
    population.run(phase, until, start, is_done)


def _use_early_days(search: Search) -> None:
    """Where it makes the plan no worse, spare days come last."""
    data, best = search.data, search.incumbent.best
    routes, nights = routes_of(data, best), nights_of(data, best)
    for early, late in combinations(range(len(routes)), 2):
        if routes[late] and not routes[early]:
            tried = list(routes)
            tried[early], tried[late] = routes[late], []
            plan = plan_from(data, tried, nights)
            if not is_better(best.rank, plan.rank):
                copy_days(data, plan, best, True)
                routes = routes_of(data, best)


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
