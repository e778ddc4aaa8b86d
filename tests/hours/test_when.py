import pytest

from tests.support.outcomes import built

VIENNA, TROMSO = {"lat": 48.2, "lon": 16.37}, {"lat": 69.65, "lon": 18.96}
SUNRISE, SUNSET = 7 + 45 / 60, 16 + 14 / 60
"""In Vienna on 4 January."""


def starts(spot, on="2027-01-04", request=(), **place):
    """The hours between which a visit may start."""
    trip = {"pace": "packed", "hotel": spot, "days": 1, "start_date": on, "start_time": "05:00"}
    made = built(trip | {"places": [{"id": "a", **spot, **place}]} | dict(request))
    assert [each.code for each in made.notices] == ["estimated_travel_times"]
    windows = made.problem.start_windows[0, 0]
    return pytest.approx((windows[windows[:, 1] >= 0] / 3600).ravel().tolist(), abs=0.06)


@pytest.mark.parametrize("place", [{"when": "daylight"}, {"tags": ["Parks"]}])
def test_a_visit_by_daylight_lies_between_sunrise_and_sunset(place):
    assert starts(VIENNA, **place) == [SUNRISE, SUNSET - 1]


@pytest.mark.parametrize(("minutes", "margin"), [(120, 15), (20, 5)])
def test_a_visit_at_sunset_has_some_minutes_on_both_sides_of_it(minutes, margin):
    expected = [SUNSET - (minutes - margin) / 60, SUNSET - margin / 60]
    assert starts(VIENNA, when="sunset", visit_minutes=minutes) == expected


@pytest.mark.parametrize(
    ("place", "expected"),
    [
        ({"opening_hours": "06:00-20:00"}, [6, 19]),
        ({"when": "24/7"}, [5, 20]),
        ({"at": "19:00"}, [19, 19]),
        ({"request": {"pace": None, "coverage": "most"}}, [5, 19]),
        ({"on": None}, [7, 18]),
    ],
)
def test_a_park_is_not_held_to_the_sun_if_anything_else_says_when(place, expected):
    assert starts(VIENNA, tags=["park"], **place) == expected


def test_in_the_polar_night_twilight_is_the_daylight():
    assert starts(TROMSO, "2027-12-21", tags=["hike"]) == [9.52, 12.87]


def test_under_the_midnight_sun_it_is_always_day_and_never_sunset():
    assert starts(TROMSO, "2027-06-21", tags=["hike"]) == [5, 20]
    assert starts(TROMSO, "2027-06-21", when="sunset", request={"end_time": "01:00"}) == []
