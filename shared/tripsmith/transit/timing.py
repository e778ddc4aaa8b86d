"""A day's order of places, timed on real departures."""

import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from tripsmith.itinerary.schedule import schedule_day
from tripsmith.itinerary.timetable import Timetable
from tripsmith.model.problem import NEVER, Problem, Routes
from tripsmith.transit.tables import copy_of, put_rides
from tripsmith.transit.ways import Way, Ways

_USUAL_WAIT_SECONDS = 10 * 60
"""A shorter wait for a vehicle is no reason to look for a later start."""


class Travelled(NamedTuple):
    here: int
    there: int
    depart: int
    way: Way

    @property
    def wait_seconds(self) -> int:
        """Before it is time to set out."""
        return self.way.set_out - self.depart if self.way.journey else 0


class Timer:
    """The same route always gets the same timetable, in a plan and in an evaluation of it.

    Past the monotonic `deadline` it raises TimeoutError.
    """

    def __init__(
        self, problem: Problem, ways: Ways, nights: Sequence[int], deadline: float = math.inf
    ) -> None:
        self.problem, self.ways, self.nights, self._deadline = problem, ways, nights, deadline
        self._timetable = cache(self._time)

    def timetables(self, routes: Routes) -> list[Timetable]:
        return [self.timetable(*each) for each in enumerate(routes)]

    def timetable(self, day: int, route: Sequence[int]) -> Timetable:
        return self._timetable(day, tuple(route))

    def _time(self, day: int, route: tuple[int, ...]) -> Timetable:
        def leg(here: int, there: int, depart: int) -> tuple[int, int]:
            if time.monotonic() > self._deadline:
                raise TimeoutError
            way = self.ways.way(day, here, there, depart)
            return way.seconds, way.walk_meters

        def starting(start: int | None) -> Timetable:
            return schedule_day(self.problem, day, route, self.nights, leg=leg, start=start)

        if not self.problem.pace:
            return starting(None)
        best = early = starting(self.problem.days[day].start)
        if timing_faults(early) or not (legs := travelled(self.ways, day, early)):
            return early

        def is_as_good(later: Timetable) -> bool:
            keeps_limits = (
                later.excess <= best.excess and not later.broken_limits & ~best.broken_limits
            )
            return later.end <= early.end and keeps_limits and not timing_faults(later)

        waits = [each.wait_seconds for each in legs if each.wait_seconds > _USUAL_WAIT_SECONDS]
        waits += [stop.start - stop.arrive for stop in early.stops]
        # The whole of the waiting is tried first, since that often works.
        possible, too_many = 0, sum(waits) // 60 + 1
        minutes = too_many - 1
        while minutes > possible:
            if is_as_good(later := starting(legs[0].depart + 60 * minutes)):
                best, possible = later, minutes
            else:
                too_many = minutes
            minutes = (possible + too_many) // 2
        first = travelled(self.ways, day, best)[0]
        if first.wait_seconds and is_as_good(later := starting(first.way.set_out)):
            return later
        return best


def timing_faults(timetable: Timetable) -> int:
    """How many rules about times it breaks."""
    is_late = timetable.late_seconds > 0 and not timetable.day.may_return_late
    missed = sum(not (stop.on_time and stop.has_way) for stop in timetable.stops)
    return missed + len(timetable.missed_breaks) + is_late + (not timetable.has_way_back)


def travelled(ways: Ways, day: int, timetable: Timetable) -> list[Travelled]:
    """The way to each visit, and then the way back unless the day ends where it is."""
    return [Travelled(*leg, ways.way(day, *leg)) for leg in _legs(timetable)]


def _legs(timetable: Timetable) -> Iterator[tuple[int, int, int]]:
    here = timetable.origin
    for stop in timetable.visits:
        yield here, stop.node, stop.depart
        here = stop.node
    if here != timetable.destination:
        yield here, timetable.destination, timetable.return_depart


def as_travelled(
    problem: Problem, ways: Ways, timetables: Sequence[Timetable], most_wait_seconds: int = NEVER
) -> Problem:
    """With the real times of the legs that these days use, for the rules to judge."""
    tables = tuple(map(copy_of, problem.leg_tables))
    for day, timetable in enumerate(timetables):
        table = tables[problem.table_of_day[day]]
        for leg in travelled(ways, day, timetable):
            here, there, _, way = leg
            if way.journey:
                seconds = way.seconds - max(0, leg.wait_seconds - most_wait_seconds)
                put_rides(table, (here, there), seconds, way.walk_meters)
            elif way.seconds < NEVER:
                for name, cells in vars(ways.unridden).items():
                    vars(table)[name][here, there] = cells[here, there]
    return replace(problem, leg_tables=tables)
