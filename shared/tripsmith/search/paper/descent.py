"""Local search within one part, or between two: sections 3.4 and 3.5."""

from tripsmith.search.bundles import Bundle
from tripsmith.search.compiling import kernel
from tripsmith.search.paper.moves import Move, aim, make, move_count
from tripsmith.search.paper.solution import EVERY_PART, SLICE_WORK, Desk, Solution, rescore
from tripsmith.search.scoring import TIE
from tripsmith.search.trip import Trip


class Descent(Bundle):
    move: Move
    """Its parts say where to search."""
    number: int
    failures: int
    """Both are 0 between descents."""


@kernel
def descend(
    trip: Trip, desk: Desk, solution: Solution, descent: Descent, to_the_bottom: bool
) -> bool:
    """Make the first move that improves the solution, or go on until none does.

    These are the paper's "first" and "best" improvement. False means paused: call again.
    """
    move, pause_at = descent.move, desk.work + SLICE_WORK
    desk.stale = EVERY_PART
    while descent.failures < move_count(solution, move):
        if desk.work >= pause_at:
            return False
        is_move = aim(solution, move, descent.number % move_count(solution, move))
        descent.number += 1
        descent.failures += 1
        # Where a dropped place goes among those left out makes no difference.
        only_drops = move.other_part == desk.rest and move.other_length == 0
        if not is_move or (only_drops and move.other_start > solution.starts[desk.rest]):
            continue
        make(desk, solution, move)
        merit = rescore(trip, desk, solution)
        if merit <= solution.merit + TIE:
            make(desk, solution, move)
            continue
        solution.merit, descent.failures = merit, 0
        if not to_the_bottom:
            break
    descent.number = descent.failures = 0
    return True
