"""All that a result says of the places left out: reasons, their exact causes, and remedies."""

from collections.abc import Mapping, Sequence

from tripsmith.itinerary.crowding import Crowding
from tripsmith.itinerary.obstacles import Reason
from tripsmith.itinerary.reasons import NO_ROOM, Reasons
from tripsmith.itinerary.remedies import GiveUp, Remedy, remedies
from tripsmith.itinerary.timetable import Timetable
from tripsmith.model.problem import Problem, Routes
from tripsmith.model.trip import Trip
from tripsmith.model.windows import NO_RULES
from tripsmith.rules.layout import data_of

_REMEDIED = {"no_room": 20, "too_long": 5, "ruled_out": 5}
"""Of the places with each reason, so many of those worth most."""


class Skipped:
    def __init__(self, trip: Trip, problem: Problem) -> None:
        self._trip, self._problem = trip, problem
        self._reasons: Reasons | None = None

    def reasons(
        self, routes: Routes, nights: Sequence[int], *, searched: bool
    ) -> dict[int, Reason]:
        if not self._reasons or self._reasons.nights != nights:
            self._reasons = Reasons(self._trip, self._problem, nights)
        return self._reasons.left_out(routes, searched=searched)

    def remedies(
        self, reasons: Mapping[int, Reason], routes: Routes, nights: Sequence[int], give_up: GiveUp
    ) -> dict[int, list[Remedy]]:
        if not self._problem.pace or give_up():
            return {}
        places = [
            place
            for reason, count in _REMEDIED.items()
            for place in self._by_worth([p for p in reasons if reasons[p].reason == reason])[:count]
        ]
        return remedies(self._problem, routes, nights, places, give_up) if places else {}

    def causes(
        self,
        reasons: Mapping[int, Reason],
        timetables: Sequence[Timetable],
        nights: Sequence[int],
        give_up: GiveUp,
    ) -> dict[int, Reason]:
        """Fuller reasons for those with no room, where more than the hours could be the cause."""
        problem, is_plain = self._problem, data_of(self._problem).is_plain
        places = [
            place
            for place, why in reasons.items()
            if why is NO_ROOM and not (is_plain and problem.visit_rules[place] == NO_RULES)
        ]
        if not places or give_up():
            return {}
        crowding = Crowding(self._trip, problem, timetables, nights)
        return {
            place: NO_ROOM._replace(message=f"{NO_ROOM.message} {crowding.cause(place)}")
            for place in self._by_worth(places)
            if not give_up()
        }

    def _by_worth(self, places: list[int]) -> list[int]:
        return sorted(places, key=lambda place: -self._problem.worth[place])
