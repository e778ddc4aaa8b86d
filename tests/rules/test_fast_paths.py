"""The day's check against the oracle, and what stands in for it against the check, on trips that
mix all the rules."""

import random
from collections import Counter

import pytest

import tripsmith
from tests.support.mixed_trips import RULES, mixed_trip
from tests.support.oracle.effort import of_day
from tests.support.outcomes import built
from tests.support.rules import Rules
from tests.support.searches import named, random_routes
from tripsmith.kernels.lanes import LANES
from tripsmith.model.solver import Solver
from tripsmith.rules.checker import Checker
from tripsmith.rules.day import OUT_OF_ORDER
from tripsmith.rules.memory import give_memory
from tripsmith.rules.plan import routes_of
from tripsmith.rules.trip import (
    BEFORE_PREDECESSOR,
    OVER_BUDGET,
    TRIP_GROUP_OVER,
    addable,
    may_add,
    plan_from,
)
from tripsmith.search.driver import warm_up

pytestmark = pytest.mark.slow

WITHIN_A_DAY = [rule for rule in RULES if rule not in ("after", "groups", "hotels")]


@pytest.fixture(autouse=True)
def _compiled():
    warm_up(solver=Solver())


def growing_days(seeds):
    """(checker, oracle, day, route, the route with each other place in each position).

    Each day grows by a random valid insertion until it is full.
    """
    for seed in seeds:
        rng = random.Random(seed)
        request = mixed_trip(seed, (6, 12), (1, 2), rules=rng.sample(WITHIN_A_DAY, 6))
        try:
            checker, rules = Checker(built(request).problem), Rules(request)
        except (tripsmith.RequestError, tripsmith.PlanningError):
            continue
        for day in range(len(rules.days)):
            valid = [[]]
            while valid and len(route := rng.choice(valid)) < 6:
                longer = [
                    (place, [*route[:at], place, *route[at:]])
                    for place in range(len(rules.places))
                    if place not in route
                    for at in range(len(route) + 1)
                ]
                yield checker, rules, day, route, longer
                valid = [grown for _, grown in longer if not checker.day(day, grown).broken]


def doubt(rules, timing):
    """The check counts a meal as the shortest break that it could be, which may hide a wait."""
    choices = (
        [
            pause.length
            for pause in timing.breaks
            if pause.length and pause.name in rules.meals(place)
        ]
        for place in timing.route
    )
    return 0.75 * sum(max(lengths) - min(lengths) for lengths in choices if lengths)


def test_a_days_end_excess_and_effort_are_the_oracles():
    seen = Counter()
    for checker, rules, day, _, longer in growing_days(range(120)):
        for count, (_, route) in enumerate(longer):
            checked = checker.day(day, route)
            if checked.broken == OUT_OF_ORDER or (checked.broken and count % 3):
                continue
            timing = rules.timing(day, named(rules, route))
            where = rules.request["solver"]["seed"], day, timing.route
            assert (None if checked.broken else checked.end) == timing.end, where
            seen["broken" if checked.broken else "valid"] += 1
            if rules.pace and not checked.broken:
                assert checked.totals.excess == timing.excess, where
                effort = pytest.approx(of_day(rules, timing), abs=1e-3 + doubt(rules, timing))
                assert checked.totals.effort_seconds == effort, where
                seen.update(["excess"] * bool(timing.excess) + ["waits"] * bool(timing.waiting))
    assert min(seen[kind] for kind in ("broken", "valid", "excess", "waits")) > 50, seen


def test_the_scan_misses_no_place_that_the_check_would_take():
    taken = refused = 0
    for checker, rules, day, route, longer in growing_days(range(150)):
        if checker.day(day, route).broken:
            continue
        excess, fitting = checker.day(day, route).totals.excess, set()
        for place, grown in longer:
            checked = checker.day(day, grown)
            may_exceed = rules.places[place] in rules.must
            if not checked.broken and (may_exceed or checked.totals.excess <= excess):
                fitting.add(place)
        others = set(dict(longer))
        where = rules.request["solver"]["seed"], day, route
        assert checker.fitting(day, route, others) == fitting, where
        taken, refused = taken + len(fitting), refused + len(others - fitting)
    assert min(taken, refused) > 500


def test_a_day_that_is_recalled_is_as_it_would_be_worked_out():
    def found(checker, day, route, on_time):
        checked = checker.day(day, route)
        was_recalled = checker.plan.trace.is_recalled
        state = checked.broken, checked.end, checked.short_groups, bytes(checked.totals.data)
        return was_recalled, state, checker.proposals(day, route, on_time=on_time)

    rng, recalled, kinds = random.Random(0), 0, [rule for rule in RULES if rule != "to"]
    for seed in range(30):
        request = mixed_trip(seed, (18, 24), (2, 3), demands=False, rules=rng.sample(kinds, 5))
        problem = built(request).problem
        fresh, mindful = Checker(problem), Checker(problem)
        give_memory(mindful.data, mindful.plan)
        few = rng.sample(range(problem.place_count), 3)
        for _ in range(100):
            asked = rng.randrange(2), rng.sample(few, rng.randrange(4)), rng.random() < 0.2
            was_recalled, *answer = found(mindful, *asked)
            assert answer == list(found(fresh, *asked)[1:]), (seed, asked)
            recalled += was_recalled
    assert recalled > 1500


def repaired_plans(seeds):
    """(checker, oracle, what `plan_from` keeps of random routes), under rules that span days."""
    for seed in seeds:
        rng = random.Random(seed)
        chosen = ["after", "groups", *rng.sample(WITHIN_A_DAY, 2)]
        request = mixed_trip(seed, (6, 24), (2, 4), demands=False, rules=chosen)
        checker, rules = Checker(built(request).problem), Rules(request)
        yield checker, rules, plan_from(checker.data, random_routes(rules, rng))


def test_any_routes_are_repaired_to_a_valid_plan_with_the_oracles_rank():
    for checker, rules, plan in repaired_plans(range(100)):
        routes = [named(rules, route) for route in routes_of(checker.data, plan)]
        assert plan.rank.is_valid and rules.is_valid(routes)
        assert plan.rank.moved == rules.moved(routes)
        if rules.pace:
            *_, first, moved, score = rules.rank(routes)
            whole = 1 / checker.data.objective.loss_per_effort
            assert plan.rank.coverage * whole == pytest.approx(60 * first)
            assert plan.rank.moved_suggestions == -moved
            assert plan.rank.score * whole == pytest.approx(score)


def test_the_filters_for_rules_that_span_days_agree_with_the_check_of_the_plan():
    seen = Counter()
    for checker, rules, plan in repaired_plans(range(100)):
        data, routes = checker.data, routes_of(checker.data, plan)
        for place in set(range(data.place_count)).difference(*routes):
            for day, route in enumerate(routes):
                broken = checker.trip([*routes[:day], [*route, place], *routes[day + 1 :]]).broken
                where = rules.request["solver"]["seed"], day, place
                assert may_add(data, plan, day, place) == (not broken), where
                assert broken or addable(data, plan, place - place % LANES)[place % LANES], where
                seen[int(broken)] += 1
    assert min(seen[kind] for kind in (0, OVER_BUDGET, TRIP_GROUP_OVER, BEFORE_PREDECESSOR)) > 20
