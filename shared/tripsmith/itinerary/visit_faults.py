"""The rules that one visit breaks, each as a code and the rest of a sentence about the place."""

from collections.abc import Iterator

from tripsmith.itinerary.schedule import first_start, start_when_open
from tripsmith.itinerary.timetable import Stop
from tripsmith.itinerary.wording import days_named, entry_times_named, meals_named, when_named
from tripsmith.model.local_time import clock_remark, local_clock
from tripsmith.model.problem import Problem
from tripsmith.model.trip import Place
from tripsmith.model.windows import time_on_day, windows_under
from tripsmith.text import brief_clock, brief_duration

Faults = Iterator[tuple[str, str]]


def visit_faults(place: Place, problem: Problem, index: int, stop: Stop) -> Faults:
    if not stop.has_way:
        yield "unreachable", "cannot be reached from the stop before. That ride is counted as 0."
    if stop.on_time:
        return
    if place.booked_day is not None and place.booked_day != index:
        yield "wrong_day", f"is booked for day {place.booked_day + 1}."
    elif place.on_days is not None and index not in place.on_days:
        yield "wrong_day", f"may be visited only on {days_named(place.on_days)}."
    if problem.visit_rules[stop.node].is_unwanted:
        yield "not_of_interest", "has an interest of 0."
    for code, message in _time_faults(place, problem, index, stop):
        yield code, message + clock_remark(problem, index, stop.node)


def _time_faults(place: Place, problem: Problem, index: int, stop: Stop) -> Faults:
    day, node = problem.days[index], stop.node

    def clock(seconds: int) -> str:
        return local_clock(problem, index, node, seconds)

    def breaks(rule: str) -> bool:
        return first_start(problem, index, node, stop.start, [rule]) != stop.start

    reached = f"is reached at {clock(stop.arrive)}"
    if place.booked_at is not None:
        at = brief_clock(place.booked_at)
        if stop.start != time_on_day(problem, index, node, place.booked_at):
            yield "missed_booking", f"{reached}, and cannot start at {at} as booked."
        elif stop.start - stop.arrive < stop.margin_seconds and not day.margin_is_soft:
            margin = brief_duration(stop.margin_seconds)
            yield "booking_margin", f"{reached}, less than {margin} before its booking at {at}."
    is_open = start_when_open(problem, index, node, stop.arrive) is not None
    # Spans that begin after the day's end are not kept, so nothing is claimed about those.
    if stop.arrive <= day.end and not is_open:
        yield "closed", f"{reached}, and is not open for a whole visit from then on."
    if breaks("last_entry") and (entry := _last_entry(problem, index, stop)) is not None:
        how = reached if stop.start == stop.arrive else f"would start at {clock(stop.start)}"
        yield "after_last_entry", f"{how}, after its last entry at {clock(entry)}."
    elif breaks("last_entry") and is_open:
        yield "after_last_entry", f"{reached}, but its last entry is before it opens."
    if breaks("entry_times"):
        times = entry_times_named(place)
        yield "not_an_entry_time", f"{reached}, and cannot start at its entry time ({times})."
    if breaks("when") or breaks("daylight"):
        times = f"{clock(stop.start)} to {clock(stop.end)}"
        yield "outside_when", f"is visited from {times}, not {when_named(place)}."
    if place.meal and not stop.meal:
        yield "not_a_meal", f"{reached}, and cannot then take the place of {meals_named(place)}."
    if stop.end > day.end:
        end, limit = clock(stop.end), clock(day.end)
        yield "after_end_time", f"would be left at {end}, after the day's end at {limit}."
    yield from _faults_of_growing(place, problem, index, stop)


def _faults_of_growing(place: Place, problem: Problem, index: int, stop: Stop) -> Faults:
    """A visit that starts in time may be made too long by a break inside it."""
    last_start = stop.end - place.visit_seconds
    end = f"would be left at {local_clock(problem, index, stop.node, stop.end)} with its break"
    for rule in ("hours", "when", "daylight"):
        windows = windows_under(problem, index, stop.node, [rule])
        if any(earliest <= stop.start <= latest < last_start for earliest, latest in windows):
            if rule == "hours":
                yield "closed", f"{end}, after it closes."
            else:
                yield "outside_when", f"{end}, and so is not visited {when_named(place)}."


def _last_entry(problem: Problem, index: int, stop: Stop) -> int | None:
    windows = windows_under(problem, index, stop.node, ["last_entry"])
    return max((latest for _, latest in windows if latest < stop.start), default=None)
