"""What lets a second import of a calendar update the first: UIDs that outlast a change of plan.

A revision's result carries the first plan's identity, and the events that earlier plans had and it
has not, so that a calendar can be told to cancel them.
"""

import datetime as dt
import json
import uuid
from collections import Counter
from collections.abc import Iterator

from msgspec.structs import replace

from tripsmith.exports.days import Day
from tripsmith.exports.steps import Ride, Stay
from tripsmith.exports.timeline import Timeline, timeline_of
from tripsmith.model.itinerary import Calendar, Events, FirstPlan, Itinerary
from tripsmith.model.stops import DoneStop, Stop
from tripsmith.shapes import Shape

# Changing this, or what goes into a UID, would double the events of everyone who imports again.
_UID_NAMESPACE = uuid.UUID("6f1d0c5e-8f4b-4a57-9c1e-3b7a2d94e6a1")
MOST_CANCELLED = 1_000


class KnownEvents(Shape, frozen=True):
    """All that a calendar may hold of a plan and of those before it."""

    first_plan: FirstPlan
    events: Events


def occasions(timeline: Timeline) -> Iterator[tuple[str, Day, Ride | Stay]]:
    """The steps that get an event, each with a key that outlasts a change of plan."""
    repeats: Counter[str] = Counter()
    for day in timeline.days:
        for step in day.timeline:
            if isinstance(step, Stay) and step.kind == step.at.kind:
                key = _key(day.day, step.at)
            elif isinstance(step, Ride) and step.to == day.ends[-1] != day.origin:
                key = f"transfer {day.day}"
            else:
                continue
            repeats[key] += 1
            yield f"{key} {repeats[key]}", day, step


def trip_identity(timeline: Timeline) -> uuid.UUID:
    """The same dates, hotels and wish list are the same trip, however it was planned or revised.

    So importing a better plan moves its events, and importing another trip leaves them alone.
    """
    if isinstance(first_plan := _first_plan(timeline), str):
        return uuid.UUID(first_plan)
    (ends, places), first = first_plan, timeline.days[0].date
    days = [[str(first and first + dt.timedelta(n)), *pair] for n, pair in enumerate(ends)]
    return uuid.uuid5(_UID_NAMESPACE, json.dumps([days, places]))


def cancelled(itinerary: Itinerary) -> Events:
    return itinerary.revision.calendar.cancelled if itinerary.revision else {}


def calendar_of(parent: Itinerary) -> KnownEvents:
    timeline = timeline_of(parent)
    # A trip without dates gets them at each export, so its identity cannot be worked out yet.
    first_plan = str(trip_identity(timeline)) if parent.days[0].date else _first_plan(timeline)
    return KnownEvents(first_plan, {**cancelled(parent), **_events(timeline)})


def events_of(plan: Itinerary) -> Events:
    return _events(timeline_of(replace(plan, skipped=())))


def _events(timeline: Timeline) -> Events:
    return {key: (day.day, int(step.start)) for key, day, step in occasions(timeline)}


def next_calendar(parent: KnownEvents, revised: Itinerary) -> Calendar:
    timeline = timeline_of(replace(revised, skipped=()))
    standing = {key for key, _, _ in occasions(timeline)}
    # What was done as planned is no longer among the stops, but its event stays.
    for day in timeline.days:
        done = (stop for stop in day.done or () if stop.start is not None)
        standing |= {f"{_key(day.day, stop)} 1" for stop in done}
    gone = [(key, start) for key, start in parent.events.items() if key not in standing]
    return Calendar(parent.first_plan, dict(gone[-MOST_CANCELLED:]))


def _key(day: int, stop: Stop | DoneStop) -> str:
    if stop.kind == "ride":
        return f"ride {stop.name}"
    return f"visit {stop.id}" if stop.kind == "place" else f"{stop.kind} {day} {stop.name}"


def _first_plan(timeline: Timeline) -> FirstPlan:
    if timeline.revision:
        return timeline.revision.calendar.first_plan
    wishes = [*(stop for day in timeline.days for stop in day.visits), *timeline.skipped]
    ends = tuple((day.origin.name, day.ends[-1].name) for day in timeline.days)
    return ends, tuple(sorted(json.dumps([each.id, each.name, each.position]) for each in wishes))
