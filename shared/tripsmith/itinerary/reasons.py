"""Why a place is not in a plan. Every reason is checked, never presumed."""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tripsmith.itinerary.detours import connected
from tripsmith.itinerary.score import total_cost
from tripsmith.model.problem import NEVER, Problem, Routes
from tripsmith.model.trip import Trip
from tripsmith.rules.checker import Checker
from tripsmith.text import brief_clock, brief_duration, money

REASONS = (
    "closed",
    "unreachable",
    "too_long",
    "over_budget",
    "no_room",
    "not_worth_it",
    "not_chosen",
)


class Reason(NamedTuple):
    reason: str
    message: str
    only_alone: bool = False
    """It rules out a day with this place alone, but perhaps not a way through others."""


_NO_ROOM = Reason("no_room", "No day of this plan has room left for it.")
_NOT_WORTH_IT = Reason(
    "not_worth_it",
    'There is room for it, but the search found no better score with it ("selective" coverage).',
)
_NOT_CHOSEN = Reason("not_chosen", "There is room for it, but these routes leave it out.")


class Reasons:
    """What does not depend on the plan is worked out once, so that progress reports are cheap."""

    def __init__(self, trip: Trip, problem: Problem) -> None:
        self._trip = trip
        self._problem = problem
        self._checker = Checker(problem)
        self._obstacles: dict[int, Reason | None] = {}

    def left_out(self, routes: Routes, *, searched: bool) -> dict[int, Reason]:
        """A reason for each place not in `routes`, which a search made or a traveller did."""
        problem = self._problem
        visited = sorted({place for route in routes for place in route})
        left_out = np.setdiff1d(np.arange(problem.place_count), visited)
        spent = total_cost(problem, visited)
        is_affordable = spent + problem.cost <= problem.spending_limit
        is_selective = searched and problem.coverage == "selective"
        # Coverage does not ask for a place that fits only by coming home late.
        on_time = searched and not is_selective
        fits = self._fitting(routes, left_out[is_affordable[left_out]].tolist(), on_time)
        reasons = {}
        for place in left_out.tolist():
            if place in fits:
                reasons[place] = _NOT_WORTH_IT if is_selective else _NOT_CHOSEN
            elif obstacle := self.obstacle(place):
                reasons[place] = obstacle
            elif not is_affordable[place] and problem.cost[place] > 0:
                left = money(max(0, problem.budget - spent))
                message = (
                    f"It costs {money(problem.cost[place])}, and {left} of the budget is left."
                )
                reasons[place] = Reason("over_budget", message)
            else:
                reasons[place] = _NO_ROOM
        return reasons

    def obstacle(self, place: int) -> Reason | None:
        """What keeps `place` out even of a plan that holds nothing else."""
        if place not in self._obstacles:
            self._obstacles[place] = self._find_obstacle(place)
        return self._obstacles[place]

    def _find_obstacle(self, place: int) -> Reason | None:
        problem = self._problem
        if place not in self._fits_alone and (reason := self._timeless_obstacle(place)):
            return reason
        if problem.cost[place] > problem.spending_limit:
            cost, budget = money(problem.cost[place]), money(problem.budget)
            return Reason("over_budget", f"It costs {cost}, more than the budget of {budget}.")
        return None if place in self._fits_alone else self._travel_obstacle(place)

    def _timeless_obstacle(self, place: int) -> Reason | None:
        """Those that hold however quick the rides are."""
        problem, days = self._problem, self._days_of(place)
        has_window = (problem.start_windows[days, place, 0, 1] >= 0).any()
        if not has_window and (message := self._closure(place)):
            return Reason("closed", message)
        if not self._connected[days, place].any():
            return Reason("unreachable", "The travel times give no way to get there and back.")
        if not has_window:
            visit = brief_duration(int(problem.visit_seconds[place]))
            message = f"A visit of {visit}{self._booking(place)} does not fit within both its "
            return Reason("too_long", message + "opening hours and the day's hours.")
        return None

    def _closure(self, place: int) -> str | None:
        problem, at = self._problem, self._trip.places[place].booked_at
        for index in self._days_of(place):
            day = problem.days[index]
            start, end = (day.start, day.end) if at is None else (day.on_clock(at),) * 2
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
        days = [problem.days[i] for i in self._days_of(place) if problem.days[i].max_places]
        if not days:
            return Reason("no_room", "The cap on places leaves no day for it.")
        legs = problem.travel_seconds
        if all(max(legs[day.origin, place], legs[place, day.destination]) >= NEVER for day in days):
            message = "It can be reached only by way of other places, and none leaves room for it."
            return Reason("no_room", message, only_alone=True)
        visit = brief_duration(int(problem.visit_seconds[place]))
        message = (
            f"With the rides there and back and any breaks, a visit of {visit}"
            f"{self._booking(place)} fits no day even alone."
        )
        return Reason("too_long", message, only_alone=True)

    def _days_of(self, place: int) -> list[int]:
        booked = self._trip.places[place].booked_day
        return list(range(len(self._problem.days))) if booked is None else [booked]

    def _booking(self, place: int) -> str:
        day, at = self._trip.places[place].booked_day, self._trip.places[place].booked_at
        on_day = "" if day is None else f" on day {day + 1}"
        return on_day + ("" if at is None else f" at {brief_clock(at)}")

    @cached_property
    def _fits_alone(self) -> set[int]:
        problem = self._problem
        return self._fitting([[] for _ in problem.days], range(problem.place_count), False)

    @cached_property
    def _connected(self) -> NDArray[np.bool_]:
        return connected(self._problem)

    def _fitting(self, routes: Routes, candidates: Iterable[int], on_time: bool) -> set[int]:
        fitting, rest = set(), set(candidates)
        for index, route in enumerate(routes):
            if rest:
                fitting |= self._checker.fitting(index, route, rest, on_time=on_time)
                rest -= fitting
        return fitting
