"""What lets a second import of a calendar update the first: UIDs that outlast a change of plan.

A revision's result carries the first plan's identity, and the events that earlier plans had and it
has not, so that a calendar can be told to cancel them.
"""

import datetime as dt
import json
import uuid
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from tripsmith.exports.days import Day
from tripsmith.exports.spots import Result
from tripsmith.exports.steps import Step
from tripsmith.exports.text import printable
from tripsmith.exports.timeline import Timeline, read_timeline

# Changing this, or what goes into a UID, would double the events of everyone who imports again.
_UID_NAMESPACE = uuid.UUID("6f1d0c5e-8f4b-4a57-9c1e-3b7a2d94e6a1")
_MOST_CANCELLED = 1_000


def occasions(timeline: Timeline) -> Iterator[tuple[str, Day, Step]]:
    """The steps that get an event, each with a key that outlasts a change of plan."""
    repeats: Counter[str] = Counter()
    for day in timeline.days:
        for step in day.steps:
            if step.kind == "visit":
                key = f"visit {step.spot.id}"
            elif step.kind == "break":
                key = f"break {day.number} {step.spot.name}"
            elif step.kind == "ride" and step.spot == day.ends[-1] != day.origin:
                key = f"transfer {day.number}"
            else:
                continue
            repeats[key] += 1
            yield f"{key} {repeats[key]}", day, step


def trip_identity(timeline: Timeline) -> uuid.UUID:
    """The same dates, hotels and wish list are the same trip, however it was planned or revised.

    So importing a better plan moves its events, and importing another trip leaves them alone.
    """
    first_plan = timeline.revision.get("calendar", {}).get("first_plan") or _first_plan(timeline)
    if isinstance(first_plan, str):
        return uuid.UUID(first_plan)
    return _identity(first_plan, timeline.days[0].date)


def sequence(timeline: Timeline) -> int:
    """Calendars ignore an event that they have unless this has risen."""
    return int(timeline.revision.get("number", 0))


def cancelled(timeline: Timeline) -> dict[str, list[int]]:
    """By key, the day and the second at which each cancelled event last started."""
    return dict(timeline.revision.get("calendar", {}).get("cancelled", {}))


def calendar_of(result: Result) -> dict[str, Any]:
    """What `next_calendar` needs of a revision's parent. Ready for JSON."""
    timeline = read_timeline(result)
    first_plan = timeline.revision.get("calendar", {}).get("first_plan") or _first_plan(timeline)
    # A trip without dates gets them at each export, so its identity cannot be worked out yet.
    if timeline.days[0].date:
        first_plan = str(trip_identity(timeline))
    events = {key: [day.number, step.start] for key, day, step in occasions(timeline)}
    return {"first_plan": first_plan, "events": cancelled(timeline) | events}


def next_calendar(parent: Mapping[str, Any], result: Result) -> dict[str, Any]:
    standing = {key for key, _, _ in occasions(read_timeline(result))}
    # What was done as planned is no longer among the stops, but its event stays.
    for day in result["days"]:
        for stop in (stop for stop in day.get("done", ()) if stop["start"]):
            is_break = stop["kind"] == "break"
            name = f"{day['day']} {printable(stop['name'])}" if is_break else printable(stop["id"])
            standing.add(f"{'break' if is_break else 'visit'} {name} 1")
    gone = [(key, start) for key, start in parent["events"].items() if key not in standing]
    return {"first_plan": parent["first_plan"], "cancelled": dict(gone[-_MOST_CANCELLED:])}


def _first_plan(timeline: Timeline) -> list[list[Any]]:
    wishes = [visit.spot for day in timeline.days for visit in day.visits]
    wishes += [place.spot for place in timeline.left_out]
    ends = [[day.origin.name, day.ends[-1].name] for day in timeline.days]
    return [ends, sorted(json.dumps([spot.id, spot.name, spot.position]) for spot in wishes)]


def _identity(first_plan: list[list[Any]], first_date: dt.date | None) -> uuid.UUID:
    ends, places = first_plan
    days = [
        [str(first_date and first_date + dt.timedelta(n)), *pair] for n, pair in enumerate(ends)
    ]
    return uuid.uuid5(_UID_NAMESPACE, json.dumps([days, places]))
