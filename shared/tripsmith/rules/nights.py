"""Choosing a hotel for each night, by dynamic programming over the nights and the changes."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.problem import DAY_SECONDS, NEVER, Problem, Routes
from tripsmith.rules.objective import HOTEL_CHANGE_SECONDS

IMPOSSIBLE_SECONDS = 1e7
"""The cost of a day that cannot be made: more than any travel."""

Costs = NDArray[np.float64]
"""[origin, destination] of one day, over the hotels. An end that is not chosen has one entry."""


def night_count(problem: Problem) -> int:
    return max(1, len(problem.days) - 1) if problem.hotels else 0


def ends_of(problem: Problem, index: int) -> tuple[list[int], list[int]]:
    """The nodes at which a day may start, and those at which it may end."""
    day, hotels = problem.days[index], list(problem.hotels)
    destinations = hotels if day.chooses_destination and not day.open_end else [day.destination]
    return hotels if day.chooses_origin else [day.origin], destinations


def travel_costs(problem: Problem, routes: Routes) -> list[Costs]:
    """The seconds of each day's rides that depend on its ends."""
    costs = []
    for index, (day, route) in enumerate(zip(problem.days, routes, strict=True)):
        seconds = problem.legs.on(index).usual_seconds
        origins, destinations = ends_of(problem, index)
        is_ridden = not day.open_end
        if route:
            first, last = seconds[origins, route[0]], seconds[route[-1], destinations]
            cost = first[:, None] + last * is_ridden
        else:
            cost = seconds[np.ix_(origins, destinations)] * is_ridden
        is_too_long = cost > (NEVER - 1 if day.may_return_late else day.end - day.start)
        costs.append(np.where(is_too_long, IMPOSSIBLE_SECONDS, cost.astype(np.float64)))
    return costs


def central_nights(problem: Problem) -> list[int]:
    """For a plan with no stops yet: the hotels from which the rides to the places are shortest."""
    hotels, places = list(problem.hotels), slice(problem.place_count)
    rides = np.minimum(problem.travel_seconds, DAY_SECONDS)
    remoteness = rides[hotels, places].mean(axis=1) + rides[places, hotels].mean(axis=0)
    costs = travel_costs(problem, [[] for _ in problem.days])
    return cheapest_nights(problem, [each + remoteness for each in costs])


def cheapest_nights(problem: Problem, costs: Sequence[Costs]) -> list[int]:
    count = len(problem.hotels)
    tables = [np.broadcast_to(each, (count, count)) for each in costs]
    is_free = problem.max_hotel_changes >= night_count(problem) - 1
    layers, step = (1, 0) if is_free else (problem.max_hotel_changes + 1, 1)
    # least[changes allowed, hotel]: the cost of the days so far, with the night there.
    least = np.tile(tables[0].diagonal(), (layers, 1))
    came_from = []
    for table in tables[1:-1]:
        stay = least + table.diagonal()
        moves = least[: layers - step, :, None] + table + HOTEL_CHANGE_SECONDS
        move, source = np.full(stay.shape, np.inf), np.zeros(stay.shape, np.intp)
        move[step:], source[step:] = moves.min(axis=1), moves.argmin(axis=1)
        came_from.append(np.where(move < stay, source, np.arange(count)))
        least = np.minimum(stay, move)
    last_day = tables[-1].diagonal() if len(tables) > 1 else 0
    layer, hotels = layers - 1, [int((least[-1] + last_day).argmin())]
    for sources in reversed(came_from):
        hotels.append(int(sources[layer, hotels[-1]]))
        layer -= step * (hotels[-1] != hotels[-2])
    return [problem.hotels[each] for each in reversed(hotels)]
