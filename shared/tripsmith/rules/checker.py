"""The rules, asked from Python about lists of places."""

from collections.abc import Iterable, Sequence

import numpy as np

from tripsmith.kernels.structs import new
from tripsmith.limits import MAX_PLACES
from tripsmith.model.problem import Problem, Routes
from tripsmith.rules.data import NOWHERE
from tripsmith.rules.day import check_day
from tripsmith.rules.insertion import fit_in
from tripsmith.rules.layout import data_of
from tripsmith.rules.nights import IMPOSSIBLE_SECONDS, cheapest_nights, ends_of, travel_costs
from tripsmith.rules.plan import Plan, Route, new_plan, set_route
from tripsmith.rules.scan import NO_INSERTION, position_in, scan_all
from tripsmith.rules.slack import Slack
from tripsmith.rules.trip import check_plan

_MOST_HOTEL_CHOICES_TRIED = 60


class Checker:
    """It holds a plan, whose days stay as they were last asked about."""

    def __init__(self, problem: Problem, nights: Sequence[int] = ()) -> None:
        self.data, self._slack = data_of(problem), new(Slack)
        self.plan = new_plan(self.data, nights)

    def day(self, day: int, places: Sequence[int]) -> Route:
        set_route(self.plan, day, places[: MAX_PLACES + 1])
        check_day(self.data, self.plan, day)
        return self.plan.routes[day]

    def trip(self, routes: Routes) -> Plan:
        for day, places in enumerate(routes):
            self.day(day, places)
        check_plan(self.data, self.plan)
        return self.plan

    def set_ends(self, day: int, origin: int, destination: int) -> None:
        route = self.plan.routes[day]
        is_open = self.data.days[day].destination == NOWHERE
        route.stops[[0, route.count + 1]] = origin, NOWHERE if is_open else destination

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
        table = scan_all(self.data, self.plan, self._slack, day, self._deadline(day, on_time))
        places = np.arange(len(table)) if among is None else np.array(among, np.intp)
        places = places[table[places] != NO_INSERTION]
        return dict(zip(places.tolist(), map(position_in, table[places].tolist()), strict=True))

    def fitting(
        self, day: int, route: Sequence[int], places: Iterable[int], *, on_time: bool = False
    ) -> set[int]:
        """Those of `places` that can go somewhere in this day's `route`, by the day's own rules.

        Where the day allows a late return so does this, unless `on_time`.
        """
        data, hints, found = self.data, self.proposals(day, route, on_time=on_time), set()
        for place in places:
            hint = hints.get(place, int(data.has_soft_margins and data.is_required[place]))
            if hint and fit_in(data, self.plan, day, place, hint, self._deadline(day, on_time)):
                found.add(place)
                self.day(day, route)
        return found

    def _deadline(self, day: int, on_time: bool) -> int:
        return self.data.days[day].end if on_time else self.data.days[day].deadline


def best_nights(problem: Problem, routes: Routes) -> list[int]:
    """The hotels with the least travel for these routes, of those that break the fewest days."""
    if not problem.hotels:
        return []
    costs, judged = travel_costs(problem, routes), set()
    for _ in range(_MOST_HOTEL_CHOICES_TRIED):
        nights = cheapest_nights(problem, costs)
        checker, is_settled = Checker(problem, nights), True
        for index, (cost, route) in enumerate(zip(costs, routes, strict=True)):
            day, (origins, destinations) = checker.day(index, route), ends_of(problem, index)
            last = destinations.index(day.stops[day.count + 1]) if len(destinations) > 1 else 0
            ends = origins.index(day.stops[0]), last
            penalty = IMPOSSIBLE_SECONDS if day.broken else 64 * day.totals.excess
            if penalty and (index, ends) not in judged:
                judged.add((index, ends))
                cost[ends], is_settled = cost[ends] + penalty, False
        if is_settled:
            break
    return nights
