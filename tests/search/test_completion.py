from tests.support.searches import named, random_routes, random_searches
from tripsmith.rules.plan import routes_of
from tripsmith.rules.trip import plan_from
from tripsmith.search.completion import complete


def test_completing_keeps_every_stop_and_leaves_nothing_to_add_or_to_move():
    grown = 0
    for search, rules, dice in random_searches(60, places=(4, 20), demands=False):
        plan = plan_from(search.data, random_routes(rules, dice))
        before = routes_of(search.data, plan)
        complete(search.data, plan, search.incumbent.workspace, True)
        after = routes_of(search.data, plan)
        routes = [named(rules, route) for route in after]
        assert all(set(old) <= set(new) for old, new in zip(before, after, strict=True))
        assert rules.is_valid(routes)
        assert list(rules.shortcomings(routes)) == []
        grown += after != before
    assert grown > 30
