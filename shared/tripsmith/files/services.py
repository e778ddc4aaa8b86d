"""What services' data needs, beyond the aliases, to read as a table of places."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from typing import Any

from tripsmith.files.columns import field_of
from tripsmith.files.limits import MAX_COLUMNS
from tripsmith.files.osm import is_osm, osm_cells
from tripsmith.files.table import Cells, Row, Table, embedded_json, plain_or_empty
from tripsmith.model.week import DAY_CODES

DEEPEST_MEMBER = 3


def adapted(table: Table) -> Table:
    """An object's members become columns too, if headers such as `location.name` are known."""
    paths: dict[str, str] = {}
    for row in table.rows:
        row.cells.update(list(_members(row.cells, paths)))
    amend = next((each for mark, each in AMENDMENTS.items() if mark in table.columns), None)
    if is_osm(table.columns):
        table.report.note(
            "OpenStreetMap data: only the name, opening_hours, charge, fee, kind, website and "
            "description are used"
        )
        amend, table = osm_cells, replace(table, takes_lines=True)
    elif item := next((each for each in table.columns if f"{each}Label" in table.columns), None):
        amend = _wikidata(item)
    if amend is None:
        return replace(table, columns=[*table.columns, *filter(paths.get, paths)])
    amended = Table.of_rows(
        table.report, (Row(row.position, amend(row.cells)) for row in table.rows)
    )
    return replace(amended, takes_lines=table.takes_lines)


def _members(cells: Cells, paths: dict[str, str], depth: int = 1) -> Iterator[tuple[str, Any]]:
    """`paths` gathers the field of each, or "". Spreadsheets hold an object as JSON in one cell."""
    for header, cell in cells.items():
        value = embedded_json(cell) if type(cell) is str and cell[:1] == "{" else cell
        if type(value) is not dict or "coordinates" in value or header == "metadata":
            continue
        inner = {f"{header}.{key}": each for key, each in value.items() if each not in (None, "")}
        for path in inner:
            if path not in paths and len(paths) < MAX_COLUMNS:
                paths[path] = field_of(path)
        known = ((path, each) for path, each in inner.items() if paths.get(path))
        yield from chain(known, _members(inner, paths, depth + 1) if depth < DEEPEST_MEMBER else ())


def _wikidata(item: str) -> Callable[[Cells], Cells]:
    """Its query service names the columns after the query's own word for an item."""

    def amend(cells: Cells) -> Cells:
        code = str(cells.pop(item, "")).rpartition("/")[2]
        return {"name": cells.pop(f"{item}Label", None), "code": code} | cells

    return amend


def _foursquare(cells: Cells) -> Cells:
    """Its price is a tier and its popularity a score. Its Monday is 1, and "+0200" is at night."""
    with suppress(LookupError, TypeError, ValueError, OverflowError):
        cells["hours"] = [
            f"{DAY_CODES[int(span['day']) - 1]} {span['open'][:2]}:{span['open'][2:]}-"
            f"{span['close'][-4:-2]}:{span['close'][-2:]}"
            for span in embedded_json(cells["hours"])["regular"]
        ]
    return cells | dict.fromkeys(("price", "popularity", "link", "placemaker_url"))


def _opentripmap(cells: Cells) -> Cells:
    """Its rate is 1 to 3, with 4 or an h added for heritage. Worth takes the cube root."""
    level = re.match(r"[0-7]", plain_or_empty(cells.pop("rate", None)))
    return cells | {"popularity": level and (int(level[0]) % 4) ** 3}


# By a column that only that service has.
AMENDMENTS: dict[str, Callable[[Cells], Cells]] = {
    **dict.fromkeys(("fsq_id", "fsq_place_id"), _foursquare),
    "xid": _opentripmap,
}
