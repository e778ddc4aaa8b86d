"""Walks to, from and between stops: on the streets, and estimated beyond the map."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple, Protocol, TypeVar

import numpy as np
import shapely
from numpy.typing import NDArray

from tripsmith.model.problem import NEVER
from tripsmith.regions.streets import WALK_METERS_PER_SECOND, Point, StreetTable
from tripsmith.travel.estimate import MODES, Floats, distance_km, unit_vectors

_EARTH_RADIUS_METERS = 6_371_000

_Asked = TypeVar("_Asked")
_Answer = TypeVar("_Answer")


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


def walks_from(footways: Footways, here: Floats, theres: Floats) -> Walks:
    """From one point to some that are near it.

    OSRM ends the search of a single source at its last destination. For a table of several it
    searches the whole map from each point, which in a metropolis takes ten times as long.
    """
    guess = estimated_walks(here, theres)
    if not len(theres):
        return guess
    spots, spot_of = np.unique(theres, axis=0, return_inverse=True)
    table = footways.table(here[None], spots)
    is_off_map = np.isinf(table.source_gap_meters + table.destination_gap_meters)[spot_of]
    return _rounded(
        np.where(is_off_map, guess.seconds, table.seconds[0, spot_of]),
        np.where(is_off_map, guess.meters, table.meters[0, spot_of]),
    )


def in_parallel(ask: Callable[[_Asked], _Answer], items: Iterable[_Asked]) -> list[_Answer]:
    """The street server has two threads."""
    pool = ThreadPoolExecutor(2)
    try:
        return list(pool.map(ask, items))
    finally:
        pool.shutdown(cancel_futures=True)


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

    def has_any(self, others: Floats, meters: float) -> NDArray[np.bool_]:
        """[other]: whether a point is within about `meters`."""
        near, _ = self._tree.query_nearest(self._on_plane(np.nan_to_num(others)), meters)
        return np.isin(np.arange(len(others)), near)

    def _on_plane(self, points: Floats) -> NDArray[np.object_]:
        return np.asarray(shapely.points(unit_vectors(points) @ self._axes * _EARTH_RADIUS_METERS))


def _rounded(seconds: Floats, meters: Floats) -> Walks:
    return Walks(*(np.ceil(each).clip(0, NEVER).astype(np.int32) for each in (seconds, meters)))
