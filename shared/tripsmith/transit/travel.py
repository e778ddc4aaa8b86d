"""Travel by a region's timetables."""

from dataclasses import replace
from functools import partial

from tripsmith.deadline import Deadline
from tripsmith.model.legs import SCHEDULED_DAY_SECONDS, Legs
from tripsmith.model.problem import NEVER
from tripsmith.model.stops import Way
from tripsmith.model.trip import Trip
from tripsmith.regions.region import RegionError
from tripsmith.transit.departures import Journeys
from tripsmith.transit.legs import journey_legs
from tripsmith.transit.service import unusable
from tripsmith.transit.survey import Survey
from tripsmith.transit.ways import Ways
from tripsmith.travel.osrm import Roads
from tripsmith.travel.source import Travel, with_legs

_WALKS_SHARE, _SURVEY_SHARE, _DRAWING_SHARE = 0.5, 0.7, 1.03
"""Of a time limit."""


class Transit(Travel):
    timing_seconds = 20

    def __init__(
        self, trip: Trip, roads: Roads | None, deadline: Deadline, is_searched: bool
    ) -> None:
        """Raises RequestError."""
        spare = deadline.seconds - SCHEDULED_DAY_SECONDS * len(trip.days)
        preparing = replace(deadline, seconds=spare / len(set(trip.day_modes)))
        self._drawing = deadline.share(_DRAWING_SHARE, at_least=1)
        try:
            ways = Ways(trip, preparing.share(_WALKS_SHARE))
        except RegionError as error:
            raise unusable(error) from None
        self._journeys = Journeys(ways)
        survey = Survey(self._journeys)
        if is_searched and (ways.has_all_walks or not preparing.share(_WALKS_SHARE).has_passed()):
            survey.run(preparing.share(_SURVEY_SHARE))
        legs = Legs((survey.table(),), (0,) * len(trip.days), self._journeys)
        super().__init__(trip, legs, list(ways.notices()), roads)

    def way(
        self, day: int, here: int, there: int, depart: int, seconds: int, is_drawn: bool
    ) -> Way:
        is_drawn = is_drawn and self._drawing.seconds_left > 0
        if journey := self._journeys.journey(day, here, there, depart):
            start = self.trip.exit_of(here)
            clock, ends = partial(self._clock, day, start), (self._end(start), self._end(there))
            legs = journey_legs(self._journeys.ways.service, journey, *ends, clock, is_drawn)
            return with_legs(Way(seconds, "transit", sum(leg.meters for leg in legs)), legs)
        if self._journeys.known.walk_seconds[here, there] >= NEVER:
            return Way(seconds, "transit")
        return super().way(day, here, there, depart, seconds, is_drawn)
