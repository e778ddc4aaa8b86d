"""What a region adds to a finished plan: each leg's line, and places to eat near each break."""

import logging
from dataclasses import asdict
from typing import Any

import numpy as np

from tripsmith.catalogs.folder import CatalogFolder
from tripsmith.errors import RequestError
from tripsmith.model.tags import RESTRICTED
from tripsmith.model.trip import Notice, Trip
from tripsmith.planning.open_times import open_times
from tripsmith.regions.as_read import guessed_fields
from tripsmith.regions.region import Region, RegionError, region_of
from tripsmith.regions.search import CatalogIndex, index_of
from tripsmith.regions.streets import Streets
from tripsmith.text import listed
from tripsmith.travel.estimate import distance_km

MOST_NEARBY = 3
FURTHEST_WALK_METERS = 600
_MOST_CANDIDATES = 40
_LEAST_OPEN_SECONDS = 45 * 60
_MEAL_SECONDS = 45 * 60
_UNKNOWN_HOURS_METERS = 200
_UNSUITED_METERS = 250
"""How much further one would walk for known hours, and for a cafe or a restaurant as suits."""

Plain = dict[str, Any]

_log = logging.getLogger(__name__)


def add_region_details(result: Plain, trip: Trip) -> None:
    """A plan stands without them, so a region that fails now only leaves them out."""
    try:
        if region := region_of(trip):
            for index, day in enumerate(result["days"]):
                _add_paths(day, region)
                _add_nearby(day, index, trip, region)
            result["warnings"] += map(asdict, _hungry_notices(result["days"], region))
    except (RegionError, RequestError) as error:
        _log.warning("The plan lacks its region's details: %s", error)


def _add_paths(day: Plain, region: Region) -> None:
    def path(mode: str | None, here: Plain, there: Plain) -> str | None:
        ends = [(each["lat"], each["lon"]) for each in (here, there)]
        if mode not in region.modes or None in (*ends[0], *ends[1]) or ends[0] == ends[1]:
            return None
        return Streets(region, mode).path(*ends)

    here = day["from"]
    for stop in day["stops"]:
        if stop["kind"] != "break":
            stop["path"] = stop.get("path") or path(stop["travel_mode"], here, stop)
            here = stop
    day["return_path"] = day.get("return_path") or path(day["return_mode"], here, day["to"])


def _add_nearby(day: Plain, day_index: int, trip: Trip, region: Region) -> None:
    for stop in day["stops"]:
        is_somewhere = stop["lat"] is not None and stop.get("during") != "ride"
        if stop["kind"] == "break" and is_somewhere:
            catalog = CatalogFolder(region.folder.parent).find(region.name)
            stop["nearby"] = (
                _nearby(stop, day_index, trip, region, index_of(catalog)) if catalog else []
            )


def _hungry_notices(days: list[Plain], region: Region) -> list[Notice]:
    """The search does not know where one can eat, and may put lunch on a mountain."""
    hungry = [
        f"{stop['name']} on day {number}"
        for number, day in enumerate(days, 1)
        for stop in day["stops"]
        if stop.get("nearby") == [] and _is_meal(stop)
    ]
    if not hungry or not region.counts.get("food"):
        return []
    message = (
        f"{listed(hungry)}: the map has no place to eat that is open and within "
        f"{FURTHEST_WALK_METERS} m. Bring food, or list a restaurant with `meal`."
    )
    return [Notice("nothing_to_eat_nearby", message)]


def _is_meal(stop: Plain) -> bool:
    return _seconds(stop["end"]) - _seconds(stop["start"]) >= _MEAL_SECONDS


def _nearby(stop: Plain, day: int, trip: Trip, region: Region, index: CatalogIndex) -> list[Plain]:
    here = np.array([[stop["lat"], stop["lon"]]])
    meters = 1000 * distance_km(here, index.spots)
    start, end = _seconds(stop["start"]), _seconds(stop["end"])
    is_meal = _is_meal(stop)
    unfit = ["market", RESTRICTED, *["ice_cream"] * is_meal]
    is_eatery = index.has_tag(["food"]) & ~index.has_tag(unfit)
    close = np.flatnonzero(is_eatery & (meters <= FURTHEST_WALK_METERS))
    close = close[np.argsort(meters[close])][:_MOST_CANDIDATES]
    meters = meters[close]
    if "foot" in region.modes and len(close):
        (meters,) = Streets(region, "foot").table(here, index.spots[close]).meters
    is_suited = index.has_tag(["restaurant" if is_meal else "cafe"])
    found = []
    for n, walk_meters in zip(close, meters.tolist(), strict=True):
        if walk_meters <= FURTHEST_WALK_METERS:
            row = index.rows[n]
            is_guess = "opening_hours" in guessed_fields(index.entries.get(row["id"]), row)
            is_known = "opening_hours" in row and not is_guess
            bother = _UNKNOWN_HOURS_METERS * (not is_known) + _UNSUITED_METERS * (not is_suited[n])
            found.append((walk_meters + bother, n, round(walk_meters), is_known))
    nearby: list[Plain] = []
    until = min(end, start + _LEAST_OPEN_SECONDS)
    for _, n, walk_meters, is_known in sorted(found):
        row = index.rows[n]
        spans = open_times(trip, row)
        if spans is not None and ((spans[day, :, 0] <= start) & (until <= spans[day, :, 1])).any():
            about = {key: row.get(key) for key in ("id", "name", "lat", "lon", "url")}
            about["tags"] = list(row["tags"])
            nearby.append(about | {"walk_meters": walk_meters, "hours_known": is_known})
            if len(nearby) == MOST_NEARBY:
                break
    return nearby


def _seconds(clock: str) -> int:
    hours, minutes, seconds = map(int, clock.split(":"))
    return 3600 * hours + 60 * minutes + seconds
