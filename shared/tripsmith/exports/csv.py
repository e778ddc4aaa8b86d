"""A spreadsheet: a row for each start, visit, break and end, then for each place left out."""

import csv
import io
import re
from collections.abc import Iterator
from typing import Any

from tripsmith.exports.options import Options
from tripsmith.exports.text import exact_time
from tripsmith.exports.timeline import Day, Spot, Timeline

COLUMNS = (
    *("day", "date", "kind", "id", "name", "arrive", "start", "end"),
    *("travel_seconds", "wait_seconds", "cost", "rating", "lat", "lon", "reason", "message"),
)

# Excel also starts a cell at a semicolon in much of Europe, and takes the full-width signs for
# formulas in East Asia.
_BEFORE_FORMULA = re.compile(r'(^|;[ "]*)(?=[-=+@\uff1d\uff0b\uff0d\uff20])')


def write(timeline: Timeline, options: Options) -> bytes:
    rows = [
        {"day": day.number, "date": day.date, **row} for day in timeline.days for row in _rows(day)
    ]
    rows += [
        {**_cells("skipped", place.spot), "reason": place.reason, "message": place.message}
        for place in timeline.left_out
    ]
    sheet = io.StringIO()
    writer = csv.DictWriter(sheet, COLUMNS)
    writer.writeheader()
    writer.writerows({column: _inert(cell) for column, cell in row.items()} for row in rows)
    # Without a byte order mark Excel reads UTF-8 in the local code page.
    return sheet.getvalue().encode("utf-8-sig")


def _rows(day: Day) -> Iterator[dict[str, Any]]:
    if not day.steps:
        return
    yield {**_cells("start", day.origin), "start": exact_time(day.start)}
    before = {"ride": 0, "wait": 0}
    for step in day.steps:
        if step.kind in before:
            before[step.kind] = step.seconds
            continue
        yield {
            **_cells("place" if step.kind == "visit" else "break", step.spot),
            "arrive": exact_time(step.start - before["wait"]),
            "start": exact_time(step.start),
            "end": exact_time(step.end),
            "travel_seconds": before["ride"],
            "wait_seconds": before["wait"],
            "cost": step.cost,
            "rating": step.rating,
        }
        before = {"ride": 0, "wait": 0}
    arrival = {"arrive": exact_time(day.end), "travel_seconds": before["ride"]}
    yield {**_cells("end", day.destination), **arrival}


def _cells(kind: str, spot: Spot) -> dict[str, Any]:
    lat, lon = spot.position or (None, None)
    return {"kind": kind, "id": spot.id, "name": spot.name, "lat": lat, "lon": lon}


def _inert(cell: object) -> object:
    """Text that a spreadsheet would run gets an apostrophe first. Numbers stay numbers."""
    if isinstance(cell, float) and cell.is_integer():
        return int(cell)
    return _BEFORE_FORMULA.sub(r"\1'", cell) if isinstance(cell, str) else cell
