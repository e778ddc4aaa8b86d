import math

import numpy as np
import pytest

from tests.support.outcomes import built, refusal
from tests.support.trips import HOTEL, near_hotel
from tripsmith.model.catalog import Catalog
from tripsmith.model.problem import NEVER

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
    return built(request, find_catalog=lambda _: TOWN)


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
    made = built({"hotel": east, "places": [west], "days": 1})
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
