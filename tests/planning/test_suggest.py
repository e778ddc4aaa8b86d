from collections import Counter

import pytest

import tripsmith
from tests.support.maps import spot
from tests.support.outcomes import refusal, visits, warning_codes
from tests.support.town import TUESDAY, needs_osrm, town_catalogs
from tripsmith.catalogs.folder import CatalogFolder
from tripsmith.model.catalog import Catalog
from tripsmith.planning.resolve import settle
from tripsmith.request.schema import read_request

REQUEST = {
    "catalog": "c",
    "hotel": spot(0, 0),
    "days": 2,
    "start_date": TUESDAY,
    "pace": "moderate",
}


def place(id_, popularity=100, east=500, **fields):
    return {"id": id_, "name": id_, "popularity": popularity, **spot(east, 0), **fields}


def finder(places):
    catalog = Catalog("c", {each["id"]: each for each in places})
    return lambda _: catalog


def trip(rows, **fields):
    return settle(read_request(REQUEST | fields), finder(rows)).trip


def suggested(rows, count, **fields):
    return [each.id for each in trip(rows, suggest=count, **fields).places if each.suggested]


STATUES = [place(f"statue-{n}", 400, tags=["monument"], visit_minutes=5) for n in range(8)]
OTHERS = [place(f"{tag}-{n}", tags=[tag]) for tag in ("museum", "park", "market") for n in range(4)]


def kinds(ids):
    return Counter(id_.partition("-")[0] for id_ in ids)


def test_eight_famous_statues_do_not_crowd_out_everything_else():
    found = kinds(suggested(STATUES + OTHERS, 8))
    assert len(found) == 4
    assert max(found.values()) <= 3


def test_interests_tilt_the_choice_and_zero_shuts_a_tag_out_with_no_warning():
    made = trip(STATUES + OTHERS, suggest=7, interests={"Park": 3, "monument": 0})
    found = kinds(each.id for each in made.places)
    assert (found["park"], found["statue"], made.notices) == (4, 0, [])


def test_the_famous_and_the_well_rated_come_first():
    assert suggested([place("plain"), place("famous", 9_000)], 1) == ["famous"]
    assert suggested([place("poor", rating=3.9), place("good", rating=4.8)], 1) == ["good"]


def test_how_far_is_within_reach_depends_on_the_mode():
    places = [place("near", 100), place("far", 2_000, east=12_000), place("abroad", 1e9, 200_000)]
    assert suggested(places, 3, travel={"mode": "car"}) == ["far", "near"]
    assert suggested(places, 3, travel={"mode": "foot"}) == ["near"]
    assert suggested(
        [place("near"), place("2km", east=2_000)], 2, travel={"mode": "foot"}, max_walk_km=3
    ) == ["near"]


@pytest.mark.parametrize(
    ("popularity", "east", "interests", "mode"),
    [
        (90_000, 6_000, {}, "taxi"),
        (90_000, 20_000, {}, "foot"),
        (200, 6_000, {}, "foot"),
        (200, 6_000, {"zoo": 3}, "taxi"),
    ],
)
def test_a_town_is_not_walked_if_what_one_came_for_is_across_it(popularity, east, interests, mode):
    centre = [place(f"near-{n}", 2_000) for n in range(14)]
    far = place("far", popularity, east, tags=["zoo"])
    assert trip([*centre, far], suggest=9, interests=interests).travel_mode == mode


def test_a_transfer_brings_the_places_on_its_way_within_reach():
    places = [place("midway", east=150_000), place("behind", east=-150_000)]
    assert suggested(places, 2, days=[{"to": spot(300_000, 0)}]) == ["midway"]


def test_what_cannot_be_visited_takes_no_place_in_the_list():
    places = [
        place("weekends", 900, opening_hours="Sa,Su 10:00-16:00"),
        place("brief", 900, opening_hours="10:00-10:30"),
        place("dear", 900, cost=80),
        place("booked", 900, day=5),
        place("diner", 900, meal="Lunch"),
        place("fine"),
    ]
    made = trip(places, suggest=2, budget=50)
    assert [each.id for each in made.places] == ["fine"]
    assert [notice.code for notice in made.notices] == ["few_suggestions"]


def test_a_number_that_nobody_asked_for_is_missed_only_by_far():
    places = [place(f"p{number}", 900, 100 * number) for number in range(7)]

    def codes(count):
        return [each.code for each in trip(places[:count], suggest=None, days=1).notices]

    assert (codes(7), codes(5)) == ([], ["few_suggestions"])


