"""Chooses the column for each field, by the headers and by what the cells hold."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from difflib import get_close_matches

from tripsmith.files.aliases import HEADERS, SECOND_MEANINGS, WEAK_NAME_HEADERS
from tripsmith.files.columns import LIKELY_RANK, Column, header_words, recognise
from tripsmith.files.evidence import distinct_share, fits, has_times, is_never_read, meaning_of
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
DAY_WORDS = "|".join(HEADERS[day].replace(" ", "|") for day in WEEKDAYS)
DAYS_HEADER = re.compile(rf"week(day|end)s?|({DAY_WORDS})( (to|and|{DAY_WORDS}))+")
LEAST_FOREIGN_DAY_COLUMNS = 5

Columns = dict[str, Column]


def map_columns(table: Table) -> Columns:
    """The column for each field. Notes say how headers were taken and which are not used."""
    in_use = {header for row in table.rows for header in row.cells}
    filled = [header for header in table.columns if header in in_use]
    known = list(filter(None, map(recognise, filled)))
    columns: Columns = {}
    for found in sorted(known, key=lambda each: each.rank):
        if found.is_certain and (column := meaning_of(found, table)):
            _claim(columns, column, table)
    for header in filled:
        for weekday in _days_of(header):
            columns.setdefault(weekday, Column(header, weekday))
    _drop_projected(columns, known, table)
    _add_likely(columns, known, table)
    _add_foreign_weekdays(columns, filled, table)
    _drop_spare_locations(columns, table)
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
    used = {column.header for column in columns.values()}
    unused = [recognise(header) for header in table.columns if header not in used]
    return [column.header for column in unused if column and column.field == "name"]


def _claim(columns: Columns, column: Column, table: Table) -> None:
    first = columns.setdefault(column.field, column)
    if first is column or first.rank != column.rank:
        return
    if {first.header, column.header} == {"@id", "id"}:  # JSON-LD has an address besides.
        columns["id"] = replace(column, header="id")
        return
    if any(row.cells.get(first.header) != row.cells.get(column.header) for row in table.rows):
        raise table.report.refusal(
            f"the columns {quote(first.header)} and {quote(column.header)} both give "
            f"{column.field}, and they differ; remove or rename one"
        )


def _drop_projected(columns: Columns, known: list[Column], table: Table) -> None:
    """Portals give X and Y in metres, beside degrees under a longer header, or shapes so."""
    pair = [columns[axis] for axis in ("lat", "lon") if axis in columns]
    has_bad_shapes = "point" in columns and is_never_read(columns["point"], table)
    if has_bad_shapes and any(fits(each, table) for each in known if each.field == "lat"):
        del columns["point"]
    if all(fits(column, table) for column in pair):
        return
    others = [each for each in known if each.field in ("lat", "point") and each not in pair]
    if any(fits(column, table) for column in others):
        for column in pair:
            del columns[column.field]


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
    likely = sorted((each for each in known if not each.is_certain), key=lambda each: each.rank)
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


def _days_of(header: str) -> list[str]:
    """The weekdays that share a column such as Mon-Fri, Sat & Sun or Weekends."""
    text = " ".join(header_words(re.sub("[-\u2013]", " to ", header)))
    text = re.sub(r"( to)? ?\b(opening|hours)\b( to)?", "", text).strip()
    if not DAYS_HEADER.fullmatch(text):
        return []
    with suppress(HoursError):
        return read_weekdays(re.sub(r"\bweekday\b", "weekdays", text))
    return []


def _add_foreign_weekdays(columns: Columns, filled: list[str], table: Table) -> None:
    """Montag to Sonntag. The cells come first, since the languages' names are slow to load."""
    if columns.keys() & {"opening_hours", *WEEKDAYS}:
        return
    used = {column.header for column in columns.values()}
    has_any = {header: has_times(header, table) for header in filled if header not in used}
    if sum(has_any.values()) < LEAST_FOREIGN_DAY_COLUMNS:
        return
    found: Columns = {}
    for header in sorted(has_any, key=has_any.__getitem__):  # A day may be closed in every row.
        with suppress(HoursError):
            days = read_weekdays(re.sub(r"(?i)^(horario|horaires?|orario)[ _]", "", header))
            found |= {day: Column(header, day, LIKELY_RANK) for day in days}
    if len(found) >= LEAST_FOREIGN_DAY_COLUMNS:
        columns |= found


def _drop_spare_locations(columns: Columns, table: Table) -> None:
    """Those that no row needs, and half a pair beside a whole point."""
    rows = table.rows
    for fields in location_sources(columns):
        found = [columns[field] for field in fields if field in columns]
        is_whole = len(found) == len(fields)
        if rows and (is_whole or ("point" not in columns and found[0].is_certain)):
            headers = [column.header for column in found]
            rows = [
                row
                for row in rows
                if not all(header in row.cells for header in headers)
                or all(row.cells[header] in (0, "0", "0.0") for header in headers)
            ]
        else:
            for field in fields:
                columns.pop(field, None)


def _check_scales(columns: Columns, table: Table) -> None:
    """Numbers that are not what they show refuse the file, or leave a likely column unused."""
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
        if columns.pop(field).is_certain:
            raise table.report.refusal(cause)
        table.report.note(cause)


def _drop_spare_hours(columns: Columns) -> None:
    has_week = any(weekday in columns for weekday in WEEKDAYS)
    has_certain_parts = any(
        columns[field].is_certain for field in ("opens", *WEEKDAYS) if field in columns
    )
    spare = []
    if has_certain_parts and "opening_hours" in columns and not columns["opening_hours"].is_certain:
        del columns["opening_hours"]
    if "opening_hours" in columns:
        spare += ["opens", "closes", *WEEKDAYS]
    elif has_week:
        spare += ["opens", "closes"]
    elif "opens" in columns and "closes" not in columns:
        opens = columns.pop("opens")
        if opens.is_certain:
            columns["opening_hours"] = Column(opens.header, "opening_hours")
    elif "opens" not in columns and "closes" in columns and not columns["closes"].is_certain:
        spare += ["closes"]
    for field in spare:
        columns.pop(field, None)


def _note_mapping(table: Table, columns: Columns, filled: list[str]) -> None:
    renamed = [
        f"{quote(table.taken_from.get(column.header, column.header))} as {field}"
        for field, column in columns.items()
        if "_".join(header_words(table.taken_from.get(column.header, column.header))) != field
        and field not in ("point", "link")
    ]
    if renamed:
        table.report.note(f"read {listing(renamed, most=len(renamed))}")
    used = {column.header for column in columns.values()}
    if unused := [header for header in filled if header not in used]:
        missing = [field for field in HEADERS if field not in (*columns, *WEEKDAYS, "at")]
        named = [quote(header) + _suggestion(header, missing) for header in unused[:20]]
        table.report.note(f"not used: {listing(named + unused[20:], most=19)}")


def _suggestion(header: str, fields: list[str]) -> str:
    close = get_close_matches("_".join(header_words(header)), fields, n=1, cutoff=0.8)
    return f" (if it is {close[0]}, name it so)" if close and not recognise(header) else ""
