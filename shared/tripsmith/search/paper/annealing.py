"""Simulated annealing: random moves under the Metropolis rule, with geometric cooling."""

import math

from tripsmith.search.bundles import Bundle, new
from tripsmith.search.compiling import kernel
from tripsmith.search.dice import Dice, uniform
from tripsmith.search.paper.moves import Move, draw_move, make
from tripsmith.search.paper.solution import SLICE_WORK, Desk, Solution, keep_if_better, rescore
from tripsmith.search.paper.trial import Trial
from tripsmith.search.session import Search
from tripsmith.search.trip import Trip


class Furnace(Bundle):
    temperature: float
    cooling_rate: float
    moves_per_temperature: int
    moves_tried: int
    move: Move


@kernel
def anneal(
    trip: Trip, desk: Desk, heat: Furnace, dice: Dice, solution: Solution, best: Solution, most: int
) -> int:
    """Try one slice of moves, through at most `most` temperatures, and say how many are over."""
    temperatures, pause_at = 0, desk.work + SLICE_WORK
    while temperatures < most and desk.work < pause_at:
        draw_move(trip, desk, solution, heat.move, dice)
        make(desk, solution, heat.move)
        merit = rescore(trip, desk, solution)
        if merit >= solution.merit + heat.temperature * math.log(1 - uniform(dice)):
            solution.merit = merit
            keep_if_better(trip, solution, best)
        else:
            make(desk, solution, heat.move)
        heat.moves_tried += 1
        if heat.moves_tried % heat.moves_per_temperature == 0:
            heat.temperature *= heat.cooling_rate
            temperatures += 1
    return temperatures


def run(search: Search) -> None:
    settings, heat = search.parameters, new(Furnace)
    heat.temperature, heat.cooling_rate = settings["initial_temperature"], settings["cooling_rate"]
    heat.moves_per_temperature = int(settings["moves_per_temperature"])
    coolings = math.log(settings["final_temperature"] / heat.temperature, heat.cooling_rate)
    Trial(search).wander(anneal, heat, max(1, math.ceil(coolings)))
