"""The default search under a pace."""

from itertools import combinations

from tripsmith.rules.objective import is_better
from tripsmith.rules.plan import copy_days, nights_of, routes_of
from tripsmith.rules.trip import plan_from
from tripsmith.search.plus.phases import Phases
from tripsmith.search.plus.population import Population
from tripsmith.search.polish import polish
from tripsmith.search.session import Search

WORTH_SHARE = 0.8


def run(search: Search) -> None:
    population, phases = Population(search), Phases(search.problem, search.data)
    population.collect_prizes(phases.best_score(), WORTH_SHARE)
    polish(search)
    population.run(phases.least_effort(), 1, search.incumbent.best)
    polish(search)
    _use_early_days(search)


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
