"""The stops that can be walked to from a point."""

from collections.abc import Sequence

import numpy as np

from tripsmith.deadline import Deadline
from tripsmith.regions.streets import Streets
from tripsmith.transit.lines import Ints, firsts, ints
from tripsmith.transit.network import Network, points_of, ranges
from tripsmith.transit.walks import (
    Indexes,
    PointIndex,
    estimated_walks,
    in_parallel,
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
_REMEMBERED_SPOTS, _BATCH = 5_000, 10
_TABLE_WALKS, _TABLE_SECONDS = 10, 2
"""A table takes as long as so many walks for each of its points, and may take so long in all."""


class StopFinder:
    def __init__(self, network: Network, footways: Streets) -> None:
        self._footways, self._open = footways, np.flatnonzero(network.stops["is_sealed"] == 0)
        self._points = points_of(network.stops)
        self._index = PointIndex(self._points[self._open])
        stop_of = network.calls["stop"]
        pattern_of = np.repeat(np.arange(len(network.patterns)), network.patterns["call_count"])
        self._patterns = pattern_of[np.argsort(stop_of, kind="stable")]
        self._stop_first_pattern = firsts(stop_of, len(self._points))
        self._known: dict[tuple[Spot | None, bool], Ints] = {}

    def has_stop(self, spot: Spot | None) -> bool:
        return bool(spot and self._index.near(np.array(spot), FAR_METERS)[0].size)

    def prepare(self, spots: Sequence[Spot | None], deadline: Deadline) -> bool:
        """Find their walks on the streets, if there is time. Neighbours share one table."""
        new = [spot for spot in dict.fromkeys(spots) if spot and (spot, True) not in self._known]
        if len(new) > _TABLE_WALKS and deadline.seconds_left > _TABLE_SECONDS:
            stops = np.concatenate([self._chosen(np.array(spot)) for spot in new])
            shared = np.unique(self._points[stops], axis=0)
            if len(stops) > _TABLE_WALKS * (len(new) + len(shared)):
                self._footways.table(np.array(new), shared)
        while new and not deadline.has_passed():
            in_parallel(lambda spot: self.walks(spot, True), new[:_BATCH])
            del new[:_BATCH]
        return not new

    def walks(self, spot: Spot | None, on_streets: bool) -> Ints:
        """In three rows: stops, seconds and meters. The streets may raise RegionError."""
        if (walks := self._known.get((spot, on_streets))) is None:
            if len(self._known) >= _REMEMBERED_SPOTS:
                self._known = {}
            walks = self._known[spot, on_streets] = self._walks(spot, on_streets)
        return walks

    def _walks(self, spot: Spot | None, on_streets: bool) -> Ints:
        if spot is None or not (stops := self._chosen(here := np.array(spot))).size:
            return np.zeros((3, 0), np.int32)
        if on_streets:
            spots, spot_of = np.unique(self._points[stops], axis=0, return_inverse=True)
            walks = np.array(walks_from(self._footways, here[None], spots))[:, 0, spot_of]
        else:
            walks = np.array(estimated_walks(here, self._points[stops]))
        return ints([stops, *walks])[:, walks[1] <= MAX_WALK_METERS]

    def _chosen(self, here: Floats) -> Indexes:
        found, meters = self._index.near(here, FAR_METERS)
        stops, meters = self._open[found], np.ceil(meters)
        is_chosen = _ranks(np.zeros_like(stops), meters) < NEAREST_STOPS
        near = np.flatnonzero(meters <= NEAR_METERS)
        first, end = self._stop_first_pattern[[stops[near], stops[near] + 1]]
        patterns, near = self._patterns[ranges(first, end - first)], np.repeat(near, end - first)
        is_chosen[near[_ranks(patterns, meters[near]) < STOPS_PER_PATTERN]] = True
        return np.asarray(stops[is_chosen])


def _ranks(groups: Indexes, meters: Floats) -> Indexes:
    """How many shorter distances each one's group has, so that the copies of a stop count once."""
    keys, key_of = np.unique(groups * 2 * FAR_METERS + meters, return_inverse=True)
    return np.asarray(key_of - keys.searchsorted(groups * 2 * FAR_METERS))
