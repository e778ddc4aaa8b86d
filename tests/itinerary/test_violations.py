import random

import pytest

import tripsmith
from tests.support.checker import check
from tests.support.rules import Rules
from tests.support.trips import LUNCH, even_trip, random_trip
from tripsmith.itinerary.schema import EvaluationSchema

AB = [["a", "b"]]


@pytest.mark.parametrize(
    ("b", "fields", "wanted"),
    [
        ({"opening_hours": "08:00-10:00"}, {}, (1, "b", "closed")),
        ({}, {"legs": {("a", "b"): None}}, (1, "b", "unreachable")),
        ({}, {"legs": {("b", "hotel"): None}}, (1, "hotel", "unreachable")),
        ({}, {"end_time": "10:19:59"}, (1, "b", "after_end_time")),
        ({}, {"end_time": "10:29:59", "late_return": "forbid"}, (1, "hotel", "late_return")),
        ({"day": 2}, {"days": 2}, (1, "b", "wrong_day")),
        ({"at": "09:00"}, {}, (1, "b", "missed_booking")),
        ({"at": "11:00", "visit_minutes": 180}, {"breaks": [LUNCH]}, (1, None, "missed_break")),
        ({}, {"max_places_per_day": 1}, (1, None, "too_many_places")),
        ({}, {"days": 2, "routes": [*AB, ["b"]]}, (2, "b", "duplicate")),
        ({"cost": 11}, {"budget": 10}, (None, None, "over_budget")),
        ({"must_visit": True}, {"routes": [["a"]]}, (None, "b", "must_visit_missing")),
    ],
)
def test_each_broken_rule_is_named_with_its_day_and_place(b, fields, wanted):
    result = tripsmith.evaluate(even_trip(["a", {"id": "b", **b}], **{"routes": AB} | fields))
    assert [(v["day"], v["id"], v["code"]) for v in result["violations"]] == [wanted]
    assert EvaluationSchema().validate(result) == {}


def test_a_late_return_is_only_a_penalty_by_default():
    result = tripsmith.evaluate(even_trip(["a", "b"], routes=AB, end_time="10:20"))
    assert (result["violations"], result["summary"]["late_seconds"]) == ([], 600)


def test_costs_that_add_up_to_the_budget_are_within_it():
    places = [{"id": "a", "cost": 0.1}, {"id": "b", "cost": 0.2}]
    result = tripsmith.evaluate(even_trip(places, routes=AB, budget=0.3))
    assert (result["violations"], result["summary"]["cost"]) == ([], 0.3)


@pytest.mark.parametrize(("routes", "pointer"), [(None, "/routes"), ([["a", "z"]], "/routes/0/1")])
def test_routes_must_be_given_and_name_the_requests_places(routes, pointer):
    with pytest.raises(tripsmith.RequestError, match=f"^{pointer}: "):
        tripsmith.evaluate(even_trip(["a"], routes=routes))


def test_random_routes_break_a_rule_exactly_when_the_naive_checker_says_so():
    verdicts = []
    for seed in range(400):
        request, rng = random_trip(seed, places=(1, 8), days=(1, 2)), random.Random(seed)
        rules = Rules(request)
        chosen = rng.sample(rules.places, min(len(rules.places), rng.randint(0, 4)))
        routes = [tuple(chosen[day :: len(rules.days)]) for day in range(len(rules.days))]
        result = tripsmith.evaluate(request | {"routes": routes})
        verdicts.append(rules.is_valid(routes))
        assert (not result["violations"]) == verdicts[-1], seed
        if verdicts[-1]:
            check(request, result)
    assert 80 < sum(verdicts) < 320
