import copy
import math
import random

import numpy as np
import pytest

from tests.support.outcomes import built, refusal
from tests.support.trips import BREAKS, HOTEL, MONDAY, near_hotel
from tripsmith import RequestError
from tripsmith.errors import MOST_FAULTS

FULL = {
    "hotel": HOTEL,
    "places": [
        near_hotel("a", 1, name="A", visit_minutes=30, opening_hours="9am-5pm", rating=4, cost=2),
        near_hotel("b", 2, priority=2, must_visit=True, day=1, at="10:00"),
    ],
    "days": [{"start_time": "09:00", "end_time": "18:00", "to": "hotel", "max_places": 3}],
    "start_date": MONDAY,
    "timezone": "Europe/Paris",
    "country": "FR",
    "late_return": "forbid",
    "weights": {"rating": 1, "cost": 0.5, "duration": 0},
    "coverage": "most",
    "budget": 10,
    "max_places_per_day": 4,
    "breaks": BREAKS[:1],
    "travel": {"mode": "foot", "matrix": {"ids": ["a", "b"], "seconds": [[0, 60], [None, 0]]}},
    "initial_routes": [["b"]],
    "solver": {"seed": 1, "parameters": {}, "time_limit_seconds": 1},
    "webhook": {"url": "http://127.0.0.1/hook"},
    "metadata": {"order": 7},
}


def changed(pointer, value, request=FULL):
    request = parent = copy.deepcopy(request)
    *path, last = (int(key) if key.isdigit() else key for key in pointer.split("/")[1:])
    for key in path:
        parent = parent[key]
    parent[last] = value
    return request


def pointers(value, pointer=""):
    members = dict(enumerate(value)) if isinstance(value, list) else value
    for key, inner in members.items() if isinstance(members, dict) else ():
        yield f"{pointer}/{key}"
        yield from pointers(inner, f"{pointer}/{key}")


@pytest.mark.parametrize(
    ("pointer", "value", "told"),
    [
        ("/hotel", None, "Required, unless"),
        ("/hotel", True, "Must be an id"),
        ("/places", None, "unless with a `catalog`"),
        ("/places", [], "1 to 1,000 places"),
        ("/places", list(range(1001)), "1 to 1,000 places"),
        ("/places", "a", "Must be a list"),
        ("/places/0", None, "null"),
        ("/places/0/id", "", "1 to 256"),
        ("/places/0/name", "a\0", "NUL"),
        ("/places/0/name", "\ud800", "surrogate"),
        ("/places/0/lat", math.nan, "Must be a number"),
        ("/places/0/lat", "48.8", "Must be a number from -90 to 90"),
        ("/places/0/lat", 95, "-90 to 90"),
        ("/places/0/lon", 181, "-180 to 180"),
        ("/places/0/lon", None, "together"),
        ("/places/0/visit_minutes", -1, "from 0"),
        ("/places/0/opening_hours", "whenever", "Cannot read"),
        ("/places/0/rating", math.inf, "Must be a number"),
        ("/places/0/cost", -0.01, "from 0"),
        ("/places/0/cost", 10**400, "from 0"),
        ("/places/1/priority", 0, "above 0"),
        ("/places/1/must_visit", "yes", "true or false"),
        ("/places/1/day", 0, "from 1"),
        ("/places/1/day", 2, "last day is day 1"),
        ("/places/1/at", "10am", "24-hour clock"),
        ("/days", 0, "1 to 60 days"),
        ("/days", 61, "1 to 60 days"),
        ("/days", [{}] * 61, "1 to 60 days"),
        ("/days", 1.5, "whole number"),
        ("/days", True, "whole number"),
        ("/days/0", 3, "JSON object"),
        ("/days/0/start_time", "24:00", "24-hour clock"),
        ("/days/0/end_time", "09:00", "more than no time"),
        ("/days/0/end_time", "33:01", "at most 24 hours"),
        ("/days/0/max_places", -1, "from 0"),
        ("/start_date", "04/01/2027", "such as"),
        ("/start_date", "2027-02-29", "no such date"),
        ("/weekday", "monday", "not both"),
        ("/weekday", "sundy", 'Did you mean "sunday"'),
        ("/timezone", "Europe/Pariss", 'Did you mean "Europe/Paris"'),
        ("/country", "France", 'Did you mean "FR"'),
        ("/late_return", "penalise", 'Did you mean "penalize"'),
        ("/weights/cost", 1.1, "0 to 1"),
        ("/coverage", "all", "balanced, most, selective"),
        ("/budget", -1, "from 0"),
        ("/breaks", BREAKS * 3, "0 to 8 breaks"),
        ("/breaks/0/minutes", 0, "above 0"),
        ("/breaks/0/minutes", 121, "does not fit"),
        ("/breaks/0/to", None, "Missing"),
        ("/travel/mode", "walking", 'Did you mean "foot"'),
        ("/travel/matrix/ids/1", "a", "twice"),
        ("/travel/matrix/seconds", [[0]], "each of the 2 ids"),
        ("/travel/matrix/seconds/1", [0], "2 cells"),
        ("/travel/matrix/seconds/0/1", -1, "Must be seconds"),
        ("/travel/matrix/seconds/1/1", math.nan, "Must be seconds"),
        ("/travel/matrix/seconds/0/1", "60", "Must be seconds"),
        ("/travel/matrix/seconds/0/1", True, "Must be seconds"),
        ("/travel/matrix/seconds/0/1", 10**400, "Must be seconds"),
        ("/initial_routes", [["a"], ["b"]], "day 1 is the last"),
        ("/initial_routes/0/0", "c", "not one of the request's"),
        ("/solver/algorithm", "magic", "acs-bso-plus"),
        ("/solver/approach", "ring", "vrp"),
        ("/solver/seed", -1, "whole number"),
        ("/solver/parameters/colour", 1, "Not a setting of acs-bso-plus"),
        ("/solver/time_limit_seconds", 0, "above 0"),
        ("/solver/time_limit_seconds", 600.1, "at most 600"),
        ("/webhook/url", None, "Missing"),
        ("/metadata", [], "JSON object"),
        ("/metadata", {"note": "é" * 2_048}, "4 kB"),
        ("/metadata", {"note": math.nan}, "finite"),
    ],
    ids=lambda value: ascii(value)[:28],
)
def test_a_bad_value_is_refused_at_its_own_field(pointer, value, told):
    faults = refusal(
        changed(pointer, value, FULL | {"days": [{}]} if pointer == "/hotel" else FULL)
    )
    assert list(faults) == [pointer]
    assert told in faults[pointer]


