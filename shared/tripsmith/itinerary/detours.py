"""What might be possible by way of other places.

With null legs, or times that break the triangle inequality, a place that fits no day alone may
still fit after another. These tests let places repeat and ignore the budget's total, so "no" is
certain and "yes" is not.
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.problem import NEVER, Problem
from tripsmith.rules.day import is_full, judge_load
from tripsmith.rules.layout import data_of
from tripsmith.rules.timing import break_end, end_by, ride_end, visit_end, visit_times
from tripsmith.rules.trip import is_affordable

_MOST_STEPS = 60_000
"""About half a second's work. After that the answer is "yes", and the search decides."""

Times = NDArray[np.int64]
"""[breaks taken, node]: the earliest time to be done there, or `NEVER`."""


class Detours:
    """For a problem with no choice of hotels."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._data = problem, data_of(problem)
        self._from_origin: dict[int, Times] = {}
        self._least_loads = cache(self._find_least_loads)
        self._day_types = problem.day_types([(day.origin, day.destination) for day in problem.days])
        self._steps = 0

    def may_finish(self, index: int) -> bool:
        """Whether some places could make a way to the day's destination."""
        if is_full(self._data.days[index], 0):
            return False
        with suppress(TimeoutError):
            is_light = any(self._is_light(index, p) for p in range(self._problem.place_count))
            return is_light and self._gets_home(index, self._reached(index))
        return True

    def may_visit(self, place: int) -> bool:
        """Whether a day could hold `place` together with others."""
        problem = self._problem
        with suppress(TimeoutError):
            for index in {self._day_types[day] for day in problem.open_days(place)}:
                if not is_full(self._data.days[index], 1) and self._is_light(index, place):
                    onward = self._spread(index, place, self._reached(index)[:, place].tolist())
                    if self._gets_home(index, onward):
                        return True
            return False
        return True

    def _is_light(self, index: int, place: int) -> bool:
        """Whether a way through `place` might keep the day's hard limits."""
        rules, day = self._data.days[index], self._problem.days[index]
        if not judge_load(rules, 2, NEVER, NEVER)[1]:
            return True
        end = None if day.open_end else day.destination
        loads = self._least_loads(rules.table, day.origin, end)
        return not judge_load(rules, 2, *loads[:, place].tolist())[1]

    def _find_least_loads(self, table: int, origin: int, end: int | None) -> NDArray[np.int64]:
        """[busy seconds or meters on foot, place]: the least of a day that passes through it."""
        legs, count = self._problem.legs.tables[table], self._problem.place_count
        visits, loads = self._problem.busy_seconds, []
        meters = np.where(legs.seconds < NEVER, legs.walk_meters, NEVER)
        for costs, stays in ((legs.seconds, visits), (meters, 0 * visits)):
            back = 0 if end is None else _least_from(costs.T[:, :count] + stays, end) - stays
            loads.append(_least_from(costs[:, :count] + stays, origin) + back)
        return np.array(loads, np.int64)

    def _reached(self, index: int) -> Times:
        if index not in self._from_origin:
            rules = self._data.days[index]
            ready = [rules.start] * (1 + rules.waived_breaks)
            for taken in range(rules.waived_breaks, rules.break_count):
                ready.append(break_end(rules, taken, ready[-1]))
            self._from_origin[index] = self._spread(index, rules.origin, ready)
        return self._from_origin[index]

    def _spread(self, index: int, source: int, ready: list[int]) -> Times:
        """Dijkstra's algorithm from `source`, for each number of breaks in turn."""
        rules, count = self._data.days[index], self._problem.place_count
        legs = self._problem.legs.on(index).seconds[:, :count]
        free_at = np.full((len(ready), len(legs)), NEVER)
        free_at[:, source] = ready
        reached_at = np.full((len(ready), count), NEVER)
        for taken, times in enumerate(free_at):
            for place in range(count if taken else 0):
                rested = break_end(rules, taken - 1, free_at[taken - 1, place])
                times[place] = min(times[place], rested)
            # A place is timed only once no earlier arrival there is to come.
            arrivals, departures = reached_at[taken].copy(), times.copy()
            while min(arrivals.min(), departures.min()) < NEVER:
                self._count_steps(1)
                place, node = int(arrivals.argmin()), int(departures.argmin())
                if arrivals[place] < departures[node]:
                    if self._visit(index, place, int(arrivals[place]), taken, free_at):
                        departures[place] = times[place]
                    arrivals[place] = NEVER
                else:
                    leave, departures[node] = int(departures[node]), NEVER
                    onward = np.where(np.arange(count) == node, NEVER, leave + legs[node])
                    sooner = onward < reached_at[taken]
                    arrivals[sooner] = reached_at[taken, sooner] = onward[sooner]
                    self._ride_with_breaks(index, leave, legs[node], taken, reached_at)
        return free_at[:, :count]

    def _visit(self, index: int, place: int, arrival: int, taken: int, free_at: Times) -> bool:
        """Update `free_at`, and say whether it is now earlier with no further break."""
        data, before = self._data, free_at[taken, place]
        if not is_affordable(data, 0, place):
            return False
        if not data.is_special[place]:
            free_at[taken, place] = min(before, visit_end(data, index, place, arrival))
        else:
            arrival -= data.days[index].most_margin_cut * int(data.is_booked[place])
            for then_taken in range(taken, len(free_at)):
                _, done = visit_times(data, index, place, arrival, taken, then_taken)
                free_at[then_taken, place] = min(free_at[then_taken, place], done)
        return bool(free_at[taken, place] < before)

    def _ride_with_breaks(
        self, index: int, leave: int, rides: NDArray[np.int32], taken: int, reached_at: Times
    ) -> None:
        rules = self._data.days[index]
        for then_taken in range(taken + 1, len(reached_at) if rules.inside_breaks else 0):
            nodes = np.flatnonzero((rides >= rules.long_ride) & (rides < NEVER)).tolist()
            self._count_steps(len(nodes))
            for node in nodes:
                arrival = ride_end(rules, leave, int(rides[node]), taken, then_taken)
                reached_at[then_taken, node] = min(reached_at[then_taken, node], arrival)

    def _gets_home(self, index: int, free_at: Times) -> bool:
        rules = self._data.days[index]
        rides = self._data.legs[rules.table].ride_from[: free_at.shape[1], rules.destination]
        home = (free_at + rides).min(axis=1, keepdims=True)
        for taken, place in np.argwhere((free_at < NEVER) & (rides >= rules.long_ride)).tolist():
            leave, ride = int(free_at[taken, place]), rides[place : place + 1]
            self._ride_with_breaks(index, leave, ride, taken, home)
        return any(end <= end_by(rules, n, rules.deadline) for n, end in enumerate(home[:, 0]))

    def _count_steps(self, steps: int) -> None:
        self._steps += steps
        if self._steps > _MOST_STEPS:
            raise TimeoutError


