"""A trip's journeys and walks as the kernels read them, each worked out when first asked for."""

import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from tripsmith.deadline import NO_DEADLINE, Deadline
from tripsmith.kernels.links import tie
from tripsmith.kernels.structs import new, records
from tripsmith.model.legs import Timetables
from tripsmith.model.problem import NEVER
from tripsmith.rules.rides import MIN_SAVING_SECONDS, Departures, by_timetable, next_journey
from tripsmith.transit.lines import Ints
from tripsmith.transit.raptor import COLUMNS, READY, SET_OUT
from tripsmith.transit.router import Journey
from tripsmith.transit.walks import Indexes
from tripsmith.transit.ways import Ways

PATIENCE_SECONDS = 20 * 60
RATION = 80_000
STREET_WORK = 1_500
"""Work is about the microseconds that it takes on an ordinary core, so that a seed repeats."""


class Journeys(Timetables):
    """A leg's journeys are never changed, but copied with the new one among them."""

    def __init__(self, ways: Ways) -> None:
        self.ways, self.is_complete = ways, False
        self.known = known = new(Departures)
        walks, nodes = ways.footpaths, (slice(len(ways.is_served)),) * 2
        known.may_find, known.last_arrival = True, ways.last_arrival
        known.longest_walked = max(ways.trip.walk_under_seconds, MIN_SAVING_SECONDS)
        known.patience = PATIENCE_SECONDS if ways.trip.pace else 0
        known.service[: len(ways.days)] = ways.services
        known.walk_seconds[nodes] = walks.table.seconds
        known.walk_meters[nodes] = walks.table.walk_meters
        known.unmeasured_seconds[nodes] = walks.straight.seconds
        own = weakref.proxy(self)  # With no cycle, its pages go as soon as the trip does.
        tie(known.find, lambda *leg: own.find(*leg))
        tie(known.measure, lambda _, here, there, __: own.measure(*np.array([[here], [there]])))
        self._rows = records(known.journeys).view(np.int32).reshape(-1, COLUMNS)
        self._used, self._work_left, self._deadline = 0, np.inf, NO_DEADLINE
        self._find_work = 30 + len(ways.router.lines.call_stop) // 130
        self._undo: list[tuple[Ints, Any, Any]] = []
        self.last = np.array([ways.last_arrival, NEVER, NEVER, NEVER, 0], np.int32)
        self.store(self.last[None, None])

    def store(self, rows: Ints) -> Indexes:
        """Of [search, leg] journeys, each that is new. Returns where each leg's begin."""
        is_new = np.diff(np.maximum.accumulate(rows[..., SET_OUT]), axis=0, prepend=-1) > 0
        counts, used = is_new.sum(axis=0), self._used
        firsts: Indexes = used + counts.cumsum() - counts
        self.known.counts[firsts], self._used = counts, used + int(counts.sum())
        self._rows[used : self._used] = rows.swapaxes(0, 1)[is_new.T]
        return firsts

    def journey(self, day: int, here: int, there: int, leave: int) -> Journey | None:
        """That which the kernels timed. None if the leg is not ridden."""
        if (wait := by_timetable(self.known, day, here, there, leave)[2]) < 0:
            return None
        ways, (_, index) = self.ways, next_journey(self.known, day, here, there, leave + wait)
        here, ready = ways.trip.exit_of(here), self._rows.item(index, READY)
        return ways.router.journey(ways.schedules[day], here, there, ready, ways.last_arrival)

    @contextmanager
    def rationed(self, share: float, deadline: Deadline = NO_DEADLINE) -> Iterator[Deadline]:
        known, is_cancelled = self.known, deadline.is_cancelled
        before = known.may_find, self._work_left, self._deadline
        if not self.is_complete:
            known.may_find = share > 0 and not deadline.has_passed()
            self._work_left, self._deadline = share * RATION, deadline
        try:
            yield replace(deadline, is_cancelled=lambda: not known.may_find or is_cancelled())
        finally:
            known.may_find, self._work_left, self._deadline = before

    @contextmanager
    def aside(self) -> Iterator[None]:
        self._undo, used = [], self._used
        with self.rationed(np.inf):
            yield
        for cells, index, value in reversed(self._undo):
            cells[index] = value
        self._used = used

    def measure(self, heres: Indexes, theres: Indexes) -> None:
        """Put the streets' walks in place of the estimates of these legs."""
        known, (seconds, meters) = self.known, self.ways.footpaths.measure(heres, theres)
        self._set(known.walk_seconds, (heres, theres), seconds)
        self._set(known.walk_meters, (heres, theres), meters)
        self._set(known.unmeasured_seconds, (heres, theres), NEVER)
        self._spend(STREET_WORK)

    def find(self, day: int, here: int, there: int, ready: int) -> int:
        """Add the journey for one who is `ready` then. Returns when it sets out."""
        known, ways, start = self.known, self.ways, self.ways.trip.exit_of(here)
        row = ways.router.times(ways.schedules[day], start, there, ready, ways.last_arrival)
        first, index = next_journey(known, day, here, there, ready)
        end = covered = first + known.counts.item(first)
        if (set_out := row.item(SET_OUT)) < NEVER:
            covered = index + int(self._rows[index:end, SET_OUT].searchsorted(set_out + 1))
        rows = np.concatenate([self._rows[first:index], row[None], self._rows[covered:end]])
        if self._used + len(rows) <= len(self._rows):
            self._set(known.found, (ways.services[day], here, there), self._used)
            self._rows[self._used :][: len(rows)], known.counts[self._used] = rows, len(rows)
            self._used += len(rows)
        self._spend(self._find_work)
        return set_out

    def _set(self, cells: Ints, index: Any, value: Any) -> None:
        self._undo.append((cells, index, cells[index]))
        cells[index] = value

    def _spend(self, work: int) -> None:
        self._work_left -= work
        self.known.may_find = self._work_left > 0 and not self._deadline.has_passed()
