import pytest

from tests.support.searches import named, random_routes, random_searches
from tripsmith.model.problem import NEVER
from tripsmith.search.loading import plan_from
from tripsmith.search.plan import insert, routes_of
from tripsmith.search.timing import time_route


def test_a_day_ends_when_the_naive_rules_say_and_is_invalid_when_they_say():
    verdicts = []
    for search, rules, dice in random_searches(150, places=(2, 12)):
        plan = search.new_plan()
        for day, route in enumerate(random_routes(rules, dice)):
            for position, place in enumerate(route[:4], start=1):
                insert(plan, day, position, place)
                verdicts.append(time_route(search.trip, plan, day))
                end = rules.end_of(day, named(rules, route[:position]))
                assert plan.routes[day].end == (NEVER if end is None else end)
                assert verdicts[-1] == (end is not None)
    assert min(verdicts.count(True), verdicts.count(False)) > 100


def test_any_routes_load_as_a_valid_plan_with_the_naive_fitness():
    for search, rules, dice in random_searches(80, demands=False):
        plan = plan_from(search.trip, random_routes(rules, dice))
        routes = [named(rules, route) for route in routes_of(search.trip, plan)]
        assert rules.is_valid(routes)
        assert plan.fitness == pytest.approx(rules.fitness(routes), abs=1e-12)
