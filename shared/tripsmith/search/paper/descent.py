"""Local search within one part, or between two: sections 3.4 and 3.5."""

from tripsmith.kernels.marks import kernel
from tripsmith.kernels.structs import Struct
from tripsmith.rules.data import Data
from tripsmith.rules.objective import TIE
from tripsmith.search.paper.moves import Move, make, move_count, select_move
from tripsmith.search.paper.solution import EVERY_PART, SLICE_WORK, Evaluator, Solution, rescore


class Descent(Struct):
    move: Move
    """Its parts say where to search."""
    number: int
    failures: int
    """Both are 0 between descents."""


@kernel
def descend(
    data: Data,
    evaluator: Evaluator,
    solution: Solution,
    descent: Descent,
    until_local_optimum: bool,
) -> bool:
    """Make the first move that improves the solution, or go on until none does.

    These are the paper's "first" and "best" improvement. False means paused: call again.
    """
    move, pause_at = descent.move, evaluator.work + SLICE_WORK
    evaluator.stale = EVERY_PART
    while descent.failures < move_count(solution, move):
        if evaluator.work >= pause_at:
            return False
        is_move = select_move(solution, move, descent.number % move_count(solution, move))
        descent.number += 1
        descent.failures += 1
        # Where a dropped place goes among those left out makes no difference.
        only_drops = move.other_part == evaluator.rest and move.other_length == 0
        if not is_move or (only_drops and move.other_start > solution.starts[evaluator.rest]):
            continue
        make(evaluator, solution, move)
        merit = rescore(data, evaluator, solution)
        if merit <= solution.merit + TIE:
            make(evaluator, solution, move)
            continue
        solution.merit, descent.failures = merit, 0
        if not until_local_optimum:
            break
    descent.number = descent.failures = 0
    return True
