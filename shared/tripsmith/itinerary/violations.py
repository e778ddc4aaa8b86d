"""The rules that a plan's timetables break."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from tripsmith.deadline import NO_DEADLINE, Deadline
from tripsmith.itinerary.score import total_cost, visited_places
from tripsmith.itinerary.timetable import Timetable, routes_in
from tripsmith.itinerary.visit_faults import visit_faults
from tripsmith.model.local_time import clock_remark, local_clock
from tripsmith.model.problem import Problem, Routes
from tripsmith.model.trip import Trip
from tripsmith.rules.checker import Checker
from tripsmith.rules.day import TOO_BUSY, TOO_FAR, TOO_MANY_PLACES
from tripsmith.rules.groups import judge_groups
from tripsmith.rules.order import note_positions, unmet_predecessor
from tripsmith.rules.plan import Totals
from tripsmith.rules.trip import OVER_BUDGET, TOO_MANY_CHANGES
from tripsmith.text import brief_clock, brief_distance, counted, quoted, whole_minutes

CODES = (
    "closed",
    "unreachable",
    "after_end_time",
    "late_return",
    "wrong_day",
    "missed_booking",
    "missed_break",
    "too_many_places",
    "duplicate",
    "over_budget",
    "must_visit_missing",
    "over_busy_limit",
    "over_walk_limit",
    "booking_margin",
    "not_a_meal",
    "outside_when",
    "not_an_entry_time",
    "after_last_entry",
    "not_of_interest",
    "out_of_order",
    "group_over_max",
    "group_under_min",
    "too_many_hotel_changes",
)
UNMET_DEMANDS = ("must_visit_missing", "group_under_min")
"""These are about visits that a plan lacks, and the others about those that it has."""


class Violation(NamedTuple):
    day: int | None
    """Counted from 1. None, like `id`, for a rule about the whole trip."""
    id: str | None
    code: str
    message: str

    @property
    def told(self) -> str:
        return f"Day {self.day}: {self.message}" if self.day else self.message


def ids_in(broken: list[Violation]) -> list[str]:
    return list(dict.fromkeys(each.id for each in broken if each.id))


def violations(
    trip: Trip,
    problem: Problem,
    timetables: Sequence[Timetable],
    nights: Sequence[int] = (),
    deadline: Deadline = NO_DEADLINE,
) -> list[Violation]:
    """Raises TimeoutError past the `deadline`."""
    found = []
    seen = set()
    checker = Checker(problem, nights)
    for index, timetable in enumerate(timetables):
        for stop in timetable.visits:
            deadline.check()
            place = trip.places[stop.node]
            faults = list(visit_faults(place, problem, index, stop))
            if stop.node in seen:
                faults.append(("duplicate", "is visited more than once."))
            seen.add(stop.node)
            found += [
                Violation(index + 1, place.id, code, f"{place.label} {message}")
                for code, message in faults
            ]
        day = checker.day(index, timetable.route)
        faults_of_day = [
            *day_faults(trip, problem, index, timetable, day.broken),
            *_group_faults(problem, checker, day.totals, checker.data.day_groups),
        ]
        found += [Violation(index + 1, *fault) for fault in faults_of_day]
    return found + list(_trip_violations(trip, problem, checker, timetables))


def day_faults(
    trip: Trip, problem: Problem, index: int, timetable: Timetable, broken: int = 0
) -> Iterator[tuple[str | None, str, str]]:
    """(id, code, message) of each. `broken` has the bits of the day's caps."""
    day, node = timetable.day, timetable.destination
    end = trip.nodes[node]
    if not timetable.has_way_back:
        why = f"There is no way to {end.label}."
        if trip.travel_mode == "transit":
            here = [day.origin, *timetable.route][-1]
            at = local_clock(problem, index, here, timetable.return_depart)
            why = f"From {at} on no connection reaches {end.label}, and it cannot be walked to."
        yield end.id, "unreachable", f"{why} That ride is counted as 0."
    if timetable.late_seconds and not day.may_return_late:
        yield end.id, "late_return", lateness(trip, problem, index, timetable)
    for pause in timetable.missed_breaks:
        by = brief_clock(pause.latest_start)
        yield None, "missed_break", f"There is no gap for {quoted(pause.name)} to start by {by}."
    if broken & TOO_MANY_PLACES:
        count = len(timetable.visits)
        yield None, "too_many_places", f"The day has {count} places; its cap is {day.max_places}."
    if timetable.broken_limits & TOO_BUSY:
        busy, limit = map(whole_minutes, (timetable.busy_seconds, day.max_busy_seconds))
        yield None, "over_busy_limit", f"Visits and travel take {busy}; the limit is {limit}."
    if timetable.broken_limits & TOO_FAR:
        walk, limit = map(brief_distance, (timetable.walk_meters, day.max_walk_meters))
        yield None, "over_walk_limit", f"The day has {walk} on foot; the limit is {limit}."


