"""Chooses the column for each field, by the headers and by what the cells hold."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from tripsmith.files.aliases import ACTIVITY_HEADERS, SECOND_MEANINGS, WEAK_NAME_HEADERS
from tripsmith.files.columns import (
    LIKELY_RANK,
    LOCATION_FIELDS,
    PATTERN_RANK,
    Column,
    header_words,
    recognise,
)
from tripsmith.files.evidence import (
    distinct_share,
    fits,
    has_times,
    is_ever_read,
    is_wordy,
    meaning_of,
)
from tripsmith.files.prices import mixed_currencies
from tripsmith.files.report import listing, quote
from tripsmith.files.table import Table
from tripsmith.hours import HoursError, read_weekdays
from tripsmith.model.week import WEEKDAYS

SHAPE_HEADERS = ("wkt", "geometry", "geom", "thegeom")
# Words that give a column's numbers another size or sign than they show, and what to write.
RESCALING = {
    "visit_minutes": (r"days?|nights?|(?<!h )mm ss", "lengths in minutes or hours"),
    "cost": (r"k|000s?|thousands?|ribu|millions?|juta|cents?|pence", "whole amounts"),
    "lat": (r"s|south", "southern latitudes with a minus sign"),
    "lon": (r"w|west", "western longitudes with a minus sign"),
}
NOT_RESCALING = re.compile(r"\b(n s|e w|north south|east west|d m s|(per|column) \w+)\b")
HOURS = re.compile(r"(?i)_|opening|hours|horario|horaires?|orario")
LEAST_WEEKDAYS = 3
DAY_FIELDS = {"section", "day", "date"}
MOST_COLUMNS_TRIED = 40

Columns = dict[str, Column]


def map_columns(table: Table) -> Columns:
    """The column for each field. Notes say how headers were taken and which are not used."""
    in_use = {header for row in table.rows for header in row.cells}
    filled = [header for header in table.columns if header in in_use]
    known = sorted(filter(None, map(recognise, filled)), key=lambda each: each.rank)
    columns: Columns = {}
    certain = (meaning_of(each, table) for each in known if each.is_certain)
    unfit = []
    for column in filter(None, certain):
        # Portals give X and Y in metres, beside degrees under a longer header.
        if column.field in LOCATION_FIELDS and not is_ever_read(column, table):
            unfit.append(column)
        else:
            columns.setdefault(column.field, column)
    if "id" in filled and "id" in columns:  # JSON-LD has an address besides, as "@id".
        columns["id"] = replace(columns["id"], header="id")
    _add_likely(columns, known, table)
    _add_weekdays(columns, _unused(filled, columns), table)
    _add_by_cells(columns, _unused(filled, columns)[:MOST_COLUMNS_TRIED], table)
    if not ({"lat", "lon"} <= columns.keys() or columns.keys() & {"point", "link"}):
        # Their cells will show why there is no location.
        columns = {each.field: each for each in unfit if each.field != "link"} | columns
    _check_scales(columns, table)
    _drop_spare_hours(columns)
    _note_mapping(table, columns, filled)
    return columns


def location_sources(columns: Columns) -> list[tuple[str, ...]]:
    """The fields that can locate a row, best first. A map's own shape outranks its table."""
    sources = [("lat", "lon"), ("point",), ("link",)]
    point = columns.get("point")
    pair = [columns[axis] for axis in ("lat", "lon") if axis in columns]
    is_pair_certain = all(each.is_certain for each in pair)
    if point and (point.key in SHAPE_HEADERS or (point.is_certain and not is_pair_certain)):
        sources[:2] = reversed(sources[:2])
    return [fields for fields in sources if columns.keys() & fields]


def other_name_headers(table: Table, columns: Columns) -> list[str]:
    """Unused columns that may hold the real name, and so tell two places at one spot apart."""
    unused = map(recognise, _unused(table.columns, columns))
    is_activity = "name" in columns and columns["name"].key in ACTIVITY_HEADERS
    return [
        column.header
        for column in filter(None, unused)
        if (column.field == "name" and (is_activity or "name" in column.key or column.is_certain))
        or (column.key == "location" and is_activity and is_wordy(column.header, table))
    ]


def _unused(headers: list[str], columns: Columns) -> list[str]:
    used = {column.header for column in columns.values()}
    return [header for header in headers if header not in used]


