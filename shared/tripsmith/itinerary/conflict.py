"""Naming the must-visits that stand in each other's way."""

import time

from tripsmith.itinerary.score import total_cost
from tripsmith.model.problem import Problem, Routes
from tripsmith.rules.checker import Checker

_MOST_SECONDS = 0.2
"""After this the places that are not yet explained blame whole days."""


def rivals(problem: Problem, routes: Routes, missing: list[int]) -> list[int]:
    """The must-visits in `routes` that keep out the `missing` ones.

    Those are the ones whose removal would make room. If no one removal would, they are all the
    must-visits of the days that could hold a missing place; if money is short, all that cost any.
    """
    deadline = time.monotonic() + _MOST_SECONDS
    kept = [[place for place in route if problem.must_visit[place]] for route in routes]
    everyone = [place for route in kept for place in route]
    found = set()
    if total_cost(problem, everyone + missing) > problem.spending_limit:
        found = {place for place in everyone if problem.cost[place] > 0}
    unexplained = {place for place in missing if not (found and problem.cost[place] > 0)}
    checker = Checker(problem)
    for index, route in enumerate(kept):
        blocked = set(missing) - checker.fitting(index, route, missing)
        for place in route if blocked else ():
            if time.monotonic() > deadline:
                break
            if freed := checker.fitting(index, [each for each in route if each != place], blocked):
                found.add(place)
                unexplained -= freed
    for index, route in enumerate(kept):
        if checker.fitting(index, [], unexplained):
            found.update(route)
    return sorted(found)
