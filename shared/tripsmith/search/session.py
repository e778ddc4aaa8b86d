"""One search as an algorithm sees it: the data, the random numbers, the incumbent and the clock."""

from collections.abc import Callable
from dataclasses import replace

from tripsmith.deadline import Deadline
from tripsmith.kernels.marks import kernel
from tripsmith.kernels.structs import new
from tripsmith.limits import MAX_SEARCH_SECONDS
from tripsmith.model.algorithms import ALGORITHMS
from tripsmith.model.problem import NEVER, Problem, Routes
from tripsmith.model.solver import Snapshot, Solver, StoppedBy
from tripsmith.rules.checker import best_nights
from tripsmith.rules.data import Data
from tripsmith.rules.insertion import fit_in
from tripsmith.rules.layout import lay_out
from tripsmith.rules.objective import has_all
from tripsmith.rules.plan import Plan, copy_days, ends_in, nights_of, remove, routes_of
from tripsmith.rules.scan import NO_INSERTION, refresh
from tripsmith.rules.slack import Slack
from tripsmith.rules.trip import is_affordable, plan_from
from tripsmith.search.incumbent import Incumbent, submit
from tripsmith.search.rng import seeded

WATCH_SECONDS = 0.02


@kernel
def _mark_visitable(data: Data, empty: Plan, slack: Slack) -> None:
    """Where hotels are to be chosen, any place that is ever open may fit from one of them."""
    for day in range(data.day_count):
        refresh(data, empty, slack, day, data.all_blocks)
        for place in range(data.place_count):
            if data.is_visitable[place] or not is_affordable(data, 0.0, place):
                continue
            fits = empty.routes[day].insertions.table[place] != NO_INSERTION
            fits = fits or (data.has_soft_margins and data.is_booked[place])
            if data.night_count:
                data.is_visitable[place] = data.latest_arrival[0, day, place] > -NEVER
            elif fits and fit_in(data, empty, day, place, 1, NEVER):
                remove(empty, day, 1)
                data.is_visitable[place] = 1
            data.visitable_count += int(data.is_visitable[place])


class Search:
    """An algorithm calls kernels for a few milliseconds at a time, `submit`s its good plans, and
    asks `proceed` between calls."""

    def __init__(
        self,
        problem: Problem,
        solver: Solver,
        initial_routes: Routes | None,
        deadline: Deadline,
        watch: Callable[[Snapshot], None] | None,
    ) -> None:
        self.problem = problem
        self.approach = solver.approach
        settings = ALGORITHMS[solver.algorithm].approaches[solver.approach]
        self.parameters = {name: each.default for name, each in settings.items()}
        self.parameters.update(solver.parameters)
        self.rng = seeded(solver.seed)
        self.data = lay_out(problem)  # Its own, since it marks what is visitable.
        self.incumbent = new(Incumbent)
        slack = self.incumbent.workspace.slack
        slack.delay_weight = 8
        with problem.legs.timetables.rationed(0):
            _mark_visitable(self.data, self.new_plan(), slack)
        self.initial_plan = None
        if initial_routes:
            nights = best_nights(problem, initial_routes)
            self.initial_plan = plan_from(self.data, initial_routes, nights)
        self.iterations = 0
        self.stopped_by: StoppedBy | None = None
        self.time_limit_seconds = solver.time_limit_seconds
        self.stop_by(deadline)
        self._watch = watch
        self._next_watch = Deadline(0)
        self._fraction = 0.0

    def stop_by(self, deadline: Deadline) -> None:
        self._deadline = replace(deadline, seconds=min(deadline.seconds, MAX_SEARCH_SECONDS))

    def resume(self, plan: Plan | None, effort: float, deadline: Deadline) -> None:
        """Go on from this plan as the best, with so much counted work."""
        if plan:
            copy_days(self.data, plan, self.incumbent.best, True)
        self.initial_plan, self.stopped_by, self.time_limit_seconds = plan, None, None
        self.parameters["effort"] = effort
        self.stop_by(deadline)

    def new_plan(self) -> Plan:
        return plan_from(self.data, [])

    def day_types(self) -> list[int]:
        """With the hotels of the best plan."""
        return self.problem.day_types(ends_in(self.data, self.incumbent.best))

    def submit(self, plan: Plan) -> None:
        submit(self.data, self.incumbent, plan)

    def has_all(self) -> bool:
        """Whether the best plan has every place that fits some day alone, and every must-visit."""
        best = self.incumbent.best
        return not best.rank.missing and has_all(self.data, best.totals)

    def seconds_left(self) -> float:
        return self._deadline.seconds_left

    def proceed(self, fraction: float) -> bool:
        """Report how much of the work is done, and learn whether to go on."""
        if self.time_limit_seconds is not None:
            fraction = self._deadline.elapsed / self.time_limit_seconds
        if self.seconds_left() <= 0:
            self.stopped_by = self.stopped_by or "time_limit"
        self._fraction = min(1.0, max(self._fraction, fraction))
        if not self.stopped_by and self._next_watch.has_passed():
            if self._watch:
                self._watch(self.snapshot())
            self.stopped_by = "cancelled" if self._deadline.is_cancelled() else None
            self._next_watch = Deadline(WATCH_SECONDS)
        return self.stopped_by is None

    def snapshot(self) -> Snapshot:
        best = self.incumbent.best
        return Snapshot(
            routes=routes_of(self.data, best),
            fitness=float(best.rank.score),
            fraction=self._fraction if self.stopped_by in (None, "cancelled") else 1.0,
            iterations=int(self.iterations),
            most_that_fit=int(max(self.incumbent.most_that_fit, best.totals.count)),
            stopped_by=self.stopped_by,
            nights=nights_of(self.data, best),
        )
