"""The rules, asked from Python about lists of places."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tripsmith.deadline import NO_DEADLINE, Deadline
from tripsmith.kernels.structs import new
from tripsmith.limits import MAX_PLACES
from tripsmith.model.problem import Problem, Routes
from tripsmith.rules.day import check_day
from tripsmith.rules.insertion import fit_in
from tripsmith.rules.layout import data_of
from tripsmith.rules.nights import IMPOSSIBLE_SECONDS, cheapest_nights, ends_of, travel_costs
from tripsmith.rules.plan import Plan, Route, ends_in, new_plan, set_route
from tripsmith.rules.rides import UNSCHEDULED, ride
from tripsmith.rules.scan import NO_INSERTION, position_in, scan
from tripsmith.rules.slack import Slack
from tripsmith.rules.trip import check_plan

_MOST_HOTEL_CHOICES_TRIED = 60


class Ride(NamedTuple):
    seconds: int
    """With any wait for a vehicle. `NEVER` if there is no way."""
    walk_meters: int
    wait_seconds: int | None = None
    """If it keeps to a timetable: how much later one could set out and still catch it."""


class Addition(NamedTuple):
    """A day with one more place: the effort and the travel that this adds, and its busy time."""

    effort_seconds: float
    day: int
    route: list[int]
    travel_seconds: int
    busy_seconds: int


class Checker:
    """It holds a plan, whose days stay as they were last asked about."""

    def __init__(self, problem: Problem, nights: Sequence[int] = ()) -> None:
        self.data, self._slack, self._legs = data_of(problem), new(Slack), problem.legs
        self.plan = new_plan(self.data, nights)

    @cached_property
    def ends(self) -> list[tuple[int, int]]:
        return ends_in(self.data, self.plan)

    def day(self, day: int, places: Sequence[int]) -> Route:
        set_route(self.plan, day, places[: MAX_PLACES + 1])
        check_day(self.data, self.plan, day)
        return self.plan.routes[day]

    def ride(self, day: int, here: int, there: int, depart: int) -> Ride:
        seconds, meters, wait = map(int, ride(self.data, day, here, there, depart))
        if not (table := self._legs.on(day)).is_scheduled:
            meters = table.walk_meters.item(here, there)
        return Ride(seconds, meters, None if wait == UNSCHEDULED else wait)

    def trip(self, routes: Routes) -> Plan:
        for day, places in enumerate(routes):
            self.day(day, places)
        check_plan(self.data, self.plan)
        return self.plan

    def proposals(
        self,
        day: int,
        route: Sequence[int],
        *,
        on_time: bool = False,
        past_limits: bool = False,
        among: Sequence[int] | None = None,
    ) -> dict[int, int]:
        """The position that the scan proposes for each place that might fit this day's `route`."""
        self.day(day, route)
        self._slack.ignores_limits = past_limits
        data, found = self.data, self.plan.routes[day].insertions
        deadline = self._deadline(day, on_time)
        scan(data, self.plan, self._slack, day, deadline, data.all_blocks, found)
        table = found.table[: data.place_count]
        places = np.arange(len(table)) if among is None else np.array(among, np.intp)
        places = places[table[places] != NO_INSERTION]
        return dict(zip(places.tolist(), map(position_in, table[places].tolist()), strict=True))

    def fitting(self, day: int, route: Sequence[int], places: Iterable[int]) -> set[int]:
        return set(self.additions(day, route, places, on_time=False))

    def additions(
        self, day: int, route: Sequence[int], places: Iterable[int], on_time: bool
    ) -> dict[int, Addition]:
        """Those of `places` that can go somewhere in this day's `route`, by the day's own rules.

        Where the day allows a late return so does this, unless `on_time`.
        """
        data, hints, found = self.data, self.proposals(day, route, on_time=on_time), {}
        totals = self.plan.routes[day].totals
        effort, busy = totals.effort_seconds, totals.busy_seconds
        for place in places:
            hint = hints.get(place, int(data.has_soft_margins and data.may_exceed[place]))
            if hint and fit_in(data, self.plan, day, place, hint, self._deadline(day, on_time)):
                travel = totals.busy_seconds - busy - data.visit_seconds.item(place)
                stops = self.plan.routes[day].stops[1 : len(route) + 2].tolist()
                more = totals.effort_seconds - effort
                found[place] = Addition(more, day, stops, travel, totals.busy_seconds)
                self.day(day, route)
        return found

    def _deadline(self, day: int, on_time: bool) -> int:
        return self.data.days[day].end if on_time else self.data.days[day].deadline


def best_nights(problem: Problem, routes: Routes, deadline: Deadline = NO_DEADLINE) -> list[int]:
    """The hotels with the least travel for these routes, of those that break the fewest days.

    Past the `deadline`, no more are tried.
    """
    if not problem.hotels:
        return []
    costs, judged = travel_costs(problem, routes), set()
    for _ in range(_MOST_HOTEL_CHOICES_TRIED):
        nights = cheapest_nights(problem, costs)
        checker, is_settled = Checker(problem, nights), True
        for index, (cost, route) in enumerate(zip(costs, routes, strict=True)):
            (origin, destination), (origins, destinations) = (
                checker.ends[index],
                ends_of(problem, index),
            )
            ends = origins.index(origin), destinations.index(destination) if destinations[1:] else 0
            if (index, ends) not in judged:
                judged.add((index, ends))
                day = checker.day(index, route)
                penalty = IMPOSSIBLE_SECONDS if day.broken else 64 * day.totals.excess
                cost[ends], is_settled = cost[ends] + penalty, is_settled and not penalty
        if is_settled or deadline.has_passed():
            break
    return nights
