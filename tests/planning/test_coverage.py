from collections import Counter

import pytest

import tripsmith
from tests.support.checker import best_plan, routes_of, valid_plans
from tests.support.oracle.reasons import fits_in_some_order
from tests.support.outcomes import brief_solver, planned, reasons, visits
from tests.support.rules import Rules
from tests.support.trips import even_trip, random_trip

GEM = {"id": "gem", "rating": 5, "visit_minutes": 30}


def dull(count, **fields):
    return [{"id": f"p{n}", "rating": 3, "cost": 10, **fields} for n in range(count)]


@pytest.mark.parametrize("coverage", ["balanced", "most", "selective"])
@pytest.mark.slow
def test_brute_force_finds_no_better_plan_for_a_tiny_trip(coverage):
    for seed in [*range(50), 83, 225]:
        request = random_trip(seed, places=(1, 5), days=(1, 2)) | {"coverage": coverage}
        rules = Rules(request)
        if (best := best_plan(rules)) is None:
            with pytest.raises((tripsmith.RequestError, tripsmith.PlanningError)):
                tripsmith.plan(request)
        else:
            found = rules.rank(routes_of(planned(request)))
            assert found == pytest.approx(rules.rank(best), abs=1e-9), seed


@pytest.mark.parametrize("coverage", ["balanced", "selective"])
def test_most_that_fit_is_what_brute_force_can_fit(coverage):
    for seed in range(20):
        request = random_trip(seed, places=(3, 5), days=(1, 2), demands=False)
        most = max(sum(map(len, plan)) for plan in valid_plans(Rules(request)))
        summary = planned(request | {"coverage": coverage})["summary"]
        assert summary["most_that_fit"] == most, seed


def test_balanced_visits_all_that_can_be_visited_where_selective_keeps_only_the_best():
    request = even_trip([GEM, *dull(8), {"id": "shut", "opening_hours": "off"}], days=1)
    assert reasons(planned(request)) == {"shut": "closed"}
    selective = planned(request | {"coverage": "selective"})
    assert (list(visits(selective)), selective["summary"]["most_that_fit"]) == (["gem"], 9)


def test_when_not_all_fit_balanced_takes_the_better_score_and_most_the_more_places():
    request = even_trip([GEM | {"visit_minutes": 600}, *dull(3, visit_minutes=200)])
    balanced, most = planned(request), planned(request | {"coverage": "most"})
    assert (list(visits(balanced)), balanced["summary"]["most_that_fit"]) == (["gem"], 3)
    assert sorted(visits(most)) == ["p0", "p1", "p2"]
    assert balanced["fitness"] > most["fitness"]


def test_most_counts_priority_rather_than_places():
    places = [*dull(3, visit_minutes=200), {"id": "big", "visit_minutes": 600, "priority": 3.5}]
    assert list(visits(planned(even_trip(places, coverage="most")))) == ["big"]


@pytest.mark.parametrize(
    ("interest", "chosen"), [("rating", "fine"), ("cost", "free"), ("duration", "quick")]
)
def test_each_weight_draws_the_plan_to_its_own_interest(interest, chosen):
    usual = {"rating": 3, "cost": 10, "visit_minutes": 120}
    places = [
        usual | {"id": "fine", "rating": 5},
        usual | {"id": "free", "cost": 0},
        usual | {"id": "quick", "visit_minutes": 20},
    ]
    weights = {"rating": 0, "cost": 0, "duration": 0} | {interest: 1}
    assert list(visits(planned(even_trip(places, weights=weights, max_places_per_day=1)))) == [
        chosen
    ]


@pytest.mark.parametrize("coverage", ["balanced", "selective"])
def test_a_place_has_no_room_only_if_no_order_of_any_day_takes_it(coverage):
    seen = Counter()
    for seed in range(70):
        request = random_trip(seed, places=(7, 10), days=(1, 2), demands=False)
        request |= {"coverage": coverage, "solver": brief_solver(seed=seed)}
        result, rules = tripsmith.plan(request), Rules(request)
        routes = routes_of(result)
        for place, reason in reasons(result).items():
            if reason in ("no_room", "not_worth_it") and not rules.can_add(
                place, routes, late=True
            ):
                assert fits_in_some_order(rules, routes, place) == (reason == "not_worth_it"), seed
                seen[reason] += 1
    assert seen["no_room"] > 25 and seen["not_worth_it"] > 0, seen
