"""How long plans and an import take."""

import random
import resource
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

import psutil

import tripsmith
from benchmarks.figures import Figure
from benchmarks.transit import metropolis
from benchmarks.transit.cities import real_region
from tests.support import maps
from tests.support.transit_trips import CITIES, seeded_trip
from tripsmith.types import PlannedDay

RUNS = 5
AREAS = {name: (city.first_date, city.bounds) for name, city in CITIES.items()}
AREAS["porto_alegre"] = "2019-05-13", (-30.075, -51.225, -30.015, -51.16)
_METROPOLIS = metropolis.MONDAY, (*maps.point(6_000, 6_000), *maps.point(18_000, 18_000))


def in_real_cities(data: Path, catalogs: Path) -> Iterator[Figure]:
    for city in AREAS:
        real_region(data, city, catalogs)
        days = CITIES[city].most_days if city in CITIES else 3
        yield from _timings(city, catalogs, 10, 1, target=None)
        yield from _timings(city, catalogs, 40, days, target=2)


def in_the_metropolis(_data: Path, catalogs: Path) -> Iterator[Figure]:
    """The import is a process of its own, so that its memory can be told."""
    streets = metropolis.write_map(catalogs.parent / "metropolis.osm.pbf")
    feed = metropolis.write_feed(catalogs.parent / "metropolis.zip")
    command = [str(Path(sys.executable).with_name("tripsmith")), "region", "add", "metropolis"]
    command += [str(streets), "--mode", "foot", "--gtfs", str(feed), "--catalogs", str(catalogs)]
    started = _cpu_seconds()
    subprocess.run(command, check=True, capture_output=True)
    seconds = _cpu_seconds() - started
    yield Figure(f"`region add` with {metropolis.STOP_TIMES:,} stop times", seconds, "s", 60)
    yield Figure("Peak memory of its largest process", _peak(resource.RUSAGE_CHILDREN), "MB", 1500)
    yield from _timings("metropolis", catalogs, 40, 3, target=1)
    for days, limit in ((7, 2), (60, 10), (60, 2)):
        request = _trip("metropolis", limit, 1000, days) | {"solver": {"time_limit_seconds": limit}}
        started = time.perf_counter()
        planned = tripsmith.plan(request, catalogs=catalogs)["days"]
        name = f"1,000 places over {days} days, with a limit of {limit} s"
        yield Figure(name, time.perf_counter() - started, "s", round(1.1 * limit, 1))
        yield Figure("Its emptiest day's stops", min(map(len, _routes(planned))), at_least=1)
    yield Figure("Peak memory of these", _peak(resource.RUSAGE_SELF), "MB", 500)


def _trip(city: str, seed: int, place_count: int, days: int) -> dict[str, Any]:
    """In the metropolis, within the middle 12 km."""
    rng, request = random.Random(seed), seeded_trip(seed, "helsinki", place_count, days)
    on, (south, west, north, east) = AREAS.get(city, _METROPOLIS)
    for point in [request["hotel"], *request["places"]]:
        point |= {"lat": rng.uniform(south, north), "lon": rng.uniform(west, east)}
    return {**request, "catalog": city, "start_date": on}


def _routes(days: list[PlannedDay]) -> list[list[str]]:
    return [[stop["id"] for stop in day["stops"] if stop["id"]] for day in days]


def _timings(
    city: str, catalogs: Path, count: int, days: int, target: float | None
) -> Iterator[Figure]:
    """Every run has new points, so only the region is warm."""
    tripsmith.plan(_trip(city, 0, 5, days), catalogs=catalogs)
    plans, evaluations = [], []
    for run in range(1, RUNS + 1):
        request, started = _trip(city, 8 * run, count, days), _cpu_seconds()
        routes = _routes(tripsmith.plan(request, catalogs=catalogs)["days"])
        plans.append((planned := _cpu_seconds()) - started)
        tripsmith.evaluate(request | {"routes": routes}, catalogs=catalogs)
        evaluations.append(_cpu_seconds() - planned)
    span = "one day" if days == 1 else f"{days} days"
    yield Figure(f"{city}: a plan of {count} places over {span}", median(plans), "s", target)
    if target:
        yield Figure(f"{city}: its evaluation", median(evaluations), "s", 2)


def _peak(who: int) -> float:
    return resource.getrusage(who).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def _cpu_seconds() -> float:
    """With the street servers', and that of the processes that have ended."""
    own = psutil.Process()
    return float(sum(sum(each.cpu_times()[:4]) for each in (own, *own.children(recursive=True))))
