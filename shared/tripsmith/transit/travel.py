"""Travel by a region's timetables. The search plans on typical times, and a repair follows it."""

from dataclasses import replace

from tripsmith.deadline import Deadline
from tripsmith.itinerary.timer import Timer
from tripsmith.model.legs import Legs
from tripsmith.model.local_time import shifted
from tripsmith.model.problem import NEVER, Problem
from tripsmith.model.solver import Snapshot
from tripsmith.model.stops import Way
from tripsmith.model.trip import Notice
from tripsmith.rules.checker import best_nights
from tripsmith.shapes import Clock
from tripsmith.transit.last_rides import closed_at_last_rides
from tripsmith.transit.legs import LegWriter, joined_path
from tripsmith.transit.repair import repaired
from tripsmith.transit.tables import estimated_table, sampled_tables
from tripsmith.transit.ways import Ways
from tripsmith.travel.clocks import clock_shifts
from tripsmith.travel.osrm import Roads
from tripsmith.travel.source import Ride, Searcher, Travel

_TABLES_SHARE = 0.5
_REPAIR_SECONDS, _REPAIR_SHARE = 0.15, 0.25
"""The repair is given the first for each day, up to this share of a time limit."""


class Transit(Travel):
    depends_on_time = True
    timing_seconds = 20

    def __init__(self, ways: Ways, notices: list[Notice], roads: Roads | None) -> None:
        trip, every_day = ways.trip, (0,) * len(ways.days)
        super().__init__(trip, Legs((estimated_table(ways),), every_day), notices, roads)
        self.ways, self._writer, self._quickest = ways, LegWriter(ways), self.legs
        self._unridden = Travel(trip, Legs((ways.unridden,), every_day), [], roads)
        self._shifts = clock_shifts(trip, list(map(trip.zone_of, trip.nodes)))

    def ride(self, day: int, here: int, there: int, depart: int) -> Ride:
        if not (journey := self.ways.journey(day, here, there, depart)):
            return self._unridden.ride(day, here, there, depart)
        wait = journey.depart - self.trip.extra_seconds - depart
        return Ride(journey.arrive - depart, journey.walk_meters, False, wait)

    def way(self, day: int, here: int, there: int, depart: int, is_drawn: bool) -> Way:
        if journey := self.ways.journey(day, here, there, depart):
            shift = int(self._shifts[day, here])
            legs = self._writer.legs(
                journey, here, there, lambda seconds: Clock(shifted(seconds, shift)), is_drawn
            )
            meters, path = sum(leg.meters for leg in legs), joined_path(legs) if is_drawn else None
            return Way(mode="transit", meters=meters, path=path, legs=legs)
        if self.ride(day, here, there, depart).seconds >= NEVER:
            return Way(mode="transit")
        return self._unridden.way(day, here, there, depart, is_drawn)

    def refined(self, problem: Problem, deadline: Deadline) -> Problem:
        cautious, self._quickest = sampled_tables(self.ways, deadline.share(_TABLES_SHARE))
        return replace(problem, legs=cautious)

    def searched(self, problem: Problem, search: Searcher, deadline: Deadline) -> Snapshot:
        typical, initial = problem, self.trip.initial_routes or []
        if initial:
            # An earlier plan was filled on real departures, and cautious times would break it up.
            timer = Timer(problem, self, best_nights(problem, initial))
            typical = timer.as_travelled(problem, timer.timetables(initial))
        typical = closed_at_last_rides(
            typical, self, self.ways.unridden, deadline.share(_TABLES_SHARE)
        )
        kept_back = min(_REPAIR_SECONDS * len(problem.days), _REPAIR_SHARE * deadline.seconds)
        best = search(typical, deadline.earlier(kept_back))
        timer, hopeful = Timer(problem, self, best.nights), replace(problem, legs=self._quickest)
        return replace(best, routes=repaired(timer, hopeful, best.routes, initial, deadline))
