"""From GTFS feeds to a region's transit folder."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from tripsmith.files.report import FileError
from tripsmith.regions.region import Region, RegionError, TransitSummary
from tripsmith.regions.streets import Streets
from tripsmith.transit.assembly import Assembly
from tripsmith.transit.gtfs.archive import Archive
from tripsmith.transit.gtfs.feed import Feed
from tripsmith.transit.modes import NOT_FOR_VISITORS
from tripsmith.transit.network import Network
from tripsmith.travel.estimate import distance_km

MAX_FEEDS = 20
MARGIN_KM = 50
"""Stops this far beyond the map are kept, for an airport, say."""

Report = Callable[[str], None]


def open_feeds(paths: Sequence[Path]) -> list[Archive]:
    """Quick, so that a wrong file is refused before the streets are built. Raises FileError."""
    distinct = list({path.resolve(): path for path in paths}.values())
    if len(distinct) > MAX_FEEDS:
        raise FileError.about(distinct[-1].name, f"a region takes at most {MAX_FEEDS} feeds")
    return [Archive(path) for path in distinct]


def import_feeds(feeds: Sequence[Archive], region: Region, report: Report) -> TransitSummary:
    """Write the region's transit folder, and return what its manifest should say of it."""
    if "foot" not in region.modes:
        raise RegionError(f"{region.source} has no streets to walk on, which transit needs.")
    network = build_network(feeds, region.bounds, Streets(region, "foot"), report)
    network.save(region.transit_folder)
    return {
        "first_date": min(feed.first_date for feed in network.feeds).isoformat(),
        "last_date": max(feed.last_date for feed in network.feeds).isoformat(),
        "feeds": [[f.name, str(f.first_date), str(f.last_date)] for f in network.feeds],
        "stops": len(network.stops),
        "lines": len(np.unique(network.patterns["line"])),
        "trips": len(network.trips),
    }


def build_network(
    feeds: Sequence[Archive], bounds: Sequence[float], footways: Streets, report: Report
) -> Network:
    """`bounds` are the map's south, west, north and east. Raises FileError for a broken feed."""
    assembly = Assembly()
    for archive in feeds:
        report(f"Reading {archive.name}")
        feed = Feed(archive, assembly.texts)
        _name_destinations(feed)
        _crop(feed, bounds)
        summary = assembly.add(feed)
        report(f"{archive.name} runs from {summary.first_date} to {summary.last_date}")
        del feed
    report("Finding the walks between stops")
    return assembly.finish(footways)


def _name_destinations(feed: Feed) -> None:
    """A trip without a headsign is toward its last stop."""
    signs, stops = feed.trips["trip_headsign"], feed.stop_times["stop_id"]
    if len(stops):
        np.copyto(signs, feed.stops["stop_name"][stops[feed.trip_ends()[1]]], where=signs == 0)


def _crop(feed: Feed, bounds: Sequence[float]) -> None:
    """Keep the stop times around the map, of the public trips that have two or more there."""
    calls, frequencies = feed.stop_times, feed.frequencies
    km_off_map = distance_km(feed.points, feed.points.clip(bounds[:2], bounds[2:]))
    is_public = ~np.isin(feed.routes["route_type"], NOT_FOR_VISITORS)[feed.trips["route_id"]]
    is_near = (km_off_map <= MARGIN_KM)[calls["stop_id"]] & is_public[calls["trip_id"]]
    counts = np.bincount(calls["trip_id"][is_near], minlength=len(feed.trips))
    is_kept = is_near & (counts >= 2)[calls["trip_id"]]
    if not is_kept.any():
        cause = f"has no public trip between two stops within {MARGIN_KM} km of the map"
        raise feed.archive.refusal(f"{cause}; is it another city's feed?")
    # Frequencies count from a trip's first stop, which may be among those that go.
    before = calls["departure_time"][feed.trip_ends()[0]]
    calls.keep(is_kept)
    later = calls["departure_time"][feed.trip_ends()[0]] - before
    frequencies["start_time"][:] += later[frequencies["trip_id"]]
