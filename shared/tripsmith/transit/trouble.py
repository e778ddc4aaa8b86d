"""What is wrong with a day on real departures."""

from collections.abc import Sequence
from typing import NamedTuple

from tripsmith.model.problem import NEVER
from tripsmith.transit.tables import LONG_WALK_SECONDS
from tripsmith.transit.timing import Timer, timing_faults, travelled


class Trouble(NamedTuple):
    faults: int
    """Hard rules broken."""
    strain_seconds: int
    """The pace's excess, unplanned lateness, and long walks in place of rides that have gone."""


NO_TROUBLE = Trouble(0, 0)


def trouble_of(timer: Timer, day: int, route: Sequence[int], may_be_late: int = 0) -> Trouble:
    timetable, planned = timer.timetable(day, route), timer.problem.legs_on(day)
    strain = timetable.excess + max(0, timetable.late_seconds - may_be_late)
    for here, there, _, way in travelled(timer.ways, day, timetable):
        is_long_walk = not way.journey and LONG_WALK_SECONDS < way.seconds < NEVER
        if is_long_walk and planned.seconds[here, there] < way.seconds:
            strain += way.seconds
    return Trouble(timing_faults(timetable) + timetable.broken_limits.bit_count(), strain)
