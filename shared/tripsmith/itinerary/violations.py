"""The rules that a plan's timetables break."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from tripsmith.deadline import NO_DEADLINE, Deadline
from tripsmith.itinerary.day_facts import other_clocks
from tripsmith.itinerary.schedule import first_start
from tripsmith.itinerary.score import visited_places
from tripsmith.itinerary.timetable import Stop, Timetable, routes_in
from tripsmith.itinerary.wording import Amount, Fact, Finding
from tripsmith.model.problem import Problem, Routes
from tripsmith.model.trip import Place
from tripsmith.model.windows import time_on_day, windows_under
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
            place = problem.places[stop.node]
            faults = list(visit_faults(problem, index, stop))
            faults += [[Fact("duplicate")]] * (stop.node in seen)
            seen.add(stop.node)
            found += [Finding([fault.of(place), *rest], [place], index) for fault, *rest in faults]
        day = checker.day(index, timetable.route)
        found += day_faults(problem, index, timetable, day.broken)
        found += _group_faults(problem, checker, day.totals, index)
    return found + list(_trip_violations(problem, checker, timetables))


def visit_faults(problem: Problem, index: int, stop: Stop) -> Iterator[list[Fact]]:
    """The first fact of each lacks only its `place`."""
    place = problem.places[stop.node]
    if not stop.has_way:
        yield [Fact("unreachable")]
    if stop.on_time:
        return
    if ride := place.ride:
        at = problem.clock(index, stop.node, stop.arrive)
        is_gone, is_tight = at > ride.depart, at > ride.depart - ride.margin_seconds
        kind = "missed_ride" if is_gone else "missed_ride.margin" if is_tight else "missed_ride.end"
        limit = problem.clock(index, problem.days[index].destination, problem.days[index].end)
        yield [Fact(kind, at=at, depart=ride.depart, margin=ride.margin_seconds, limit=limit)]
        return
    if place.booked_day is not None and place.booked_day != index:
        yield [Fact("wrong_day.booked", day=place.booked_day)]
    elif place.on_days is not None and index not in place.on_days:
        yield [Fact("wrong_day", days=place.on_days)]
    elif index in problem.visit_rules[stop.node].avoided_on:
        yield [Fact("wrong_day.avoided")]
    elif index in problem.visit_rules[stop.node].locked_out_on:
        yield [Fact("wrong_day.locked")]
    elif any(n == index and a <= stop.start < b for n, a, b in problem.visit_rules[stop.node].away):
        yield [Fact("wrong_day.away")]
    if problem.visit_rules[stop.node].is_unwanted:
        yield [Fact("not_of_interest")]
    for fault in _time_faults(place, problem, index, stop):
        yield [fault, *other_clocks(problem, index, stop.node)]


def _time_faults(place: Place, problem: Problem, index: int, stop: Stop) -> Iterator[Fact]:
    day, node = problem.days[index], stop.node
    clock = partial(problem.clock, index, node)
    at, start, end = map(clock, (stop.arrive, stop.start, stop.end))

    def breaks(rule: str) -> bool:
        return first_start(problem, index, node, stop.start, [rule]) != stop.start

    if (booked := place.booked_at) is not None:
        if stop.start != time_on_day(problem, index, node, booked):
            yield Fact("missed_booking", at=at, booked=booked)
        elif stop.start - stop.arrive < stop.margin_seconds and not day.margin_is_soft:
            yield Fact("booking_margin", at=at, margin=stop.margin_seconds, booked=booked)
    is_open = first_start(problem, index, node, stop.arrive, ["hours"]) is not None
    # Spans that begin after the day's end are not kept, so nothing is claimed about those.
    if stop.arrive <= day.end and not is_open:
        yield Fact("closed", at=at)
    if breaks("last_entry") and (entry := _last_entry(problem, index, stop)) is not None:
        kind = "after_last_entry" if at == start else "after_last_entry.waiting"
        yield Fact(kind, at=start, entry=clock(entry))
    elif breaks("last_entry") and is_open:
        yield Fact("after_last_entry.always", at=at)
    if breaks("entry_times"):
        yield Fact("not_an_entry_time", at=at, times=sorted(place.entry_times))
    if breaks("when") or breaks("daylight"):
        yield Fact("outside_when", start=start, end=end, when=place.when)
    if place.meal and not stop.meal:
        yield Fact("not_a_meal", at=at, meals=place.meal)
    closes = day.end if place.is_fixed or booked is not None else day.visit_hours[1]
    if stop.end > closes:
        yield Fact("after_end_time", end=end, limit=clock(closes))
    # A visit that starts in time may be made too long by a break inside it.
    last_start = stop.end - place.visit_seconds
    for rule in ("hours", "when", "daylight") if last_start > stop.start else ():
        windows = windows_under(problem, index, node, [rule])
        if any(earliest <= stop.start <= latest < last_start for earliest, latest in windows):
            kind = "closed.by_break" if rule == "hours" else "outside_when.by_break"
            yield Fact(kind, end=end, when=place.when)


def _last_entry(problem: Problem, index: int, stop: Stop) -> int | None:
    windows = windows_under(problem, index, stop.node, ["last_entry"])
    return max((latest for _, latest in windows if latest < stop.start), default=None)


def day_faults(
    problem: Problem, index: int, timetable: Timetable, broken: int = 0
) -> Iterator[Finding]:
    """`broken` has the bits of the day's caps."""

    def fault(kind: str, **amounts: Amount) -> Finding:
        return Finding([Fact(kind, **amounts)], day=index)

    day = timetable.day
    if not timetable.has_way_back:
        (here, there, depart), nodes = timetable.legs[-1], problem.trip.nodes
        is_by_transit = problem.trip.mode_on(index) == "transit"
        kind = "unreachable.by_transit" if is_by_transit else "unreachable.end"
        at = problem.clock(index, here, depart)
        yield Finding([Fact(kind, place=nodes[there], at=at)], [nodes[there]], index)
    if timetable.late_seconds and not day.may_return_late:
        yield lateness(problem, index, timetable)
    for pause in timetable.missed_breaks:
        yield fault("missed_break", name=pause.name, by=pause.latest_start)
    if broken & TOO_MANY_PLACES:
        count, limit = (n - len(day.fixed) for n in (len(timetable.visits), day.max_places))
        yield fault("too_many_places", count=count, limit=limit)
    if timetable.broken_limits & TOO_BUSY:
        yield fault("over_busy_limit", busy=timetable.busy_seconds, limit=day.max_busy_seconds)
    if timetable.broken_limits & TOO_FAR:
        yield fault("over_walk_limit", walk=timetable.walk_meters, limit=day.max_walk_meters)


def lateness(problem: Problem, index: int, timetable: Timetable) -> Finding:
    day, node = timetable.day, timetable.destination
    at, limit = (problem.clock(index, node, each) for each in (timetable.end, day.end))
    kind, end = "late_return.open" if day.open_end else "late_return", problem.trip.nodes[node]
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
    problem: Problem, checker: Checker, timetables: Sequence[Timetable]
) -> Iterator[Finding]:
    routes, visited = _without_repeats(routes_in(timetables)), visited_places(timetables)
    plan, places = checker.trip(routes), problem.places
    for index, route in enumerate(routes if checker.data.follower_count else []):
        note_positions(plan, index)
        for position, node in enumerate(route, start=1):
            if (other := unmet_predecessor(checker.data, plan, index, position)) >= 0:
                kind = "out_of_order" if other in visited else "out_of_order.left_out"
                fault = Fact(kind, place=places[node], earlier=places[other])
                yield Finding([fault], [places[node]], index)
    if plan.broken & OVER_BUDGET:
        yield Finding([Fact("over_budget", cost=problem.cost_of(visited), limit=problem.budget)])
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
