"""A day's spare time comes between its sights and its departure, and before the bags are fetched.

The latest start would put it all in the morning, and leave a flight hanging on every visit.
"""

from msgspec.structs import replace

from tripsmith.itinerary.schedule import Scheduler
from tripsmith.itinerary.timetable import FREE_TIME_SECONDS, Stop, Timetable
from tripsmith.model.problem import Problem

_CUSHION_SECONDS = 15 * 60


def with_time_before_ride(problem: Problem, scheduler: Scheduler, planned: Timetable) -> Timetable:
    day = planned.day
    has_ride = any(problem.lead_seconds[node] >= 0 for node in day.fixed)
    if not has_ride or planned.timing_faults or not set(day.fixed).issubset(planned.route):
        return planned
    if planned.route[0] not in day.fixed and not day.is_resumed:
        start = day.visit_hours[0]
        first = scheduler.timetable(start).visits[0]
        start = max(start, first.start - first.margin_seconds - first.travel_seconds)
        early = scheduler.timetable(min(start, planned.start))
        is_worse = early.timing_faults or early.broken_limits or early.excess > planned.excess
        if not is_worse and _waiting(early) <= _waiting(planned) + FREE_TIME_SECONDS:
            return early
    return planned


def _waiting(timetable: Timetable) -> int:
    sights = (stop for stop in timetable.visits if stop.node not in timetable.day.fixed)
    return sum(stop.start - stop.arrive for stop in sights)


def fetching_late(scheduler: Scheduler, lived: Timetable) -> Timetable:
    """For a ride, or an `end_time` that was set. Breaks after the bags go before them."""
    day, stops = lived.day, [*lived.stops, replace(lived.way_back, start=lived.day.end)]
    calls = [n for n, stop in enumerate(stops) if stop.is_visit and stop.node in day.fixed]
    if len(calls) != len(day.fixed) or lived.timing_faults:
        return lived
    first, last = [*calls, len(stops) - 1][:2]
    bags, goal = stops[first], stops[last]
    if not (goal.free_seconds and (first if calls[1:] else day.end_is_due)):
        return lived
    if any(stop.during for stop in stops[max(first - 1, 0) : last]):
        return lived
    here = stops[first - 1].node if first else day.origin
    free_at, breaks = bags.depart, list[Stop]()
    for pause in (stop.pause for stop in stops[first + 1 : last] if stop.pause):
        start = max(free_at, pause.earliest_start)
        arrive = free_at if first or breaks else start
        breaks.append(Stop(here, 0, arrive, start, free_at := start + pause.seconds, pause))
    due = goal.start - goal.margin_seconds - _CUSHION_SECONDS
    leave = scheduler.latest_departure(bags.node, goal.node, due)
    fetched_at = leave - (bags.end - bags.start)
    free_at = free_at if first or breaks or here != bags.node else fetched_at
    moved = [_leaving(scheduler, here, bags, free_at), _leaving(scheduler, bags.node, goal, leave)]
    moved[0] = replace(moved[0], start=fetched_at, end=leave)
    before = stops[first : last + 1]
    seconds = sum(s.travel_seconds for s in moved) - sum(s.travel_seconds for s in before)
    meters = sum(s.walk_meters for s in moved) - sum(s.walk_meters for s in before)
    is_over = seconds > max(0, day.max_busy_seconds - lived.busy_seconds)
    is_over |= meters > max(0, day.max_walk_meters - lived.walk_meters)
    if moved[0].arrive > fetched_at or is_over:
        return lived
    stops[first : last + 1] = [*breaks, *moved]
    start = lived.start if first else stops[0].arrive - stops[0].travel_seconds
    busy, walk = lived.busy_seconds + seconds, lived.walk_meters + meters
    lived = replace(lived, stops=stops[:-1], start=start, busy_seconds=busy, walk_meters=walk)
    return lived.ending_with(stops[-1])


def _leaving(scheduler: Scheduler, here: int, stop: Stop, depart: int) -> Stop:
    seconds, meters, _ = scheduler.ride(here, stop.node, depart)
    return replace(
        stop, depart=depart, travel_seconds=seconds, arrive=depart + seconds, walk_meters=meters
    )
