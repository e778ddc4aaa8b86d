"""A table's rows as places, in the fields that a request uses."""

from collections.abc import Callable, Container
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from tripsmith.files import values
from tripsmith.files.columns import (
    LOCATION_FIELDS,
    Column,
    header_words,
    location_sources,
    map_columns,
)
from tripsmith.files.durations import Durations
from tripsmith.files.geometry import LatLon, NotAPlaceError, degrees, pin_of, point_of
from tripsmith.files.hours import check_amount, hours_of, span_of, week_of
from tripsmith.files.limits import MAX_ROWS, TOO_MANY_ROWS
from tripsmith.files.numbers import Notation, decimal_marks, only
from tripsmith.files.prices import Prices, check_currency_column
from tripsmith.files.report import CellError, Note, Position, listing, quote
from tripsmith.files.table import Cell, Row, Table, as_text, is_placeholder
from tripsmith.model.week import WEEKDAYS

T = TypeVar("T")
Reader = Callable[[Cell, Note], Any]

WHEN_BLANK = {
    "visit_minutes": "the default length of a visit applies",
    "opening_hours": "taken as always open",
    "cost": "taken as free",
    "rating": "taken as unrated",
}
HOW_TO_LOCATE = (
    "add the columns lat and lon, or one called coordinates for the pair that Google Maps copies "
    "when you right-click a place"
)


@dataclass(frozen=True)
class Entry:
    position: Position
    place: dict[str, Any]


