"""A table's rows as places, in the fields that a request uses.

A cell that cannot be read is left unknown, and its text goes into its place's note.
"""

import re
from collections import Counter
from functools import partial
from typing import Any, NamedTuple

from marshmallow import ValidationError

from tripsmith.errors import RequestError
from tripsmith.files.cells import reader_for
from tripsmith.files.columns import LOCATION_FIELDS, field_of
from tripsmith.files.extras import count_in_rating
from tripsmith.files.geometry import LatLon, NotAPlaceError, name_in
from tripsmith.files.hours import HOURS_FIELDS, UNKNOWN, UNKNOWN_HOURS, check_amount, combined_hours
from tripsmith.files.limits import MAX_UNREAD_CELLS
from tripsmith.files.mapping import location_sources, map_columns, other_name_headers
from tripsmith.files.moments import MOMENT_FIELDS
from tripsmith.files.report import (
    AmbiguousError,
    CellError,
    FileError,
    PartlyReadError,
    Position,
    Report,
    quote,
)
from tripsmith.files.schedule import booking_of, fit_lengths, settle_evenings
from tripsmith.files.table import Cells, Row, Table, as_plain, is_placeholder, shown
from tripsmith.files.values import is_called_off
from tripsmith.hours import HoursError
from tripsmith.limits import MAX_NOTE_CHARACTERS
from tripsmith.model.tags import is_restaurant
from tripsmith.model.week import WEEKDAYS
from tripsmith.request.schema import PlaceSchema, read_place

FIELD_ORDER = ("id", "name", "visit_minutes", "opening_hours", "rating", "cost")
FLIGHT = r"flights?|flight ([a-z]\w|\d[a-z]) ?\d+\b.*"
JOURNEY = f"travel|transport(ation)?|transit|transfer|traffic|commute|traslado|이동|移動|{FLIGHT}"
SCENIC = re.compile(r"(?i)\b(helicopter|balloon|scenic|seaplane|tour|over)\b")
MEAL = re.compile(r"(?i)(lunch|dinner)\b(?! (concert|recital|talk|lecture))")
_END_FIELDS = ("to_name", "to_lat", "to_lon")
_OWN_TO_A_ROW = ("id", "name", "lat", "lon")
_SHORT_TEXT = 200
"""No id or name of this length is too long for a request."""
# Their readers check these, and opening hours are slow to read twice.
_UNCHECKED = ("opening_hours", "lat", "lon", "tags", "after", "date")
_CHECKED = {each.data_key: each for each in PlaceSchema(exclude=_UNCHECKED).fields.values()}

_Outcome = tuple[Any, list[str], CellError | None]
"""A cell's value, what was assumed of it, and what could not be read."""


class Entry(NamedTuple):
    report: Report
    position: Position
    place: Cells
    other_names: tuple[str, ...]

    @property
    def origin(self) -> str:
        return f"{self.report.name}, {self.position}"


