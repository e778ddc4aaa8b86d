import json
import random

import pytest

import tripsmith
from tests.support.feeds import meters_between, seconds, spot
from tests.support.town import needs_osrm
from tests.support.valley import valley_map
from tripsmith.exports import FORMATS
from tripsmith.model.itinerary import Itinerary
from tripsmith.regions.adding import add_region
from tripsmith.regions.servers import stop_servers
from tripsmith.shapes import from_json


def at(id_, east_km, north_km=0.0):
    lat, lon = spot(east_km, north_km)
    return {"id": id_, "lat": lat, "lon": lon}


def trip(places, mode="car", **travel):
    places = [place | {"visit_minutes": 20} for place in places]
    style = {"pace": "packed", "breaks": [], "travel": {"mode": mode, **travel}}
    return {"hotel": at("inn", 0), "places": places, "days": 1} | style


VILLAGE = [at("church", 9), at("mill", 9.3), at("weir", 9.6)]
ROUTES = {"routes": [["church", "mill", "weir"]]}


@pytest.mark.parametrize("mode", ["car", "bicycle"])
@pytest.mark.parametrize("seed", range(6))
def test_a_vehicle_is_fetched_from_where_it_was_left(seed, mode):
    rng = random.Random(seed)
    places = [at(f"p{n}", 4 * (n % 3) + rng.random(), rng.random()) for n in range(12)]
    (day,) = tripsmith.plan(trip(places, mode))["days"]
    ways = [(stop, stop["travel_mode"], stop.get("legs")) for stop in day["stops"]]
    left, here, walked = day["from"]["id"], day["from"], 0
    for there, by, legs in [*ways, (day["to"], day["return_mode"], day.get("return_legs"))]:
        if by == mode:
            (drive,) = [
                leg
                for leg in legs or [{"mode": mode, "from": here, "to": there}]
                if leg["mode"] == mode
            ]
            assert drive["from"]["id"] == left
            left = drive["to"]["id"]
            walked += sum(leg["meters"] for leg in legs or () if leg["mode"] == "foot")
        else:
            walked += day["return_meters"] if there is day["to"] else there["travel_meters"]
        here = there
    assert left == "inn"
    assert walked == day["walk_meters"] > 0
    assert any(legs for _, _, legs in ways)


def test_traffic_slows_the_drive_and_not_the_walk_from_the_car():
    calm, jammed = (
        tripsmith.evaluate(trip(VILLAGE, traffic={"00:00": factor}) | ROUTES)["days"][0]
        for factor in (1, 2)
    )
    (drive, walk), (slow, same) = (
        [seconds(leg["arrive"]) - seconds(leg["depart"]) for leg in day["stops"][0]["legs"]]
        for day in (calm, jammed)
    )
    assert (slow, same) == (2 * drive, walk)
    assert [leg["text"] for leg in calm["return_legs"]] == [
        "Walk 390 m to mill",
        "to inn, and park",
    ]


@pytest.mark.parametrize("traffic", [None, {"00:00": 2}])
@pytest.mark.parametrize(("km", "back"), [(1.4, "foot"), (9, "taxi")])
def test_the_car_is_fetched_after_a_visit_that_ends_elsewhere(km, back, traffic):
    places = [at("trail", 9) | {"to": at("falls", 9, km)}, at("cafe", 9.1, km), at("mill", 9.3)]
    for onward, by in (("cafe", "car"), ("mill", "foot")):
        request = trip(places, traffic=traffic) | {"routes": [["trail", onward]]}
        (day,) = tripsmith.evaluate(request)["days"]
        hike, then = day["stops"]
        first, second, *_ = then["legs"]
        assert (first["mode"], first["from"]["id"], first["to"]["id"]) == (back, "falls", "trail")
        assert (second["mode"], second["from"]["id"]) == (by, "trail")
        assert (first["depart"], first["arrive"]) == (hike["end"], second["depart"])
        assert seconds(second["arrive"]) > seconds(second["depart"])
        legs = [*then["legs"], *day.get("return_legs", ())]
        assert day["walk_meters"] == sum(leg["meters"] for leg in legs if leg["mode"] == "foot")


def test_a_taxi_is_not_walked_back_to():
    (day,) = tripsmith.evaluate(trip(VILLAGE, "taxi") | ROUTES)["days"]
    assert "return_legs" not in day


@needs_osrm
@pytest.mark.slow
def test_a_mapped_car_park_is_used_and_exported(tmp_path):
    streets = valley_map()
    streets.node(9100, 10, amenity="parking", name="Green")
    streets.node(9300, 10, amenity="parking", access="private")
    add_region("valley", streets.write(tmp_path / "m.pbf"), tmp_path, modes=["foot", "car"])
    try:
        result = tripsmith.evaluate(trip(VILLAGE) | ROUTES, catalogs=tmp_path)
        days = [{"travel": {"mode": mode}} for mode in ("foot", "car")]
        remote = trip([*VILLAGE, at("hut", 9, 0.6), at("peak", 9, 3)]) | {
            "days": days,
            "catalog": "valley",
        }
        warnings = tripsmith.evaluate(remote | {"routes": [[], []]}, catalogs=tmp_path)["warnings"]
    finally:
        stop_servers(tmp_path / "valley")
    assert [each["ids"] for each in warnings if each["code"] == "far_from_road"] == [
        ["hut", "peak"]
    ]
    (day,) = result["days"]
    (drive, _), (walk, back) = day["stops"][0]["legs"], day["return_legs"]
    assert drive["to"] == back["from"]
    assert meters_between((drive["to"]["lat"], drive["to"]["lon"]), spot(9.1, 0.01)) < 5
    assert 490 < walk["meters"] < 530
    plan = from_json(Itinerary, result)
    files = {name: FORMATS[name].render(plan) for name in ("geojson", "gpx", "html")}
    features = json.loads(files["geojson"])["features"]
    parked = [each["properties"] for each in features if each["properties"]["kind"] == "parking"]
    assert [each["name"] for each in parked] == ["Green (car park)"]
    assert b"Parking Area" in files["gpx"]
    assert b">P</text>" in files["html"]
