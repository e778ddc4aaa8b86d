"""All that planning asks about travel: tables, a ride at a time, and its way."""

from collections.abc import Callable
from typing import NamedTuple, cast

from tripsmith.deadline import Deadline
from tripsmith.model.legs import UNKNOWN_METERS, Legs, LegTable
from tripsmith.model.problem import Problem
from tripsmith.model.solver import Snapshot
from tripsmith.model.stops import Mode, Way
from tripsmith.model.trip import Notice, Trip, road_mode
from tripsmith.travel.osrm import Roads

Searcher = Callable[[Problem, Deadline], Snapshot]


class Ride(NamedTuple):
    seconds: int
    """With any wait for a vehicle. `NEVER` if there is no way."""
    walk_meters: int
    is_walked: bool
    wait_seconds: int | None = None
    """If it keeps to a timetable: how much later one could set out and still catch it."""


def table_ride(table: LegTable, *leg: int) -> Ride:
    return Ride(table.seconds.item(leg), table.walk_meters.item(leg), table.is_walked.item(leg))


class Travel:
    """As it stands, the same at every hour: from matrices, roads and estimates."""

    depends_on_time = False
    """If so, `legs` are only typical, and a day is timed by asking for each `ride`."""
    timing_seconds = 0
    """How long that may take for a traveller's own routes."""

    def __init__(self, trip: Trip, legs: Legs, notices: list[Notice], roads: Roads | None) -> None:
        self.trip, self.legs, self.notices, self._roads = trip, legs, notices, roads
        self._spots = [node.spot for node in trip.nodes]

    def ride(self, day: int, here: int, there: int, depart: int) -> Ride:
        return table_ride(self.legs.on(day), here, there)

    def way(self, day: int, here: int, there: int, depart: int, is_drawn: bool) -> Way:
        """It has a `path` only if it `is_drawn`, which may take a request to a server."""
        table, path = self.legs.on(day), None
        meters = table.meters.item(here, there)
        mode = "foot" if table.is_walked[here, there] else cast(Mode, self.trip.travel_mode)
        start, end = self._spots[here], self._spots[there]
        if is_drawn and self._roads and start and end and start != end:
            path = self._roads.path(road_mode(mode), start, end)
        return Way(mode=mode, meters=None if meters == UNKNOWN_METERS else meters, path=path)

    def refined(self, problem: Problem, deadline: Deadline) -> Problem:
        """With tables that are worth their cost only for a search."""
        return problem

    def searched(self, problem: Problem, search: Searcher, deadline: Deadline) -> Snapshot:
        """The plan that `search` finds on a `refined` problem, made to hold on each `ride`."""
        return search(problem, deadline)
