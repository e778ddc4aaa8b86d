"""A day's spare time comes between its sights and its ride, and before the bags are fetched.

The latest start would put it all in the morning, and leave a flight hanging on every visit.
"""

from dataclasses import replace

from tripsmith.itinerary.schedule import Scheduler
from tripsmith.itinerary.timetable import FREE_TIME_SECONDS, Stop, Timetable
from tripsmith.model.problem import Problem

_CUSHION_SECONDS = 15 * 60


def with_time_before_ride(problem: Problem, scheduler: Scheduler, planned: Timetable) -> Timetable:
    day = planned.day
    if planned.timing_faults or not any(problem.lead_seconds[node] >= 0 for node in day.fixed):
        return planned
    if not set(day.fixed).issubset(planned.route):
        return planned
    if planned.route[0] not in day.fixed and not day.is_resumed:
        start = day.visit_hours[0]
        first = scheduler.timetable(start).visits[0]
        start = max(start, first.start - first.margin_seconds - first.travel_seconds)
        early = scheduler.timetable(min(start, planned.start))
        is_worse = early.timing_faults or early.broken_limits or early.excess > planned.excess
        if not is_worse and _waiting(early) <= _waiting(planned) + FREE_TIME_SECONDS:
            planned = early
    has_bags = problem.lead_seconds[day.fixed[0]] < 0
    return _fetching_late(scheduler, planned) if has_bags else planned


def _waiting(timetable: Timetable) -> int:
    sights = (stop for stop in timetable.visits if stop.node not in timetable.day.fixed)
    return sum(stop.start - stop.arrive for stop in sights)


def _fetching_late(scheduler: Scheduler, planned: Timetable) -> Timetable:
    """The breaks that came between the bags and the ride are taken before the bags."""
    stops, (fetch, station) = list(planned.stops), planned.day.fixed[:2]
    bags, ride = (next(s for s in planned.visits if s.node == node) for node in (fetch, station))
    first, last = stops.index(bags), stops.index(ride)
    if not (first and ride.free_seconds) or any(stop.during for stop in stops[first - 1 : last]):
        return planned
    here, free_at, breaks = stops[first - 1].node, bags.depart, []
    for stop in stops[first + 1 : last]:
        assert stop.pause
        start = max(free_at, stop.pause.earliest_start)
        breaks.append(
            Stop(here, 0, free_at, start, free_at := start + stop.end - stop.start, stop.pause)
        )
    due = ride.start - ride.margin_seconds - _CUSHION_SECONDS
    leave = scheduler.latest_departure(fetch, station, due)
    moved = [_leaving(scheduler, here, bags, free_at), _leaving(scheduler, fetch, ride, leave)]
    moved[0] = moved[0]._replace(start=leave - (bags.end - bags.start), end=leave)
    seconds = sum(s.travel_seconds for s in moved) - bags.travel_seconds - ride.travel_seconds
    meters = sum(s.walk_meters for s in moved) - bags.walk_meters - ride.walk_meters
    is_over = seconds > max(0, planned.day.max_busy_seconds - planned.busy_seconds)
    is_over |= meters > max(0, planned.day.max_walk_meters - planned.walk_meters)
    if moved[0].arrive > moved[0].start or is_over:
        return planned
    stops[first : last + 1] = [*breaks, *moved]
    busy, walk = planned.busy_seconds + seconds, planned.walk_meters + meters
    return replace(planned, stops=stops, busy_seconds=busy, walk_meters=walk)


def _leaving(scheduler: Scheduler, here: int, stop: Stop, depart: int) -> Stop:
    seconds, meters, _ = scheduler.ride(here, stop.node, depart)
    return stop._replace(
        depart=depart, travel_seconds=seconds, arrive=depart + seconds, walk_meters=meters
    )
