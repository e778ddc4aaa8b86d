"""The stops that can be walked to from each point of a trip."""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache, partial

import numpy as np
from numpy.typing import NDArray

from tripsmith.deadline import Deadline
from tripsmith.regions.region import RegionError
from tripsmith.transit.network import Network, points_of, ranges
from tripsmith.transit.raptor import Ints
from tripsmith.transit.service_day import firsts, ints
from tripsmith.transit.walks import (
    Footways,
    PointIndex,
    estimated_walks,
    in_parallel,
    straight_walks,
    walks_from,
)
from tripsmith.travel.estimate import Floats, Spot

FAR_METERS = 3_000
NEAREST_STOPS = 20
"""A point has these, within `FAR_METERS`."""
NEAR_METERS = 1_000
STOPS_PER_PATTERN = 2
"""It also has the nearest of each pattern, within `NEAR_METERS`."""
MAX_WALK_METERS = 4_000
_REMEMBERED_SPOTS, _BATCH = 5_000, 16


Access = Callable[[int], Ints]
"""A point's walks, which take as long both ways, in three rows: stops, seconds and meters."""


class StopFinder:
    def __init__(self, network: Network, footways: Footways) -> None:
        self._footways = footways
        self._stops = points_of(network.stops)
        self._index, self._is_open = PointIndex(self._stops), network.stops["is_sealed"] == 0
        stop_of = network.calls["stop"]
        pattern_of = np.repeat(np.arange(len(network.patterns)), network.patterns["call_count"])
        self._patterns = pattern_of[np.argsort(stop_of, kind="stable")]
        self._stop_first_pattern = firsts(stop_of, len(self._stops))
        self._remembered = lru_cache(maxsize=_REMEMBERED_SPOTS)(self._walks)

    def access(self, spots: Sequence[Spot | None]) -> Access:
        """Each point's are found when they are first asked for, or estimated if that fails."""

        def walks_of(point: int) -> Ints:
            try:
                return self._remembered(spots[point])
            except RegionError:
                return self._walks(spots[point], on_streets=False)

        return cache(walks_of)

    def prepare(self, spots: Sequence[Spot | None], deadline: Deadline) -> bool:
        """Find the walks of all, unless that would pass the `deadline`. Raises RegionError."""
        work = Deadline()
        for done in range(0, len(spots), _BATCH):
            if done and work.elapsed / done * (len(spots) - done) > deadline.seconds_left:
                return False
            if deadline.has_passed():
                return False
            in_parallel(self._remembered, spots[done : done + _BATCH])
        return True

    def has_stop(self, points: Floats) -> NDArray[np.bool_]:
        return self._index.has_any(points, FAR_METERS)

    def _walks(self, spot: Spot | None, on_streets: bool = True) -> Ints:
        if spot is None:
            return np.zeros((3, 0), np.int32)
        here = np.array(spot)
        stops = self._chosen(here)
        walk = partial(walks_from, self._footways) if on_streets else estimated_walks
        walks = walk(here, self._stops[stops])
        return ints([stops, *walks])[:, walks.meters <= MAX_WALK_METERS]

    def _chosen(self, here: Floats) -> NDArray[np.intp]:
        _, stops = self._index.pairs(here[None], FAR_METERS)
        stops = stops[self._is_open[stops]]
        meters = straight_walks(here, self._stops[stops]).meters
        is_chosen = _ranks(np.zeros_like(stops), meters) < NEAREST_STOPS
        near = np.flatnonzero(meters <= NEAR_METERS)
        first, end = self._stop_first_pattern[[stops[near], stops[near] + 1]]
        patterns, near = self._patterns[ranges(first, end - first)], np.repeat(near, end - first)
        is_chosen[near[_ranks(patterns, meters[near]) < STOPS_PER_PATTERN]] = True
        return np.asarray(stops[is_chosen])


def _ranks(groups: NDArray[np.intp], meters: Ints) -> NDArray[np.intp]:
    """How many shorter distances each one's group has, so that the copies of a stop count once."""
    order = np.lexsort((meters, groups))
    steps = np.cumsum(np.diff(meters[order], prepend=-1) != 0)
    ranks = np.empty_like(order)
    ranks[order] = steps - steps[np.searchsorted(groups[order], groups[order])]
    return ranks
