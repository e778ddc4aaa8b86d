"""The rules that one visit breaks. Each fact lacks only its `place`."""

from collections.abc import Iterator
from functools import partial

from tripsmith.itinerary.day_facts import other_clocks
from tripsmith.itinerary.schedule import first_start
from tripsmith.itinerary.timetable import Stop
from tripsmith.itinerary.wording import Fact
from tripsmith.model.local_time import local_seconds
from tripsmith.model.problem import Problem
from tripsmith.model.trip import Place
from tripsmith.model.windows import time_on_day, windows_under


def visit_faults(place: Place, problem: Problem, index: int, stop: Stop) -> Iterator[list[Fact]]:
    if not stop.has_way:
        yield [Fact("unreachable")]
    if stop.on_time:
        return
    if ride := place.ride:
        at = local_seconds(problem, index, stop.node, stop.arrive)
        is_gone, is_tight = at > ride.depart, at > ride.depart - ride.margin_seconds
        kind = "missed_ride" if is_gone else "missed_ride.margin" if is_tight else "missed_ride.end"
        limit = local_seconds(
            problem, index, problem.days[index].destination, problem.days[index].end
        )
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
    if problem.visit_rules[stop.node].is_unwanted:
        yield [Fact("not_of_interest")]
    for fault in _time_faults(place, problem, index, stop):
        yield [fault, *other_clocks(problem, index, stop.node)]


def _time_faults(place: Place, problem: Problem, index: int, stop: Stop) -> Iterator[Fact]:
    day, node = problem.days[index], stop.node
    clock = partial(local_seconds, problem, index, node)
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
