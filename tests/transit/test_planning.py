"""Whole trips by transit. The `plan` fixture audits each against the feed."""

from datetime import timedelta
from functools import partial

import pytest

import tripsmith
from benchmarks.transit import r5
from benchmarks.transit.cities import real_region
from tests.support.feeds import MONDAY
from tests.support.schemas import ResultSchema
from tests.support.town import needs_osrm
from tests.support.transit_trips import audit, city_timetable, seeded_trip
from tests.support.valley import (
    ISLAND,
    SUNDAY,
    VILLAGE_KM,
    place,
    rides,
    valley_timetable,
    valley_trip,
)
from tripsmith.deadline import NO_DEADLINE
from tripsmith.planning import planner
from tripsmith.regions.streets import Streets
from tripsmith.transit import survey, ways
from tripsmith.transit.access import StopFinder
from tripsmith.transit.footpaths import Footpaths
from tripsmith.transit.network import load_network
from tripsmith.transit.travel import Transit

pytestmark = [needs_osrm, pytest.mark.slow]

CASTLE = place("castle", VILLAGE_KM)
GARDENS = place("gardens", 4)


@pytest.fixture(params=["every journey", "a sample"])
def any_survey(request, monkeypatch):
    """A sample is what a metropolis gets."""
    if request.param == "a sample":
        monkeypatch.setattr(survey, "POINT_WORK", 0)


def visited(day):
    return [stop["id"] for stop in day["stops"] if stop["id"]]


