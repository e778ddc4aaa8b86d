"""The rules that a plan's timetables break."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from tripsmith.deadline import NO_DEADLINE, Deadline
from tripsmith.itinerary.day_facts import other_clocks
from tripsmith.itinerary.score import total_cost, visited_places
from tripsmith.itinerary.timetable import Timetable, routes_in
from tripsmith.itinerary.visit_faults import visit_faults
from tripsmith.itinerary.wording import Amount, Fact, Finding
from tripsmith.model.local_time import local_seconds
from tripsmith.model.problem import Problem, Routes
from tripsmith.model.trip import Trip
from tripsmith.rules.checker import Checker
from tripsmith.rules.day import TOO_BUSY, TOO_FAR, TOO_MANY_PLACES
from tripsmith.rules.groups import judge_groups
from tripsmith.rules.order import note_positions, unmet_predecessor
from tripsmith.rules.plan import Totals
from tripsmith.rules.trip import OVER_BUDGET, TOO_MANY_CHANGES

_UNMET_DEMANDS = ("must_visit_missing", "group_under_min")


def about_visits(violations: list[Finding]) -> list[Finding]:
    """Without those about visits that the plan lacks."""
    return [each for each in violations if each.code not in _UNMET_DEMANDS]


def citing(kind: str, violations: list[Finding]) -> Finding:
    """A finding about them all, which tells of the first."""
    first = violations[0]
    fault = first if first.day is None else Fact("on_day", day=first.day, fault=first)
    return Finding([Fact(kind, fault=fault)], [at for each in violations for at in each.about])


def violations(
    trip: Trip,
    problem: Problem,
    timetables: Sequence[Timetable],
    nights: Sequence[int] = (),
    deadline: Deadline = NO_DEADLINE,
) -> list[Finding]:
    """Raises TimeoutError past the `deadline`."""
    found, seen, checker = [], set(), Checker(problem, nights)
    for index, timetable in enumerate(timetables):
        for stop in timetable.visits:
            deadline.check()
            place = trip.places[stop.node]
            faults = list(visit_faults(place, problem, index, stop))
            faults += [[Fact("duplicate")]] * (stop.node in seen)
            seen.add(stop.node)
            found += [Finding([fault.of(place), *rest], [place], index) for fault, *rest in faults]
        day = checker.day(index, timetable.route)
        found += day_faults(trip, problem, index, timetable, day.broken)
        found += _group_faults(problem, checker, day.totals, index)
    return found + list(_trip_violations(trip, problem, checker, timetables))


def day_faults(
    trip: Trip, problem: Problem, index: int, timetable: Timetable, broken: int = 0
) -> Iterator[Finding]:
    """`broken` has the bits of the day's caps."""

    def fault(kind: str, **amounts: Amount) -> Finding:
        return Finding([Fact(kind, **amounts)], day=index)

    day = timetable.day
    if not timetable.has_way_back:
        (here, there, depart), nodes = timetable.legs[-1], trip.nodes
        kind = "unreachable.by_transit" if trip.mode_on(index) == "transit" else "unreachable.end"
        at = local_seconds(problem, index, here, depart)
        yield Finding([Fact(kind, place=nodes[there], at=at)], [nodes[there]], index)
    if timetable.late_seconds and not day.may_return_late:
        yield lateness(trip, problem, index, timetable)
    for pause in timetable.missed_breaks:
        yield fault("missed_break", name=pause.name, by=pause.latest_start)
    if broken & TOO_MANY_PLACES:
        yield fault(
            "too_many_places",
            count=len(timetable.visits) - len(day.fixed),
            limit=day.max_places - len(day.fixed),
        )
    if timetable.broken_limits & TOO_BUSY:
        yield fault("over_busy_limit", busy=timetable.busy_seconds, limit=day.max_busy_seconds)
    if timetable.broken_limits & TOO_FAR:
        yield fault("over_walk_limit", walk=timetable.walk_meters, limit=day.max_walk_meters)


def lateness(trip: Trip, problem: Problem, index: int, timetable: Timetable) -> Finding:
    day, node = timetable.day, timetable.destination
    at, limit = (local_seconds(problem, index, node, each) for each in (timetable.end, day.end))
    kind, end = "late_return.open" if day.open_end else "late_return", trip.nodes[node]
    late = Fact(kind, place=end, at=at, limit=limit)
    return Finding([late, *other_clocks(problem, index, node)], [end], index)


def _group_faults(
    problem: Problem, checker: Checker, totals: Totals, day: int | None
) -> Iterator[Finding]:
    data, per = checker.data, "trip" if day is None else "day"
    groups = data.trip_groups if day is None else data.day_groups
    over, _, short, _ = judge_groups(data, totals, groups)
    for number, group in enumerate(problem.groups):
        has = partial(Fact, per=per, count=int(totals.group_counts[number]), group=group.name)
        if over >> number & 1:
            yield Finding([has("group_over_max", limit=group.most)], day=day)
        if short >> number & 1:
            yield Finding([has("group_under_min", limit=group.least)], day=day)


def _trip_violations(
    trip: Trip, problem: Problem, checker: Checker, timetables: Sequence[Timetable]
) -> Iterator[Finding]:
    routes, visited = _without_repeats(routes_in(timetables)), visited_places(timetables)
    plan, places = checker.trip(routes), trip.places
    for index, route in enumerate(routes if checker.data.follower_count else []):
        note_positions(plan, index)
        for position, node in enumerate(route, start=1):
            if (other := unmet_predecessor(checker.data, plan, index, position)) >= 0:
                kind = "out_of_order" if other in visited else "out_of_order.left_out"
                fault = Fact(kind, place=places[node], earlier=places[other])
                yield Finding([fault], [places[node]], index)
    if plan.broken & OVER_BUDGET:
        yield Finding(
            [Fact("over_budget", cost=total_cost(problem, visited), limit=problem.budget)]
        )
    yield from _group_faults(problem, checker, plan.totals, None)
    if plan.broken & TOO_MANY_CHANGES:
        count, limit = plan.hotel_changes, problem.max_hotel_changes
        yield Finding([Fact("too_many_hotel_changes", count=count, limit=limit)])
    for node in np.setdiff1d(np.flatnonzero(problem.must_visit), visited).tolist():
        yield Finding([Fact("must_visit_missing", place=places[node])], [places[node]])


def _without_repeats(routes: Routes) -> Routes:
    """A place that is visited twice is paid for and counted once, the first time."""
    day_of = {place: day for day, route in reversed(list(enumerate(routes))) for place in route}
    return [
        [place for place in dict.fromkeys(route) if day_of[place] == day]
        for day, route in enumerate(routes)
    ]
