"""Which places a day has room for, asked for all of them at once.

It follows the scheduler's rules on arrays. A list of times has one entry for each count of breaks
taken, and a time of `NEVER` or more means that it cannot be done.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.problem import NEVER, Day, Problem

Times = NDArray[Any]


def has_room(
    problem: Problem, index: int, route: list[int], places: Sequence[int] | NDArray[np.intp]
) -> NDArray[np.bool_]:
    """[place]: whether it can go somewhere in this day's `route`, money apart.

    Where the day allows a late return, so does this.
    """
    day, places = problem.days[index], np.asarray(places, np.intp)
    if len(route) >= day.max_places:
        return np.zeros(len(places), np.bool_)
    before, after = np.array([day.origin, *route]), np.array([*route, day.destination])
    leave = _earliest_departures(problem, index, route)
    arrive_by = _latest_arrivals(problem, index, route)
    there = problem.travel_seconds[np.ix_(before, places)]
    onward = problem.travel_seconds[np.ix_(places, after)].T
    visited = [finish_visits(problem, index, places, time[:, None] + there) for time in leave]
    fits = np.zeros(there.shape, np.bool_)
    for free_at, latest in zip(after_breaks(day, visited), arrive_by, strict=True):
        fits |= free_at + onward <= latest[:, None]
    return np.asarray(fits.any(axis=0))


def finish_visits(problem: Problem, index: int, places: NDArray[np.intp], arrive: Times) -> Times:
    """When each visit ends. The last axis of `arrive` runs over `places`."""
    windows = problem.start_windows[index, places]
    start = np.full(arrive.shape, NEVER, np.int32)
    for k in reversed(range(windows.shape[1])):
        np.copyto(start, np.maximum(arrive, windows[:, k, 0]), where=arrive <= windows[:, k, 1])
    return start + problem.visit_seconds[places]


def after_breaks(day: Day, free_at: list[Times]) -> list[Times]:
    """The earliest times once more breaks may be taken on the spot."""
    rested = [free_at[0]]
    for pause, already in zip(day.breaks, free_at[1:], strict=True):
        start = np.maximum(rested[-1], pause.earliest_start)
        end = np.where(start <= pause.latest_start, start + pause.seconds, NEVER)
        rested.append(np.minimum(end, already))
    return rested


def first_departures(day: Day) -> list[int]:
    return _after_breaks(day, [day.start] + [NEVER] * len(day.breaks))


def latest_ends(day: Day) -> list[int]:
    """A day that has not taken a break must be over before that break falls due."""
    limit = NEVER - 1 if day.may_return_late else day.end
    return [*(min(limit, pause.latest_start) for pause in day.breaks), limit]


def _after_breaks(day: Day, free_at: list[int]) -> list[int]:
    """`after_breaks` for single times, where NumPy would be twenty times slower."""
    for taken, pause in enumerate(day.breaks):
        if free_at[taken] <= pause.latest_start:
            end = max(free_at[taken], pause.earliest_start) + pause.seconds
            free_at[taken + 1] = min(free_at[taken + 1], end)
    return free_at


def _earliest_departures(problem: Problem, index: int, route: list[int]) -> Times:
    """[breaks taken, position]: from the origin, then from each place."""
    day = problem.days[index]
    rows = [first_departures(day)]
    for here, place in zip([day.origin, *route], route, strict=False):
        leg, seconds = int(problem.travel_seconds[here, place]), int(problem.visit_seconds[place])
        windows = problem.start_windows[index, place].tolist()
        ends = [
            next((max(time + leg, a) + seconds for a, b in windows if time + leg <= b), NEVER)
            for time in rows[-1]
        ]
        rows.append(_after_breaks(day, ends))
    return np.array(rows, np.int32).T


def _latest_arrivals(problem: Problem, index: int, route: list[int]) -> Times:
    """[breaks taken, position]: at each place, then at the destination. -1 if none will do."""
    day = problem.days[index]
    rows = [latest_ends(day)]
    for place, there in zip(route[::-1], [day.destination, *route[::-1]], strict=False):
        leave_by = [time - int(problem.travel_seconds[place, there]) for time in rows[-1]]
        for taken, pause in reversed(list(enumerate(day.breaks))):
            start_by = min(pause.latest_start, leave_by[taken + 1] - pause.seconds)
            if start_by >= pause.earliest_start:
                leave_by[taken] = max(leave_by[taken], start_by)
        windows = problem.start_windows[index, place].tolist()
        starts_by = [time - int(problem.visit_seconds[place]) for time in leave_by]
        rows.append(
            [max((min(b, by) for a, b in windows if a <= by), default=-1) for by in starts_by]
        )
    return np.array(rows[::-1], np.int32).T
