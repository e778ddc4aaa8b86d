import pytest

import tripsmith
from tests.support.trips import HOTEL, LUNCH, near_hotel

CARRIED = {
    "note": "<b>",
    "url": "https://example.com/?a=1",
    "tags": ["Art"],
    "metadata": {"k": [1]},
}
NEXT_DOOR = HOTEL | {"id": "next", "lat": HOTEL["lat"] + 0.4 / 111.195}


def evaluated(places, route, **fields):
    return tripsmith.evaluate(
        {"hotel": HOTEL, "places": places, "days": 2, "routes": [route]} | fields
    )


def test_what_the_request_says_of_itself_and_its_places_is_carried():
    places = [near_hotel("a", at="10:00", **CARRIED), near_hotel("b", visit_minutes=200, **CARRIED)]
    result = evaluated(places, ["a"], title="Ours", currency="€", pace="Relaxed")
    assert (result["title"], result["currency"], result["pace"]) == ("Ours", "€", "relaxed")
    [stop], [skipped] = result["days"][0]["stops"], result["skipped"]
    assert CARRIED.items() <= stop.items() and CARRIED.items() <= skipped.items()
    assert stop["booked"] and stop["metadata"]["k"] is not CARRIED["metadata"]["k"]
    assert result["summary"]["worth_share"] == pytest.approx(70 / 280)


def test_each_leg_has_its_mode_and_length_and_a_break_has_neither():
    far = HOTEL | {"id": "far", "lat": HOTEL["lat"] + 5 / 111.195}
    fields = {"pace": "packed", "breaks": [LUNCH], "start_time": "11:30"}
    day, empty = evaluated([NEXT_DOOR, far], ["next", "far"], **fields)["days"]
    legs = {stop["id"]: (stop["travel_mode"], stop["travel_meters"]) for stop in day["stops"]}
    assert legs == {"next": ("foot", 520), None: (None, None), "far": ("taxi", 5980)}
    assert (day["return_mode"], day["return_meters"]) == ("taxi", 6500)
    assert (empty["return_mode"], empty["return_meters"]) == (None, None)


def test_an_instant_after_midnight_is_on_the_next_date():
    fields = {"start_date": "2027-01-04", "start_time": "22:00", "end_time": "03:00"}
    [stop] = evaluated([near_hotel("a", at="00:30")], ["a"], **fields)["days"][0]["stops"]
    assert (stop["start"], stop["start_at"]) == ("24:30:00", "2027-01-05T00:30:00+01:00")
