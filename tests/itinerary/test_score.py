import pytest

import tripsmith
from tests.support.trips import even_trip

PLACES = [
    {"id": "a", "rating": 5, "cost": 10, "priority": 2, "visit_minutes": 120},
    {"id": "b", "rating": 3, "cost": 30},
    {"id": "c", "cost": 20},
]


def evaluate(routes, places=PLACES, **fields):
    return tripsmith.evaluate(even_trip(places, ride_minutes=30, routes=routes, **fields))


def test_a_plan_scores_as_worked_out_by_hand():
    days = [{"end_time": "10:30"}, {"end_time": "15:30"}]
    result = evaluate(
        [["a"], ["c"]], days=days, weights={"rating": 1, "cost": 0.5, "duration": 0.25}
    )
    assert result["utilities"] == pytest.approx(
        {
            "rating": (4.5 - 3) / (5 - 3),
            "cost": 1 - (30 - 10) / (60 - 10),
            "duration": 1 - (3 + 2) / 10,
            "places": 3 / 4,
            "place_penalty": 1 - 1 / 4,
            "time_penalty": 1 - 0.5 / (48 + 10),
        }
    )
    assert result["fitness"] == pytest.approx((0.75 + 0.3 + 0.125 + 1.5 + 115 / 116) / 4.75)
    assert result["days"][0]["fitness"] == pytest.approx((1 + 0.5 + 0.25 * 0.7 + 0.5) / 2.75)


def test_an_empty_plan_scores_nothing():
    result = evaluate([])
    assert result["fitness"] == result["days"][0]["fitness"] == 0


def test_equal_ratings_have_no_range_however_their_mean_rounds():
    places = [*({"id": id_, "rating": 0.1} for id_ in "abc"), {"id": "unrated"}]
    assert evaluate([["unrated"]], places)["utilities"]["rating"] == 0


@pytest.fixture
def evaluate_case(reference_data):
    def evaluate_routes(case, routes):
        request = case["request"] | {"routes": routes}
        return tripsmith.evaluate(request, catalogs=reference_data / "catalogs")

    return evaluate_routes


def test_the_authors_plans_score_as_published_and_only_the_invalid_break_rules(
    paper_cases, evaluate_case
):
    published = [
        (case, plan) for case in paper_cases.values() for plan in case.get("published", [])
    ]
    assert len(published) == 71
    for case, plan in published:
        result = evaluate_case(case, plan["routes"])
        assert (not result["violations"]) == plan["valid"], case["name"]
        if plan["valid"]:
            assert result["fitness"] == pytest.approx(plan["fitness"], abs=1e-8), case["name"]


def test_the_best_known_plans_score_as_recorded(paper_cases, evaluate_case):
    for case in paper_cases.values():
        for plan in case["best_known"].values():
            result = evaluate_case(case, plan["routes"])
            assert result["violations"] == []
            assert result["fitness"] == pytest.approx(plan["fitness"], abs=1e-6), case["name"]
