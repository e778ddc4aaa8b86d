"""From the search's plan on cautious times to the best nearby plan on real departures."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from tripsmith.deadline import Deadline
from tripsmith.itinerary.schedule import schedule
from tripsmith.itinerary.timer import NO_TROUBLE, Timer, Trouble
from tripsmith.model.problem import Problem, Routes
from tripsmith.rules.checker import Checker
from tripsmith.rules.day import GROUP_OVER, OUT_OF_ORDER, TOO_MANY_PLACES

_TRIALS = 60
_TRIALS_PER_DAY = 30
"""Timetables tried, beyond those that it takes to make the plan keep the rules."""
_MOST_ORDERS = 8
_MOST_POSITIONS = 3
_MOST_FILLS_PER_DAY = 8
_MOST_TRIALS_PER_FILL = 30
_MOST_STOPS_RELOCATED = 25
_WAIT_SECONDS = 5 * 60
"""What a day's rides are expected to keep of their waits, when a place is tried in it."""
_LONG_WAITS_SECONDS = 40 * 60
"""A day that waits this long for vehicles in all is tried in other orders."""
_LATE_TOLERANCE_SECONDS = 15 * 60
"""How much later than planned a day may end that is allowed to be late."""
_UNTIMED_RULES = TOO_MANY_PLACES | GROUP_OVER | OUT_OF_ORDER


class _Rank(NamedTuple):
    """Of the plan with one day changed. The least is the best."""

    faults: int
    missing: int
    strain_seconds: int
    moved: int
    lost_prize: float
    effort_seconds: int


def repaired(
    timer: Timer, hopeful: Problem, routes: Routes, initial: Routes, deadline: Deadline
) -> Routes:
    """`hopeful` has the quickest tables, and says what is worth a trial.

    Past the `deadline` stops are still dropped until the rules hold, but nothing else is tried.
    """
    repair = _Repair(timer, hopeful, routes, deadline)
    for day in range(len(routes)):
        repair.mend(day)
    repair.put_in_demanded()
    for day, route in enumerate(initial):
        repair.restore(day, route)
    wanted = set(np.flatnonzero(timer.problem.kept_day >= 0).tolist()).union(*routes)
    for place in sorted(wanted, key=lambda place: (-repair.prize[place], place)):
        repair.make_room_for(place)
    if timer.problem.pace or timer.problem.coverage != "selective":
        repair.fill()
    return repair.routes