def test_a_ride_names_its_line_its_direction_its_stops_and_its_times(plan):
    result = plan(valley_trip(CASTLE))
    (day,) = result["days"]
    walk, bus, _ = day["stops"][0]["legs"]
    assert (day["start"][:5], walk["mode"], walk["to"]["name"]) == ("09:56", "foot", "Market")
    assert (bus["mode"], bus["line"], bus["headsign"]) == ("bus", "70", "Valley End")
    assert (bus["depart"], bus["arrive"], bus["to"]["name"]) == ("10:00:00", "10:25:00", "Village")
    assert rides(day) == [("70", "10:00"), ("70", "12:30")]
    assert (day["return_mode"], day["stops"][0]["travel_meters"] // 1000) == ("transit", VILLAGE_KM)
    assert ResultSchema().validate(result) == {}


@pytest.mark.parametrize(("east_km", "mode"), [(0.6, "foot"), (1.2, "foot"), (4, "transit")])
def test_a_leg_is_walked_unless_a_ride_is_quicker(plan, east_km, mode):
    (day,) = plan(valley_trip(place("shop", east_km)))["days"]
    assert (day["stops"][0]["travel_mode"], day["return_mode"]) == (mode, mode)
    assert day["stops"][0]["path"]


@pytest.mark.parametrize(("at", "mode"), [("03:45", "foot"), ("04:15", "transit")])
def test_with_a_pace_a_short_wait_for_the_first_tram_beats_a_long_walk(evaluate, at, mode):
    bakery = place("bakery", 0, day=1, at=at)
    request = valley_trip(bakery, GARDENS, start_time="03:00")
    (day,) = evaluate(request, ["bakery", "gardens"])["days"]
    assert day["stops"][1]["travel_mode"] == mode


def test_sunday_has_its_own_service(plan):
    (day,) = plan(valley_trip(CASTLE, on=SUNDAY))["days"]
    assert rides(day) == [("70", "10:00"), ("70", "15:30")]


@pytest.mark.usefixtures("any_survey")
def test_the_village_is_seen_on_the_day_that_has_buses(plan):
    request = valley_trip(CASTLE, GARDENS, on=SUNDAY, days=2, end_time="14:00")
    assert list(map(visited, plan(request)["days"])) == [["gardens"], ["castle"]]


@pytest.mark.usefixtures("any_survey")
def test_the_village_is_seen_before_the_last_bus_has_gone(plan):
    in_town = [place(f"town{n}", 0.4 * n, visit_minutes=90) for n in range(1, 5)]
    for seed in range(4):
        request = valley_trip(
            CASTLE | {"priority": 3}, *in_town, pace="packed", solver={"seed": seed}
        )
        assert len(visited(plan(request)["days"][0])) == 5


@pytest.mark.parametrize("style", [{}, {"pace": None, "end_time": "21:00"}])
@pytest.mark.usefixtures("any_survey")
def test_a_place_that_opens_after_the_last_bus_is_left_out_and_says_why(plan, style):
    concert = CASTLE | {"opening_hours": "17:00-19:00"}
    request = {k: v for k, v in valley_trip(concert, GARDENS, **style).items() if v is not None}
    result = plan(request)
    assert visited(result["days"][0]) == ["gardens"]
    (skipped,) = result["skipped"]
    assert (skipped["reason"], skipped.get("remedies", [])) == ("too_long", [])
    assert skipped["message"].endswith("over at 18:00, after the last departures.")


@pytest.mark.usefixtures("any_survey")
def test_a_must_visit_that_would_strand_the_traveller_fails_the_plan(plan):
    with pytest.raises(tripsmith.PlanningError) as failure:
        plan(valley_trip(CASTLE | {"day": 1, "at": "17:00"}, GARDENS))
    assert (failure.value.code, failure.value.places) == ("must_visit_conflict", ["castle"])
    assert visited(failure.value.result["days"][0]) == ["gardens"]


@pytest.mark.usefixtures("any_survey")
def test_a_booking_that_only_one_bus_makes_is_kept(plan):
    tour = CASTLE | {"day": 1, "at": "09:45", "visit_minutes": 40}
    (day,) = plan(valley_trip(tour, start_time="08:55", end_time="11:00"))["days"]
    assert rides(day) == [("70", "09:00"), ("70", "10:30")]


@pytest.mark.parametrize(("km", "count"), [(0.7, 0), (0.9, 1)])
def test_walks_to_and_from_stops_count_against_the_limit(plan, km, count):
    assert plan(valley_trip(GARDENS, max_walk_km=km))["summary"]["visited"] == count


def test_an_island_is_reached_by_its_ferry(plan):
    result = plan(valley_trip(place("fort", ISLAND[0] + 0.1, ISLAND[1] + 0.1)))
    assert [line for line, _ in rides(result["days"][0])] == ["F", "F"]


@pytest.mark.usefixtures("any_survey")
def test_a_day_that_moves_to_the_village_leaves_town_by_the_last_bus(plan):
    in_town = [place(f"town{n}", 0.4 * n, visit_minutes=120) for n in range(1, 6)]
    days = [{"to": place("farm", VILLAGE_KM)}]
    (day,) = plan(valley_trip(*in_town, days=days, pace="packed", luggage=False))["days"]
    assert (len(visited(day)), rides(day)[-1]) == (3, ("70", "16:00"))


@pytest.mark.usefixtures("any_survey")
def test_a_place_worth_more_replaces_a_stop_if_the_real_buses_allow_it(plan):
    """With the cautious wait for each bus, the castle would not fit even alone."""
    request = valley_trip(CASTLE | {"visit_minutes": 110}, GARDENS, max_busy_minutes=190)
    result = plan(request)
    assert visited(result["days"][0]) == ["castle"]
    assert {"day": 1, "drop": ["castle"]} in result["skipped"][0]["remedies"]


def test_each_remedy_holds_on_real_departures(plan, catalogs):
    long = [place(f"town{n}", n, visit_minutes=120, priority=3) for n in (1, 4)]
    request = valley_trip(CASTLE, *long, pace="relaxed")
    first = plan(request)
    (castle,) = first["skipped"]
    assert len(castle["remedies"]) == 2
    for remedy in castle["remedies"]:
        revision = {"remedy": remedy | {"id": "castle"}}
        result = tripsmith.revise(request, first, revision, catalogs=catalogs)
        audit(request | {"pace": "packed"}, result, valley_timetable)
        changes = result["changes"]
        assert (changes["added"], changes["removed"]) == (["castle"], remedy.get("drop", []))
        assert result["warnings"] == []


@pytest.mark.usefixtures("any_survey")
def test_a_kept_stop_that_fits_only_on_real_departures_stays(
    plan,
):
    request = valley_trip(
        place("chapel", 15.055, 0.173, visit_minutes=30, opening_hours="08:00-12:00"),
        place("museum", 0.952, 0.022, visit_minutes=120, opening_hours="09:00-17:00"),
        place("castle", 15.359, 0.016, visit_minutes=120),
        place("mill", 15.316, 0.177),
        place("shop", 2.903, 0.084, visit_minutes=30, opening_hours="10:00-18:00", day=1),
        hotel=place("farm", VILLAGE_KM),
        end_time="18:00",
        initial_routes=[["chapel", "museum", "castle"]],
        keep_days=True,
    )
    assert set(visited(plan(request)["days"][0])) >= {"chapel", "museum", "castle", "shop"}


def test_transit_is_the_default_beyond_a_walk_while_the_timetable_runs(catalogs):
    request = valley_trip(CASTLE, travel=None)
    for dates, mode in (({}, "transit"), ({"start_date": "2035-05-07"}, "car")):
        assert tripsmith.plan(request | dates, catalogs=catalogs)["travel_mode"] == mode


def test_a_traveller_who_has_missed_the_bus_takes_the_next(plan, catalogs):
    request = valley_trip(CASTLE)
    now = {"day": 1, "time": "12:31", "done": ["castle"]}
    result = tripsmith.revise(request, plan(request), now=now, catalogs=catalogs)
    assert rides(result["days"][0]) == [("70", "13:30")]
    assert (result["days"][0]["walk_meters"], result["summary"]["walk_meters"]) == (400, 800)


def test_a_requests_own_leg_is_taken_as_it_is(evaluate):
    matrix = {"ids": ["inn", "castle"], "seconds": [[0, 900], [900, 0]]}
    request = valley_trip(CASTLE, GARDENS, travel={"mode": "transit", "matrix": matrix})
    (day,) = evaluate(request, ["castle"])["days"]
    assert (day["return_seconds"], day["walk_meters"], rides(day)) == (900, 0, [])


@pytest.mark.usefixtures("any_survey")
def test_an_evaluation_times_a_plan_as_it_was_planned(plan, evaluate):
    request = valley_trip(CASTLE, GARDENS, place("shop", 2))
    planned = plan(request)
    evaluated = evaluate(request, *map(visited, planned["days"]))
    assert (evaluated["days"], evaluated["violations"]) == (planned["days"], [])


def test_an_evaluation_says_when_the_last_bus_has_gone(evaluate):
    result = evaluate(valley_trip(CASTLE | {"visit_minutes": 420}, pace="packed"), ["castle"])
    (stranded,), (day,) = result["violations"], result["days"]
    assert (stranded["id"], stranded["code"]) == ("inn", "unreachable")
    assert stranded["message"].startswith('From 17:27:24 on no connection reaches "inn"')
    assert (day["return_mode"], day["return_meters"], day["return_path"]) == ("transit", None, None)


def test_rides_have_real_walks_when_they_are_found_one_by_one(plan, evaluate, monkeypatch):
    request = valley_trip(CASTLE, place("shop", 3.8))
    planned = plan(request)
    monkeypatch.setattr(ways, "MOST_PREPARED", 0)
    assert plan(request)["days"] == planned["days"]
    assert evaluate(request, *map(visited, planned["days"]))["days"] == planned["days"]


def test_the_streets_are_not_asked_about_a_walk_that_a_ride_beats(evaluate, monkeypatch):
    asked, measure = [], Footpaths.measure
    monkeypatch.setattr(Footpaths, "measure", lambda *all_: asked.append(all_) or measure(*all_))
    for east_km, is_asked in ((4, False), (0.6, True)):
        evaluate(valley_trip(place("shop", east_km)), ["shop"])
        assert bool(asked) == is_asked


def test_an_evaluation_has_limits(evaluate, monkeypatch):
    monkeypatch.setattr(Transit, "timing_seconds", 0)
    monkeypatch.setattr(planner, "_EVALUATION_CPU_SECONDS", 0)
    with pytest.raises(tripsmith.RequestError, match=r"/routes: .* too long"):
        evaluate(valley_trip(CASTLE), ["castle"])
    with pytest.raises(tripsmith.RequestError, match=r"/routes: .* at most 300 stops"):
        evaluate(valley_trip(CASTLE), ["castle"] * 301)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"start_date": "2028-01-03"}, "day 1, 2028-01-03. .* 2027-01-01 to 2027-12-31"),
        ({"start_date": "2027-12-31", "days": 2}, "day 2, 2028-01-01"),
        ({"start_date": None}, "needs a `start_date`. .* 2027-01-01 to 2027-12-31"),
    ],
)
def test_a_date_without_a_timetable_is_refused_with_those_that_have_one(plan, fields, message):
    with pytest.raises(tripsmith.RequestError, match=f"/start_date: .*{message}"):
        plan(valley_trip(CASTLE, **fields))


