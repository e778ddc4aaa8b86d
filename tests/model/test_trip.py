import json

import pytest

from tests.support.outcomes import find_example
from tests.support.trips import HOTEL, LUNCH, near_hotel, random_trip
from tripsmith.model.trip import Trip
from tripsmith.planning.resolve import resolve, resolve_trip


@pytest.mark.parametrize("seed", range(5))
def test_a_stored_trip_reads_back_from_json_with_nothing_lost(seed):
    stored = resolve(random_trip(seed, demands=False), find_example).trip
    assert Trip.from_stored(json.loads(json.dumps(stored))).to_stored() == stored


def test_a_trip_of_a_later_format_is_not_misread():
    stored = resolve(random_trip(0, demands=False), find_example).trip
    with pytest.raises(ValueError, match="format 1, not 2"):
        Trip.from_stored(stored | {"format": 2})


def test_a_trip_with_every_rule_reads_back_as_it_was():
    rules = {"meal": "Lunch", "when": "evening", "entry_times": ["19:00"], "on_days": [1]}
    carried = {"tags": ["x"], "note": "n", "url": "http://a.example", "metadata": {"k": [1]}}
    request = {
        "pace": "packed",
        "hotels": [HOTEL, {"id": "london", "lat": 51.5, "lon": -0.1}],
        "places": [near_hotel("a", after=["b"], **rules), near_hotel("b", 2, **carried)],
        "days": [{"open_end": True}],
        "breaks": [LUNCH],
        "groups": [{"tag": "x", "max": 1}],
        "interests": {"x": 2},
    }
    _, trip = resolve_trip(request, find_example)
    assert vars(Trip.from_stored(json.loads(json.dumps(trip.to_stored())))) == vars(trip)


def test_a_plain_trip_is_stored_with_the_fields_of_format_1_alone():
    request = {"hotel": HOTEL, "places": [near_hotel("a")], "days": 1, "breaks": [LUNCH]}
    request |= {"coverage": "balanced", "places": [near_hotel("a", visit_minutes=30)]}
    stored = resolve(request, find_example).trip
    del stored["defaults_edition"]
    [place], [end], [day] = stored["places"], stored["ends"], stored["days"]
    assert list(map(len, (stored, place, end, day, day["breaks"][0]))) == [16, 12, 4, 7, 4]
