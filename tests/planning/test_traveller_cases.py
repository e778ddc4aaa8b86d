"""Model-written trips that the paper's score plans badly, each with what a traveller expects."""

import json
from itertools import pairwise
from pathlib import Path

import pytest

import tripsmith
from tests.support.checker import check, routes_of
from tests.support.oracle.request import seconds
from tests.support.outcomes import find_example, reasons, refusal, visits, warning_codes
from tests.support.trips import LUNCH, plain

HOUR = 3600
ROMES_BIG_THREE = {"colosseum", "forum-and-palatine", "vatican-museums"}


def case(name, pace="moderate", places=None, **fields):
    """`places` has fields to add to the places of these ids."""
    request = json.loads((Path(__file__).with_name("cases") / f"{name}.json").read_text())
    for place in request["places"] if places else ():
        place |= places.get(place["id"], {})
    return plain(request | fields | ({"pace": pace} if pace else {}))


def planned(request):
    result = tripsmith.plan(request)
    check(request, result, find_example(request["catalog"]) if "catalog" in request else None)
    return result


def stops(result):
    return [stop for day in result["days"] for stop in day["stops"]]


def stop(result, id_):
    [found] = [each for each in stops(result) if each["id"] == id_]
    return found


def breaks(result):
    return [
        [(each["name"], each["during"]) for each in day["stops"] if each["kind"] == "break"]
        for day in result["days"]
    ]


def test_three_packed_days_in_rome_have_its_three_great_sights():
    assert visits(planned(case("rome", "packed"))).keys() >= ROMES_BIG_THREE


def test_popularity_keeps_them_at_a_moderate_pace():
    counts = {place["id"]: {"popularity": 20_000} for place in case("rome")["places"]}
    counts |= {id_: {"popularity": 200_000} for id_ in ROMES_BIG_THREE}
    assert visits(planned(case("rome", places=counts))).keys() >= ROMES_BIG_THREE


def test_a_ticket_does_not_cost_a_famous_sight_its_place():
    seen = visits(planned(case("famous-dropped", "packed")))
    assert {"louvre", "eiffel-tower"} <= seen.keys()


def test_neighbours_follow_each_other():
    [route] = routes_of(planned(case("bad-order", "packed", max_walk_km=30)))
    assert abs(route.index("sacre-coeur") - route.index("place-du-tertre")) == 1


@pytest.mark.parametrize("name", ["uneven-days", "crammed-beside-empty"])
def test_no_day_is_crammed_or_nearly_empty_and_free_days_come_last(name):
    result = planned(case(name))
    fills = [day["busy_seconds"] / day["busy_limit_seconds"] for day in result["days"]]
    assert result["skipped"] == []
    assert all(0.25 < fill < 0.85 for fill in fills[: result["summary"]["days_used"]]), fills


@pytest.mark.parametrize("name", ["late-beside-empty", "home-at-night"])
def test_the_traveller_is_home_on_time(name):
    result = planned(case(name))
    assert result["summary"]["visited"] > 0
    assert max(day["end"] for day in result["days"]) <= "21:00:00"


def test_without_a_pace_a_late_return_is_warned_of():
    result = planned(case("late-beside-empty", pace=None, days=2, coverage="most"))
    assert result["summary"]["late_seconds"] > 0
    assert "late_return" in warning_codes(result)


def test_what_is_too_far_to_walk_is_left_out_with_advice_to_ride():
    result = planned(case("long-walk"))
    assert max(day["walk_meters"] for day in result["days"]) <= 10_000
    assert reasons(result)["ghibli-museum"] == "too_far"
    assert all("travel.mode" in each["message"] for each in result["skipped"])


def test_two_hundred_meters_are_walked():
    assert [each["travel_mode"] for each in stops(planned(case("drive-200m")))] == ["car", "foot"]


@pytest.mark.parametrize(
    ("pace", "travel", "ride_seconds"),
    [
        ("moderate", {}, 600),
        ("moderate", {"extra_minutes": 2}, 600),
        ("moderate", {"extra_minutes": 5}, 659),
        ("moderate", {"walk_under_minutes": 8}, 480),
        ("moderate", {"walk_under_minutes": 15}, 600),
        ("moderate", {"walk_under_minutes": 0}, 359),
        ("moderate", {"mode": "bicycle"}, 312),
        (None, {"walk_under_minutes": 10}, 359),
    ],
)
def test_under_a_pace_a_drive_of_a_kilometre_includes_parking(pace, travel, ride_seconds):
    places = [{"id": "tower", "lat": 48.008993, "lon": 2}]
    request = {"hotel": {"id": "hotel", "lat": 48, "lon": 2}, "places": places, "days": 1}
    result = planned(plain(request | {"travel": travel} | ({"pace": pace} if pace else {})))
    assert stop(result, "tower")["travel_seconds"] == ride_seconds


