"""Where a vehicle goes on as another trip, so that a traveller can stay on board."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tripsmith.transit.gtfs.columns import BLANK
from tripsmith.transit.gtfs.feed import IN_SEAT, Feed
from tripsmith.travel.estimate import distance_km

MAX_LAYOVER_SECONDS = 15 * 60
_SAME_SPOT_KM = 0.2


class Joint(NamedTuple):
    """The rows in `stop_times` of one trip's last call and the next one's first."""

    last: int
    first: int
    lane: int
    """Of the trips that go on in a lane, the next to leave is the one that has just come."""


def stated_joints(feed: Feed) -> NDArray[np.bool_]:
    """The rows of transfers.txt about staying on board from one trip's end to another's start."""
    rows, stops, ends = feed.transfers, feed.stop_times["stop_id"], _timed_ends(feed)
    is_joint = rows["transfer_type"] >= IN_SEAT
    for side, calls in zip(("to", "from"), ends, strict=True):
        named, call = rows[f"{side}_stop_id"], calls[rows[f"{side}_trip_id"]]
        is_joint &= (call != BLANK) & ((named == BLANK) | (named == stops[call]))
    return is_joint


def joints(feed: Feed) -> list[Joint]:
    calls, rows, (first, last) = feed.stop_times, feed.transfers, _timed_ends(feed)
    pairs = dict.fromkeys(_in_blocks(feed, first, last), True)
    for at in np.flatnonzero(stated_joints(feed)):
        pair = rows["from_trip_id"].item(at), rows["to_trip_id"].item(at)
        pairs[pair] = rows["transfer_type"][at] == IN_SEAT
    arrivals = calls["arrival_time"][last]
    stops, services = calls["stop_id"], feed.trips["service_id"].tolist()
    lanes: dict[object, int] = {}
    left: dict[object, list[int]] = defaultdict(list)
    found = []
    for before, after in sorted(pairs, key=lambda pair: (arrivals[pair[0]], pair)):
        end, onward = last.item(before), slice(first.item(after), last[after] + 1)
        arrive, depart = arrivals[before], calls["departure_time"][onward.start]
        if depart < arrive or not pairs[before, after]:
            continue
        rules = (
            calls[name][onward].tobytes() for name in ("stop_id", "pickup_type", "drop_off_type")
        )
        way = stops[end], calls["drop_off_type"][end], *rules
        kind = way, feed.trips["route_id"][after], services[before] == services[after] or after
        # When the last vehicle of each of this kind's lanes left.
        times = left[kind, services[before]]
        turn = next((n for n, time in enumerate(times) if time < arrive), len(times))
        times[turn : turn + 1] = [depart]
        found.append(Joint(end, onward.start, lanes.setdefault((kind, turn), len(lanes))))
    return found


def _timed_ends(feed: Feed) -> NDArray[np.intp]:
    """Nobody knows which vehicle of a frequency goes on as which."""
    ends = feed.trip_ends()
    ends[:, feed.frequencies["trip_id"]] = BLANK
    return ends


def _in_blocks(
    feed: Feed, first: NDArray[np.intp], last: NDArray[np.intp]
) -> list[tuple[int, int]]:
    """But for a vehicle that only turns back, since nobody would stay on for that."""
    calls, blocks, services = feed.stop_times, feed.trips["block_id"], feed.trips["service_id"]
    trips, leaves = np.flatnonzero((blocks != BLANK) & (first != BLANK)), calls["departure_time"]
    trips = trips[np.lexsort([leaves[first[trips]], services[trips], blocks[trips]])]
    before, after = trips[:-1], trips[1:]
    end, onward = last[before], first[after]
    points = feed.points[calls["stop_id"][[end, onward, end - 1, onward + 1]]]
    is_near, turns_back = distance_km(points[::2], points[1::2]) <= _SAME_SPOT_KM
    goes_on = (blocks[before] == blocks[after]) & (services[before] == services[after])
    goes_on &= leaves[onward] - calls["arrival_time"][end] <= MAX_LAYOVER_SECONDS
    goes_on &= is_near & ~turns_back
    return list(zip(before[goes_on].tolist(), after[goes_on].tolist(), strict=True))