class PlaceReader:
    """Reads each column by the evidence of all its cells."""

    def __init__(self, table: Table, decimal: str | None) -> None:
        self._table = table
        self._report = table.report
        if not table.rows:
            raise self._report.refusal("has no places in it")
        self.columns = map_columns(table)
        check_amount(table, self.columns)
        self._location_sources = location_sources(self.columns)
        self._readers = {
            field: reader_for(column, table.values(column.header), table, decimal)
            for field, column in self.columns.items()
        }
        self._fields = [
            field
            for field in dict.fromkeys([*FIELD_ORDER, *self.columns])
            if field in self.columns and field not in (*LOCATION_FIELDS, "link")
        ]
        self._headers = {field: (c.header, *c.spares) for field, c in self.columns.items()}
        self._other_names = other_name_headers(table, self.columns)
        self._status_headers = [each for each in table.columns if field_of(each) == "status"]
        self._failures = Counter[str]()
        self._remembered: dict[tuple[str, str], _Outcome] = {}
        self._hours_fields, self._moment_fields, self._end_fields = (
            [field for field in group if field in self.columns]
            for group in (HOURS_FIELDS, MOMENT_FIELDS, _END_FIELDS)
        )
        self._unread: list[str] = []
        """The fields of the present row."""
        self.location_fault: FileError | None = None
        """For a table with no location that can be read."""

    @property
    def used(self) -> dict[str, list[str]]:
        """The fields that each column gives."""
        return {
            header: [field for field, headers in self._headers.items() if header in headers]
            for header in self._table.columns
        }

    def entries(self) -> list[Entry]:
        """Faults are left in the table's report, so that all of them can be shown at once."""
        entries = list(filter(None, map(self._entry, self._table.rows)))
        rows = [(entry.position, entry.place) for entry in entries]
        settle_evenings(rows, self._report)
        fit_lengths(rows, self._report)
        return entries

    def _entry(self, row: Row) -> Entry | None:
        self._unread = []
        if any(is_called_off(row.cells.get(header)) for header in self._status_headers):
            self._report.left_out("cancelled or skipped, so left out", row.position)
            return None
        try:
            point = self._locate(row)
        except NotAPlaceError as error:
            name = self._cell(row, "name")[1]
            self._report.left_out(str(error) + (f" ({quote(name)})" if name else ""), row.position)
            return None
        place = {field: self._read(row, field) for field in self._fields}
        kinds = " ".join(place.get("tags") or ()), place.get("name") or ""
        journeys = FLIGHT if point else JOURNEY
        is_journey = any(re.match(rf"(?i)({journeys}) ?(\(|$)", each) for each in kinds)
        if is_journey and not (point and SCENIC.search(kinds[1])):
            self._report.left_out("a journey, not a place, so left out", row.position)
            return None
        if MEAL.match(kinds[1]) and not is_restaurant(tags := place.get("tags") or []):
            place["tags"] = [*tags, "restaurant"]
        place["name"] = place.get("name") or name_in(self._cell(row, "url")[1])
        place["opening_hours"] = self._hours(row, place)
        if self._moment_fields:
            moments = {field: place.pop(field) or {} for field in self._moment_fields}
            place |= {k: v for k, v in booking_of(moments).items() if not place.get(k)}
            if tag := moments.get("section", {}).get("tag"):
                place["tags"] = place.get("tags") or [tag]
        if place.get("rating") is not None and "popularity" not in self.columns:
            place["popularity"] = count_in_rating(self._cell(row, "rating")[1])
        place["lat"], place["lon"] = point or (None, None)
        if self._end_fields:
            place["to"] = self._end(row, {key[3:]: place.pop(key) for key in self._end_fields})
        place["note"] = self._note(row, place.get("note"))
        known = {field: value for field, value in place.items() if value or value == 0}
        others = [shown(row.cells[each]) for each in self._other_names if each in row.cells]
        return Entry(self._report, row.position, known, tuple(others))

    def _cell(self, row: Row, field: str) -> tuple[str, Any]:
        """The header under which the row has this field, and the cell."""
        for header in self._headers.get(field, ()):
            if header in row.cells:
                return header, row.cells[header]
        return "", None

    def _read(self, row: Row, field: str) -> Any:
        header, cell = self._cell(row, field)
        if cell is None:
            return None
        if field in _OWN_TO_A_ROW or type(cell) is not str:
            outcome = self._attempt(field, cell)
        elif (field, cell) in self._remembered:
            outcome = self._remembered[field, cell]
        else:
            outcome = self._remembered[field, cell] = self._attempt(field, cell)
        value, notes, error = outcome
        for text in notes:
            self._report.note(text, row.position, header)
        if error is None:
            return value
        if isinstance(error, NotAPlaceError):
            raise error
        self._keep(row, field, error)
        return value or UNKNOWN if field in WEEKDAYS else value

    def _attempt(self, field: str, cell: Any) -> _Outcome:
        notes: list[str] = []
        if field not in ("id", "name") and is_placeholder(cell):
            is_unknown = field in WEEKDAYS and as_plain(cell) in ("?", "unknown", "tbc", "tbd")
            return UNKNOWN if is_unknown else None, notes, None
        if self._failures.get(field, 0) >= MAX_UNREAD_CELLS:
            return None, [], CellError(f"not tried, after {MAX_UNREAD_CELLS:,} that were not read")
        try:
            value = self._readers[field](cell, notes.append)
            for name, each in value.items() if field in MOMENT_FIELDS else [(field, value)]:
                if name in _CHECKED and not (name in _OWN_TO_A_ROW and len(each) <= _SHORT_TEXT):
                    _check(name, each)
        except CellError as error:
            self._failures[field] += isinstance(error, HoursError | PartlyReadError)
            return error.value if isinstance(error, PartlyReadError) else None, [], error
        return value, notes, None

    def _keep(self, row: Row, field: str, error: CellError) -> None:
        header = self._cell(row, field)[0]
        self._unread.append(field)
        if field in LOCATION_FIELDS and not self.location_fault:
            where = f"{row.position}, column {quote(header)}"
            cause = f"has no coordinates that can be read: {where}: {error}"
            pointer = self._report.pointer_to(row.position, header)
            self.location_fault = self._report.refusal(cause, "required", pointer)
        if isinstance(error, AmbiguousError):
            self._report.fault(str(error), row.position, header, outcome="left blank")
        else:
            self._report.left_out(f"kept in its note: {error}", row.position, header)

    def _note(self, row: Row, note: str | None) -> str:
        if not (kept := self._unread + ["booking"] * ("booking" in self.columns)):
            return note or ""
        cells = dict(self._cell(row, field) for field in kept)
        lines = [
            f"{header}: {shown(cell)}" for header, cell in cells.items() if header and shown(cell)
        ]
        return "\n".join(filter(None, [note, *lines]))[:MAX_NOTE_CHARACTERS]

    def _locate(self, row: Row) -> LatLon | None:
        for fields in self._location_sources:
            values = [self._read(row, field) for field in fields]
            point = values[0] if len(values) == 1 else tuple(values)
            # Geocoders and Google Takeout write 0, 0 for a place that they could not find.
            if point and None not in point and point != (0, 0):
                return point[0], point[1]
        return None

    def _end(self, row: Row, end: Cells) -> Cells | None:
        """Where the visit ends. Half of a position is none."""
        given = {key: value for key, value in end.items() if value not in (None, "")}
        if {"lat", "lon"} <= given.keys():
            return given
        for key in given:
            self._keep(row, f"to_{key}", CellError("an end needs both its latitude and longitude"))
        return None

    def _hours(self, row: Row, place: Cells) -> Any:
        """It takes their parts out of the place."""
        if not (hours := place.get("opening_hours")) and "opening_hours" in self._unread:
            hours = UNKNOWN_HOURS
        if not self._hours_fields:
            return hours
        parts = {field: place.pop(field) for field in self._hours_fields}
        try:
            return combined_hours(hours, parts, partial(self._report.note, position=row.position))
        except CellError as error:
            for field in filter(parts.get, parts):
                self._keep(row, field, error)
            return UNKNOWN_HOURS


def _check(field: str, value: Any) -> None:
    """Holds a value to a request's own rules now, while a fault can still name its cell."""
    try:
        if value not in (None, ""):
            _CHECKED[field].deserialize(value)
    except ValidationError:
        try:
            read_place({"id": "any", field: value})  # Slower, but worded as a request's fault is.
        except RequestError as error:
            raise CellError(f"{quote(value)}: {error.errors[0].detail}") from None
