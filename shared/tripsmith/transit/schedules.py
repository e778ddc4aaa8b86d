"""What runs on each date, on the traveller's clock."""

from datetime import date
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.marks import kernel
from tripsmith.model.problem import DAY_SECONDS
from tripsmith.transit.calendars import running
from tripsmith.transit.lines import Ints, Schedule, firsts, ints, lines_of
from tripsmith.transit.network import Network, ranges
from tripsmith.travel.zones import noon_offset_seconds


class Schedules:
    def __init__(self, network: Network) -> None:
        self._network, self.lines = network, lines_of(network)
        trips, patterns = network.trips, network.patterns
        last_calls = (patterns["first_call"] + patterns["call_count"] - 1)[trips["pattern"]]
        ends = trips["start"] + self.lines.times[2 * (self.lines.trip_row + last_calls)]
        self._ends, self._latest_end = ends, int(ends.max())
        self._of_services = lru_cache(maxsize=8)(self._schedule)

    def on(self, on: date, zone: str, first: int, last: int) -> Schedule:
        """With the trips that are under way at some time from `first` to `last`.

        They may belong to the days before and after. Times are as a Problem has them.
        """
        network, services = self._network, []
        earliest = on.toordinal() - (self._latest_end - first) // DAY_SECONDS - 2
        latest = min(on.toordinal() + last // DAY_SECONDS + 2, date.max.toordinal())
        for day in range(max(earliest, 1), latest + 1):
            # GTFS counts from twelve hours before noon, which is not midnight when clocks change.
            noons = [_noon(date.fromordinal(day), feed.timezone) for feed in network.feeds]
            shifts = tuple(noon - _noon(on, zone) for noon in noons)
            if min(shifts) <= last and max(shifts) + self._latest_end >= first:
                runs = running(network.services, network.exceptions, day)
                services.append((shifts, runs.tobytes()))
        return self._of_services(first // 3600 * 3600, last, *services)

    def _schedule(
        self, first: int, last: int, *services: tuple[tuple[int, ...], bytes]
    ) -> Schedule:
        network, trips, found = self._network, self._network.trips, [np.zeros((2, 0), np.intp)]
        for shifts, runs in services:
            numbers = np.flatnonzero(np.frombuffer(runs, np.bool_)[trips["service"]])
            shift = np.array(shifts)[network.services["feed"][trips["service"][numbers]]]
            starts, ends = trips["start"][numbers] + shift, self._ends[numbers] + shift
            found.append(np.array([numbers, starts])[:, (starts <= last) & (ends >= first)])
        numbers, starts = np.hstack(found)
        order = np.lexsort([starts, trips["pattern"][numbers]])
        return self._in_routes(numbers[order], ints(starts[order]))

    def _in_routes(self, numbers: NDArray[np.intp], starts: Ints) -> Schedule:
        """Of trips in order of pattern and start."""
        network, lines = self._network, self.lines
        pattern_of, lanes = network.trips["pattern"][numbers], np.zeros_like(starts)
        own = network.patterns[pattern_of]
        spans = ints(own["first_call"]), ints(own["call_count"])
        _find_lanes(lines.times, lines.trip_row[numbers], starts, *spans, lanes, lanes.copy())
        keys = pattern_of.astype(np.int64) << 32 | lanes
        order = keys.argsort(kind="stable")
        first_trips = np.flatnonzero(np.diff(keys[order], prepend=-1, append=-2))
        patterns = network.patterns[pattern_of[order[first_trips[:-1]]]]
        counts = patterns["call_count"] - 1
        calls = ranges(patterns["first_call"], counts)
        routes = np.arange(len(counts)).repeat(counts)
        boardings = np.flatnonzero(lines.may_board[calls])
        boardings = boardings[np.argsort(lines.call_stop[calls[boardings]], kind="stable")]
        return Schedule(
            trip=ints(numbers[order]),
            trip_start=starts[order],
            trip_row=lines.trip_row[numbers[order]],
            route_first_trip=ints(first_trips),
            route_call_end=ints(patterns["first_call"] + patterns["call_count"]),
            stop_first_boarding=firsts(lines.call_stop[calls[boardings]], len(network.stops)),
            boarding_route=routes[boardings].astype(np.uint32),
            boarding_call=ints(calls[boardings]),
        )


@kernel
def _find_lanes(
    times: Ints, rows: Ints, starts: Ints, first_calls: Ints, counts: Ints, lanes: Ints, lasts: Ints
) -> None:
    """Put each trip behind the first of its pattern that it never overtakes."""
    used = 0
    for trip in range(len(rows)):
        first, lane, cell = first_calls[trip], 0, 0
        used *= int(first == first_calls[max(trip - 1, 0)])
        while lane < used and cell < 2 * counts[trip]:
            ahead = lasts[lane]
            own = starts[trip] + times[2 * (rows[trip] + first) + cell]
            overtakes = own < starts[ahead] + times[2 * (rows[ahead] + first) + cell]
            lane, cell = (lane + 1, 0) if overtakes else (lane, cell + 1)
        lanes[trip], lasts[lane], used = lane, trip, max(used, lane + 1)


def _noon(on: date, zone: str) -> int:
    return on.toordinal() * DAY_SECONDS - noon_offset_seconds(zone, on)