def test_a_trip_inside_the_region_needs_no_catalog_and_one_outside_is_refused(plan):
    assert rides(plan(valley_trip(GARDENS, catalog=None))["days"][0])
    with pytest.raises(tripsmith.RequestError, match=r"/travel/mode: .* --gtfs"):
        plan(valley_trip(place("far", 301), catalog=None, hotel=place("inn", 300)))


def test_a_point_without_a_stop_is_warned_of(plan):
    result = plan(valley_trip(GARDENS, place("hut", 9.5, 0), on=MONDAY + timedelta(1)))
    assert [(w["code"], w["ids"]) for w in result["warnings"]] == [("far_from_transit", ["hut"])]


@pytest.fixture(scope="module")
def real_catalogs(tmp_path_factory):
    return tmp_path_factory.mktemp("cities")


def test_times_in_helsinki_are_close_to_r5s(reference_data, real_catalogs):
    assert [each for each in r5.measure(reference_data, real_catalogs) if each.is_missed] == []


@pytest.mark.parametrize("seed", [0, 1, 7, 13])
def test_a_trip_in_a_real_city_keeps_the_rules_on_real_departures(
    reference_data, real_catalogs, seed
):
    request = seeded_trip(seed)
    city = real_region(reference_data, request["catalog"], real_catalogs).name
    result = tripsmith.plan(request, catalogs=real_catalogs)
    assert audit(request, result, partial(city_timetable, reference_data, city), real_catalogs)


