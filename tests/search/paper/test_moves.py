import pytest

from tests.support.methods import along_a_street, method_run_of, parts
from tripsmith.kernels.structs import new
from tripsmith.search.paper.moves import Move, draw_move, make, move_count, select_move


def move_of(**fields):
    move = new(Move)
    for name, value in fields.items():
        setattr(move, name, value)
    return move


def neighbours(method, solution, move):
    """What each numbered move gives, having checked that making it again undoes it."""
    before = parts(method, solution)
    for number in range(move_count(solution, move)):
        if select_move(solution, move, number):
            make(method.evaluator, solution, move)
            yield parts(method, solution)
            make(method.evaluator, solution, move)
            assert parts(method, solution) == before


def test_two_opt_gives_the_example_of_section_3_4():
    method = method_run_of(along_a_street(range(8)))
    solution = method.solution_of([[1, 2, 3, 4, 5, 6, 7]])
    make(method.evaluator, solution, move_of(start=2, length=3))
    assert parts(method, solution)[0] == [1, 2, 5, 4, 3, 6, 7]


def test_two_opt_tries_every_pair_of_edges_once():
    method = method_run_of(along_a_street(range(5), days=2))
    found = neighbours(method, method.solution_of([[4], [0, 1, 2]]), move_of(part=1, other_part=1))
    assert sorted(found) == [[[4], day, [3]] for day in ([0, 2, 1], [1, 0, 2], [2, 1, 0])]


@pytest.mark.parametrize(
    ("operator", "first", "second"),
    [
        ((0, 1), [0, 6, 1, 2], [5, 7]),
        ((1, 0), [0, 2], [5, 1, 6, 7]),
        ((1, 1), [0, 6, 2], [5, 1, 7]),
        ((0, 2), [0, 6, 7, 1, 2], [5]),
        ((2, 0), [0], [5, 1, 2, 6, 7]),
        ((1, 2), [0, 6, 7, 2], [5, 1]),
        ((2, 1), [0, 6], [5, 1, 2, 7]),
        ((2, 2), [0, 6, 7], [5, 1, 2]),
    ],
)
def test_each_interchange_operator_moves_its_places_and_no_others(operator, first, second):
    method = method_run_of(along_a_street(range(9), days=3))
    solution = method.solution_of([[0, 1, 2], [3, 4], [5, 6, 7]])
    move = move_of(start=1, length=operator[0], other_part=2, other_start=6)
    move.other_length = operator[1]
    make(method.evaluator, solution, move)
    assert parts(method, solution) == [first, [3, 4], second, [8]]


def test_interchange_tries_all_eight_operators_at_every_position():
    method, one, other = method_run_of(along_a_street(range(7), days=2)), [0, 1, 2], [3, 4, 5, 6]
    expected = [
        [one[:i] + other[j : j + m] + one[i + n :], other[:j] + one[i : i + n] + other[j + m :], []]
        for n in range(3)
        for m in range(3)
        for i in range(len(one) + 1 - n)
        for j in range(len(other) + 1 - m)
        if n or m
    ]
    found = neighbours(method, method.solution_of([one, other]), move_of(other_part=1))
    assert sorted(found) == sorted(expected)


def test_random_moves_reach_every_pair_of_parts_that_can_change():
    method, move = method_run_of(along_a_street(range(4), days=2)), new(Move)
    solution, pairs = method.solution_of([[0, 1], []]), set()
    for _ in range(300):
        draw_move(method.data, method.evaluator, solution, move, method.rng)
        pairs.add((move.part, move.other_part))
    assert pairs == {(0, 0), (0, 1), (0, 2), (1, 2)}
