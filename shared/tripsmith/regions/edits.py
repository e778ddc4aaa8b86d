"""Writes a region's catalog files, carrying over what a person changed in the old ones."""

import csv
import math
import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from tripsmith.files.columns import header_words
from tripsmith.files.formats import read_parts
from tripsmith.files.report import CellError, FileError
from tripsmith.files.source import Hints, Source
from tripsmith.files.table import as_text
from tripsmith.regions.region import RegionError

Cells = dict[str, str]
Rows = dict[str, Cells]

_WHERE, _ABOUT = ("name", "lat", "lon"), ("popularity", "tags", "url")
COLUMNS = {
    "places": (*_WHERE, "visit_minutes", "opening_hours", "cost", *_ABOUT),
    "hotels": (*_WHERE, *_ABOUT),
}
DISCARD_ADVICE = "Mend it, or start afresh from the map with --discard-edits."
_NUMBERS = ("lat", "lon", "visit_minutes", "cost", "popularity")


@dataclass
class Edits:
    """What was carried over, by id."""

    changed: list[str] = field(default_factory=list)
    added: list[str] = field(default_factory=list)
    deleted: list[str] = field(default_factory=list)
    conflicts: list[str] = field(default_factory=list)
    """Sentences, where the map has changed too."""

    def __bool__(self) -> bool:
        return bool(self.changed or self.added or self.deleted)


def read_rows(path: Path) -> Rows:
    """In any format that a catalog takes, and with any columns of the person's own."""
    try:
        table = read_parts(Source.from_path(path, path.name), Hints()).places
        rows = [
            {_column(key): as_text(cell) for key, cell in row.cells.items()} for row in table.rows
        ]
    except (FileError, CellError) as error:
        raise RegionError(f"Your edits cannot be kept: {error}\n{DISCARD_ADVICE}") from None
    by_id: Rows = {}
    for row, cells in zip(table.rows, rows, strict=True):
        id_ = cells.pop("id", None) or cells.get("name")
        if not id_ or id_ in by_id:
            raise RegionError(
                f"Your edits cannot be kept: {path.name}, {row.position}, needs an id of its own.\n"
                + DISCARD_ADVICE
            )
        by_id[id_] = {key: _plain_number(key, text) for key, text in cells.items()}
    return by_id


def merged_rows(old: Rows, edited: Rows, new: Rows, edits: Edits) -> Rows:
    """Cell by cell: the person's value where they changed it, and otherwise the new map's."""
    rows = {}
    for id_ in {**new, **edited}:
        if id_ not in edited:
            if id_ in old:
                edits.deleted.append(id_)
            else:
                rows[id_] = new[id_]
            continue
        was, own = old.get(id_, {}), edited[id_]
        changes = {key: own.get(key, "") for key in {**was, **own} if _differs(key, was, own)}
        if changes:
            (edits.changed if was else edits.added).append(id_)
        if id_ in new:
            rows[id_] = new[id_] | changes
            edits.conflicts += [
                f'{id_}: your {key} "{text}" is kept; the map now has "{new[id_].get(key, "")}"'
                for key, text in changes.items()
                if _differs(key, was, new[id_]) and _differs(key, own, new[id_])
            ]
        elif changes:
            rows[id_] = own
            if was:
                edits.conflicts.append(f"{id_}: no longer on the map, but kept, as you edited it")
    return rows


def write_rows(path: Path, rows: Rows) -> None:
    columns = list(dict.fromkeys([*COLUMNS[path.stem], *(k for row in rows.values() for k in row)]))
    # Excel reads UTF-8 only after a byte-order mark.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["id", *columns])
        for id_, row in rows.items():
            writer.writerow(map(_inert, [id_, *(row.get(column, "") for column in columns)]))


def _inert(text: str) -> str:
    """A space, which reading drops, keeps a spreadsheet from taking a name for a formula."""
    return f" {text}" if re.match(r"[=+@]|-(?![\d.]+$)", text) else text


def _column(header: str) -> str:
    """`Opening Hours` is `opening_hours`. A column of the person's own keeps its header."""
    name = "_".join(header_words(header))
    return name if name in ("id", *COLUMNS["places"]) else header


def _plain_number(column: str, text: str) -> str:
    """A spreadsheet may have saved it in its own way, and the new rows beside it will be plain."""
    if column == "popularity" and re.fullmatch(r"\d{1,3}([,.'\s]\d{3})+", text):
        return re.sub(r"\D", "", text)
    digits = r"\d+" if column in ("lat", "lon") else r"\d{1,2}"
    is_decimal = column in _NUMBERS and re.fullmatch(rf"-?\d+,{digits}", text)
    return text.replace(",", ".") if is_decimal else text


def _differs(column: str, first: Cells, second: Cells) -> bool:
    a, b = as_text(first.get(column, "")), as_text(second.get(column, ""))
    if a != b and column in _NUMBERS:
        with suppress(ValueError):
            return not math.isclose(float(a), float(b), rel_tol=0, abs_tol=1e-7)
    return a != b
