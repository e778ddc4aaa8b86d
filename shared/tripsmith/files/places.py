"""A table's rows as places, in the fields that a request uses."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from tripsmith.files.cells import Reader, reader_for
from tripsmith.files.columns import LOCATION_FIELDS, Column
from tripsmith.files.extras import count_in_rating
from tripsmith.files.geometry import LatLon, NotAPlaceError
from tripsmith.files.hours import HOURS_FIELDS, TIME_FIELDS, UNKNOWN, check_amount, combined_hours
from tripsmith.files.limits import MAX_ROWS, TOO_MANY_ROWS
from tripsmith.files.mapping import location_sources, map_columns, other_name_headers
from tripsmith.files.numbers import decimal_marks, only
from tripsmith.files.report import CellError, Position, listing, quote
from tripsmith.files.table import Row, Table, is_placeholder, plain_or_empty
from tripsmith.model.catalog import Place
from tripsmith.model.week import WEEKDAYS

WHEN_BLANK = {
    "visit_minutes": "the default length of a visit applies",
    "opening_hours": "taken as always open",
    "cost": "taken as free",
    "rating": "taken as unrated",
}
HOW_TO_LOCATE = (
    "find its places by name in a region, with --catalog REGION or ?match=REGION, or add the "
    "columns lat and lon"
)
FIELD_ORDER = ("id", "name", "visit_minutes", "opening_hours", "rating", "cost")
NUMBER_FIELDS = ("lat", "lon", "rating", "cost", "visit_minutes")


@dataclass(frozen=True)
class Entry:
    """`identity` is what else in its row tells the place from another with the same fields."""

    position: Position
    place: Place
    identity: object = None

    @property
    def label(self) -> str:
        return quote(self.place.get("name", self.place.get("id", "this place")))


class PlaceReader:
    """Reads each column by the evidence of all its cells."""

    def __init__(self, table: Table, decimal: str | None) -> None:
        self._table = table
        self._report = table.report
        if not table.rows:
            raise self._report.refusal("has no places in it")
        if len(table.rows) > MAX_ROWS:
            raise self._report.refusal(TOO_MANY_ROWS)
        self.columns = map_columns(table)
        check_amount(table, self.columns)
        self._location_sources = location_sources(self.columns)
        self._readers = _readers(table, self.columns, decimal)
        self._fields = [
            field
            for field in dict.fromkeys([*FIELD_ORDER, *self.columns])
            if field in self.columns and field not in LOCATION_FIELDS
        ]
        self._hours_fields = [field for field in HOURS_FIELDS if field in self.columns]
        self._other_names = other_name_headers(table, self.columns)
        self._read_before: dict[tuple[str, str], tuple[Any, list[str]]] = {}
        self._faulty: set[Position] = set()

    def entries(self) -> list[Entry]:
        """Faults are left in the table's report, so that all of them can be shown at once."""
        entries = filter(None, map(self._entry, self._table.rows))
        return [entry for entry in list(entries) if entry.position not in self._faulty]

    def _entry(self, row: Row) -> Entry | None:
        try:
            point = self._locate(row)
        except NotAPlaceError as error:
            name = row.cells.get(self.columns["name"].header) if "name" in self.columns else None
            self._report.left_out(str(error) + (f" ({quote(name)})" if name else ""), row.position)
            return None
        place = {field: self._read(row, field) for field in self._fields}
        if self._hours_fields:
            parts = {field: place.pop(field) for field in self._hours_fields}
            place["opening_hours"] = self._hours(row, place.get("opening_hours"), parts)
        if place.get("rating") is not None and "popularity" not in self.columns:
            place["popularity"] = count_in_rating(row.cells[self.columns["rating"].header])
        place["lat"], place["lon"] = point or (None, None)
        known = {field: value for field, value in place.items() if value not in (None, "", [])}
        if "id" in known or "name" in known:
            return Entry(row.position, known, [row.cells.get(each) for each in self._other_names])
        return Entry(row.position, known, row.cells)

    def _read(self, row: Row, field: str) -> Any:
        column = self.columns.get(field)
        if column is None:
            return None
        cell = row.cells.get(column.header)
        unread = UNKNOWN if field in WEEKDAYS else None
        if unread and plain_or_empty(cell) in ("?", "unknown", "tbc", "tbd"):
            return unread
        if cell is None or (field not in ("id", "name") and is_placeholder(cell)):
            if field in WHEN_BLANK:
                self._report.note(f"blank, so {WHEN_BLANK[field]}", row.position, column.header)
            return None
        notes: list[str] = []
        try:
            if not isinstance(cell, str):
                return self._readers[field](cell, notes.append)
            if (field, cell) not in self._read_before:
                self._read_before[field, cell] = self._readers[field](cell, notes.append), notes
            value, notes = self._read_before[field, cell]
            return value
        except NotAPlaceError:
            raise
        except CellError as error:
            if self._forgives(column):
                outcome = unread or WHEN_BLANK.get(field, "left blank")
                notes = [f"cannot read {quote(cell)}, so {outcome}"]
            else:
                self._fault(str(error), row, column.header)
            return unread
        finally:
            for text in notes:
                self._report.note(text, row.position, column.header)

    def _forgives(self, column: Column) -> bool:
        if column.field in LOCATION_FIELDS:
            is_spare = column.field not in self._location_sources[0]
            return self._table.is_export or (is_spare and not column.is_certain)
        return not column.is_certain or (self._table.is_export and column.field != "id")

    def _fault(self, cause: str, row: Row, header: str = "") -> None:
        if not self._report.skips_invalid:
            self._faulty.add(row.position)
        self._report.fault(cause, row.position, header, outcome="left blank")

    def _locate(self, row: Row) -> LatLon | None:
        for fields in self._location_sources:
            if fields == ("lat", "lon"):
                pair = {axis: self._read(row, axis) for axis in fields}
                point = (pair["lat"], pair["lon"]) if self._has_both(row, pair) else None
            else:
                point = self._read(row, fields[0])
            # Geocoders and Google Takeout write 0, 0 for a place that they could not find.
            if point not in (None, (0, 0)):
                return point
        return None

    def _has_both(self, row: Row, pair: Mapping[str, object]) -> bool:
        given = [field for field, value in pair.items() if value is not None]
        if len(given) != 1 or row.position in self._faulty:
            return len(given) == 2
        (missing,) = set(pair) - set(given)
        if missing not in self.columns:
            raise self._report.refusal(f"has a column for {given[0]} but no values for {missing}")
        column = self.columns[missing]
        cell = row.cells.get(column.header)
        if (cell is None or is_placeholder(cell)) and not self._forgives(column):
            self._fault(f"has no value, though {given[0]} has one", row, column.header)
        return False

    def _hours(self, row: Row, hours: Any, parts: dict[str, Any]) -> Any:
        self._has_both(row, {end: parts.get(end) for end in ("opens", "closes")})
        note = partial(self._report.note, position=row.position)
        try:
            hours = combined_hours(hours, parts, note)
        except CellError as error:
            given = [self.columns[field] for field, part in parts.items() if part]
            if any(map(self._forgives, given)):
                note(f"{error} So its hours were {WHEN_BLANK['opening_hours']}")
            else:
                self._fault(str(error), row)
            return None
        if hours is None and parts.keys() & TIME_FIELDS:
            note(f"no hours, so {WHEN_BLANK['opening_hours']}")
        return hours

    def why_no_coordinates(self) -> str:
        if "link" in self.columns and not self._table.is_export:
            return (
                "has no coordinates: its links only name the places, as in a Google Takeout list; "
                + HOW_TO_LOCATE
            )
        if self._table.how_to_locate:
            return f"has no coordinates{self._table.how_to_locate}"
        if self.columns.keys() & set(LOCATION_FIELDS):
            return "has no coordinates: they are all blank or 0, 0" + (
                ", or cannot be read" * (self._table.is_export or self._report.skips_invalid)
            )
        found = listing([quote(column) for column in self._table.columns] or ["none"], most=12)
        return f"has no coordinates in its columns ({found}); {HOW_TO_LOCATE}"


def _readers(table: Table, columns: dict[str, Column], decimal: str | None) -> dict[str, Reader]:
    cells = {f: table.values(columns[f].header) for f in NUMBER_FIELDS if f in columns}
    elsewhere = None
    if cells.keys() & {"cost", "visit_minutes"}:
        # A likely column must not change how the certain ones are read.
        sure = [f for f in cells if columns[f].is_certain or f in ("lat", "lon")]
        elsewhere = only(decimal_marks(cell for field in sure for cell in cells[field]))
    return {
        field: reader_for(column, cells.get(field, []), decimal, elsewhere, table.takes_lines)
        for field, column in columns.items()
    }
