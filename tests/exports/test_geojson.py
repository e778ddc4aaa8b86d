import json

import pytest

from tests.support import results
from tests.support.results import day, export, result, visit, weekend
from tripsmith.exports import ExportError


def features(plan, kind):
    collection = json.loads(export("geojson", plan))
    assert collection["type"] == "FeatureCollection"
    return [each for each in collection["features"] if each["properties"]["kind"] == kind]


def test_visits_are_points_with_longitude_first():
    _, tower, bar = features(weekend(), "place")
    assert tower["geometry"] == {"type": "Point", "coordinates": [2.2945, 48.8583]}
    expected = {"day": 3, "date": "2026-10-26", "order": 1, "end": "25:15:00", "cost": 1200}
    assert expected.items() <= bar["properties"].items()


def test_each_day_out_is_a_line_from_the_hotel_and_back_in_its_own_colour():
    first, last = features(weekend(), "route")
    assert last["geometry"]["coordinates"] == [[2.33, 48.85], [2.37, 48.87], [2.33, 48.85]]
    assert first["properties"]["stroke"] != last["properties"]["stroke"]


def test_sixty_days_have_sixty_colours():
    routes = features(result(*(day(visit(str(n))) for n in range(60))), "route")
    assert len({route["properties"]["stroke"] for route in routes}) == 60


def test_a_line_is_cut_at_the_antimeridian():
    west, east = ({**results.HOTEL, "lat": lat, "lon": lon} for lat, lon in [(0, 179), (4, -177)])
    (route,) = features(result(day(return_seconds=60, to=east, **{"from": west})), "route")
    assert route["geometry"] == {
        "type": "MultiLineString",
        "coordinates": [[[179, 0], [180, 1]], [[-180, 1], [-177, 4]]],
    }


def test_a_place_without_coordinates_is_kept_without_geometry():
    (place,) = features(result(day(visit("a", lat=None, lon=None))), "place")
    assert place["geometry"] is None


def test_a_plan_with_no_coordinates_is_refused():
    with pytest.raises(ExportError, match="lat and lon"):
        export("geojson", results.without_coordinates())


@pytest.mark.parametrize(("name", "printed"), results.NAMES_AS_PRINTED)
def test_names_stay_text(name, printed):
    assert features(results.named(name), "place")[0]["properties"]["name"] == printed


def test_a_line_follows_the_streets_and_stops_at_an_open_end():
    plan = results.with_a_pace()
    (route,) = features(plan, "route")
    assert route["geometry"]["coordinates"] == [
        *([2.33, 48.85], [2.331, 48.851], [2.338, 48.855], [2.34, 48.86], [2.35, 48.86])
    ]
    assert [hotel["properties"]["name"] for hotel in features(plan, "hotel")] == ["Hôtel"]


def test_a_tram_is_a_line_in_its_own_colour_and_a_place_keeps_what_was_carried():
    plan = results.with_a_pace()
    (tram,) = features(plan, "transit")
    assert {"name": "Tram 4", "stroke": "#00985F"}.items() <= tram["properties"].items()
    carried = {"tags": ["museum", "art"], "metadata": {"ref": "A7", "party": [2, 1]}}
    assert carried.items() <= features(plan, "place")[0]["properties"].items()
    assert json.loads(export("geojson", plan))["attribution"] == "© OpenStreetMap contributors"
