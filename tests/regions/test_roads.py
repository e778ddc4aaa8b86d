"""Plans on a region's streets."""

import shutil

import polyline
import pytest

import tripsmith
from tests.support.maps import spot
from tests.support.outcomes import reasons, warning, warning_codes
from tests.support.stack import Stack, eventually, free_port, is_alive
from tests.support.town import TUESDAY, needs_osrm, rows_of, streets
from tests.support.trips import plain
from tripsmith.catalogs.folder import CatalogFolder
from tripsmith.planning.planner import solve
from tripsmith.planning.resolve import resolve
from tripsmith.regions.adding import add_region
from tripsmith.revisions.prepare import prepare
from tripsmith.revisions.report import solve_spec
from tripsmith.revisions.revision import read_revision
from tripsmith.shapes import to_json

pytestmark = [needs_osrm, pytest.mark.slow]

WEST, EAST = ({"id": name, **spot(east, 0)} for name, east in (("west", 900), ("east", 1_100)))
OVER_THE_RIVER = {"hotel": WEST, "places": [EAST], "days": 1, "travel": {"mode": "foot"}}
IN_TOWN = {"catalog": "town", "hotel": "hotel-kamp", "days": 1, "start_date": TUESDAY}


def evaluated(request, catalogs):
    ids = [each["id"] if isinstance(each, dict) else each for each in request["places"]]
    return tripsmith.evaluate(plain(request) | {"routes": [ids]}, catalogs=catalogs)


def stops(result):
    return result["days"][0]["stops"]


def test_a_trip_inside_a_region_gets_its_times_meters_lines_and_credit(catalogs):
    result = tripsmith.plan(OVER_THE_RIVER, catalogs=catalogs)
    [stop], day = stops(result), result["days"][0]
    assert stop["travel_meters"] == day["return_meters"] == pytest.approx(2_000, rel=0.01)
    assert stop["travel_seconds"] == pytest.approx(1_440, rel=0.03)
    assert polyline.decode(stop["path"]) == polyline.decode(day["return_path"])[::-1]
    assert (result["region"], result["attribution"]) == ("town", "© OpenStreetMap contributors")
    assert result["warnings"] == []


def test_a_trip_elsewhere_is_estimated_and_owes_no_credit(catalogs):
    away = {"hotel": spot(0, 9_000), "places": [{"id": "a", **spot(100, 9_000)}], "days": 1}
    result = tripsmith.plan(away, catalogs=catalogs)
    assert (result["attribution"], warning_codes(result)) == (None, ["estimated_travel_times"])


def test_the_operators_server_and_the_requests_matrix_come_first(catalogs, monkeypatch):
    matrix = {"ids": ["west", "east"], "seconds": [[0, 7], [7, 0]]}
    own = evaluated(OVER_THE_RIVER | {"travel": {"mode": "foot", "matrix": matrix}}, catalogs)
    assert (stops(own)[0]["travel_seconds"], own["region"]) == (7, None)
    monkeypatch.setenv("TRIPSMITH_OSRM_FOOT_URL", f"http://127.0.0.1:{free_port()}")
    assert "roads_unavailable" in warning_codes(evaluated(OVER_THE_RIVER, catalogs))


def test_a_walk_is_short_by_the_streets_and_a_drive_allows_for_parking(catalogs):
    near = {"id": "near", **spot(900, 300)}
    request = OVER_THE_RIVER | {"places": [near, EAST], "travel": {}, "pace": "moderate"}
    walk, drive = stops(evaluated(request, catalogs))
    assert (walk["travel_mode"], walk["travel_meters"]) == ("foot", pytest.approx(300, abs=2))
    assert drive["travel_mode"] == "car"  # 360 m as the crow flies.
    assert [leg["mode"] for leg in drive["legs"]] == ["foot", "car"]
    _, drive = stops(evaluated(request | {"travel": {"walk_under_minutes": 0}}, catalogs))
    no_parking = {"travel": {"extra_minutes": 0, "walk_under_minutes": 0}}
    _, bare = stops(evaluated(request | no_parking, catalogs))
    assert drive["travel_seconds"] - bare["travel_seconds"] == 8 * 60
    _, unpaced = stops(evaluated(request | {"pace": None}, catalogs))
    assert unpaced["travel_seconds"] == bare["travel_seconds"]


def test_a_place_on_a_small_island_is_estimated_with_a_warning(catalogs):
    request = IN_TOWN | {"places": ["inselturm", "stephansdom"], "travel": {"mode": "foot"}}
    result = evaluated(request, catalogs)
    assert warning(result, "far_from_road")["ids"] == ["inselturm"]
    assert "island" in warning(result, "far_from_road")["message"]
    assert stops(result)[0]["path"] is None


