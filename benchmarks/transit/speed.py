"""How long plans and an import take."""

import random
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any, cast
from unittest.mock import patch

import tripsmith
from benchmarks.figures import Figure
from benchmarks.transit import metropolis
from benchmarks.transit.cities import real_region
from tests.support import maps
from tests.support.transit_trips import CITIES, seeded_trip
from tripsmith.transit.raptor import find_journeys

RUNS = 3

MakeTrip = Callable[..., dict[str, Any]]


def in_real_cities(data: Path, catalogs: Path) -> Iterator[Figure]:
    for city in CITIES:
        real_region(data, city, catalogs)
        yield from _timings(city, partial(seeded_trip, city=city), catalogs, target=2)


def in_the_metropolis(_data: Path, catalogs: Path) -> Iterator[Figure]:
    """The import is a process of its own, so that its memory can be told."""
    streets = metropolis.write_map(catalogs.parent / "metropolis.osm.pbf")
    feed = metropolis.write_feed(catalogs.parent / "metropolis.zip")
    command = [str(Path(sys.executable).with_name("tripsmith")), "region", "add", "metropolis"]
    command += [str(streets), "--mode", "foot", "--gtfs", str(feed), "--catalogs", str(catalogs)]
    seconds = _seconds(lambda: subprocess.run(command, check=True, capture_output=True))
    yield Figure(f"`region add` with {metropolis.STOP_TIMES:,} stop times", seconds, "s", 60)
    yield Figure("Peak memory of its largest process", _peak(resource.RUSAGE_CHILDREN), "MB", 1500)
    yield from _timings("metropolis", _metropolitan_trip, catalogs, target=1)
    request = _metropolitan_trip(1, 1000, 7) | {"solver": {"time_limit_seconds": 2}}
    seconds = _seconds(partial(tripsmith.plan, request, catalogs=catalogs))
    yield Figure("1,000 places over 7 days, with a limit of 2 s", seconds, "s", 2.2)
    request = _metropolitan_trip(2, 1000, 60) | {"solver": {"time_limit_seconds": 10}}
    tripsmith.plan(request, catalogs=catalogs)
    yield Figure(
        "Peak memory with 1,000 places over 60 days", _peak(resource.RUSAGE_SELF), "MB", 500
    )


def _metropolitan_trip(seed: int, place_count: int, days: int) -> dict[str, Any]:
    """Within the middle 12 km."""
    rng, request = random.Random(seed), seeded_trip(seed, "helsinki", place_count, days)
    for point in [request["hotel"], *request["places"]]:
        point |= maps.spot(rng.uniform(6_000, 18_000), rng.uniform(6_000, 18_000))
    return {**request, "catalog": "metropolis", "start_date": metropolis.MONDAY}


def _timings(name: str, trip: MakeTrip, catalogs: Path, target: float) -> Iterator[Figure]:
    """Every run has new points, so only the region is warm."""
    days = min(3, CITIES[name].most_days) if name in CITIES else 3
    tripsmith.plan(trip(0, place_count=5, days=days), catalogs=catalogs)
    plans, evaluations = [], []
    for run in range(1, RUNS + 1):
        request = trip(8 * run, place_count=40, days=days)
        started = time.perf_counter()
        planned = tripsmith.plan(request, catalogs=catalogs)["days"]
        plans.append(time.perf_counter() - started)
        request["routes"] = [[stop["id"] for stop in day["stops"] if stop["id"]] for day in planned]
        with patch.object(find_journeys, "run", cast(Any, find_journeys).function):
            evaluations.append(_seconds(partial(tripsmith.evaluate, request, catalogs=catalogs)))
    span = "one day" if days == 1 else f"{days} days"
    yield Figure(f"{name}: a plan of 40 places over {span}", median(plans), "s", target)
    yield Figure(f"{name}: its evaluation", median(evaluations), "s")


def _peak(who: int) -> float:
    return resource.getrusage(who).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def _seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started
