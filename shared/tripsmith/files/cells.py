"""The reader of each field's cells."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from tripsmith.files import extras, hours, values
from tripsmith.files.columns import Column
from tripsmith.files.durations import Durations
from tripsmith.files.geometry import degrees, pin_of, point_of
from tripsmith.files.moments import MOMENT_FIELDS, Moments
from tripsmith.files.numbers import Notation, small_number
from tripsmith.files.prices import Prices
from tripsmith.files.report import Note
from tripsmith.files.table import Cell, Table, as_items, as_text
from tripsmith.model.week import WEEKDAYS

Reader = Callable[[Cell, Note], Any]

LON_FIRST = re.compile(r"(?i)^\W*l(on|ng)|l(on|ng)[a-z]*[\W_]*lat|经纬|經緯")
NO_LATITUDE = re.compile(r"[(\[]?-?(9[1-9]|1[0-7]\d)\.")
WITH_NOTES: dict[str, Reader] = {
    "link": pin_of,
    "opening_hours": hours.hours_of,
    "note": extras.note,
    "closed_days": hours.closures_of,
}
PLAIN: dict[str, Callable[[Cell], Any]] = {
    "id": values.identifier,
    "name": values.name,
    **dict.fromkeys(("lat", "to_lat"), partial(degrees, axis="lat")),
    **dict.fromkeys(("lon", "to_lon"), partial(degrees, axis="lon")),
    "to_name": as_text,
    "must_visit": values.flag,
    **dict.fromkeys(("opens", "closes"), as_text),
    "open_days": hours.closures_of_open_days,
    "last_entry": hours.last_entry_of,
    "status": hours.says_closed,
    **dict.fromkeys(("closed", "suspended"), hours.flags_closed),
    "popularity": extras.popularity,
    "url": extras.url,
    "metadata": extras.metadata,
    "meal": extras.meal,
    "when": extras.when,
    "entry_times": extras.entry_times,
    "last_entry_minutes": extras.minutes,
    "on_days": extras.trip_days,
    "order": small_number,
    "after": lambda cell: as_items(cell, "[|;]"),  # A comma may be part of a name.
}


def reader_for(
    column: Column, cells: list[Cell], table: Table, decimal: str | None = None
) -> Reader:
    """Some cells are read by the evidence of their whole column."""
    field = column.field
    if field in ("cost", "visit_minutes"):  # Each different text is evidence once.
        cells = list({repr(cell): cell for cell in cells}.values())
    if field == "cost":
        return Prices(cells, Notation.of(cells, decimal), column.currency).read
    if field == "visit_minutes":
        return Durations(cells, Notation.of(cells, decimal), column.unit_minutes).read
    if field == "priority":
        is_a_requests = column.header == field and table.rows[0].position.noun == "place"
        return values.Priorities(cells, column.header, is_a_requests).read
    if field == "tags":
        return lambda cell, _: values.tags(cell, is_own=column.key == field)
    if field in WEEKDAYS:
        return lambda cell, _: hours.day_hours_of(cell, field)
    if field in MOMENT_FIELDS:
        return Moments(cells, field, column.header).read
    if field == "point":
        past_the_pole = sum(bool(NO_LATITUDE.match(str(cell)[:9])) for cell in cells[:100])
        lon_first = bool(LON_FIRST.search(column.header)) or 2 * past_the_pole > len(cells[:100])
        return lambda cell, note: point_of(cell, note, lon_first, table.takes_lines)
    if field in WITH_NOTES:
        return WITH_NOTES[field]
    read = values.Ratings().read if field == "rating" else PLAIN[field]
    return lambda cell, _: read(cell)
