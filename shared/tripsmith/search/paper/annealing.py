"""Simulated annealing: random moves under the Metropolis rule, with geometric cooling."""

import math

from tripsmith.kernels.marks import kernel
from tripsmith.kernels.structs import Struct, new
from tripsmith.rules.data import Data
from tripsmith.search.paper.method_run import MethodRun
from tripsmith.search.paper.moves import Move, draw_move, make
from tripsmith.search.paper.solution import SLICE_WORK, Evaluator, Solution, keep_if_better, rescore
from tripsmith.search.rng import Rng, uniform
from tripsmith.search.session import Search


class Cooling(Struct):
    temperature: float
    cooling_rate: float
    moves_per_temperature: int
    moves_tried: int
    move: Move


@kernel
def anneal(
    data: Data,
    evaluator: Evaluator,
    cooling: Cooling,
    rng: Rng,
    solution: Solution,
    best: Solution,
    most: int,
) -> int:
    """Try one slice of moves, through at most `most` temperatures, and say how many are over."""
    temperatures, pause_at = 0, evaluator.work + SLICE_WORK
    while temperatures < most and evaluator.work < pause_at:
        draw_move(data, evaluator, solution, cooling.move, rng)
        make(evaluator, solution, cooling.move)
        merit = rescore(data, evaluator, solution)
        if merit >= solution.merit + cooling.temperature * math.log(1 - uniform(rng)):
            solution.merit = merit
            keep_if_better(data, solution, best)
        else:
            make(evaluator, solution, cooling.move)
        cooling.moves_tried += 1
        if cooling.moves_tried % cooling.moves_per_temperature == 0:
            cooling.temperature *= cooling.cooling_rate
            temperatures += 1
    return temperatures


def run(search: Search) -> None:
    settings, cooling = search.parameters, new(Cooling)
    cooling.temperature, cooling.cooling_rate = (
        settings["initial_temperature"],
        settings["cooling_rate"],
    )
    cooling.moves_per_temperature = int(settings["moves_per_temperature"])
    coolings = math.log(settings["final_temperature"] / cooling.temperature, cooling.cooling_rate)
    MethodRun(search).run_single_solution(anneal, cooling, max(1, math.ceil(coolings)))
