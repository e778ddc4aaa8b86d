"""Travel by a region's timetables."""

from tripsmith.deadline import Deadline
from tripsmith.model.legs import Legs
from tripsmith.model.local_time import shifted
from tripsmith.model.problem import NEVER
from tripsmith.model.stops import Way
from tripsmith.model.trip import Notice
from tripsmith.shapes import Clock
from tripsmith.transit.departures import Journeys
from tripsmith.transit.legs import LegWriter
from tripsmith.transit.survey import Survey
from tripsmith.transit.ways import Ways
from tripsmith.travel.clocks import clock_shifts
from tripsmith.travel.osrm import Roads
from tripsmith.travel.source import Travel, joined_path


class Transit(Travel):
    timing_seconds = 20

    def __init__(
        self, ways: Ways, notices: list[Notice], roads: Roads | None, surveying: Deadline | None
    ) -> None:
        trip, every_day = ways.trip, (0,) * len(ways.days)
        self._journeys, self._writer = Journeys(ways), LegWriter(ways)
        survey = Survey(self._journeys)
        if surveying and ways.has_all_walks:
            survey.run(surveying)
        super().__init__(trip, Legs((survey.table(),), every_day, self._journeys), notices, roads)
        self._shifts = clock_shifts(trip, list(map(trip.zone_of, trip.nodes)))

    def way(self, day: int, here: int, there: int, depart: int, is_drawn: bool) -> Way:
        if journey := self._journeys.journey(day, here, there, depart):
            here = self.trip.exit_of(here)
            shift = int(self._shifts[day, here])
            legs = self._writer.legs(
                journey, here, there, lambda seconds: Clock(shifted(seconds, shift)), is_drawn
            )
            meters, path = sum(leg.meters for leg in legs), joined_path(legs) if is_drawn else None
            return Way(mode="transit", meters=meters, path=path, legs=legs)
        if self._journeys.ways.unridden.seconds[here, there] >= NEVER:
            return Way(mode="transit")
        return super().way(day, here, there, depart, is_drawn)
