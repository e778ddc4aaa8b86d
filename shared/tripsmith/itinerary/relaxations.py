"""A problem with one of its rules eased, to learn whether that rule is what keeps a place out."""

from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from tripsmith.model.legs import LegTable
from tripsmith.model.problem import DAY_SECONDS, NEVER, Problem
from tripsmith.rules.timing import LONG_RIDE_SECONDS

_LONGER: WeakKeyDictionary[Problem, Problem] = WeakKeyDictionary()


def with_longer_days(problem: Problem) -> Problem:
    """Days without a busy limit that last until midnight. A later end would change what a
    request's early times of day mean."""
    if problem not in _LONGER:
        days = []
        for index, day in enumerate(problem.days):
            end = max(day.end, DAY_SECONDS - max(0, end_shift(problem, index)))
            days.append(replace(day, end=end, max_busy_seconds=NEVER, busy_is_soft=False))
        _LONGER[problem] = replace(problem, days=tuple(days))
    return _LONGER[problem]


def end_shift(problem: Problem, index: int) -> int:
    """How far the clock of a day's `end_time` is ahead of that on which the day is planned."""
    day = problem.days[index]
    return 0 if day.open_end else int(problem.clock_shifts[index, day.destination])


def without_breaks(problem: Problem) -> Problem:
    return replace(
        problem,
        days=tuple(replace(day, breaks=()) for day in problem.days),
        is_meal=np.zeros_like(problem.is_meal),
        meal_breaks=np.zeros_like(problem.meal_breaks),
    )


def with_nearest_hotel(problem: Problem) -> Problem:
    """One hotel that is as near to everything as any of them. What fails here fails with each."""
    if len(problem.hotels) < 2:
        return problem
    hotels = list(problem.hotels)

    def eased(table: LegTable) -> LegTable:
        seconds, meters = table.seconds.copy(), table.walk_meters.copy()
        if any(pause.inside for day in problem.days for pause in day.breaks):
            # A longer ride may be the one that works, since a break can interrupt it.
            for cells in (seconds, seconds.T):
                is_long = (cells[hotels] >= LONG_RIDE_SECONDS) & (cells[hotels] < NEVER)
                is_short = cells[hotels] < LONG_RIDE_SECONDS
                cells[hotels[0], is_long.any(axis=0) & is_short.any(axis=0)] = 0
        for cells in (seconds, meters):
            cells[hotels[0]] = cells[hotels].min(axis=0)
            cells[:, hotels[0]] = cells[:, hotels].min(axis=1)
        return LegTable(seconds, meters, table.meters, table.is_walked)

    legs = replace(problem.legs, tables=tuple(map(eased, problem.legs.tables)))
    return replace(problem, hotels=(hotels[0],), legs=legs)
