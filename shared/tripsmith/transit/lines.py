"""A network as the router reads it, with the times that can be counted on."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.marks import inline, kernel
from tripsmith.transit.network import Network

Ints = NDArray[np.int32]
Numbers = NDArray[np.uint32]
"""As indexes, they spare a kernel the test for a negative one."""
FAR = 2**16 - 1
"""The most seconds that a lower bound has."""


class Lines(NamedTuple):
    """What all days share. `x_first_y[n]` to `x_first_y[n + 1]` are the `y` of `x` number `n`."""

    call_stop: Numbers
    may_board: Ints
    may_alight: Ints
    hop: Ints
    boarded_hop: Ints
    """[call]: the least seconds from its arrival to the next, and from its departure."""
    stop_first_change: Ints
    change_from: Numbers
    change_to: Numbers
    change_seconds: Ints
    change_meters: Ints
    trip_row: Ints
    """With a call's number added, it is that trip's row in `times`."""
    times: Ints
    """Rows of the latest arrival and the earliest departure, counted from a trip's start."""


class Schedule(NamedTuple):
    """What runs on one day."""

    trip: Ints
    """The network's number for each."""
    trip_start: Ints
    trip_row: Ints
    route_first_trip: Ints
    route_call_end: Ints
    stop_first_boarding: Ints
    boarding_route: Numbers
    boarding_call: Ints


@inline
def arrival(lines: Lines, schedule: Schedule, trip: int, call: int) -> int:
    return int(schedule.trip_start[trip] + lines.times[2 * (schedule.trip_row[trip] + call)])


@inline
def departure(lines: Lines, schedule: Schedule, trip: int, call: int) -> int:
    return int(schedule.trip_start[trip] + lines.times[2 * (schedule.trip_row[trip] + call) + 1])


def lines_of(network: Network) -> Lines:
    """Trips that follow one pattern at the same offsets and headway share their rows."""
    trips, calls, changes = network.trips, network.calls, network.changes
    timing = trips["first_offset"].astype(np.int64) << 32 | trips["headway_seconds"]
    keys = np.unique(timing, return_inverse=True)[1].astype(np.int64) << 32 | trips["pattern"]
    _, models, kind_of = np.unique(keys, return_index=True, return_inverse=True)
    patterns = network.patterns[trips["pattern"][models]]
    counts, first_calls = patterns["call_count"], patterns["first_call"]
    rows = counts.cumsum() - counts - first_calls
    lines = Lines._make(
        [
            calls["stop"].astype(np.uint32),
            *(ints(calls[name]) for name in ("may_board", "may_alight")),
            *np.full((2, len(calls)), FAR, np.int32),
            firsts(changes["from_stop"], len(network.stops)),
            *(changes[name].astype(np.uint32) for name in ("from_stop", "to_stop")),
            *(ints(changes[name]) for name in ("seconds", "walk_meters")),
            ints(rows[kind_of]),
            np.empty(2 * counts.sum(), np.int32),
        ]
    )
    own = trips["first_offset"][models], trips["headway_seconds"][models]
    _allow(lines, network.offsets.view(np.int32), *map(ints, (*own, first_calls, counts, rows)))
    return lines


@kernel
def _allow(
    lines: Lines,
    offsets: Ints,
    first_offsets: Ints,
    headways: Ints,
    first_calls: Ints,
    counts: Ints,
    rows: Ints,
) -> None:
    """A vehicle may be early or late by a call's doubt, and later by a headway."""
    for kind in range(len(counts)):
        next_arrival = 2**30
        for position in range(counts[kind] - 1, -1, -1):
            call, at = first_calls[kind] + position, 4 * (first_offsets[kind] + position)
            arrive, depart, doubt = offsets[at], offsets[at + 1], offsets[at + 3]
            arrive, depart = min(arrive + doubt + headways[kind], next_arrival), depart - doubt
            lines.times[2 * (rows[kind] + call)] = arrive
            lines.times[2 * (rows[kind] + call) + 1] = depart
            lines.hop[call] = min(lines.hop[call], next_arrival - arrive)
            lines.boarded_hop[call] = min(lines.boarded_hop[call], next_arrival - depart)
            next_arrival = arrive


def ints(values: Any) -> Ints:
    """A copy that a kernel can take."""
    return np.array(values, np.int32, order="C")


def firsts(owners: NDArray[Any], count: int) -> Ints:
    """Where the rows of each of `count` owners begin, and the last one's end, given them sorted."""
    return ints(np.r_[0, np.cumsum(np.bincount(owners, minlength=count))])
