import pytest

from tests.support.outcomes import built, refusal
from tests.support.trips import HOTEL, near_hotel

SIGHTS = [near_hotel(f"p{n}", n) for n in range(1, 4)]
NICE = {"lat": 43.7, "lon": 7.26}


def remarks(places, **fields):
    notices = built({"hotel": HOTEL, "places": places, "days": 1} | fields).notices
    return [(each.code, each.ids) for each in notices if each.code != "estimated_travel_times"]


def test_a_day_trip_is_not_remarked_on():
    assert remarks([*SIGHTS, {"id": "reims", "lat": 49.25, "lon": 4.03}]) == []


def test_a_second_town_with_its_own_hotel_is_not_remarked_on():
    days = [{"to": NICE | {"id": "inn"}, "late_return": "penalize"}, {"from": "inn", "to": "inn"}]
    assert remarks([*SIGHTS, NICE | {"id": "beach"}], days=days) == []


def test_a_swapped_hotel_is_named_and_not_the_places():
    hotel = HOTEL | {"lat": HOTEL["lon"], "lon": HOTEL["lat"]}
    assert remarks(SIGHTS, hotel=hotel) == [("coordinates_swapped", ["hotel"])]


def test_a_stray_does_not_decide_the_timezone():
    request = {"hotel": HOTEL | {"lat": 0, "lon": 0}, "places": SIGHTS, "days": 1}
    assert built(request).problem.trip.timezone == "Europe/Paris"


@pytest.mark.parametrize("count", [1, 3])
def test_a_trip_with_every_point_swapped_beyond_the_pole_is_refused(count):
    points = [{"id": f"p{n}", "lat": 110.37, "lon": -7.79} for n in range(count + 1)]
    faults = refusal({"hotel": points[0], "places": points[1:], "days": 1})
    assert len(faults) == count + 1
    assert "swapped" in faults["/hotel/lat"]


def test_a_trip_between_cities_is_not_remarked_on_but_a_place_off_its_way_is():
    beaune, lyon = (
        {"id": "beaune", "lat": 47.02, "lon": 4.84},
        {"id": "a", "lat": 45.76, "lon": 4.83},
    )
    days = [{"to": NICE | {"id": "inn"}, "late_return": "penalize"}]
    assert remarks([*SIGHTS, beaune, lyon], days=days) == []
    brest = {"id": "brest", "lat": 48.39, "lon": -4.49}
    assert remarks([*SIGHTS, brest], days=days) == [("far_from_others", ["brest"])]


def test_a_days_end_with_swapped_coordinates_is_no_other_city():
    swapped = {"id": "inn", "lat": HOTEL["lon"], "lon": HOTEL["lat"]}
    days = [{"to": swapped, "late_return": "penalize"}]
    assert remarks(SIGHTS, days=days) == [("coordinates_swapped", ["inn"])]
