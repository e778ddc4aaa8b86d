"""Which limit, break or rule leaves no room in a plan for a place that would fit alone.

Rules are eased one after another. The first without which the place fits is the cause, and the
facts give the figures of that very insertion.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from typing import NamedTuple

from tripsmith.itinerary.day_facts import bars, own_rules, walking_advice
from tripsmith.itinerary.relaxations import with_longer_days, without_breaks
from tripsmith.itinerary.timetable import Timetable, routes_in
from tripsmith.itinerary.wording import Fact
from tripsmith.model.problem import Problem, Routes
from tripsmith.model.trip import Place
from tripsmith.rules.checker import Checker
from tripsmith.rules.day import TOO_BUSY, TOO_FAR, is_full, judge_load
from tripsmith.rules.layout import data_of
from tripsmith.rules.timing import finish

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
        self, problem: Problem, timetables: Sequence[Timetable], nights: Sequence[int]
    ) -> None:
        self._problem, self._nights = problem, nights
        self._timetables, self._routes = timetables, routes_in(timetables)
        self._data, checker = data_of(problem), Checker(problem, nights)
        self._first_day = checker.trip(self._routes).first_day
        self._loads = [
            each.busy_seconds - self._data.days[index].max_busy_seconds
            for index, each in enumerate(timetables)
        ]
        self._full_groups = []
        for index, route in enumerate(self._routes if self._data.day_groups else []):
            checker.day(index, route)
            self._full_groups.append(checker.plan.trace.full_groups)

    def cause(self, place: int) -> list[Fact]:
        """What follows the fact that there is no room."""
        days, closed_off = self._days_left(place)
        if not days:
            return closed_off
        days.sort(key=self._loads.__getitem__)
        found = self._limit(place, days) or self._meal(place, days)
        return closed_off + (found or self._spare_time(place, days) or self._hours(place, days))

    def _days_left(self, place: int) -> tuple[list[int], list[Fact]]:
        """Those that no count and no order closes to it, and what closes the others."""
        problem, told = self._problem, []
        days = [day for day in problem.open_days(place) if not problem.days[day].is_over]
        if len(days) < sum(not day.is_over for day in problem.days):
            told.append(Fact("open_days", days=tuple(days)))
            told += bars(problem.visit_rules[place])
        if earlier := [self._problem.places[each] for each in problem.after[place]]:
            days = [day for day in days if day >= self._first_day[place]]
            told.append(Fact("comes_after", earlier=earlier))
        for number, group in enumerate(problem.groups):
            bit = self._data.groups[place] & self._data.day_groups & 1 << number
            if bit and (full := [day for day in days if self._full_groups[day] & bit]):
                days = [day for day in days if day not in full]
                told.append(Fact("group_at_max", group=group.name, days=full))
        if capped := [day for day in days if is_full(self._data.days[day], len(self._routes[day]))]:
            days = [day for day in days if day not in capped]
            told.append(Fact("cap_reached", days=capped))
        return days, told

    def _limit(self, place: int, days: list[int]) -> list[Fact]:
        """A limit on the day's load, or its end."""
        for is_longer in (False, True):
            insertions = self._in_longer_days if is_longer else self._as_planned
            for trial in sorted(insertions.trials(place, days), key=self._overshoot):
                over, hard, _ = self._judged(trial)
                over = hard if self._data.is_required[place] else over
                if passed := list(self._passed(trial, over)):
                    is_resumed = self._problem.days[trial.day].is_resumed
                    kind = "with_it.resumed" if is_resumed else "with_it"
                    advice = walking_advice(self._problem.trip.mode_on(trial.day))
                    return [Fact(kind, day=trial.day, passed=passed), *[advice] * (over == TOO_FAR)]
        return []

    def _judged(self, trial: _Trial) -> tuple[int, int, int]:
        count = len(self._routes[trial.day]) + 1
        return judge_load(self._data.days[trial.day], count, trial.busy_seconds, trial.walk_meters)

    def _overshoot(self, trial: _Trial) -> int:
        return self._judged(trial)[2] + max(0, trial.end - self._problem.days[trial.day].end)

    def _passed(self, trial: _Trial, over: int) -> Iterator[Fact]:
        rules = self._data.days[trial.day]
        loads = {
            TOO_BUSY: Fact("busy", busy=trial.busy_seconds, limit=rules.max_busy_seconds),
            TOO_FAR: Fact("walk", walk=trial.walk_meters, limit=rules.max_walk_meters),
        }
        if over:
            yield Fact("would_have", loads=[load for bit, load in loads.items() if over & bit])
        if trial.end > rules.end:
            node = self._timetables[trial.day].destination
            clock = partial(self._problem.clock, trial.day, node)
            yield Fact("would_end", end=clock(-(-trial.end // 60) * 60), limit=clock(rules.end))

    def _spare_time(self, place: int, days: list[int]) -> list[Fact]:
        """If the visit alone passes every day's busy limit. `days` begins with the lightest."""
        spare, limit = -self._loads[days[0]], self._data.days[days[0]].max_busy_seconds
        visit = int(self._problem.busy_seconds[place])
        may_exceed = self._data.may_exceed[place] or not all(self._routes[day] for day in days)
        if may_exceed or visit <= max(spare, 0):
            return []
        kind = "little_left" if spare >= 60 else "nothing_left"
        return [Fact(kind, visit=visit, left=max(spare, 0) // 60 * 60, limit=limit, day=days[0])]

    def _meal(self, place: int, days: list[int]) -> list[Fact]:
        """If other places have taken every break that it could be."""
        own, rivals = self._problem.places[place], []
        for index in days if own.meal else ():
            meals = [s for s in self._timetables[index].stops if s.meal and s.meal.name in own.meal]
            if len(meals) < int(self._problem.meal_breaks[index, place]).bit_count():
                return []
            rivals += [self._problem.places[stop.node] for stop in meals]
        return [Fact("meals_taken", meals=own.meal, rivals=rivals)] if rivals else []

    def _hours(self, place: int, days: list[int]) -> list[Fact]:
        """What is left is the time of day: of a break, of the place or of the other stops."""
        problem, own = self._problem, self._problem.places[place]
        with_breaks = [] if own.meal else [day for day in days if problem.days[day].breaks]
        for trial in self._without_breaks.trials(place, with_breaks) if with_breaks else ():
            names = [each.name for each in problem.days[trial.day].breaks]
            return [Fact("no_gap.break", day=trial.day, names=names)]
        demands = [Fact("rule.hours")] * (own.opening_hours != Place.opening_hours)
        asked = own_rules(own, problem.visit_rules[place])
        demands += [fact for rule, fact in asked.items() if rule != "on_days"]
        if own.booked_at is not None:
            demands = [Fact("rule.at", at=own.booked_at)]
        booked = [self._problem.places[p] for day in days for p in self._routes[day]]
        booked = [each for each in booked if each.booked_at is not None]
        kind = "visit.demanding" if demands else "visit"
        visit = Fact(kind, seconds=own.visit_seconds, demands=demands, booking=None)
        told = [Fact("no_gap.booked" if booked else "no_gap", visit=visit, booked=booked)]
        margin = min(problem.days[day].booking_margin_seconds for day in days)
        if margin and (booked or own.booked_at is not None):
            told.append(Fact("margins", margin=margin))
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
