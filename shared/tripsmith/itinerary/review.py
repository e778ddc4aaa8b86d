"""All that is to be said of a plan: its times, its faults, and what it leaves out and why."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from tripsmith.deadline import NO_DEADLINE, Deadline
from tripsmith.itinerary.bases import Alternative, alternatives
from tripsmith.itinerary.crowding import Crowding
from tripsmith.itinerary.notices import base_notices, day_notices
from tripsmith.itinerary.obstacles import Reason, reason
from tripsmith.itinerary.reasons import NO_ROOM, Reasons
from tripsmith.itinerary.relaxations import with_longer_days
from tripsmith.itinerary.remedies import Drop, Remedy, lengthening, remedies
from tripsmith.itinerary.timer import NO_TROUBLE, Timer
from tripsmith.itinerary.timetable import Timetable, routes_in
from tripsmith.itinerary.violations import violations
from tripsmith.itinerary.wording import Finding
from tripsmith.model.problem import NEVER, Problem, Routes
from tripsmith.model.trip import Trip
from tripsmith.model.windows import NO_RULES
from tripsmith.rules.layout import data_of
from tripsmith.travel.source import Travel

_REMEDIED = {"no_room": 20, "too_long": 5, "ruled_out": 5}
"""Of the places with each reason, so many of those worth most."""
_MOST_TRIED_ALONE = 40


@dataclass(frozen=True)
class Review:
    timetables: list[Timetable]
    """As the rules and the score see the days."""
    lived: list[Timetable]
    violations: list[Finding]
    left_out: dict[int, Reason]
    remedies: dict[int, list[Remedy]]
    alternatives: list[Alternative]
    notices: list[Finding]
    is_final: bool


class Reviewer:
    """Of any number of plans for one trip."""

    def __init__(self, trip: Trip, problem: Problem, travel: Travel) -> None:
        self._trip, self._problem, self._travel = trip, problem, travel
        self._reasons: Reasons | None = None

    def review(
        self,
        routes: Routes,
        nights: Sequence[int],
        *,
        searched: bool,
        advice: Deadline | None = None,
        deadline: Deadline = NO_DEADLINE,
    ) -> Review:
        """A final plan gets remedies and exact causes, for as long as `advice` allows.

        Raises TimeoutError if the routes are not timed by the `deadline`. Reasons end there too.
        """
        trip, problem = self._trip, self._problem
        timer = Timer(problem, self._travel, nights, deadline)
        timetables = timer.timetables(routes)
        broken = violations(trip, problem, timetables, nights, deadline)
        lived = [timer.lived(*each) for each in enumerate(routes)]
        timer = Timer(problem, self._travel, nights)
        if advice and self._travel.depends_on_time:
            problem = timer.as_travelled(problem, timetables)
        known = self._reasons
        if not known or known.problem is not problem or known.nights != nights:
            known = self._reasons = Reasons(trip, problem, nights)
        left_out = known.left_out(routes, searched=searched, deadline=deadline)
        found: dict[int, list[Remedy]] = {}
        if advice:
            adviser = _Adviser(trip, problem, timer, timetables, advice)
            left_out |= adviser.on_real_rides(left_out, searched)
            if searched:
                left_out |= adviser.in_other_orders(known, left_out)
            found = adviser.remedies(left_out)
            left_out |= adviser.causes(left_out)
        notices = list(day_notices(trip, problem, timetables, lived))
        if searched and trip.pace:
            notices += base_notices(trip, problem, timetables, left_out)
        others = alternatives(problem, routes, nights)
        return Review(timetables, lived, broken, left_out, found, others, notices, bool(advice))


class _Adviser:
    """What it finds on the problem's tables is held against real rides, where those differ."""

    def __init__(
        self,
        trip: Trip,
        problem: Problem,
        timer: Timer,
        timetables: list[Timetable],
        deadline: Deadline,
    ) -> None:
        self._trip, self._problem, self._timer, self._deadline = trip, problem, timer, deadline
        self._timetables, self._routes = timetables, routes_in(timetables)
        self._tables_hold = not timer.travel.depends_on_time

    def on_real_rides(
        self, left_out: dict[int, Reason], searched: bool
    ) -> Iterator[tuple[int, Reason]]:
        trials = _MOST_TRIED_ALONE
        for place, why in [] if self._tables_hold else list(left_out.items()):
            if why.code == "not_chosen" and searched:
                yield place, reason("no_room.departures")
            for day in self._problem.open_days(place)[:trials] if why.only_alone else ():
                trials -= 1
                if self._timer.trouble(day, [place]) == NO_TROUBLE:
                    yield place, reason("no_room")  # The tables cannot tell its cause.
                    break

    def in_other_orders(
        self, reasons: Reasons, left_out: dict[int, Reason]
    ) -> Iterator[tuple[int, Reason]]:
        crowded = [place for place, why in left_out.items() if why.code == "no_room"]
        for place, day, order, why in reasons.reordered(self._routes, crowded, self._deadline):
            if self._tables_hold or self._timer.trouble(day, order) == NO_TROUBLE:
                yield place, why

    def remedies(self, left_out: dict[int, Reason]) -> dict[int, list[Remedy]]:
        if not self._problem.pace or self._deadline.has_passed():
            return {}
        by_worth = self._by_worth(list(left_out))
        places = [
            place
            for code, count in _REMEDIED.items()
            for place in [each for each in by_worth if left_out[each].code == code][:count]
        ]
        if not places:
            return {}
        found = remedies(self._problem, self._routes, self._timer.nights, places, self._deadline)
        return {place: list(filter(None, map(self._real, each))) for place, each in found.items()}

    def causes(self, left_out: dict[int, Reason]) -> dict[int, Reason]:
        """Fuller reasons for those with no room, where more than the hours could be the cause."""
        problem, is_plain = self._problem, data_of(self._problem).is_plain
        places = [
            place
            for place, why in left_out.items()
            if why is NO_ROOM and not (is_plain and problem.visit_rules[place] == NO_RULES)
        ]
        if not places or self._deadline.has_passed():
            return {}
        crowding = Crowding(self._trip, problem, self._timetables, self._timer.nights)
        return {
            place: Reason([*NO_ROOM.facts, *crowding.cause(place)])
            for place in self._by_worth(places)
            if not self._deadline.has_passed()
        }

    def _real(self, remedy: Remedy) -> Remedy | None:
        """None if it does not hold, or changes nothing."""
        timer, day, route = self._timer, remedy.day, remedy.route
        if not self._tables_hold:
            if self._deadline.has_passed():
                return None
            eased = timer if isinstance(remedy, Drop) else self._longer
            trouble = eased.trouble(day, route, NEVER)
            if trouble.faults or trouble > timer.trouble(day, self._routes[day], NEVER):
                return None
            if not isinstance(remedy, Drop):
                timetable = eased.timetable(day, route)
                end = timetable.end if timer.timetable(day, route).timing_faults else None
                real = lengthening(self._problem, day, route, end, timetable.busy_seconds)
                return real if real and real.seconds and not timetable.late_seconds else None
        return remedy if isinstance(remedy, Drop) or remedy.seconds else None

    @cached_property
    def _longer(self) -> Timer:
        timer = self._timer
        return Timer(with_longer_days(timer.problem), timer.travel, timer.nights)

    def _by_worth(self, places: list[int]) -> list[int]:
        return sorted(places, key=lambda place: -self._problem.worth[place])
