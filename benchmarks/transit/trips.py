"""Seeded trips in two real cities, each held against its feed's own rows."""

import traceback
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import tripsmith
from benchmarks.figures import Figure
from benchmarks.transit.cities import real_region
from tests.support.transit_trips import audit, city_timetable, seeded_trip

TRIP_COUNT = 50


def measure(data: Path, catalogs: Path) -> Iterator[Figure]:
    broken = ride_count = 0
    for seed in range(TRIP_COUNT):
        request = seeded_trip(seed)
        city = real_region(data, request["catalog"], catalogs).name
        try:
            result = tripsmith.plan(request, catalogs=catalogs)
            ride_count += audit(request, result, partial(city_timetable, data, city), catalogs)
        except (AssertionError, tripsmith.PlanningError):
            broken += 1
            print(f"Seed {seed}: {traceback.format_exc(-1)}")
    yield Figure(f"Of {TRIP_COUNT} trips, those that break a rule or fail", broken, at_most=0)
    yield Figure("Rides found in the feeds' rows", ride_count, at_least=TRIP_COUNT)
