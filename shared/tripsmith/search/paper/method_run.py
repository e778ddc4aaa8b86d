"""One run of one of the paper's methods: where it starts, when it stops, and what it submits."""

from collections.abc import Callable, Iterator
from itertools import accumulate, chain

from tripsmith.kernels.structs import Struct, new
from tripsmith.model.problem import Routes
from tripsmith.rules.plan import clear, routes_of
from tripsmith.rules.trip import plan_from
from tripsmith.search.paper.building import cut_into_days
from tripsmith.search.paper.solution import (
    INVALID,
    Evaluator,
    Solution,
    keep_if_better,
    score,
    shuffle,
)
from tripsmith.search.session import Search

_WORK_PER_PAIR_OF_PLACES = 20
"""Between interim plans, so that finishing them takes a small share of the time."""
_WORK_PER_INTERIM_TOUR = 50_000_000
"""A tour is meant to be cut into days once, at the end. Only a long run shows one earlier."""


class MethodRun:
    """A method calls `run_sliced` or `run_single_solution`, and ends with `submit_best`."""

    def __init__(self, search: Search) -> None:
        self.search = search
        self.data, self.rng, self.settings = search.data, search.rng, search.parameters
        self.place_count = search.problem.place_count
        self.day_count = len(search.problem.days)
        self.is_tour = search.approach == "tsp"
        self.evaluator = self._new_evaluator(self.is_tour)
        self.best = blank()
        self._fraction = 0.0
        self._shown_merit = INVALID
        self._shown_work = 0
        self._work_between_plans = (
            _WORK_PER_INTERIM_TOUR
            if self.is_tour
            else _WORK_PER_PAIR_OF_PLACES * self.place_count**2
        )

    def solution_of(self, routes: Routes) -> Solution:
        """Scored, and with one list of `routes` for each day."""
        solution, visited = blank(), list(chain(*routes))
        rest = sorted(set(range(self.place_count)).difference(visited))
        solution.order[: self.place_count] = visited + rest
        if self.is_tour:
            solution.starts[1:4] = self.place_count // 2, self.place_count, self.place_count
        else:
            solution.starts[1 : self.day_count + 2] = list(accumulate(map(len, [*routes, rest])))
        score(self.data, self.evaluator, solution)
        return solution

    def given_start(self) -> Solution | None:
        plan = self.search.initial_plan
        return None if plan is None else self.solution_of(routes_of(self.data, plan))

    def start(self) -> Solution:
        """The request's `initial_routes`, or else the places in a random order."""
        solution = self.given_start()
        if solution is None:
            solution = self.solution_of([[]] * self.day_count)
            shuffle(self.data, solution, self.rng)
            (score if self.is_tour else cut_into_days)(self.data, self.evaluator, solution)
        self.keep(solution)
        return solution

    def keep(self, solution: Solution) -> None:
        keep_if_better(self.data, solution, self.best)

    def run_sliced(self, sliced: Callable[..., bool], state: Struct, solution: Solution) -> None:
        """Let a kernel that pauses improve `solution` until it is done or the search is stopped."""
        while True:
            is_done = sliced(self.data, self.evaluator, state, self.rng, solution)
            self.keep(solution)
            if is_done or not self.proceed():
                return

    def run_single_solution(self, sliced: Callable[..., int], state: Struct, most: int) -> None:
        """All of a method that moves one solution: `sliced` says how many iterations it made."""
        solution, left = self.start(), most
        while left and self.proceed():
            made = sliced(self.data, self.evaluator, state, self.rng, solution, self.best, left)
            self._count(made, most)
            left -= made
        self.submit_best()

    def until_settled(self, solution: Solution, most: float, most_idle: float) -> Iterator[int]:
        """Count `most` iterations, or until `most_idle` in a row leave `solution` no better."""
        idle = 0
        for iteration in range(int(most)):
            merit = solution.merit
            yield iteration
            idle = 0 if solution.merit > merit else idle + 1
            if idle >= most_idle or not self.proceed():
                return

    def iterations(self, most: float, most_idle: float) -> Iterator[int]:
        """`until_settled` for a method's outer loop, which is what progress counts."""
        for iteration in self.until_settled(self.best, most, most_idle):
            yield iteration
            self._count(1, most)

    def proceed(self) -> bool:
        if self.evaluator.work - self._shown_work >= self._work_between_plans:
            self.submit_best()
        return self.search.proceed(self._fraction)

    def submit_best(self) -> None:
        """Submit the best solution, if it is new. The search then applies the coverage rule."""
        if self.best.merit <= self._shown_merit:
            return
        self._shown_merit, self._shown_work = self.best.merit, self.evaluator.work
        days = blank()
        keep_if_better(self.data, self.best, days)
        if self.is_tour:
            cut_into_days(self.data, self._new_evaluator(is_tour=False), days)
        self.search.submit(plan_from(self.data, parts_of(days, self.day_count)))

    def _count(self, iterations: int, most: float) -> None:
        self.search.iterations += iterations
        self._fraction += iterations / most

    def _new_evaluator(self, is_tour: bool) -> Evaluator:
        evaluator = new(Evaluator)
        evaluator.is_tour, evaluator.rest = is_tour, 2 if is_tour else self.day_count
        evaluator.allowed_seconds = sum(day.end - day.start for day in self.search.problem.days)
        clear(self.data, evaluator.plan)
        return evaluator


def blank() -> Solution:
    """Worse than any solution."""
    solution = new(Solution)
    solution.merit = INVALID
    return solution


def parts_of(solution: Solution, count: int) -> Routes:
    order, starts = solution.order, solution.starts
    return [order[starts[part] : starts[part + 1]].tolist() for part in range(count)]
