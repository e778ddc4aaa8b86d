"""Plans with one bus an hour, beside the best of all orders on real departures."""

import random
from collections.abc import Iterator
from datetime import timedelta
from itertools import product
from pathlib import Path
from statistics import fmean
from typing import Any

import tripsmith
from benchmarks.figures import Figure
from tests.support.feeds import MONDAY
from tests.support.transit_trips import HOURS, LIMITS, LUNCH, audit
from tests.support.valley import (
    ISLAND,
    VILLAGE_KM,
    place,
    valley_catalogs,
    valley_timetable,
    valley_trip,
)
from tripsmith.catalogs.folder import CatalogFolder
from tripsmith.itinerary.timer import NO_TROUBLE, Timer
from tripsmith.planning.build import build_problem
from tripsmith.planning.resolve import resolve

TRIP_COUNT = 30
AREAS = {"town": (0, 0, 4), "village": (VILLAGE_KM, 0, 0.4), "island": (*ISLAND, 0.2)}
"""The south-west corner and the width, in kilometres."""


def measure(_data: Path, catalogs: Path) -> Iterator[Figure]:
    valley_catalogs(catalogs.parent)
    gaps = []
    for seed in range(TRIP_COUNT):
        request = _trip(random.Random(seed))
        result = tripsmith.plan(request, catalogs=catalogs)
        audit(request, result, valley_timetable, catalogs)
        best = _best_share(request, catalogs)
        gaps.append(100 * round(1 - result["summary"]["worth_share"] / best, 9) if best else 0)
    yield Figure(f"Of {TRIP_COUNT} plans, those with the most worth possible", gaps.count(0))
    yield Figure("Worth lost, mean", fmean(gaps), "%")
    yield Figure("Worth lost, at most", max(gaps), "%")


def _trip(rng: random.Random) -> dict[str, Any]:
    def somewhere(id_: str) -> Any:
        west, south, width = AREAS[rng.choice(["town", "town", "village", "village", "island"])]
        return place(id_, west + rng.uniform(0, width), south + rng.uniform(0, 0.2))

    days = rng.choice([1, 1, 2])
    places = [
        somewhere(f"p{n}")
        | {"visit_minutes": rng.choice([30, 45, 60, 90, 120]), "rating": rng.randint(38, 48) / 10}
        | {"opening_hours": rng.choice(HOURS)}
        for n in range(rng.randint(5, 6) + days)
    ]
    request: dict[str, Any] = valley_trip(*places, on=MONDAY + timedelta(rng.choice([0, 0, 5, 6])))
    return request | {
        "hotel": place("inn", rng.choice([0, 0, 0, VILLAGE_KM])),
        "days": days,
        "pace": rng.choice(list(LIMITS)),
        "breaks": [LUNCH] * rng.randint(0, 1),
        "end_time": rng.choice(["18:00", "21:00"]),
    }


def _best_share(request: dict[str, Any], catalogs: Path) -> float:
    built = build_problem(resolve(request, CatalogFolder(catalogs).find, None, catalogs).trip)
    timer, worth = Timer(built.problem, built.travel, ()), built.problem.worth
    days = [set(_possible_visits(timer, day, ())) for day in range(request["days"])]
    plans = ([place for day in plan for place in day] for plan in product(*days))
    most = max(worth[visits].sum() for visits in plans if len(set(visits)) == len(visits))
    return float(most / worth.sum())


def _possible_visits(timer: Timer, day: int, route: tuple[int, ...]) -> Iterator[frozenset[int]]:
    """Of all the routes that begin so."""
    if timer.trouble(day, route) == NO_TROUBLE:
        yield frozenset(route)
    if all(stop.on_time and stop.has_way for stop in timer.timetable(day, route).stops):
        for onward in set(range(timer.problem.place_count)).difference(route):
            yield from _possible_visits(timer, day, (*route, onward))
