"""What comes before and after the search of a trip by transit."""

from collections.abc import Callable
from dataclasses import replace

from tripsmith.model.problem import Problem
from tripsmith.model.solver import Snapshot
from tripsmith.planning.build import Built
from tripsmith.rules.checker import best_nights
from tripsmith.transit.last_rides import closed_at_last_rides
from tripsmith.transit.repair import repaired
from tripsmith.transit.tables import sampled_tables
from tripsmith.transit.timing import Timer, as_travelled
from tripsmith.transit.ways import Ways


class TransitSearch:
    """`built` has the cautious tables. Once `give_up()` is true, the rest of them is estimated."""

    def __init__(self, built: Built, ways: Ways, give_up: Callable[[], bool]) -> None:
        tables = sampled_tables(ways, give_up)
        cautious = tables.cautious
        problem = replace(
            built.problem, leg_tables=cautious.tables, table_of_day=cautious.table_of_day
        )
        self.built = replace(built, problem=problem)
        self._ways, self._give_up = ways, give_up
        self._hopeful = replace(problem, leg_tables=tables.quickest)

    def problem_to_search(self) -> Problem:
        problem = self.built.problem
        if routes := self.built.initial_routes:
            # An earlier plan was filled on real departures, and cautious times would break it up.
            timer = Timer(problem, self._ways, best_nights(problem, routes))
            problem = as_travelled(problem, self._ways, timer.timetables(routes))
        return closed_at_last_rides(problem, self._ways, self._give_up)

    def repaired(self, best: Snapshot, give_up: Callable[[], bool]) -> Snapshot:
        timer = Timer(self.built.problem, self._ways, best.nights)
        initial = self.built.initial_routes or []
        return replace(best, routes=repaired(timer, self._hopeful, best.routes, initial, give_up))