def test_a_listed_place_is_not_suggested_again_under_any_id():
    places = [place("a", 900), place("Tower", 900, 900), place("b", 900, 1_500), place("c", 1, 90)]
    listed = ["a", {"id": "t", "name": "tower", **spot(0, 700)}, {"id": "x", **spot(1_510, 0)}]
    assert suggested(places, 3, places=listed) == ["c"]


def test_an_earlier_plans_suggestions_are_kept_and_count():
    places = [place("a", 900), place("b", 800), place("c"), place("d")]
    assert suggested(places, 2, initial_routes=[["d"]]) == ["d", "a"]
    assert suggested(places, 2, places=[{"id": "c", "suggested": True}]) == ["c", "a"]


def test_a_group_by_tag_takes_in_the_suggestions():
    made = trip(OTHERS, suggest=6, groups=[{"tag": "museum", "min": 1, "max": 1}])
    assert [made.places[n].id[:6] for n in made.groups[0].places] == ["museum"] * 2


def test_seasonal_places_need_a_date_and_say_so():
    places = [place("lido", 900, opening_hours="Jun-Aug 10:00-18:00"), place("fine")]
    made = trip(places, suggest=1, start_date=None, weekday="monday")
    assert [(each.code, each.ids) for each in made.notices] == [("hours_need_date", ["lido"])]
    assert list(refusal(REQUEST | {"suggest": 1, "start_date": None}, finder(places))) == [
        "/start_date"
    ]


@pytest.mark.parametrize(
    ("change", "pointer", "told"),
    [
        ({"pace": None, "coverage": "most"}, "/suggest", "needs a `pace`"),
        ({"catalog": None}, "/suggest", "needs a `catalog`"),
        ({"suggest": 301}, "/suggest", "300"),
        ({"suggest": None, "catalog": None}, "/places", "unless with a `catalog`"),
        ({"suggest": None, "pace": None, "coverage": "most"}, "/places", "paper's score"),
        ({"hotel": spot(900_000, 0), "places": []}, "/suggest", "no place that is"),
    ],
)
def test_a_request_that_cannot_be_filled_is_refused(change, pointer, told):
    assert told in refusal(REQUEST | {"suggest": 3} | change, finder(OTHERS))[pointer]


@pytest.mark.slow
@needs_osrm
def test_a_compact_town_is_walked_and_its_restaurants_and_islands_are_not_suggested(
    tmp_path_factory,
):
    find = CatalogFolder(town_catalogs(tmp_path_factory)).find
    request = REQUEST | {"catalog": "town", "hotel": "hotel-kamp", "suggest": 50}
    made = settle(read_request(request), find).trip
    ids = [each.id for each in made.places if not each.id.startswith("statue")]
    assert ids[0] == "stephansdom"
    assert set(ids) == {"stephansdom", "stadtmuseum", "westmuseum", "volksgarten"}
    assert made.travel_mode == "foot"
    assert (
        settle(read_request(request | {"travel": {"mode": "car"}}), find).trip.travel_mode == "car"
    )
    for east, mode in ((2_500, "taxi"), (9_000, "car")):  # The second is across open country.
        made = settle(read_request(request | {"hotel": spot(east, 0), "max_walk_km": 2}), find).trip
        assert made.travel_mode == mode
    request["hotels"] = [spot(9_000, 0), request.pop("hotel")]
    assert settle(read_request(request), find).trip.travel_mode == "foot"


@pytest.mark.parametrize(("is_suggested", "codes"), [(True, []), (False, ["hours_uncertain"])])
def test_a_suggestion_that_is_not_in_the_plan_causes_no_warning(is_suggested, codes):
    doubtful = place("doubtful", opening_hours="10:00+", suggested=is_suggested)
    request = REQUEST | {"places": [place("plain"), doubtful], "routes": [["plain"], []]}
    del request["catalog"]
    found = warning_codes(tripsmith.evaluate(request))
    assert [code for code in found if code != "estimated_travel_times"] == codes


@needs_osrm
def test_suggestions_are_made_afresh_when_a_child_joins(tmp_path_factory):
    catalogs = town_catalogs(tmp_path_factory)
    request, child = REQUEST | {"catalog": "town", "days": 1}, {"travelers": {"youngest_age": 4}}
    first, afresh = (tripsmith.plan(each, catalogs=catalogs) for each in (request, request | child))
    revised = tripsmith.revise(request, first, set=child, catalogs=catalogs)
    assert visits(revised).keys() == visits(afresh).keys() != visits(first).keys()
