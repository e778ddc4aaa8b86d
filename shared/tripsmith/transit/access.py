"""The stops that can be walked to from each point of a trip."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tripsmith.transit.network import Network, points_of, ranges
from tripsmith.transit.raptor import Ints
from tripsmith.transit.service_day import firsts, ints
from tripsmith.transit.walks import Footways, PointIndex, pair_walks, straight_walks
from tripsmith.travel.estimate import Floats

FAR_METERS = 3_000
NEAREST_STOPS = 20
"""A point has these, within `FAR_METERS`."""
NEAR_METERS = 1_000
STOPS_PER_PATTERN = 2
"""It also has the nearest of each pattern, within `NEAR_METERS`."""
MAX_WALK_METERS = 4_000


class Access(NamedTuple):
    """Walks between points and stops, in order of point. They take as long both ways."""

    point: Ints
    stop: Ints
    seconds: Ints
    meters: Ints


class StopFinder:
    def __init__(self, network: Network) -> None:
        self._stops = points_of(network.stops)
        self._index = PointIndex(self._stops)
        stop_of = network.calls["stop"]
        pattern_of = np.repeat(np.arange(len(network.patterns)), network.patterns["call_count"])
        self._patterns = pattern_of[np.argsort(stop_of, kind="stable")]
        self._stop_first_pattern = firsts(stop_of, len(self._stops))

    def access(self, points: Floats, footways: Footways) -> Access:
        """A point may lack coordinates."""
        placed = np.flatnonzero(~np.isnan(points[:, 0]))
        point, stop = self._index.pairs(points[placed], FAR_METERS)
        point = placed[point]
        meters = straight_walks(points[point], self._stops[stop]).meters
        is_chosen = _ranks(point, meters) < NEAREST_STOPS
        near = np.flatnonzero(meters <= NEAR_METERS)
        counts = np.diff(self._stop_first_pattern)[stop[near]]
        pattern = self._patterns[ranges(self._stop_first_pattern[stop[near]], counts)]
        pair = np.repeat(near, counts)
        is_chosen[pair[_ranks(point[pair] << 32 | pattern, meters[pair]) < STOPS_PER_PATTERN]] = (
            True
        )
        point, stop = point[is_chosen], stop[is_chosen]
        walks = pair_walks(footways, points[point], self._stops[stop])
        is_walkable = walks.meters <= MAX_WALK_METERS
        return Access(*(ints(each[is_walkable]) for each in (point, stop, *walks)))


def _ranks(groups: NDArray[np.intp], meters: Ints) -> NDArray[np.intp]:
    """How many shorter distances each one's group has, so that the copies of a stop count once."""
    order = np.lexsort((meters, groups))
    steps = np.cumsum(np.diff(meters[order], prepend=-1) != 0)
    ranks = np.empty_like(order)
    ranks[order] = steps - steps[np.searchsorted(groups[order], groups[order])]
    return ranks
