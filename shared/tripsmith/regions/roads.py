"""A region's streets as a source of a trip's legs, after the operator's own servers."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.problem import NEVER
from tripsmith.model.trip import Trip
from tripsmith.regions.region import Region, RegionError, region_of
from tripsmith.regions.streets import FURTHEST_GAP_METERS, Streets, StreetTable
from tripsmith.travel.estimate import Floats
from tripsmith.travel.osrm import Roads, RoadTable

_POLL_SECONDS = 0.05


def roads_for(trip: Trip, roads: Roads | None) -> Roads | None:
    """The operator's `roads`, and the trip's region for the modes that they lack."""
    if trip.region is None or isinstance(roads, RegionRoads):
        return roads
    region: Region | RegionError
    try:
        region = region_of(trip) or RegionError()
    except RegionError as error:
        region = error
    return RegionRoads(**vars(roads or Roads({})), region=region)


@dataclass(frozen=True, kw_only=True)
class RegionRoads(Roads):
    region: Region | RegionError
    """Or why it cannot be used, which then becomes a warning."""

    def serves(self, mode: str) -> bool:
        if isinstance(self.region, RegionError):
            return True
        return super().serves(mode) or mode in self.region.modes

    def table(
        self,
        mode: str,
        points: Floats,
        wanted: NDArray[np.bool_],
        give_up: Callable[[], bool] | None = None,
    ) -> RoadTable:
        if super().serves(mode):
            return super().table(mode, points, wanted, give_up)
        nodes = np.flatnonzero(wanted.any(axis=0) | wanted.any(axis=1))
        seconds, meters = np.full((2, len(points), len(points)), np.nan)
        try:
            streets = self._streets(mode, points[nodes], give_up)
        except RegionError as error:
            return RoadTable(seconds, [], "cannot be used", meters, advice=str(error))
        if streets is None:
            return RoadTable(seconds, [], "did not answer in time", meters)
        is_off = np.isinf(streets.source_gap_meters)
        on_streets, cells = np.ix_(~is_off, ~is_off), np.ix_(nodes[~is_off], nodes[~is_off])
        has_way = np.isfinite(streets.seconds[on_streets])
        seconds[cells] = np.where(has_way, streets.seconds[on_streets].round(), NEVER)
        meters[cells] = np.where(has_way, streets.meters[on_streets].round(), np.nan)
        is_joined = has_way & has_way.T
        hub = is_joined.sum(axis=1).argmax() if len(is_joined) else slice(0)
        return RoadTable(
            seconds,
            nodes[is_off].tolist(),
            None,
            meters,
            off_road_cause=(
                f"more than {FURTHEST_GAP_METERS[mode]:,} m from the region's {mode} streets, or "
                "on an island or in grounds that they do not reach"
            ),
            cut_off=tuple(nodes[~is_off][~is_joined[hub].ravel()].tolist()),
        )

    def _streets(
        self, mode: str, points: Floats, give_up: Callable[[], bool] | None
    ) -> StreetTable | None:
        """None if it takes too long. The asking is done on the side, so that a cancel is seen."""
        if isinstance(self.region, RegionError):
            raise self.region
        streets = Streets(self.region, mode)
        table: Future[StreetTable] = Future()

        def ask() -> None:
            try:
                table.set_result(streets.table(points))
            except Exception as error:
                table.set_exception(error)

        threading.Thread(target=ask, name="streets", daemon=True).start()
        deadline = time.monotonic() + self.patience_seconds
        while not wait([table], _POLL_SECONDS).done:
            if time.monotonic() > deadline or (give_up and give_up()):
                return None
        return table.result()
