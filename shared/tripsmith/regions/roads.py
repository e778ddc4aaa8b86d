"""A region's streets as a source of a trip's legs, after the operator's own servers."""

import logging
import threading
from concurrent.futures import Future
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tripsmith.deadline import NO_DEADLINE, Deadline
from tripsmith.model.problem import NEVER
from tripsmith.model.stops import LegEnd
from tripsmith.model.trip import Trip
from tripsmith.regions.car_parks import read_car_parks
from tripsmith.regions.region import Region, RegionError, region_of
from tripsmith.regions.streets import FURTHEST_GAP_METERS, Streets, StreetTable
from tripsmith.travel.estimate import Floats, Spot
from tripsmith.travel.osrm import Roads, RoadTable, failure_of

_log = logging.getLogger(__name__)
_MOST_UNTRIED, _TRIED = 100, 8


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


def off_streets_remark(mode: str) -> str:
    return (
        f"beyond the region's map, or more than {FURTHEST_GAP_METERS[mode]:,} m from its {mode} "
        "streets, as on an island, so the rides there are estimates."
    )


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
        deadline: Deadline = NO_DEADLINE,
    ) -> RoadTable:
        if super().serves(mode):
            return super().table(mode, points, wanted, deadline)
        nodes = np.flatnonzero(wanted.any(axis=0) | wanted.any(axis=1))
        seconds, meters = np.full((2, len(points), len(points)), np.nan)
        asked: Future[StreetTable] = Future()
        patience = self.patience(deadline)
        question = mode, points[nodes], patience, asked
        threading.Thread(target=self._ask, args=question, daemon=True).start()
        try:
            if failure := failure_of({asked}, patience):
                return RoadTable(seconds, [], failure, meters)
        except TimeoutError:
            return RoadTable(seconds, [], "is too slow for the time limit", meters)
        except RegionError as error:
            return RoadTable(seconds, [], "cannot be used", meters, advice=str(error))
        streets = asked.result()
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
            off_road_remark=off_streets_remark(mode),
            cut_off=tuple(nodes[~is_off][~is_joined[hub].ravel()].tolist()),
        )

    def path(self, mode: str, here: Spot, there: Spot) -> str | None:
        """A plan stands without its lines, so a region that fails only leaves them out."""
        if isinstance(self.region, RegionError) or mode not in self.region.modes:
            return None
        try:
            return Streets(self.region, mode).path(here, there)
        except RegionError as error:
            _log.warning("A leg lacks its line: %s", error)
            return None

    def car_parks(self) -> list[LegEnd]:
        return [] if isinstance(self.region, RegionError) else read_car_parks(self.region)

    def _ask(
        self, mode: str, points: Floats, patience: Deadline, table: Future[StreetTable]
    ) -> None:
        try:
            if isinstance(self.region, RegionError):
                raise self.region
            streets = Streets(self.region, mode)
            if len(points) > _MOST_UNTRIED and not streets.remembered(points, points):
                # A table that is given up would keep the server from all else.
                streets.fresh_table(points[:1], points[:1])
                trial = Deadline()
                streets.fresh_table(points[:_TRIED], points[:_TRIED])
                if trial.elapsed * len(points) / _TRIED > patience.seconds_left:
                    raise TimeoutError
            table.set_result(streets.table(points))
        except Exception as error:
            table.set_exception(error)
