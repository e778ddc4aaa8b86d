"""Tabu search: always take the best of some random moves, but do not undo a recent one."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.marks import kernel
from tripsmith.kernels.structs import Struct, new
from tripsmith.limits import MAX_DAYS, MAX_PLACES
from tripsmith.rules.data import Data
from tripsmith.search.paper.method_run import MethodRun
from tripsmith.search.paper.moves import Move, draw_move, make
from tripsmith.search.paper.solution import (
    INVALID,
    SLICE_WORK,
    Evaluator,
    Solution,
    keep_if_better,
    rescore,
)
from tripsmith.search.rng import Rng
from tripsmith.search.session import Search


class TabuList(Struct):
    tenure: int
    candidates: int
    iteration: int
    move: Move
    free_from: Annotated[NDArray[np.int64], MAX_DAYS + 1, MAX_PLACES]
    """[part, place]: the iteration from which a move may put the place there again."""


@kernel
def renew_bans(tabu: TabuList, solution: Solution, until: int) -> int:
    """Ban what `tabu.move` would do until at least `until`, and say when it is allowed.

    An interchange puts its places into the other part. A 2-opt counts as putting the two ends of
    its stretch into their own day. A move is allowed as soon as any one of these is.
    """
    move, earliest = tabu.move, 2**62
    is_two_opt = move.part == move.other_part
    for moved in range(2 if is_two_opt else move.length + move.other_length):
        if is_two_opt:
            part, index = move.part, move.start + moved * (move.length - 1)
        elif moved < move.length:
            part, index = move.other_part, move.start + moved
        else:
            part, index = move.part, move.other_start + moved - move.length
        place = solution.order[index]
        tabu.free_from[part, place] = max(tabu.free_from[part, place], until)
        earliest = min(earliest, tabu.free_from[part, place])
    return earliest


@kernel
def step(
    data: Data, evaluator: Evaluator, tabu: TabuList, rng: Rng, solution: Solution, best: Solution
) -> None:
    """A banned move is taken only if it gives the best solution yet."""
    move, chosen_merit, chosen_state = tabu.move, INVALID, rng.state
    for _ in range(tabu.candidates):
        state = rng.state
        draw_move(data, evaluator, solution, move, rng)
        make(evaluator, solution, move)
        merit = rescore(data, evaluator, solution)
        make(evaluator, solution, move)
        if merit > chosen_merit and (
            merit > best.merit or renew_bans(tabu, solution, 0) <= tabu.iteration
        ):
            chosen_merit, chosen_state = merit, state
    tabu.iteration += 1
    if chosen_merit > INVALID:
        # The same random state draws the chosen move again.
        state, rng.state = rng.state, chosen_state
        draw_move(data, evaluator, solution, move, rng)
        rng.state = state
        make(evaluator, solution, move)
        renew_bans(tabu, solution, tabu.iteration + tabu.tenure)
        solution.merit = chosen_merit
        keep_if_better(data, solution, best)


@kernel
def take_steps(
    data: Data,
    evaluator: Evaluator,
    tabu: TabuList,
    rng: Rng,
    solution: Solution,
    best: Solution,
    most: int,
) -> int:
    """Take one slice of at most `most` steps, and say how many."""
    steps, pause_at = 0, evaluator.work + SLICE_WORK
    while steps < most and evaluator.work < pause_at:
        step(data, evaluator, tabu, rng, solution, best)
        steps += 1
    return steps


def run(search: Search) -> None:
    method, settings, tabu = MethodRun(search), search.parameters, new(TabuList)
    tabu.tenure, tabu.candidates = int(settings["tenure"]), int(settings["candidates"])
    method.run_single_solution(take_steps, tabu, int(settings["max_iter"]))
