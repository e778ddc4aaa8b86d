"""Chooses the column for each field, by the headers and by what the cells hold."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from tripsmith.files.aliases import ACTIVITY_HEADERS, IN_WORDS, SECOND_MEANINGS, WEAK_NAME_HEADERS
from tripsmith.files.columns import (
    LIKELY_RANK,
    LOCATION_FIELDS,
    PATTERN_RANK,
    Column,
    header_words,
    recognise,
)
from tripsmith.files.evidence import fits, has_cell, is_vetoed, is_wordy, variety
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
# Where a row lacks one of these, another column for the same field may have it.
WITH_SPARES = ("name", "url", "note", "tags")

Columns = dict[str, Column]


def map_columns(table: Table) -> Columns:
    """The column for each field. Notes say how headers were taken and which are not used."""
    in_use = {header for row in table.rows for header in row.cells}
    headers = [header for header in table.columns if header in in_use]
    known = sorted(filter(None, map(recognise, headers)), key=lambda each: _precedence(each, table))
    columns: Columns = {}

    def take(candidates: Iterable[Column], must_fit: bool = True) -> None:
        for each in candidates:
            is_free = each.field not in columns and _unused([each.header], columns)
            if is_free and (fits(each, table) if must_fit else not is_vetoed(each, table)):
                columns[each.field] = each

    # Where a spreadsheet's names serve as ids, requests refer to the places by them.
    has_ids_in_names = table.is_sheet and any(c.field == "name" and c.is_certain for c in known)
    take(c for c in known if c.is_certain or c.field != "id" or not has_ids_in_names)
    take(
        replace(column, field=field, rank=LIKELY_RANK)
        for column in known
        for field in SECOND_MEANINGS.get(column.key, SECOND_MEANINGS.get(column.field, "")).split()
    )
    # Their cells will be kept in the notes. But portals give X and Y in metres, beside degrees.
    is_located = "point" in columns or {"lat", "lon"} <= columns.keys()
    unfit = (c for c in known if c.is_certain and not (is_located and c.field in LOCATION_FIELDS))
    take((each for each in unfit if each.key != "location"), must_fit=False)
    # Under headers that say nothing, or are in another language, fields are known by their looks.
    spare = _unused(headers, columns)[:MOST_COLUMNS_TRIED]
    _add_weekdays(columns, spare, table)
    fields = ["point"] * columns.keys().isdisjoint(LOCATION_FIELDS) + ["date", "at", "url"] * (
        not known
    )
    take(Column(header, field, PATTERN_RANK) for field in fields for header in spare)
    names = sorted(
        (each for each in spare if is_wordy(each, table)), key=lambda each: -variety(each, table)
    )
    take(Column(header, "name", PATTERN_RANK) for header in names)
    if "note" in columns and not has_cell("^$", columns["note"].header, table):  # Or it is long.
        columns.setdefault("name", replace(columns["note"], field="name"))
    links = (Column(each, "link") for each in headers if has_cell("://|^geo:|^$", each, table))
    if link := next((each for each in links if fits(each, table)), None):
        columns["link"] = link
    _add_spares(columns, known, table)
    _check_scales(columns, table)
    _drop_spares(columns)
    _note_mapping(table, columns, headers)
    return columns


def _precedence(column: Column, table: Table) -> tuple[int, ...]:
    """By rank, but of names that are not certain the most varied. JSON-LD has "@id" beside "id"."""
    if column.field == "name" and not column.is_certain:
        is_weak = column.key in WEAK_NAME_HEADERS
        return PATTERN_RANK, -variety(column.header, table), is_weak, column.rank
    return column.rank, column.header != column.field


def location_sources(columns: Columns) -> list[tuple[str, ...]]:
    """The fields that can locate a row, best first. A map's own shape outranks its table."""
    sources = [("lat", "lon"), ("point",), ("link",)]
    point, lat = columns.get("point"), columns.get("lat")
    if point and lat and (point.key in SHAPE_HEADERS or point.rank < lat.rank >= LIKELY_RANK):
        sources[:2] = reversed(sources[:2])
    return [fields for fields in sources if columns.keys() & fields]


def other_name_headers(table: Table, columns: Columns) -> list[str]:
    """Unused columns that may hold the real name, and so tell two places at one spot apart."""
    is_activity = "name" in columns and columns["name"].key in ACTIVITY_HEADERS
    return [
        each.header
        for each in filter(None, map(recognise, _unused(table.columns, columns)))
        if each.field == "name" and (is_activity or "name" in each.key or each.is_certain)
        if is_activity or each.key != "location"
    ]


def _unused(headers: list[str], columns: Columns) -> list[str]:
    used = {header for column in columns.values() for header in (column.header, *column.spares)}
    return [header for header in headers if header not in used]


def _add_spares(columns: Columns, known: list[Column], table: Table) -> None:
    for field in columns.keys() & WITH_SPARES:
        bare = [row for row in table.rows if columns[field].header not in row.cells]
        rest = replace(table, rows=bare)
        others = [
            each.header for each in known if each.field == field and bare and fits(each, rest)
        ]
        columns[field] = replace(columns[field], spares=tuple(others))


def _add_weekdays(columns: Columns, spare: list[str], table: Table) -> None:
    """Such as Mon-Fri or Montag. The cells come first, as the languages' names are slow to load."""
    if not any(has_cell(r"\d[:.h]\d\d|\d ?- ?\d+ ?\w", header, table) for header in spare):
        return
    found: Columns = {}
    for header in spare:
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


def _drop_spares(columns: Columns) -> None:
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
    if "at" not in columns or (
        re.search("start|from", columns["at"].key) and DAY_FIELDS.isdisjoint(columns)
    ):
        spare += ["at", "until"]  # With no day, a start and an end may as well be opening hours.
    for field in spare + ["order"] * DAY_FIELDS.isdisjoint(columns):
        columns.pop(field, None)


def _note_mapping(table: Table, columns: Columns, headers: list[str]) -> None:
    taken = {
        f"{quote(column.header)} as the {IN_WORDS.get(field, field.replace('_', ' '))}": None
        for field, column in columns.items()
        if field == "date" or column.key not in (field.replace("_", ""), IN_WORDS.get(field))
        if field not in ("point", "link", "section", *WEEKDAYS)
    }
    if taken:
        table.report.note(f"read {listing(list(taken), most=len(taken))}")
    # An object counts as one column, which is used if any of its members is.
    wholes = {header: header.partition(".")[0] for header in headers}
    wholes = {header: whole if whole in wholes else header for header, whole in wholes.items()}
    used = {wholes[header] for header in set(headers) - set(_unused(headers, columns))}
    if unused := [quote(each) for each in dict.fromkeys(wholes.values()) if each not in used]:
        table.report.note(f"not used: {listing(unused, most=19)}")
