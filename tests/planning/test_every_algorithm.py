"""Seeded random trips that use all the rules at once, audited by the naive checker."""

import zlib

import pytest

import tripsmith
from tests.support.checker import audit, routes_of
from tests.support.outcomes import METHODS, brief_solver, planned, searchable
from tests.support.rules import Rules
from tests.support.schemas import ResultSchema
from tests.support.trips import random_trip

pytestmark = pytest.mark.parametrize(("algorithm", "approach"), METHODS)


def trips(count, algorithm, approach, **options):
    """Other trips for each method, so that together they cover more."""
    first = zlib.crc32(f"{algorithm} {approach}".encode())
    for seed in range(first, first + count):
        yield (
            seed,
            random_trip(seed, **options) | {"solver": brief_solver(algorithm, approach, seed)},
        )


@pytest.mark.slow
def test_every_plan_keeps_every_rule_and_is_truly_described(algorithm, approach):
    audited = 0
    for seed, request in trips(30, algorithm, approach):
        request = searchable(request)
        try:
            result = tripsmith.plan(request)
        except tripsmith.PlanningError as error:
            assert error.code in ("must_visit_conflict", "transfer_impossible"), seed
            assert error.places and set(error.places) <= Rules(request).points.keys(), seed
            continue
        assert audit(request, result) == [], seed
        assert ResultSchema().validate(result) == {}, seed
        audited += 1
    assert audited >= 26, "all reach the search, which finds a conflict in a few"


def test_a_seed_repeats_and_evaluating_the_plan_gives_the_same_timetable(algorithm, approach):
    for seed, request in trips(3, algorithm, approach, places=(18, 24), demands=False):
        result = planned(request)
        assert tripsmith.plan(request)["days"] == result["days"], seed
        evaluation = tripsmith.evaluate(request | {"routes": routes_of(result)})
        assert (evaluation["days"], evaluation["violations"]) == (result["days"], []), seed


@pytest.fixture(scope="module")
def well_planned_trips():
    """With `initial_routes` from a full search, which a brief one would seldom match."""
    requests = [
        random_trip(seed, places=(16, 20), days=(2, 3), demands=False) | {"coverage": coverage}
        for seed, coverage in enumerate(["balanced", "most", "selective"] * 2)
    ]
    return [each | {"initial_routes": routes_of(tripsmith.plan(each))} for each in requests]


def test_a_plan_is_never_worse_than_its_initial_routes(algorithm, approach, well_planned_trips):
    for request in well_planned_trips:
        solver, rules = brief_solver(algorithm, approach), Rules(request)
        routes = routes_of(tripsmith.plan(request | {"solver": solver}))
        assert rules.is_valid(routes)
        assert rules.rank(routes) >= rules.rank(request["initial_routes"])


def test_initial_routes_that_break_rules_still_give_a_valid_plan(algorithm, approach):
    for _, request in trips(3, algorithm, approach, places=(14, 16), demands=False):
        everything = [place["id"] for place in request["places"]]
        result = planned(request | {"initial_routes": [everything]})
        assert "initial_routes_invalid" in [each["code"] for each in result["warnings"]]
