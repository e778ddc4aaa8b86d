"""Tabu search: always take the best of some random moves, but do not undo a recent one."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.limits import MAX_DAYS, MAX_PLACES
from tripsmith.search.bundles import Bundle, new
from tripsmith.search.compiling import kernel
from tripsmith.search.dice import Dice
from tripsmith.search.paper.moves import Move, draw_move, make
from tripsmith.search.paper.solution import (
    INVALID,
    SLICE_WORK,
    Desk,
    Solution,
    keep_if_better,
    rescore,
)
from tripsmith.search.paper.trial import Trial
from tripsmith.search.session import Search
from tripsmith.search.trip import Trip


class Memory(Bundle):
    tenure: int
    candidates: int
    iteration: int
    move: Move
    free_from: Annotated[NDArray[np.int64], MAX_DAYS + 1, MAX_PLACES]
    """[part, place]: the iteration from which a move may put the place there again."""


@kernel
def renew_bans(memory: Memory, solution: Solution, until: int) -> int:
    """Ban what `memory.move` would do until at least `until`, and say when it is allowed.

    An interchange puts its places into the other part. A 2-opt counts as putting the two ends of
    its stretch into their own day. A move is allowed as soon as any one of these is.
    """
    move, earliest = memory.move, 2**62
    is_two_opt = move.part == move.other_part
    for moved in range(2 if is_two_opt else move.length + move.other_length):
        if is_two_opt:
            part, index = move.part, move.start + moved * (move.length - 1)
        elif moved < move.length:
            part, index = move.other_part, move.start + moved
        else:
            part, index = move.part, move.other_start + moved - move.length
        place = solution.order[index]
        memory.free_from[part, place] = max(memory.free_from[part, place], until)
        earliest = min(earliest, memory.free_from[part, place])
    return earliest


@kernel
def step(
    trip: Trip, desk: Desk, memory: Memory, dice: Dice, solution: Solution, best: Solution
) -> None:
    """A banned move is taken only if it gives the best solution yet."""
    move, chosen_merit, chosen_state = memory.move, INVALID, dice.state
    for _ in range(memory.candidates):
        state = dice.state
        draw_move(trip, desk, solution, move, dice)
        make(desk, solution, move)
        merit = rescore(trip, desk, solution)
        make(desk, solution, move)
        if merit > chosen_merit and (
            merit > best.merit or renew_bans(memory, solution, 0) <= memory.iteration
        ):
            chosen_merit, chosen_state = merit, state
    memory.iteration += 1
    if chosen_merit > INVALID:
        # The same throw of the dice draws the chosen move again.
        state, dice.state = dice.state, chosen_state
        draw_move(trip, desk, solution, move, dice)
        dice.state = state
        make(desk, solution, move)
        renew_bans(memory, solution, memory.iteration + memory.tenure)
        solution.merit = chosen_merit
        keep_if_better(trip, solution, best)


@kernel
def walk(
    trip: Trip,
    desk: Desk,
    memory: Memory,
    dice: Dice,
    solution: Solution,
    best: Solution,
    most: int,
) -> int:
    """Take one slice of at most `most` steps, and say how many."""
    steps, pause_at = 0, desk.work + SLICE_WORK
    while steps < most and desk.work < pause_at:
        step(trip, desk, memory, dice, solution, best)
        steps += 1
    return steps


def run(search: Search) -> None:
    trial, settings, memory = Trial(search), search.parameters, new(Memory)
    memory.tenure, memory.candidates = int(settings["tenure"]), int(settings["candidates"])
    trial.wander(walk, memory, int(settings["max_iter"]))
