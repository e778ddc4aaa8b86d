"""Leaving here at this time, when am I there? An earlier start never arrives later.

`LegData` has each leg's time, or on a day that `is_timed` a lower bound for it.
"""

import math
from collections.abc import Sequence
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.links import Follower, Link, call
from tripsmith.kernels.marks import inline, kernel
from tripsmith.kernels.structs import Int32, Struct
from tripsmith.limits import MAX_DAYS, MAX_TIMED_CELLS, MAX_TIMES_OF_DAY
from tripsmith.model.problem import DAY_SECONDS, NEVER
from tripsmith.rules.data import NODE_SLOTS, Data, Nodes

UNSCHEDULED = -1
"""The wait of a ride that keeps to no timetable."""
MIN_SAVING_SECONDS = 180
"""A journey by timetable must be this much quicker than the walk."""
LONG_WALK_SECONDS = 20 * 60
MINUTE_SLOTS = 2 * DAY_SECONDS // 60 + 1
JOURNEY_SLOTS, SURVEY_SLOTS = 10_000_000, 8
_GUESSES = 8


class Curves(Struct):
    """As `model.legs.ByTime`, with a time before all the others and one after."""

    times: Annotated[NDArray[np.int64], MAX_TIMES_OF_DAY + 2]
    factors: Annotated[NDArray[np.float64], MAX_TIMES_OF_DAY + 2]
    columns: Annotated[NDArray[np.int64], MAX_TIMES_OF_DAY + 2]
    """For each time, how far past a leg's `first` cell its seconds are."""
    time_before: Annotated[NDArray[np.int16], MINUTE_SLOTS]
    first: Nodes
    """The cell with a leg's fixed seconds, or 0 if they all are."""
    cells: Annotated[NDArray[np.int32], 1 + 2 * MAX_TIMED_CELLS]


class Journey(Struct):
    """The best one for a traveller who is ready at any time from `ready` to `set_out`."""

    ready: Int32
    set_out: Int32
    arrive: Int32
    earliest: Int32
    """The arrival of the quickest, which may take more changes or more walking."""
    meters: Int32


class Departures(Struct):
    """What is known so far of a trip's journeys by timetable. `transit/departures.py` fills it in.

    A leg's journeys lie side by side, in order, and the last never arrives.
    """

    find: Link
    """Adds the journey for (day, here, there, ready) to those `found`."""
    measure: Link
    """Takes the same, and puts the streets' own walk in place of its estimate."""
    may_find: bool
    """If not, what is not known is guessed."""
    last_arrival: int
    longest_walked: int
    """A walk of so many seconds is taken whatever runs."""
    service: Annotated[NDArray[np.int64], MAX_DAYS]
    """The first day on which the same vehicles run."""
    survey: Annotated[NDArray[np.int64], MAX_DAYS]
    is_surveyed: Annotated[NDArray[np.uint8], MAX_DAYS]
    """If not, its survey is of another service, and good only for guesses."""
    patience: int
    """The most by which a wait may make a quick journey arrive after a long walk would."""
    walk_seconds: Nodes
    walk_meters: Nodes
    unmeasured_seconds: Nodes
    """Of the straight line, if the walk is only an estimate. Otherwise `NEVER`."""
    usual_seconds: Nodes
    """Of a journey that is not known. 0 for a leg that is never ridden."""
    usual_meters: Nodes
    surveyed: Annotated[NDArray[np.int32], SURVEY_SLOTS, NODE_SLOTS, NODE_SLOTS]
    found: Annotated[NDArray[np.int32], MAX_DAYS, NODE_SLOTS, NODE_SLOTS]
    """[survey or service, here, there]: a leg's first journey. The found include the surveyed."""
    counts: Annotated[NDArray[np.uint16], JOURNEY_SLOTS]
    """Of the leg whose journeys begin there."""
    journeys: Annotated[Sequence[Journey], JOURNEY_SLOTS]


curves_at, departures_at = Follower(Curves), Follower(Departures)


@inline
def _at_time(curves: Curves, first: int, time: int) -> float:
    return float(curves.cells[first + curves.columns[time]] * curves.factors[time])


