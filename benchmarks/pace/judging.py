"""What a traveller would hold against one plan, found by the tests' naive oracle."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import tripsmith
from benchmarks.pace.reordering import fits_day, fits_somewhere
from benchmarks.pace.trips import CityTrip
from benchmarks.reference import Request
from tests.support.checker import audit, routes_of
from tests.support.oracle.reasons import is_remedy, with_longer_day
from tests.support.oracle.request import seconds
from tests.support.oracle.travel import kilometres
from tests.support.rules import Rules

Result = Mapping[str, Any]

LONG_WALK_METERS = 16_000
SHORT_RIDE_KM = 0.4
LONG_WAIT_SECONDS = 90 * 60
EMPTY_DAY = "empty day"
UNWARNED, FALSE_REMEDY, MOVED, AUDIT = "no warning", "false remedy", "moved", "audit"
LONG_WALK, SHORT_RIDE, LONG_WAIT = "long walk", "short ride", "long wait"


@dataclass
class Verdict:
    famous_kept: int
    famous_that_fit: int
    cpu_seconds: float
    worth: float
    busy_seconds: int
    travel_seconds: int
    remedies: int
    revisions: int = 0
    faults: dict[str, list[str]] = field(default_factory=dict)
    """What was found of each kind."""


def judge(trip: CityTrip) -> tuple[Verdict, Verdict]:
    """Of the plan without `pace`, and of the plan with it."""
    famous_that_fit = _famous_that_fit(trip)
    plain, _ = _judged(trip, trip.without_pace(), famous_that_fit)
    paced, result = _judged(trip, trip.request, famous_that_fit)
    moved = _moved_by_a_revision(trip.request, result)
    paced.revisions, paced.faults[MOVED] = moved is not None, moved or []
    return plain, paced


def _famous_that_fit(trip: CityTrip) -> int:
    """The most that one plan at this pace holds, when each is worth the same."""
    places = [
        {key: value for key, value in place.items() if key not in ("rating", "popularity")}
        | {"priority": 100 / (place["visit_minutes"] + 10)}
        for place in trip.request["places"]
        if place["id"] in trip.famous
    ]
    return int(tripsmith.plan(trip.request | {"places": places})["summary"]["visited"])


def _judged(trip: CityTrip, request: Request, famous_that_fit: int) -> tuple[Verdict, Result]:
    started = time.process_time()
    result = tripsmith.plan(request)
    cpu_seconds = time.process_time() - started
    rules, routes = Rules(request), routes_of(result)
    timings, left_out = rules.timings(routes), [each["id"] for each in result["skipped"]]
    remedies = [(e["id"], remedy) for e in result["skipped"] for remedy in e.get("remedies") or ()]
    verdict = Verdict(
        famous_kept=min(len(trip.famous.difference(left_out)), famous_that_fit),
        famous_that_fit=famous_that_fit,
        cpu_seconds=cpu_seconds,
        worth=rules.worth_of(routes),
        busy_seconds=sum(timing.busy for timing in timings),
        travel_seconds=sum(timing.travel for timing in timings),
        remedies=len(remedies),
    )
    waits = [stop for day in result["days"] for stop in day["stops"] if _is_long_wait(stop)]
    verdict.faults = {
        AUDIT: audit(request, result),
        EMPTY_DAY: _could_fill_an_empty_day(rules, routes, Rules(trip.request).days[0].busy.value),
        UNWARNED: _unwarned(rules, routes, {each["code"] for each in result["warnings"]}),
        FALSE_REMEDY: [f"{p} {r}" for p, r in remedies if not _holds(rules, routes, p, r)],
        LONG_WALK: [f"{each.walk} m" for each in timings if each.walk > LONG_WALK_METERS],
        SHORT_RIDE: _short_rides(rules, routes),
        LONG_WAIT: [stop["name"] for stop in waits],
    }
    return verdict, result


def _is_long_wait(stop: Result) -> bool:
    return bool(seconds(stop["start"]) - seconds(stop["arrive"]) > LONG_WAIT_SECONDS)


def _could_fill_an_empty_day(rules: Rules, routes: list[Any], limit_seconds: int) -> list[str]:
    return [
        f"{stop} to day {empty + 1}"
        for day, route in enumerate(routes)
        if len(route) > 1 and rules.timing(day, route).busy > 0.9 * limit_seconds
        for stop in route
        if rules.can_replace(routes, day, tuple(each for each in route if each != stop))
        for empty in range(len(routes))
        if not routes[empty] and _is_easy(rules.timing(empty, (stop,)))
    ]


def _is_easy(timing: Any) -> bool:
    return timing.end is not None and timing.end <= timing.day.end and not timing.excess


def _unwarned(rules: Rules, routes: list[Any], warnings: set[str]) -> list[str]:
    found = []
    for timing in rules.timings(routes):
        is_over = timing.busy > timing.busy_limit or timing.walk > timing.walk_limit
        due = {
            "late_return": timing.end > timing.day.end,
            "pace_exceeded": is_over or timing.margin_cut,
        }
        found += [code for code, is_due in due.items() if is_due and code not in warnings]
    return found


def _holds(rules: Rules, routes: list[Any], place: str, remedy: Result) -> bool:
    if is_remedy(rules, routes, place, remedy):
        return True
    day = remedy["day"] - 1
    if "add_minutes" in remedy:
        rules = Rules(with_longer_day(rules.request, remedy))
    stops = {*routes[day], place}.difference(remedy.get("drop", ()))
    return fits_day(rules, routes, day, stops) is True


def _short_rides(rules: Rules, routes: list[Any]) -> list[str]:
    legs = [
        leg
        for day, route in zip(rules.days, routes, strict=True)
        for leg in pairwise([day.origin, *route, day.destination])
        if rules.travel.mode == "car" and not rules.travel.leg(*leg).walk_meters
    ]
    points = rules.points
    return [f"{a} to {b}" for a, b in legs if 0 < kilometres(points[a], points[b]) < SHORT_RIDE_KM]


def _moved_by_a_revision(request: Request, result: Result) -> list[str] | None:
    """Plan again without one short stop and what was left out, then add the stop back.

    The stops that changed day, or None if there was no room for it without that.
    """
    planned = set().union(*routes_of(result))
    places = [place for place in request["places"] if place["id"] in planned]
    if len(places) < 2:
        return None
    added = min(places, key=lambda place: place["visit_minutes"])
    before = routes_of(tripsmith.plan(request | {"places": [p for p in places if p is not added]}))
    revised = request | {
        "places": [place | {"must_visit": place is added} for place in places],
        "initial_routes": [list(route) for route in before],
        "keep_days": True,
    }
    if not fits_somewhere(Rules(revised), before, added["id"]):
        return None
    after = routes_of(tripsmith.plan(revised))
    return [stop for old, new in zip(before, after, strict=True) for stop in old if stop not in new]
