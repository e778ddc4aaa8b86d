import pytest

from tests.support.checker import best_plan, routes_of
from tests.support.outcomes import planned
from tests.support.rules import Rules
from tests.support.searches import named, random_searches
from tests.support.trips import even_trip, random_trip
from tripsmith.search.plus import hybrid
from tripsmith.search.plus.exact import solve_exactly


@pytest.mark.slow
def test_what_is_called_optimal_is_what_brute_force_finds():
    proved = set()
    for search, rules, _ in random_searches(110, places=(3, 5), days=(1, 3)):
        solve_exactly(search, 1)
        if search.stopped_by == "optimal" and (best := best_plan(rules)) is not None:
            routes = [named(rules, route) for route in search.snapshot().routes]
            assert rules.is_valid(routes)
            assert rules.rank(routes) == pytest.approx(rules.rank(best), abs=1e-9)
            proved.add((rules.coverage, len(rules.days)))
    assert len(proved) == 9


@pytest.mark.parametrize("coverage", ["most", "selective"])
@pytest.mark.slow
def test_annealing_finds_nothing_better_than_the_proof_for_twelve_places(coverage, monkeypatch):
    requests = [
        random_trip(seed, places=(12, 12), demands=False) | {"coverage": coverage}
        for seed in range(10)
    ]
    proofs = [planned(request) for request in requests]
    monkeypatch.setattr(hybrid, "solve_exactly", lambda *_: False)
    for request, proof in zip(requests, proofs, strict=True):
        rank = Rules(request).rank
        assert proof["solver"]["stopped_by"] == "optimal"
        assert rank(routes_of(proof)) >= rank(routes_of(planned(request)))


@pytest.mark.parametrize(
    ("count", "minutes", "coverage", "stopped_by"),
    [
        (14, 30, "balanced", "optimal"),
        (14, 300, "most", "optimal"),
        (14, 300, "selective", "optimal"),
        (14, 300, "balanced", "converged"),
        (24, 30, "most", "converged"),
    ],
)
def test_optimal_is_claimed_only_where_the_proof_holds(count, minutes, coverage, stopped_by):
    places = [{"id": f"p{n}", "visit_minutes": minutes + n} for n in range(count)]
    result = planned(even_trip(places, days=3, coverage=coverage))
    assert result["solver"]["stopped_by"] == stopped_by


def test_a_proof_does_not_wait_for_the_time_limit():
    result = planned(even_trip(list("abcdefgh"), solver={"time_limit_seconds": 600}))
    assert result["solver"]["stopped_by"] == "optimal"