@pytest.mark.parametrize(
    ("pointer", "meant"),
    [
        ("/budjet", "budget"),
        ("/startDate", "start_date"),
        ("/places/0/lng", "lon"),
        ("/places/0/price", "cost"),
        ("/days/0/form", "from"),
        ("/weights/ratings", "rating"),
        ("/solver/time_limit", "time_limit_seconds"),
    ],
)
@pytest.mark.parametrize("value", [1, None])
def test_an_unknown_field_is_refused_with_the_nearest_name(pointer, meant, value):
    assert refusal(changed(pointer, value)) == {pointer: f'Unknown field. Did you mean "{meant}"?'}


@pytest.mark.parametrize("request_", [None, [], "trip", 3])
def test_a_request_must_be_an_object(request_):
    assert refusal(request_) == {"": "Must be a JSON object."}


def test_faults_are_reported_together_up_to_a_point():
    request = changed("/budget", -1, changed("/places/0/cost", "free"))
    assert set(refusal(request)) == {"/budget", "/places/0/cost"}
    assert (
        len(refusal(FULL | {"places": [{"id": n, "cost": -1} for n in range(200)]})) == MOST_FAULTS
    )


def test_the_limits_themselves_are_allowed():
    places = [near_hotel(n, n / 100) for n in range(1000)]
    request = {"hotel": HOTEL, "places": places, "days": 60, "solver": {"time_limit_seconds": 600}}
    assert built(request).problem.spans.shape[:2] == (60, 1000)


def test_python_callers_may_use_numpy_numbers_and_tuples():
    request = changed("/places/0/cost", np.float32(2.5), changed("/solver/seed", np.int64(3)))
    request["travel"]["matrix"]["seconds"] = ((0, np.int32(70)), (np.float64(80), 0))
    problem = built(request).problem
    assert (problem.cost[0], problem.travel_seconds[0, 1]) == (2.5, 70)


def test_the_request_is_left_as_it_was_given():
    request = copy.deepcopy(FULL)
    built(request)
    assert request == FULL


ODD_VALUES = [
    None,
    True,
    0,
    -1,
    1e-320,
    2**70,
    1e308,
    "",
    "a",
    "00:00",
    "47:59",
    [],
    [[]],
    {},
    [{}],
]


@pytest.mark.parametrize("pointer", list(pointers(FULL)))
def test_no_odd_value_anywhere_raises_anything_but_a_request_error(pointer):
    for value in random.Random(pointer).sample(ODD_VALUES, 8):
        try:
            built(changed(pointer, value))
        except RequestError as error:
            assert all(fault.detail for fault in error.errors)


RULED = {
    "pace": "packed",
    "title": "Ours",
    "currency": "EUR",
    "hotels": [HOTEL, near_hotel("inn", 4)],
    "max_hotel_changes": 1,
    "places": [
        near_hotel("a", 1, popularity=9, tags=["park"], note="n", url="http://a.example"),
        near_hotel("b", 2, meal=["Lunch"], entry_times=["12:30"], on_days=[1], after=["a"]),
        near_hotel("c", 3, when="sunset", last_entry_minutes=30, must_visit=True, metadata={}),
    ],
    "days": [{"open_end": True, "breaks": [BREAKS[0] | {"inside": True}], "max_walk_km": 9}, {}],
    "start_date": MONDAY,
    "max_busy_minutes": 500,
    "booking_margin_minutes": 5,
    "interests": {"park": 2},
    "groups": [{"name": "G", "places": ["a"], "min": 1, "per": "trip"}, {"tag": "park", "max": 1}],
    "travel": {"walk_under_minutes": 5, "extra_minutes": 5},
    "initial_routes": [["a"]],
    "keep_days": True,
}


@pytest.mark.parametrize("pointer", list(pointers(RULED)))
def test_no_odd_value_in_a_rule_raises_anything_but_a_request_error(pointer):
    for value in ODD_VALUES:
        try:
            assert np.isfinite(built(changed(pointer, value, RULED)).problem.worth).all()
        except RequestError as error:
            assert all(fault.detail for fault in error.errors)
