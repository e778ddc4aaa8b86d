"""What lets a second import of a calendar update the first: UIDs that outlast a change of plan.

A revision's result carries the first plan's identity, and the events that earlier plans had and it
has not, so that a calendar can be told to cancel them.
"""

import datetime as dt
import json
import uuid
from collections import Counter
from collections.abc import Iterator

from tripsmith.model.itinerary import Calendar, Events, FirstPlan, Itinerary
from tripsmith.model.planned_day import PlannedDay
from tripsmith.model.stops import DoneStop, Stop
from tripsmith.shapes import Shape
from tripsmith.text import one_line

# Changing this, or what goes into a UID, would double the events of everyone who imports again.
_UID_NAMESPACE = uuid.UUID("6f1d0c5e-8f4b-4a57-9c1e-3b7a2d94e6a1")
MOST_CANCELLED = 1_000


class KnownEvents(Shape, frozen=True):
    """All that a calendar may hold of a plan and of those before it."""

    first_plan: FirstPlan
    events: Events


def occasions(plan: Itinerary) -> Iterator[tuple[str, int, int]]:
    """Each event's key, which outlasts a change of plan, and the indexes of its day and step."""
    repeats: Counter[str] = Counter()
    for number, day in enumerate(plan.days):
        for index, step in enumerate(day.steps):
            if step.stop is not None and step.kind == day.stops[step.stop].kind:
                key = _key(day, day.stops[step.stop])
            elif step.stop is None and day.ends[-1] != day.origin:
                key = f"transfer {day.day}"
            else:
                continue
            repeats[key] += 1
            yield f"{key} {repeats[key]}", number, index


def trip_identity(plan: Itinerary) -> uuid.UUID:
    """The same dates, hotels and wish list are the same trip, however it was planned or revised.

    So importing a better plan moves its events, and importing another trip leaves them alone.
    """
    if isinstance(first_plan := _first_plan(plan), str):
        return uuid.UUID(first_plan)
    (ends, places), first = first_plan, plan.days[0].date
    days = [[str(first and first + dt.timedelta(n)), *pair] for n, pair in enumerate(ends)]
    return uuid.uuid5(_UID_NAMESPACE, json.dumps([days, places]))


def cancelled(plan: Itinerary) -> Events:
    return plan.revision.calendar.cancelled if plan.revision else {}


def calendar_of(parent: Itinerary) -> KnownEvents:
    # A trip without dates gets them at each export, so its identity cannot be worked out yet.
    first_plan = str(trip_identity(parent)) if parent.days[0].date else _first_plan(parent)
    return KnownEvents(first_plan, {**cancelled(parent), **events_of(parent)})


def events_of(plan: Itinerary) -> Events:
    days = plan.days
    return {key: (days[n].day, int(days[n].steps[at].start)) for key, n, at in occasions(plan)}


def next_calendar(parent: KnownEvents, revised: Itinerary) -> Calendar:
    # What was done as planned is no longer among the stops, but its event stays.
    done = ((day, stop) for day in revised.days for stop in day.done or ())
    standing = {*events_of(revised), *(f"{_key(d, s)} 1" for d, s in done if s.start is not None)}
    gone = [(key, start) for key, start in parent.events.items() if key not in standing]
    return Calendar(parent.first_plan, dict(gone[-MOST_CANCELLED:]))


def _key(day: PlannedDay, stop: Stop | DoneStop) -> str:
    if stop.kind == "place":
        return f"visit {one_line(stop.id)}"
    return f"ride {stop.shown}" if stop.kind == "ride" else f"{stop.kind} {day.day} {stop.shown}"


def _first_plan(plan: Itinerary) -> FirstPlan:
    if plan.revision:
        return plan.revision.calendar.first_plan
    wishes = [*(stop for day in plan.days for stop in day.visits), *plan.skipped]
    ends = tuple((day.origin.shown, day.ends[-1].shown) for day in plan.days)
    return ends, tuple(sorted(json.dumps([one_line(p.id), p.shown, p.position]) for p in wishes))
