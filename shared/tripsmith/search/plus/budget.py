"""How much work a search gets, and how much of it is done."""

from tripsmith.model.problem import Problem
from tripsmith.rules.slack import Slack
from tripsmith.search.session import Search

WORK_PER_SECOND = 1e9
"""On an ordinary core. Only the sizes of populations and slices depend on this being right."""
WORK_FOR_30_PLACES = 1.6e8
GROWTH = 1.3
LINEAR_FROM_PLACES = 100
"""Beyond this, twice the work adds about 0.1% of fitness, which is not worth the wait."""
PACE_SHARE, KEPT_DAY_SHARE = 0.3, 0.1
LEAST_CUT_WORK = 1.2e7
"""Kept days cut no search shorter than this."""
FEW_PLACES = 20
"""With a pace, the work for fewer falls steeply, as an exact search's would."""
LEAST_WORK = 1.5e6


def usual_work(places: int) -> float:
    curved = min(places, LINEAR_FROM_PLACES)
    return float(WORK_FOR_30_PLACES * (curved / 30) ** GROWTH * max(places / LINEAR_FROM_PLACES, 1))


def default_work(problem: Problem) -> float:
    """A day whose stops are to be kept leaves little to decide, and a pace less than fitness."""
    work = usual_work(problem.place_count)
    if problem.pace:
        work *= PACE_SHARE * min(problem.place_count / FEW_PLACES, 1) ** 2
        own_meals = problem.is_meal & ~problem.is_suggested
        ties = problem.groups, problem.hotels, any(problem.after), own_meals.any()
        work *= 2 if any(ties) else 1
    settled = {index for index, day in enumerate(problem.days) if day.is_over or day.is_resumed}
    settled |= set(problem.kept_day.tolist()) - {-1}
    share = 1 - (1 - KEPT_DAY_SHARE) * len(settled) / len(problem.days)
    return max(work * share, min(work, LEAST_CUT_WORK), LEAST_WORK)


class WorkBudget:
    """With a time limit the clock decides. Without, work is counted, so that a seed repeats."""

    def __init__(self, search: Search, slack: Slack) -> None:
        self._search, self._slack = search, slack
        self._seconds = None
        if search.time_limit_seconds is None:
            effort = search.parameters.get("effort", 1)
            self.work = max(effort * default_work(search.problem), LEAST_WORK)
        else:
            self._seconds = max(search.seconds_left(), 1e-6)
            self.work = self._seconds * WORK_PER_SECOND

    def progress(self) -> float:
        if self._seconds is None:
            return float(self._slack.work / self.work)
        return 1 - self._search.seconds_left() / self._seconds
