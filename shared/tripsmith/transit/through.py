"""Where a vehicle goes on as another trip, so that a traveller can stay on board."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tripsmith.transit.gtfs.columns import BLANK
from tripsmith.transit.gtfs.feed import IN_SEAT, NOT_IN_SEAT, Feed
from tripsmith.transit.gtfs.stop_times import trip_bounds
from tripsmith.travel.estimate import distance_km

MAX_LAYOVER_SECONDS = 15 * 60
_SAME_SPOT_KM = 0.2


class Joint(NamedTuple):
    """The rows in `stop_times` of one trip's last call and the next one's first."""

    last: int
    first: int
    lane: int
    """Of the trips that go on in a lane, the next to leave is the one that has just come."""


def joints(feed: Feed) -> list[Joint]:
    calls, bounds = feed.stop_times, trip_bounds(feed.stop_times)
    first, end = np.full((2, len(feed.trips)), BLANK)
    first[calls["trip_id"][bounds[:-1]]], end[calls["trip_id"][bounds[:-1]]] = (
        bounds[:-1],
        bounds[1:],
    )
    first[feed.frequencies["trip_id"]] = BLANK
    pairs = _in_blocks(feed, first, end) - _stated(feed, NOT_IN_SEAT, first, end)
    pairs |= {pair for pair in _stated(feed, IN_SEAT, first, end) if BLANK not in first[list(pair)]}
    stops, services = calls["stop_id"], feed.trips["service_id"].tolist()
    lanes: dict[object, int] = {}
    left: dict[object, list[int]] = defaultdict(list)
    found = []
    for before, after in sorted(
        pairs, key=lambda pair: (calls["arrival_time"][end[pair[0]] - 1], pair)
    ):
        last, rows = int(end[before]) - 1, slice(first[after], end[after])
        arrive, depart = calls["arrival_time"][last], calls["departure_time"][rows.start]
        if depart < arrive:
            continue
        rules = calls["pickup_type"][rows].tobytes(), calls["drop_off_type"][rows].tobytes()
        way = stops[last], calls["drop_off_type"][last], stops[rows].tobytes(), *rules
        kind = way, feed.trips["route_id"][after], services[before] == services[after] or after
        # When the last vehicle of each of this kind's lanes left.
        times = left[kind, services[before]]
        turn = next((n for n, time in enumerate(times) if time < arrive), len(times))
        times[turn : turn + 1] = [depart]
        found.append(Joint(last, int(rows.start), lanes.setdefault((kind, turn), len(lanes))))
    return found


def _in_blocks(feed: Feed, first: NDArray[np.int_], end: NDArray[np.int_]) -> set[tuple[int, int]]:
    """But for a vehicle that only turns back, since nobody would stay on for that."""
    calls, blocks, services = feed.stop_times, feed.trips["block_id"], feed.trips["service_id"]
    trips = np.flatnonzero((blocks != BLANK) & (first != BLANK))
    trips = trips[
        np.lexsort([calls["departure_time"][first[trips]], services[trips], blocks[trips]])
    ]
    before, after = trips[:-1], trips[1:]
    last, onward = end[before] - 1, first[after]
    points = np.column_stack([feed.stops["stop_lat"], feed.stops["stop_lon"]])

    def are_near(rows: NDArray[np.int_], others: NDArray[np.int_]) -> NDArray[np.bool_]:
        return distance_km(*(points[calls["stop_id"][r]] for r in (rows, others))) <= _SAME_SPOT_KM

    goes_on = (blocks[before] == blocks[after]) & (services[before] == services[after])
    goes_on &= calls["departure_time"][onward] - calls["arrival_time"][last] <= MAX_LAYOVER_SECONDS
    goes_on &= are_near(last, onward) & ~are_near(last - 1, onward + 1)
    return set(zip(before[goes_on].tolist(), after[goes_on].tolist(), strict=True))


def _stated(
    feed: Feed, kind: int, first: NDArray[np.int_], end: NDArray[np.int_]
) -> set[tuple[int, int]]:
    """The rows of transfers.txt of that kind, but for those about the middle of a trip."""
    rows, stops = feed.transfers, feed.stop_times["stop_id"]
    is_meant = rows["transfer_type"] == kind
    for side, calls in (("from", end - 1), ("to", first)):
        named = rows[f"{side}_stop_id"]
        is_meant &= (named == BLANK) | (
            named == stops.take(calls[rows[f"{side}_trip_id"]], mode="clip")
        )
    trips = (rows[name][is_meant] for name in ("from_trip_id", "to_trip_id"))
    return set(zip(*(each.tolist() for each in trips), strict=True))
