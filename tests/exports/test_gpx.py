from xml.etree import ElementTree

import pytest

from tests.support import results
from tests.support.results import day, export, result, visit, weekend
from tripsmith.exports import ExportError

GPX = {"": "http://www.topografix.com/GPX/1/1"}


def read(plan):
    return ElementTree.fromstring(export("gpx", plan))


def texts(element, path):
    return [found.text for found in element.findall(path, GPX)]


def test_there_is_a_waypoint_for_each_place_and_a_route_for_each_day_out():
    gpx = read(weekend())
    assert texts(gpx, "wpt/name") == ["Hôtel", "Louvre", "Tower", "Bar"]
    assert gpx.findall("wpt", GPX)[2].attrib == {"lat": "48.8583", "lon": "2.2945"}
    assert [texts(route, "rtept/name") for route in gpx.findall("rte", GPX)] == [
        ["Hôtel", "Louvre", "Tower", "Hôtel"],
        ["Hôtel", "Bar", "Hôtel"],
    ]


def test_times_are_utc_on_both_sides_of_a_clock_change_and_absent_without_dates():
    times = texts(read(weekend()), "rte/rtept/time")
    assert (times[1], times[-1]) == ("2026-10-24T08:00:00Z", "2026-10-27T00:30:00Z")
    assert texts(read(result(day(visit("a")), start_date=None)), "rte/rtept/time") == []


def test_coordinates_are_decimals_within_the_schemas_range():
    gpx = read(result(day(visit("a", lat=1e-5, lon=180))))
    point = gpx.findall("wpt", GPX)[1]
    assert "e" not in point.get("lat")
    assert (float(point.get("lat")), float(point.get("lon"))) == (1e-5, -180)


def test_a_place_without_coordinates_is_named_on_its_route():
    gpx = read(result(day(visit("a"), visit("Nowhere", lat=None, lon=None))))
    assert texts(gpx, "wpt/name") == ["Hôtel", "a"]
    assert "Nowhere" in texts(gpx, "rte/desc")[0]


def test_a_plan_with_no_coordinates_is_refused():
    with pytest.raises(ExportError, match="lat and lon"):
        read(results.without_coordinates())


@pytest.mark.parametrize(("name", "printed"), results.NAMES_AS_PRINTED)
def test_names_stay_text(name, printed):
    assert texts(read(results.named(name)), "wpt/name") == [printed, printed]


def test_streets_are_a_track_with_their_credit_and_a_place_keeps_its_note_and_link():
    gpx = read(results.with_a_pace())
    first_ride = gpx.find("trk/trkseg", GPX)
    assert [point.get("lon") for point in first_ride][:3] == ["2.33", "2.331", "2.338"]
    assert gpx.find("metadata/copyright", GPX).get("author") == "OpenStreetMap contributors"
    assert gpx.find("wpt/link", GPX).get("href") == "https://example.com/?a=1&b=2"
    assert "Side door" in texts(gpx, "wpt/desc")[0]
    assert texts(gpx, "rte/rtept/name") == ["Hôtel", "Louvre", "Bistro"]
    assert read(weekend()).find("trk", GPX) is None


def test_times_are_right_on_both_sides_of_a_border():
    times = texts(read(results.into_spain()), "rte/rtept/time")
    assert [time[11:16] for time in times] == ["08:00", "13:00", "14:15"]


@pytest.mark.parametrize("url", ['https://a.test/"><b c="', "javascript:alert(1)"])
def test_a_link_stays_one_attribute_and_is_only_ever_to_the_web(url):
    links = read(result(day(visit("a", url=url)))).findall("wpt/link", GPX)
    assert [link.attrib for link in links] == [{"href": url}] * url.startswith("https")
