"""Walks to, from and between stops: on the streets, and estimated beyond the map."""

from collections.abc import Iterator
from typing import NamedTuple, Protocol

import numpy as np
import shapely
from numpy.typing import NDArray

from tripsmith.model.problem import NEVER
from tripsmith.regions.streets import WALK_METERS_PER_SECOND, Point, StreetTable
from tripsmith.travel.estimate import MODES, Floats, distance_km, unit_vectors

_EARTH_RADIUS_METERS = 6_371_000
_GROUP_POINTS = 200


class Footways(Protocol):
    """What is needed of `Streets`."""

    def table(self, sources: Floats, destinations: Floats | None = None) -> StreetTable: ...

    def path(self, here: Point, there: Point) -> str | None: ...


class Walks(NamedTuple):
    """Arrays of one shape. Both hold `NEVER` where there is no way."""

    seconds: NDArray[np.int32]
    meters: NDArray[np.int32]


def straight_walks(here: Floats, there: Floats) -> Walks:
    """No walk is shorter. The arrays of (lat, lon) broadcast."""
    meters = distance_km(here, there) * 1000
    return _rounded(meters / WALK_METERS_PER_SECOND, meters)


def estimated_walks(here: Floats, there: Floats) -> Walks:
    seconds = MODES["foot"](distance_km(here, there))
    return _rounded(seconds, seconds * WALK_METERS_PER_SECOND)


def walk_table(footways: Footways, sources: Floats, destinations: Floats) -> Walks:
    """[source, destination]."""
    table = footways.table(sources, destinations)
    is_off_map = np.isinf(table.source_gap_meters[:, None] + table.destination_gap_meters)
    guess = estimated_walks(sources[:, None], destinations)
    return _rounded(
        np.where(is_off_map, guess.seconds, table.seconds),
        np.where(is_off_map, guess.meters, table.meters),
    )


def pair_walks(footways: Footways, here: Floats, there: Floats) -> Walks:
    """From `here[n]` to `there[n]`, which are near each other.

    A table costs by its rows and columns and hardly by its cells, so neighbours share one.
    """
    walks = Walks(np.zeros(len(here), np.int32), np.zeros(len(here), np.int32))
    sources, source_of = _distinct(here)
    destinations, destination_of = _distinct(there)
    for group in _neighbourhoods(sources, np.arange(len(sources))):
        pairs = np.flatnonzero(np.isin(source_of, group))
        wanted, columns = np.unique(destination_of[pairs], return_inverse=True)
        table = walk_table(footways, sources[group], destinations[wanted])
        rows = np.searchsorted(group, source_of[pairs])
        walks.seconds[pairs] = table.seconds[rows, columns]
        walks.meters[pairs] = table.meters[rows, columns]
    return walks


class PointIndex:
    """Finds the points near others, on a plane that touches the globe at the first."""

    def __init__(self, points: Floats) -> None:
        self._points = points
        lat, lon = points[0]
        self._axes = unit_vectors(np.array([(0, lon + 90), (lat + 90, lon)])).T
        self._tree = shapely.STRtree(self._on_plane(points))

    def pairs(self, others: Floats, meters: float) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The other and the point of each pair that is within `meters`, in order."""
        other, point = self._tree.query(self._on_plane(others), "dwithin", meters + 1)
        near = np.flatnonzero(distance_km(others[other], self._points[point]) * 1000 <= meters)
        near = near[np.lexsort([point[near], other[near]])]
        return other[near], point[near]

    def _on_plane(self, points: Floats) -> NDArray[np.object_]:
        return np.asarray(shapely.points(unit_vectors(points) @ self._axes * _EARTH_RADIUS_METERS))


def _distinct(points: Floats) -> tuple[Floats, NDArray[np.intp]]:
    spots, spot_of = np.unique(points[:, 0] + 1j * points[:, 1], return_inverse=True)
    return np.column_stack([spots.real, spots.imag]), spot_of


def _neighbourhoods(points: Floats, among: NDArray[np.intp]) -> Iterator[NDArray[np.intp]]:
    """Halve the points across their longer side until few are left. Each part is sorted."""
    if len(among) > _GROUP_POINTS:
        vectors = unit_vectors(points[among])
        order = np.argsort(vectors[:, np.ptp(vectors, axis=0).argmax()])
        for half in np.array_split(among[order], 2):
            yield from _neighbourhoods(points, half)
    elif len(among):
        yield np.sort(among)


def _rounded(seconds: Floats, meters: Floats) -> Walks:
    return Walks(*(np.ceil(each).clip(0, NEVER).astype(np.int32) for each in (seconds, meters)))