def test_neighbours_share_a_table_and_get_the_same_walks_to_stops(
    reference_data, real_catalogs, monkeypatch
):
    region = real_region(reference_data, "helsinki", real_catalogs)
    network, streets = load_network(region.transit_folder), Streets(region, "foot")
    spots = [(60.168 + n / 9_001, 24.94 + n / 7_001) for n in range(60)]
    alone = [StopFinder(network, streets).walks(spot, True) for spot in spots[::10]]
    asked, fresh = [], Streets.fresh_table
    monkeypatch.setattr(Streets, "fresh_table", lambda *all_: asked.append(all_) or fresh(*all_))
    finder = StopFinder(network, streets)
    assert (finder.prepare(spots, NO_DEADLINE), len(asked)) == (True, 1)
    for spot, walks in zip(spots[::10], alone, strict=True):
        assert finder.walks(spot, True).tolist() == walks.tolist()


def test_only_the_days_by_transit_ride_and_need_a_timetable(plan, evaluate):
    days = [{"travel": {"mode": "transit"}}, {"travel": {"mode": "foot"}}]
    request = valley_trip(CASTLE, place("shop", 2), days=days, travel=None, start_date="2027-12-31")
    first, second = evaluate(request, ["shop"], ["shop"])["days"]
    assert (first["return_mode"], second["return_mode"]) == ("transit", "foot")
    assert "castle" in visited(plan(request)["days"][0])


@pytest.mark.usefixtures("any_survey")
def test_the_bus_is_caught_where_a_walk_or_a_booked_ride_ends(catalogs):
    walk = place("walk", 0.4, to=place("trailhead", VILLAGE_KM), visit_minutes=180)
    ferry = {"mode": "ferry", "day": 2, "depart": "14:00", "arrive": "15:00"}
    ferry |= {"from": place("quay", 4), "to": place("jetty", VILLAGE_KM)}
    days = [{"order": ["walk"], "locked": True}, {"to": "inn"}]
    result = tripsmith.plan(valley_trip(walk, days=days, rides=[ferry]), catalogs=catalogs)
    walked, shipped = result["days"]
    assert walked["return_legs"][0]["from"]["id"] == "trailhead"
    assert (rides(walked), rides(shipped)[-1]) == ([("70", "12:30")], ("70", "15:30"))


def test_no_day_with_room_is_left_empty_when_there_is_no_time_to_search(plan):
    in_town = [place(f"town{n}", 0.3 * n, visit_minutes=120) for n in range(1, 13)]
    request = valley_trip(*in_town, CASTLE | {"must_visit": True}, days=3)
    result = plan(request | {"solver": {"time_limit_seconds": 0.01}})
    assert all(map(visited, result["days"]))
