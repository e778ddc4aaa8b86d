import pytest

from tests.support.searches import named, random_routes, random_searches
from tripsmith.model.problem import NEVER
from tripsmith.rules.day import check_day
from tripsmith.rules.plan import insert, routes_of
from tripsmith.rules.trip import plan_from


def test_a_day_ends_when_the_naive_rules_say_and_is_invalid_when_they_say():
    verdicts = []
    for search, rules, dice in random_searches(150, places=(2, 12)):
        plan = search.new_plan()
        for day, route in enumerate(random_routes(rules, dice)):
            for position, place in enumerate(route[:4], start=1):
                insert(plan, day, position, place)
                verdicts.append(check_day(search.data, plan, day))
                end = rules.end_of(day, named(rules, route[:position]))
                assert plan.routes[day].end == (NEVER if end is None else end)
                assert verdicts[-1] == (end is not None)
    assert min(verdicts.count(True), verdicts.count(False)) > 100


def test_any_routes_load_as_a_valid_plan_with_the_naive_fitness():
    for search, rules, dice in random_searches(80, demands=False):
        plan = plan_from(search.data, random_routes(rules, dice))
        routes = [named(rules, route) for route in routes_of(search.data, plan)]
        assert rules.is_valid(routes)
        assert plan.rank.score == pytest.approx(rules.fitness(routes), abs=1e-12)
