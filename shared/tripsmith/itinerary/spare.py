"""How late a traveller can be at each stop before a closing time or a booking is missed."""

from msgspec.structs import replace

from tripsmith.itinerary.schedule import Scheduler
from tripsmith.itinerary.timetable import Stop, Timetable
from tripsmith.model.problem import DAY_SECONDS, NEVER, Problem
from tripsmith.model.windows import windows_under


def with_spare_time(
    problem: Problem, index: int, scheduler: Scheduler, lived: Timetable
) -> Timetable:
    """Visits and breaks keep their length, and waits and rests give way."""
    day, stops = lived.day, list(lived.stops)
    there, arrive_by = lived.destination, day.end if day.end_is_due else NEVER
    on_the_way = 0
    for number, stop in reversed(list(enumerate(stops))):
        if stop.during:
            on_the_way += (stop.end - stop.start) * (stop.during == "ride")
            continue
        if arrive_by < NEVER and stop.node != there:
            arrive_by = scheduler.latest_departure(stop.node, there, arrive_by - on_the_way)
        if arrive_by < NEVER and stop.purpose != "rest":
            arrive_by -= stop.end - stop.start
        if stop.is_visit:
            due = latest_start(problem, index, stop) - int(problem.held_seconds[stop.node])
            arrive_by = min(arrive_by, due)
        if arrive_by < NEVER:
            stops[number] = replace(stop, spare_seconds=max(0, arrive_by - stop.arrive))
        there, on_the_way = stop.node, 0
    return replace(lived, stops=stops)


def latest_start(problem: Problem, index: int, stop: Stop) -> int:
    """That misses no closing time or booking of this visit."""
    seconds, latest = int(problem.visit_seconds[stop.node]), NEVER if stop.on_time else stop.start
    for rule in ("hours", "last_entry", "entry_times", "booking"):
        for first, last in windows_under(problem, index, stop.node, [rule]):
            # Spans are cut off at the end of the next date, which is no closing time.
            if first <= stop.start <= last and last + seconds < 2 * DAY_SECONDS:
                inside = (stop.end - stop.start - seconds) * (rule == "hours")
                latest = min(latest, last - inside)
    return latest