def _add_by_cells(columns: Columns, spare: list[str], table: Table) -> None:
    """Under headers that say nothing, a location and a name are known by their looks."""
    for header in spare:
        point = Column(header, "point", PATTERN_RANK)
        if not columns.keys() & set(LOCATION_FIELDS) and fits(point, table):
            columns["point"] = point
    if "name" not in columns:
        names = [Column(each, "name", PATTERN_RANK) for each in spare if is_wordy(each, table)]
        if names:
            columns["name"] = max(names, key=lambda each: round(distinct_share(each, table) * 4))


def _add_likely(columns: Columns, known: list[Column], table: Table) -> None:
    has_certain_name = "name" in columns
    for column in _likely(known, table):
        is_taken = any(
            each.header == column.header and each.field != "link" for each in columns.values()
        )
        # Where the names serve as ids, requests refer to the places by them.
        if column.field in columns or is_taken or (column.field == "id" and has_certain_name):
            continue
        if fits(column, table):
            columns[column.field] = column


def _likely(known: list[Column], table: Table) -> Iterator[Column]:
    """Every reading of the headers that their cells may bear out, best first."""
    likely = [each for each in known if not each.is_certain]
    yield from (each for each in likely if each.field not in ("name", "url"))
    names = [each for each in likely if each.field == "name"]
    names.sort(key=lambda each: each.key in WEAK_NAME_HEADERS)
    yield from sorted(names, key=lambda each: -round(distinct_share(each, table) * 4))
    for column in known:
        if column.field == "link" or column.key == "site":
            likely.insert(0 if column.key == "url" else len(likely), replace(column, field="url"))
    yield from (replace(each, rank=LIKELY_RANK) for each in likely if each.field == "url")
    for column in likely:
        if column.field in SECOND_MEANINGS:
            yield replace(column, field=SECOND_MEANINGS[column.field])


def _add_weekdays(columns: Columns, spare: list[str], table: Table) -> None:
    """Such as Mon-Fri or Montag. The cells come first, as the languages' names are slow to load."""
    if not any(has_times(header, table) for header in spare):
        return
    found: Columns = {}
    for header in spare[:MOST_COLUMNS_TRIED]:
        with suppress(HoursError):
            days = read_weekdays(re.sub(r"(?i)\bweekday\b", "weekdays", HOURS.sub(" ", header)))
            found |= {day: Column(header, day, LIKELY_RANK) for day in days}
    if len(found.keys() | columns.keys() & set(WEEKDAYS)) >= LEAST_WEEKDAYS:
        columns |= found | columns


def _check_scales(columns: Columns, table: Table) -> None:
    """Numbers that are not what they show are not used, and a position cannot be done without."""
    causes = {}
    for field, (words, advice) in RESCALING.items():
        header = columns[field].header if field in columns else ""
        text = NOT_RESCALING.sub("", " ".join(header_words(header)))
        if unit := re.search(rf"\b({words})\b", text):
            causes[field] = (
                f"the column {quote(header)} is headed {quote(unit[0])}, which is not applied to "
                f"its numbers; write {advice}, and take that out of the header"
            )
    if "cost" in columns and (cause := mixed_currencies(table)):
        causes.setdefault("cost", cause)
    for field, cause in causes.items():
        if columns.pop(field).is_certain and field in LOCATION_FIELDS:
            raise table.report.refusal(cause)
        table.report.note(cause)


def _drop_spare_hours(columns: Columns) -> None:
    parts = [columns[field] for field in ("opens", *WEEKDAYS) if field in columns]
    whole, spare = columns.get("opening_hours"), []
    if whole and (whole.is_certain or not any(each.is_certain for each in parts)):
        spare += ["opens", "closes", *WEEKDAYS]
    elif columns.keys() & set(WEEKDAYS) or "opens" not in columns:
        spare += ["opening_hours", "opens", "closes"]
    elif "closes" in columns:
        spare += ["opening_hours"]
    elif (opens := columns.pop("opens")).is_certain:
        columns["opening_hours"] = Column(opens.header, "opening_hours")
    if "at" not in columns or ("start" in columns["at"].key and DAY_FIELDS.isdisjoint(columns)):
        spare += ["at", "until"]  # With no day, a start and an end may as well be opening hours.
    for field in spare:
        columns.pop(field, None)


def _note_mapping(table: Table, columns: Columns, filled: list[str]) -> None:
    renamed = [
        f"{quote(table.taken_from.get(column.header, column.header))} as {field}"
        for field, column in columns.items()
        if "_".join(header_words(table.taken_from.get(column.header, column.header))) != field
        and field not in ("point", "link", "section")
    ]
    if renamed:
        table.report.note(f"read {listing(renamed, most=len(renamed))}")
    if unused := _unused(filled, columns):
        table.report.note(f"not used: {listing(list(map(quote, unused)), most=19)}")
