"""A traveller's routes name only places. The day's rides and calls at the hotel go between."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations_with_replacement, islice

from tripsmith.itinerary.schedule import schedule_day
from tripsmith.itinerary.violations import day_faults, visit_faults
from tripsmith.itinerary.wording import Finding
from tripsmith.model.problem import Day, Problem, Routes
from tripsmith.rules.checker import Checker

_MOST_WAYS, _MOST_TIMED = 500, 30


def with_fixed_stops(problem: Problem, routes: Routes) -> Routes:
    """Where they take the least effort, of the positions that keep the day's rules."""
    if not any(day.fixed for day in problem.days):
        return routes
    checker, whole = Checker(problem), []
    for index, (day, route) in enumerate(zip(problem.days, routes, strict=True)):
        legs, (origin, destination) = problem.legs.on(index).seconds, checker.ends[index]
        ways = list(islice(_ways(day, route), _MOST_WAYS))
        if len(ways) > 1:
            end = [] if day.open_end else [destination]
            ways.sort(key=lambda way: legs[[origin, *way][: len(way + end)], way + end].sum())
        whole.append(min(ways[:_MOST_TIMED], key=partial(_toll, checker, index)))
    return whole


def _toll(checker: Checker, index: int, route: list[int]) -> tuple[float, ...]:
    day = checker.day(index, route)
    return (1,) if day.broken else (0, day.totals.excess, day.totals.effort_seconds)


def _ways(day: Day, route: Sequence[int]) -> Iterator[list[int]]:
    gaps = [gap for gap in range(len(day.fixed) + 1) if gap not in day.direct] or [0]
    for cuts in combinations_with_replacement(range(len(route) + 1), len(gaps) - 1):
        way = list(day.fixed)
        for gap, first, last in reversed(list(zip(gaps, (0, *cuts), (*cuts, None), strict=True))):
            way[gap:gap] = route[first:last]
        yield way


def first_fault(
    problem: Problem, index: int, route: list[int]
) -> tuple[int | None, Finding] | None:
    """With the stop that it is about, if any."""
    if not (broken := Checker(problem).day(index, route).broken):
        return None
    timetable = schedule_day(problem, index, route)
    for stop in timetable.visits:
        for first, *rest in visit_faults(problem, index, stop):
            return stop.node, Finding([first.of(problem.places[stop.node]), *rest])
    return next(((None, each) for each in day_faults(problem, index, timetable, broken)), None)