@inline
def _by_curve(curves: Curves, first: int, leave: int) -> int:
    """Linear between two times, unless waiting for a later one arrives sooner."""
    time = int(curves.time_before[min(leave // 60, MINUTE_SLOTS - 1)])
    while curves.times[time + 1] <= leave:
        time += 1
    seconds, then = _at_time(curves, first, time), _at_time(curves, first, time + 1)
    since, span = leave - curves.times[time], curves.times[time + 1] - curves.times[time]
    is_shut = since > 0 and max(seconds, then) >= NEVER
    seconds = NEVER if is_shut else seconds + (then - seconds) * since / span
    while curves.times[time + 1] - leave < seconds:
        time += 1
        seconds = min(seconds, curves.times[time] - leave + _at_time(curves, first, time))
    return min(int(curves.cells[first]) + math.ceil(seconds - 1e-6), NEVER)


@kernel
def next_journey(known: Departures, day: int, here: int, there: int, ready: int) -> tuple[int, int]:
    """The leg's first journey, and its first that has not left by `ready`."""
    first = int(known.found[known.service[day], here, there])
    if not first and (known.is_surveyed[day] or not known.may_find):
        first = int(known.surveyed[known.survey[day], here, there])
    index, count = first, int(known.counts[first])
    while count > 1:
        half = count >> 1
        index += half * int(known.journeys[index + half - 1].set_out < ready)
        count -= half
    return first, index


@inline
def _guessed_arrival(known: Departures, first: int, index: int, leave: int, usual: int) -> int:
    """Between two known journeys. After the last, there may be more for half of the gap."""
    later, arrive = known.journeys[index], leave + usual
    if index > first:
        earlier = known.journeys[index - 1]
        is_over = later.arrive >= NEVER and leave - earlier.set_out > later.ready - leave
        arrive = NEVER if is_over else max(arrive, earlier.arrive)
    return int(min(arrive, later.arrive))


@inline
def _first_arrival(
    known: Departures, day: int, here: int, there: int, leave: int
) -> tuple[int, int, int]:
    """On foot, or by any journey that is the best when it sets out."""
    walk, usual = int(known.walk_seconds[here, there]), int(known.usual_seconds[here, there])
    patience = min(max(walk - LONG_WALK_SECONDS, 0), known.patience)
    arrive, meters = min(leave + walk + patience, NEVER), int(known.walk_meters[here, there])
    ready, wait, first, index = leave, UNSCHEDULED, 0, -1
    while usual and walk > known.longest_walked and ready < min(arrive, known.last_arrival):
        if index < 0:
            first, index = next_journey(known, day, here, there, ready)
        if known.journeys[index].ready > ready and known.may_find:
            call(known.find, day, here, there, ready)
            first, index = next_journey(known, day, here, there, ready)
        journey = known.journeys[index]
        if journey.ready > ready:
            guess = _guessed_arrival(known, first, index, leave, usual)
            if wait == UNSCHEDULED and guess < arrive - patience // 2:
                return guess - leave, int(known.usual_meters[here, there]), wait
            break
        if journey.arrive >= NEVER or journey.earliest > arrive:
            break
        is_quick = journey.arrive - journey.set_out < walk - MIN_SAVING_SECONDS
        if is_quick and journey.arrive <= arrive:
            arrive, meters, wait = journey.arrive, journey.meters, journey.set_out - leave
            if journey.earliest == arrive:
                break
        ready, index = journey.set_out + 1, index + 1
    return walk if wait == UNSCHEDULED else arrive - leave, meters, wait


@kernel
def by_timetable(
    known: Departures, day: int, here: int, there: int, leave: int
) -> tuple[int, int, int]:
    """A walk is measured unless a ride would beat even the straight line."""
    for _ in range(2):
        seconds, meters, wait = _first_arrival(known, day, here, there, leave)
        straight = known.unmeasured_seconds[here, there] if known.may_find else NEVER
        is_beaten = seconds < straight - MIN_SAVING_SECONDS and straight > known.longest_walked
        if straight >= NEVER or is_beaten:
            break
        call(known.measure, day, here, there, leave)
    return seconds, meters, wait


@kernel
def ride(data: Data, day: int, here: int, there: int, leave: int) -> tuple[int, int, int]:
    """Its seconds with any wait, its meters on foot, and how much later one could set out."""
    rules = data.days[day]
    legs = data.legs[rules.table]
    seconds = int(legs.ride_from[here, there])
    first = int(curves_at(legs.curves).first[here, there]) if legs.curves.address else 0
    if first and leave < NEVER:
        seconds = max(seconds, _by_curve(curves_at(legs.curves), first, int(leave)))
    elif rules.is_scheduled and leave < NEVER:
        return by_timetable(departures_at(data.departures), day, here, there, int(leave))
    return seconds, int(legs.walk_from[here, there]), UNSCHEDULED


@kernel
def latest_departure(data: Data, day: int, here: int, there: int, arrive_by: int) -> int:
    """The inverse of `ride`. It is before the day's start if no later one will do."""
    early, late = data.days[day].start - 1, int(arrive_by) + 1
    leave = int(arrive_by - data.legs[data.days[day].table].ride_from[here, there])
    for attempt in range(64):
        if late - early < 2:
            break
        if attempt > _GUESSES or not early < leave < late:
            leave = (early + late) // 2 if attempt else early + 1
        seconds, _, wait = ride(data, day, here, there, leave)
        spare = int(arrive_by) - leave - seconds
        if spare < 0:
            late, leave = leave, leave + spare
        else:
            early = leave + max(wait, 0)
            leave = early + (max(spare, 1) if wait == UNSCHEDULED else 1)
    return early
