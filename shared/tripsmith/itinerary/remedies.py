"""Ways to fit in a place that a plan has no room for. Each is checked by the rules themselves."""

import heapq
import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import islice, pairwise
from typing import NamedTuple

from tripsmith.itinerary.relaxations import end_shift, with_longer_days
from tripsmith.model.order import with_predecessors
from tripsmith.model.problem import DAY_SECONDS, NEVER, Problem, Routes
from tripsmith.rules.checker import Checker
from tripsmith.rules.insertion import fit_in
from tripsmith.rules.trip import check_plan

_MOST_SETS = 3_000
_MOST_SCANS = 200
"""Sets of stops are tried from the least worth up. After so many, the rest are found greedily."""
_MOST_DAYS_TRIED = 3
_STEP_SECONDS = 300
"""A day is lengthened by a multiple of this."""

GiveUp = Callable[[], bool]


class Drop(NamedTuple):
    day: int
    route: list[int]
    """The day with the remedy applied."""
    dropped: list[int]


class Lengthen(NamedTuple):
    day: int
    route: list[int]
    seconds: int
    end_time: int
    """As a request gives it, on the clock of the day's destination."""
    max_busy_seconds: int


Remedy = Drop | Lengthen


def remedies(
    problem: Problem, routes: Routes, nights: Sequence[int], places: list[int], give_up: GiveUp
) -> dict[int, list[Remedy]]:
    """For each of `places`: the least worth to drop for it, and the least to lengthen a day by."""
    longer = dict(_lengthenings(problem, routes, nights, places, give_up))
    drops = _Drops(problem, routes, _Plan(problem, routes, nights, places), give_up).find(places)
    return {place: [each[place] for each in (drops, longer) if place in each] for place in places}


class _Plan:
    """One plan, into whose days places are put on trial."""

    def __init__(
        self, problem: Problem, routes: Routes, nights: Sequence[int], places: list[int]
    ) -> None:
        self._checker, self._routes, self._places = Checker(problem, nights), routes, places
        self.data, self.plan = self._checker.data, self._checker.trip(routes)
        self._missing = self.plan.rank.missing
        self._excess = [self.plan.routes[day].totals.excess for day in range(len(routes))]
        self.days = [day for day in range(len(routes)) if not self.plan.routes[day].broken]
        self.proposals = cache(self._propose)

    def _propose(self, day: int, kept: tuple[int, ...]) -> dict[int, int]:
        found = self._checker.proposals(day, kept, among=self._places)
        self._checker.day(day, self._routes[day])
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
        tried = _Tried(stops, route.end, route.totals.busy_seconds)
        self._checker.day(day, self._routes[day])
        return tried if fits else None


class _Tried(NamedTuple):
    route: list[int]
    end: int
    busy_seconds: int


def _lengthenings(
    problem: Problem, routes: Routes, nights: Sequence[int], places: list[int], give_up: GiveUp
) -> Iterator[tuple[int, Lengthen]]:
    longer = _Plan(with_longer_days(problem), routes, nights, places)
    planned = _Plan(problem, routes, nights, places)
    limits = [planned.data.days[day].max_busy_seconds for day in range(len(routes))]

    def lengthening(day: int, tried: _Tried) -> Lengthen:
        end = problem.days[day].end
        needed = max(tried.end - end, tried.busy_seconds - limits[day], 1)
        seconds = math.ceil(needed / _STEP_SECONDS) * _STEP_SECONDS
        end = min(end + seconds, longer.data.days[day].end) + end_shift(problem, day)
        return Lengthen(day, tried.route, seconds, end, min(limits[day] + seconds, NEVER))

    days = sorted(
        planned.days, key=lambda d: planned.plan.routes[d].totals.busy_seconds - limits[d]
    )
    for place in places:
        if give_up():
            return
        trials = ((day, longer.with_place(day, tuple(routes[day]), place)) for day in days)
        found = (lengthening(day, tried) for day, tried in trials if tried)
        best = min(islice(found, 2 * _MOST_DAYS_TRIED), key=lambda each: each.seconds, default=None)
        if best and best.max_busy_seconds <= DAY_SECONDS:
            yield place, best


class _Drops:
    def __init__(self, problem: Problem, routes: Routes, plan: _Plan, give_up: GiveUp) -> None:
        self._problem, self._routes, self._plan, self._give_up = problem, routes, plan, give_up
        self._worth: list[float] = problem.worth.tolist()
        self._droppable = {day: self._droppable_on(day) for day in plan.days}
        self._ends = {
            day: plan.plan.routes[day].stops[[0, len(routes[day]) + 1]].tolist()
            for day in plan.days
        }

    def find(self, places: list[int]) -> dict[int, Drop]:
        found: dict[int, Drop] = {}
        visit = self._problem.visit_seconds.tolist()
        waiting = {
            day: sorted(set(places) & self._might_fit(day), key=visit.__getitem__)
            for day in self._plan.days
            if not self._give_up()
        }
        scans = 0
        for day, dropped in islice(self._sets_by_worth(waiting), _MOST_SETS):
            kept = tuple(stop for stop in self._routes[day] if stop not in dropped)
            spare = self._spare_seconds(day, kept)
            hopeful = [place for place in waiting[day] if visit[place] <= spare]
            scans += bool(hopeful)
            if hopeful and (scans > _MOST_SCANS or self._give_up()):
                break
            for place in hopeful:
                if drop := self._drop(day, kept, place):
                    found[place] = drop
                    for others in waiting.values():
                        others[:] = [other for other in others if other != place]
        for place in places:
            days = [day for day in waiting if place in waiting[day]]
            days.sort(key=lambda day: self._worth_of(self._droppable[day]))
            drops = (self._greedy_drop(day, place) for day in days if not self._give_up())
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

    def _spare_seconds(self, day: int, kept: tuple[int, ...]) -> int:
        """A filter: about the longest visit that could join these stops."""
        if not kept:
            return NEVER
        data, (origin, destination) = self._plan.data, self._ends[day]
        rules, rides = data.days[day], data.legs[data.days[day].table].ride_from
        busy = sum(rides.item(leg) for leg in pairwise((origin, *kept, destination)))
        busy += sum(map(data.visit_seconds.item, kept))
        most = max(rules.max_busy_seconds, self._plan.plan.routes[day].totals.busy_seconds)
        return int(min(most, rules.deadline - rules.start) - busy)

    def _greedy_drop(self, day: int, place: int) -> Drop | None:
        """Drop all that may go, then take back what still leaves room, from the most worth down."""
        data, route = self._plan.data, self._routes[day]
        needed = with_predecessors(self._problem.after, [place])
        dropped = [s for s in self._droppable[day] if s not in needed and not data.may_exceed[s]]

        def without(stops: list[int]) -> Drop | None:
            return self._drop(day, tuple(stop for stop in route if stop not in stops), place)

        best = without(dropped) if dropped else None
        for stop in dropped[::-1]:
            if best and len(best.dropped) > 1 and not self._give_up():
                best = without([other for other in best.dropped if other != stop]) or best
        return best

    def _drop(self, day: int, kept: tuple[int, ...], place: int) -> Drop | None:
        if not (tried := self._plan.with_place(day, kept, place)):
            return None
        return Drop(day, tried.route, [stop for stop in self._routes[day] if stop not in kept])

    def _worth_of(self, stops: list[int]) -> float:
        return sum(self._worth[stop] for stop in stops)
