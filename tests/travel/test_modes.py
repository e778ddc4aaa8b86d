import pytest

import tripsmith

INN = {"id": "inn", "lat": 50.775, "lon": 6.084}
TOWN, LAKE = {"id": "town", "lat": 50.785, "lon": 6.08}, {"id": "lake", "lat": 50.55, "lon": 6.24}


def trip(*modes, **fields):
    days = [{"travel": {"mode": mode}} if mode else {} for mode in modes]
    return {"hotel": INN, "days": days, "places": [TOWN, LAKE]} | fields


def ways(result):
    stops = ([stop for stop in day["stops"] if stop["kind"] == "place"] for day in result["days"])
    return [[(stop["id"], stop["travel_mode"]) for stop in day] for day in stops]


@pytest.mark.parametrize(
    "request_",
    [
        trip("foot", "car"),
        trip("foot", None, travel={"mode": "car"}),
        trip(None, "car", travel={"mode": "foot"}, places=[TOWN, LAKE | {"must_visit": True}]),
    ],
)
def test_each_day_goes_by_its_own_mode(request_):
    assert ways(tripsmith.plan(request_)) == [[("town", "foot")], [("lake", "car")]]


def test_a_matrix_and_traffic_are_for_the_days_on_their_roads():
    matrix = {"ids": ["inn", "town"], "seconds": [[0, 100], [100, 0]]}
    travel = {"mode": "car", "matrix": matrix, "traffic": {"08:00": 2}}
    request = trip(None, "taxi", "foot", travel=travel, routes=[["town"]] * 3)
    assert [day["return_seconds"] for day in tripsmith.evaluate(request)["days"]] == [
        200,
        200,
        1118,
    ]


def test_a_revision_changes_one_days_mode():
    request = trip("foot", "car")
    days = [{"travel": {"mode": "bicycle"}}, request["days"][1]]
    revised = tripsmith.revise(request, tripsmith.plan(request), set={"days": days})
    assert ways(revised) == [[("town", "bicycle")], [("lake", "car")]]
