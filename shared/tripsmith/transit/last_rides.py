"""Telling the search when the last ride back leaves, which a table of times cannot."""

from bisect import bisect_left
from dataclasses import replace

import numpy as np

from tripsmith.deadline import Deadline
from tripsmith.itinerary.timer import LONG_WALK_SECONDS
from tripsmith.model.legs import LegTable
from tripsmith.model.problem import NEVER, Problem
from tripsmith.travel.source import Travel

_STEP_SECONDS = 60
_USUAL_DELAY_SECONDS = 20 * 60
"""A last ride that leaves no more than this before the table's time is left to the repair."""
_MOST_LATE_SECONDS = 2 * 3600
"""For a day that may end late."""


def closed_at_last_rides(
    problem: Problem, travel: Travel, unridden: LegTable, deadline: Deadline
) -> Problem:
    """A place that is far on foot from a day's end closes when its last ride there leaves."""
    spans = problem.spans.copy()
    lasts: dict[object, dict[int, int]] = {}
    for index, day in enumerate(problem.days):
        if day.open_end or day.chooses_destination:
            continue
        kind = (
            problem.legs.table_of_day[index],
            day.destination,
            day.start,
            day.end,
            day.may_return_late,
        )
        if kind not in lasts:
            back = unridden.seconds[: problem.place_count, day.destination]
            is_far = (back > LONG_WALK_SECONDS) & ~problem.legs.on(index).is_walked[
                : problem.place_count, day.destination
            ]
            lasts[kind] = {
                place: _last_departure(problem, travel, index, place)
                for place in np.flatnonzero(is_far).tolist()
                if not deadline.has_passed()
            }
        for place, last in lasts[kind].items():
            own = spans[index, place]
            own[:, 1] = np.minimum(own[:, 1], last)
            own[own[:, 0] >= own[:, 1]] = NEVER, 0
    return problem if np.array_equal(spans, problem.spans) else replace(problem, spans=spans)


def _last_departure(problem: Problem, travel: Travel, index: int, place: int) -> int:
    """`NEVER` if the day's end is as good a limit."""
    day = problem.days[index]
    deadline = day.end + _MOST_LATE_SECONDS * day.may_return_late
    planned = int(problem.legs.on(index).seconds[place, day.destination])

    def is_too_late(depart: int) -> bool:
        ride = travel.ride(index, place, day.destination, depart)
        return ride.is_walked or depart + ride.seconds > deadline

    usual = day.end - planned - _USUAL_DELAY_SECONDS * (not day.may_return_late)
    if usual < day.start or not is_too_late(usual):
        return NEVER
    departures = range(day.start, usual, _STEP_SECONDS)
    return day.start + _STEP_SECONDS * (bisect_left(departures, True, key=is_too_late) - 1)
