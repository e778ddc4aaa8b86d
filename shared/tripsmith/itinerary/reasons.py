"""Why a place is not in a plan. Every reason is checked, never presumed."""

from collections.abc import Iterator, Sequence
from itertools import takewhile

import numpy as np

from tripsmith.deadline import NO_DEADLINE, Deadline
from tripsmith.itinerary.obstacles import Obstacles, Reason, reason
from tripsmith.itinerary.wording import Fact
from tripsmith.kernels.structs import new
from tripsmith.model.problem import Problem, Routes
from tripsmith.rules.checker import Addition, Checker
from tripsmith.rules.objective import objective_name
from tripsmith.rules.plan import LEFT_OUT
from tripsmith.rules.reordering import LEAST_STEPS, USUAL_STEPS, Orders, day_in_some_order

NO_ROOM, _NOT_WORTH_IT, _NOT_CHOSEN = map(reason, ("no_room", "not_worth_it", "not_chosen"))
_UNCHECKED = reason("not_chosen.unchecked")
_SHORT_DETOUR_SECONDS = 5 * 60
_MOST_WEIGHED = 2_000
"""Places times days. Of more, each place is told of the first day that it fits."""


def _not_worth(addition: Addition) -> Reason:
    kind = "detour" if addition.travel_seconds >= _SHORT_DETOUR_SECONDS else "tiring"
    travel = max(addition.travel_seconds, _SHORT_DETOUR_SECONDS)
    told = Fact(f"not_worth_it.{kind}", day=addition.day, travel=travel, busy=addition.busy_seconds)
    return Reason([told], addition=addition)


class Reasons:
    """What depends on no route is worked out once, so that progress reports are cheap."""

    def __init__(self, problem: Problem, nights: Sequence[int] = ()) -> None:
        self._problem, self.nights = problem, nights
        self._checker = Checker(problem, nights)
        self._obstacles = Obstacles(problem, nights)

    def left_out(
        self, routes: Routes, *, searched: bool, deadline: Deadline = NO_DEADLINE
    ) -> dict[int, Reason]:
        """A reason for each place not in `routes`, which a search made or a traveller did."""
        problem = self._problem
        visited = sorted({place for route in routes for place in route})
        left_out = np.setdiff1d(np.arange(problem.place_count), visited)
        spent = problem.cost_of(visited)
        is_affordable = spent + problem.cost <= problem.spending_limit
        is_selective = searched and problem.coverage == "selective"
        # Coverage does not ask for a place that fits only by coming home late.
        on_time = searched and not is_selective and not problem.pace
        fits = self._fitting(routes, left_out[is_affordable[left_out]].tolist(), on_time, deadline)
        reasons = {}
        for place in left_out.tolist():
            if place in fits and searched and problem.pace:
                reasons[place] = _not_worth(fits[place])
            elif place in fits:
                reasons[place] = _NOT_WORTH_IT if is_selective else _NOT_CHOSEN
            elif deadline.has_passed():
                reasons[place] = _UNCHECKED
            elif obstacle := self._obstacles.of(place):
                reasons[place] = obstacle
            elif not is_affordable[place] and problem.cost[place] > 0:
                left = max(0, problem.budget - spent)
                reasons[place] = reason("over_budget.left", cost=problem.cost[place], left=left)
            else:
                reasons[place] = self._full_group(place, routes) or self._order(place) or NO_ROOM
        return reasons

    def reordered(
        self, routes: Routes, places: list[int], deadline: Deadline
    ) -> Iterator[tuple[int, Reason]]:
        """Where the score outranks their number: the `places` that a day takes in another order."""
        problem, checker = self._problem, self._checker
        if not places or objective_name(problem) not in ("balanced", "selective"):
            return
        checker.trip(routes)
        orders, effort = new(Orders), self._problem.trip.solver.parameters.get("effort", 1)
        orders.most_steps = max(round(USUAL_STEPS * effort), LEAST_STEPS)
        for place in takewhile(lambda _: not deadline.has_passed(), places):
            if (day := day_in_some_order(checker.data, checker.plan, orders, place)) >= 0:
                yield place, reason("not_worth_it.reordered", day=day, coverage=problem.coverage)

    def _fitting(
        self, routes: Routes, candidates: list[int], on_time: bool, deadline: Deadline
    ) -> dict[int, Addition]:
        """With a pace, where each takes the least effort."""
        checker, fitting = self._checker, dict[int, Addition]()
        plan, groups = checker.trip(routes), checker.data.groups
        rest = set(candidates)
        if self._problem.groups:
            rest = {place for place in rest if not groups[place] & plan.full_groups}
        first_day = plan.first_day[: self._problem.place_count].tolist()
        for index, route in enumerate(routes):
            allowed = [place for place in rest if first_day[place] <= index]
            if allowed and not deadline.has_passed():
                in_time = takewhile(lambda _: not deadline.has_passed(), allowed)
                for place, each in checker.additions(index, route, in_time, on_time).items():
                    fitting[place] = min(each, fitting.get(place, each))
                is_weighed = self._problem.pace and len(rest) * len(routes) <= _MOST_WEIGHED
                rest -= set() if is_weighed else fitting.keys()
        checker.trip(routes)
        return fitting

    def _full_group(self, place: int, routes: Routes) -> Reason | None:
        problem, plan = self._problem, self._checker.plan
        for number, group in enumerate(problem.groups):
            if not self._checker.data.groups[place] >> number & 1:
                continue
            days = problem.open_days(place) if group.per_day else range(len(routes))
            counts = [plan.routes[day].totals for day in days] if group.per_day else [plan.totals]
            if all(totals.group_counts[number] >= group.most for totals in counts):
                members = set(group.places)
                rivals = [problem.places[p] for day in days for p in routes[day] if p in members]
                per = Fact("a_day") if group.per_day else None
                return reason(
                    "group_full", group=group.name, limit=group.most, per=per, rivals=rivals
                )
        return None

    def _order(self, place: int) -> Reason | None:
        places, plan, earlier = self._problem.places, self._checker.plan, self._problem.after[place]
        if lacking := [places[each] for each in earlier if plan.day_of[each] == LEFT_OUT]:
            return reason("needs_earlier", earlier=lacking)
        if earlier and plan.first_day[place] > max(days := self._problem.open_days(place)):
            last = max(earlier, key=lambda each: plan.day_of[each])
            day = int(plan.day_of[last])
            return reason("needs_earlier.too_late", earlier=places[last], day=day, days=days)
        return None
