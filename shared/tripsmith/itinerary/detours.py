"""What might be possible by way of other places.

With null legs, or times that break the triangle inequality, a place that fits no day alone may
still fit after another. These tests let places repeat and ignore the budget's total, so "no" is
certain and "yes" is not.
"""

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.problem import NEVER, Problem
from tripsmith.rules.day import is_full
from tripsmith.rules.layout import data_of
from tripsmith.rules.timing import break_end, latest_end, visit_end
from tripsmith.rules.trip import is_affordable

_MOST_STEPS = 60_000
"""About half a second's work. After that the answer is "yes", and the search decides."""

Times = NDArray[np.int64]
"""[breaks taken, node]: the earliest time to be done there, or `NEVER`."""


class _TooMuchWorkError(Exception):
    pass


class Detours:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._data = problem, data_of(problem)
        self._from_origin: dict[int, Times] = {}
        self._steps = 0

    def may_finish(self, index: int) -> bool:
        """Whether some places could make a way to the day's destination."""
        if is_full(self._data.days[index], 0):
            return False
        try:
            return self._gets_home(index, self._reached(index))
        except _TooMuchWorkError:
            return True

    def may_visit(self, place: int) -> bool:
        """Whether a day could hold `place` together with others."""
        problem = self._problem
        try:
            for index in set(problem.day_models):
                is_open = problem.start_windows[index, place, 0, 1] >= 0
                if is_open and not is_full(self._data.days[index], 1):
                    onward = self._spread(index, place, self._reached(index)[:, place].tolist())
                    if self._gets_home(index, onward):
                        return True
        except _TooMuchWorkError:
            return True
        return False

    def _reached(self, index: int) -> Times:
        if index not in self._from_origin:
            rules = self._data.days[index]
            ready = [rules.start]
            for taken in range(rules.break_count):
                ready.append(break_end(rules, taken, ready[-1]))
            self._from_origin[index] = self._spread(index, rules.origin, ready)
        return self._from_origin[index]

    def _spread(self, index: int, source: int, ready: list[int]) -> Times:
        """Dijkstra's algorithm from `source`, for each number of breaks in turn."""
        data, rules, count = self._data, self._data.days[index], self._problem.place_count
        legs = self._problem.travel_seconds[:, :count]
        free_at = np.full((len(ready), len(legs)), NEVER)
        free_at[:, source] = ready
        for taken, times in enumerate(free_at):
            for place in range(count if taken else 0):
                rested = break_end(rules, taken - 1, free_at[taken - 1, place])
                times[place] = min(times[place], rested)
            # A place is timed only once no earlier arrival there is to come.
            arrivals, departures = np.full(count, NEVER), times.copy()
            earliest_arrivals = arrivals.copy()
            while min(arrivals.min(), departures.min()) < NEVER:
                self._steps += 1
                if self._steps > _MOST_STEPS:
                    raise _TooMuchWorkError
                place, node = int(arrivals.argmin()), int(departures.argmin())
                if arrivals[place] < departures[node]:
                    done = visit_end(data, index, place, arrivals[place])
                    if done < times[place] and is_affordable(data, 0, place):
                        times[place] = departures[place] = done
                    arrivals[place] = NEVER
                else:
                    onward = departures[node] + legs[node]
                    sooner = (onward < earliest_arrivals) & (np.arange(count) != node)
                    arrivals[sooner] = earliest_arrivals[sooner] = onward[sooner]
                    departures[node] = NEVER
        return free_at[:, :count]

    def _gets_home(self, index: int, free_at: Times) -> bool:
        rules = self._data.days[index]
        home = free_at + self._problem.travel_seconds[: free_at.shape[1], rules.destination]
        return any(
            end <= latest_end(rules, taken, rules.deadline)
            for taken, end in enumerate(home.min(axis=1).tolist())
        )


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
