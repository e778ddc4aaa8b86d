"""A spreadsheet: a row for each start, stop and end, then for each place left out."""

import csv
import io
import json
import re
from collections.abc import Iterator

from tripsmith.exports.days import Day
from tripsmith.exports.options import Options
from tripsmith.exports.steps import nearby_named
from tripsmith.exports.timeline import Timeline
from tripsmith.model.stops import Point, Way
from tripsmith.shapes import Clock, Instant
from tripsmith.text import duration

Row = dict[str, object]

COLUMNS = (
    *("day", "date", "kind", "id", "name", "arrive", "start", "end"),
    *("travel_seconds", "wait_seconds", "cost", "rating", "lat", "lon", "reason", "message"),
    *("remedies", "travel_mode", "travel_meters", "legs", "free_seconds", "during", "meal"),
    *("booked", "suggested", "guessed", "nearby", "timezone", "start_at", "end_at", "holiday"),
    *("currency", "note", "url", "tags", "metadata", "title", "attribution"),
    *("purpose", "spare_seconds", "ride_mode", "from", "to"),
)

# Excel also starts a cell at a semicolon in much of Europe, and takes the full-width signs for
# formulas in East Asia. There a line break inside a quoted note also starts a row.
_BEFORE_FORMULA = re.compile(r'(^|[;\n][ "]*)(?=[-=+@\uff1d\uff0b\uff0d\uff20])')


def write(timeline: Timeline, options: Options) -> bytes:
    rows = [
        row | {"day": day.day, "date": day.date, "holiday": day.holiday}
        for day in timeline.days
        for row in _rows(day)
    ]
    rows += [
        _cells("skipped", place) | {"remedies": timeline.advice(place)}
        for place in timeline.skipped
    ]
    rows += [
        _cells("other_hotel", hotel)
        | {"message": f"{duration(max(0, hotel.extra_travel_seconds))} more travel"}
        for hotel in timeline.hotel_alternatives
    ]
    # On every row, so that they outlast sorting and filtering.
    trip = {name: getattr(timeline, name) for name in ("currency", "title", "attribution")}
    rows = [row | trip for row in rows]
    sheet = io.StringIO()
    writer = csv.DictWriter(sheet, COLUMNS)
    writer.writeheader()
    writer.writerows({column: _inert(cell) for column, cell in row.items()} for row in rows)
    # Without a byte order mark Excel reads UTF-8 in the local code page.
    return sheet.getvalue().encode("utf-8-sig")


def _rows(day: Day) -> Iterator[Row]:
    if not day.steps:
        return
    yield _cells("start", day.origin) | {"start": day.start, "start_at": day.start_at}
    for stop in day.stops:
        row = _cells(stop.kind, stop) | _travel(stop.way)
        row |= {"wait_seconds": stop.start - stop.arrive, "nearby": tuple(nearby_named(stop))}
        row["to"] = None if stop.exit is stop else stop.exit.name
        if stop.ride:
            row |= {"ride_mode": stop.ride.mode, "from": stop.ride.origin.name}
        yield row if stop.kind == "place" else row | {"cost": None}
    if not day.open_end:
        arrival = {"arrive": day.end, "end_at": day.end_at}
        yield _cells("end", day.to) | arrival | _travel(day.way_back)


def _travel(way: Way) -> Row:
    return {
        "travel_seconds": way.seconds,
        "travel_mode": way.mode if way.seconds else None,
        "travel_meters": way.meters if way.seconds else None,
        "legs": ". ".join(map(str, way.legs or ())),
    }


def _cells(kind: str, point: Point) -> Row:
    """The columns that are named as its own fields."""
    return {name: getattr(point, name, None) for name in COLUMNS} | {"kind": kind}


def _inert(cell: object) -> object:
    """Text that a spreadsheet would run gets an apostrophe first. Numbers stay numbers."""
    match cell:
        case bool():
            return "yes" * cell
        case Clock() | Instant():
            return cell.written()
        case float() if cell.is_integer():
            return int(cell)
        case tuple():
            cell = ", ".join(cell)
        case dict():
            cell = json.dumps(cell, ensure_ascii=False) if cell else ""
    return _BEFORE_FORMULA.sub(r"\1'", cell) if isinstance(cell, str) else cell
