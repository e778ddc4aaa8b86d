"""What a region knows of food: where there is none, and places to eat near each break."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property, lru_cache
from itertools import islice
from math import inf

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from tripsmith.catalogs.folder import CatalogFolder
from tripsmith.errors import RequestError
from tripsmith.model.planned_day import PlannedDay
from tripsmith.model.stops import Nearby, Stop
from tripsmith.model.tags import is_meal
from tripsmith.model.travelers import Travelers
from tripsmith.model.trip import Notice, Trip
from tripsmith.planning.open_times import open_times
from tripsmith.regions.as_read import guessed_fields
from tripsmith.regions.region import Region, RegionError, region_of
from tripsmith.regions.search import CatalogIndex, index_of
from tripsmith.regions.streets import Streets
from tripsmith.shapes import from_json
from tripsmith.text import listed
from tripsmith.travel.estimate import Floats, coordinates, distance_km

MOST_NEARBY = 3
FURTHEST_WALK_METERS = 600
_MOST_CANDIDATES = 40
_LEAST_OPEN_SECONDS = 45 * 60
_MOST_CHECKED = 40
_UNKNOWN_HOURS_METERS = 200
_UNSUITED_METERS = 250
"""How much further one would walk for known hours, and for a cafe or a restaurant as suits."""

Times = Sequence[tuple[int, int, int]]
"""(day, start, end)"""

_log = logging.getLogger(__name__)


class Food:
    """A plan stands without it, so a region that fails now only leaves it out."""

    def __init__(self, trip: Trip) -> None:
        self._trip = trip
        self._region: Region | None = None
        with self._unless_failing():
            self._region = region_of(trip)

    def foodless(self) -> frozenset[int]:
        """The nodes on the map that have no place to eat within a walk."""
        if self._region and self._region.counts.get("food"):
            with self._unless_failing():
                return frozenset(self._foodless(self._region))
        return frozenset()

    def with_nearby(self, pause: Stop, day: int) -> Stop:
        if self._region and pause.position:
            with self._unless_failing():
                here, times = np.array(pause.position), [(day, pause.start, pause.end)]
                found = self._near(self._region, here, times, _is_meal(pause))
                return replace(pause, nearby=tuple(islice(found, MOST_NEARBY)))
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
                gap = Streets(region, "foot").gap_meters(here)[0] if "foot" in region.modes else 0
                return bool(gap < inf)
        return False

    @contextmanager
    def _unless_failing(self) -> Iterator[None]:
        try:
            yield
        except (RegionError, RequestError) as error:
            _log.warning("The plan lacks its region's details: %s", error)
            self._region = None

    @cached_property
    def _index(self) -> CatalogIndex:
        assert self._region
        if not (catalog := CatalogFolder(self._region.folder.parent).find(self._region.name)):
            raise RegionError(f"The places of {self._region.name} are gone.")
        return index_of(catalog)

    def _eateries(self, for_meal: bool) -> tuple[NDArray[np.intp], NDArray[np.bool_]]:
        return _eateries(self._index, self._trip.travelers, for_meal)

    def _foodless(self, region: Region) -> Iterator[int]:
        """Streets and hours are looked at only where the choice is thin, since that takes time."""
        trip, checks = self._trip, _MOST_CHECKED
        points, spots = coordinates(trip.nodes), self._index.spots[self._eateries(for_meal=True)[0]]
        lunches = [
            (index, at := (pause.earliest_start + pause.latest_start) // 2, at + pause.seconds)
            for index, day in enumerate(trip.days)
            for pause in day.breaks
            if pause.is_lunch
        ]
        restaurants = {node for node, place in enumerate(trip.places) if place.meal}
        nodes = sorted(set(np.flatnonzero(region.holds(points)).tolist()) - restaurants)
        for node, meters in zip(nodes, 1000 * distance_km(points[nodes, None], spots), strict=True):
            if not (meters <= FURTHEST_WALK_METERS).any():
                yield node
            elif checks and (meters <= FURTHEST_WALK_METERS / 2).sum() < MOST_NEARBY:
                checks -= 1
                if not next(self._near(region, points[node], lunches, for_meal=True), None):
                    yield node

    def _near(self, region: Region, here: Floats, times: Times, for_meal: bool) -> Iterator[Nearby]:
        """The best first, of those that are open at most of the `times`."""
        index, (rows, is_suited) = self._index, self._eateries(for_meal)
        meters = 1000 * distance_km(here, index.spots[rows])
        order = np.argsort(meters)[: min(_MOST_CANDIDATES, (meters <= FURTHEST_WALK_METERS).sum())]
        close, meters = rows[order], meters[order]
        if "foot" in region.modes and len(close):
            (meters,) = Streets(region, "foot").table(here[None], index.spots[close]).meters
        found = []
        for n, walk_meters in zip(close, meters.tolist(), strict=True):
            if walk_meters <= FURTHEST_WALK_METERS:
                row = index.rows[n]
                is_guess = "opening_hours" in guessed_fields(index.entries.get(row["id"]), row)
                is_known = "opening_hours" in row and not is_guess
                bother = _UNKNOWN_HOURS_METERS * (not is_known)
                bother += _UNSUITED_METERS * (not is_suited[n])
                found.append((walk_meters + bother, n, round(walk_meters), is_known))
        found.sort()
        for at, (_, _, walk_meters, is_known) in enumerate(found):
            row, *following = (index.rows[each[1]] for each in found[at : at + MOST_NEARBY + 1])
            spans = open_times(self._trip, row, following)
            if spans is not None and sum(_is_shut(spans, *at) for at in times) <= len(times) / 3:
                about = {key: row.get(key) for key in ("id", "name", "lat", "lon", "url")}
                facts = {"tags": row["tags"], "walk_meters": walk_meters, "hours_known": is_known}
                yield from_json(Nearby, about | facts)


def _is_shut(spans: NDArray[np.int32], day: int, start: int, end: int) -> bool:
    until = min(end, start + _LEAST_OPEN_SECONDS)
    return not ((spans[day, :, 0] <= start) & (until <= spans[day, :, 1])).any()


@lru_cache(maxsize=4)
def _eateries(
    index: CatalogIndex, travelers: Travelers, for_meal: bool
) -> tuple[NDArray[np.intp], NDArray[np.bool_]]:
    """Their rows, and whether each row of the index is of the kind that suits best."""
    is_unfit = index.has_tag(["market", *["ice_cream"] * for_meal])
    rows = np.flatnonzero(index.welcomes(travelers) & index.has_tag(["food"]) & ~is_unfit)
    return rows, index.has_tag(["restaurant" if for_meal else "cafe"])


def _is_meal(stop: Stop) -> bool:
    return is_meal(stop.name, stop.end - stop.start)
