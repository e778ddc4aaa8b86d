"""Brainstorm Optimization over the days of one solution: Algorithm 2."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.marks import inline, kernel
from tripsmith.kernels.structs import Struct, new
from tripsmith.limits import MAX_DAYS
from tripsmith.rules.data import Data
from tripsmith.rules.objective import score_of
from tripsmith.search.paper.descent import Descent, descend
from tripsmith.search.paper.method_run import MethodRun
from tripsmith.search.paper.solution import Evaluator, Solution, score, size_of
from tripsmith.search.rng import Rng, below, uniform
from tripsmith.search.session import Search


class Brainstorm(Struct):
    p1: float
    p2: float
    p3: float
    p4: float
    until_local_optimum: bool
    """For 2-opt. An interchange always stops at its first improvement."""
    day_count: int
    days: Annotated[NDArray[np.int64], MAX_DAYS]
    """Cluster 0 has the even indices and cluster 1 the odd. Each begins with its center."""
    descent: Descent


def new_brainstorm(method: MethodRun, until_local_optimum: bool) -> Brainstorm:
    state = new(Brainstorm)
    state.until_local_optimum = until_local_optimum
    state.p1, state.p2, state.p3, state.p4 = (
        method.settings.get(name, 0) for name in ("p1", "p2", "p3", "p4")
    )
    return state


@kernel
def day_fitness(data: Data, evaluator: Evaluator, day: int) -> float:
    """Orders the days of the solution scored last as their own fitness does, an empty one last."""
    totals = evaluator.plan.routes[day].totals
    if totals.count == 0:
        return -np.inf
    objective = data.objective
    # A day's own fitness has neither of the two penalties.
    penalties = objective.gain_per_prize / 2 * totals.prize
    penalties -= objective.loss_per_late_second * totals.late_seconds
    return score_of(objective, totals) - penalties


@kernel
def cluster(
    data: Data, evaluator: Evaluator, state: Brainstorm, rng: Rng, solution: Solution
) -> None:
    """Divide the days in use, and one empty day, at random into two clusters."""
    days, count, has_empty_day = state.days, 0, False
    first_day = below(rng, data.day_count)
    for offset in range(data.day_count):
        day = (first_day + offset) % data.day_count
        is_empty = size_of(solution, day) == 0
        if not (is_empty and has_empty_day):
            index = below(rng, count + 1)
            days[count] = days[index]
            days[index] = day
            count += 1
            has_empty_day |= is_empty
    state.day_count = count
    score(data, evaluator, solution)
    for index in range(2, count):
        if day_fitness(data, evaluator, days[index]) > day_fitness(
            data, evaluator, days[index % 2]
        ):
            days[index], days[index % 2] = days[index % 2], days[index]


@inline
def _member(state: Brainstorm, rng: Rng, which: int, is_center: bool) -> int:
    size = (state.day_count + 1 - which) // 2
    return int(state.days[which if is_center else which + 2 * below(rng, size)])


@kernel
def choose(evaluator: Evaluator, state: Brainstorm, rng: Rng) -> tuple[int, int]:
    """Algorithm 2's branches. One part twice asks for 2-opt, and two parts for 2-interchange."""
    is_two_opt = uniform(rng) < state.p1
    if evaluator.is_tour:
        half = below(rng, 2)
        return half, half if is_two_opt else 1 - half
    if is_two_opt or uniform(rng) < state.p3 or state.day_count == 1:
        which = below(rng, min(2, state.day_count))
        day = _member(state, rng, which, uniform(rng) < (state.p2 if is_two_opt else state.p4))
        return day, day if is_two_opt else evaluator.rest
    are_centers = uniform(rng) < state.p4
    return _member(state, rng, 0, are_centers), _member(state, rng, 1, are_centers)


@kernel
def brainstorm(
    data: Data, evaluator: Evaluator, state: Brainstorm, rng: Rng, solution: Solution
) -> bool:
    """One iteration of Algorithm 2. False means paused: call again."""
    move = state.descent.move
    if state.descent.number == 0:
        if evaluator.is_tour:
            solution.starts[1] = data.place_count // 2
        else:
            cluster(data, evaluator, state, rng, solution)
        part, other = choose(evaluator, state, rng)
        move.part, move.other_part = min(part, other), max(part, other)
    until_local_optimum = state.until_local_optimum and move.part == move.other_part
    return descend(data, evaluator, solution, state.descent, until_local_optimum)


def run(search: Search) -> None:
    method = MethodRun(search)
    state, solution = new_brainstorm(method, until_local_optimum=True), method.start()
    for _ in method.iterations(method.settings["max_iter_bso"], method.settings["max_idem_bso"]):
        method.run_sliced(brainstorm, state, solution)
    method.submit_best()
