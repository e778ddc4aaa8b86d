"""Each day's hours, ends and breaks."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, time, timedelta
from itertools import pairwise

from tripsmith.errors import Faults
from tripsmith.limits import MAX_PLACES
from tripsmith.model.day import DAY_SECONDS, NEVER, Day
from tripsmith.model.pace import PACES, Pace, defaults
from tripsmith.model.tags import tag_key
from tripsmith.model.trip import Notice, Trip
from tripsmith.request.breaks import breaks_of, read_breaks
from tripsmith.request.defaults import breaks_on, first, pace_of
from tripsmith.request.ends import Ends
from tripsmith.request.spec import DaySpec, TripSpec
from tripsmith.request.stages import Stage
from tripsmith.shapes import overlaid
from tripsmith.text import brief_clock
from tripsmith.travel.zones import zone_info

_NO_PACE = Pace(NEVER, NEVER, 0)


def lay_out_days(spec: TripSpec, stages: list[Stage], ends: Ends, faults: Faults) -> list[Day]:
    """What a day does not say is the trip's, or else the pace's, whose limits are soft."""
    pace = pace_of(spec)
    usual = defaults(pace)
    usual_breaks = read_breaks(breaks_on(spec, DaySpec()), "/breaks", usual.inside, faults)
    days = []
    for index, (said, stage) in enumerate(zip(spec.each_day, stages, strict=True)):
        pointer = f"/days/{index}"
        own = overlaid(spec.facts.days[index], said) if spec.facts.days else said
        start, end = _hours(spec, own, pointer, faults)
        limits = PACES[own.pace or pace] if pace else _NO_PACE
        usual_return = "forbid" if own.destination else spec.late_return or usual.late_return
        busy = first(own.max_busy_seconds, default=spec.max_busy_seconds)
        walk_km = first(own.max_walk_km, default=spec.max_walk_km)
        margin = first(own.booking_margin_seconds, default=spec.booking_margin_seconds)
        end_is_default = said.end_time is None and spec.end_time is None
        day = Day(
            origin=ends.node(stage.origin) if stage.origin else ends.hotels[0],
            destination=ends.node(stage.destination) if stage.destination else ends.hotels[0],
            start=start,
            end=end,
            may_return_late=(own.late_return or usual_return) == "penalize",
            max_places=first(own.max_places, spec.max_places_per_day, default=MAX_PLACES),
            open_end=bool(own.open_end),
            ends_at_hotel=stage.ends_at_hotel,
            end_is_default=end_is_default,
            end_is_due=not (end_is_default or stage.ends_at_hotel or own.open_end or stage.rides),
            chooses_origin=not stage.origin,
            chooses_destination=not stage.destination,
            max_busy_seconds=first(busy, default=limits.max_busy_seconds),
            max_walk_meters=limits.max_walk_meters if walk_km is None else round(walk_km * 1_000),
            booking_margin_seconds=first(margin, default=limits.booking_margin_seconds),
            busy_is_soft=bool(pace) and busy is None,
            walk_is_soft=bool(pace) and walk_km is None,
            margin_is_soft=bool(pace) and margin is None,
            pace=own.pace or pace,
            avoid=tuple(dict.fromkeys(map(tag_key, own.avoid or ()))),
            is_locked=bool(own.locked),
            visits_from=own.visits_from or 0,
        )
        breaks = usual_breaks
        if own.breaks is not None:
            breaks = read_breaks(own.breaks, f"{pointer}/breaks", usual.inside, faults)
        days.append(replace(day, breaks=breaks_of(day, breaks)))
    return days


def _hours(spec: TripSpec, own: DaySpec, pointer: str, faults: Faults) -> tuple[int, int]:
    usual = defaults(pace_of(spec))
    start = first(own.start_time, spec.start_time, default=usual.start_time)
    end = first(own.end_time, spec.end_time, default=usual.end_time)
    if end < start:
        end += DAY_SECONDS
    if not start < end <= start + DAY_SECONDS:
        is_trips = own.start_time is None and own.end_time is None
        source, at = (spec, "") if is_trips else (own, pointer)
        faults.add(
            f"{at}/start_time" if source.end_time is None else f"{at}/end_time",
            f"A day from {brief_clock(start)} to {brief_clock(end)} must last more than no time "
            'and at most 24 hours. A whole day is "00:00" to "24:00".',
        )
    return start, end


def day_notices(spec: TripSpec, trip: Trip) -> Iterator[Notice]:
    """What is allowed but probably not meant."""
    nodes = trip.nodes
    today = max((n for n, own in enumerate(spec.each_day) if own.calls_made is not None), default=0)
    for number, (before, day) in enumerate(pairwise(trip.days), start=2):
        slept, woke = nodes[before.destination], nodes[day.origin]
        is_same = slept == woke or (slept.spot is not None and slept.spot == woke.spot)
        if not is_same and not before.open_end:
            yield Notice(
                "days_not_joined",
                f"Day {number} starts at {woke.label}, but day {number - 1} ends at "
                f"{slept.label}. No ride between them is planned.",
                [slept.id, woke.id],
            )
        has_ride = len(trip.stretches(before)) > 1
        if before.end > day.start + DAY_SECONDS and not has_ride and number - 2 >= today:
            yield Notice(
                "days_overlap",
                f"Day {number - 1} runs past midnight until {brief_clock(before.end % DAY_SECONDS)}"
                f", which is after day {number} starts.",
            )
    for field in ("start_time", "end_time"):
        said = (getattr(each, field) is not None for each in (spec, *spec.each_day))
        if all(said):
            yield Notice(
                "time_unused", f"Every day has its own `{field}`, so the trip's is not used."
            )
    for index in range(len(trip.days)):
        if _has_clock_change(trip, index):
            yield Notice(
                "clock_change",
                f"The clocks change during day {index + 1}. Its times are planned as if they "
                "did not, so check those after the change.",
            )


def _has_clock_change(trip: Trip, index: int) -> bool:
    on, day = trip.date_of(index), trip.days[index]
    zone = trip.zone_of(trip.nodes[day.origin])
    if on is None or zone is None:
        return False
    midnight = datetime.combine(on, time(), zone_info(zone))
    start, end = (midnight + timedelta(seconds=seconds) for seconds in (day.start, day.end))
    return start.utcoffset() != end.utcoffset()