def test_that_warning_names_the_pier_and_not_the_ferry_from_it(catalogs):
    pier = stops(evaluated(IN_TOWN | {"places": ["inselturm"]}, catalogs))[0]
    pier = {"id": "pier", "lat": pier["lat"], "lon": pier["lon"]}
    ferry = {"mode": "ferry", "from": pier, "to": spot(90_000, 0), "day": 1}
    request = IN_TOWN | {"places": ["stephansdom"], "travel": {"mode": "foot"}, "pace": "packed"}
    request["rides"] = [ferry | {"depart": "18:00", "arrive": "20:00"}]
    told = warning(evaluated(request, catalogs), "far_from_road")
    assert (told["ids"], "Ferry" in told["message"]) == (["pier"], False)


def test_a_place_on_streets_that_join_no_others_is_unreachable_with_a_warning(tmp_path):
    islands = streets().grid(25, 25, 40, south=1_500).grid(25, 25, 40, south=3_000)
    add_region("isles", islands.write(tmp_path / "m.pbf"), tmp_path, modes=["foot"])
    places = [{"id": "here", **spot(80, 1_580)}, {"id": "over", **spot(0, 3_000)}]
    request = OVER_THE_RIVER | {"hotel": spot(0, 1_500), "places": places}
    result = tripsmith.plan(request, catalogs=tmp_path)
    assert reasons(result) == {"over": "unreachable"}
    assert warning(result, "cut_off")["ids"] == ["over"]


def test_a_worker_finds_the_region_in_its_own_folder_or_says_that_it_lacks_it(
    own_catalogs, catalogs, monkeypatch
):
    trip = resolve(OVER_THE_RIVER, CatalogFolder(own_catalogs).find, root=own_catalogs)
    shutil.rmtree(own_catalogs)
    told = warning(to_json(solve(trip)), "roads_unavailable")["message"]
    assert 'The region "town" is not on this machine' in told
    monkeypatch.setenv("TRIPSMITH_CATALOGS", str(catalogs))
    assert solve(trip).warnings == ()


def test_guesses_are_marked_until_the_request_or_an_edit_replaces_them(own_catalogs):
    def guessed(*places):
        result = evaluated(IN_TOWN | {"places": list(places)}, own_catalogs)
        return [stop["guessed"] for stop in stops(result)]

    both = ["visit_minutes", "opening_hours"]
    assert guessed("stadtmuseum", "stephansdom") == [both, ["visit_minutes"]]
    assert guessed({"id": "stadtmuseum", "visit_minutes": 30}) == [["opening_hours"]]
    path = own_catalogs / "town" / "places.csv"
    hours = rows_of(path)["stadtmuseum"]["opening_hours"]
    path.write_text(path.read_text("utf-8").replace(hours, "09:00-19:00"), "utf-8")
    assert guessed("stadtmuseum") == [["visit_minutes"]]


def test_a_museum_with_no_hours_is_not_planned_at_night(catalogs):
    request = IN_TOWN | {"places": ["stadtmuseum"], "start_time": "19:00", "end_time": "23:00"}
    assert reasons(tripsmith.plan(request, catalogs=catalogs)) == {"stadtmuseum": "closed"}


def nearby(catalogs, place, start, end):
    minutes = (int(end[:2]) - int(start[:2])) * 60 + int(end[3:]) - int(start[3:])
    pause = {"name": "Pause", "minutes": minutes, "from": start, "to": end}
    request = IN_TOWN | {"places": [place], "breaks": [pause], "travel": {"mode": "foot"}}
    request |= {"days": [{"start_time": "10:00", "to": {"id": "end", **spot(1_900, 900)}}]}
    request["places"] = [place, {"id": "later", **spot(0, 0), "at": "19:30", "visit_minutes": 5}]
    [found] = [stop for stop in stops(evaluated(request, catalogs)) if stop["kind"] == "break"]
    return [(each["name"], each["hours_known"]) for each in found["nearby"]]


def test_a_taxi_has_the_streets_and_lines_of_a_car(catalogs):
    far = OVER_THE_RIVER | {"pace": "moderate"}
    [car], [taxi] = (
        stops(evaluated(far | {"travel": {"mode": mode, "walk_under_minutes": 0}}, catalogs))
        for mode in ("car", "taxi")
    )
    assert taxi == car | {"travel_mode": "taxi"} and taxi["path"]


def test_a_break_names_places_to_eat_that_are_open_and_suit_it(catalogs):
    lunch = nearby(catalogs, "stephansdom", "12:30", "13:30")
    assert lunch == [("Zur Post", True), ("Da Mario", False), ("Café Dom", True)]
    assert nearby(catalogs, "stephansdom", "15:00", "15:20")[0] == ("Café Dom", True)


def test_a_restaurant_across_the_river_is_not_nearby(catalogs):
    assert nearby(catalogs, "westmuseum", "12:30", "13:30") == []


