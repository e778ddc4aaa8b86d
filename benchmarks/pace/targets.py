"""Whether days leave room to breathe, and hold what the traveller asked for."""

import random
import time
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import partial
from itertools import groupby
from pathlib import Path
from statistics import fmean
from typing import Any

import tripsmith
from benchmarks.figures import verdict
from benchmarks.pace.trips import DINNER, PACES, seeded_trip
from benchmarks.reference import Request
from benchmarks.report import markdown_table
from tests.support.checker import routes_of
from tests.support.oracle.request import seconds
from tests.support.oracle.travel import kilometres
from tests.support.rules import Rules
from tests.support.trips import LUNCH
from tripsmith.catalogs.folder import CatalogFolder
from tripsmith.model.travelers import Travelers
from tripsmith.regions.hotels import likely_hotels

Result = Mapping[str, Any]
Sample = tuple[str, Request, frozenset[str]]
"""Its sort, its request and its famous sights."""

OVERRUN = 1.1
_TARGETS = {
    "at limit": ("Suggested days within 15 min of the busy limit", 0, 0.1),
    "fill": ("Their mean fill", 0.7, 0.9),
    "run": ("Their days with four of a kind running", 0, 0),
    "own at limit": ("Days as near the limit, where an own list does not all fit", 0, 0.1),
    "famous": ("Famous sights kept, with popularity, where they take under half the time", 0.95, 1),
    "wronged": ("Plans that leave out an own place for suggestions or a free day", 0, 0),
    "ignored": ("Edits that leave out the added place", 0, 0),
    "meal": ("Days out that lack a meal that was asked for, with no warning", 0, 0),
    "thin": ("Days under 30% full, with 10 places in 7 days", 0, 0.1),
    "booking": ("Days with a booking that miss it, with all 10% longer", 0, 1),
    "visit": ("Days that lose half a visit, with all 10% longer", 0, 1),
}


def sections(count: int, catalogs: Path | None) -> dict[str, str]:
    samples, found = [*_in_cities(count), *_in_regions(catalogs)], defaultdict(list)
    tripsmith.plan(samples[0][1])  # It loads the kernels.
    for sample in samples:
        for key, value in _measured(sample, catalogs):
            found[key].append(value)
    rows = []
    for key, (title, least, most) in _TARGETS.items():
        mean = fmean(found[key] or [0])
        target = f"{least:.0%} to {most:.0%}" if most else "0"
        judged = [target, verdict(least <= mean <= most)] if most < 1 or least else ["", ""]
        rows.append([title, f"{mean:.0%} of {len(found[key])}", *judged])
    for key, title in ("plan", "CPU time for a plan"), ("edit", "For an edit"):
        rows.append([title, f"{fmean(found[key] or [0]):.2f} s", "", ""])
    headings = [f"Of {len(samples)} trips", "Measured", "Target", ""]
    return {"pace-targets": markdown_table(headings, rows)}


