"""What runs on one date, on the traveller's clock."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.problem import DAY_SECONDS
from tripsmith.transit.allowances import cautious_offsets
from tripsmith.transit.calendars import running
from tripsmith.transit.network import Network, ranges
from tripsmith.transit.raptor import Ints, Schedule
from tripsmith.travel.zones import noon_offset_seconds

_OF_ALL_DAYS: WeakKeyDictionary[Network, dict[str, Ints]] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class ServiceDay:
    schedule: Schedule
    trips: NDArray[np.intp]
    """The network's number for each trip of the schedule."""

    @cached_property
    def digest(self) -> bytes:
        """Of what runs when, since many feeds give each date's trips ids of their own."""
        schedule = self.schedule
        parts = schedule.route_first_call, schedule.trip_start, schedule.trip_first_offset
        return hashlib.sha256(b"".join(part.tobytes() for part in parts)).digest()


def trips_between(
    network: Network, on: date, zone: str, first: int, last: int
) -> tuple[NDArray[np.intp], Ints]:
    """The trips that are under way at some time from `first` to `last`, and their starts.

    They may belong to the service of the days before and after. Times are as a Problem has them.
    """
    trips, ends = network.trips, _of_all_days(network)["trip_end"]
    found, starts = [], []
    earliest = on.toordinal() - int(ends.max(initial=0) - first) // DAY_SECONDS - 2
    latest = min(on.toordinal() + last // DAY_SECONDS + 2, date.max.toordinal())
    for day in range(max(earliest, 1), latest + 1):
        # GTFS counts from twelve hours before noon, which is not midnight when the clocks change.
        noons = [_noon(date.fromordinal(day), feed.timezone) for feed in network.feeds]
        shifts = np.array(noons) - _noon(on, zone)
        if shifts.min() > last or shifts.max() + ends.max(initial=0) < first:
            continue
        runs = np.flatnonzero(running(network.services, network.exceptions, day)[trips["service"]])
        shift = shifts[network.services["feed"][trips["service"][runs]]]
        is_within = (trips["start"][runs] + shift <= last) & (ends[runs] + shift >= first)
        found.append(runs[is_within])
        starts.append((trips["start"][runs] + shift)[is_within])
    return np.concatenate([np.empty(0, np.intp), *found]), ints(np.concatenate([[], *starts]))


def service_day(network: Network, numbers: NDArray[np.intp], starts: Ints) -> ServiceDay:
    """The router's schedule of these trips."""
    order = np.lexsort([starts, network.trips["pattern"][numbers]])
    numbers, starts = numbers[order], starts[order]
    order, route_first_trip = _routes(network, numbers, starts)
    numbers, starts = numbers[order], starts[order]
    patterns = network.patterns[network.trips["pattern"][numbers[route_first_trip[:-1]]]]

    route_of = np.repeat(np.arange(len(patterns)), patterns["call_count"] - 1)
    calls = ranges(patterns["first_call"], patterns["call_count"] - 1)
    boardings = np.flatnonzero(network.calls["may_board"][calls])
    boardings = boardings[np.argsort(network.calls["stop"][calls[boardings]], kind="stable")]
    calls, route_of = calls[boardings], route_of[boardings]
    stop_count, shared = len(network.stops), _of_all_days(network)
    schedule = Schedule(
        route_first_trip=ints(route_first_trip),
        route_first_call=ints(patterns["first_call"]),
        route_call_count=ints(patterns["call_count"]),
        trip_start=starts,
        trip_first_offset=shared["first_offset"][numbers],
        stop_first_boarding=firsts(network.calls["stop"][calls], stop_count),
        boarding_route=ints(route_of),
        boarding_position=ints(calls - patterns["first_call"][route_of]),
        **{name: shared[name] for name in shared.keys() & Schedule._fields},
    )
    return ServiceDay(schedule, numbers)


def _of_all_days(network: Network) -> dict[str, Ints]:
    if network not in _OF_ALL_DAYS:
        trips, calls, changes = network.trips, network.calls, network.changes
        cautious = cautious_offsets(network)
        last_offsets = cautious.first_offset + network.patterns["call_count"][trips["pattern"]] - 1
        _OF_ALL_DAYS[network] = {
            "trip_end": ints(trips["start"] + cautious.arrive[last_offsets]),
            "first_offset": ints(cautious.first_offset),
            "arrive_offset": ints(cautious.arrive),
            "depart_offset": ints(cautious.depart),
            "call_stop": ints(calls["stop"]),
            "call_may_board": ints(calls["may_board"]),
            "call_may_alight": ints(calls["may_alight"]),
            "stop_first_change": firsts(changes["from_stop"], len(network.stops)),
            "change_stop": ints(changes["to_stop"]),
            "change_seconds": ints(changes["seconds"]),
            "change_meters": ints(changes["walk_meters"]),
        }
    return _OF_ALL_DAYS[network]


def ints(values: Any) -> Ints:
    """A copy that a kernel can take."""
    return np.array(values, np.int32)


def firsts(owners: NDArray[Any], count: int) -> Ints:
    """Where the rows of each of `count` owners begin, and the last one's end, given them sorted."""
    return ints(np.r_[0, np.cumsum(np.bincount(owners, minlength=count))])


def _noon(on: date, zone: str) -> int:
    return on.toordinal() * DAY_SECONDS - noon_offset_seconds(zone, on)


def _routes(
    network: Network, numbers: NDArray[np.intp], starts: Ints
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Given the trips by pattern and start: their order by route, and each route's first in it."""
    shared = _of_all_days(network)
    pattern_of, offset_of = network.trips["pattern"][numbers], shared["first_offset"][numbers]
    both = shared["arrive_offset"], shared["depart_offset"]
    counts = network.patterns["call_count"][pattern_of]
    later = np.flatnonzero((np.diff(pattern_of) == 0) & (np.diff(offset_of) != 0)) + 1
    own, ahead = (ranges(offset_of[each], counts[later]) for each in (later, later - 1))
    trip_of = np.repeat(later, counts[later])
    lead = starts[trip_of] - starts[trip_of - 1]
    overtakes = np.zeros(len(own), np.bool_)
    for times in both:
        overtakes |= times[own] + lead < times[ahead]
    lane = np.zeros(len(numbers), np.intp)
    for pattern in np.unique(pattern_of[trip_of[overtakes]]):
        trips = slice(*np.searchsorted(pattern_of, [pattern, pattern + 1]))
        rows = offset_of[trips, None] + np.arange(counts[trips.start])
        offsets = np.hstack([times[rows] for times in both])
        lane[trips] = list(_lanes(offsets + starts[trips, None]))
    order = np.lexsort([lane, pattern_of])
    keys = pattern_of[order].astype(np.int64) << 32 | lane[order]
    return order, np.flatnonzero(np.diff(keys, prepend=-1, append=-2))


def _lanes(times: NDArray[np.int32]) -> Iterator[int]:
    """Put each trip behind the first that it never overtakes."""
    lasts = np.full_like(times, np.iinfo(np.int32).min)
    used = 0
    for trip in times:
        lane = int((lasts[: used + 1] <= trip).all(axis=1).argmax())
        lasts[lane], used = trip, max(used, lane + 1)
        yield lane
