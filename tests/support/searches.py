"""The search's own state for a request, beside the naive rules for the same."""

import random

import tripsmith
from tests.support.outcomes import built
from tests.support.rules import Rules
from tests.support.trips import random_trip
from tripsmith.deadline import Deadline
from tripsmith.model.solver import Solver
from tripsmith.search.driver import warm_up
from tripsmith.search.session import Search


def search_of(request):
    warm_up(solver=Solver())
    ready = built(request)
    return Search(
        ready.problem,
        ready.problem.trip.solver,
        ready.problem.trip.initial_routes,
        Deadline(),
        None,
    )


def random_searches(count, **options):
    """(search, rules, dice) for each seeded random trip that is not refused."""
    for seed in range(count):
        request = random_trip(seed, **options)
        try:
            yield search_of(request), Rules(request), random.Random(seed)
        except (tripsmith.RequestError, tripsmith.PlanningError):
            continue


def random_routes(rules, dice):
    """Some of the places, as indexes, dealt out to the days."""
    routes = [[] for _ in rules.days]
    for place in dice.sample(range(len(rules.places)), dice.randint(0, len(rules.places))):
        dice.choice(routes).append(place)
    return routes


def named(rules, route):
    return tuple(rules.places[place] for place in route)
