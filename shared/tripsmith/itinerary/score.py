"""The fitness of timetables."""

import math
from collections.abc import Sequence

from tripsmith.itinerary.timetable import Timetable
from tripsmith.model.problem import Problem
from tripsmith.rules.fitness import Attributes, Fitness, Utilities


class Scorer:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._fitness = problem, Fitness(problem)

    def utilities(self, timetables: Sequence[Timetable]) -> Utilities:
        return self._fitness.utilities(self._attributes(timetables))

    def fitness(self, timetables: Sequence[Timetable]) -> float:
        is_empty = not any(timetable.visits for timetable in timetables)
        return 0.0 if is_empty else self._fitness.of(self._attributes(timetables))

    def day_fitness(self, timetable: Timetable) -> float:
        """As in the paper's Table 6: without the two penalties."""
        return self._fitness.of(self._attributes([timetable]), 4) if timetable.visits else 0.0

    def _attributes(self, timetables: Sequence[Timetable]) -> Attributes:
        problem, visited = self._problem, visited_places(timetables)
        ratings = problem.rating[visited].tolist() or [self._fitness.least.mean_rating]
        return Attributes(
            mean_rating=math.fsum(ratings) / len(ratings),
            cost=problem.cost_of(visited),
            seconds=sum(each.seconds for each in timetables),
            priority=math.fsum(problem.priority[visited].tolist()),
            late_seconds=sum(each.late_seconds for each in timetables),
        )


def visited_places(timetables: Sequence[Timetable]) -> list[int]:
    return sorted({stop.node for timetable in timetables for stop in timetable.visits})
