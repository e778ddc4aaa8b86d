import json

import pytest

from tests.support.outcomes import planned, reasons
from tests.support.trips import even_trip

THREE = ["a", "b", "c"]
pytestmark = pytest.mark.parametrize("coverage", ["balanced", "most", "selective"])


def alike(**fields):
    return [{"id": id_, **fields} for id_ in THREE]


@pytest.mark.parametrize(
    ("places", "fields"),
    [
        pytest.param([{"id": "a", "rating": 4, "cost": 9}], {}, id="one place"),
        pytest.param(["a"], {"days": 60}, id="one place in sixty days"),
        pytest.param(alike(rating=4.1), {}, id="equal ratings"),
        pytest.param(alike(cost=0), {"budget": 0}, id="all free"),
        pytest.param(THREE, {"weights": {"rating": 0, "cost": 0, "duration": 0}}, id="no weights"),
        pytest.param(alike(visit_minutes=0), {"ride_minutes": 0}, id="nothing takes time"),
        pytest.param(alike(priority=1e-9), {}, id="tiny priorities"),
        pytest.param(alike(priority=1e9, rating=1e6), {}, id="huge priorities"),
        pytest.param(THREE, {"hotel": "a"}, id="the hotel is a sight"),
    ],
)
def test_a_trip_with_nothing_to_choose_between_visits_everything(coverage, places, fields):
    result = planned(even_trip(places, coverage=coverage, **fields))
    assert result["skipped"] == []
    assert 0 < result["fitness"] <= 1
    assert json.loads(json.dumps(result, allow_nan=False)) == result


@pytest.mark.parametrize(
    ("places", "fields", "reason"),
    [
        (alike(opening_hours="off"), {}, "closed"),
        (alike(cost=1), {"budget": 0}, "over_budget"),
        (THREE, {"end_time": "08:00:01"}, "too_long"),
        (THREE, {"max_places_per_day": 0}, "no_room"),
    ],
)
def test_a_trip_on_which_nothing_can_be_visited_is_an_empty_plan(coverage, places, fields, reason):
    result = planned(even_trip(places, coverage=coverage, days=2, **fields))
    assert (result["fitness"], result["summary"]["average_rating"]) == (0, None)
    assert [day["stops"] for day in result["days"]] == [[], []]
    assert reasons(result) == dict.fromkeys(THREE, reason)
