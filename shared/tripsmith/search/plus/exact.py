"""Proves small trips optimal, by finding the best way to visit every subset of the places.

Given the places visited, the best plan is the one whose days cost least, so this is exact wherever
fitness and priority alone rank the plans. Under `balanced` that holds only if every place fits:
otherwise just complete plans compete, and a slower order may be complete where the best is not.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.structs import new
from tripsmith.model.problem import Routes
from tripsmith.rules.data import Data
from tripsmith.rules.plan import Plan, Rank, Totals, routes_of
from tripsmith.rules.trip import plan_from
from tripsmith.search.plus.subsets import BY_BREAK, add_day, best_subset, time_subsets
from tripsmith.search.session import Search

MOST_STATES = 2**23
SECONDS_PER_STEP = 0.8e-9
"""What one step of either programme takes on an ordinary core."""
TIMED_STEPS = 4

Losses = NDArray[np.float64]


@dataclass(frozen=True)
class _Timed:
    losses: Losses
    came_from: NDArray[np.int8]
    last_state: int


def solve_exactly(search: Search, most_seconds: float) -> bool:
    """Submit the best plan there is, if finding it should take no longer. Says whether it did."""
    problem, data = search.problem, search.data
    if not data.is_plain or data.night_count:
        return False
    is_ever_open = (problem.start_windows[..., 1] >= 0).any(axis=(0, 2))
    places = np.flatnonzero(is_ever_open & (problem.cost <= problem.spending_limit))
    layers = 1 + max(len(day.breaks) for day in problem.days)
    if not len(places) or 2 ** len(places) * len(places) * layers > MOST_STATES:
        return False
    day_types = search.day_types()
    steps = len(set(day_types)) * 2 ** len(places) * layers * len(places) * (
        len(places) + 8
    ) // 2 + (len(day_types) - 1) * 3 ** len(places)
    steps *= TIMED_STEPS if any(data.days[day].is_timed for day in day_types) else 1
    if steps * SECONDS_PER_STEP > min(most_seconds, search.seconds_left() / 2):
        return False
    alone: dict[int, Losses] = {}
    so_far: list[Losses] = []
    for day_type in day_types:
        if day_type not in alone:
            alone[day_type] = _time(data, day_type, places).losses
        together = alone[day_type].copy()
        if so_far:
            add_day(so_far[-1], alone[day_type], together)
        so_far.append(together)
        if not search.proceed(0):
            return False
    subset, most = best_subset(data, places, so_far[-1], new(Plan), new(Rank))
    search.incumbent.most_that_fit = max(search.incumbent.most_that_fit, most)
    parts = _split(subset, [alone[day_type] for day_type in day_types], so_far)
    routes = _routes(data, places, parts)
    plan = plan_from(data, routes)
    search.submit(plan)
    search.iterations += 2 ** len(places)
    # The programme knows only timing and caps. A plan that breaks another rule has lost stops.
    is_intact = routes_of(data, plan) == routes
    if is_intact and (search.has_all() or not data.objective.all_come_first):
        search.stopped_by = "optimal"
    return True


def _time(data: Data, day: int, places: NDArray[np.int64]) -> _Timed:
    states = 2 ** len(places) * (data.days[day].break_count + 1) * len(places)
    losses, came_from = np.empty(2 ** len(places)), np.empty(states, np.int8)
    leave = np.empty(states, np.int32)
    last_state = time_subsets(data, day, places, leave, came_from, losses, new(Totals))
    return _Timed(losses, came_from, last_state)


def _split(subset: int, alone: list[Losses], so_far: list[Losses]) -> list[int]:
    """Each day's part of `subset`. Among equal splits the later days get less."""
    parts, every = [], np.arange(len(alone[0]))
    for day in range(len(alone) - 1, 0, -1):
        choices = every[every & subset == every]
        losses = so_far[day - 1][subset ^ choices] + alone[day][choices]
        parts.append(int(choices[np.argmax(losses <= losses.min() * (1 + 1e-14))]))
        subset ^= parts[-1]
    return [subset, *reversed(parts)]


def _routes(data: Data, places: NDArray[np.int64], parts: list[int]) -> Routes:
    return [
        _order(data, day, places[part >> np.arange(len(places)) & 1 == 1]) if part else []
        for day, part in enumerate(parts)
    ]


def _order(data: Data, day: int, stops: NDArray[np.int64]) -> list[int]:
    timed = _time(data, day, stops)
    shape = (2 ** len(stops), data.days[day].break_count + 1, len(stops))
    came_from = timed.came_from.reshape(shape)
    subset, taken, last = map(int, np.unravel_index(timed.last_state, shape))
    backwards = []
    while subset:
        step = int(came_from[subset, taken, last])
        if step == BY_BREAK:
            taken -= 1
        else:
            backwards.append(int(stops[last]))
            subset, last = subset ^ 1 << last, step
    return backwards[::-1]