def test_a_lunch_with_nowhere_to_eat_gets_a_warning_only_on_the_map(catalogs):
    lunch = {"name": "Lunch", "minutes": 60, "from": "12:00", "to": "13:30"}

    def codes(east):
        place = {"id": "a", **spot(east, 400), "at": "11:00", "visit_minutes": 60}
        later = {"id": "b", **spot(east, 410), "at": "15:00"}
        request = IN_TOWN | {"places": [place, later], "breaks": [lunch]}
        return warning_codes(evaluated(request, catalogs))

    assert (codes(400), codes(2_000)) == ([], ["nothing_to_eat_nearby"])
    for beyond_the_map in (2_500, 9_000):
        assert "nothing_to_eat_nearby" not in codes(beyond_the_map)


def test_lunch_is_planned_on_the_side_of_the_river_that_has_food(catalogs):
    request = IN_TOWN | {"pace": "packed", "start_time": "11:00"}
    places = [{"id": id_, "visit_minutes": 70} for id_ in ("stadtmuseum", "westmuseum")]
    for order in (places, places[::-1]):
        routes = [[place["id"] for place in order]]
        asked = {key: value for key, value in request.items() if key != "breaks"}
        result = tripsmith.evaluate(asked | {"places": order, "routes": routes}, catalogs=catalogs)
        [lunch] = [stop for stop in result["days"][0]["stops"] if stop["kind"] == "break"]
        assert lunch["nearby"]


def test_a_budget_says_which_prices_it_lacks(catalogs):
    places = ["stadtmuseum", {"id": "westmuseum", "cost": 0}, "volksgarten"]
    result = tripsmith.plan(IN_TOWN | {"places": places, "budget": 20}, catalogs=catalogs)
    assert warning(result, "price_unknown")["ids"] == ["stadtmuseum"]
    free = IN_TOWN | {"pace": "packed", "suggest": 3, "budget": 0}
    assert not any("museum" in s["id"] for s in stops(tripsmith.plan(free, catalogs=catalogs)))


def test_an_unknown_id_is_answered_with_the_nearest(catalogs):
    with pytest.raises(tripsmith.RequestError) as raised:
        tripsmith.plan(IN_TOWN | {"hotel": "Kämb", "places": ["cathedrl"]}, catalogs=catalogs)
    hints = {fault.pointer: fault.detail.rpartition(". ")[2] for fault in raised.value.errors}
    assert hints == {
        "/places/0": 'Did you mean "stephansdom"?',
        "/hotel": 'Did you mean "hotel-kamp"?',
    }


def test_the_service_plans_on_a_region_and_leaves_no_server_behind(catalogs, tmp_path):
    with Stack(tmp_path, "--catalogs", str(catalogs), workers=1) as stack:
        job = stack.solve(IN_TOWN | {"pace": "moderate", "suggest": 5})
        evaluation = stack.post("/v1/evaluate", json=OVER_THE_RIVER | {"routes": [["east"]]}).json()
        routers = [each for each in stack.family() if each.name() == "osrm-routed"]
    assert all(stop["path"] for stop in stops(job["result"]))
    assert stops(evaluation)[0]["travel_meters"] == pytest.approx(2_000, rel=0.01)
    assert len(routers) == 2
    eventually(lambda: not any(map(is_alive, routers)), what="the servers to end")


def test_the_walking_limit_counts_the_streets(catalogs):
    request = OVER_THE_RIVER | {"pace": "moderate", "max_walk_km": 3}
    assert tripsmith.plan(request)["summary"]["visited"] == 1
    assert tripsmith.plan(request, catalogs=catalogs)["summary"]["visited"] == 0


def test_what_lies_beyond_a_region_that_holds_most_of_a_trip_is_not_doubted(catalogs):
    beyond = {"id": "beyond", **spot(0, 9_000)}
    result = evaluated(OVER_THE_RIVER | {"places": [EAST, beyond]}, catalogs)
    told = warning(result, "far_from_road")
    assert (result["region"], told["ids"]) == ("town", ["beyond"])
    assert "beyond the region's map" in told["message"] and "coordinates" not in told["message"]


def test_a_plan_keeps_its_times_and_its_credit_when_its_region_is_removed(catalogs, tmp_path):
    shutil.copytree(catalogs / "town", tmp_path / "town")
    find = CatalogFolder(tmp_path).find
    spec, _ = settled = resolve(OVER_THE_RIVER, find, None, tmp_path)
    parent = solve(settled)
    shutil.rmtree(tmp_path / "town")
    for body in ({"set": {"title": "Again"}}, {"update": [{"id": "east", "note": "Ring first"}]}):
        plan = solve_spec(*prepare(spec, parent, read_revision(body), find, None, tmp_path), None)
        assert plan.summary.travel_seconds == parent.summary.travel_seconds
        assert plan.attribution == parent.attribution == "© OpenStreetMap contributors"