def _least_from(costs: NDArray[np.int32], source: int) -> NDArray[np.int64]:
    """[place]: the cheapest chain of `costs[node, place]`, by Dijkstra's algorithm."""
    least: NDArray[np.int64] = costs[source].astype(np.int64)
    is_settled = np.zeros(len(least), np.bool_)
    for _ in range(len(least)):
        place = int(np.where(is_settled, 4 * NEVER, least).argmin())
        is_settled[place] = True
        np.minimum(least, least[place] + costs[place], out=least)
    return least


def connected(problem: Problem, ends: Sequence[tuple[int, int]]) -> NDArray[np.bool_]:
    """[day, place]: whether any chain of legs leads from the origin to it and on to the end."""

    @cache
    def flood(table: int, start: int, is_back: bool) -> NDArray[np.bool_]:
        seconds = problem.legs.tables[table].seconds
        return _flood((seconds.T if is_back else seconds)[:, : problem.place_count] < NEVER, start)

    days = zip(problem.days, problem.legs.table_of_day, ends, strict=True)
    return np.array(
        [
            flood(table, origin, False) & (day.open_end or flood(table, destination, True))
            for day, table, (origin, destination) in days
        ]
    )


def _flood(has_leg: NDArray[np.bool_], start: int) -> NDArray[np.bool_]:
    reached: NDArray[np.bool_] = has_leg[start].copy()
    frontier = reached
    while frontier.any() and not reached.all():
        frontier = has_leg[np.flatnonzero(frontier)].any(axis=0) & ~reached
        reached |= frontier
    return reached
