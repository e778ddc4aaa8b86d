"""From a search's snapshots to results, in the time that there is for them."""

import math
from collections.abc import Callable

from tripsmith.deadline import Deadline
from tripsmith.itinerary.review import Reviewer
from tripsmith.itinerary.violations import citing
from tripsmith.itinerary.wording import Finding
from tripsmith.model.itinerary import Result, Search
from tripsmith.model.legs import SCHEDULED_DAY_SECONDS
from tripsmith.model.solver import Snapshot
from tripsmith.planning.build import Built
from tripsmith.planning.result import Reporter
from tripsmith.shapes import shaped

OnProgress = Callable[[dict[str, float], Result], None]

_FIRST_SECONDS, _LEAST_SECONDS, _MOST_SECONDS = 0.1, 0.25, 0.6
_SHARE = 0.05
"""The dearer reports are, the rarer."""
_ADVICE_SECONDS, _ADVICE_GRACE_SECONDS = 0.02, 0.1
"""Remedies take about the first, which is kept back from a time limit, and may pass it by this."""
_LEAST_ADVICE_CPU_SECONDS = 0.05


class Reports:
    def __init__(self, built: Built, deadline: Deadline, on_progress: OnProgress | None) -> None:
        self._built, self._deadline, self._on_progress = built, deadline, on_progress
        trip, legs = built.problem.trip, built.problem.legs
        scheduled_days = sum(legs.tables[n].is_scheduled for n in legs.table_of_day)
        self._riding_seconds = SCHEDULED_DAY_SECONDS * scheduled_days
        self._next = Deadline(_FIRST_SECONDS + 2 * self._riding_seconds)
        self._reviewer, self._reporter = Reviewer(built.problem), Reporter(built)
        seconds = len(trip.places) * (15e-6 + 0.8e-6 * len(trip.days))
        self.seconds_each = 3 * seconds + _ADVICE_SECONDS if trip.pace else seconds

    def watch(self, snapshot: Snapshot) -> None:
        would_delay_last = self._deadline.seconds_left <= 2 * (
            self.seconds_each + self._riding_seconds
        )
        if self._on_progress and self._next.has_passed() and not would_delay_last:
            work = Deadline()
            with self._built.problem.legs.timetables.aside():
                result, _ = self.describe(snapshot)
            progress = {
                "fraction": snapshot.fraction,
                "best_fitness": result.fitness,
                "iterations": snapshot.iterations,
            }
            self._on_progress(progress, result)
            pause = min(max(work.elapsed / _SHARE, _LEAST_SECONDS), _MOST_SECONDS)
            self._next = Deadline(max(pause - work.elapsed, 3 * work.elapsed))

    def describe(self, snapshot: Snapshot) -> tuple[Result, list[Finding]]:
        """Every plan is checked afresh here, and says so in its warnings if it breaks a rule."""
        advice = self._deadline.earlier(self._riding_seconds / 2 - _ADVICE_GRACE_SECONDS)
        advice = advice.assuring(_LEAST_ADVICE_CPU_SECONDS)
        # A plan that there was no time to weigh or to fill says nothing of a place's worth.
        is_rushed = (
            self._riding_seconds and not snapshot.iterations and self._deadline.seconds < math.inf
        )
        review = self._reviewer.review(
            snapshot.routes,
            snapshot.nights,
            searched=not is_rushed,
            advice=snapshot.stopped_by and advice,
        )
        broken = (citing("rule_broken", [each]) for each in review.violations)
        notices = [*self._built.notices, *broken]
        most = max(snapshot.most_that_fit, sum(map(len, snapshot.routes)))
        most -= sum(len(day.fixed) for day in self._built.problem.days)
        itinerary = self._reporter.result(review, notices, max(most, 0))
        progress = {"iterations": snapshot.iterations, "stopped_by": snapshot.stopped_by}
        seconds = round(self._deadline.elapsed, 4)
        solver = shaped(Search, self._built.problem.trip.solver, **progress, seconds=seconds)
        return shaped(Result, itinerary, solver=solver), review.violations
