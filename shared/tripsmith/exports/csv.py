"""A spreadsheet: a row for each start, visit, break and end, then for each place left out."""

import csv
import io
import json
import re
from collections.abc import Iterator
from typing import Any

from tripsmith.exports.days import Day
from tripsmith.exports.options import Options
from tripsmith.exports.spots import Spot
from tripsmith.exports.steps import Step
from tripsmith.exports.text import duration, exact_time
from tripsmith.exports.timeline import Timeline

COLUMNS = (
    *("day", "date", "kind", "id", "name", "arrive", "start", "end"),
    *("travel_seconds", "wait_seconds", "cost", "rating", "lat", "lon", "reason", "message"),
    *("remedies", "travel_mode", "travel_meters", "legs", "free_seconds", "during", "meal"),
    *("booked", "suggested", "guessed", "nearby", "timezone", "start_at", "end_at", "holiday"),
    *("currency", "note", "url", "tags", "metadata", "title", "attribution"),
)

# Excel also starts a cell at a semicolon in much of Europe, and takes the full-width signs for
# formulas in East Asia. There a line break inside a quoted note also starts a row.
_BEFORE_FORMULA = re.compile(r'(^|[;\n][ "]*)(?=[-=+@\uff1d\uff0b\uff0d\uff20])')


def write(timeline: Timeline, options: Options) -> bytes:
    rows = [
        {"day": day.number, "date": day.date, "holiday": day.holiday, **row}
        for day in timeline.days
        for row in _rows(day)
    ]
    rows += [
        _cells("skipped", place.spot)
        | {"reason": place.reason, "message": place.message, "remedies": place.advice}
        | {"suggested": "yes" if place.is_suggested else ""}
        for place in timeline.left_out
    ]
    rows += [
        _cells("other_hotel", hotel) | {"message": f"{duration(max(0, seconds))} more travel"}
        for hotel, seconds in timeline.other_hotels
    ]
    # On every row, so that they outlast sorting and filtering.
    trip = {
        "currency": timeline.currency,
        "title": timeline.own_title,
        "attribution": timeline.attribution,
    }
    rows = [row | trip for row in rows]
    sheet = io.StringIO()
    writer = csv.DictWriter(sheet, COLUMNS)
    writer.writeheader()
    writer.writerows({column: _inert(cell) for column, cell in row.items()} for row in rows)
    # Without a byte order mark Excel reads UTF-8 in the local code page.
    return sheet.getvalue().encode("utf-8-sig")


def _rows(day: Day) -> Iterator[dict[str, Any]]:
    if not day.steps:
        return
    start_at = day.start_at and day.start_at.isoformat()
    yield {**_cells("start", day.origin), "start": exact_time(day.start), "start_at": start_at}
    before: dict[str, Step] = {}
    for step in day.steps:
        if step.during:
            yield _stay(step, {})
        elif step.kind in ("visit", "break"):
            yield _stay(step, before)
            before = {}
        else:
            before[step.kind] = step
    if not day.has_open_end:
        arrival = {"arrive": exact_time(day.end), "end_at": day.end_at and day.end_at.isoformat()}
        yield _cells("end", day.destination) | arrival | _travel(before.get("ride"))


def _stay(step: Step, before: dict[str, Step]) -> dict[str, Any]:
    """`before` holds the ride, the free time and the wait that lead to a visit or break."""
    free, wait = (before[kind].seconds if kind in before else 0 for kind in ("free", "wait"))
    return {
        **_cells("place" if step.kind == "visit" else "break", step.spot),
        **_travel(before.get("ride")),
        "arrive": exact_time(step.start - free - wait),
        "start": exact_time(step.start),
        "end": exact_time(step.end),
        "wait_seconds": free + wait,
        "free_seconds": free,
        "cost": step.cost,
        "rating": step.rating,
        "during": step.during,
        "meal": step.meal,
        "booked": "yes" if step.is_booked else "",
        "suggested": "yes" if step.is_suggested else "",
        "guessed": ", ".join(step.guessed),
        "nearby": ", ".join(f"{each.spot.name} ({each.facts})" for each in step.nearby),
        "timezone": step.timezone,
        "start_at": step.start_at and step.start_at.isoformat(),
        "end_at": step.end_at and step.end_at.isoformat(),
    }


def _travel(ride: Step | None) -> dict[str, Any]:
    if not ride:
        return {"travel_seconds": 0}
    return {
        "travel_seconds": ride.seconds,
        "travel_mode": ride.mode,
        "travel_meters": ride.meters,
        "legs": ". ".join(map(str, ride.legs)),
    }


def _cells(kind: str, spot: Spot) -> dict[str, Any]:
    lat, lon = spot.position or (None, None)
    return {
        **{"kind": kind, "id": spot.id, "name": spot.name, "lat": lat, "lon": lon},
        **{"note": spot.note, "url": spot.url, "tags": ", ".join(spot.tags)},
        "metadata": json.dumps(spot.metadata, ensure_ascii=False) if spot.metadata else "",
    }


def _inert(cell: object) -> object:
    """Text that a spreadsheet would run gets an apostrophe first. Numbers stay numbers."""
    if isinstance(cell, float) and cell.is_integer():
        return int(cell)
    return _BEFORE_FORMULA.sub(r"\1'", cell) if isinstance(cell, str) else cell
