"""A transit trip's legs without a ride. The streets are asked only for walks that may win."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.problem import NEVER
from tripsmith.model.trip import Notice, Trip
from tripsmith.regions.region import RegionError
from tripsmith.regions.roads import off_streets_remark
from tripsmith.regions.streets import Streets
from tripsmith.transit.walks import Indexes, Walks, straight_walks, walks_between
from tripsmith.travel.estimate import coordinates
from tripsmith.travel.fixed import fixed_cells
from tripsmith.travel.known import missing_legs, usable_legs
from tripsmith.travel.legs import street_notices, trip_legs

MAX_WALK_SECONDS = 2 * 3600
MAX_GUESSED_WALK_SECONDS = 30 * 60
"""To a point that has a stop but is off the streets, and so may be across water."""


class Footpaths:
    """`table` has the request's own legs, and estimates of the rest. Raises RegionError."""

    def __init__(self, trip: Trip, footways: Streets, is_served: NDArray[np.bool_]) -> None:
        self._footways, self._points = footways, coordinates(trip.nodes)
        self.starts = np.array([trip.exit_of(node) for node in range(len(self._points))])
        missing, (closed, free) = missing_legs(trip), fixed_cells(trip)
        self.is_point_routed = missing.any(axis=0) | missing.any(axis=1)
        self.is_routed = missing[self.starts] & ~closed & ~free
        """[from node, to node], like the tables."""
        is_off, is_cut_off = self._stranded(trip.days[0].origin)
        off, cut_off = np.flatnonzero(is_off), np.flatnonzero(is_cut_off & ~is_served)
        self.notices: list[Notice] = street_notices(trip, off, off_streets_remark("foot"), cut_off)
        self._longest = np.where(is_off & is_served, MAX_GUESSED_WALK_SECONDS, MAX_WALK_SECONDS)
        longest = np.minimum.outer(self._longest[self.starts], self._longest)

        self.table = table = trip_legs(replace(trip, travel_mode="foot"), None)[0].tables[0]
        is_known = (usable_legs(trip) & ~missing)[self.starts]
        table.is_walked[is_known], table.walk_meters[is_known] = False, 0
        is_ride = is_known & (table.seconds > 0) & (table.seconds < NEVER)
        table.seconds[is_ride] += trip.extra_seconds
        table.seconds[self.is_routed & (table.seconds > longest)] = NEVER
        points = np.nan_to_num(self._points)
        self.straight = straight_walks(points[self.starts, None], points)
        self.straight.seconds[~self.is_routed | (self.straight.seconds > longest)] = NEVER
        """`NEVER` where the streets need not be asked."""

    def _stranded(self, origin: int) -> NDArray[np.bool_]:
        """The nodes that are off the streets, and those on streets that do not join the rest."""
        flags = np.zeros((2, len(self._points)), np.bool_)
        nodes = np.flatnonzero(self.is_point_routed)
        hub = origin if origin in nodes else nodes[-1]
        table = self._footways.table(self._points[[hub]], self._points[nodes])
        is_off, is_apart = np.isinf(table.destination_gap_meters), np.isinf(table.seconds[0])
        is_hub_apart = is_apart[~is_off].sum() > (~is_apart).sum()
        flags[:, nodes] = is_off, (is_apart != is_hub_apart) & ~is_off
        return flags

    def measure(self, heres: Indexes, theres: Indexes) -> Walks:
        """Of these legs. Their estimates stand if the streets fail."""
        with suppress(RegionError):
            starts = self.starts[heres]
            seconds, meters = walks_between(self._footways, self._points, starts, theres)
            seconds[seconds > np.minimum(self._longest[starts], self._longest[theres])] = NEVER
            self.table.meters[heres, theres] = meters = meters * (seconds < NEVER)
            return Walks(seconds, meters)
        return Walks(self.table.seconds[heres, theres], self.table.walk_meters[heres, theres])
