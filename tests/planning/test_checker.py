"""The naive checker is worth something only if it notices a wrong result."""

import pytest

import tripsmith
from tests.support.checker import audit
from tests.support.trips import LUNCH, even_trip

PLACES = [{"id": "a", "visit_minutes": 230}, "b", {"id": "c", "cost": 9}]
REQUEST = even_trip(PLACES, breaks=[LUNCH], budget=5)


def as_if_searched(routes, request=REQUEST):
    result = tripsmith.evaluate(request | {"routes": routes})
    result["summary"]["most_that_fit"] = sum(map(len, routes))
    return result | {"solver": {"stopped_by": "converged"}}


@pytest.mark.parametrize(
    "spoil",
    [
        lambda result: result.update(fitness=result["fitness"] + 1e-6),
        lambda result: result["summary"].update(wait_seconds=1),
        lambda result: result["summary"].update(most_that_fit=1),
        lambda result: result["days"][0].update(latest_start="08:00:01"),
        lambda result: result["days"][0]["stops"][0].update(end="12:00:01"),
        lambda result: result["days"][0]["stops"].pop(1),
        lambda result: result["skipped"][0].update(reason="closed"),
        lambda result: result["skipped"].clear(),
    ],
)
def test_a_result_with_one_wrong_detail_fails(spoil):
    result = as_if_searched([["a", "b"]])
    assert audit(REQUEST, result) == []
    spoil(result)
    assert audit(REQUEST, result)


@pytest.mark.parametrize(
    ("routes", "fault"),
    [
        ([["a", "b", "c"]], "the routes break a rule"),
        ([["a"]], "b could be added"),
        ([["b", "a"]], "moving b to position 1 would end day 1 earlier"),
    ],
)
def test_a_plan_that_is_invalid_or_incomplete_fails(routes, fault):
    assert fault in audit(REQUEST, as_if_searched(routes))
