"""transfers.txt as rules between pairs of stops.

A rule may hold for one line or trip only. That line or trip then calls at a copy of the stop, so
that the router needs to know of no rules but those between stops.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from enum import IntEnum
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tripsmith.transit.gtfs.columns import BLANK
from tripsmith.transit.gtfs.feed import IN_SEAT, NOT_IN_SEAT, Feed
from tripsmith.transit.gtfs.stop_times import UNAVAILABLE
from tripsmith.transit.through import joints, stated_joints

MAX_TRIP_COPIES = 50
"""Of one stop, whose changes grow with their square. Beyond it, a rule that makes a change harder
holds for its trips' whole lines, and any other is dropped."""


class Kind(IntEnum):
    """`transfer_type`, and a walk of pathways.txt."""

    PATHWAY = -1
    RECOMMENDED = 0
    TIMED = 1
    MINIMUM_TIME = 2
    FORBIDDEN = 3
    IN_SEAT = IN_SEAT
    NOT_IN_SEAT = NOT_IN_SEAT


class Rule(NamedTuple):
    from_stop: int
    to_stop: int
    kind: Kind
    min_seconds: int
    only_harder: bool


class _Side(NamedTuple):
    stop: int
    route: int = BLANK
    trip: int = BLANK
    """Or, beyond the trips' numbers, one end of a lane of joints."""


class _Row(NamedTuple):
    rank: tuple[int, ...]
    sides: tuple[_Side, ...]
    kind: Kind
    min_seconds: int
    only_harder: bool = False


def split_stops(feed: Feed) -> tuple[NDArray[np.int32], NDArray[np.bool_], list[Rule]]:
    """Renumber the stops of `feed.stop_times`, which then has only those that are called at.

    Returns each one's number in stops.txt, whether it is sealed, and the rules. A rule overrides
    those before it.
    """
    calls, route_of = feed.stop_times, feed.trips["route_id"]
    rows = sorted(_widened(list(_rows(feed))))
    named = sorted({side for row in rows for side in row.sides if side != _Side(side.stop)})
    sides = [*map(_Side, range(len(feed.stops))), *named]
    stop_of, route_named, trip_named = np.array(sides, np.int64).T
    side_of = calls["stop_id"].copy()
    at = np.flatnonzero(np.isin(side_of, stop_of[len(feed.stops) :]))
    stops, trips = side_of[at].astype(np.int64), calls["trip_id"][at]
    for owners, wanted in [
        (route_of[trips], np.where(trip_named == BLANK, route_named, BLANK)),
        (trips, trip_named),
    ]:
        numbers = np.flatnonzero(wanted != BLANK)
        keys, call_keys = stop_of[numbers] << 32 | wanted[numbers], stops << 32 | owners
        order, has_copy = np.argsort(keys), np.isin(call_keys, keys)
        side_of[at[has_copy]] = numbers[order[np.searchsorted(keys[order], call_keys[has_copy])]]
    joined, sealed = _join(feed, sides, side_of)
    rows += joined
    is_used = np.bincount(side_of, minlength=len(sides)) > 0
    calls.columns["stop_id"] = (np.cumsum(is_used, dtype=np.int32) - 1)[side_of]
    copies = defaultdict(list)
    for number, index in enumerate(np.flatnonzero(is_used).tolist()):
        stop, route, _ = side = sides[index]
        for covering in {_Side(stop), _Side(stop, route), side}:
            copies[covering].append(number)
    rules = [
        Rule(here, there, row.kind, row.min_seconds, row.only_harder)
        for row in rows
        for here, there in product(*(copies[side] for side in row.sides))
    ]
    used = np.flatnonzero(is_used)
    return np.array(sides, np.int32)[used, 0], np.isin(used, sealed), rules


