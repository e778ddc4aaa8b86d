"""The rules that a timetable breaks."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from tripsmith.itinerary.schedule import Stop, Timetable, start_when_open
from tripsmith.itinerary.score import total_cost, visited_places
from tripsmith.model.problem import Problem, Routes
from tripsmith.model.trip import Place, Trip
from tripsmith.rules.checker import Checker
from tripsmith.rules.day import TOO_MANY_PLACES
from tripsmith.rules.trip import OVER_BUDGET
from tripsmith.text import brief_clock, quoted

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
)


class Violation(NamedTuple):
    day: int | None
    """Counted from 1. None, like `id`, for a rule about the whole trip."""
    id: str | None
    code: str
    message: str


def violations(trip: Trip, problem: Problem, timetables: Sequence[Timetable]) -> list[Violation]:
    found = []
    seen = set()
    checker = Checker(problem)
    routes = [[stop.node for stop in timetable.visits] for timetable in timetables]
    for index, timetable in enumerate(timetables):
        for stop in timetable.visits:
            place = trip.places[stop.node]
            faults = list(_visit_faults(place, problem, index, stop))
            if stop.node in seen:
                faults.append(("duplicate", "is visited more than once."))
            seen.add(stop.node)
            found += [
                Violation(index + 1, place.id, code, f"{place.label} {message}")
                for code, message in faults
            ]
        broken = checker.day(index, routes[index]).broken
        found += [Violation(index + 1, *fault) for fault in _day_faults(trip, timetable, broken)]
    if checker.trip(_without_repeats(routes)) & OVER_BUDGET:
        cost = total_cost(problem, visited_places(timetables))
        message = f"The visits cost {cost:,.15g}, more than the budget of {problem.budget:,.15g}."
        found.append(Violation(None, None, "over_budget", message))
    for node in np.flatnonzero(problem.must_visit).tolist():
        if node not in seen:
            place = trip.places[node]
            message = f"{place.label} must be visited, but is in no route."
            found.append(Violation(None, place.id, "must_visit_missing", message))
    return found


def _visit_faults(
    place: Place, problem: Problem, index: int, stop: Stop
) -> Iterator[tuple[str, str]]:
    day = problem.days[index]
    if not stop.has_way:
        yield "unreachable", "cannot be reached from the stop before. That ride is counted as 0."
    if stop.on_time:
        return
    arrive = brief_clock(stop.arrive)
    if place.booked_day is not None and place.booked_day != index:
        yield "wrong_day", f"is booked for day {place.booked_day + 1}."
    if place.booked_at is not None and stop.start != day.on_clock(place.booked_at):
        at = brief_clock(place.booked_at)
        yield "missed_booking", f"is reached at {arrive}, and cannot start at {at} as booked."
    # Spans that begin after the day's end are not kept, so nothing is claimed about those.
    if stop.arrive <= day.end and start_when_open(problem, index, stop.node, stop.arrive) is None:
        yield "closed", f"is reached at {arrive}, and is not open for a whole visit from then on."
    if stop.end > day.end:
        end, limit = brief_clock(stop.end), brief_clock(day.end)
        yield "after_end_time", f"would be left at {end}, after the day's end at {limit}."


def _day_faults(
    trip: Trip, timetable: Timetable, broken: int
) -> Iterator[tuple[str | None, str, str]]:
    day = timetable.day
    end = trip.ends[day.destination - len(trip.places)]
    if not timetable.has_way_back:
        yield end.id, "unreachable", f"There is no way to {end.label}. That ride is counted as 0."
    if timetable.late_seconds and not day.may_return_late:
        times = f"{brief_clock(timetable.end)}, after the day's end at {brief_clock(day.end)}"
        yield end.id, "late_return", f"{end.label} is reached at {times}."
    for pause in timetable.missed_breaks:
        by = brief_clock(pause.latest_start)
        yield None, "missed_break", f"There is no gap for {quoted(pause.name)} to start by {by}."
    if broken & TOO_MANY_PLACES:
        count = len(timetable.visits)
        yield None, "too_many_places", f"The day has {count} places; its cap is {day.max_places}."


def _without_repeats(routes: Routes) -> Routes:
    """A place that is visited twice is paid for once."""
    day_of = {place: day for day, route in enumerate(routes) for place in route}
    return [
        [place for place in dict.fromkeys(route) if day_of[place] == day]
        for day, route in enumerate(routes)
    ]
