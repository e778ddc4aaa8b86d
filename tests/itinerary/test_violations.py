import random

import pytest

import tripsmith
from tests.support.checker import check
from tests.support.mixed_trips import mixed_trip
from tests.support.rules import Rules
from tests.support.schemas import EvaluationSchema
from tests.support.trips import LUNCH, even_trip, random_trip

AB = [["a", "b"]]
BOTH_BY_DAY = {"places": ["a", "b"], "per": "day"}
LAST_ENTRY, ON_FOOT = "after_last_entry", {"mode": "foot"}
TEA = {"name": "Tea", "minutes": 15, "from": "09:00", "to": "09:30"}
LUNCHING = {"breaks": [LUNCH, TEA | {"from": "14:00", "to": "14:30"}]}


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


@pytest.mark.slow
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


@pytest.mark.parametrize(
    ("b", "fields", "wanted"),
    [
        ({}, {"max_busy_minutes": 149}, (1, None, "over_busy_limit")),
        ({}, {"max_walk_km": 1, "travel": ON_FOOT}, (1, None, "over_walk_limit")),
        ({"at": "10:30"}, {"booking_margin_minutes": 11}, (1, "b", "booking_margin")),
        ({"meal": "Tea"}, {"breaks": [TEA]}, (1, "b", "not_a_meal")),
        ({"when": "09:00-11:00"}, {}, (1, "b", "outside_when")),
        ({"tags": ["park"]}, {"start_time": "17:00"}, (1, "b", "outside_when")),
        ({"entry_times": ["10:00"]}, {}, (1, "b", "not_an_entry_time")),
        ({"opening_hours": "09:00-12:00", "last_entry_minutes": 101}, {}, (1, "b", LAST_ENTRY)),
        ({"opening_hours": "09:00-12:00 (last entry 10:15)"}, {}, (1, "b", LAST_ENTRY)),
        ({"opening_hours": "09:00-15:30", "visit_minutes": 300}, LUNCHING, (1, "b", "closed")),
        ({"on_days": [2]}, {"days": 2}, (1, "b", "wrong_day")),
        ({"tags": ["art"]}, {"interests": {"art": 0}}, (1, "b", "not_of_interest")),
        ({"after": ["a"]}, {"routes": [["b", "a"]]}, (1, "b", "out_of_order")),
        ({"after": ["a"]}, {"routes": [["b"], ["a"]], "days": 2}, (1, "b", "out_of_order")),
        ({"after": ["a"]}, {"routes": [["b"]]}, (1, "b", "out_of_order")),
        ({}, {"groups": [{"places": AB[0], "max": 1}]}, (None, None, "group_over_max")),
        ({}, {"groups": [BOTH_BY_DAY | {"max": 1}]}, (1, None, "group_over_max")),
        ({}, {"groups": [BOTH_BY_DAY | {"min": 1}], "days": 2}, (2, None, "group_under_min")),
    ],
)
def test_each_broken_rule_of_a_paced_trip_is_named_too(b, fields, wanted):
    request = even_trip(["a", {"id": "b", **b}], pace="packed", routes=AB)
    travel = request["travel"] | fields.get("travel", {})
    result = tripsmith.evaluate(request | fields | {"travel": travel})
    assert [(v["day"], v["id"], v["code"]) for v in result["violations"]] == [wanted]
    assert EvaluationSchema().validate(result) == {}


def test_changing_hotels_too_often_is_a_violation():
    request = even_trip(["a"], ends=("inn", "lodge"), pace="packed", days=3, routes=[["a"]])
    del request["hotel"]
    result = tripsmith.evaluate(request | {"hotels": ["inn", "lodge"], "nights": ["inn", "lodge"]})
    assert [each["code"] for each in result["violations"]] == ["too_many_hotel_changes"]


@pytest.mark.slow
def test_random_routes_under_every_rule_are_judged_and_explained_as_the_naive_checker_does():
    verdicts, remedies = [], 0
    for seed in range(250):
        request, rng = mixed_trip(seed, (2, 9), (1, 3), demands=False), random.Random(seed)
        rules = rng.choice(Rules(request).lodgings())
        routes = [() for _ in rules.days]
        for place in rules.places:
            day = rng.randrange(len(routes))
            at = rng.randint(0, len(routes[day]))
            route = (*routes[day][:at], place, *routes[day][at:])
            if len(route) < 5 and (rules.can_replace(routes, day, route) or rng.random() < 0.1):
                routes[day] = route
        request |= {"routes": routes} | ({"nights": rules.nights} if rules.nights else {})
        result = tripsmith.evaluate(request)
        verdicts.append(rules.is_valid(routes))
        assert (not result["violations"]) == verdicts[-1], seed
        if verdicts[-1]:
            check(request, result)
            remedies += sum(len(each["remedies"]) for each in result["skipped"])
    assert 100 < sum(verdicts) < 230
    assert remedies > 30
