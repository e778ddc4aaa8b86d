"""The region whose streets a trip uses."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from tripsmith.catalogs.layout import is_region
from tripsmith.environment import catalogs_folder, osrm_urls
from tripsmith.errors import Fault, RequestError
from tripsmith.model.catalog import Catalog
from tripsmith.model.trip import Notice, Trip, road_mode
from tripsmith.planning.assumptions import Settled
from tripsmith.regions.as_read import lacks_its_price
from tripsmith.regions.region import (
    Region,
    RegionError,
    how_to_rebuild,
    open_region,
    usable_regions,
)
from tripsmith.request.layout import with_modes
from tripsmith.request.spec import TripSpec
from tripsmith.shapes import given
from tripsmith.travel.known import missing_legs, travelled_points

PARKING_SECONDS = 8 * 60
"""With this, a drive is about as quick as the longest leg that a pace walks."""


def in_its_region(
    spec: TripSpec, trip: Trip, catalog: Catalog | None, root: Path | None
) -> Settled:
    """`root` is the folder of catalogs, by default TRIPSMITH_CATALOGS."""
    folder, parking = None, 0
    if region := _region(trip, catalog, root or catalogs_folder()):
        folder = str(region.folder.absolute())
        is_driven = "car" in trip.day_modes and "car" in region.modes and "car" not in osrm_urls()
        parking = PARKING_SECONDS if trip.pace and is_driven and trip.known_seconds is None else 0
    elif is_region_gone(spec):
        folder = spec.facts.region  # The places and the times that it gave keep their credit.
    spec = spec.with_facts(region=folder, parking_seconds=parking)
    return Settled(spec, with_modes(replace(trip, region=folder), spec))


def may_ride(catalog: Catalog | None, root: Path | None) -> bool:
    """If not, no trip has timetables."""
    if catalog and catalog.region:
        return True
    return any(region.transit for region in usable_regions(root or catalogs_folder()))


def is_region_gone(spec: TripSpec) -> bool:
    return spec.facts.region is not None and not is_region(Path(spec.facts.region))


def region_notices(spec: TripSpec, trip: Trip, catalog: Catalog | None) -> Iterator[Notice]:
    if trip.budget is not None and catalog and catalog.region:
        rows = zip(trip.sights, map(spec.in_full, spec.all_places), strict=True)
        unpriced = [
            p for p, row in rows if p.id in spec.facts.places and lacks_its_price(given(row))
        ]
        if unpriced:
            message = (
                "a fee is likely, but the map has no price, so `budget` does not count it. "
                "Give `cost`."
            )
            yield Notice.about(unpriced, "price_unknown", message)
    is_climbed = {"foot", "bicycle"} & {*trip.day_modes} and not is_region_gone(spec)
    if is_climbed and trip.region and open_region(Path(trip.region)).is_mountainous:
        message = (
            "This region is mountainous, and its times are for level ground. Allow for climbs."
        )
        yield Notice("level_ground_assumed", message)
    if trip.travelers.wheelchair and (doubt := _doubt_about_steps(spec, trip)):
        yield Notice("steps_possible", f"The ways between stops may have steps: {doubt}")


def _doubt_about_steps(spec: TripSpec, trip: Trip) -> str | None:
    if not trip.region or is_region_gone(spec) or "foot" in osrm_urls():
        return "only a region's own streets are known to have none."
    if not (region := open_region(Path(trip.region))).step_free:
        return f"this region has no step-free streets. {how_to_rebuild(region.name)}"
    if "transit" in trip.day_modes:
        return "nothing is known of the vehicles, or of changing between them."
    return None


def _region(trip: Trip, catalog: Catalog | None, root: Path | None) -> Region | None:
    """The catalog's, or the one with a mode of the trip's and most of its points, if over half."""
    if catalog and catalog.region:
        try:
            return open_region(catalog.region)
        except RegionError as error:
            fault = Fault("/catalog", str(error), "unreadable")
            raise RequestError([fault], "catalog_broken") from None
    modes = set(map(road_mode, trip.day_modes))
    regions = [
        region
        for region in usable_regions(root)
        if (region.transit if "transit" in modes else modes & {*region.modes})
    ]
    if not regions or not missing_legs(trip).any():
        return None
    points = travelled_points(trip)
    counts = np.array([region.holds(points).sum() for region in regions])
    if 2 * counts.max() <= len(points):
        return None
    # The widest has no edge near the trip for a good route to run over.
    best = (region for region, n in zip(regions, counts, strict=True) if n == counts.max())
    return max(best, key=lambda region: len(region.cells))
