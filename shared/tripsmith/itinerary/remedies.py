"""Ways to fit in a place that a plan has no room for. Each is checked by the rules themselves."""

import heapq
import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice, pairwise
from operator import attrgetter
from typing import NamedTuple

from tripsmith.deadline import Deadline
from tripsmith.itinerary.relaxations import end_shift, with_longer_days
from tripsmith.model.order import with_predecessors
from tripsmith.model.problem import DAY_SECONDS, Problem, Routes
from tripsmith.rules.checker import Checker
from tripsmith.rules.day import TIMING, given_way, judge_load
from tripsmith.rules.insertion import fit_in
from tripsmith.rules.layout import data_of
from tripsmith.rules.trip import check_plan

_MOST_SETS = 3_000
_MOST_SCANS = 200
"""Sets of stops are tried from the least worth up. After so many, the rest are found greedily."""
_MOST_DAYS_TRIED = 6
_STEP_SECONDS = 300
"""A day is lengthened by a multiple of this."""


class Drop(NamedTuple):
    day: int
    route: list[int]
    """The day with the remedy applied."""
    dropped: list[int]


class Lengthen(NamedTuple):
    """Each limit is None unless it is in the way."""

    day: int
    route: list[int]
    seconds: int
    """The most by which one of them rises."""
    end_time: int | None
    """As a request gives it, on the clock of the day's destination."""
    max_busy_seconds: int | None


Remedy = Drop | Lengthen


def lengthening(
    problem: Problem, day: int, route: list[int], end: int | None, busy_seconds: int
) -> Lengthen | None:
    """For a day with this `route`. It has an `end` only if that must be later than the day's."""
    rules, midnight = data_of(problem).days[day], with_longer_days(problem).days[day].end
    _, broken, excess = judge_load(rules, len(route), busy_seconds, 0)
    later = 0 if end is None else _in_steps(max(end - rules.end, 1))
    busier = _in_steps(busy_seconds - rules.max_busy_seconds) if broken or excess else 0
    end_time = min(rules.end + later, midnight) + end_shift(problem, day) if later else None
    limit = rules.max_busy_seconds + busier if busier else None
    if (limit or 0) > DAY_SECONDS or (later and rules.end_is_due):  # A train does not wait.
        return None
    return Lengthen(day, route, max(later, busier), end_time, limit)


def _in_steps(seconds: int) -> int:
    return math.ceil(seconds / _STEP_SECONDS) * _STEP_SECONDS


def remedies(
    problem: Problem, routes: Routes, nights: Sequence[int], places: list[int], deadline: Deadline
) -> dict[int, list[Remedy]]:
    """For each of `places`: the least worth to drop for it, and the least to lengthen a day by."""
    planned = _Plan(problem, routes, nights, places)
    longer = _Plan(with_longer_days(problem), routes, nights, places)

    def needed(day: int, place: int) -> Lengthen | None:
        if deadline.has_passed() or not (tried := longer.with_place(day, (*routes[day],), place)):
            return None
        is_in_time = tried.end <= problem.days[day].end or planned.is_in_time(day, tried.route)
        end = None if is_in_time else tried.end
        return lengthening(problem, day, tried.route, end, tried.busy_seconds)

    days, found = sorted(planned.days, key=planned.overload), dict[int, list[Remedy]]()
    for place in places:
        ways = islice(filter(None, (needed(day, place) for day in days)), _MOST_DAYS_TRIED)
        found[place] = [*sorted(ways, key=attrgetter("seconds"))[:1]]
    for place, drop in _Drops(problem, routes, planned, deadline).find(places).items():
        found[place].insert(0, drop)
    return found


class _Plan:
    """One plan, into whose days places are put on trial."""

    def __init__(
        self, problem: Problem, routes: Routes, nights: Sequence[int], places: list[int]
    ) -> None:
        self._checker, self._routes, self._places = Checker(problem, nights), routes, places
        self.data, self.plan = self._checker.data, self._checker.trip(routes)
        self._breaks = [day.breaks for day in problem.days]
        self._missing = self.plan.rank.missing
        self._excess = [self.plan.routes[day].totals.excess for day in range(len(routes))]
        self.busy_seconds = [self.plan.routes[d].totals.busy_seconds for d in range(len(routes))]
        self.days = [day for day in range(len(routes)) if not self.plan.routes[day].broken]
        self.ends, self.proposals = self._checker.ends, cache(self._propose)

    def overload(self, day: int) -> int:
        return self.busy_seconds[day] - self.data.days[day].max_busy_seconds

    def _restore(self, day: int) -> None:
        """Only a rule that spans days reads a day other than the one on trial."""
        if self.data.has_trip_rules:
            self._checker.day(day, self._routes[day])

    def is_in_time(self, day: int, route: list[int]) -> bool:
        """Whether the day's hours hold this route, whatever its limits say."""
        is_late = self._checker.day(day, route).broken & TIMING
        is_rushed = given_way(self.plan.trace) > self._excess[day]
        self._restore(day)
        return not (is_late or is_rushed)

    def _propose(self, day: int, kept: tuple[int, ...]) -> dict[int, int]:
        found = self._checker.proposals(day, kept, among=self._places)
        self._restore(day)
        return found

    def with_place(self, day: int, kept: tuple[int, ...], place: int) -> "_Tried | None":
        """The day with only `kept` and `place`, if the whole plan then keeps every rule it did."""
        if not (hint := self.proposals(day, kept).get(place)):
            return None
        data, plan, route = self.data, self.plan, self._checker.day(day, kept)
        fits = fit_in(data, plan, day, place, hint, data.days[day].deadline)
        fits = fits and route.totals.excess <= self._excess[day]
        if fits and data.has_trip_rules:
            fits = check_plan(data, plan) and plan.rank.missing <= self._missing
        stops = route.stops[1 : route.count + 1].tolist()
        end = route.end
        for pause in self._breaks[day][plan.trace.breaks_taken :]:
            is_held = pause.earliest_start + pause.seconds <= _in_steps(end)
            end += pause.seconds * (pause.is_asked and is_held)
        tried = _Tried(stops, end, route.totals.busy_seconds)
        self._restore(day)
        return tried if fits else None


