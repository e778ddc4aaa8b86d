"""What might be possible by way of other places.

With null legs, or times that break the triangle inequality, a place that fits no day alone may
still fit after another. These tests let places repeat and ignore the budget's total, so "no" is
certain and "yes" is not.
"""

import numpy as np
from numpy.typing import NDArray

from tripsmith.itinerary.room import (
    Times,
    after_breaks,
    finish_visits,
    first_departures,
    latest_ends,
)
from tripsmith.model.problem import NEVER, Problem

_MOST_LEGS_TRIED = 200_000_000
"""About half a second's work. After that the answer is "yes", and the search decides."""


class _TooMuchWorkError(Exception):
    pass


class Detours:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._places = np.arange(problem.place_count)
        self._is_too_dear = problem.cost > problem.spending_limit
        self._from_origin: dict[int, Times] = {}
        self._legs_tried = 0

    def may_finish(self, index: int) -> bool:
        """Whether some places could make a way to the day's destination."""
        if self._problem.days[index].max_places == 0:
            return False
        try:
            return self._gets_home(index, self._reached(index))
        except _TooMuchWorkError:
            return True

    def may_visit(self, place: int) -> bool:
        """Whether a day could hold `place` together with others."""
        problem = self._problem
        try:
            for index, day in enumerate(problem.days):
                if day.max_places > 1 and problem.start_windows[index, place, 0, 1] >= 0:
                    only_here = np.where(self._places == place, self._reached(index), NEVER)
                    if self._gets_home(index, self._spread(index, only_here)):
                        return True
        except _TooMuchWorkError:
            return True
        return False

    def _reached(self, index: int) -> Times:
        """[breaks taken, place]: the earliest time to be done there."""
        if index not in self._from_origin:
            day = self._problem.days[index]
            legs = self._problem.travel_seconds[day.origin, self._places]
            first = self._visit(index, [time + legs for time in first_departures(day)])
            self._from_origin[index] = self._spread(index, first)
        return self._from_origin[index]

    def _spread(self, index: int, free_at: Times) -> Times:
        """Go on from each place to every other until no time improves (Bellman-Ford)."""
        improved = free_at < NEVER
        while improved.any():
            self._legs_tried += int(improved.sum()) * len(self._places) + 50_000
            if self._legs_tried > _MOST_LEGS_TRIED:
                raise _TooMuchWorkError
            arrivals = [self._ride_on(*each) for each in zip(free_at, improved, strict=True)]
            onward = self._visit(index, arrivals)
            improved = onward < free_at
            free_at = np.minimum(free_at, onward)
        return free_at

    def _ride_on(self, free_at: Times, sources: NDArray[np.bool_]) -> Times:
        legs = self._problem.travel_seconds[self._places[sources], : len(self._places)]
        arrivals = free_at[sources, None] + legs
        arrivals[np.arange(len(legs)), self._places[sources]] = NEVER
        return np.asarray(arrivals.min(axis=0, initial=NEVER))

    def _visit(self, index: int, arrivals: list[Times]) -> Times:
        ends = [finish_visits(self._problem, index, self._places, each) for each in arrivals]
        rested = np.minimum(after_breaks(self._problem.days[index], ends), NEVER)
        return np.where(self._is_too_dear, NEVER, rested)

    def _gets_home(self, index: int, free_at: Times) -> bool:
        day = self._problem.days[index]
        home = free_at + self._problem.travel_seconds[self._places, day.destination]
        return bool((home.min(axis=1) <= latest_ends(day)).any())


def connected(problem: Problem) -> NDArray[np.bool_]:
    """[day, place]: whether any chain of legs leads from the origin to it and on to the end."""
    has_leg = problem.travel_seconds[:, : problem.place_count] < NEVER
    has_leg_back = problem.travel_seconds.T[:, : problem.place_count] < NEVER
    outward = {day.origin: _flood(has_leg, day.origin) for day in problem.days}
    homeward = {day.destination: _flood(has_leg_back, day.destination) for day in problem.days}
    return np.array([outward[day.origin] & homeward[day.destination] for day in problem.days])


def _flood(has_leg: NDArray[np.bool_], start: int) -> NDArray[np.bool_]:
    reached: NDArray[np.bool_] = has_leg[start].copy()
    frontier = reached
    while frontier.any() and not reached.all():
        frontier = has_leg[np.flatnonzero(frontier)].any(axis=0) & ~reached
        reached |= frontier
    return reached
