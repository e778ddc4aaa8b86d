"""Noticing coordinates that cannot be what the traveller meant."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from tripsmith.errors import Faults
from tripsmith.model.trip import Location, Notice, Place
from tripsmith.travel.estimate import Floats, coordinates, distance_km, unit_vectors

SAME_SPOT_KM = 0.03
TOWN_KM = 65
"""Far enough for a city's airports."""
NEARBY_KM = 150
"""Anything this close to the rest is a plausible day trip."""
_FAR = "far_from_others"
_SPREADS_AWAY = 6
_LONGEST_TRANSFER_KM = 1_000
_ON_THE_WAY = 1.5
"""A stop that makes a transfer at most this many times as long."""

_Located = TypeVar("_Located", bound=Location)


@dataclass(frozen=True)
class Survey:
    """The locations, with impossible latitudes mended. `strays` are nodes far from the rest."""

    places: list[Place]
    ends: list[Location]
    strays: list[int]
    out_of_reach: list[int]
    """The strays that no day could get to, and whose coordinates so say nothing of a timezone."""
    base: tuple[float, float] | None
    """Coordinates that stand for the whole trip."""
    notices: list[Notice]


@dataclass(frozen=True)
class _Area:
    centre: Floats
    radius_km: float

    def holds(self, point: Sequence[float]) -> bool:
        return abs(point[0]) <= 90 and self.km_to(point) <= self.radius_km

    def km_to(self, point: Sequence[float]) -> float:
        return float(distance_km(self.centre, np.array(point)))


def survey(
    places: list[Place],
    ends: list[Location],
    pointers: list[str],
    transfers: Sequence[tuple[int, int]],
) -> Survey:
    """Raises RequestError for a latitude beyond mending.

    `pointers` has one for each node, and `transfers` the nodes between which days go.
    """
    area = _area(coordinates([*ends, *places]))
    notices: list[Notice] = []
    places, ends = _mended(places, area, notices), _mended(ends, area, notices)
    nodes = [*places, *ends]
    points = coordinates(nodes)
    faults = Faults()
    for node in np.flatnonzero(np.abs(points[:, 0]) > 90):
        hint = " Are `lat` and `lon` swapped?" if abs(points[node, 1]) <= 90 else ""
        faults.add(f"{pointers[node]}/lat", f"A latitude must be from -90 to 90.{hint}")
    faults.raise_any()
    if area is None:
        return Survey(places, ends, [], [], None, notices)
    strays = _strays(points, len(places), area)
    strays = _off_the_way(strays, points, transfers, area)
    notices += [_stray_notice(nodes[node], points[node], area) for node in strays]
    ends_first = [*range(len(places), len(nodes)), *range(len(places))]
    base = next(nodes[n].spot for n in ends_first if n not in strays and nodes[n].spot)
    out_of_reach = [n for n in strays if area.km_to(points[n].tolist()) > _LONGEST_TRANSFER_KM]
    return Survey(places, ends, strays, out_of_reach, base, notices)


def _area(points: Floats) -> _Area | None:
    """Where most points are. Medians keep it there however far the others stray."""
    points = points[np.abs(points[:, 0]) <= 90]
    if not len(points):
        return None
    vectors = unit_vectors(points)
    offsets = np.abs(vectors - np.median(vectors, axis=0)).sum(axis=1)
    centre = points[offsets.round(9).argmin()]
    spread_km = np.sort(distance_km(centre, points))[(len(points) - 1) // 2]
    return _Area(centre, max(NEARBY_KM, _SPREADS_AWAY * float(spread_km)))


def _mended(locations: list[_Located], area: _Area | None, notices: list[Notice]) -> list[_Located]:
    """Swap back coordinates that exist only the other way round, and then lie among the rest."""
    mended = []
    for each in locations:
        lat, lon = each.lat or 0, each.lon or 0
        if area and abs(lat) > 90 and area.holds((lon, lat)):
            message = (
                f"there is no latitude {lat:g}, so latitude and longitude are swapped. They are "
                "read the other way round, which puts it near the other places."
            )
            notices.append(Notice.about([each], "coordinates_swapped", message))
            each = replace(each, lat=lon, lon=lat)
        mended.append(each)
    return mended


def _strays(points: Floats, place_count: int, area: _Area) -> list[int]:
    """A far place with a day's end near it is no stray: the trip goes to a second town."""
    is_far = distance_km(area.centre, points) > area.radius_km
    if not is_far.any():
        return []
    together = distance_km(points[:place_count, None], points[None, place_count:]) <= NEARBY_KM
    has_company = np.concatenate([together.any(axis=1), together.any(axis=0)])
    return [int(node) for node in np.flatnonzero(is_far & ~has_company)]


def _off_the_way(
    strays: list[int], points: Floats, transfers: Sequence[tuple[int, int]], area: _Area
) -> list[int]:
    """On a trip between cities, a day's ends and what lies between them are far apart by design."""
    # Near the equator or the prime meridian, a real city lies where a lost sign would put a point.
    mistyped = {
        node
        for node in strays
        if _likely_mistake(points[node], area)
        and (not points[node].any() or area.km_to(points[node].tolist()) > _LONGEST_TRANSFER_KM)
    }
    sound = [pair for pair in transfers if mistyped.isdisjoint(pair)]
    if not strays or not sound:
        return strays
    origins, destinations = points[np.array(sound).T]
    far = points[strays, None]
    via_km = distance_km(origins, far) + distance_km(far, destinations)
    is_on_the_way = via_km <= _ON_THE_WAY * distance_km(origins, destinations)
    return [node for row, node in enumerate(strays) if not is_on_the_way[row].any()]


def _likely_mistake(point: Floats, area: _Area) -> tuple[str, str] | None:
    """The warning's code and the cause, if a common slip would put it among the rest."""
    lat, lon = point.tolist()
    if lat == lon == 0:
        return _FAR, "Its coordinates are 0, 0, which usually means that they are missing."
    if area.holds((lon, lat)):
        return "coordinates_swapped", "Its latitude and longitude are probably swapped."
    if any(map(area.holds, [(-lat, lon), (lat, -lon), (-lat, -lon)])):
        return _FAR, "A minus sign in its coordinates is probably missing or extra."
    return None


def _stray_notice(location: Location, point: Floats, area: _Area) -> Notice:
    otherwise = _FAR, "Its coordinates may be mistyped, or those of a namesake in another town."
    code, cause = _likely_mistake(point, area) or otherwise
    message = f"it is {area.km_to(point.tolist()):,.0f} km away from the other places. {cause}"
    return Notice.about([location], code, message)
