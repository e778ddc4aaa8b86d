"""The rules, asked from Python about lists of places."""

from collections.abc import Iterable, Sequence
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.marks import is_compiled
from tripsmith.kernels.structs import new
from tripsmith.limits import MAX_PLACES
from tripsmith.model.problem import Problem, Routes
from tripsmith.rules.day import check_day
from tripsmith.rules.insertion import NO_INSERTION, fit_in, position_in, scan, scan_block
from tripsmith.rules.layout import data_of
from tripsmith.rules.plan import Plan, Route, clear, position_of, remove, set_route
from tripsmith.rules.slack import Slack, find_gaps
from tripsmith.rules.trip import broken_trip_caps, check_plan


class Checker:
    def __init__(self, problem: Problem) -> None:
        self.data, self.plan, self._slack = data_of(problem), new(Plan), new(Slack)
        clear(self.data, self.plan)

    def day(self, day: int, places: Sequence[int]) -> Route:
        """The day as checked. It holds until that day is asked about again."""
        set_route(self.plan, day, places[: MAX_PLACES + 1])
        check_day(self.data, self.plan, day)
        return self.plan.routes[day]

    def trip(self, routes: Routes) -> int:
        """The bits of the rules spanning days that are broken."""
        for day, places in enumerate(routes):
            self.day(day, places)
        check_plan(self.data, self.plan)
        return broken_trip_caps(self.data, self.plan.totals)

    def fitting(
        self, day: int, route: Sequence[int], places: Iterable[int], *, on_time: bool = False
    ) -> set[int]:
        """Those of `places` that can go somewhere in this day's `route`, by the day's own rules.

        Where the day allows a late return so does this, unless `on_time`.
        """
        self.day(day, route)
        rules = self.data.days[day]
        deadline = rules.end if on_time else rules.deadline
        table, found = self._scan(day, deadline).tolist(), set()
        for place in (place for place in places if table[place] != NO_INSERTION):
            if fit_in(self.data, self.plan, day, place, position_in(table[place]), deadline):
                remove(self.plan, day, position_of(self.plan, place))
                found.add(place)
        return found

    def _scan(self, day: int, deadline: int) -> NDArray[np.int32]:
        data, plan, slack = self.data, self.plan, self._slack
        found, everyone = plan.routes[day].insertions, slice(data.place_count)
        if is_compiled(scan):
            scan(data, plan, slack, day, deadline, data.all_blocks, found)
        else:
            find_gaps(data, plan, slack, day, deadline)
            windows = data.days[day].window_count
            found.table[everyone] = scan_block(data, plan, slack, day, cast(Any, everyone), windows)
        return found.table[everyone]
