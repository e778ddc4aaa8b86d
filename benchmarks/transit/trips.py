"""Seeded trips in two real cities, each held against its feed's own rows."""

import traceback
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import tripsmith
from benchmarks.figures import Figure
from benchmarks.transit.cities import real_region
from tests.support.transit_trips import audit, city_timetable, seeded_trip
from tripsmith.catalogs.folder import CatalogFolder
from tripsmith.planning.build import build_problem
from tripsmith.planning.resolve import resolve
from tripsmith.rules.checker import Checker
from tripsmith.types import Result

TRIP_COUNT = 100


def measure(data: Path, catalogs: Path) -> Iterator[Figure]:
    broken = ride_count = crowded = false = 0
    for seed in range(TRIP_COUNT):
        request = seeded_trip(seed)
        city = real_region(data, request["catalog"], catalogs).name
        try:
            result = tripsmith.plan(request, catalogs=catalogs)
            ride_count += audit(request, result, partial(city_timetable, data, city), catalogs)
            no_room = [each["id"] for each in result["skipped"] if each["reason"] == "no_room"]
            crowded, false = (
                crowded + len(no_room),
                false + len(_fitting(request, result, no_room, catalogs)),
            )
        except (AssertionError, tripsmith.PlanningError):
            broken += 1
            print(f"Seed {seed}: {traceback.format_exc(-1)}")
    yield Figure(f"Of {TRIP_COUNT} trips, those that break a rule or fail", broken, at_most=0)
    yield Figure("Rides found in the feeds' rows", ride_count, at_least=TRIP_COUNT)
    yield Figure(f"Of {crowded} places with `no_room`, those that fit", false, at_most=0)


def _fitting(
    request: dict[str, Any], result: Result, left_out: list[str], catalogs: Path
) -> set[str]:
    """Every position is tried by the rules of an evaluation. The pace may give way no further."""
    trip = resolve(request, CatalogFolder(catalogs).find, None, catalogs).trip
    checker, ids = Checker(build_problem(trip).problem), [each.id for each in trip.places]
    found = set()
    for index, day in enumerate(result["days"]):
        route = [ids.index(str(stop["id"])) for stop in day["stops"] if stop["kind"] == "place"]
        excess = checker.day(index, route).totals.excess
        for id_ in left_out:
            for at in range(len(route) + 1):
                tried = checker.day(index, [*route[:at], ids.index(id_), *route[at:]])
                if not tried.broken and tried.totals.excess <= excess:
                    found.add(id_)
    return found