class _Repair:
    def __init__(self, timer: Timer, hopeful: Problem, routes: Routes, deadline: Deadline) -> None:
        self.routes = [list(route) for route in routes]
        self._timer, self._problem, self._hopeful = timer, timer.problem, hopeful
        self._checker = Checker(hopeful, timer.nights)
        self.prize: list[float] = self._checker.data.objective.prize.tolist()
        self._is_demanded = self._checker.data.may_exceed
        planned = schedule(self._problem, routes, timer.nights)
        self._may_be_late = [each.late_seconds + _LATE_TOLERANCE_SECONDS for each in planned]
        self._tried: set[tuple[int, ...]] = set()
        self._most_trials, self._deadline = _TRIALS + _TRIALS_PER_DAY * len(routes), deadline

    def mend(self, day: int) -> None:
        route = self.routes[day]
        rides = self._timer.rides(day, self._timer.timetable(day, route))
        has_long_waits = sum(ride.wait_seconds or 0 for ride in rides) > _LONG_WAITS_SECONDS
        if has_long_waits or self._trouble(day, route) != NO_TROUBLE:
            for order in islice(self._orders(day, route), _MOST_ORDERS):
                if self._may_go_on():
                    self._take_if_better(day, order)
                if not has_long_waits and self._trouble(day, self.routes[day]) == NO_TROUBLE:
                    return
            self.routes[day] = self._shed(day, self.routes[day])
            self._drop_orphans()

    def put_in_demanded(self) -> None:
        """One that comes `after` another may fit only in the next round."""
        demanded = np.flatnonzero(self._is_demanded[: self._problem.place_count]).tolist()
        before = None
        while before != (missing := self._rank(0, self.routes[0]).missing) and missing:
            before = missing
            for place in sorted(demanded, key=lambda place: -self.prize[place]):
                if self._rank(0, self.routes[0]).missing:
                    self.make_room_for(place)

    def restore(self, day: int, initial: list[int]) -> None:
        """If a day has lost a kept stop, try its earlier order, with a demand that is new to it."""
        route, visited = self.routes[day], set().union(*self.routes)
        if all(stop in visited or self._problem.kept_day[stop] < 0 for stop in initial):
            return
        stops = [stop for stop in initial if stop in route or stop not in visited]
        new = [stop for stop in route if self._is_demanded[stop] and stop not in stops]
        for at in range(len(stops) + 1 if new else 1):
            if self._may_go_on():
                self._take_if_better(day, [*stops[:at], *new, *stops[at:]])

    def make_room_for(self, place: int) -> None:
        """Put it in, if it is left out and matters more than the stops that must go for it."""
        if any(place in route for route in self.routes):
            return
        days = self._problem.open_days(place)
        for day in sorted(days, key=lambda day: self._timer.timetable(day, self.routes[day]).end):
            route = self.routes[day]
            for position in self._positions(day, place):
                longer = [*route[:position], place, *route[position:]]
                core = [stop for stop in longer if stop == place or self._is_demanded[stop]]
                if not self._may_go_on():
                    return
                may_fit = not self._trouble(day, core).faults
                if may_fit and self._take_if_better(day, self._shed(day, longer, kept=place)):
                    return

    def fill(self) -> None:
        """Each round changes each day at most once, so that the days stay even."""
        for may_exchange in (False, True):
            days = list(range(len(self.routes)))
            for _ in range(_MOST_FILLS_PER_DAY):
                if not days or not self._may_go_on():
                    break
                timetables = self._timer.timetables(self.routes)
                # Another stop moves the rides after it, so a long wait may well go.
                problem = self._timer.as_travelled(self._hopeful, timetables, _WAIT_SECONDS)
                checker = Checker(problem, self._timer.nights)
                days.sort(key=lambda day: timetables[day].busy_seconds)
                days = [day for day in days if self._add_one(day, checker, may_exchange)]

    def _add_one(self, day: int, checker: Checker, may_exchange: bool) -> bool:
        """The place that adds most: as the day is, or else to it reversed or in place of a stop."""
        route, visited = self.routes[day], set().union(*self.routes)
        late_seconds = self._timer.timetable(day, route).late_seconds
        bases = [(0.0, route)]
        if may_exchange:
            spare = [s for s in self._droppable(day, route) if self._problem.kept_day[s] < 0]
            bases += [(self.prize[s], [each for each in route if each != s]) for s in spare]
            bases += [(lost, stops[::-1]) for lost, stops in bases if len(stops) > 1]
        offers = [
            (lost - self.prize[place], place, stops)
            for lost, stops in bases
            for place in checker.proposals(day, stops, on_time=True).keys() - visited
            if self.prize[place] > lost
        ]
        most_tried = len(self._tried) + _MOST_TRIALS_PER_FILL
        for _, place, stops in sorted(offers):
            if not self._may_go_on() or len(self._tried) >= most_tried:
                break
            insertions = [[*stops[:at], place, *stops[at:]] for at in range(len(stops) + 1)]
            for longer in _promising(checker, day, route, insertions)[:_MOST_POSITIONS]:
                if self._keeps_untimed_rules(day, longer):
                    self._trouble(day, longer)
                    is_in_time = self._timer.timetable(day, longer).late_seconds <= late_seconds
                    if is_in_time and self._take_if_better(day, longer):
                        return True
        return False

    def _orders(self, day: int, route: list[int]) -> Iterator[list[int]]:
        """Turning the round trip changes its times most, and its travel least."""
        turned = [
            each[at:] + each[:at] for each in (route, route[::-1]) for at in range(len(route))
        ]
        movable = range(len(route) if len(route) <= _MOST_STOPS_RELOCATED else 0)
        rests = [(route[at], route[:at] + route[at + 1 :]) for at in movable]
        relocated = [[*rest[:to], stop, *rest[to:]] for stop, rest in rests for to in movable]
        few = _promising(self._checker, day, route, turned)[: _MOST_ORDERS // 2]
        others = _promising(self._checker, day, route, relocated)
        return map(list, dict.fromkeys(map(tuple, few + others)))

    def _positions(self, day: int, place: int) -> list[int]:
        """Those with the least detour, the day's two ends, and those between its demanded stops."""
        timetable, seconds = (
            self._timer.timetable(day, self.routes[day]),
            self._problem.legs.on(day).seconds,
        )
        nodes = [timetable.origin, *timetable.route, timetable.destination]
        here, there = nodes[:-1], nodes[1:]
        detours = seconds[here, place] + seconds[place, there] - seconds[here, there]
        in_time = [at for at, stop in enumerate(timetable.route) if self._is_demanded[stop]]
        if (booked := self._problem.booked_at[place]) >= 0:
            in_time.append(sum(stop.start < booked for stop in timetable.visits))
        nearest = np.argsort(detours, kind="stable")[:_MOST_POSITIONS].tolist()
        return list(dict.fromkeys([*nearest, *in_time, 0, len(timetable.route)]))

    def _shed(self, day: int, route: list[int], kept: int | None = None) -> list[int]:
        """Drop stops until no rule is broken, and then for as long as that eases the strain."""
        while route and (trouble := self._trouble(day, route)) != NO_TROUBLE:
            free = [stop for stop in self._droppable(day, route) if stop != kept]
            best, least = None, None
            for stop in sorted(free or route * bool(trouble.faults), key=self._loss_of):
                shorter = [each for each in route if each != stop]
                left = self._trouble(day, shorter)
                # The stop worth least goes, unless another ends more of the trouble.
                standing = left.faults, left != NO_TROUBLE
                if (trouble.faults or left < trouble) and (least is None or standing < least):
                    best, least = shorter, standing
                if left == NO_TROUBLE or (best is not None and not self._may_go_on()):
                    break
            if best is None:
                break
            route = best
        return route

    def _droppable(self, day: int, route: list[int]) -> list[int]:
        """Those that are not demanded, and that no stop comes `after`."""
        others = (stops for index, stops in enumerate(self.routes) if index != day)
        needed = {p for stops in (route, *others) for s in stops for p in self._problem.after[s]}
        return [stop for stop in route if stop not in needed and not self._is_demanded[stop]]

    def _loss_of(self, place: int) -> tuple[bool, bool, float]:
        is_required = bool(self._checker.data.is_required[place])
        return is_required, bool(self._problem.kept_day[place] >= 0), self.prize[place]

    def _drop_orphans(self) -> None:
        """Those that come `after` a stop which had to go."""
        visited: set[int] = set()
        for day, route in enumerate(self.routes):
            kept = []
            for place in route:
                if visited.issuperset(self._problem.after[place]):
                    visited.add(place)
                    kept.append(place)
            if kept != route:
                self.routes[day] = self._shed(day, kept)
                self._drop_orphans()
                return

    def _take_if_better(self, day: int, route: list[int]) -> bool:
        is_allowed = self._keeps_untimed_rules(day, route)
        if is_better := is_allowed and self._rank(day, route) < self._rank(day, self.routes[day]):
            self.routes[day] = route
        return is_better

    def _keeps_untimed_rules(self, day: int, route: list[int]) -> bool:
        plan = self._checker.trip([*self.routes[:day], route, *self.routes[day + 1 :]])
        return not plan.broken and not plan.routes[day].broken & _UNTIMED_RULES

    def _rank(self, day: int, route: list[int]) -> _Rank:
        plan = self._checker.trip([*self.routes[:day], route, *self.routes[day + 1 :]])
        # The rules count a day that fails on their tables as missing, but real times decide here.
        missing = plan.rank.missing - sum(
            bool(plan.routes[n].broken) for n in range(len(self.routes))
        )
        trouble, timetable = self._trouble(day, route), self._timer.timetable(day, route)
        effort = timetable.end
        if self._problem.pace:
            effort += timetable.busy_seconds - timetable.start
        prize = round(sum(self.prize[place] for place in route), 12)
        return _Rank(
            trouble.faults, missing, trouble.strain_seconds, plan.rank.moved, -prize, effort
        )

    def _trouble(self, day: int, route: list[int]) -> Trouble:
        self._tried.add((day, *route))
        return self._timer.trouble(day, route, self._may_be_late[day])

    def _may_go_on(self) -> bool:
        return len(self._tried) < self._most_trials and not self._deadline.has_passed()


def _promising(checker: Checker, day: int, route: list[int], others: Routes) -> Routes:
    """Those that keep the rules on the checker's tables, from the least travel up."""
    excess, found = checker.day(day, route).totals.excess, []
    for other in others:
        checked = checker.day(day, other)
        if other != route and not checked.broken and checked.totals.excess <= excess:
            found.append((checked.totals.busy_seconds, other))
    return [other for _, other in sorted(found)]
