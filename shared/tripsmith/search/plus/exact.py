"""Proves small trips optimal, by finding the best way to visit every subset of the places.

Given the places visited, the best plan is the one whose days cost least, so this is exact wherever
fitness and priority alone rank the plans. Under `balanced` that holds only if every place fits:
otherwise just complete plans compete, and a slower order may be complete where the best is not.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.problem import Routes
from tripsmith.search.bundles import new
from tripsmith.search.loading import plan_from
from tripsmith.search.plan import Totals
from tripsmith.search.plus.subsets import BY_BREAK, add_day, best_subset, time_subsets
from tripsmith.search.session import Search
from tripsmith.search.trip import Trip

MOST_STATES = 2**23
SECONDS_PER_STEP = 0.8e-9
"""What one step of either programme takes on an ordinary core."""

Losses = NDArray[np.float64]


@dataclass(frozen=True)
class _Timed:
    losses: Losses
    came_from: NDArray[np.int8]
    last_state: int


def solve_exactly(search: Search, most_seconds: float) -> bool:
    """Submit the best plan there is, if finding it should take no longer. Says whether it did."""
    problem, trip = search.problem, search.trip
    is_ever_open = (problem.start_windows[..., 1] >= 0).any(axis=(0, 2))
    places = np.flatnonzero(is_ever_open & (problem.cost <= problem.spending_limit))
    layers = 1 + max(len(day.breaks) for day in problem.days)
    if not len(places) or 2 ** len(places) * len(places) * layers > MOST_STATES:
        return False
    models = problem.day_models
    steps = len(set(models)) * 2 ** len(places) * layers * len(places) * (len(places) + 8) // 2 + (
        len(models) - 1
    ) * 3 ** len(places)
    if steps * SECONDS_PER_STEP > min(most_seconds, search.seconds_left() / 2):
        return False
    alone: dict[int, Losses] = {}
    so_far: list[Losses] = []
    for model in models:
        if model not in alone:
            alone[model] = _time(trip, model, places).losses
        together = alone[model].copy()
        if so_far:
            add_day(so_far[-1], alone[model], together)
        so_far.append(together)
        if not search.proceed(0):
            return False
    subset, most = best_subset(trip, places, so_far[-1], new(Totals))
    search.standings.most_that_fit = max(search.standings.most_that_fit, most)
    parts = _split(subset, [alone[model] for model in models], so_far)
    search.submit(plan_from(trip, _routes(trip, places, parts)))
    search.iterations += 2 ** len(places)
    if problem.coverage != "balanced" or search.has_all():
        search.stopped_by = "optimal"
    return True


def _time(trip: Trip, day: int, places: NDArray[np.int64]) -> _Timed:
    states = 2 ** len(places) * (trip.days[day].break_count + 1) * len(places)
    losses, came_from = np.empty(2 ** len(places)), np.empty(states, np.int8)
    last_state = time_subsets(trip, day, places, np.empty(states, np.int32), came_from, losses)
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


def _routes(trip: Trip, places: NDArray[np.int64], parts: list[int]) -> Routes:
    return [
        _order(trip, day, places[part >> np.arange(len(places)) & 1 == 1]) if part else []
        for day, part in enumerate(parts)
    ]


def _order(trip: Trip, day: int, stops: NDArray[np.int64]) -> list[int]:
    timed = _time(trip, day, stops)
    shape = (2 ** len(stops), trip.days[day].break_count + 1, len(stops))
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
