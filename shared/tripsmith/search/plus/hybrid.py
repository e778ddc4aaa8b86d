"""The default search."""

import numpy as np

from tripsmith.search.bundles import new
from tripsmith.search.plan import copy_days
from tripsmith.search.plus.brainstorm import adopt, brainstorm
from tripsmith.search.plus.storm import NEIGHBOURS, Storm
from tripsmith.search.session import Search
from tripsmith.search.trip import BALANCED, MOST


def _storm(search: Search) -> Storm:
    problem = search.problem
    count = problem.place_count
    storm = new(Storm)
    rides = problem.travel_seconds[:count, :count]
    near = np.argsort(rides + rides.T - np.eye(count, dtype=np.int32), axis=1, kind="stable")
    storm.neighbour_count = min(count, NEIGHBOURS)
    storm.neighbours[:count, : storm.neighbour_count] = near[:, :NEIGHBOURS]
    storm.gap.delay_weight, storm.gap.detour_weight, storm.gap.late_weight = 8, 8, 4
    storm.k[:12] = 3, 8, 1, 0.3, 0.05, 0.05, 3, -0.5, 2.5, 0.3, 0.3, 0.05
    storm.place_seconds = float(problem.visit_seconds.mean()) + 600
    storm.place_value = 1 / count
    return storm


def _anneal(search: Search, storm: Storm, rounds: int) -> None:
    plan = search.new_plan()
    copy_days(search.trip, search.standings.best, plan, True)
    adopt(search.trip, storm, plan)
    for step in range(100):
        storm.temperature = storm.place_value * 0.1 * 0.03 ** (step / 100)
        brainstorm(search.trip, storm, search.standings, plan, search.dice, rounds // 100)
        search.iterations += rounds // 100
        if not search.proceed(step / 100):
            return


def _aim_at_most(storm: Storm) -> None:
    storm.priority_weight = 1
    storm.second_price = 0.3 * storm.place_value / storm.place_seconds


def run(search: Search) -> None:
    trip, storm = search.trip, _storm(search)
    _aim_at_most(storm)
    _anneal(search, storm, 10000)
    has_all = search.standings.best.totals.visitable == trip.visitable_count
    storm.fitness_weight, storm.second_price = 1, 1e-12
    if not (trip.coverage == MOST or (trip.coverage == BALANCED and has_all)):
        storm.priority_weight = 0
        storm.choosy, storm.strict = True, trip.coverage == BALANCED
    storm.place_value *= trip.gain_per_priority
    _anneal(search, storm, 20000)


def recover_must_visits(search: Search) -> None:
    if search.standings.best.shortfall and not search.stopped_by:
        storm = _storm(search)
        _aim_at_most(storm)
        _anneal(search, storm, 10000)
