"""The two moves that every method shares: 2-opt (section 3.4) and 2-interchange (section 3.5).

Moves are numbered, so that a scan can pause and resume, and a random move is a random number.
"""

import numpy as np

from tripsmith.kernels.marks import inline, kernel
from tripsmith.kernels.structs import Struct
from tripsmith.rules.data import Data
from tripsmith.search.paper.solution import Evaluator, Solution, size_of
from tripsmith.search.rng import Rng, below

OPERATORS = np.array([(0, 1), (1, 0), (1, 1), (0, 2), (2, 0), (1, 2), (2, 1), (2, 2)])
"""How many consecutive places leave the first part, and how many the second."""
MOST_DRAWS = 10_000
"""A few are enough to find a move. After this many the move changes nothing."""


class Move(Struct):
    """Reverses a stretch if both parts are the same, and otherwise exchanges two stretches."""

    part: int
    start: int
    length: int
    other_part: int
    """Never before `part`."""
    other_start: int
    other_length: int


@inline
def move_count(solution: Solution, move: Move) -> int:
    """How many numbers `select_move` takes for the parts of `move`."""
    size = size_of(solution, move.part)
    if move.part == move.other_part:
        return size * size
    return len(OPERATORS) * (size + 1) * (size_of(solution, move.other_part) + 1)


@kernel
def select_move(solution: Solution, move: Move, number: int) -> bool:
    """Make `move` the one with this number for its parts, and say if there is such a move."""
    size, other_size = size_of(solution, move.part), size_of(solution, move.other_part)
    if move.part == move.other_part:
        first, last = number // size, number % size
        move.start, move.length = solution.starts[move.part] + first, last + 1 - first
        return first < last
    other_offset, row = number % (other_size + 1), number // (other_size + 1)
    offset, operator = row % (size + 1), row // (size + 1)
    move.length, move.other_length = int(OPERATORS[operator, 0]), int(OPERATORS[operator, 1])
    move.start = solution.starts[move.part] + offset
    move.other_start = solution.starts[move.other_part] + other_offset
    return offset + move.length <= size and other_offset + move.other_length <= other_size


@kernel
def reverse(solution: Solution, start: int, stop: int) -> None:
    order = solution.order
    stop -= 1
    while start < stop:
        order[start], order[stop] = order[stop], order[start]
        start += 1
        stop -= 1


@kernel
def make(evaluator: Evaluator, solution: Solution, move: Move) -> None:
    """Make the move, and turn it into the move that undoes it."""
    evaluator.stale |= 1 << move.part | 1 << move.other_part
    if move.part == move.other_part:
        reverse(solution, move.start, move.start + move.length)
        return
    growth, stop = move.other_length - move.length, move.other_start + move.other_length
    move.length, move.other_length = move.other_length, move.length
    move.other_start += growth
    # Reversing the whole span swaps the stretches at its ends; each piece is then turned back.
    reverse(solution, move.start, stop)
    reverse(solution, move.start, move.start + move.length)
    reverse(solution, move.start + move.length, move.other_start)
    reverse(solution, move.other_start, stop)
    for part in range(move.part + 1, move.other_part + 1):
        solution.starts[part] += growth


@kernel
def draw_move(data: Data, evaluator: Evaluator, solution: Solution, move: Move, rng: Rng) -> None:
    """A random move, between the part that holds a random place and any part."""
    for _ in range(MOST_DRAWS):
        index, part, other = below(rng, data.place_count), 0, below(rng, evaluator.rest + 1)
        while part < evaluator.rest and solution.starts[part + 1] <= index:
            part += 1
        move.part, move.other_part = min(part, other), max(part, other)
        if move.part != evaluator.rest and select_move(
            solution, move, below(rng, move_count(solution, move))
        ):
            return
    move.other_part, move.length = move.part, 0
