"""Walks to, from and between stops: on the streets, and estimated beyond the map."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.problem import NEVER
from tripsmith.regions.streets import WALK_METERS_PER_SECOND, Streets
from tripsmith.travel.estimate import MODES, Floats, distance_km, unit_vectors

_EARTH_RADIUS_METERS = 6_371_008.8

Indexes = NDArray[np.intp]
_Answer = TypeVar("_Answer")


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


def walks_between(footways: Streets, points: Floats, here: Indexes, there: Indexes) -> Walks:
    """For pairs of points. Each is asked for once, since a walk takes as long both ways.

    For a table OSRM searches the whole map from each point, while it ends the search of a single
    source at its last destination. In a metropolis that is ten times as quick.
    """
    if not len(here):
        return Walks(*np.zeros((2, 0), np.int32))
    named, ends = np.unique([here, there], return_inverse=True)
    spots, spot_of = np.unique(points[named], axis=0, return_inverse=True)
    ends = np.sort(spot_of[ends.reshape(2, -1)], axis=0)
    pairs, pair_of = np.unique(ends[0] * len(spots) + ends[1], return_inverse=True)
    sources, destinations = np.divmod(pairs, len(spots))
    if len(pairs) > len(spots) ** 1.5:
        walks = np.array(walks_from(footways, spots, spots))[:, sources, destinations]
    else:
        starts, cuts = np.unique(sources, return_index=True)
        rows = list(zip(starts, np.split(destinations, cuts[1:]), strict=True))
        found = in_parallel(lambda row: walks_from(footways, spots[[row[0]]], spots[row[1]]), rows)
        walks = np.concatenate(found, axis=2)[:, 0]
    return Walks(*walks[:, pair_of])


def walks_from(footways: Streets, heres: Floats, theres: Floats) -> Walks:
    """[here, there]"""
    table = footways.table(heres, theres)
    walks = np.array([table.seconds, table.meters])
    is_off_map = np.isinf(np.add.outer(table.source_gap_meters, table.destination_gap_meters))
    if is_off_map.any():
        np.copyto(walks, estimated_walks(heres[:, None], theres), where=is_off_map)
    return _rounded(*walks)


def in_parallel(ask: Callable[[Any], _Answer], items: Sequence[Any]) -> list[_Answer]:
    """The street server has two threads."""
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(ask, items) if len(items) > 1 else map(ask, items))


class PointIndex:
    def __init__(self, points: Floats) -> None:
        self._vectors = unit_vectors(points).T.copy()

    def near(self, spot: Floats, meters: float) -> tuple[Indexes, Floats]:
        """The points within `meters` of `spot`, and how far they are."""
        vector = unit_vectors(spot)
        close = np.flatnonzero(vector @ self._vectors >= math.cos(meters / _EARTH_RADIUS_METERS))
        chords = np.linalg.norm(self._vectors[:, close] - vector[:, None], axis=0)
        return close, chords * _EARTH_RADIUS_METERS


def _rounded(seconds: Floats, meters: Floats) -> Walks:
    return Walks(*(np.ceil(each).clip(0, NEVER).astype(np.int32) for each in (seconds, meters)))
