"""All that is to be said of a plan: its times, its faults, and what it leaves out and why."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from tripsmith.deadline import NO_DEADLINE, Deadline
from tripsmith.itinerary.bases import Alternative, alternatives
from tripsmith.itinerary.crowding import Crowding
from tripsmith.itinerary.living import Living
from tripsmith.itinerary.notices import base_notices, day_notices
from tripsmith.itinerary.obstacles import Reason
from tripsmith.itinerary.reasons import NO_ROOM, Reasons
from tripsmith.itinerary.relaxations import with_longer_days
from tripsmith.itinerary.remedies import Drop, Remedy, lengthening, remedies
from tripsmith.itinerary.schedule import Scheduler
from tripsmith.itinerary.timetable import Timetable, routes_in
from tripsmith.itinerary.violations import violations
from tripsmith.itinerary.wording import Finding
from tripsmith.model.problem import Problem, Routes
from tripsmith.model.windows import NO_RULES
from tripsmith.rules.checker import Checker
from tripsmith.rules.layout import data_of

_REMEDIED = {"no_room": 20, "too_long": 5, "ruled_out": 5}
"""Of the places with each reason, so many of those worth most."""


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

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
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
        problem = self._problem
        rationed = problem.legs.timetables.rationed
        with rationed(math.inf, deadline):
            checker = Checker(problem, nights)
            days = [Scheduler(problem, checker, *each, deadline) for each in enumerate(routes)]
            timetables = [day.timetable() for day in days]
            lived = [Living(problem, n, day).lived(timetables[n]) for n, day in enumerate(days)]
            deadline.check()
            broken = violations(problem, timetables, nights, deadline)
        if not self._reasons or self._reasons.nights != nights:
            self._reasons = Reasons(problem, nights)
        found: dict[int, list[Remedy]] = {}
        with rationed(1 if advice else 0, advice or deadline):
            left_out = self._reasons.left_out(routes, searched=searched, deadline=deadline)
        if advice:
            adviser = _Adviser(problem, nights, timetables, advice)
            with rationed(0):
                crowded = [n for n, why in left_out.items() if searched and why.code == "no_room"]
                left_out |= self._reasons.reordered(routes, crowded, advice)
                found = adviser.remedies(left_out)
                left_out |= adviser.causes(left_out)
        notices = list(day_notices(problem, timetables, lived))
        if searched and problem.pace:
            notices += base_notices(problem, timetables, left_out)
        others = alternatives(problem, routes, nights)
        return Review(timetables, lived, broken, left_out, found, others, notices, bool(advice))


@dataclass(frozen=True)
class _Adviser:
    _problem: Problem
    _nights: Sequence[int]
    _timetables: list[Timetable]
    _deadline: Deadline

    def remedies(self, left_out: dict[int, Reason]) -> dict[int, list[Remedy]]:
        if not self._problem.pace or self._deadline.has_passed():
            return {}
        by_worth = self._by_worth(list(left_out))
        places = [
            place
            for code, count in _REMEDIED.items()
            for place in [each for each in by_worth if left_out[each].code == code][:count]
        ]
        found: dict[int, list[Remedy]] = {
            place: [Drop(addition.day, addition.route, [])]
            for place in by_worth
            if (addition := left_out[place].addition)
        }
        if places:
            routes = routes_in(self._timetables)
            found |= remedies(self._problem, routes, self._nights, places, self._deadline)
        with self._problem.legs.timetables.rationed(1, self._deadline) as checking:
            return {
                place: [real for remedy in each if (real := self._real(remedy, checking))]
                for place, each in found.items()
            }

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
        crowding = Crowding(problem, self._timetables, self._nights)
        return {
            place: Reason([*NO_ROOM.facts, *crowding.cause(place)])
            for place in self._by_worth(places)
            if not self._deadline.has_passed()
        }

    def _real(self, remedy: Remedy, checking: Deadline) -> Remedy | None:
        """None if it changes nothing, or rests on guesses and is not seen to hold without them."""
        problem, day, route, is_drop = self._problem, remedy.day, remedy.route, type(remedy) is Drop
        real: Remedy | None = remedy
        if not problem.legs.timetables.is_complete:
            if checking.has_passed():
                return None
            eased = problem if is_drop else with_longer_days(problem)
            tried = Checker(eased, self._nights).day(day, route)
            is_worse = tried.broken or tried.totals.excess > self._timetables[day].excess
            if is_worse or checking.has_passed():
                return None
            if not is_drop:
                end = tried.end if tried.end > problem.days[day].end else None
                real = lengthening(problem, day, route, end, tried.totals.busy_seconds)
        return real if isinstance(real, Drop) or (real and real.seconds) else None

    def _by_worth(self, places: list[int]) -> list[int]:
        return sorted(places, key=lambda place: -self._problem.worth[place])
