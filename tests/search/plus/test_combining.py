from itertools import chain, combinations, islice, product

import pytest

from tests.support.outcomes import planned
from tests.support.searches import named, random_routes, random_searches, search_of
from tests.support.trips import even_trip, random_trip
from tripsmith.search.bundles import new
from tripsmith.search.completion import Bench
from tripsmith.search.loading import plan_from
from tripsmith.search.plan import routes_of
from tripsmith.search.plus import combining
from tripsmith.search.plus.album import PAGES, Album, collect
from tripsmith.search.plus.combining import Combiner
from tripsmith.search.plus.pace import Pace


def combiner_with(search, plans):
    """The combiner, its album with every day of these plans, and its pace."""
    album, bench = new(Album), new(Bench)
    combiner = Combiner(search, album, bench, fitness_share=1e-3)
    for routes in plans:
        plan = plan_from(search.trip, routes)
        for day in range(search.trip.day_count):
            collect(search.trip, album, plan, day)
    return combiner, album, Pace(search, bench.survey)


def stops_of(album):
    return [page.stops[: page.count].tolist() for page in album.pages[: album.count]]


def test_equal_days_share_one_page_for_a_set_of_places_which_keeps_its_quickest_order():
    places = [f"p{n}" for n in range(100)]
    search = search_of(even_trip(places, days=2, legs={("p90", "p1"): 60}))
    _, album, _ = combiner_with(search, [[[1, 90], [2]], [[2], [90, 1]], [[1, 90], [27, 1]]])
    assert stops_of(album) == [[90, 1], [2], [27, 1]]


def test_packing_finds_as_much_priority_as_trying_every_choice_of_pages():
    gained = 0
    for search, rules, dice in random_searches(60, places=(8, 14), days=(2, 3), demands=False):
        if rules.budget < float("inf"):
            continue
        search = search_of(rules.request | {"coverage": "selective"})
        plans = [plan_from(search.trip, random_routes(rules, dice)) for _ in range(12)]
        plans = [routes_of(search.trip, plan) for plan in [*plans, search.new_plan()]]
        models = search.problem.day_models
        choices = [
            {tuple(plan[other]) for plan in plans for other, its in enumerate(models) if its == own}
            for own in models
        ]
        visits = (sum(days, ()) for days in product(*choices))
        priority = search.problem.priority
        most = max(priority[list(each)].sum() for each in visits if len(set(each)) == len(each))
        combiner, _, _ = combiner_with(search, plans)
        combiner._rank(combining.FINE)
        routes = combiner._pack() or plans[-1]
        assert rules.is_valid([named(rules, route) for route in routes])
        assert priority[[*chain(*routes)]].sum() == most
        gained += most > max(priority[[*chain(*plan)]].sum() for plan in plans)
    assert gained > 15


def test_varying_finds_the_days_that_fill_a_trip_exactly():
    minutes = [350, 250, 120, 330, 230, 160, 310, 270, 140]
    places = [{"id": f"p{n}", "visit_minutes": each} for n, each in enumerate(minutes)]
    search = search_of(even_trip(places, 0, days=3, coverage="most"))
    combiner, _, pace = combiner_with(search, [[[0, 3], [6, 7, 2], [1, 4, 5]]])
    pace.work = 1e9
    combiner.combine(pace, 0.02)
    assert search.has_all()


def test_a_full_album_takes_no_more_until_room_is_made():
    search = search_of(even_trip([f"p{n}" for n in range(60)], days=2))
    combiner, album, _ = combiner_with(search, [])
    plan = plan_from(search.trip, [[0, 1, 2]])
    stops = plan.routes[0].stops
    for triple in islice(combinations(range(60), 3), PAGES + 10):
        stops[1:4] = triple
        collect(search.trip, album, plan, 0)
    assert album.count == PAGES
    combiner.make_room()
    assert len({frozenset(stops) for stops in stops_of(album)}) == album.count == PAGES // 4


@pytest.mark.parametrize("seed", range(8))
def test_combined_plans_keep_every_rule(seed, monkeypatch):
    packings, pack = [], Combiner._pack
    monkeypatch.setattr(Combiner, "_pack", lambda self: packings.append(pack(self)) or packings[-1])
    request = random_trip(seed, places=(24, 70), days=(2, 5), demands=False)
    request.pop("budget", None)
    planned(request | {"coverage": "most", "solver": {"parameters": {"effort": 0.7}}})
    assert packings
