"""Routes timed on the rides themselves, which may depend on when they begin."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from tripsmith.deadline import NO_DEADLINE, Deadline
from tripsmith.itinerary.living import Living
from tripsmith.itinerary.schedule import Scheduler
from tripsmith.itinerary.timetable import Timetable
from tripsmith.model.problem import NEVER, Problem, Routes
from tripsmith.rules.checker import Checker
from tripsmith.travel.source import Ride, Travel

LONG_WALK_SECONDS = 45 * 60
"""A longer walk is not planned where there is ever a ride."""
_USUAL_WAIT_SECONDS = 10 * 60
"""A shorter wait for a vehicle is no reason to look for a later start."""


class Trouble(NamedTuple):
    faults: int
    """Hard rules broken."""
    strain_seconds: int
    """The pace's excess, unplanned lateness, and long walks in place of rides that have gone."""


NO_TROUBLE = Trouble(0, 0)


class Timer:
    """The same route always gets the same timetable, in a plan and in an evaluation of it.

    Past the `deadline` it raises TimeoutError.
    """

    def __init__(
        self,
        problem: Problem,
        travel: Travel,
        nights: Sequence[int],
        deadline: Deadline = NO_DEADLINE,
    ) -> None:
        self.problem, self.travel, self.nights, self._deadline = problem, travel, nights, deadline
        self._checker, self._timetable = Checker(problem, nights), cache(self._time)

    def timetables(self, routes: Routes) -> list[Timetable]:
        return [self.timetable(*each) for each in enumerate(routes)]

    def timetable(self, day: int, route: Sequence[int]) -> Timetable:
        return self._timetable(day, tuple(route))

    def lived(self, day: int, route: Sequence[int]) -> Timetable:
        """With what a pace adds between the visits."""
        return Living(self.problem, day, self._scheduler(day, route)).lived(
            self.timetable(day, route)
        )

    def rides(self, day: int, timetable: Timetable) -> list[Ride]:
        return [self.travel.ride(day, *leg) for leg in timetable.legs]

    def trouble(self, day: int, route: Sequence[int], may_be_late: int = 0) -> Trouble:
        timetable, planned = self.timetable(day, route), self.problem.legs.on(day).seconds
        strain = timetable.excess + max(0, timetable.late_seconds - may_be_late)
        for (here, there, _), ride in zip(timetable.legs, self.rides(day, timetable), strict=True):
            is_long_walk = ride.wait_seconds is None and LONG_WALK_SECONDS < ride.seconds < NEVER
            strain += ride.seconds if is_long_walk and planned[here, there] < ride.seconds else 0
        return Trouble(timetable.timing_faults + timetable.broken_limits.bit_count(), strain)

    def as_travelled(
        self, problem: Problem, timetables: Sequence[Timetable], most_wait_seconds: int = NEVER
    ) -> Problem:
        """With the real times of the legs that these days use, for the rules to judge."""
        legs = replace(problem.legs, tables=tuple(table.copy() for table in problem.legs.tables))
        for day, timetable in enumerate(timetables):
            table = legs.on(day)
            for (*leg, _), ride in zip(timetable.legs, self.rides(day, timetable), strict=True):
                if ride.seconds < NEVER:
                    spared = max(0, (ride.wait_seconds or 0) - most_wait_seconds)
                    table.seconds[*leg] = ride.seconds - spared
                    table.walk_meters[*leg], table.is_walked[*leg] = ride[1:3]
        return replace(problem, legs=legs)

    def _scheduler(self, day: int, route: Sequence[int]) -> Scheduler:
        travel = self.travel if self.travel.depends_on_time else None
        return Scheduler(self.problem, self._checker, day, route, travel, self._deadline)

    def _time(self, day: int, route: tuple[int, ...]) -> Timetable:
        scheduler = self._scheduler(day, route)
        if not (self.travel.depends_on_time and self.problem.pace):
            return scheduler.timetable()
        best = early = scheduler.timetable(self.problem.days[day].start)
        if early.timing_faults or not early.legs:
            return early

        def is_as_good(later: Timetable) -> bool:
            breaks_more = later.excess > best.excess or later.broken_limits & ~best.broken_limits
            return later.end <= early.end and not breaks_more and not later.timing_faults

        waits = [ride.wait_seconds or 0 for ride in self.rides(day, early)]
        waiting = sum(each for each in waits if each > _USUAL_WAIT_SECONDS)
        waiting += sum(stop.start - stop.arrive for stop in early.stops)
        # The whole of the waiting is tried first, since that often works.
        possible, too_many, minutes = 0, waiting // 60 + 1, waiting // 60
        while minutes > possible:
            if is_as_good(later := scheduler.timetable(early.legs[0].depart + 60 * minutes)):
                best, possible = later, minutes
            else:
                too_many = minutes
            minutes = (possible + too_many) // 2
        if best.first_wait_seconds and is_as_good(later := scheduler.timetable(best.latest_start)):
            return later
        return best