class PlaceReader:
    """Reads each column by the evidence of all its cells.

    `in_matrix` holds the ids that have travel times, and so need no coordinates.
    """

    def __init__(self, table: Table, decimal: str | None, in_matrix: Container[str]) -> None:
        self._table = table
        self._report = table.report
        self._in_matrix = in_matrix
        if not table.rows:
            raise self._report.refusal("has no places in it")
        if len(table.rows) > MAX_ROWS:
            raise self._report.refusal(TOO_MANY_ROWS)
        self.columns = map_columns(table)
        check_amount(table, self.columns)
        if "cost" in self.columns:
            check_currency_column(table)
        self._location_sources = location_sources(self.columns)
        self._readers = _readers(table, self.columns, decimal)
        self._faulty: set[Position] = set()

    def entries(self) -> list[Entry]:
        """Faults are left in the table's report, so that all of them can be shown at once."""
        entries = list(filter(None, map(self._entry, self._table.rows)))
        unlocated = [
            entry
            for entry in entries
            if "lat" not in entry.place
            and entry.position not in self._faulty
            and entry.place.get("id", entry.place.get("name")) not in self._in_matrix
        ]
        if entries and len(unlocated) == len(entries):
            raise self._report.refusal(self._why_no_coordinates())
        for entry in unlocated:
            self._unlocated(entry)
        dropped = {entry.position for entry in unlocated} | self._faulty
        return [entry for entry in entries if entry.position not in dropped]

    def _entry(self, row: Row) -> Entry | None:
        try:
            point = self._locate(row)
        except NotAPlaceError as error:
            self._report.note(str(error), row.position)
            return None
        place = {field: self._read(row, field, reader) for field, reader in self._readers.items()}
        place["opening_hours"] = place["opening_hours"] or self._hours_from_parts(row)
        place["lat"], place["lon"] = point or (None, None)
        known = {field: value for field, value in place.items() if value not in (None, "", [])}
        return Entry(row.position, known)

    def _read(self, row: Row, field: str, reader: Callable[[Cell, Note], T]) -> T | None:
        column = self.columns.get(field)
        if column is None:
            return None
        note = partial(self._report.note, position=row.position, column=column.header)
        cell = row.cells.get(column.header)
        if cell is None or (field not in ("id", "name") and is_placeholder(cell)):
            if field in WHEN_BLANK:
                note(f"blank, so {WHEN_BLANK[field]}")
            return None
        try:
            return reader(cell, note)
        except NotAPlaceError:
            raise
        except CellError as error:
            if self._table.crowdsourced and field in WHEN_BLANK:
                note(f"cannot read {quote(cell)}, so {WHEN_BLANK[field]}")
            else:
                self._fault(str(error), row, column)
            return None

    def _fault(self, cause: str, row: Row, column: Column) -> None:
        self._faulty.add(row.position)
        self._report.fault(cause, row.position, column.header)

    def _locate(self, row: Row) -> LatLon | None:
        points = (self._point(row, fields[0]) for fields in self._location_sources)
        # Geocoders and Google Takeout write 0, 0 for a place that they could not find.
        return next((point for point in points if point not in (None, (0, 0))), None)

    def _point(self, row: Row, field: str) -> LatLon | None:
        if field == "link":
            return self._read(row, field, pin_of)
        if field == "point":
            lon_first = header_words(self.columns[field].header)[0].startswith(("lon", "lng"))
            # A line from OpenStreetMap is a bridge or a street; on one's own map it is a route.
            takes_lines = self._table.crowdsourced
            return self._read(
                row, field, lambda cell, note: point_of(cell, note, lon_first, takes_lines)
            )
        lat = self._read(row, "lat", lambda cell, _: degrees(cell, "lat"))
        lon = self._read(row, "lon", lambda cell, _: degrees(cell, "lon"))
        self._require_both(row, {"lat": lat, "lon": lon})
        return None if lat is None or lon is None else (lat, lon)

    def _require_both(self, row: Row, pair: dict[str, Any]) -> None:
        given = [field for field, value in pair.items() if value is not None]
        if len(given) != 1 or row.position in self._faulty:
            return
        (missing,) = set(pair) - set(given)
        if missing not in self.columns:
            raise self._report.refusal(f"has a column for {given[0]} but no values for {missing}")
        self._fault(f"has no value, though {given[0]} has one", row, self.columns[missing])

    def _hours_from_parts(self, row: Row) -> Any:
        days = {day: self._read(row, day, _plain(as_text)) for day in WEEKDAYS}
        ends = {end: self._read(row, end, _plain(as_text)) for end in ("opens", "closes")}
        self._require_both(row, ends)
        note = partial(self._report.note, position=row.position)
        try:
            if any(days.values()):
                return week_of(days, note)
            if ends["opens"] and ends["closes"]:
                return span_of(ends["opens"], ends["closes"])
        except CellError as error:
            self._faulty.add(row.position)
            self._report.fault(str(error), row.position)
        if self.columns.keys() & {"opens", *WEEKDAYS}:
            note(f"no hours, so {WHEN_BLANK['opening_hours']}")
        return None

    def _unlocated(self, entry: Entry) -> None:
        name = quote(entry.place.get("name", entry.place.get("id", "this place")))
        if entry.position.noun in ("feature", "placemark", "element"):
            self._report.note(f"{name} has no coordinates, so was left out", entry.position)
        else:
            fix = "fill in its lat and lon, or remove it"
            if not self.columns.keys() & {"lat", "point"}:
                fix = HOW_TO_LOCATE
            self._report.fault(f"{name} has no coordinates; {fix}", entry.position)

    def _why_no_coordinates(self) -> str:
        if "link" in self.columns:
            return (
                "has no coordinates: its links only name the places, as in a Google Takeout list; "
                + HOW_TO_LOCATE
            )
        if self._table.crowdsourced:
            return 'has no coordinates; end the Overpass query with "out center"'
        if self._table.rows[0].position.noun == "placemark":
            return "has no coordinates, as when a map is made from addresses; drop a pin for each"
        if self.columns.keys() & set(LOCATION_FIELDS):
            return "has no coordinates: they are all blank or 0, 0"
        found = listing([quote(column) for column in self._table.columns] or ["none"], most=12)
        return f"has no coordinates in its columns ({found}); {HOW_TO_LOCATE}"


def _plain(read: Callable[[Cell], T]) -> Callable[[Cell, Note], T]:
    return lambda cell, _: read(cell)


def _readers(table: Table, columns: dict[str, Column], decimal: str | None) -> dict[str, Reader]:
    def cells(*fields: str) -> list[Cell]:
        return [cell for f in fields if f in columns for cell in table.values(columns[f].header)]

    elsewhere = only(decimal_marks(cells("lat", "lon", "rating", "cost", "visit_minutes")))
    cost, visit = (columns.get(field, Column("", field)) for field in ("cost", "visit_minutes"))
    costs, lengths = cells("cost"), cells("visit_minutes")
    prices = Prices(costs, Notation.of(costs, decimal, elsewhere), cost.currency)
    durations = Durations(lengths, Notation.of(lengths, decimal, elsewhere), visit.unit_minutes)
    return {
        "id": _plain(values.identifier),
        "name": _plain(as_text),
        "visit_minutes": durations.read,
        "opening_hours": _plain(hours_of),
        "rating": _plain(values.Ratings().read),
        "cost": prices.read,
        "priority": values.priority,
        "must_visit": _plain(values.flag),
        "day": _plain(values.day),
        "at": _plain(values.time_of_day),
        "tags": _plain(values.tags),
    }
