"""The paper's multi-attribute utility: Eq. 8 to 11."""

import math
from typing import NamedTuple

from tripsmith.model.problem import DAY_SECONDS, Problem


class Attributes(NamedTuple):
    """Of a plan. Fitness is linear in each."""

    mean_rating: float
    cost: float = 0
    seconds: float = 0
    priority: float = 0
    late_seconds: float = 0


class Utilities(NamedTuple):
    rating: float
    cost: float
    duration: float
    places: float
    place_penalty: float
    time_penalty: float


class Fitness:
    """Holds the bounds, which come from all requested places and days."""

    def __init__(self, problem: Problem) -> None:
        allowed_seconds = sum(day.end - day.start for day in problem.days)
        self.least = Attributes(float(problem.rating.min()), float(problem.cost.min()))
        self.most = Attributes(
            float(problem.rating.max()),
            math.fsum(problem.cost.tolist()),
            allowed_seconds,
            math.fsum(problem.priority.tolist()),
            len(problem.days) * DAY_SECONDS + allowed_seconds,
        )
        weights = problem.weights
        self._weights = Utilities(weights.rating, weights.cost, weights.duration, 1, 1, 1)

    def utilities(self, plan: Attributes) -> Utilities:
        rating, cost, length, share, lateness = map(_norm, plan, self.least, self.most)
        # One less the share left out is the share visited: the paper counts it twice.
        return Utilities(rating, 1 - cost, 1 - length, share, share, 1 - lateness)

    def of(self, plan: Attributes, utility_count: int = len(Utilities._fields)) -> float:
        weights, utilities = self._weights[:utility_count], self.utilities(plan)[:utility_count]
        return sum(w * u for w, u in zip(weights, utilities, strict=True)) / sum(weights)

    def slopes(self) -> Attributes:
        """The fitness that one unit more of each attribute adds."""
        slopes = []
        for name, low, high in zip(Attributes._fields, self.least, self.most, strict=True):
            rise = self.of(self.least._replace(**{name: high})) - self.of(self.least)
            slopes.append(rise / (high - low) if rise else 0.0)
        return Attributes(*slopes)


def _norm(value: float, low: float, high: float) -> float:
    """Eq. 9."""
    return 0.0 if low == high else (value - low) / (high - low)
