"""What keeps a place out even of a plan that holds nothing else."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from msgspec import structs
from numpy.typing import NDArray

from tripsmith.itinerary.day_facts import bars, day_facts, other_clocks, own_rules, walking_advice
from tripsmith.itinerary.detours import connected
from tripsmith.itinerary.schedule import Scheduler
from tripsmith.itinerary.timetable import Stop
from tripsmith.itinerary.violations import day_faults, visit_faults
from tripsmith.itinerary.wording import Amount, Fact, Finding, worded
from tripsmith.model.day import DAY_SECONDS, SMALL_HOURS
from tripsmith.model.problem import NEVER, Problem
from tripsmith.model.windows import NO_RULES, WINDOW_RULES, time_on_day, windows_under
from tripsmith.rules.checker import Addition, Checker
from tripsmith.rules.day import TIMING, TOO_BUSY, TOO_FAR

_BASIC_RULES = ("hours", "day", "booking")
_BOOKING_CODES = ("missed_booking", "booking_margin")
_OWN_RULE_CODES = ("outside_when", "not_an_entry_time", "after_last_entry", "not_a_meal")


@dataclass(frozen=True, eq=False)
class Reason(Finding):
    only_alone: bool = False
    """It rules out a day with this place alone, but perhaps not a way through others."""
    addition: Addition | None = None
    """How the plan could take it in as it is."""

    @cached_property
    def cause(self) -> str:
        """For a traveller. A want of room is told only in particular, where that is known."""
        is_general = self.facts[0].kind == "no_room" and len(self.facts) > 1
        return worded(self.facts[is_general:], is_plain=True)


def reason(kind: str, /, **amounts: Amount) -> Reason:
    return Reason([Fact(kind, **amounts)])


class Obstacles:
    def __init__(self, problem: Problem, nights: Sequence[int] = ()) -> None:
        self._problem = problem
        self._checker = Checker(problem, nights)
        self._found: dict[int, Reason | None] = {}

    def of(self, place: int) -> Reason | None:
        if place not in self._found:
            self._found[place] = self._find(place)
        return self._found[place]

    def _find(self, place: int) -> Reason | None:
        problem = self._problem
        if problem.visit_rules[place].is_unwanted:
            return reason("not_of_interest.tags")
        if place not in self._fits_alone and (found := self._timeless_obstacle(place)):
            return found
        if problem.cost[place] > problem.spending_limit:
            return reason("over_budget.alone", cost=problem.cost[place], limit=problem.budget)
        for group in problem.groups:
            if not group.most and place in group.places:
                return reason("group_full.always", group=group.name)
        if place in self._fits_alone:
            return None
        found = self._travel_obstacle(place)
        return replace(found, facts=[*found.facts, *bars(problem.visit_rules[place])])

    def _timeless_obstacle(self, place: int) -> Reason | None:
        """Those that hold however quick the rides are."""
        problem, days = self._problem, self._days_of(place)
        has_window = any(not problem.days[day].is_over for day in problem.open_days(place))
        if not has_window and any(day.is_over or day.is_resumed for day in problem.days):
            return reason("closed.from_now")
        if not has_window and not any(self._may_be_open(day, place) for day in days):
            booking = self._booking(place)
            return reason("closed.booking", booking=booking) if booking else reason("closed.always")
        if not self._connected[days, place].any():
            return reason("unreachable.at_all")
        return None if has_window else self._barred(place) or self._lack_of_window(place)

    def _barred(self, place: int) -> Reason | None:
        problem, rules = self._problem, self._problem.visit_rules[place]
        days = {day for day in rules.barred_on if windows_under(problem, day, place, WINDOW_RULES)}
        return Reason([Fact("ruled_out.barred", days=list(days)), *bars(rules)]) if days else None

    def _lack_of_window(self, place: int) -> Reason:
        problem, own = self._problem, self._problem.places[place]
        asked = own_rules(own, problem.visit_rules[place])
        rules = self._excluding_rules(place, list(asked))
        demands = [fact for rule, fact in asked.items() if rule in rules]
        kind = "ruled_out.hours" if demands else "too_long.hours"
        if demands and own.booked_at is not None and "hours" not in rules:
            kind = "ruled_out.booking"
        hours = Fact("within.both" if "hours" in rules else "within.day")
        days = [day for day in self._days_of(place) if day in (own.on_days or [day])]
        days = days or self._days_of(place)
        index = next((day for day in days if problem.spans[day, place, 0, 1]), days[0])
        facts = [Fact(kind, visit=self._visit(place), demands=demands, hours=hours)]
        facts += day_facts(own, problem, index, place, rules)
        if own.booked_at is not None and own.booked_at < SMALL_HOURS:
            facts.append(Fact("after_midnight", at=own.booked_at + DAY_SECONDS))
        return Reason(facts + [Fact("go_after_dark")] * ("daylight" in rules))

    def _excluding_rules(self, place: int, own: list[str]) -> list[str]:
        """Those that leave no start, without any of its own, or its hours, that is not needed."""
        problem, days = self._problem, self._days_of(place)

        def exclude(rules: list[str]) -> bool:
            return not any(windows_under(problem, day, place, rules) for day in days)

        rules = [*_BASIC_RULES, *own]
        for rule in (*own, "hours"):
            if exclude(others := [each for each in rules if each != rule]):
                rules = others
        return rules

    def _may_be_open(self, index: int, place: int) -> bool:
        problem, at = self._problem, self._problem.places[place].booked_at
        day, spans = problem.days[index], problem.spans[index, place].tolist()
        booked = None if at is None else time_on_day(problem, index, place, at)
        start, end = (day.start, day.end) if booked is None else (booked, booked + 1)
        is_within = day.start <= start <= day.end
        return not is_within or any(opens < end and closes > start for opens, closes in spans)

    def _travel_obstacle(self, place: int) -> Reason:
        problem = self._problem
        own = {index: problem.days[index] for index in self._days_of(place)}
        days = [index for index, day in own.items() if day.max_places > len(day.fixed)]
        if not days:
            return reason("no_room.cap")
        if not (days := [index for index in days if not own[index].fixed]):
            return Reason([Fact("too_long.fixed", visit=self._visit(place))], only_alone=True)
        if not (days := [index for index in days if self._has_both_legs(index, place)]):
            return Reason([Fact("no_room.detour")], only_alone=True)
        if not self._checker.data.is_plain and (found := self._limit_obstacle(place)):
            return found
        code, example = self._example(place, days)
        kind = "ruled_out.rides" if code in _OWN_RULE_CODES else "too_long.rides"
        rides = Fact("rides.hotels" if len(problem.hotels) > 1 else "rides")
        told = Fact(kind, rides=rides, visit=self._visit(place))
        return Reason([told, *example], only_alone=True)

    def _limit_obstacle(self, place: int) -> Reason | None:
        """If some day has the hours for it."""
        misses = []
        for index in (index for index, places in self._has_hours_for.items() if place in places):
            broken, trace = self._checker.day(index, [place]).broken, self._checker.plan.trace
            rules = self._checker.data.days[index]
            if not broken & TIMING and trace.exceeded & TOO_FAR:
                misses.append((0, trace.walk_meters, rules.max_walk_meters))
            elif not broken & TIMING and broken & TOO_BUSY:
                misses.append((1, trace.busy_seconds, rules.max_busy_seconds))
        if not misses:
            return None
        is_busy, needed, limit = min(misses, key=lambda miss: (miss[0], miss[1] - miss[2]))
        if is_busy:
            return Reason([Fact("too_long.busy", busy=needed, limit=limit)], only_alone=True)
        advice = walking_advice(self._problem.trip.travel_mode)
        return Reason([Fact("too_far", walk=needed, limit=limit), advice], only_alone=True)

    def _example(self, place: int, days: list[int]) -> tuple[str, list[Fact]]:
        """The code and the facts of what goes wrong on one day, if that is not plain to see."""
        problem, own = self._problem, self._problem.places[place]
        index = next((day for day in problem.open_days(place) if day in days), None)
        is_ordinary = self._checker.data.is_plain and problem.visit_rules[place] == NO_RULES
        is_scheduled = index is not None and problem.legs.on(index).is_scheduled
        is_ordinary = is_ordinary and own.booked_at is None and not is_scheduled
        if index is None or (is_ordinary and not problem.clock_shifts[index].any()):
            return "", []
        timetable = Scheduler(problem, self._checker, index, [place]).timetable()
        day, [visit] = timetable.day, timetable.visits
        if is_scheduled and visit.has_way and not timetable.has_way_back:
            left = problem.clock(index, place, visit.end)
            return "", [Fact("last_ride_gone", day=index, at=left)]
        rides = visit.travel_seconds + timetable.return_seconds * (not day.may_return_late)
        if rides + own.visit_seconds > day.end - day.start:
            rides, hours = visit.travel_seconds + timetable.return_seconds, day.end - day.start
            told = Fact("rides_take", day=index, hours=hours, rides=rides)
            return "", [told, *other_clocks(problem, index, day.destination)]
        for first, *rest in visit_faults(problem, index, visit):
            fault = Finding([first.of(Fact("it")), *rest])
            facts = [Fact("tried", day=index, fault=fault)]
            is_early = fault.code in _BOOKING_CODES and self._starts_too_late(index, visit)
            return fault.code, facts + [Fact("start_earlier")] * is_early
        # For a place that nobody demands, no break gives way.
        if not timetable.timing_faults:
            timetable = structs.replace(timetable, missed_breaks=timetable.forgone)
        for fault in day_faults(problem, index, timetable):
            facts = [Fact("on_day", day=index, fault=fault)]
            if fault.code == "missed_break":
                other = "move_break" if own.booked_at is None else "be_the_meal"
                facts.append(Fact("widen_break"))
                facts += [] if own.meal else [Fact(other, name=timetable.missed_breaks[0].name)]
            return fault.code, facts
        return "", []

    def _starts_too_late(self, index: int, visit: Stop) -> bool:
        """For a booking, even with no break on the way. A day under way cannot start sooner."""
        day, at = self._problem.days[index], self._problem.places[visit.node].booked_at
        if at is None or day.is_resumed:
            return False
        ready = day.start + visit.travel_seconds + visit.margin_seconds * (not day.margin_is_soft)
        return ready > time_on_day(self._problem, index, visit.node, at)

    def _has_both_legs(self, index: int, place: int) -> bool:
        origin, destination = self._checker.ends[index]
        legs, is_open = self._problem.legs.on(index).seconds, self._problem.days[index].open_end
        return bool(legs[origin, place] < NEVER and (is_open or legs[place, destination] < NEVER))

    def _days_of(self, place: int) -> list[int]:
        booked = self._problem.places[place].booked_day
        return list(range(len(self._problem.days))) if booked is None else [booked]

    def _visit(self, place: int) -> Fact:
        seconds = int(self._problem.visit_seconds[place])
        return Fact("visit", seconds=seconds, booking=self._booking(place))

    def _booking(self, place: int) -> Fact | None:
        own = self._problem.places[place]
        day = None if own.booked_day is None else Fact("booking.day", day=own.booked_day)
        at = None if own.booked_at is None else Fact("booking.at", at=own.booked_at)
        return Fact("booking", day=day, at=at) if day or at else None

    @cached_property
    def _distinct_days(self) -> list[int]:
        return sorted(set(self._problem.day_types(self._checker.ends)))

    @cached_property
    def _fits_alone(self) -> set[int]:
        rest, timetables = set(range(self._problem.place_count)), self._problem.legs.timetables
        with timetables.rationed(0):  # Only a place that seems not to fit needs real departures.
            rest = self._unfitting(rest)
        rest = rest if timetables.is_complete else self._unfitting(rest)
        return set(range(self._problem.place_count)) - rest

    def _unfitting(self, rest: set[int]) -> set[int]:
        for index in self._distinct_days:
            fixed = self._problem.days[index].fixed
            rest -= set(fixed)
            rest -= self._checker.fitting(index, fixed, rest) if rest else set()
        return rest

    @cached_property
    def _has_hours_for(self) -> dict[int, set[int]]:
        """[day]: the places that might fit it alone but for its limits."""
        required = set(np.flatnonzero(self._problem.must_visit).tolist())
        return {
            index: required | self._checker.proposals(index, [], past_limits=True).keys()
            for index in self._distinct_days
            if not self._problem.days[index].fixed
        }

    @cached_property
    def _connected(self) -> NDArray[np.bool_]:
        return connected(self._problem, self._checker.ends)
