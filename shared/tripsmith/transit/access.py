"""The stops that can be walked to from each point of a trip."""

from collections.abc import Sequence
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tripsmith.deadline import NO_DEADLINE, Deadline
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
_REMEMBERED_SPOTS = 5_000


class Access(NamedTuple):
    """Walks between points and stops, in order of point. They take as long both ways."""

    point: Ints
    stop: Ints
    seconds: Ints
    meters: Ints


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

    def access(self, spots: Sequence[Spot | None], deadline: Deadline = NO_DEADLINE) -> Access:
        """Past the `deadline`, the walks that remain are estimated."""

        def walks_of(spot: Spot | None) -> Ints:
            is_late = deadline.has_passed()
            return self._walks(spot, on_streets=False) if is_late else self._remembered(spot)

        walks = in_parallel(walks_of, spots)
        point = np.repeat(np.arange(len(spots)), [each.shape[1] for each in walks])
        return Access(ints(point), *map(ints, np.concatenate(walks, axis=1)))

    def _walks(self, spot: Spot | None, on_streets: bool = True) -> Ints:
        """Three rows: the stops, the seconds and the meters."""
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
