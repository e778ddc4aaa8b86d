"""The router beside R5, on its 90 pairs in Helsinki."""

import csv
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from pathlib import Path
from statistics import median

import numpy as np

from benchmarks.figures import Figure, percentile
from benchmarks.transit.cities import feeds_of, real_region
from tripsmith.regions.streets import WALK_METERS_PER_SECOND, Streets, StreetTable
from tripsmith.sources import load_transit
from tripsmith.transit.importer import build_network, open_feeds
from tripsmith.transit.router import Reluctance, Router
from tripsmith.transit.service import Service
from tripsmith.travel.estimate import Floats

DEPARTURES = range(8 * 3600 + 30 * 60, 8 * 3600 + 40 * 60, 60)
R5_METERS_PER_SECOND = 1.0


class _SlowStreets(Streets):
    def table(self, sources: Floats, destinations: Floats | None = None) -> StreetTable:
        table = super().table(sources, destinations)
        return replace(table, seconds=table.seconds * WALK_METERS_PER_SECOND / R5_METERS_PER_SECOND)


def measure(data: Path, catalogs: Path) -> Iterator[Figure]:
    """Like R5, take the median over the departures of the quicker of walking and riding."""
    region = real_region(data, "helsinki", catalogs)
    streets = _SlowStreets(region, "foot")
    feeds = open_feeds(feeds_of(data, "helsinki"))
    network = build_network(feeds, region.bounds, streets, lambda _: None)
    network.offsets["doubt"] = 0  # R5 takes estimated times at their word.
    load_transit()
    service = Service(network, streets)
    day = service.schedules.on(date(2022, 2, 22), "Europe/Helsinki", 8 * 3600, 11 * 3600)
    gaps, ridden_gaps = [], []
    with (data / "regions" / "helsinki_r5.csv").open() as file:
        for row in csv.DictReader(file):
            ends = [(float(row[f"{end}_lat"]), float(row[f"{end}_lon"])) for end in ("from", "to")]
            walk = int(streets.table(np.array(ends)).seconds[0, 1])
            walks = [service.stop_finder.walks(end, True) for end in ends]
            router = Router(service, walks.__getitem__, 2, Reluctance(0, 0))
            journeys = {at: router.journey(day, 0, 1, at, at + walk) for at in DEPARTURES}
            seconds = median(each.arrive - at if each else walk for at, each in journeys.items())
            gaps.append(abs(seconds // 60 - int(row["transit_minutes"])))
            if int(row["transit_minutes"]) < int(row["walk_minutes"]):
                ridden_gaps.append(gaps[-1])
    yield Figure(f"Difference from R5 on {len(gaps)} pairs, median", median(gaps), "min", 1.5)
    yield Figure("The same, 90th percentile", percentile(gaps, 90), "min", 4)
    yield Figure(f"Median on the {len(ridden_gaps)} that R5 rides", median(ridden_gaps), "min")
