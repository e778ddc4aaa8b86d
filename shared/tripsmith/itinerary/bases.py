"""How the other hotels compare with the one that a plan keeps for every night."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tripsmith.model.problem import Problem, Routes
from tripsmith.rules.checker import Checker
from tripsmith.rules.nights import IMPOSSIBLE_SECONDS, travel_costs

MOST_ALTERNATIVES = 5


class Alternative(NamedTuple):
    hotel: int
    extra_travel_seconds: int
    """For the same stops in the same order."""
    keeps_plan: bool
    """Whether those still keep every rule, no further over the pace."""


def alternatives(problem: Problem, routes: Routes, nights: Sequence[int]) -> list[Alternative]:
    """The next best, from the least travel up. None if the plan changes hotels."""
    if len(set(nights)) != 1:
        return []
    shape, costs = (len(problem.hotels),) * 2, travel_costs(problem, routes)
    days = np.array([np.broadcast_to(day, shape).diagonal() for day in costs])
    travel = days.sum(axis=0)
    extra = (travel - travel[problem.hotels.index(nights[0])]).tolist()
    is_possible = days.max(axis=0) < IMPOSSIBLE_SECONDS
    if not is_possible[problem.hotels.index(nights[0])]:
        return []
    others = [n for n, hotel in enumerate(problem.hotels) if hotel != nights[0] and is_possible[n]]
    own, found = Checker(problem, nights).trip(routes).rank, []
    for number in sorted(others, key=extra.__getitem__)[:MOST_ALTERNATIVES]:
        hotel = problem.hotels[number]
        rank = Checker(problem, [hotel] * len(nights)).trip(routes).rank
        keeps_plan = rank.is_valid and rank.missing <= own.missing and rank.excess <= own.excess
        found.append(Alternative(hotel, round(extra[number]), bool(keeps_plan)))
    return found
