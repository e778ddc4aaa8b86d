"""What keeps a place out even of a plan that holds nothing else."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tripsmith.itinerary.day_facts import day_facts
from tripsmith.itinerary.detours import connected
from tripsmith.itinerary.schedule import schedule_day
from tripsmith.itinerary.timetable import Stop
from tripsmith.itinerary.violations import day_faults
from tripsmith.itinerary.visit_faults import visit_faults
from tripsmith.itinerary.wording import days_named, own_rules_named, walking_advice
from tripsmith.model.local_time import clock_remark
from tripsmith.model.problem import NEVER, Problem
from tripsmith.model.trip import Trip
from tripsmith.model.windows import NO_RULES, time_on_day, windows_under
from tripsmith.rules.checker import Checker
from tripsmith.rules.data import DayRules
from tripsmith.rules.day import TIMING, TOO_BUSY, TOO_FAR
from tripsmith.text import (
    brief_clock,
    brief_distance,
    brief_duration,
    listed,
    money,
    quoted,
    whole_minutes,
)

_BASIC_RULES = ("hours", "day", "booking")
_BOOKING_CODES = ("missed_booking", "booking_margin")
_DAYLIGHT_ADVICE = ' Its tags say that it is outdoors: give it `"when": "24/7"` to go after dark.'
_OWN_RULE_CODES = ("outside_when", "not_an_entry_time", "after_last_entry", "not_a_meal")


class Reason(NamedTuple):
    reason: str
    message: str
    only_alone: bool = False
    """It rules out a day with this place alone, but perhaps not a way through others."""


class Obstacles:
    def __init__(self, trip: Trip, problem: Problem, nights: Sequence[int] = ()) -> None:
        self._trip, self._problem, self._nights = trip, problem, nights
        self._checker = Checker(problem, nights)
        self._found: dict[int, Reason | None] = {}

    def of(self, place: int) -> Reason | None:
        if place not in self._found:
            self._found[place] = self._find(place)
        return self._found[place]

    def _find(self, place: int) -> Reason | None:
        problem = self._problem
        if problem.visit_rules[place].is_unwanted:
            return Reason("not_of_interest", "Its tags have an interest of 0.")
        if place not in self._fits_alone and (reason := self._timeless_obstacle(place)):
            return reason
        if problem.cost[place] > problem.spending_limit:
            cost, budget = money(problem.cost[place]), money(problem.budget)
            return Reason("over_budget", f"It costs {cost}, more than the budget of {budget}.")
        for group in problem.groups:
            if not group.most and place in group.places:
                return Reason("group_full", f"It is one of {quoted(group.name)}, whose `max` is 0.")
        return None if place in self._fits_alone else self._travel_obstacle(place)

    def _timeless_obstacle(self, place: int) -> Reason | None:
        """Those that hold however quick the rides are."""
        problem, days = self._problem, self._days_of(place)
        has_window = any(not problem.days[day].is_over for day in problem.open_days(place))
        if not has_window and any(day.is_over or day.is_resumed for day in problem.days):
            return Reason("closed", "What is left of the trip has no time at which it can be seen.")
        if not has_window and (message := self._closure(place)):
            return Reason("closed", message)
        if not self._connected[days, place].any():
            return Reason("unreachable", "The travel times give no way to get there and back.")
        if has_window:
            return None
        return self._lack_of_window(place)

    def _lack_of_window(self, place: int) -> Reason:
        own, problem = self._trip.places[place], self._problem
        visit, rules = self._visit(place), self._excluding_rules(place)
        named = own_rules_named(own, problem.visit_rules[place])
        demands = listed([text for rule, text in named.items() if rule in rules])
        hours = "both its opening hours and " * ("hours" in rules) + "the day's hours"
        if not demands:
            message = f"A visit of {visit} does not fit within {hours}."
        elif own.booked_at is not None and "hours" not in rules:
            message = f"A visit of {visit} cannot be {demands}."
        else:
            message = f"No visit of {visit} {demands} fits within {hours}."
        days = [day for day in self._days_of(place) if day in (own.on_days or [day])]
        days = days or self._days_of(place)
        index = next((day for day in days if problem.spans[day, place, 0, 1]), days[0])
        message += day_facts(own, problem, index, place, rules)
        message += _DAYLIGHT_ADVICE * ("daylight" in rules)
        return Reason("ruled_out" if demands else "too_long", message)

    def _excluding_rules(self, place: int) -> list[str]:
        """Those that leave no start, without any of its own, or its hours, that is not needed."""
        problem, days = self._problem, self._days_of(place)

        def exclude(rules: list[str]) -> bool:
            return not any(windows_under(problem, day, place, rules) for day in days)

        own = own_rules_named(self._trip.places[place], problem.visit_rules[place])
        rules = [*_BASIC_RULES, *own]
        for rule in (*own, "hours"):
            if exclude(others := [each for each in rules if each != rule]):
                rules = others
        return rules

    def _closure(self, place: int) -> str | None:
        problem, at = self._problem, self._trip.places[place].booked_at
        for index in self._days_of(place):
            day = problem.days[index]
            booked = None if at is None else time_on_day(problem, index, place, at)
            start, end = (day.start, day.end) if booked is None else (booked, booked)
            if not day.start <= start <= day.end:
                return None
            spans = problem.spans[index, place].tolist()
            if any(opens < max(end, start + 1) and closes > start for opens, closes in spans):
                return None
        if booking := self._booking(place):
            return f"It is closed{booking}."
        return "It is closed during the hours of every day of the trip."

    def _travel_obstacle(self, place: int) -> Reason:
        problem = self._problem
        days = [index for index in self._days_of(place) if problem.days[index].max_places]
        if not days:
            return Reason("no_room", "The cap on places leaves no day for it.")
        if not (days := [index for index in days if self._has_both_legs(index, place)]):
            message = "It can be reached only by way of other places, and none leaves room for it."
            return Reason("no_room", message, only_alone=True)
        if not self._checker.data.is_plain and (reason := self._limit_obstacle(place)):
            return reason
        rides = "rides from this plan's hotels" if len(problem.hotels) > 1 else "rides there"
        message = (
            f"With the {rides} and back and any breaks, a visit of {self._visit(place)} "
            "fits no day even alone."
        )
        code, example = self._example(place, days)
        kind = "ruled_out" if code in _OWN_RULE_CODES else "too_long"
        return Reason(kind, message + example, only_alone=True)

    def _limit_obstacle(self, place: int) -> Reason | None:
        """If some day has the hours for it."""
        misses = []
        for index in (index for index, places in self._has_hours_for.items() if place in places):
            broken, trace = self._checker.day(index, [place]).broken, self._checker.plan.trace
            if not broken & TIMING and trace.exceeded & TOO_FAR:
                misses.append((0, trace.walk_meters, self._rules(index).max_walk_meters))
            elif not broken & TIMING and broken & TOO_BUSY:
                misses.append((1, trace.busy_seconds, self._rules(index).max_busy_seconds))
        if not misses:
            return None
        is_busy, needed, limit = min(misses, key=lambda miss: (miss[0], miss[1] - miss[2]))
        if is_busy:
            message = (
                f"With the rides it takes {whole_minutes(needed)} even alone, over the day's "
                f"limit of {brief_duration(limit)} of visits and travel."
            )
            return Reason("too_long", message, only_alone=True)
        message = (
            f"A day with it alone has {brief_distance(needed)} on foot, over the limit of "
            f"{brief_distance(limit)}. {walking_advice(self._trip.travel_mode)}"
        )
        return Reason("too_far", message, only_alone=True)

    def _example(self, place: int, days: list[int]) -> tuple[str, str]:
        """The code and the sentence of what goes wrong on one day, if that is not plain to see."""
        problem, trip = self._problem, self._trip
        index = next((day for day in self._problem.open_days(place) if day in days), None)
        if index is None:
            return "", ""
        own = trip.places[place]
        is_ordinary = self._checker.data.is_plain and problem.visit_rules[place] == NO_RULES
        if is_ordinary and not problem.clock_shifts[index].any() and own.booked_at is None:
            return "", ""
        timetable = schedule_day(problem, index, [place], self._nights)
        day, [visit] = timetable.day, timetable.visits
        rides = visit.travel_seconds + timetable.return_seconds * (not day.may_return_late)
        if rides + own.visit_seconds > day.end - day.start:
            rides, hours = timetable.busy_seconds - own.visit_seconds, day.end - day.start
            told = f"lasts {brief_duration(hours)}, and the rides take {whole_minutes(rides)}."
            return "", f" Day {index + 1} {told}{clock_remark(problem, index, day.destination)}"
        for code, told in visit_faults(own, problem, index, visit):
            if code in _BOOKING_CODES and self._starts_too_late(index, visit):
                told += " Give the day an earlier `start_time`."
            return code, f" Tried on day {index + 1}, it {told}"
        for _, code, told in day_faults(trip, problem, index, timetable):
            if code == "missed_break":
                told += " Widen the break's window."
            if code == "missed_break" and own.booked_at is not None and not own.meal:
                name = quoted(timetable.missed_breaks[0].name)
                told += f' If this visit is that break, give it `"meal": {name}`.'
            elif code == "missed_break" and not own.meal:
                told += " Widen that break's `from` and `to`, or give the day `breaks` without it."
            return code, f" Day {index + 1}: {told}"
        return "", ""

    def _starts_too_late(self, index: int, visit: Stop) -> bool:
        """For a booking, even with no break on the way. A day under way cannot start sooner."""
        day, at = self._problem.days[index], self._trip.places[visit.node].booked_at
        if at is None or day.is_resumed:
            return False
        ready = day.start + visit.travel_seconds + visit.margin_seconds * (not day.margin_is_soft)
        return ready > time_on_day(self._problem, index, visit.node, at)

    def _has_both_legs(self, index: int, place: int) -> bool:
        (origin, destination), legs = (
            self._checker.ends[index],
            self._problem.legs.on(index).seconds,
        )
        is_open = self._problem.days[index].open_end
        return bool(legs[origin, place] < NEVER and (is_open or legs[place, destination] < NEVER))

    def _rules(self, index: int) -> DayRules:
        return self._checker.data.days[index]

    def _days_of(self, place: int) -> list[int]:
        booked = self._trip.places[place].booked_day
        return list(range(len(self._problem.days))) if booked is None else [booked]

    def _visit(self, place: int) -> str:
        return brief_duration(int(self._problem.visit_seconds[place])) + self._booking(place)

    def _booking(self, place: int) -> str:
        day, at = self._trip.places[place].booked_day, self._trip.places[place].booked_at
        on_day = "" if day is None else f" on {days_named([day])}"
        return on_day + ("" if at is None else f" at {brief_clock(at)}")

    @cached_property
    def _distinct_days(self) -> list[int]:
        return sorted(set(self._problem.day_types(self._checker.ends)))

    @cached_property
    def _fits_alone(self) -> set[int]:
        rest = set(range(self._problem.place_count))
        for index in self._distinct_days:
            rest -= self._checker.fitting(index, [], rest) if rest else set()
        return set(range(self._problem.place_count)) - rest

    @cached_property
    def _has_hours_for(self) -> dict[int, set[int]]:
        """[day]: the places that might fit it alone but for its limits."""
        required = set(np.flatnonzero(self._problem.must_visit).tolist())
        return {
            index: required | self._checker.proposals(index, [], past_limits=True).keys()
            for index in self._distinct_days
        }

    @cached_property
    def _connected(self) -> NDArray[np.bool_]:
        return connected(self._problem, self._checker.ends)
