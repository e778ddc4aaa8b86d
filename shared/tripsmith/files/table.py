"""What every format is read into: rows of cells, each row knowing where it stood."""

import json
import re
import unicodedata
from dataclasses import dataclass, field
from typing import Any

from tripsmith.files.limits import (
    MAX_COLUMNS,
    MAX_LIST_ITEMS,
    MAX_VALUE_CHARACTERS,
    TOO_MANY_COLUMNS,
)
from tripsmith.files.report import CONTROLS, CellError, Position, Report, quote

# Text as typed, a number or JSON value that the format itself has typed, or Unreadable.
Cell = Any

SECTION = "section heading"
"""The column for the heading, the sheet or the key under which a row stands."""
COLOUR_CODES = re.compile(r"\x1b\[[0-9;]*m")
INVISIBLE = re.compile("[\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff\xad]")
PLACEHOLDERS = {
    *"-\u2013\u2014?",
    "--",
    "n/a",
    "na",
    "nan",
    "null",
    "none",
    "unknown",
    "tbc",
    "tbd",
}


@dataclass(frozen=True)
class Unreadable:
    """`shown` is what its owner sees there."""

    cause: str
    shown: str = ""


class Linked(str):
    """Text with a hyperlink."""

    url = ""


@dataclass(frozen=True)
class Grid:
    """A CSV file or a sheet before its header is known: the rows that are not empty, by number.

    `widths` counts each CSV row's cells with the blank ones at its end, which `rows` leaves off.
    `merged` has a sheet's merged ranges: the first column and row, and the last, counted from 1.
    """

    report: Report
    rows: list[tuple[int, list[Cell]]]
    widths: dict[int, int] = field(default_factory=dict)
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)
    title: str = ""
    """Of a sheet that is one of several with places."""


@dataclass(frozen=True)
class Row:
    position: Position
    cells: dict[str, Cell]


@dataclass(frozen=True)
class Table:
    """Rows by column name, without their blank cells.

    `is_export` marks a map's or a service's data, which its user did not write. `taken_from`
    has the file's own name for each column that an adapter made. `takes_lines` says that a line is
    a bridge or a street, as in OpenStreetMap, where on one's own map it is a route.
    """

    report: Report
    columns: list[str]
    rows: list[Row]
    is_export: bool = False
    takes_lines: bool = False
    taken_from: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of_rows(cls, report: Report, rows: list[Row], **traits: Any) -> "Table":
        columns = list({column: None for row in rows for column in row.cells})
        if len(columns) > MAX_COLUMNS:
            raise report.refusal(TOO_MANY_COLUMNS)
        filled = [
            Row(row.position, {key: cell for key, cell in row.cells.items() if not is_blank(cell)})
            for row in rows
        ]
        return cls(report, columns, filled, **traits)

    def values(self, column: str) -> list[Cell]:
        return [row.cells[column] for row in self.rows if column in row.cells]


def is_blank(cell: Cell) -> bool:
    return cell is None or cell == [] or (isinstance(cell, str) and not cell.strip())


def is_placeholder(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.strip().lower() in PLACEHOLDERS


def is_number(cell: Cell) -> bool:
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def as_text(cell: Cell) -> str:
    """One tidy line: composed accents, plain spaces and no control characters."""
    if isinstance(cell, str) and cell.isascii() and cell.isprintable():
        return " ".join(cell.split())
    if isinstance(cell, Unreadable):
        raise CellError(cell.cause)
    if isinstance(cell, list | dict):
        raise CellError("must be one value, not a list or an object")
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    text = CONTROLS.sub(" ", INVISIBLE.sub("", COLOUR_CODES.sub("", str(cell))))
    return unicodedata.normalize("NFC", " ".join(text.split()))


def shown(cell: Cell) -> str:
    """Any cell, for a note."""
    text = cell.shown if isinstance(cell, Unreadable) else str(cell)
    return as_text(text[: 5 * MAX_VALUE_CHARACTERS])


def as_lines(cell: Cell) -> str:
    """Like `as_text`, but it keeps the line breaks."""
    lines = cell.splitlines() if isinstance(cell, str) else [cell]
    return "\n".join(filter(None, map(as_text, lines)))


def as_items(
    cell: Cell, separators: str = "[|;,]", most: int = MAX_LIST_ITEMS, noun: str = "values"
) -> list[str]:
    """The different values of a list, typed or in JSON. Services give objects with a name."""
    cell = embedded_json(cell)
    cell = [cell] if isinstance(cell, dict) else cell
    parts = cell if isinstance(cell, list) else re.split(separators, as_text(cell), maxsplit=most)
    if len(parts) > most:
        raise CellError(f"has more {noun} than the limit of {most}")
    names = (
        each.get("name") or each.get("title") or each if isinstance(each, dict) else each
        for each in parts
    )
    return list(dict.fromkeys(filter(None, map(as_text, names))))


def as_plain(cell: Cell) -> str:
    """A short value for parsing: lower case, with ASCII digits, dashes and apostrophes."""
    text = as_text(cell)
    if len(text) > MAX_VALUE_CHARACTERS:
        raise CellError(f"{quote(text)} is too long for this column")
    if text.isascii():
        return text.lower()
    text = re.sub(r"(?<=\d)(?=[¼½¾])", " ", text)  # Or 1½ would become 11/2.
    text = unicodedata.normalize("NFKC", text).lower().replace("\u2044", "/")
    return re.sub("[\u2010-\u2015\u2212]", "-", text).replace("\u2019", "'")


def plain_or_empty(cell: Cell) -> str:
    """For looking over a column, where a bad cell is no evidence and is reported later."""
    try:
        return "" if cell is None else as_plain(cell)
    except CellError:
        return ""


def embedded_json(cell: Cell) -> Cell:
    """The object or list that a spreadsheet holds as JSON or as Python prints it, or the cell."""
    if isinstance(cell, str) and cell.lstrip().startswith(("{", "[")):
        as_json = re.sub(r"\b(True|False|None)\b(?=[,}\]])", _json_word, cell.replace("'", '"'))
        for text in (cell, as_json.replace("\\xa0", " ")):
            try:
                return json.loads(text)
            except (ValueError, RecursionError):
                continue
    return cell


def _json_word(word: re.Match[str]) -> str:
    return word[0].lower().replace("none", "null")
