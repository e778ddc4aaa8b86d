"""Rides that depend on the time of day, against the oracle, on trips that mix the other rules."""

import random
from collections import Counter
from itertools import pairwise

import pytest

import tripsmith
from tests.support.mixed_trips import mixed_trip
from tests.support.oracle.request import seconds
from tests.support.outcomes import built
from tests.support.rules import Rules
from tests.support.searches import named
from tripsmith.itinerary.schedule import Scheduler
from tripsmith.model.problem import NEVER
from tripsmith.model.solver import Solver
from tripsmith.rules.checker import Checker
from tripsmith.rules.rides import latest_departure
from tripsmith.search.driver import warm_up

pytestmark = pytest.mark.slow

TIMES = ["07:00", "08:30", "09:00", "11:00", "12:30", "13:00", "17:00", "19:30"]
RULES = ["breaks", "meal", "when", "entry_times", "last_entry", "open_end", "travel"]


@pytest.fixture(autouse=True)
def _compiled():
    warm_up(solver=Solver())


def varying_trips(seeds, *rules):
    """(problem, oracle), by `traffic` or by `seconds_by_time`, which has shut roads too."""
    for seed in seeds:
        rng = random.Random(seed)
        request = mixed_trip(seed, (5, 9), (1, 2), rules=[*rng.sample(RULES, 3), *rules])
        travel, times = request["travel"], rng.sample(TIMES, rng.randint(1, 6))
        if "matrix" not in travel or rng.random() < 0.3:
            travel["traffic"] = {time: rng.choice([0.8, 1, 1.1, 1.6, 2.5]) for time in times}
        else:
            rows = travel["matrix"].pop("seconds")
            travel["matrix"]["seconds_by_time"] = {
                time: [[_varied(rng, cell) for cell in row] for row in rows] for time in times
            }
        try:
            yield built(request).problem, Rules(request)
        except tripsmith.RequestError:
            continue


def _varied(rng, cell):
    return cell and (None if rng.random() < 0.03 else round(cell * rng.uniform(1, 2.5)) + 1)


def grown_days(problem, checker):
    """(day, route, each insertion into it), as each day grows at random."""
    rng = random.Random(0)
    for day in range(len(problem.days)):
        valid = [[]]
        while valid and len(route := rng.choice(valid)) < 5:
            others = (place for place in range(problem.place_count) if place not in route)
            longer = [[*route[:n], p, *route[n:]] for p in others for n in range(len(route) + 1)]
            yield day, route, longer
            valid = [grown for grown in longer if not checker.day(day, grown).broken]


def test_a_ride_is_the_oracles_never_arrives_later_for_leaving_sooner_and_can_be_inverted():
    departures, varied = range(6 * 3600, 21 * 3600, 757), 0
    for problem, rules in varying_trips(range(30)):
        checker, start = Checker(problem), problem.days[0].start
        for leg in pairwise(range(problem.place_count)):
            if not rules.travel.leg(*named(rules, leg)):
                continue
            rides = [checker.ride(0, *leg, depart).seconds for depart in departures]
            wanted = [rules.travel.seconds(*named(rules, leg), depart) for depart in departures]
            assert rides == [min(each, NEVER) for each in wanted]
            arrivals = [min(sum(each), NEVER) for each in zip(departures, rides, strict=True)]
            assert arrivals == sorted(arrivals)
            varied += len(set(rides)) > 1
            for by in departures:
                last = latest_departure(checker.data, 0, *leg, by)
                assert last < start or last + checker.ride(0, *leg, last).seconds <= by
                later = max(last + 1, start)
                assert later + checker.ride(0, *leg, later).seconds > by
    assert varied > 50


def test_a_day_ends_when_the_oracle_says_and_its_timetable_is_the_one_that_was_judged():
    seen = Counter()
    for problem, rules in varying_trips(range(60)):
        checker = Checker(problem)
        for day, _, longer in grown_days(problem, checker):
            for route in longer[::3]:
                checked, where = checker.day(day, route), (rules.request["solver"], day, route)
                end = None if checked.broken else checked.end
                assert end == rules.timing(day, named(rules, route)).end, where
                seen[end is None] += 1
                if end and problem.pace:
                    load = checked.totals.busy_seconds, checked.totals.excess
                    told = Scheduler(problem, checker, day, route).timetable()
                    assert (told.end, told.busy_seconds, told.excess) == (end, *load), where
                    assert not told.timing_faults, where
    assert min(seen.values()) > 200


def test_the_scan_misses_no_place_that_the_check_would_take():
    taken = 0
    for problem, rules in varying_trips(range(100), "limits"):
        checker = Checker(problem)
        for day, route, longer in grown_days(problem, checker):
            if checker.day(day, route).broken:
                continue
            excess, fitting = checker.day(day, route).totals.excess, set()
            for grown in longer:
                checked, [place] = checker.day(day, grown), set(grown) - set(route)
                may_exceed = rules.places[place] in rules.must
                if not checked.broken and (may_exceed or checked.totals.excess <= excess):
                    fitting.add(place)
            others = set(range(problem.place_count)) - set(route)
            assert checker.fitting(day, route, others) == fitting, (rules.request["solver"], route)
            taken += len(fitting)
    assert taken > 500


def test_the_search_goes_to_the_far_place_when_the_road_is_clear():
    def table(far):
        return [[0, 600, far], [600, 0, far], [far, far, 0]]

    by_time = {"09:00": table(7200), "11:00": table(1800), "15:00": table(1800)}
    request = {
        "hotel": "inn",
        "days": 1,
        "end_time": "13:15",
        "breaks": [],
        "places": [{"id": "near", "visit_minutes": 110}, {"id": "far", "visit_minutes": 60}],
        "travel": {"matrix": {"ids": ["inn", "near", "far"], "seconds_by_time": by_time}},
    }
    [day] = tripsmith.plan(request)["days"]
    assert [(stop["id"], stop["travel_seconds"]) for stop in day["stops"]] == [
        ("near", 600),
        ("far", 1800),
    ]
    assert seconds(day["end"]) == seconds("13:00")
