"""Reasons and remedies, which rest on tables, held against real departures."""

import math
from collections.abc import Mapping, Sequence

from tripsmith.itinerary.obstacles import Reason
from tripsmith.itinerary.reasons import NO_ROOM
from tripsmith.itinerary.relaxations import with_longer_days
from tripsmith.itinerary.remedies import Drop, GiveUp, Lengthen, Remedy
from tripsmith.itinerary.skipped import Skipped
from tripsmith.model.problem import DAY_SECONDS, NEVER, Problem, Routes
from tripsmith.model.trip import Trip
from tripsmith.transit.timing import Timer
from tripsmith.transit.trouble import NO_TROUBLE, trouble_of

_NO_DEPARTURES = Reason(
    "no_room", "It would fit at the usual travel times, but no departures were found that suit."
)
_STEP_SECONDS = 300
_MOST_TRIED_ALONE = 40


class TransitSkipped(Skipped):
    def __init__(self, trip: Trip, problem: Problem, timer: Timer) -> None:
        super().__init__(trip, problem)
        self._timer = timer

    def reasons(
        self, routes: Routes, nights: Sequence[int], *, searched: bool
    ) -> dict[int, Reason]:
        reasons = super().reasons(routes, nights, searched=searched)
        trials = _MOST_TRIED_ALONE
        for place, why in reasons.items():
            if why.reason == "not_chosen" and searched:
                reasons[place] = _NO_DEPARTURES
            for day in self._timer.problem.open_days(place)[:trials] if why.only_alone else ():
                trials -= 1
                if trouble_of(self._timer, day, [place]) == NO_TROUBLE:
                    reasons[place] = Reason(NO_ROOM.reason, NO_ROOM.message)
                    break
        return reasons

    def remedies(
        self, reasons: Mapping[int, Reason], routes: Routes, nights: Sequence[int], give_up: GiveUp
    ) -> dict[int, list[Remedy]]:
        timer = self._timer
        longer = Timer(with_longer_days(timer.problem), timer.ways, nights)

        def real(remedy: Remedy) -> Remedy | None:
            if give_up():
                return None
            own = timer if isinstance(remedy, Drop) else longer
            trouble = trouble_of(own, remedy.day, remedy.route, NEVER)
            if trouble.faults or trouble > trouble_of(timer, remedy.day, routes[remedy.day], NEVER):
                return None
            return remedy if isinstance(remedy, Drop) else self._long_enough(remedy, longer)

        found = super().remedies(reasons, routes, nights, give_up)
        return {place: list(filter(None, map(real, each))) for place, each in found.items()}

    def _long_enough(self, remedy: Lengthen, longer: Timer) -> Lengthen | None:
        timetable, day = longer.timetable(remedy.day, remedy.route), remedy.day
        end = self._timer.problem.days[day].end + remedy.seconds
        short = max(timetable.end - end, timetable.busy_seconds - remedy.max_busy_seconds, 0)
        more = math.ceil(short / _STEP_SECONDS) * _STEP_SECONDS
        room = max(0, longer.problem.days[day].end - end)
        if timetable.late_seconds or remedy.max_busy_seconds + more > DAY_SECONDS:
            return None
        return remedy._replace(
            seconds=remedy.seconds + more,
            end_time=remedy.end_time + min(more, room),
            max_busy_seconds=remedy.max_busy_seconds + more,
        )
