import math

import numpy as np
import pytest

from tests.support.outcomes import built, refusal
from tests.support.trips import HOTEL, near_hotel, plain
from tripsmith.model.catalog import Catalog
from tripsmith.model.problem import NEVER
from tripsmith.travel.osrm import Roads, RoadTable

TEN_KM_NORTH = HOTEL | {"id": "north", "lat": HOTEL["lat"] + 10 / 111.195}
TOWN = Catalog(
    "town",
    places={"a": near_hotel("a", 1), "b": near_hotel("b", 2)},
    hotels={"hotel": HOTEL},
    matrix_ids={"hotel": 0, "a": 1, "b": 2},
    travel_seconds=np.array([[0, 11, 12], [21, 0, math.nan], [31, 32, 0]]),
)


def in_town(**fields):
    request = {"catalog": "town", "hotel": "hotel", "places": ["a", "b"], "days": 1} | fields
    return built(plain(request), find_catalog=lambda _: TOWN)


def with_matrix(ids, seconds, places=("a",)):
    travel = {"matrix": {"ids": ids, "seconds": seconds}}
    return {"hotel": "hotel", "places": list(places), "days": 1, "travel": travel}


@pytest.mark.parametrize(("mode", "seconds"), [("car", 1884), ("bicycle", 3120), ("foot", 9750)])
def test_ten_kilometres_are_estimated_by_mode_with_a_warning(mode, seconds):
    made = built({"hotel": HOTEL, "places": [TEN_KM_NORTH], "days": 1, "travel": {"mode": mode}})
    assert made.problem.travel_seconds.tolist() == [[0, seconds], [seconds, 0]]
    assert [notice.code for notice in made.notices] == ["estimated_travel_times"]


def test_neighbours_across_the_date_line_are_a_short_ride_apart():
    east, west = ({"id": str(lon), "lat": -16.8, "lon": lon} for lon in (179.99, -179.99))
    made = built(plain({"hotel": east, "places": [west], "days": 1}))
    assert made.problem.travel_seconds.max() == 619
    assert len(made.notices) == 1


def test_each_leg_comes_from_the_matrix_then_the_catalog_then_an_estimate():
    made = in_town(travel={"matrix": {"ids": ["hotel", "a"], "seconds": [[0, 5], [None, 0]]}})
    assert made.problem.travel_seconds.tolist() == [[0, 279, NEVER], [32, 0, 31], [5, 12, 0]]
    assert made.notices[0].message.startswith("Some travel times are estimated")


def test_a_matrix_may_be_in_any_order_with_spare_ids_and_fractions():
    made = built(
        with_matrix([7, "spare", "hotel"], [[9, 1, 20.6], [1, 0, 1], [10.4, 1, None]], [7])
    )
    assert made.problem.travel_seconds.tolist() == [[0, 21], [10, 0]]
    assert made.notices == []


def test_only_the_place_that_a_matrix_lacks_is_blamed():
    request = with_matrix(["hotel", "a"], [[0, 1], [1, 0]], ["a", near_hotel("b")])
    assert list(refusal(request)) == ["/places/1"]


@pytest.mark.parametrize(
    "fields",
    [{"travel": {"mode": "foot"}}, {"places": [near_hotel("a", 9)]}],
    ids=["mode", "moved"],
)
def test_catalog_times_that_may_not_apply_give_a_warning(fields):
    assert "catalog_times_used" in [notice.code for notice in in_town(**fields).notices]


def north(km):
    return HOTEL | {"id": f"{km} km", "lat": HOTEL["lat"] + km / 111.195}


def from_hotel(places, **travel):
    """The `LegTable`'s rows from the hotel to `places`."""
    [table] = built(
        plain({"hotel": HOTEL, "places": places, "days": 1, "travel": travel})
    ).problem.legs.tables
    return {name: array[-1, :-1].tolist() for name, array in vars(table).items() if np.ndim(array)}


def test_a_long_drive_tends_to_80_km_an_hour_and_one_in_town_does_not():
    town, edge, long = from_hotel([north(3), north(20), north(800)])["seconds"]
    assert (town, edge) == (round(359 * 3**0.72), round(359 * 20**0.72))
    assert 800 / (long / 3600) == pytest.approx(80, abs=1)


def test_a_short_leg_is_walked_and_only_a_ride_takes_extra_time():
    legs = from_hotel([north(0), north(0.6), north(0.7)], walk_under_minutes=10, extra_minutes=5)
    assert legs == {
        "seconds": [0, 585, 278 + 300],
        "walk_meters": [0, 780, 0],
        "meters": [0, 780, 910],
        "is_walked": [True, True, False],
    }


def test_a_leg_of_the_requests_own_matrix_is_not_walked_but_a_catalogs_is():
    travel = {
        "walk_under_minutes": 60,
        "matrix": {"ids": ["hotel", "a"], "seconds": [[0, 5], [5, 0]]},
    }
    [table] = in_town(travel=travel).problem.legs.tables
    assert table.is_walked[2, :2].tolist() == [False, True]
    assert (table.seconds[2, 0], table.meters[2, 0]) == (5, -1)


def test_on_foot_a_matrixs_time_counts_as_a_walk_of_unknown_length():
    legs = from_hotel(
        ["a"], mode="foot", matrix={"ids": ["hotel", "a"], "seconds": [[0, 900], [9, 0]]}
    )
    assert (legs["walk_meters"], legs["meters"]) == ([1200], [-1])


def test_a_hotel_that_the_matrix_lacks_is_blamed_and_not_the_place():
    assert list(refusal(with_matrix(["a"], [[0]]) | {"hotel": HOTEL})) == ["/hotel"]


@pytest.mark.parametrize("missing", range(3))
def test_the_row_that_a_matrix_lacks_is_pointed_at(missing):
    rows = [[int(a != b) for b in range(3)] for a in range(3) if a != missing]
    faults = refusal(with_matrix(["hotel", "a", "b"], rows))
    assert "missing" in faults[f"/travel/matrix/seconds/{missing}"]


class Footpaths(Roads):
    """Every walk is 200 m and takes 150 s."""

    def table(self, _mode, _spots, wanted, _deadline):
        return RoadTable(np.full(wanted.shape, 150.0), [], None, np.full(wanted.shape, 200.0))


def test_a_short_walk_on_a_trip_by_car_is_timed_on_the_streets():
    request = {"pace": "packed", "hotel": HOTEL, "places": [near_hotel("a", 0.2)], "days": 1}
    legs = built(request, Footpaths({"foot": "unused"})).problem.legs.on(0)
    assert (legs.seconds[0, 1], legs.walk_meters[0, 1], legs.is_walked[0, 1]) == (150, 200, True)


def test_a_booking_is_not_refused_by_an_estimate_that_the_streets_will_replace():
    places = [TEN_KM_NORTH | {"at": "09:00"}]
    request = {"hotel": HOTEL, "places": places, "days": 1, "travel": {"mode": "foot"}}
    request["start_time"] = "08:00"
    assert list(refusal(request)) == ["/places/0/at"]
    assert built(request, Footpaths({"foot": "unused"})).problem.travel_seconds[0, 1] == 150


def test_under_a_pace_a_catalogs_times_stand_on_foot_and_get_no_parking_by_car():
    on_foot = in_town(pace="moderate", travel={"mode": "foot", "walk_under_minutes": 60})
    by_car = in_town(pace="moderate", travel={"walk_under_minutes": 5})
    assert on_foot.problem.travel_seconds[-1].tolist() == [11, 12, 0]
    assert by_car.problem.travel_seconds.tolist() == [[0, 300, 21], [32, 0, 31], [11, 12, 0]]
