"""The one scorer: the paper's multi-attribute utility, Eq. 10."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from tripsmith.itinerary.schedule import Timetable
from tripsmith.model.problem import DAY_SECONDS, Problem


class Utilities(NamedTuple):
    rating: float
    cost: float
    duration: float
    places: float
    place_penalty: float
    time_penalty: float


class Scorer:
    """Holds the bounds, which come from all requested places and days."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._ratings = float(problem.rating.min()), float(problem.rating.max())
        self._costs = float(problem.cost.min()), math.fsum(problem.cost.tolist())
        self._priority = math.fsum(problem.priority.tolist())
        self._allowed_seconds = sum(day.end - day.start for day in problem.days)
        weights = problem.weights
        self._weights = Utilities(weights.rating, weights.cost, weights.duration, 1, 1, 1)

    def utilities(self, timetables: Sequence[Timetable]) -> Utilities:
        problem, visited = self._problem, visited_places(timetables)
        mean_rating = math.fsum(problem.rating[visited].tolist()) / max(len(visited), 1)
        share = math.fsum(problem.priority[visited].tolist()) / self._priority
        latest_seconds = len(problem.days) * DAY_SECONDS + self._allowed_seconds
        return Utilities(
            rating=_norm(mean_rating, *self._ratings) if visited else 0.0,
            cost=1 - _norm(total_cost(problem, visited), *self._costs),
            duration=1 - sum(each.seconds for each in timetables) / self._allowed_seconds,
            places=share,
            # One less the share left out is the share visited: the paper counts it twice.
            place_penalty=share,
            time_penalty=1 - sum(each.late_seconds for each in timetables) / latest_seconds,
        )

    def fitness(self, timetables: Sequence[Timetable]) -> float:
        return self._mean(timetables, len(self._weights))

    def day_fitness(self, timetable: Timetable) -> float:
        """As in the paper's Table 6: without the two penalties."""
        return self._mean([timetable], 4)

    def _mean(self, timetables: Sequence[Timetable], count: int) -> float:
        if not any(timetable.visits for timetable in timetables):
            return 0.0
        weights, utilities = self._weights[:count], self.utilities(timetables)[:count]
        return sum(w * u for w, u in zip(weights, utilities, strict=True)) / sum(weights)


def visited_places(timetables: Sequence[Timetable]) -> list[int]:
    return sorted({stop.node for timetable in timetables for stop in timetable.visits})


def total_cost(problem: Problem, places: list[int]) -> float:
    return math.fsum(problem.cost[places].tolist())


def _norm(value: float, low: float, high: float) -> float:
    return 0.0 if low == high else (value - low) / (high - low)
