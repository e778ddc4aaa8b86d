"""Times, distances and lines on a region's streets, from door to door."""

import json
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from http.client import HTTPConnection, HTTPException
from typing import Any

import numpy as np
import polyline

from tripsmith.regions.region import STEP_FREE, Region, RegionError
from tripsmith.regions.servers import BLOCK_POINTS, port_of
from tripsmith.text import quoted
from tripsmith.travel.estimate import Floats
from tripsmith.travel.osrm_client import FURTHEST_SNAP_METRES, coordinate_list, table_query

WALK_METERS_PER_SECOND = 5 / 3.6
"""That of OSRM's foot profile."""
FURTHEST_GAP_METERS = {"foot": 300, "bicycle": 500, "car": FURTHEST_SNAP_METRES}
"""A point is off the streets beyond this. Within it, the gap is walked in a straight line."""
_ISLAND_METERS = 100
_TIMEOUT_SECONDS = 120
_MOST_REMEMBERED_CELLS = 10_000
_NO_ANSWER = ("NoRoute", "NoSegment", "NoTable")

Point = Sequence[float] | Floats


@dataclass(frozen=True)
class StreetTable:
    seconds: Floats
    """[source, destination]. Infinite where there is no way, or a point is off the streets."""
    meters: Floats
    source_gap_meters: Floats
    """From each point to its street. Infinite for one that is off the streets."""
    destination_gap_meters: Floats


class Streets:
    """Points are (lat, lon). Every method raises RegionError if the streets cannot be served."""

    def __init__(self, region: Region, mode: str) -> None:
        if mode not in region.networks:
            raise RegionError(f"The region {quoted(region.name)} has no streets for {mode}.")
        self._region = region
        self._mode = "foot" if mode == STEP_FREE else mode
        self._network = region.walked if mode == "foot" else mode
        self._key = region.folder, region.build_id, self._network

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Streets) and self._key == other._key

    def table(self, sources: Floats, destinations: Floats | None = None) -> StreetTable:
        """An edit asks again for all or part of the small tables of the plan before it."""
        destinations = sources if destinations is None else destinations
        if len(sources) * len(destinations) > _MOST_REMEMBERED_CELLS:
            return self.fresh_table(sources, destinations)
        starts, ends = (list(map(tuple, each.tolist())) for each in (sources, destinations))
        for known in list(_remembered):
            streets, row_of, column_of, table = known
            if streets == self and row_of.keys() >= {*starts} and column_of.keys() >= {*ends}:
                break
        else:
            row_of, column_of = (
                {spot: n for n, spot in enumerate(each)} for each in (starts, ends)
            )
            table = self.fresh_table(sources, destinations)
            _remembered.appendleft((self, row_of, column_of, table))
        rows, columns = [row_of[each] for each in starts], [column_of[each] for each in ends]
        cells = np.ix_(rows, columns)
        gaps = table.source_gap_meters[rows], table.destination_gap_meters[columns]
        return StreetTable(table.seconds[cells], table.meters[cells], *gaps)

    def fresh_table(self, sources: Floats, destinations: Floats) -> StreetTable:
        seconds, meters = np.full((2, len(sources), len(destinations)), np.inf)
        from_gaps, to_gaps = np.zeros(len(sources)), np.zeros(len(destinations))
        for rows in _blocks(len(sources)):
            for columns in _blocks(len(destinations)):
                reply = self._ask("table", *table_query(sources[rows], destinations[columns]))
                if reply is None:
                    continue
                seconds[rows, columns] = np.array(reply["durations"], np.float64)
                meters[rows, columns] = np.array(reply["distances"], np.float64)
                from_gaps[rows] = [point["distance"] for point in reply["sources"]]
                to_gaps[columns] = [point["distance"] for point in reply["destinations"]]
        from_gaps = self._checked_gaps(sources, from_gaps)
        is_square = np.array_equal(sources, destinations)
        to_gaps = from_gaps if is_square else self._checked_gaps(destinations, to_gaps)
        gaps = from_gaps[:, None] + to_gaps
        gaps[(sources[:, None] == destinations).all(axis=2)] = 0
        seconds, meters = (np.where(np.isnan(a), np.inf, a.clip(0)) for a in (seconds, meters))
        return StreetTable(
            seconds + gaps / WALK_METERS_PER_SECOND, meters + gaps, from_gaps, to_gaps
        )

    def gap_meters(self, points: Floats) -> Floats:
        """From each point to the main network. Infinite for one that is off the streets."""
        return self.table(np.array([self._region.centre]), points).destination_gap_meters

    def path(self, here: Point, there: Point) -> str | None:
        """An encoded polyline of precision 5. None if there is no way, or an end is off the map."""
        return self._path(tuple(here), tuple(there))

    @lru_cache(maxsize=1_024)  # noqa: B019
    def _path(self, here: Point, there: Point) -> str | None:
        """An edit, and each report of progress, keeps most legs of the plan before it."""
        ends = np.array([here, there], np.float64)
        reply = self._ask("route", ends, "overview=full&geometries=polyline")
        if reply is None:
            return None
        gaps = np.array([point["distance"] for point in reply["waypoints"]])
        if np.isinf(self._checked_gaps(ends, gaps)).any():
            return None
        start, end = (tuple(point) for point in ends.round(5).tolist())
        line = [start, *polyline.decode(reply["routes"][0]["geometry"]), end]
        kept = [point for at, point in enumerate(line) if at == 0 or point != line[at - 1]]
        return str(polyline.encode(kept if len(kept) > 1 else [start, end]))

    def _checked_gaps(self, points: Floats, gaps: Floats) -> Floats:
        """OSRM moves a point from a small island's own street to the mainland, over the water.

        That shows as a street much nearer than the one that it chose. For a car, whose nearer
        street may be only a gated yard, it is no sign of water.
        """
        gaps = np.where(gaps > FURTHEST_GAP_METERS[self._mode], np.inf, gaps)
        least_meters = _ISLAND_METERS if self._mode != "car" else FURTHEST_GAP_METERS["foot"]
        for index in np.flatnonzero((gaps > least_meters) & np.isfinite(gaps)):
            reply = self._ask("nearest", points[index, None], "number=1")
            if reply and gaps[index] - reply["waypoints"][0]["distance"] > least_meters:
                gaps[index] = np.inf
        return gaps

    def _ask(self, service: str, points: Floats, options: str) -> Any:
        """OSRM's reply, or None if it found nothing. A server that fails is started once more."""
        target = f"/{service}/v1/{self._mode}/{coordinate_list(points)}?{options}"
        port = None
        for _ in range(2):
            port = port_of(self._region, self._network, failed_port=port)
            connection = HTTPConnection("127.0.0.1", port, timeout=_TIMEOUT_SECONDS)
            try:
                connection.request("GET", f"{target}&generate_hints=false")
                reply = json.loads(connection.getresponse().read())
            except (OSError, HTTPException, ValueError):
                continue
            finally:
                connection.close()
            if reply.get("code") == "Ok":
                return reply
            if reply.get("code") in _NO_ANSWER:
                return None
            break
        raise RegionError(f"The streets of the region {quoted(self._region.name)} do not answer.")


_Index = dict[tuple[float, ...], int]
_remembered: deque[tuple[Streets, _Index, _Index, StreetTable]] = deque(maxlen=64)


def _blocks(count: int) -> list[slice]:
    return [slice(at, at + BLOCK_POINTS) for at in range(0, count, BLOCK_POINTS)]