class _Tried(NamedTuple):
    route: list[int]
    end: int
    """With the breaks that a day which lasts until then would owe."""
    busy_seconds: int


class _Drops:
    def __init__(self, problem: Problem, routes: Routes, plan: _Plan, deadline: Deadline) -> None:
        self._problem, self._routes, self._plan, self._deadline = problem, routes, plan, deadline
        self._worth: list[float] = problem.worth.tolist()
        self._visit_seconds: list[int] = problem.busy_seconds.tolist()
        self._droppable = {day: self._droppable_on(day) for day in plan.days}

    def find(self, places: list[int]) -> dict[int, Drop]:
        found: dict[int, Drop] = {}
        visit = self._visit_seconds
        waiting = {
            day: sorted(set(places) & self._might_fit(day), key=visit.__getitem__)
            for day in self._plan.days
            if not self._deadline.has_passed()
        }
        scans = 0
        for day, dropped in islice(self._sets_by_worth(waiting), _MOST_SETS):
            kept = tuple(stop for stop in self._routes[day] if stop not in dropped)
            hopeful = self._hopeful(day, kept, waiting[day])
            scans += bool(hopeful)
            if hopeful and (scans > _MOST_SCANS or self._deadline.has_passed()):
                break
            for place in hopeful:
                if drop := self._drop(day, kept, place):
                    found[place] = drop
                    for others in waiting.values():
                        others[:] = [other for other in others if other != place]
        for place in places:
            days = [day for day in waiting if place in waiting[day]]
            days.sort(key=lambda day: self._worth_of(self._droppable[day]))
            drops = (self._greedy_drop(n, place) for n in days if not self._deadline.has_passed())
            if drop := next(filter(None, drops), None):
                found[place] = drop
        return found

    def _droppable_on(self, day: int) -> list[int]:
        """From the least worth up."""
        data, after = self._plan.data, self._problem.after
        others = (route for index, route in enumerate(self._routes) if index != day)
        needed = {earlier for route in others for place in route for earlier in after[place]}
        stops = (s for s in self._routes[day] if not data.is_required[s] and s not in needed)
        return sorted(set(stops), key=lambda stop: (self._worth[stop], stop))

    def _might_fit(self, day: int) -> set[int]:
        fixed = tuple(stop for stop in self._routes[day] if stop not in self._droppable[day])
        return set(self._plan.proposals(day, fixed)) if self._droppable[day] else set()

    def _sets_by_worth(self, waiting: dict[int, list[int]]) -> Iterator[tuple[int, set[int]]]:
        """Every set of one day's droppable stops, for as long as a place waits for that day."""
        heap: list[tuple[float, int, tuple[int, ...]]] = [
            (self._worth_of(self._droppable[day][:1]), day, (0,)) for day in waiting
        ]
        heapq.heapify(heap)
        while heap:
            worth, day, chosen = heapq.heappop(heap)
            if not waiting[day]:
                continue
            stops, last = self._droppable[day], chosen[-1]
            yield day, {stops[number] for number in chosen}
            if last + 1 < len(stops):
                worth += self._worth[stops[last + 1]]
                heapq.heappush(heap, (worth, day, (*chosen, last + 1)))
                worth -= self._worth[stops[last]]
                heapq.heappush(heap, (worth, day, (*chosen[:-1], last + 1)))

    def _hopeful(self, day: int, kept: tuple[int, ...], places: list[int]) -> list[int]:
        """A filter: those whose visit is short enough to join these stops."""
        if not kept:
            return places
        data, (origin, destination) = self._plan.data, self._plan.ends[day]
        rules, rides = data.days[day], data.legs[data.days[day].table].ride_from
        busy = sum(rides.item(leg) for leg in pairwise((origin, *kept, destination)))
        busy += sum(map(data.busy_seconds.item, kept))
        hours, planned = rules.deadline - rules.start, self._plan.busy_seconds[day]
        usual = min(rules.max_busy_seconds, hours) - busy
        spare = usual, max(usual, min(planned, hours) - busy)
        return [p for p in places if self._visit_seconds[p] <= spare[data.may_exceed.item(p)]]

    def _greedy_drop(self, day: int, place: int) -> Drop | None:
        """Drop all that may go, then take back what still leaves room, from the most worth down."""
        data, route = self._plan.data, self._routes[day]
        needed = with_predecessors(self._problem.after, [place])
        dropped = [s for s in self._droppable[day] if s not in needed and not data.may_exceed[s]]

        def without(stops: list[int]) -> Drop | None:
            kept = tuple(stop for stop in route if stop not in stops)
            is_hopeless = self._plan.overload(day) > 0 and not self._hopeful(day, kept, [place])
            return None if is_hopeless else self._drop(day, kept, place)

        best = without(dropped) if dropped else None
        for stop in dropped[::-1]:
            if best and len(best.dropped) > 1 and not self._deadline.has_passed():
                best = without([other for other in best.dropped if other != stop]) or best
        return best

    def _drop(self, day: int, kept: tuple[int, ...], place: int) -> Drop | None:
        if not (tried := self._plan.with_place(day, kept, place)):
            return None
        return Drop(day, tried.route, [stop for stop in self._routes[day] if stop not in kept])

    def _worth_of(self, stops: list[int]) -> float:
        return sum(self._worth[stop] for stop in stops)
