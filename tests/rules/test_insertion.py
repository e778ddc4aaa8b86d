from tests.support.searches import named, random_routes, random_searches
from tripsmith.rules.plan import routes_of
from tripsmith.rules.scan import NO_INSERTION, position_in, refresh
from tripsmith.rules.trip import plan_from


def test_the_scan_passes_a_place_just_when_it_can_be_inserted_and_then_at_a_valid_position():
    offered = refused = 0
    for search, rules, dice in random_searches(60, places=(4, 36), demands=False):
        data = search.data
        plan = plan_from(data, random_routes(rules, dice))
        for day, route in enumerate(routes_of(data, plan)):
            refresh(data, plan, search.incumbent.workspace.slack, day, data.all_blocks)
            for place in set(range(data.place_count)) - set(route):
                positions = [
                    at + 1
                    for at in range(len(route) + 1)
                    if rules.end_of(day, named(rules, [*route[:at], place, *route[at:]]))
                    is not None
                ]
                insertion = plan.routes[day].insertions.table[place]
                assert (
                    position_in(insertion) in positions
                    if insertion != NO_INSERTION
                    else not positions
                )
                offered, refused = offered + bool(positions), refused + (not positions)
    assert min(offered, refused) > 300