def _in_cities(count: int) -> Iterator[Sample]:
    for seed in range(count):
        trip, rng = seeded_trip(seed), random.Random(seed)
        request, places = trip.request | {"breaks": [LUNCH]}, trip.request["places"]
        ideas = [place | {"suggested": n >= 2} for n, place in enumerate(places)]
        fewer_days = {"days": max(1, len(places) // 10), "breaks": [LUNCH, DINNER]}
        yield "suggested", request | fewer_days | {"places": ideas}, frozenset()
        yield "few", request | {"places": rng.sample(places, 10), "days": 7}, frozenset()
        always_open = (p for p in places if "opening_hours" not in p and p["visit_minutes"] < 100)
        booked = min(always_open, key=partial(kilometres, request["hotel"]), default=None)
        booking = {"day": 1, "at": rng.choice(["11:30", "15:00", "16:30"])}
        own = [place | (booking if place is booked else {}) for place in places]
        famous = trip.famous if trip.has_popularity else frozenset()
        yield "own", request | {"places": own}, famous


def _in_regions(catalogs: Path | None) -> Iterator[Sample]:
    for name in sorted(each.name for each in catalogs.iterdir()) if catalogs else ():
        if not (catalog := CatalogFolder(catalogs).find(name)):
            continue
        hotel = likely_hotels(catalog, "foot", (), Travelers())[0]
        request: Request = {"catalog": name, "hotel": hotel, "start_date": "2027-06-08"}
        for days, (pace, mode) in enumerate(zip(PACES, ("car", "foot"), strict=False), 2):
            asked = {"days": days, "suggest": 12 * days, "pace": pace, "travel": {"mode": mode}}
            yield "suggested", request | asked | {"breaks": [LUNCH]}, frozenset()


def _measured(sample: Sample, catalogs: Path | None) -> Iterator[tuple[str, float]]:
    """The edit makes the best suggestion that found no room the traveller's own."""
    request, started = sample[1], time.process_time()
    result = tripsmith.plan(request, catalogs=catalogs)
    yield "plan", time.process_time() - started
    ideas = (each for each in result["skipped"] if each["suggested"] and each["remedies"])
    if added := next((each["id"] for each in ideas), None):
        started = time.process_time()
        revised = tripsmith.revise(request, result, add=[added], catalogs=catalogs)
        yield "edit", time.process_time() - started
        yield "ignored", added in [each["id"] for each in revised["skipped"]]
    yield from _observations(*sample, result)


def _observations(
    sort: str, request: Request, famous: frozenset[str], result: Result
) -> Iterator[tuple[str, float]]:
    is_warned = any(each["code"] == "break_missed" for each in result["warnings"])
    days = [day for day, route in zip(result["days"], routes_of(result), strict=True) if route]
    for day in days:
        busy, limit = day["busy_seconds"], day["busy_limit_seconds"]
        had = {stop.get("meal") or stop["name"] for stop in day["stops"]}
        yield "meal", not is_warned and any(meal["name"] not in had for meal in request["breaks"])
        if sort == "few":
            yield "thin", busy < 0.3 * limit
        if sort == "own" and any(each["reason"] == "no_room" for each in result["skipped"]):
            yield "own at limit", limit - busy <= 15 * 60
        if sort == "suggested":
            kinds = groupby(stop["tags"][:1] for stop in day["stops"] if stop["kind"] == "place")
            yield "run", any(kind and len(list(run)) >= 4 for kind, run in kinds)
            yield from [("at limit", limit - busy <= 15 * 60), ("fill", busy / limit)]
    if "catalog" in request:
        return
    rules, routes = Rules(request), routes_of(result)
    yield "wronged", any(rules.shortcomings(routes))
    reasons = {each["id"]: each["reason"] for each in result["skipped"]}
    if sum(map(rules.visit_seconds, famous)) < rules.days[0].busy.value * len(routes) / 2:
        possible = (p for p in famous if reasons.get(p) in (None, "no_room", "not_worth_it"))
        yield from (("famous", place not in reasons) for place in possible)
    for day in days:
        yield from _with_overrun(rules, day)


def _with_overrun(rules: Rules, day: Result) -> Iterator[tuple[str, float]]:
    """The traveller sets out as planned, keeps the order, and takes every break in full."""
    now, loses_half = float(seconds(day["start"])), False
    for stop in day["stops"]:
        start, end = seconds(stop["start"]), seconds(stop["end"])
        if stop.get("during") == "visit":
            continue
        now += OVERRUN * stop["travel_seconds"]
        if stop["kind"] != "place":
            length = 0 if stop["kind"] == "hotel" else end - start
            now = (now if stop.get("during") or not length else max(now, start)) + length
            continue
        if "at" in rules.points[stop["id"]]:
            yield "booking", now > start
        spans = rules.spans(stop["id"], day["day"] - 1)
        closes = min(closes for _, closes in spans if closes >= end)
        now = max(now, start)
        loses_half |= closes - now < (end - start) / 2
        now += OVERRUN * (end - start)
    yield "visit", loses_half
