"""An itinerary by transit: timed on real departures, with the walks and vehicles of each way."""

import math
import time
from collections.abc import Sequence
from functools import partial

from tripsmith.errors import refusal
from tripsmith.itinerary.skipped import Skipped
from tripsmith.itinerary.timetable import Timetable
from tripsmith.model.problem import NEVER, Problem, Routes
from tripsmith.model.stops import Way
from tripsmith.planning.build import Built
from tripsmith.planning.result import Reporter, way_in
from tripsmith.transit.legs import LegWriter, joined_path
from tripsmith.transit.skipped import TransitSkipped
from tripsmith.transit.timing import Timer, as_travelled, travelled
from tripsmith.transit.ways import Ways


class TransitReporter(Reporter):
    def __init__(self, built: Built, ways: Ways, most_seconds: float) -> None:
        super().__init__(built)
        self._ways, self._writer, self._most_seconds = ways, LegWriter(ways), most_seconds

    def timetables(self, routes: Routes, nights: Sequence[int]) -> list[Timetable]:
        deadline = time.monotonic() + self._most_seconds
        try:
            return Timer(self._problem, self._ways, nights, deadline).timetables(routes)
        except TimeoutError:
            detail = f"Their departures were not found in {self._most_seconds} s. Send fewer stops."
            raise refusal("/routes", detail) from None

    def _as_travelled(
        self, timetables: Sequence[Timetable], nights: Sequence[int]
    ) -> tuple[Problem, Skipped]:
        timer = Timer(self._problem, self._ways, nights)
        problem = as_travelled(self._problem, self._ways, timetables)
        return problem, TransitSkipped(self._trip, problem, timer)

    def _way(self, day: int, here: int, there: int, depart: int, is_final: bool) -> Way:
        way = self._ways.way(day, here, there, depart)
        if way.journey:
            clock = partial(self._clock, day, here)
            legs = self._writer.legs(way.journey, here, there, clock, is_final)
            meters, path = sum(leg.meters for leg in legs), joined_path(legs) if is_final else None
            return Way(mode="transit", meters=meters, path=path, legs=legs)
        if way.seconds >= NEVER:
            return Way(mode="transit")
        return way_in(self._ways.unridden, here, there, "transit")

    def _latest_start(self, day: int, timetable: Timetable) -> int:
        legs = travelled(self._ways, day, timetable)
        return legs[0].way.set_out if legs and legs[0].way.journey else timetable.latest_start


def reporter_of(built: Built, most_seconds: float = math.inf) -> Reporter:
    """It refuses routes by transit that take over `most_seconds` to time."""
    return TransitReporter(built, built.ways, most_seconds) if built.ways else Reporter(built)
