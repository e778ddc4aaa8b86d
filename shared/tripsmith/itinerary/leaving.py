"""A day's spare time comes between its sights and its ride, and before the bags are fetched.

The latest start would put it all in the morning, and leave a flight hanging on every visit.
"""

from dataclasses import replace
from itertools import pairwise

from tripsmith.itinerary.schedule import Scheduler
from tripsmith.itinerary.timetable import FREE_TIME_SECONDS, Timetable
from tripsmith.model.problem import Problem

_CUSHION_SECONDS = 15 * 60


def with_time_before_ride(problem: Problem, scheduler: Scheduler, planned: Timetable) -> Timetable:
    day = planned.day
    if planned.timing_faults or not any(problem.lead_seconds[node] >= 0 for node in day.fixed):
        return planned
    if planned.route[0] not in day.fixed and not day.is_resumed:
        start = day.visit_hours[0]
        first = scheduler.timetable(start).visits[0]
        start = max(start, first.start - first.margin_seconds - first.travel_seconds)
        early = scheduler.timetable(min(start, planned.start))
        is_worse = early.timing_faults or early.broken_limits or early.excess > planned.excess
        if not is_worse and _waiting(early) <= _waiting(planned) + FREE_TIME_SECONDS:
            planned = early
    return _fetching_late(problem, scheduler, planned)


def _waiting(timetable: Timetable) -> int:
    sights = (stop for stop in timetable.visits if stop.node not in timetable.day.fixed)
    return sum(stop.start - stop.arrive for stop in sights)


def _fetching_late(problem: Problem, scheduler: Scheduler, planned: Timetable) -> Timetable:
    stops, fetch = list(planned.stops), planned.day.fixed[0]
    for number, (bags, ride) in enumerate(pairwise(stops)):
        is_fetch = bags.is_visit and bags.node == fetch and problem.lead_seconds[fetch] < 0
        if not (is_fetch and ride.is_visit and ride.free_seconds):
            continue
        due = ride.start - ride.margin_seconds - _CUSHION_SECONDS
        depart = scheduler.latest_departure(fetch, ride.node, due)
        seconds, meters, _ = scheduler.ride(fetch, ride.node, depart)
        if depart > bags.end and meters <= ride.walk_meters:
            stops[number] = bags._replace(start=bags.start + depart - bags.end, end=depart)
            stops[number + 1] = ride._replace(
                depart=depart, travel_seconds=seconds, arrive=depart + seconds, walk_meters=meters
            )
            busy = planned.busy_seconds + seconds - ride.travel_seconds
            walk = planned.walk_meters + meters - ride.walk_meters
            return replace(planned, stops=stops, busy_seconds=busy, walk_meters=walk)
    return planned
