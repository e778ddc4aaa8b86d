"""Which limit, break or rule leaves no room in a plan for a place that would fit alone.

Rules are eased one after another. The first without which the place fits is the cause, and the
message gives the figures of that very insertion.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from tripsmith.itinerary.relaxations import with_longer_days, without_breaks
from tripsmith.itinerary.timetable import Timetable, routes_in
from tripsmith.itinerary.wording import days_named, meals_named, own_rules_named, walking_advice
from tripsmith.model.local_time import local_clock
from tripsmith.model.problem import Problem, Routes
from tripsmith.model.trip import Place, Trip, labels
from tripsmith.rules.checker import Checker
from tripsmith.rules.day import TOO_BUSY, TOO_FAR, is_full, judge_load
from tripsmith.rules.layout import data_of
from tripsmith.rules.timing import finish
from tripsmith.text import (
    brief_clock,
    brief_distance,
    brief_duration,
    listed,
    quoted,
    whole_minutes,
)

_MOST_DAYS_TRIED = 3


class _Trial(NamedTuple):
    """A day with the place inserted."""

    day: int
    end: int
    busy_seconds: int
    walk_meters: int


class _Insertions:
    """Into the days of one plan, whatever their limits say."""

    def __init__(self, problem: Problem, routes: Routes, nights: Sequence[int]) -> None:
        self._checker, self._routes = Checker(problem, nights), routes
        self._proposals: dict[int, dict[int, int]] = {}

    def trials(self, place: int, days: list[int]) -> Iterator[_Trial]:
        checker, tried = self._checker, 0
        for day in days:
            route = self._routes[day]
            if day not in self._proposals:
                self._proposals[day] = checker.proposals(day, route, past_limits=True)
            if position := self._proposals[day].get(place):
                tried, longer = tried + 1, [*route[: position - 1], place, *route[position - 1 :]]
                if not checker.day(day, longer).broken & ~(TOO_BUSY | TOO_FAR):
                    end, _ = finish(checker.data, checker.plan, day, len(longer), longer[-1])
                    trace = checker.plan.trace
                    yield _Trial(day, int(end), trace.busy_seconds, trace.walk_meters)
                if tried == _MOST_DAYS_TRIED:
                    return


class Crowding:
    def __init__(
        self, trip: Trip, problem: Problem, timetables: Sequence[Timetable], nights: Sequence[int]
    ) -> None:
        self._trip, self._problem, self._nights = trip, problem, nights
        self._timetables, self._routes = timetables, routes_in(timetables)
        self._data, checker = data_of(problem), Checker(problem, nights)
        self._first_day = checker.trip(self._routes).first_day
        self._loads = [
            each.busy_seconds - self._data.days[index].max_busy_seconds
            for index, each in enumerate(timetables)
        ]
        self._capped_days = {
            day
            for day, route in enumerate(self._routes)
            if is_full(self._data.days[day], len(route))
        }
        self._full_groups = []
        for index, route in enumerate(self._routes if self._data.day_groups else []):
            checker.day(index, route)
            self._full_groups.append(checker.plan.trace.full_groups)

    def cause(self, place: int) -> str:
        """Sentences that follow one which says that there is no room."""
        days, closed_off = self._days_left(place)
        if not days:
            return closed_off
        days.sort(key=self._loads.__getitem__)
        found = self._limit(place, days) or self._meal(place, days)
        found = found or self._spare_time(place, days) or self._hours(place, days)
        return " ".join(filter(None, [closed_off, found]))

    def _days_left(self, place: int) -> tuple[list[int], str]:
        """Those that no count and no order closes to it, and what closes the others."""
        problem, told = self._problem, []
        days = [day for day in problem.open_days(place) if not problem.days[day].is_over]
        if len(days) < sum(not day.is_over for day in problem.days):
            told.append(f"It can be visited only on {days_named(days)}.")
        if earlier := [self._trip.places[each] for each in problem.after[place]]:
            days = [day for day in days if day >= self._first_day[place]]
            told.append(f"It must come after {labels(earlier)}.")
        for number, group in enumerate(problem.groups):
            bit = self._data.groups[place] & self._data.day_groups & 1 << number
            if bit and (full := [day for day in days if self._full_groups[day] & bit]):
                days = [day for day in days if day not in full]
                told.append(f"{quoted(group.name)} is at its `max` on {days_named(full)}.")
        if capped := self._capped_days.intersection(days):
            days = [day for day in days if day not in capped]
            told.append(f"The cap on places is reached on {days_named(capped)}.")
        return days, " ".join(told)

    def _limit(self, place: int, days: list[int]) -> str | None:
        """A limit on the day's load, or its end."""
        for is_longer in (False, True):
            insertions = self._in_longer_days if is_longer else self._as_planned
            for trial in sorted(insertions.trials(place, days), key=self._overshoot):
                if passed := list(self._passed(place, trial)):
                    part = "the rest of " * self._problem.days[trial.day].is_resumed
                    told = f"With it, {part}day {trial.day + 1} would {listed(passed)}."
                    is_walk = "on foot" in told and "visits and travel" not in told
                    return f"{told} {walking_advice(self._trip.travel_mode)}" if is_walk else told
        return None

    def _judged(self, trial: _Trial) -> tuple[int, int, int]:
        count = len(self._routes[trial.day]) + 1
        return judge_load(self._data.days[trial.day], count, trial.busy_seconds, trial.walk_meters)

    def _overshoot(self, trial: _Trial) -> int:
        return self._judged(trial)[2] + max(0, trial.end - self._problem.days[trial.day].end)

    def _passed(self, place: int, trial: _Trial) -> Iterator[str]:
        rules, (over, hard, _) = self._data.days[trial.day], self._judged(trial)
        over = hard if self._data.is_required[place] else over
        loads = []
        if over & TOO_BUSY:
            busy, limit = map(whole_minutes, (trial.busy_seconds, rules.max_busy_seconds))
            loads.append(f"{busy} of visits and travel (the limit is {limit})")
        if over & TOO_FAR:
            walk, limit = map(brief_distance, (trial.walk_meters, rules.max_walk_meters))
            loads.append(f"{walk} on foot (the limit is {limit})")
        if loads:
            yield f"have {listed(loads)}"
        if trial.end > rules.end:
            node = self._timetables[trial.day].destination
            minute = -(-trial.end // 60) * 60
            end, limit = (
                local_clock(self._problem, trial.day, node, t) for t in (minute, rules.end)
            )
            yield f"end at {end} (its `end_time` is {limit})"

    def _spare_time(self, place: int, days: list[int]) -> str | None:
        """If the visit alone passes every day's busy limit. `days` begins with the lightest."""
        spare, limit = -self._loads[days[0]], self._data.days[days[0]].max_busy_seconds
        visit = int(self._problem.visit_seconds[place])
        may_exceed = self._data.may_exceed[place] or not all(self._routes[day] for day in days)
        if may_exceed or visit <= spare:
            return None
        left = f"at most {brief_duration(spare // 60 * 60)}" if spare >= 60 else "nothing"
        return (
            f"It takes {brief_duration(visit)}, and {left} is left of the limit on visits and "
            f"travel ({whole_minutes(limit)} on day {days[0] + 1})."
        )

    def _meal(self, place: int, days: list[int]) -> str | None:
        """If other places have taken every break that it could be."""
        own, rivals = self._trip.places[place], []
        for index in days if own.meal else ():
            meals = [s for s in self._timetables[index].stops if s.meal and s.meal.name in own.meal]
            if len(meals) < int(self._problem.meal_breaks[index, place]).bit_count():
                return None
            rivals += [self._trip.places[stop.node] for stop in meals]
        return f"Every {meals_named(own)} is taken, by {labels(rivals)}." if rivals else None

    def _hours(self, place: int, days: list[int]) -> str:
        """What is left is the time of day: of a break, of the place or of the other stops."""
        problem, own = self._problem, self._trip.places[place]
        with_breaks = [] if own.meal else [day for day in days if problem.days[day].breaks]
        for trial in self._without_breaks.trials(place, with_breaks) if with_breaks else ():
            names = listed([quoted(each.name) for each in problem.days[trial.day].breaks], "or")
            return f"Day {trial.day + 1} has the hours for it, but then no gap for {names}."
        demands = ["within its hours"] * (own.opening_hours != Place.opening_hours)
        named = own_rules_named(own, problem.visit_rules[place])
        demands += [text for rule, text in named.items() if rule != "on_days"]
        if own.booked_at is not None:
            demands = [f"at {brief_clock(own.booked_at)}"]
        booked = [self._trip.places[p] for day in days for p in self._routes[day]]
        booked = [each for each in booked if each.booked_at is not None]
        others = f"stops, with {labels(booked)} booked," if booked else "stops"
        visit = f"{brief_duration(own.visit_seconds)} {listed(demands)}".strip()
        told = f"The other {others} leave no gap for a visit of {visit}."
        margin = min(problem.days[day].booking_margin_seconds for day in days)
        if margin and (booked or own.booked_at is not None):
            told += f" Each booking needs {brief_duration(margin)} to spare."
        return told

    @cached_property
    def _as_planned(self) -> _Insertions:
        return _Insertions(self._problem, self._routes, self._nights)

    @cached_property
    def _in_longer_days(self) -> _Insertions:
        return _Insertions(with_longer_days(self._problem), self._routes, self._nights)

    @cached_property
    def _without_breaks(self) -> _Insertions:
        return _Insertions(without_breaks(self._problem), self._routes, self._nights)
