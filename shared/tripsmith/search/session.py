"""One search as an algorithm sees it: the trip, the dice, the standings and the clock."""

import time
from collections.abc import Callable

from tripsmith.limits import MAX_SEARCH_SECONDS
from tripsmith.model.algorithms import ALGORITHMS
from tripsmith.model.problem import Problem, Routes
from tripsmith.model.solver import Snapshot, Solver, StoppedBy
from tripsmith.search.bundles import new
from tripsmith.search.dice import seeded
from tripsmith.search.loading import mark_visitable, plan_from
from tripsmith.search.plan import Plan, routes_of
from tripsmith.search.standings import Standings, submit
from tripsmith.search.trip import pack

WATCH_SECONDS = 0.02


class Search:
    """An algorithm calls kernels for a few milliseconds at a time, `submit`s its good plans, and
    asks `proceed` between calls."""

    def __init__(
        self,
        problem: Problem,
        solver: Solver,
        initial_routes: Routes | None,
        started: float,
        watch: Callable[[Snapshot], bool] | None,
    ) -> None:
        self.problem = problem
        self.approach = solver.approach
        settings = ALGORITHMS[solver.algorithm].approaches[solver.approach]
        self.parameters = {name: each.default for name, each in settings.items()}
        self.parameters.update(solver.parameters)
        self.dice = seeded(solver.seed)
        self.trip = pack(problem)
        self.standings = new(Standings)
        survey = self.standings.bench.survey
        survey.delay_weight = 8
        mark_visitable(self.trip, self.new_plan(), survey)
        # Reaching into a bundle from Python takes microseconds, and `has_all` is asked often.
        self._best, self._totals = self.standings.best, self.standings.best.totals
        self._visitable_count = self.trip.visitable_count
        self.initial_plan = plan_from(self.trip, initial_routes) if initial_routes else None
        self.iterations = 0
        self.stopped_by: StoppedBy | None = None
        self.time_limit_seconds = solver.time_limit_seconds
        self._started = started
        self._watch = watch
        self._watched = float("-inf")
        self._fraction = 0.0

    def new_plan(self) -> Plan:
        return plan_from(self.trip, [])

    def submit(self, plan: Plan) -> None:
        submit(self.trip, self.standings, plan)

    def has_all(self) -> bool:
        """Whether the best plan has every place that fits some day alone, and every must-visit."""
        return bool(not self._best.shortfall and self._totals.visitable == self._visitable_count)

    def seconds_left(self) -> float:
        return self._started + (self.time_limit_seconds or MAX_SEARCH_SECONDS) - time.monotonic()

    def proceed(self, fraction: float) -> bool:
        """Report how much of the work is done, and learn whether to go on."""
        now = time.monotonic()
        if self.time_limit_seconds is not None:
            fraction = (now - self._started) / self.time_limit_seconds
        if self.seconds_left() <= 0:
            self.stopped_by = self.stopped_by or "time_limit"
        self._fraction = min(1.0, max(self._fraction, fraction))
        if self._watch and not self.stopped_by and now - self._watched >= WATCH_SECONDS:
            if self._watch(self.snapshot()):
                self.stopped_by = "cancelled"
            self._watched = time.monotonic()
        return self.stopped_by is None

    def snapshot(self) -> Snapshot:
        best = self.standings.best
        return Snapshot(
            routes=routes_of(self.trip, best),
            fitness=float(best.fitness),
            fraction=self._fraction if self.stopped_by in (None, "cancelled") else 1.0,
            iterations=int(self.iterations),
            most_that_fit=int(max(self.standings.most_that_fit, best.totals.count)),
            stopped_by=self.stopped_by,
        )
