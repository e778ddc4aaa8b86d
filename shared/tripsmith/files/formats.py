"""Tells a file's format from its content, and reads it into tables."""

import re
from dataclasses import dataclass, replace
from typing import Any
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from tripsmith.files.archive import unpack
from tripsmith.files.columns import LOCATION_FIELDS, header_words, known_fields
from tripsmith.files.delimited import read_delimited
from tripsmith.files.geojson import read_places_json
from tripsmith.files.gpx import read_gpx
from tripsmith.files.header import header_index, table_of
from tripsmith.files.kml import read_kml
from tripsmith.files.limits import (
    MAX_JSON_KEYS,
    MAX_JSON_PARTS,
    MAX_JSON_STRINGS,
    MAX_ROWS,
    TOO_MANY_ROWS,
)
from tripsmith.files.markup import check_elements, read_xml
from tripsmith.files.report import USE_ANOTHER, Report, listing, quote
from tripsmith.files.services import adapted
from tripsmith.files.source import Hints, Source, decode, parsed
from tripsmith.files.table import Grid, Table
from tripsmith.files.wikitext import has_listings, read_listings

ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06")
BETWEEN_OBJECTS = re.compile(r"(?<=})[ \t\r]*\n[\s\x1e]*(?={)")  # Of JSON Lines.
JSON_KEY = re.compile(r'"((?:[^"\\]++|\\.)*+)"?\s*+(:?)')
JSON_COMMENTS = re.compile(r"^\s*//.*", re.MULTILINE)  # Not valid, but the message should say so.
# Editors save in another encoding and leave "UTF-8" standing, so that one says nothing.
XML_ENCODING = re.compile(rb"""(?i)\s*<\?xml[^>]{0,100}encoding=["'](?!utf)([\w.-]{1,40})""")
NOT_PLACES = re.compile(r"(?i)budget|expens|cost|pack|flight|train|transport|contact|check|people")


@dataclass(frozen=True)
class Parts:
    """A workbook or a JSON file may bring hotels and travel times along with its places."""

    places: Table
    hotels: Table | None = None
    matrix: Grid | None = None
    more: tuple[Table, ...] = ()
    """A workbook's other sheets of places."""


def read_parts(source: Source, hints: Hints) -> Parts:
    parts = _parts(source, hints)
    hotels, more = parts.hotels and adapted(parts.hotels), tuple(map(adapted, parts.more))
    return Parts(adapted(parts.places), hotels, parts.matrix, more)


def _parts(source: Source, hints: Hints) -> Parts:
    report = source.admitted(hints)
    if source.data.startswith(ZIP_MARKS):
        members = unpack(source.data, report)
        if "[Content_Types].xml" in members:
            return _workbook_parts(members, hints, report)
        if members.get("mimetype", b"").endswith(b"opendocument.spreadsheet"):
            raise report.refusal("is an OpenDocument spreadsheet; save it as xlsx or CSV")
        return Parts(_read_kmz(members, hints, report))
    text = _text(source.data, hints, report)
    opening = "".join(JSON_COMMENTS.sub("", text[:1000]).split())
    if not opening.startswith(("<?", '{"', "[{")) and has_listings(text):
        return Parts(read_listings(text, report))
    if opening.startswith("<"):
        check_elements([source.data], report)
        return Parts(_read_xml(read_xml(text.strip(), report), report))
    if opening.startswith(("{", "[{", "[[", "[]", '["')):
        return Parts(*read_places_json(_parse(text, report), report))
    return Parts(table_of(read_delimited(text, report)))


def read_grid(source: Source, hints: Hints) -> Grid:
    """A CSV file, or a workbook's first sheet."""
    report = source.admitted(hints)
    if not source.data.startswith(ZIP_MARKS):
        return read_delimited(_text(source.data, hints, report), report)
    from tripsmith.files.workbook import Workbook  # Slow to load.

    book = Workbook(unpack(source.data, report), report)
    if len(book.titles) != 1:
        raise report.refusal("must have exactly one sheet")
    return book.grid(book.titles[0])


def _text(data: bytes, hints: Hints, report: Report) -> str:
    declared = XML_ENCODING.match(data)
    return decode(data, report, hints.encoding or (declared[1].decode() if declared else None))


