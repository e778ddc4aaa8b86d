import random
from itertools import combinations

import pytest

from tests.support.oracle.reasons import is_remedy
from tests.support.outcomes import built, evaluated, skipped
from tests.support.rules import Rules
from tests.support.trips import HOTEL, even_trip, near_hotel
from tripsmith.deadline import Deadline
from tripsmith.itinerary import remedies as module


def visit(id_, minutes, **fields):
    return {"id": id_, "visit_minutes": minutes, **fields}


def remedies_of(places, route, **fields):
    request = even_trip(places, **{"pace": "relaxed"} | fields)
    return skipped(evaluated(request, route), "x")["remedies"]


def test_a_place_fits_for_the_least_worth_dropped_or_in_a_longer_day():
    places = [visit("a", 200), visit("b", 50), visit("c", 50), visit("x", 120)]
    assert remedies_of(places, "abc") == [
        {"day": 1, "drop": ["b", "c"]},
        {"day": 1, "add_minutes": 110, "max_busy_minutes": 470},
    ]


@pytest.mark.parametrize(
    ("b", "x", "fields"),
    [
        ({"must_visit": True}, {}, {}),
        ({}, {"after": ["b"]}, {}),
        ({}, {}, {"groups": [{"places": ["b"], "min": 1}]}),
    ],
)
def test_a_stop_that_a_rule_needs_is_never_dropped(b, x, fields):
    places = [visit("a", 200), visit("b", 100, **b), visit("x", 60, **x)]
    assert remedies_of(places, "ab", **fields)[0] == {"day": 1, "drop": ["a"]}


@pytest.mark.parametrize(
    ("fields", "raised"),
    [
        ({"end_time": "18:00"}, {"add_minutes": 70, "max_busy_minutes": 430}),
        (
            {"end_time": "16:05", "late_return": "penalize"},
            {"add_minutes": 70, "max_busy_minutes": 430},
        ),
        ({"end_time": "16:00", "pace": "packed"}, {"add_minutes": 10, "end_time": "16:10:00"}),
        (
            {"end_time": "16:00"},
            {"add_minutes": 70, "end_time": "16:10:00", "max_busy_minutes": 430},
        ),
    ],
)
def test_a_remedy_raises_only_what_is_in_the_way(fields, raised):
    places = [visit("a", 200), visit("x", 200)]
    assert remedies_of(places, "a", **fields)[1] == {"day": 1} | raised


def test_a_longer_day_is_no_remedy_for_a_clash_of_hours():
    places = [visit(id_, 60, opening_hours="09:00-10:30") for id_ in "ax"]
    assert remedies_of(places, "a") == [{"day": 1, "drop": ["a"]}]


def test_a_place_too_long_for_the_days_hours_fits_a_longer_day():
    [remedy] = remedies_of([visit("x", 170)], "", end_time="12:00")
    assert (remedy["add_minutes"], remedy["end_time"]) == (10, "12:10:00")


def test_a_summer_sunset_after_the_days_end_is_named_and_fits_a_longer_day():
    request = {"hotel": HOTEL, "places": [near_hotel("x", when="sunset")], "days": 1}
    request |= {"end_time": "21:00"}
    entry = skipped(evaluated(request | {"pace": "relaxed", "start_date": "2027-06-21"}, ""), "x")
    assert "Day 1 runs from 09:00 to 21:00. The sun sets at 21:5" in entry["message"]
    assert "22:13" < entry["remedies"][0]["end_time"] < "22:30"


def test_a_trip_without_a_pace_gets_none():
    request = even_trip([visit("a", 400), visit("x", 400)])
    assert skipped(evaluated(request, "a"), "x")["remedies"] == []


def crowded_day(seed):
    rng = random.Random(seed)
    stops = [visit(f"s{n}", rng.choice([20, 30, 40]), rating=rng.uniform(3, 5)) for n in range(7)]
    others = [visit(f"x{n}", rng.randrange(150, 300), rating=3) for n in range(24)]
    return even_trip(stops + others, pace="relaxed"), tuple(stop["id"] for stop in stops)


@pytest.mark.parametrize("seed", range(3))
def test_the_twenty_worth_most_get_the_least_that_brute_force_finds(seed):
    request, route = crowded_day(seed)
    rules, result = Rules(request), evaluated(request, route)
    sets = [each for count in range(1, 8) for each in combinations(route, count)]
    sets.sort(key=lambda stops: rules.worth_of([stops]))
    by_worth = sorted(result["skipped"], key=lambda each: -rules.worth[each["id"]])
    assert all(each["remedies"] for each in by_worth[:20])
    for entry in by_worth[:20:7]:
        least = next(
            s for s in sets if is_remedy(rules, [route], entry["id"], {"day": 1, "drop": s})
        )
        found = rules.worth_of([entry["remedies"][0]["drop"]])
        assert found == pytest.approx(rules.worth_of([least]))


def test_past_its_bound_on_work_the_search_for_drops_is_greedy_and_still_true(monkeypatch):
    monkeypatch.setattr(module, "_MOST_SETS", 0)
    request, route = crowded_day(0)
    drops = [
        each["remedies"][0]["drop"]
        for each in evaluated(request, route)["skipped"]
        if each["remedies"]
    ]
    assert len(drops) == 20
    assert min(map(len, drops)) < len(route)


def test_none_is_sought_once_the_caller_gives_up():
    problem = built(crowded_day(0)[0]).problem
    found = [module.remedies(problem, [list(range(7))], (), [7], Deadline(t)) for t in (600, 0)]
    assert [len(each[7]) for each in found] == [2, 0]
