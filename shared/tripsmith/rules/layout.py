"""From a `Problem` to the `Data` that the kernels read."""

from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.lanes import LANES
from tripsmith.kernels.structs import new
from tripsmith.model.problem import NEVER, Day, Problem
from tripsmith.rules.data import Data, DayRules
from tripsmith.rules.objective import set_objective

_LAID_OUT: WeakKeyDictionary[Problem, Data] = WeakKeyDictionary()


def data_of(problem: Problem) -> Data:
    """All but `is_visitable`, which a search marks when it starts."""
    if problem not in _LAID_OUT:
        _LAID_OUT[problem] = _lay_out(problem)
    return _LAID_OUT[problem]


def _lay_out(problem: Problem) -> Data:
    data = new(Data)
    count, nodes = problem.place_count, len(problem.travel_seconds)
    data.place_count, data.day_count = count, len(problem.days)
    data.all_blocks = 2 ** -(-count // LANES) - 1
    data.spending_limit = problem.spending_limit
    data.has_trip_rules = problem.cost.sum() > problem.spending_limit
    data.cost[:count] = data.lane_cost[:count] = problem.cost
    data.required_count = int(problem.must_visit.sum())
    data.is_required[:count] = problem.must_visit
    data.visit_seconds[:count] = problem.visit_seconds
    data.shortest_visit = int(problem.visit_seconds.min())
    data.ride_from[:nodes, :nodes] = problem.travel_seconds
    data.ride_to[:nodes, :nodes] = problem.travel_seconds.T
    for index, day in enumerate(problem.days):
        _lay_out_day(data.days[index], day)
        _lay_out_windows(data, index, problem.start_windows[index])
    set_objective(data.objective, problem)
    return data


def _lay_out_day(rules: DayRules, day: Day) -> None:
    for name in vars(day).keys() & DayRules.__annotations__.keys():
        setattr(rules, name, getattr(day, name))
    rules.deadline = NEVER - 1 if day.may_return_late else day.end
    rules.break_count = len(day.breaks)
    rules.break_latest[:] = NEVER
    for index, pause in enumerate(day.breaks):
        rules.break_seconds[index] = pause.seconds
        rules.break_earliest[index] = pause.earliest_start
        rules.break_latest[index] = pause.latest_start


def _lay_out_windows(data: Data, day: int, windows: NDArray[np.int32]) -> None:
    rules = data.days[day]
    for index in range(windows.shape[1]):
        users = np.flatnonzero(windows[:, index, 1] >= 0)
        if index and not len(users):
            break
        rules.window_count = index + 1
        rules.block_windows[users // LANES] = index + 1
        data.earliest_start[index, day], data.latest_start[index, day] = NEVER, -1
        data.earliest_start[index, day, : len(windows)] = windows[:, index, 0]
        data.latest_start[index, day, : len(windows)] = windows[:, index, 1]
