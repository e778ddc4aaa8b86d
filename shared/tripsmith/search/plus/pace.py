"""How much work a search gets, and how much of it is done."""

from tripsmith.search.gaps import Survey
from tripsmith.search.session import Search

WORK_PER_SECOND = 1e9
"""On an ordinary core. Only the sizes of populations and slices depend on this being right."""
WORK_FOR_30_PLACES = 2.2e8
GROWTH = 1.3


class Pace:
    """With a time limit the clock decides. Without, work is counted, so that a seed repeats."""

    def __init__(self, search: Search, survey: Survey) -> None:
        self._search, self._survey = search, survey
        self._seconds = None
        if search.time_limit_seconds is None:
            size = search.problem.place_count / 30
            self.work = search.parameters.get("effort", 1) * WORK_FOR_30_PLACES * size**GROWTH
        else:
            self._seconds = max(search.seconds_left(), 1e-6)
            self.work = self._seconds * WORK_PER_SECOND

    def progress(self) -> float:
        if self._seconds is None:
            return float(self._survey.work / self.work)
        return 1 - self._search.seconds_left() / self._seconds