def _join(
    feed: Feed, sides: list[_Side], side_of: NDArray[np.int32]
) -> tuple[list[_Row], list[int]]:
    """Move the calls of each joint to its lane's own sides. Returns their rules, and the sealed."""
    calls, number_of = feed.stop_times, {side: number for number, side in enumerate(sides)}
    rows, sealed, copies = set(), [], Counter[int]()
    for joint in joints(feed):
        ends = {"drop_off_type": joint.last, "pickup_type": joint.first}
        has_own_rules = any(sides[side_of[at]].trip != BLANK for at in ends.values())
        pair = []
        for index, at in enumerate(ends.values()):
            trip, lane = int(calls["trip_id"][at]), len(feed.trips) + 2 * joint.lane + index
            stop, route = sides[side_of[at]].stop, int(feed.trips["route_id"][trip])
            pair.append(_Side(stop, route, trip if has_own_rules else lane))
        if any(side not in number_of and copies[side.stop] >= MAX_TRIP_COPIES for side in pair):
            continue
        for side, (rule, at) in zip(pair, ends.items(), strict=True):
            if side not in number_of:
                number_of[side] = len(sides)
                sides.append(side)
                copies[side.stop] += 1
            side_of[at], calls["doubt"][at] = number_of[side], 0
            if calls[rule][at] in UNAVAILABLE and side.trip >= len(feed.trips):
                calls[rule][at] = 0
                sealed.append(number_of[side])
        rows.add(_Row((4,), tuple(pair), Kind.IN_SEAT, 0))
    return sorted(rows), sealed


def _rows(feed: Feed) -> Iterator[_Row]:
    """One for each pair of platforms, ranked as the GTFS reference has it."""
    table, calls = feed.transfers, feed.stop_times
    for here, there, seconds in feed.pathways:
        yield _Row((), (_Side(here), _Side(there)), Kind.PATHWAY, seconds)
    platforms = defaultdict(list)
    for stop in np.flatnonzero(feed.stops["location_type"] <= 0).tolist():
        platforms[int(feed.stops["parent_station"][stop])].append(stop)
    ends = feed.trip_ends()
    first_stop, last_stop = np.where(ends == BLANK, BLANK, calls["stop_id"][ends])

    def sides(prefix: str, at: int, trip_end: NDArray[np.int_]) -> list[_Side]:
        stop, route, trip = (int(table[f"{prefix}_{k}_id"][at]) for k in ("stop", "route", "trip"))
        if trip != BLANK:
            route = int(feed.trips["route_id"][trip])
            stop = int(trip_end[trip]) if stop == BLANK else stop
        stops = [] if stop == BLANK else [stop, *platforms.get(stop, ())]
        return [_Side(each, route, trip) for each in stops]

    for at in np.flatnonzero(~stated_joints(feed) | (table["transfer_type"] != IN_SEAT)).tolist():
        kind = Kind(max(int(table["transfer_type"][at]), 0))
        min_seconds = int(table["min_transfer_time"][at])
        if kind == Kind.NOT_IN_SEAT or (kind == Kind.MINIMUM_TIME and min_seconds == BLANK):
            kind = Kind.RECOMMENDED
        for pair in product(sides("from", at, last_stop), sides("to", at, first_stop)):
            given = (table["from_stop_id"][at], table["to_stop_id"][at])
            rank = (
                sum(side.trip != BLANK for side in pair),
                sum(side.route != BLANK for side in pair),
                sum(int(side.stop == stop) for side, stop in zip(pair, given, strict=True)),
            )
            yield _Row(rank, pair, kind, min_seconds)


def _widened(rows: list[_Row]) -> Iterator[_Row]:
    named = {side for row in rows for side in row.sides if side.trip != BLANK}
    copies = Counter(side.stop for side in named)
    widened = set()
    for row in rows:
        if all(side.trip == BLANK or copies[side.stop] <= MAX_TRIP_COPIES for side in row.sides):
            yield row
        elif row.kind == Kind.FORBIDDEN or (row.min_seconds > 0 and row.kind != Kind.IN_SEAT):
            sides = tuple(side._replace(trip=BLANK) for side in row.sides)
            widened.add(row._replace(rank=(3,), sides=sides, only_harder=True))
    yield from widened