def test_nature_is_seen_by_the_daylight_of_icelands_december():
    nature = {place["id"]: {"tags": ["nature"]} for place in case("after-dark")["places"]}
    result = planned(case("after-dark", places=nature))
    seen = [each for each in stops(result) if each["kind"] == "place"]
    assert len(seen) == 3
    assert all("10:30" < each["start"] < each["end"] < "15:50" for each in seen)


@pytest.mark.parametrize("name", ["wait-after-early-start", "sunset-wait"])
def test_a_later_start_or_another_day_takes_out_a_long_wait(name):
    result = planned(case(name))
    assert result["skipped"] == []
    assert result["summary"]["wait_seconds"] < 15 * 60


def test_a_booking_is_reached_with_the_paces_margin():
    assert stop(planned(case("buffer")), "concert")["arrive"] <= "11:22:00"


@pytest.mark.parametrize(
    ("name", "during"), [("lunch-long-visit", "visit"), ("lunch-long-drive", "ride")]
)
def test_lunch_is_taken_inside_what_is_too_long_to_fit_around_it(name, during):
    result = planned(case(name))
    assert result["skipped"] == []
    assert [("Lunch", during)] in breaks(result)


def test_a_booked_table_is_the_lunch():
    result = planned(case("booked-lunch", places={"bistro": {"meal": "Lunch"}}))
    assert [(each["meal"], each["start"]) for each in stops(result)] == [("Lunch", "12:30:00")]


def test_each_day_has_one_of_the_restaurants_for_its_lunch():
    tables = {id_: {"meal": "Lunch"} for id_ in ("bistro", "tavern")}
    result = planned(case("restaurant-real-hours", places=tables, breaks=[LUNCH]))
    assert {visits(result)[id_][0] for id_ in tables} == {1, 2}
    assert breaks(result) == [[], []]


def test_a_day_planned_again_after_lunch_has_no_second_one():
    request = case("replan-after-lunch")
    request["days"][0]["breaks"] = []
    result = planned(request)
    assert (breaks(result)[0], result["skipped"]) == ([], [])


def test_one_more_place_moves_no_stop_to_another_day():
    request = case("small-edit", "packed", keep_days=True)
    routes = routes_of(planned(request))
    assert [set(route) - {"p6"} for route in routes] == list(map(set, request["initial_routes"]))
    assert "p6" in routes[0] + routes[1]


def test_a_bar_is_for_the_evening():
    result = planned(case("bar-in-morning", places={"bar": {"when": "evening"}}))
    assert visits(result)["bar"] == (1, "18:00")


def test_a_tour_starts_at_one_of_its_entry_times():
    slots = {"tour": {"entry_times": ["10:00", "11:00", "12:00"]}}
    assert visits(planned(case("timed-slots", places=slots))) == {"tour": (1, "11:00")}


def test_nobody_enters_after_the_last_admission():
    assert list(reasons(tripsmith.plan(case("last-admission", pace=None)))) == ["tower"]


def test_the_pass_is_fetched_first():
    after = {id_: {"after": ["pass-office"]} for id_ in ("palace", "gallery")}
    [route] = routes_of(planned(case("a-before-b", places=after)))
    assert (route[0], len(route)) == ("pass-office", 3)


def test_of_two_spas_the_better_is_chosen():
    groups = [{"name": "Spa", "places": ["spa-east", "spa-west"], "max": 1}]
    assert reasons(planned(case("one-of-group", groups=groups))) == {"spa-east": "group_full"}


def test_a_day_with_an_open_end_needs_no_way_home():
    assert planned(case("open-end", "packed"))["summary"]["visited"] == 3
    result = planned(case("open-end", "packed", days=[{"open_end": True}]))
    assert routes_of(result) == [("p0", "p1", "p2", "p3")]


def test_hotels_along_the_way_let_a_road_trip_see_everything():
    inns = [{"id": f"inn{n}", "lat": 47.0, "lon": 11 + n / 2 + 0.05} for n in range(7)]
    request = case("overnight-choice", "packed", hotels=inns, max_hotel_changes=2)
    request["days"][0]["from"] = request.pop("hotel")
    result = planned(request)
    way = [spot for day in result["days"] for spot in (day["from"], *day["stops"], day["to"])]
    assert result["skipped"] == []
    assert all(a["lon"] <= b["lon"] for a, b in pairwise(way))


def test_the_hour_lost_at_a_border_is_counted():
    [detail] = refusal(case("time-zone-crossed", pace=None)).values()
    assert "1 h" in detail
    result = planned(case("time-zone-crossed", pace=None, start_time="08:40"))
    assert stop(result, "palace")["arrive"] == "11:30:00"


def test_paris_to_lyon_takes_a_motorways_time_and_is_no_mistake():
    result = planned(case("intercity", pace=None))
    assert 4 * HOUR < result["summary"]["travel_seconds"] < 5.5 * HOUR
    assert seconds(result["days"][0]["end"]) < 18 * HOUR
    assert "far_from_others" not in warning_codes(result)