def _parse(text: str, report: Report) -> Any:
    """What would swell in memory is refused first."""

    def check(count: int, noun: str, most: int) -> None:
        if count > most:
            raise report.refusal(f"has more {noun} than the limit of {most:,}")

    for mark, (noun, most) in MAX_JSON_PARTS.items():
        check(text.count(mark), f"JSON {noun}", most)
    keys, strings, in_a_row = set(), 0, 0
    for string in JSON_KEY.finditer(text):
        if string[2]:
            keys.add(string[1])
        strings, in_a_row = (strings, 0) if string[2] else (strings + 1, in_a_row + 1)
        if len(keys) > MAX_JSON_KEYS or strings > MAX_JSON_STRINGS or in_a_row > 2 * MAX_ROWS:
            check(len(keys), "different JSON keys", MAX_JSON_KEYS)
            check(strings, "JSON strings", MAX_JSON_STRINGS)
            raise report.refusal(TOO_MANY_ROWS)
    if text.lstrip().startswith("{") and BETWEEN_OBJECTS.search(text):
        text = "[{}]".format(BETWEEN_OBJECTS.sub(",\n", text.strip()))
    return parsed(text, report, takes_nan=True)


def _read_xml(root: Element, report: Report) -> Table:
    if root.tag == "gpx":
        return read_gpx(root, report)
    if root.tag not in ("kml", "Document", "Folder", "Placemark"):
        raise report.refusal(f"is XML of the kind {quote(root.tag)}, not KML or GPX")
    return read_kml([root], report)


def _read_kmz(members: dict[str, bytes], hints: Hints, report: Report) -> Table:
    names = [name for name in members if name.lower().endswith(".kml")]
    if not names:
        raise report.refusal(f"is a zip file but not xlsx or KMZ; unpack it, or {USE_ANOTHER}")
    check_elements([members[name] for name in names], report)

    def root_of(name: str) -> Element:
        return read_xml(_text(members[name], hints, report).strip(), report)

    read = ["doc.kml" if "doc.kml" in names else names[0]]
    roots = [root_of(read[0])]
    if roots[0].find(".//Placemark") is None:  # Organic Maps links to a member for each list.
        links = {unquote(link.text or "").strip() for link in roots[0].iterfind(".//href")}
        read += [name for name in names if name in links and name != read[0]]
        roots += map(root_of, read[1:])
    if others := [quote(name) for name in names if name not in read]:
        was = f"{listing([quote(name) for name in read])} {'were' if read[1:] else 'was'}"
        report.note(f"only {was} read, not {listing(others)}")
    return read_kml(roots, report) if roots[1:] else _read_xml(roots[0], report)


def _workbook_parts(members: dict[str, bytes], hints: Hints, report: Report) -> Parts:
    from tripsmith.files.workbook import Workbook

    book = Workbook(members, report)
    titles = {"_".join(header_words(title)): title for title in book.titles}
    chosen = "_".join(header_words(hints.sheet or "places"))
    if hints.sheet and chosen not in titles:
        shown = listing([quote(title) for title in book.titles], most=10)
        raise report.refusal(f"has no sheet {quote(hints.sheet)}; it shows {shown}")
    extras = {key: titles[key] for key in ("hotels", "travel_seconds") if key in titles}
    candidates = [title for title in book.titles if title not in extras.values()] or book.titles
    wanted = [titles[chosen]] if chosen in titles else candidates
    sheets = _sheets_of_places({title: book.grid(title) for title in wanted})
    first, *more = (
        table_of(replace(grid, title=title if len(sheets) > 1 else ""))
        for title, grid in sheets.items()
    )
    if unread := [quote(other) for other in candidates if other not in sheets]:
        first.report.note(
            f"other sheets were not read: {listing(unread)}; the sheet option picks one"
        )
    grids = {key: book.grid(other) for key, other in extras.items() if other not in sheets}
    hotels = table_of(grids["hotels"]) if "hotels" in grids and grids["hotels"].rows else None
    return Parts(first, hotels, grids.get("travel_seconds"), tuple(more))


def _sheets_of_places(grids: dict[str, Grid]) -> dict[str, Grid]:
    """Not a cover or a budget. If none looks so, the likeliest is left to explain."""
    merits = {}
    for title, grid in grids.items():
        index = header_index(grid)
        fields = set() if index is None else known_fields(grid.rows[index][1])
        is_located = not fields.isdisjoint(LOCATION_FIELDS)
        is_named = "name" in fields and not NOT_PLACES.search(title)
        has_rows = len(grid.rows) > (index or 0) + 1
        merits[title] = has_rows and (is_located or is_named), is_located, len(fields), has_rows
    wanted = [each for each in grids if merits[each][0]] or [max(grids, key=merits.__getitem__)]
    if wanted[1:] and sum(len(grids[title].rows) for title in wanted) > MAX_ROWS:
        raise grids[wanted[0]].report.refusal(TOO_MANY_ROWS)
    return {title: grids[title] for title in wanted}
