from tests.support.searches import named, random_routes, random_searches
from tripsmith.search.completion import complete
from tripsmith.search.loading import plan_from
from tripsmith.search.plan import routes_of


def test_completing_keeps_every_stop_and_leaves_nothing_to_add_or_to_move():
    grown = 0
    for search, rules, dice in random_searches(60, places=(4, 20), demands=False):
        plan = plan_from(search.trip, random_routes(rules, dice))
        before = routes_of(search.trip, plan)
        complete(search.trip, plan, search.standings.bench, True)
        after = routes_of(search.trip, plan)
        routes = [named(rules, route) for route in after]
        assert all(set(old) <= set(new) for old, new in zip(before, after, strict=True))
        assert rules.is_valid(routes)
        assert list(rules.shortcomings(routes)) == []
        grown += after != before
    assert grown > 30
