"""Seeded random trips that mix `pace` with every rule, held against the naive oracle."""

import random

import pytest

import tripsmith
from tests.support.checker import audit, best_rank, routes_of, rules_of
from tests.support.mixed_trips import RULES, mixed_trip
from tests.support.outcomes import brief_solver, searchable
from tests.support.rules import Rules
from tests.support.schemas import ResultSchema

pytestmark = pytest.mark.slow

ACROSS_DAYS = {
    *("duplicate", "must_visit_missing", "over_budget", "out_of_order"),
    *("group_over_max", "group_under_min", "too_many_hotel_changes"),
}
ROUNDED_SECONDS = 3
"""Effort may be counted in whole seconds, so plans that close are as good as each other."""


def plan_or_none(request):
    try:
        return tripsmith.plan(request)
    except (tripsmith.RequestError, tripsmith.PlanningError) as error:
        assert error.code != "invalid_plan"
        return None


def is_as_good(found, best, pace):
    slack = ROUNDED_SECONDS if pace else 1e-9
    return found[:-1] == pytest.approx(best[:-1]) and abs(found[-1] - best[-1]) <= slack


def test_every_plan_keeps_every_rule_and_is_truly_described():
    audited = 0
    for seed in range(120):
        request = searchable(mixed_trip(seed)) | {"solver": brief_solver(seed=seed)}
        if result := plan_or_none(request):
            assert audit(request, result) == [], seed
            assert ResultSchema().validate(result) == {}, seed
            audited += 1
    assert audited >= 105, "all reach the search, which finds a conflict in a few"


def test_a_trip_with_no_demands_is_planned_under_all_the_rules_at_once():
    for seed in range(12):
        request = mixed_trip(seed, places=(18, 24), demands=False, rules=RULES)
        request["solver"] = brief_solver(seed=seed)
        result = tripsmith.plan(request)
        assert audit(request, result) == [], seed
        assert tripsmith.plan(request)["days"] == result["days"], seed


@pytest.mark.parametrize("rule", [None, *RULES])
def test_brute_force_finds_no_better_plan_for_a_tiny_trip(rule):
    """Each rule in turn with some others, and with None every rule by chance."""
    for seed in range(10 if rule else 60):
        others = random.Random(f"{rule} {seed}").sample(list(RULES), 2)
        rules = rule and [each for each in RULES if each in (rule, *others)]
        request = mixed_trip(f"{rule} {seed}", places=(2, 5), days=(1, 3), rules=rules)
        request["solver"]["parameters"] = {}
        best, result = best_rank(Rules(request)), plan_or_none(request)
        assert (result is None) == (best is None), seed
        if result:
            found = rules_of(request, result).rank(routes_of(result))
            assert is_as_good(found, best, request.get("pace")), (seed, found, best)


def random_evaluation(seed):
    """A request with some of its places in `routes`, and the oracle for it."""
    request, rng = mixed_trip(seed, places=(1, 8), days=(1, 3)), random.Random(seed)
    rules = Rules(request)
    chosen = rng.sample(rules.places, min(len(rules.places), rng.randint(0, 5)))
    request["routes"] = [tuple(chosen[day :: len(rules.days)]) for day in range(len(rules.days))]
    if rules.hotels:
        request["nights"] = rng.choices(rules.hotels, k=max(1, len(rules.days) - 1))
        rules = rules.lodged(request["nights"])
    return request, rules


def test_random_routes_break_just_the_rules_that_the_oracle_finds_broken():
    valid, seen = 0, set()
    for seed in range(600):
        request, rules = random_evaluation(seed)
        try:
            result = tripsmith.evaluate(request)
        except tripsmith.RequestError:
            assert not rules.is_valid(request["routes"]), seed
            continue
        codes = {each["code"] for each in result["violations"]}
        assert codes & ACROSS_DAYS == rules.broken_across_days(request["routes"]), seed
        faulty_days = {e["day"] for e in result["violations"] if e["code"] not in ACROSS_DAYS}
        timings = rules.timings(request["routes"])
        assert faulty_days == {each.day.index + 1 for each in timings if each.end is None}, seed
        if not codes:
            assert audit(request, result) == [], seed
            valid += 1
        seen |= codes
    assert valid > 80
    assert seen >= ACROSS_DAYS - {"duplicate"} | {
        *("over_busy_limit", "over_walk_limit", "not_a_meal", "outside_when"),
        *("not_an_entry_time", "after_last_entry", "wrong_day", "not_of_interest"),
    }
