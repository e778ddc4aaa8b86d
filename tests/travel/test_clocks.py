import subprocess
import sys
from importlib.resources import files

import pytest

import tripsmith
from tests.support.outcomes import built, refusal, warning, warning_codes
from tests.support.trips import even_trip

TAVIRA = {"id": "tavira", "lat": 37.127, "lon": -7.65}
SEVILLE = {"id": "seville", "lat": 37.389, "lon": -5.99}
PALACE = {"id": "palace", "lat": 37.383, "lon": -5.99, "visit_minutes": 90}


def crossing(origin=TAVIRA, destination=SEVILLE, place=PALACE, **fields):
    """Every ride takes 110 minutes."""
    request = even_trip([place], 110, ends=(origin["id"], destination["id"]))
    days = [{"from": origin, "to": destination}]
    return request | {"hotel": None, "days": days, "start_date": "2027-05-11"} | fields


def evaluated(request):
    return tripsmith.evaluate(request | {"routes": [[request["places"][0]["id"]]]})


def test_a_booking_across_a_border_is_missed_by_the_hour_lost():
    request = crossing(place=PALACE | {"at": "11:30"})
    assert list(refusal(request | {"start_time": "08:41"})) == ["/places/0/at"]
    [day] = tripsmith.plan(request | {"start_time": "08:40"})["days"]
    [stop] = day["stops"]
    assert (day["start"], stop["arrive"], day["end"]) == ("08:40:00", "11:30:00", "14:50:00")
    assert (day["from"]["timezone"], stop["timezone"]) == ("Europe/Lisbon", "Europe/Madrid")
    assert day["start_at"] == "2027-05-11T08:40:00+01:00"
    assert stop["end_at"] == "2027-05-11T13:00:00+02:00"


@pytest.mark.parametrize(
    ("place", "starts"),
    [
        ({"opening_hours": "10:00-17:00"}, [9, 14.5]),
        ({"when": "afternoon"}, [11, 15.5]),
        ({"entry_times": ["12:00"]}, [11, 11]),
        ({}, [9, 18.5]),
    ],
)
def test_a_places_times_and_the_days_end_are_local(place, starts):
    problem = built(crossing(place=PALACE | place, pace="packed", coverage=None)).problem
    assert (problem.start_windows[0, 0, 0] / 3600).tolist() == starts


def test_going_west_gains_the_hour():
    result = evaluated(crossing(SEVILLE, TAVIRA, TAVIRA | {"id": "beach"}))
    assert result["days"][0]["stops"][0]["arrive"] == "08:50:00"


def test_a_named_timezone_puts_everything_on_one_clock_with_a_warning():
    result = evaluated(crossing(timezone="Europe/Lisbon"))
    assert result["days"][0]["stops"][0]["start_at"] == "2027-05-11T09:50:00+01:00"
    assert warning(result, "other_timezone")["ids"] == ["palace", "seville"]


def test_a_zone_with_the_same_clocks_is_not_warned_of():
    request = crossing(SEVILLE | {"id": "inn"}, timezone="Europe/Paris")
    assert "other_timezone" not in warning_codes(evaluated(request))


@pytest.mark.parametrize(
    ("on", "arrive"), [("2027-07-01", "10:50"), ("2027-01-04", "09:50"), (None, "09:50")]
)
def test_zones_are_compared_on_the_days_own_date(on, arrive):
    arizona, utah = (
        {"id": "az", "lat": 35.2, "lon": -111.65},
        {"id": "ut", "lat": 37.3, "lon": -113},
    )
    [stop] = evaluated(crossing(arizona, utah, utah | {"id": "zion"}, start_date=on))["days"][0][
        "stops"
    ]
    assert stop["arrive"][:5] == arrive
    assert (stop["start_at"] is None) == (on is None)


def test_across_the_date_line_the_instant_is_still_right():
    apia, pago = (
        {"id": "a", "lat": -13.83, "lon": -171.76},
        {"id": "p", "lat": -14.28, "lon": -170.7},
    )
    [day] = evaluated(crossing(apia, pago, pago | {"id": "bay"}))["days"]
    assert day["start_at"] == "2027-05-11T08:00:00+13:00"
    assert day["stops"][0]["start_at"] == "2027-05-10T09:50:00-11:00"


@pytest.mark.parametrize(
    ("lat", "lon", "on", "sunrises"),
    [
        (27.7, 85.3, "2027-01-04", [6.92, 6.92]),
        (47.56, -52.7, "2027-01-04", [7.8, 7.8]),
        (48.86, 2.35, "2027-03-27", [6.65, 7.62]),
    ],
    ids=["Kathmandu", "St. John's", "Paris, into summer time"],
)
def test_the_sun_rises_on_the_local_clock(lat, lon, on, sunrises):
    spot = {"lat": lat, "lon": lon}
    place = {"id": "a", "opening_hours": "sunrise-20:00", **spot}
    spans = built({"hotel": spot, "places": [place], "days": 2, "start_date": on}).problem.spans
    assert (spans[:, 0, 0, 0] / 3600).tolist() == pytest.approx(sunrises, abs=0.06)
    assert spans[:, 0, 0, 1].tolist() == [20 * 3600] * 2


def test_the_systems_timezones_are_not_read(tmp_path):
    (tmp_path / "Europe").mkdir()
    (tmp_path / "Europe/Madrid").write_bytes(
        files("tzdata.zoneinfo").joinpath("Japan").read_bytes()
    )
    request = crossing() | {"routes": [["palace"]]}
    code = (
        f"import zoneinfo, tripsmith; zoneinfo.reset_tzpath([{str(tmp_path)!r}]);"
        f"print(tripsmith.evaluate({request})['days'][0]['stops'][0]['start_at'])"
    )
    told = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert told.stdout == "2027-05-11T10:50:00+02:00\n", told.stderr


def test_a_lone_day_trip_over_the_border_keeps_its_zone_and_a_mistyped_point_does_not():
    lisbon = {"lat": 38.72, "lon": -9.14}
    places = [
        lisbon | {"id": "a"},
        lisbon | {"id": "b"},
        SEVILLE,
        {"id": "x", "lat": -9.14, "lon": 38.72},
    ]
    trip = built({"hotel": lisbon, "places": places, "days": 1}).problem.trip
    assert [place.timezone for place in trip.places] == [None, None, "Europe/Madrid", None]


def test_candidate_hotels_on_different_clocks_are_warned_of():
    made = built({"pace": "packed", "hotels": [TAVIRA, SEVILLE], "places": [PALACE], "days": 2})
    assert ("other_timezone", ["seville"]) in [(each.code, each.ids) for each in made.notices]


def test_a_whole_day_that_gains_an_hour_still_lasts_24_hours():
    request = crossing(SEVILLE, TAVIRA, start_time="00:00", end_time="24:00")
    assert built(request).problem.days[0].end == 24 * 3600


def test_the_refusal_of_a_booking_across_a_border_names_the_hour_lost():
    told = refusal(crossing(place=PALACE | {"at": "11:30"}, start_time="09:00"))["/places/0/at"]
    assert "reached at 11:50, and cannot start at 11:30" in told
    assert "1 h is lost on the way" in told
