"""What a warm region adds to a plan's time, and how long a search takes."""

import random
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import osmium

import tripsmith
from benchmarks.figures import Figure, figure_table, percentile
from benchmarks.regions.extracts import NAMES, extract, region_catalog
from tripsmith.model.catalog import Catalog
from tripsmith.regions.as_read import Entry
from tripsmith.regions.search import CatalogIndex
from tripsmith.types import CatalogPlace

_PLACE_COUNT = 60
_SEEDS = 7
_ROW_COUNT = 10_000
_QUERY_COUNT = 600
_FIELDS = ("id", "name", "lat", "lon", "visit_minutes", "opening_hours", "popularity")


def sections(scratch: Path) -> dict[str, str]:
    return {"region speed": figure_table([*_plans(scratch), *_searches()])}


def _seconds(action: Callable[[], object]) -> float:
    """On the wall, since the streets are served by another process."""
    started = time.perf_counter()
    action()
    return time.perf_counter() - started


def _plans(catalogs: Path) -> list[Figure]:
    catalog = region_catalog("aachen", catalogs)
    rows = [{k: v for k, v in row.items() if k in _FIELDS} for row in catalog.places.values()]
    hotel = next(iter(catalog.hotels.values()))
    request: dict[str, Any] = {
        "hotel": {"lat": hotel["lat"], "lon": hotel["lon"]},
        "places": rows[:_PLACE_COUNT],
        "days": 3,
        "start_date": "2027-06-01",
        "pace": "moderate",
        "travel": {"mode": "foot"},
    }
    if tripsmith.plan(request, catalogs=catalogs)["region"] is None:
        raise SystemExit("The plan did not use the region's streets.")
    estimated, on_streets = [], []
    for seed in range(_SEEDS):
        seeded = request | {"solver": {"seed": seed}}
        estimated.append(_seconds(partial(tripsmith.plan, seeded)))
        on_streets.append(_seconds(partial(tripsmith.plan, seeded, catalogs=catalogs)))
    more = median(on_streets) - median(estimated)
    return [
        Figure(f"{_PLACE_COUNT} places on estimates, median", median(estimated), "s"),
        Figure(f"{_PLACE_COUNT} places on a warm region, median", median(on_streets), "s"),
        Figure("The difference", more, "s", at_most=0.5),
    ]


def _searches() -> list[Figure]:
    generator = random.Random(0)
    names = sorted(
        {
            tag.v
            for name in NAMES
            for each in osmium.FileProcessor(extract(name)).with_filter(
                osmium.filter.KeyFilter("name")
            )
            for tag in each.tags
            if tag.k == "name" or tag.k.startswith("name:")
        }
    )
    rows: dict[str, CatalogPlace] = {
        f"p{number}": {
            "id": f"p{number}",
            "name": name,
            "lat": generator.uniform(50, 51),
            "lon": generator.uniform(6, 7),
            "popularity": generator.randrange(1_000),
        }
        for number, name in enumerate(generator.sample(names, _ROW_COUNT))
    }
    index = CatalogIndex(Catalog("large", rows))
    index.entries = {id_: Entry("sight", {}, [], generator.sample(names, 2)) for id_ in rows}
    first = _seconds(lambda: index.search("dom"))
    times = []
    for number, row in enumerate(generator.sample(list(rows.values()), _QUERY_COUNT)):
        name = str(row["name"])
        at = generator.randrange(len(name))
        query = (name, name[: at + 1], name[:at] + name[at + 1 :])[number % 3]
        near = (50.5, 6.5) if number % 2 else None
        times.append(1_000 * _seconds(partial(index.search, query, near=near)))
    return [
        Figure("A search among 10,000 places, median", median(times), "ms", at_most=20),
        Figure("The same, 95th percentile", percentile(times, 95), "ms", at_most=20),
        Figure("The first search, which makes the index", 1_000 * first, "ms"),
    ]
