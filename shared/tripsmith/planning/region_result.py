"""What a region knows of food: where there is none, and places to eat near each break."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from math import inf

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from tripsmith.catalogs.folder import CatalogFolder
from tripsmith.errors import RequestError
from tripsmith.model.planned_day import PlannedDay
from tripsmith.model.stops import Nearby, Stop
from tripsmith.model.tags import is_meal
from tripsmith.model.trip import Notice, Trip
from tripsmith.planning.open_times import open_times
from tripsmith.regions.as_read import guessed_fields
from tripsmith.regions.region import Region, RegionError, region_of
from tripsmith.regions.search import CatalogIndex, index_of
from tripsmith.regions.streets import Streets
from tripsmith.shapes import from_json
from tripsmith.text import listed
from tripsmith.travel.estimate import coordinates, distance_km

MOST_NEARBY = 3
FURTHEST_WALK_METERS = 600
_MOST_CANDIDATES = 40
_LEAST_OPEN_SECONDS = 45 * 60
_WALK_PER_BEELINE = 1.3
_UNKNOWN_HOURS_METERS = 200
_UNSUITED_METERS = 250
"""How much further one would walk for known hours, and for a cafe or a restaurant as suits."""

_log = logging.getLogger(__name__)


class RegionDetails:
    """A plan stands without them, so a region that fails now only leaves them out."""

    def __init__(self, trip: Trip | None) -> None:
        """Without a trip it adds nothing."""
        self._trip = trip
        self._region: Region | None = None
        with self._unless_failing():
            self._region = region_of(trip) if trip else None

    def foodless(self) -> frozenset[int]:
        """The nodes on the map that have no place to eat within a walk."""
        if (trip := self._trip) and (region := self._region) and region.counts.get("food"):
            with self._unless_failing():
                if index := _index(region):
                    points, eateries = (
                        coordinates(trip.nodes),
                        index.spots[_eateries(index, trip, True)],
                    )
                    most_km = FURTHEST_WALK_METERS / _WALK_PER_BEELINE / 1000
                    restaurants = {n for n, place in enumerate(trip.places) if place.meal}
                    return frozenset(
                        node
                        for node in np.flatnonzero(region.holds(points)).tolist()
                        if node not in restaurants
                        and not (distance_km(points[node], eateries) <= most_km).any()
                    )
        return frozenset()

    def with_nearby(self, pause: Stop, day: int) -> Stop:
        if self._trip and (region := self._region) and pause.position:
            with self._unless_failing():
                index = _index(region)
                found = _nearby(pause, day, self._trip, region, index) if index else ()
                return replace(pause, nearby=found)
        return pause

    def hungry_notices(self, days: Sequence[PlannedDay]) -> list[Notice]:
        """A great sight, or a whole day, may be far from any."""
        hungry = [
            f"{stop.name} on day {day.day}"
            for day in days
            for stop in day.stops
            if stop.nearby == () and _is_meal(stop) and self._would_know_of_food(stop)
        ]
        message = (
            f"{listed(hungry)}: the map has no place to eat that is open and within "
            f"{FURTHEST_WALK_METERS} m. Bring food, or list a restaurant."
        )
        return [Notice("nothing_to_eat_nearby", message)] if hungry else []

    def _would_know_of_food(self, stop: Stop) -> bool:
        """Beyond its streets, the map's silence says nothing."""
        region, here = self._region, np.array([stop.position])
        if region and region.counts.get("food") and region.holds(here)[0]:
            with self._unless_failing():
                return (
                    "foot" not in region.modes or Streets(region, "foot").gap_meters(here)[0] < inf
                )
        return False

    @contextmanager
    def _unless_failing(self) -> Iterator[None]:
        try:
            yield
        except (RegionError, RequestError) as error:
            _log.warning("The plan lacks its region's details: %s", error)
            self._region = None


def _index(region: Region) -> CatalogIndex | None:
    catalog = CatalogFolder(region.folder.parent).find(region.name)
    return index_of(catalog) if catalog else None


def _is_meal(stop: Stop) -> bool:
    return is_meal(stop.name, stop.end - stop.start)


def _eateries(index: CatalogIndex, trip: Trip, for_meal: bool) -> NDArray[np.bool_]:
    return (
        index.welcomes(trip.travelers)
        & index.has_tag(["food"])
        & ~index.has_tag(["market", *["ice_cream"] * for_meal])
    )


def _nearby(
    stop: Stop, day: int, trip: Trip, region: Region, index: CatalogIndex
) -> tuple[Nearby, ...]:
    here = np.array([stop.position])
    meters = 1000 * distance_km(here, index.spots)
    start, end = stop.start, stop.end
    close = np.flatnonzero(
        _eateries(index, trip, _is_meal(stop)) & (meters <= FURTHEST_WALK_METERS)
    )
    close = close[np.argsort(meters[close])][:_MOST_CANDIDATES]
    meters = meters[close]
    if "foot" in region.modes and len(close):
        (meters,) = Streets(region, "foot").table(here, index.spots[close]).meters
    is_suited = index.has_tag(["restaurant" if _is_meal(stop) else "cafe"])
    found = []
    for n, walk_meters in zip(close, meters.tolist(), strict=True):
        if walk_meters <= FURTHEST_WALK_METERS:
            row = index.rows[n]
            is_guess = "opening_hours" in guessed_fields(index.entries.get(row["id"]), row)
            is_known = "opening_hours" in row and not is_guess
            bother = _UNKNOWN_HOURS_METERS * (not is_known) + _UNSUITED_METERS * (not is_suited[n])
            found.append((walk_meters + bother, n, round(walk_meters), is_known))
    nearby: list[Nearby] = []
    until = min(end, start + _LEAST_OPEN_SECONDS)
    for _, n, walk_meters, is_known in sorted(found):
        row = index.rows[n]
        spans = open_times(trip, row)
        if spans is not None and ((spans[day, :, 0] <= start) & (until <= spans[day, :, 1])).any():
            about = {key: row.get(key) for key in ("id", "name", "lat", "lon", "url")}
            facts = {"tags": row["tags"], "walk_meters": walk_meters, "hours_known": is_known}
            nearby.append(from_json(Nearby, about | facts))
            if len(nearby) == MOST_NEARBY:
                break
    return tuple(nearby)
