"""A trip's journeys as the kernels read them, each worked out when it is first asked for."""

import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tripsmith.deadline import NO_DEADLINE, Deadline
from tripsmith.kernels.links import tie
from tripsmith.kernels.structs import new, records
from tripsmith.model.legs import Timetables
from tripsmith.model.problem import NEVER
from tripsmith.rules.rides import Departures, by_timetable, next_journey
from tripsmith.transit.raptor import Ints
from tripsmith.transit.router import Journey
from tripsmith.transit.ways import Ways

READY, SET_OUT, ARRIVE, EARLIEST, METERS = range(5)
"""The columns of a `rules.rides.Journey`."""
RATION = 150_000
"""Of `Ways.search_work`."""


class Journeys(Timetables):
    """A leg's journeys are never changed, but copied with the new one among them."""

    def __init__(self, ways: Ways) -> None:
        self.ways, self.is_complete = ways, False
        self.known = known = new(Departures)
        nodes = (slice(len(ways.trip.nodes)),) * 2
        known.may_find, known.last_arrival = True, ways.last_arrival
        known.service[: len(ways.days)] = ways.services
        known.walk_seconds[nodes] = ways.unridden.seconds
        known.walk_meters[nodes] = ways.unridden.walk_meters
        own = weakref.proxy(self)  # With no cycle, its pages go as soon as the trip does.
        tie(known.find, lambda *leg: own._find(*leg))
        self._rows = records(known.journeys).view(np.int32).reshape(-1, METERS + 1)
        self._used, self._work_left, self._deadline = 0, np.inf, NO_DEADLINE
        self._found: dict[tuple[int, int, int], int] = {}
        self.last = np.array([ways.last_arrival, NEVER, NEVER, NEVER, 0], np.int32)
        self.store(self.last[None], np.array([1]))

    def store(self, rows: Ints, counts: NDArray[np.intp]) -> NDArray[np.intp]:
        """So many journeys for each of some legs. Returns where each leg's begin."""
        firsts: NDArray[np.intp] = self._used + counts.cumsum() - counts
        self._rows[self._used : self._used + len(rows)] = rows
        self.known.counts[firsts] = counts
        self._used += len(rows)
        return firsts

    def journey(self, day: int, here: int, there: int, leave: int) -> Journey | None:
        """That which the kernels timed. None if the leg is not ridden."""
        if (wait := by_timetable(self.known, day, here, there, leave)[2]) < 0:
            return None
        _, index = next_journey(self.known, day, here, there, leave + wait)
        return self.ways.journey(day, here, there, self._rows.item(index, READY))

    @contextmanager
    def rationed(self, share: float, deadline: Deadline = NO_DEADLINE) -> Iterator[Deadline]:
        known = self.known
        before = known.may_find, self._work_left, self._deadline
        if not self.is_complete:
            known.may_find = share > 0 and not deadline.has_passed()
            self._work_left, self._deadline = share * RATION, deadline
        try:
            yield replace(
                deadline, is_cancelled=lambda: not known.may_find or deadline.is_cancelled()
            )
        finally:
            known.may_find, self._work_left, self._deadline = before

    @contextmanager
    def aside(self) -> Iterator[None]:
        found, used = dict(self._found), self._used
        with self.rationed(np.inf):
            yield
        for leg in self._found:
            self.known.found[leg] = found.get(leg, 0)
        self._found, self._used = found, used

    def _find(self, day: int, here: int, there: int, ready: int) -> None:
        known, row = self.known, self.ways.times(day, here, there, ready)
        first, index = next_journey(known, day, here, there, ready)
        end = covered = first + known.counts.item(first)
        if row[SET_OUT] < NEVER:
            covered = index + int(self._rows[index:end, SET_OUT].searchsorted(row[SET_OUT] + 1))
        rows = np.concatenate([self._rows[first:index], [row], self._rows[covered:end]])
        if self._used + len(rows) <= len(self._rows):
            leg = self.ways.services[day], here, there
            known.found[leg] = self._found[leg] = self.store(rows, np.array([len(rows)])).item()
        self._work_left -= self.ways.search_work(day)
        known.may_find = self._work_left > 0 and not self._deadline.has_passed()
