"""Times, distances and lines on a region's streets, from door to door."""

from dataclasses import dataclass
from functools import lru_cache
from http.client import HTTPConnection, HTTPException
from itertools import accumulate, compress, groupby, product
from typing import Any, NamedTuple

import msgspec
import numpy as np
import polyline

from tripsmith.regions.region import STEP_FREE, Region, RegionError
from tripsmith.regions.servers import BLOCK_POINTS, port_of
from tripsmith.text import quoted
from tripsmith.travel.estimate import Floats, Spot
from tripsmith.travel.osrm_client import FURTHEST_SNAP_METRES, coordinate_list, table_query

WALK_METERS_PER_SECOND = 5 / 3.6
"""That of OSRM's foot profile."""
FURTHEST_GAP_METERS = {"foot": 300, STEP_FREE: 300, "bicycle": 500, "car": FURTHEST_SNAP_METRES}
"""A point is off the streets beyond this. Within it, the gap is walked in a straight line."""
_ISLAND_METERS = 100
_TIMEOUT_SECONDS = 120
_MOST_REMEMBERED_CELLS, _CELLS_PER_TABLE = 1_400_000, 5_000
"""Each table counts for so many more, since all are gone through at each request."""
_NO_ANSWER = ("NoRoute", "NoSegment", "NoTable")


@dataclass(frozen=True)
class StreetTable:
    seconds: Floats
    """[source, destination]. Infinite where there is no way, or a point is off the streets."""
    meters: Floats
    source_gap_meters: Floats
    """From each point to its street. Infinite for one that is off the streets."""
    destination_gap_meters: Floats


@dataclass(frozen=True)
class Streets:
    """Points are (lat, lon). Every method raises RegionError if the streets cannot be served."""

    region: Region
    mode: str
    """One of the region's `networks`."""

    def table(self, sources: Floats, destinations: Floats | None = None) -> StreetTable:
        destinations = sources if destinations is None else destinations
        if not (known := self.remembered(sources, destinations)):
            spots = ({spot: n for n, spot in enumerate(_spots(p))} for p in (sources, destinations))
            known = _Known(self, self.fresh_table(sources, destinations), *spots)
            tables = [known, *_remembered]
            sizes = accumulate(each.table.seconds.size + _CELLS_PER_TABLE for each in tables)
            _remembered[:] = compress(tables, (size <= _MOST_REMEMBERED_CELLS for size in sizes))
        table, rows = known.table, [known.rows[spot] for spot in _spots(sources)]
        cells = np.ix_(rows, columns := [known.columns[spot] for spot in _spots(destinations)])
        gaps = table.source_gap_meters[rows], table.destination_gap_meters[columns]
        return StreetTable(table.seconds[cells], table.meters[cells], *gaps)

    def remembered(self, sources: Floats, destinations: Floats) -> "_Known | None":
        """An edit asks again for all or part of the tables of the plan before it."""
        starts, ends = set(_spots(sources)), set(_spots(destinations))
        found = (k for k in _remembered[:] if k.rows.keys() >= starts and k.columns.keys() >= ends)
        return next((known for known in found if known.streets == self), None)

    def fresh_table(self, sources: Floats, destinations: Floats) -> StreetTable:
        seconds, meters = np.full((2, len(sources), len(destinations)), np.inf)
        from_gaps, to_gaps = np.zeros(len(sources)), np.zeros(len(destinations))
        for corner in product(*(range(0, count, BLOCK_POINTS) for count in seconds.shape)):
            rows, columns = (slice(at, at + BLOCK_POINTS) for at in corner)
            if reply := self._ask("table", *table_query(sources[rows], destinations[columns])):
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
        seconds += gaps / WALK_METERS_PER_SECOND
        return StreetTable(seconds, meters + gaps, from_gaps, to_gaps)

    def gap_meters(self, points: Floats) -> Floats:
        """From each point to the main network. Infinite for one that is off the streets."""
        return self.table(np.array([self.region.centre]), points).destination_gap_meters

    @lru_cache(maxsize=1_024)  # noqa: B019 - An edit keeps most legs of the plan before it.
    def path(self, here: Spot, there: Spot) -> str | None:
        """An encoded polyline of precision 5. None if there is no way, or an end is off the map."""
        ends = np.array([here, there], np.float64)
        reply = self._ask("route", ends, "overview=full&geometries=polyline")
        if reply is None:
            return None
        gaps = np.array([point["distance"] for point in reply["waypoints"]])
        if np.isinf(self._checked_gaps(ends, gaps)).any():
            return None
        start, end = (tuple(point) for point in ends.round(5).tolist())
        line = [start, *polyline.decode(reply["routes"][0]["geometry"]), end]
        kept = [point for point, _ in groupby(line)]
        return str(polyline.encode(kept if len(kept) > 1 else [start, end]))

    def _checked_gaps(self, points: Floats, gaps: Floats) -> Floats:
        """OSRM moves a point from a small island's own street to the mainland, over the water.

        That shows as a street much nearer than the one that it chose. For a car, whose nearer
        street may be only a gated yard, it is no sign of water.
        """
        gaps = np.where(gaps > FURTHEST_GAP_METERS[self.mode], np.inf, gaps)
        least_meters = _ISLAND_METERS if self.mode != "car" else FURTHEST_GAP_METERS["foot"]
        for index in np.flatnonzero((gaps > least_meters) & np.isfinite(gaps)):
            reply = self._ask("nearest", points[index, None], "number=1")
            if reply and gaps[index] - reply["waypoints"][0]["distance"] > least_meters:
                gaps[index] = np.inf
        return gaps

    def _ask(self, service: str, points: Floats, options: str) -> Any:
        """OSRM's reply, or None if it found nothing. A server that fails is started once more."""
        target = f"/{service}/v1/{self.mode}/{coordinate_list(points)}?{options}"
        port, network = None, self.region.walked if self.mode == "foot" else self.mode
        for _ in range(2):
            port = port_of(self.region, network, failed_port=port)
            connection = HTTPConnection("127.0.0.1", port, timeout=_TIMEOUT_SECONDS)
            try:
                connection.request("GET", f"{target}&generate_hints=false")
                reply = msgspec.json.decode(connection.getresponse().read())
            except (OSError, HTTPException, ValueError):
                continue
            finally:
                connection.close()
            if reply.get("code") == "Ok":
                return reply
            if reply.get("code") in _NO_ANSWER:
                return None
            break
        raise RegionError(f"The streets of the region {quoted(self.region.name)} do not answer.")


class _Known(NamedTuple):
    streets: Streets
    table: StreetTable
    rows: dict[complex, int]
    columns: dict[complex, int]


_remembered: list[_Known] = []


def _spots(points: Floats) -> list[complex]:
    return [complex(*each) for each in points.tolist()]
