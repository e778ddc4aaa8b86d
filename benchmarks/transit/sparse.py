"""Plans with one bus an hour, beside the best of all orders on real departures."""

import random
from collections.abc import Iterator
from datetime import timedelta
from itertools import chain, product
from pathlib import Path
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
from tripsmith.model.problem import NEVER
from tripsmith.planning.build import build_problem
from tripsmith.planning.resolve import resolve
from tripsmith.rules.checker import Checker
from tripsmith.rules.insertion import day_loss
from tripsmith.rules.objective import is_better
from tripsmith.types import Result

TRIP_COUNT = 30
AREAS = {"town": (0, 0, 4), "village": (VILLAGE_KM, 0, 0.4), "island": (*ISLAND, 0.2)}
"""The south-west corner and the width, in kilometres."""


def measure(_data: Path, catalogs: Path) -> Iterator[Figure]:
    valley_catalogs(catalogs.parent)
    best_count = 0
    for seed in range(TRIP_COUNT):
        request = _trip(random.Random(seed))
        result = tripsmith.plan(request, catalogs=catalogs)
        audit(request, result, valley_timetable, catalogs)
        best_count += _is_best(request, result, catalogs)
    yield Figure(f"Of {TRIP_COUNT} plans, those that none beats", best_count, at_least=TRIP_COUNT)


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


def _is_best(request: dict[str, Any], result: Result, catalogs: Path) -> bool:
    """An evaluation, which routes each ride on its own, must also give the same days."""
    trip = resolve(request, CatalogFolder(catalogs).find, None, catalogs).trip
    problem, ids = build_problem(trip, is_searched=True).problem, [each.id for each in trip.places]
    routes = [
        [ids.index(str(stop["id"])) for stop in day["stops"] if stop["kind"] == "place"]
        for day in result["days"]
    ]
    own = request | {"routes": [[ids[place] for place in route] for route in routes]}
    assert tripsmith.evaluate(own, catalogs=catalogs)["days"] == result["days"]
    planned, checker = Checker(problem).trip(routes), Checker(problem)
    days = []
    for day in range(len(routes)):
        orders = sorted(_valid_routes(checker, day, []), reverse=True)
        days.append({frozenset(route): route for _, route in orders}.values())
    plans = (list(plan) for plan in product(*days) if len({*chain(*plan)}) == sum(map(len, plan)))
    return not any(is_better(checker.trip(plan).rank, planned.rank) for plan in plans)


def _valid_routes(
    checker: Checker, day: int, route: list[int]
) -> Iterator[tuple[float, list[int]]]:
    """All that begin so, with their loss."""
    if not checker.day(day, route).broken:
        yield day_loss(checker.data, checker.plan, day), route
    if checker.plan.trace.leave[: checker.data.days[day].break_count + 1, len(route)].min() < NEVER:
        for onward in set(range(checker.data.place_count)).difference(route):
            yield from _valid_routes(checker, day, [*route, onward])
