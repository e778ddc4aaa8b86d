"""What regions and `suggest` add to a request while it is resolved."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from tripsmith.environment import catalogs_folder, osrm_urls
from tripsmith.errors import Fault, RequestError
from tripsmith.model.catalog import Catalog
from tripsmith.model.tags import tag_key
from tripsmith.model.trip import Notice, Place, Trip, road_mode
from tripsmith.planning.suggest import suggestions
from tripsmith.regions.as_read import entries_of_catalog, guessed_fields
from tripsmith.regions.prices import lacks_its_price
from tripsmith.regions.region import Region, RegionError, open_region, usable_regions
from tripsmith.regions.search import index_of
from tripsmith.request.place_rules import interest_notices
from tripsmith.travel.estimate import coordinates
from tripsmith.travel.known import missing_legs

PARKING_MINUTES = 8
"""With this, a drive is about as quick as the longest leg that a pace walks."""
_NAMING_PLACES = ("groups", "initial_routes", "keep_days")


def before_suggestions(request: Mapping[str, Any]) -> Mapping[str, Any]:
    """Less what may name a place that is yet to be suggested."""
    if "suggest" not in request:
        return request
    listed = request.get("places", [])
    return {key: value for key, value in request.items() if key not in _NAMING_PLACES} | {
        "places": [each | {"after": []} if isinstance(each, dict) else each for each in listed]
    }


def with_suggestions(
    request: Mapping[str, Any], bare: Trip, catalog: Catalog
) -> tuple[Mapping[str, Any], list[Notice]]:
    ids, caveats = suggestions(request, bare, catalog)
    added = ({"id": id_, "suggested": True} for id_ in ids)
    return {**request, "places": [*request.get("places", []), *added]}, caveats


def with_suggestion_notices(trip: Trip, catalog: Catalog, caveats: list[Notice]) -> Trip:
    # An interest has done its work if the catalog has the tag, whatever was chosen.
    known = set(map(tag_key, index_of(catalog).tag_counts))
    unknown = {tag: factor for tag, factor in (trip.interests or {}).items() if tag not in known}
    notices = [each for each in trip.notices if each.code != "interest_unused"]
    notices += interest_notices(replace(trip, interests=unknown))
    return replace(trip, notices=[*notices, *caveats])


def in_its_region(
    trip: Trip, request: Mapping[str, Any], catalog: Catalog | None, root: Path | None
) -> Trip:
    """`root` is the folder of catalogs, by default TRIPSMITH_CATALOGS."""
    region: Region | None
    notices = list(trip.notices)
    if catalog and catalog.region:
        try:
            region = open_region(catalog.region)
        except RegionError as error:
            raise RequestError([Fault("/catalog", str(error))], "catalog_broken") from None
        trip = replace(trip, places=_with_guesses(trip.places, request["places"], catalog))
        notices += _price_notices(trip, request["places"], catalog)
    elif (region := _region_around(trip, root or catalogs_folder())) is None:
        return trip
    travel = request.get("travel", {})
    is_driven = trip.travel_mode == "car" and "car" in region.modes and "car" not in osrm_urls()
    if trip.pace and is_driven and "extra_minutes" not in travel and trip.known_seconds is None:
        trip = replace(trip, extra_seconds=PARKING_MINUTES * 60)
    if region.is_mountainous and trip.travel_mode in ("foot", "bicycle"):
        message = (
            "This region is mountainous, and its times are for level ground. Allow for climbs."
        )
        notices.append(Notice("level_ground_assumed", message))
    return replace(trip, region=str(region.folder.absolute()), notices=notices)


def _price_notices(trip: Trip, given: list[Any], catalog: Catalog) -> list[Notice]:
    unpriced = [
        place
        for place, own in zip(trip.places, given, strict=True)
        if place.id in catalog.places
        and lacks_its_price(catalog.places[place.id] | (own if isinstance(own, dict) else {}))
    ]
    if trip.budget is None or not unpriced:
        return []
    message = (
        "a fee is likely, but the map has no price, so `budget` does not count it. Give `cost`."
    )
    return [Notice.about(unpriced, "price_unknown", message)]


def _with_guesses(places: list[Place], given: list[Any], catalog: Catalog) -> list[Place]:
    entries = entries_of_catalog(catalog)
    marked = []
    for place, own in zip(places, given, strict=True):
        guessed = guessed_fields(entries.get(place.id), catalog.places.get(place.id, {}))
        overridden = own if isinstance(own, dict) else ()
        kept = (key for key in guessed if key not in overridden)
        marked.append(replace(place, guessed=tuple(dict.fromkeys([*place.guessed, *kept]))))
    return marked


def _region_around(trip: Trip, root: Path | None) -> Region | None:
    """The one that has the trip's mode and most of its points, if that is over half of them."""
    mode = road_mode(trip.travel_mode)
    regions = [
        region
        for region in usable_regions(root)
        if mode in region.modes or (mode == "transit" and region.transit)
    ]
    if not regions or not missing_legs(trip).any():
        return None
    points = coordinates(trip.nodes)
    counts = np.array([region.holds(points).sum() for region in regions])
    if 2 * counts.max() <= len(points):
        return None
    # The widest has no edge near the trip for a good route to run over.
    best = (region for region, n in zip(regions, counts, strict=True) if n == counts.max())
    return max(best, key=lambda region: len(region.cells))
