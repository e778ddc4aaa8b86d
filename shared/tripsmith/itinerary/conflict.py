"""Naming the must-visits that stand in each other's way."""

import numpy as np

from tripsmith.itinerary.room import has_room
from tripsmith.itinerary.score import total_cost
from tripsmith.model.problem import Problem, Routes


def rivals(problem: Problem, routes: Routes, missing: list[int]) -> list[int]:
    """The must-visits in `routes` that keep out the `missing` ones.

    Those are the ones whose removal would make room. If no one removal would, they are all the
    must-visits of the days that could hold a missing place; if money is short, all that cost any.
    """
    kept = [[place for place in route if problem.must_visit[place]] for route in routes]
    everyone = [place for route in kept for place in route]
    found = set()
    if total_cost(problem, everyone + missing) > problem.spending_limit:
        found = {place for place in everyone if problem.cost[place] > 0}
    is_explained = (problem.cost[missing] > 0) & bool(found)
    for index, route in enumerate(kept):
        is_blocked = ~has_room(problem, index, route, missing)
        for place in route:
            without = [other for other in route if other != place]
            if (freed := is_blocked & has_room(problem, index, without, missing)).any():
                found.add(place)
                is_explained |= freed
    unexplained = np.array(missing)[~is_explained]
    for index, route in enumerate(kept):
        if has_room(problem, index, [], unexplained).any():
            found.update(route)
    return sorted(found)
