from tests.support.searches import named, random_routes, random_searches
from tripsmith.search.loading import plan_from
from tripsmith.search.offers import NO_OFFER, position_of, refresh
from tripsmith.search.plan import routes_of


def test_a_place_has_an_offer_just_when_it_can_be_inserted_and_then_at_a_valid_position():
    offered = refused = 0
    for search, rules, dice in random_searches(60, places=(4, 36), demands=False):
        trip = search.trip
        plan = plan_from(trip, random_routes(rules, dice))
        for day, route in enumerate(routes_of(trip, plan)):
            refresh(trip, plan, search.standings.bench.survey, day, trip.all_blocks)
            for place in set(range(trip.place_count)) - set(route):
                positions = [
                    at + 1
                    for at in range(len(route) + 1)
                    if rules.end_of(day, named(rules, [*route[:at], place, *route[at:]]))
                    is not None
                ]
                offer = plan.routes[day].offers.table[place]
                assert position_of(offer) in positions if offer != NO_OFFER else not positions
                offered, refused = offered + bool(positions), refused + (not positions)
    assert min(offered, refused) > 300
