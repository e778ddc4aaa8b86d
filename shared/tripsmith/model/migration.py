"""Any released result as today's itinerary. Most fields that came later just take their default."""

from collections.abc import Mapping
from typing import Any, TypeVar

from msgspec.structs import replace

from tripsmith.model.itinerary import Itinerary, Skipped
from tripsmith.model.planned_day import PlannedDay
from tripsmith.shapes import from_json
from tripsmith.text import for_travellers

_WALK_METERS_PER_SECOND = 5 / 3.6

Kind = TypeVar("Kind", bound=Itinerary)


def migrated(kind: type[Kind], result: Mapping[str, Any]) -> Kind:
    """Raises msgspec.ValidationError for what no release wrote."""
    read = from_json(kind, result)
    # Day by day, since a revision kept its parent's past days as they were.
    days = tuple(
        day if "busy_seconds" in written else _from_format_1(day, read)
        for day, written in zip(read.days, result["days"], strict=True)
    )
    summary = read.summary
    if "busy_seconds" not in result["summary"]:
        busy, walked = sum(d.busy_seconds for d in days), sum(d.walk_meters for d in days)
        summary = replace(summary, busy_seconds=busy, walk_meters=walked)
    skipped = tuple(each if each.cause else _with_cause(each) for each in read.skipped)
    return replace(read, days=days, summary=summary, skipped=skipped)


def _with_cause(place: Skipped) -> Skipped:
    """A want of room was said in general and then, where it was known, in particular."""
    particular = place.message.partition(". ")[2] if place.reason == "no_room" else ""
    return replace(place, cause=for_travellers(particular or place.message))


def _from_format_1(day: PlannedDay, trip: Itinerary) -> PlannedDay:
    """A trip had one zone and one mode then, and no distances."""
    mode, zone = trip.travel_mode, trip.timezone
    travel = sum(step.seconds for step in day.steps if step.kind == "travel")
    return replace(
        day,
        origin=replace(day.origin, timezone=day.origin.timezone or zone),
        to=replace(day.to, timezone=day.to.timezone or zone),
        stops=tuple(
            replace(stop, timezone=stop.timezone or zone, travel_mode=mode if stop.id else None)
            for stop in day.stops
        ),
        return_mode=mode if day.return_seconds else None,
        busy_seconds=travel + sum(step.seconds for step in day.steps if step.kind == "place"),
        walk_meters=round(travel * _WALK_METERS_PER_SECOND) if mode == "foot" else 0,
    )