def lateness(trip: Trip, problem: Problem, index: int, timetable: Timetable) -> str:
    day, node = timetable.day, timetable.destination
    at, limit = (local_clock(problem, index, node, each) for each in (timetable.end, day.end))
    what = "is left" if day.open_end else "is reached"
    told = f"{trip.nodes[node].label} {what} at {at}, after the day's end at {limit}."
    return told + clock_remark(problem, index, node)


def _group_faults(
    problem: Problem, checker: Checker, totals: Totals, groups: int
) -> Iterator[tuple[None, str, str]]:
    over, _, short, _ = judge_groups(checker.data, totals, groups)
    for number, group in enumerate(problem.groups):
        visited = counted(int(totals.group_counts[number]), "place")
        has = f"The {'day' if group.per_day else 'trip'} has {visited} of {quoted(group.name)}"
        if over >> number & 1:
            yield None, "group_over_max", f"{has}; its `max` is {group.most}."
        if short >> number & 1:
            yield None, "group_under_min", f"{has}; its `min` is {group.least}."


def _trip_violations(
    trip: Trip, problem: Problem, checker: Checker, timetables: Sequence[Timetable]
) -> Iterator[Violation]:
    routes, visited = _without_repeats(routes_in(timetables)), visited_places(timetables)
    plan = checker.trip(routes)
    for index, route in enumerate(routes if checker.data.follower_count else []):
        note_positions(plan, index)
        for position, node in enumerate(route, start=1):
            if (other := unmet_predecessor(checker.data, plan, index, position)) >= 0:
                place, how = trip.places[node], "comes later" if other in visited else "is left out"
                message = f"must come after {trip.places[other].label}, which {how}."
                yield Violation(index + 1, place.id, "out_of_order", f"{place.label} {message}")
    if plan.broken & OVER_BUDGET:
        cost = total_cost(problem, visited)
        message = f"The visits cost {cost:,.15g}, more than the budget of {problem.budget:,.15g}."
        yield Violation(None, None, "over_budget", message)
    for fault in _group_faults(problem, checker, plan.totals, checker.data.trip_groups):
        yield Violation(None, *fault)
    if plan.broken & TOO_MANY_CHANGES:
        changes, most = counted(plan.hotel_changes, "time"), problem.max_hotel_changes
        message = f"The hotel changes {changes}; `max_hotel_changes` is {most}."
        yield Violation(None, None, "too_many_hotel_changes", message)
    for node in np.setdiff1d(np.flatnonzero(problem.must_visit), visited).tolist():
        place = trip.places[node]
        message = f"{place.label} must be visited, but is in no route."
        yield Violation(None, place.id, "must_visit_missing", message)


def _without_repeats(routes: Routes) -> Routes:
    """A place that is visited twice is paid for and counted once, the first time."""
    day_of = {place: day for day, route in reversed(list(enumerate(routes))) for place in route}
    return [
        [place for place in dict.fromkeys(route) if day_of[place] == day]
        for day, route in enumerate(routes)
    ]
