"""What every format is read into: rows of cells, each row knowing where it stood."""

import json
import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

from tripsmith.errors import RequestError
from tripsmith.files import limits
from tripsmith.files.limits import MAX_LIST_ITEMS, MAX_ROWS, MAX_VALUE_CHARACTERS
from tripsmith.files.report import CONTROLS, CellError, Position, Report, quote
from tripsmith.request.strict_json import parse_json

# Text as typed, a number or JSON value that the format itself has typed, or Unreadable.
Cell = Any
Cells = dict[str, Cell]

SECTION = "section heading"
"""The column for the heading, the sheet or the key under which a row stands."""
COLOUR_CODES = re.compile(r"\x1b\[[0-9;]*m")
INVISIBLE = re.compile("[\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff\xad]")
PRINTED = re.compile(r"""'(?:[^'\\]|\\.)*+'|"[^"]*+"|(?P<bare>[^\s\[\]{},:][^\[\]{},]*+)""")
MOST_PRINTED_VALUES = 400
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


@dataclass(frozen=True)
class Grid:
    """A CSV file or a sheet before its header is known: the rows that are not empty, by number.

    `widths` counts each CSV row's cells with the blank ones at its end, which `rows` leaves off.
    """

    report: Report
    rows: list[tuple[int, list[Cell]]]
    widths: dict[int, int] = field(default_factory=dict)
    title: str = ""
    """Of a sheet that is one of several with places."""

    @classmethod
    def of_rows(cls, report: Report, rows: Iterable[tuple[int, list[Cell]]]) -> "Grid":
        kept = list(islice(rows, 2 * MAX_ROWS))  # With room for titles and headings.
        if len(kept) == 2 * MAX_ROWS:
            raise report.refusal(limits.TOO_MANY_ROWS)
        if any(len(cells) > limits.MAX_COLUMNS for _, cells in kept):
            raise report.refusal(limits.TOO_MANY_COLUMNS)
        return cls(report, kept)


class Row(NamedTuple):
    position: Position
    cells: Cells


@dataclass(frozen=True)
class Table:
    """Rows by column name, without their blank cells.

    With `takes_lines` a line is a bridge or a street, where on one's own map it is a route.
    """

    report: Report
    columns: list[str]
    rows: list[Row]
    takes_lines: bool = False

    @classmethod
    def of_rows(cls, report: Report, found: Iterable[Row]) -> "Table":
        rows = list(islice(found, MAX_ROWS + 1))
        columns = list({column: None for row in rows for column in row.cells})
        if len(rows) > MAX_ROWS or len(columns) > limits.MAX_COLUMNS:
            raise report.refusal(
                limits.TOO_MANY_ROWS if rows[MAX_ROWS:] else limits.TOO_MANY_COLUMNS
            )
        filled = [
            Row(at, {k: c for k, c in cells.items() if not is_blank(c)}) for at, cells in rows
        ]
        return cls(report, columns, filled)

    @property
    def is_sheet(self) -> bool:
        return self.rows[0].position.noun == "row"

    def values(self, column: str) -> list[Cell]:
        return [row.cells[column] for row in self.rows if column in row.cells]


def numbered(noun: str, items: Iterable[Cells]) -> Iterator[Row]:
    return (Row(Position(noun, number), cells) for number, cells in enumerate(items, 1))


def is_blank(cell: Cell) -> bool:
    return not cell.strip() if isinstance(cell, str) else cell is None or cell == []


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


def as_items(cell: Cell, separators: str = "[|;,•]", most: int = MAX_LIST_ITEMS) -> list[str]:
    """The different values of a list, typed or in JSON. Services give objects with a name."""
    value = embedded_json(cell)
    parts = (
        _leaves(value)
        if isinstance(value, list | dict)
        else re.split(separators, as_text(value), maxsplit=most)
    )
    if len(items := list(islice(parts, most + 1))) > most:
        raise CellError(f"has more values than the limit of {most}")
    return list(dict.fromkeys(filter(None, map(as_text, items))))


def _leaves(value: Any) -> Iterator[Cell]:
    if isinstance(value, dict):
        value = next(filter(None, map(value.get, ("name", "title", "value"))), [*value.values()])
    if isinstance(value, list):
        yield from (leaf for each in value for leaf in _leaves(each))
    elif value is not None:
        yield value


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
    """The object or list that a cell holds as JSON or as Python prints it, or else the cell."""
    if not (isinstance(cell, str) and cell.lstrip().startswith(("{", "["))):
        return cell
    with suppress(RequestError):
        return parse_json(cell.encode(errors="replace"), takes_nan=True)
    with suppress(RequestError):
        text = PRINTED.sub(_as_json, cell, count=MOST_PRINTED_VALUES)
        return parse_json(text.encode(errors="replace"), takes_nan=True)
    return cell


def _as_json(token: re.Match[str]) -> str:
    """DuckDB, which Overture's guides use, leaves the quotes off: `{'primary': Old Fort}`."""
    if token["bare"] is None:
        return json.dumps(token[0][1:-1].replace("\\'", "'").replace("\\xa0", " "))
    word = {"None": "null", "NULL": "null", "True": "true", "False": "false"}.get(
        token[0], token[0]
    )
    return word if re.fullmatch(r"null|true|false|-?[\d.]+", word) else json.dumps(word)
