"""Seeded trips between two towns on different clocks, held against brute force."""

import random
from itertools import pairwise

import pytest

import tripsmith
from tests.support.checker import routes_of
from tests.support.mixed_trips import RULES, TAGS
from tests.support.oracle.journeys import Journey
from tests.support.oracle.request import seconds
from tests.support.outcomes import brief_solver

pytestmark = pytest.mark.slow

TOWNS = {"porto": (41.15, -8.61), "madrid": (40.42, -3.7)}
HOURS = ["24/7", "24/7", "09:00-17:00", "10:00-13:00,15:00-19:00", "14:00-22:00"]
FITS_NOWHERE = {"closed", "too_long", "ruled_out", "unreachable"}


def journey(seed, place_count):
    """A request, and the calls that its days must make."""
    rng = random.Random(f"journey {seed}")

    def point(id_, town):
        lat, lon = (round(axis + rng.uniform(-0.04, 0.04), 5) for axis in TOWNS[town])
        return {"id": id_, "lat": lat, "lon": lon}

    hotels, stations = ({t: point(f"{kind}-{t}", t) for t in TOWNS} for kind in ("inn", "station"))

    def ride(day, towns, hour):
        ends = {"from": stations[towns[0]], "to": stations[towns[1]]}
        times = {"depart": f"{hour}:{rng.choice([10, 45])}", "arrive": f"{hour + 3}:00"}
        margin = rng.choice([0, 20, 90])
        return {"mode": "train", "day": day, **ends, **times, "margin_minutes": margin}

    town, other = rng.sample(list(TOWNS), 2)
    has_luggage, days, calls = rng.random() < 0.7, [], []
    for day in range(1, rng.randint(1, 2) + 1):
        hotel, kind = hotels[town], rng.choice(["move", "move", "outing", "arrive", "leave"])
        fetch, leave = ("fetch_bags", hotel["id"]), ("leave_bags", hotels[other]["id"])
        days.append({"from": hotel, "to": hotel, "start_time": "08:00", "end_time": "22:30"})
        if kind == "move":
            days[-1]["to"] = hotels[other]
            today = [fetch, ("ride", ride(day, (town, other), rng.randint(10, 17))), leave]
            town, other = other, town
        elif kind == "outing":
            today = [("ride", ride(day, (town, other), 10)), ("ride", ride(day, (other, town), 18))]
        elif kind == "arrive" and day == 1:
            days[-1] |= {"from": stations[town], "start_time": "13:00"}
            today = [("leave_bags", hotel["id"])]
        else:
            today = []
        calls.append([call for call in today if has_luggage or call[0] == "ride"])
    places = [
        point(f"p{n}", rng.choice(list(TOWNS)))
        | {"visit_minutes": rng.choice([30, 90, 150]), "opening_hours": rng.choice(HOURS)}
        | {"tags": rng.sample(TAGS, 1)}
        for n in range(place_count)
    ]
    for place in places:
        town_of = min(TOWNS, key=lambda name: abs(TOWNS[name][1] - place["lon"]))
        place |= {"to": point(f"{place['id']}-end", town_of)} if rng.random() < 0.25 else {}
    arrives = days[0]["from"] in stations.values()
    request = {
        "pace": "moderate",
        "hotel": days[0]["to" if arrives else "from"],
        "places": places,
        "days": days,
        "rides": [ride for today in calls for kind, ride in today if kind == "ride"],
        "start_date": "2027-06-08",
        "luggage": has_luggage,
        "breaks": [],
        "travel": {"mode": "taxi"},
        "max_busy_minutes": rng.choice([300, 480, 700]),
        "max_walk_km": 100,
        "booking_margin_minutes": 0,
        "solver": brief_solver(seed=seed),
    }
    if rng.random() < 0.25:
        request["max_places_per_day"] = rng.randint(1, 2)
    for rule in ("when", "entry_times", "on_days", "after", "groups", "own_days", "keep_days"):
        if rng.random() < 0.2:
            RULES[rule](rng, request, False)
    return request, calls


def check_told(oracle, result):
    """The stops are in an order that can be made, and the steps leave no gap."""
    for index, day in enumerate(result["days"]):
        calls = iter(oracle.calls[index])
        stops = [
            ("place", stop["id"]) if stop["kind"] == "place" else next(calls)
            for stop in day["stops"]
            if stop["purpose"] != "rest"
        ]
        told = [s["purpose"] or s["kind"] for s in day["stops"] if s["purpose"] != "rest"]
        assert told == [kind for kind, _ in stops] and not list(calls)
        busy = oracle.busy_seconds(index, stops)
        assert busy is not None
        assert busy == day["busy_seconds"] or len(stops) < len(day["stops"])
        rides = [stop for stop in day["stops"] if stop["kind"] == "ride"]
        for stop, (_, ride) in zip(rides, (c for c in stops if c[0] == "ride"), strict=True):
            assert (stop["start"][:5], stop["end"][:5]) == (ride["depart"], ride["arrive"])
            assert seconds(stop["start"]) - seconds(stop["arrive"]) >= ride["margin_minutes"] * 60
        assert all(one["end"] == other["start"] for one, other in pairwise(day["steps"]))


def test_every_plan_can_be_made_and_gives_true_reasons():
    planned = 0
    for seed in range(60):
        request, calls = journey(seed, 4)
        oracle = Journey(request, calls)
        plans = list(oracle.valid_plans())
        try:
            result = tripsmith.plan(request)
        except tripsmith.RequestError:
            assert not plans, seed
            continue
        routes, planned = routes_of(result), planned + 1
        assert tuple(routes) in plans, seed
        check_told(oracle, result)
        assert result["summary"]["requested"] == 4
        assert result["summary"]["visited"] == 4 - len(result["skipped"])
        for each in result["skipped"]:
            with_it = [plan for plan in plans if any(each["id"] in route for route in plan)]
            without = [[tuple(p for p in r if p != each["id"]) for r in plan] for plan in with_it]
            if each["reason"] in FITS_NOWHERE:
                assert [()] * len(routes) not in without, (seed, each)
            assert (routes in without) == (each["reason"] == "not_worth_it"), (seed, each)
    assert planned >= 50


def test_the_search_finds_the_fullest_plan_when_all_of_it_must_be_visited_in_order():
    planned = 0
    for seed in range(100, 140):
        request, calls = journey(seed, 4)
        plans = list(Journey(request, calls).valid_plans())
        fullest = max(plans, key=lambda plan: sum(map(len, plan)), default=[])
        for place in request["places"]:
            place["must_visit"] = any(place["id"] in route for route in fullest)
        for day, route in zip(request["days"], fullest, strict=False):
            day |= {"order": list(route), "locked": seed % 4 == 0} if seed % 2 == 0 else {}
        if plans:
            result, planned = tripsmith.plan(request), planned + 1
            assert set().union(*routes_of(result)) >= set().union(*fullest), seed
            check_told(Journey(request, calls), result)
    assert planned >= 34


def test_an_evaluation_finds_a_fault_just_where_no_order_of_the_calls_will_do():
    verdicts = []
    for seed in range(200, 320):
        (request, calls), rng = journey(seed, 4), random.Random(seed)
        chosen = rng.sample([place["id"] for place in request["places"]], rng.randint(0, 3))
        routes = [chosen[day :: len(calls)] for day in range(len(calls))]
        violations = tripsmith.evaluate(request | {"routes": routes})["violations"]
        assert Journey(request, calls).is_valid(routes) == (not violations), (seed, violations)
        verdicts.append({each["code"] for each in violations})
    assert verdicts.count(set()) > 25 and any("missed_ride" in each for each in verdicts)
