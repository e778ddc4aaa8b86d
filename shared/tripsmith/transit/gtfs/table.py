"""One file of a feed as arrays of numbers.

`csv` splits the rows, a few hundred at a time. Each distinct text of a column is parsed once, so
no Python code runs for most cells.
"""

import csv
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tripsmith.files.report import CellError
from tripsmith.text import listed, quoted
from tripsmith.transit.gtfs.archive import Archive

MAX_ROWS = 50_000_000
_CHUNK_ROWS = 300
"""Few enough to stay in the processor's cache, and not to wake the garbage collector."""
_MOST_REMEMBERED = 500_000
_NEVER_ENDS = "has a cell that never ends; look for a stray quotation mark before it"
_TOO_WIDE = "has more cells than the header; a text with a comma needs quotation marks"


@dataclass(frozen=True)
class Column:
    """`parse` gets a cell without spaces around it, and raises CellError."""

    parse: Callable[[str], float]
    dtype: type[np.generic] = np.int32
    is_required: bool = False
    """Of the header. Any other column that is missing is read as empty cells."""


@dataclass(frozen=True)
class Table:
    archive: Archive
    file: str
    columns: dict[str, NDArray[Any]]
    """With `row`, each row's number as a spreadsheet shows it."""

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self.columns[name]

    def __len__(self) -> int:
        return len(self["row"])

    def keep(self, which: NDArray[Any]) -> None:
        """Filter or reorder the rows, a column at a time to spare memory."""
        for name in self.columns:
            self.columns[name] = self.columns[name][which]

    def refuse(self, is_wrong: NDArray[np.bool_], cause: str) -> None:
        """Raise FileError for the first row that `is_wrong`, if there is one."""
        if is_wrong.any():
            rows = self["row"][is_wrong]
            others = f" (and so for {len(rows) - 1:,} more)" if len(rows) > 1 else ""
            raise self.archive.refusal(cause + others, self.file, f"row {rows.min()}")

    def sort_by(self, *key: str) -> None:
        """Sort by the primary key. Drop a row that repeats another, and refuse one that differs."""
        self.keep(np.lexsort([self[name] for name in reversed(key)]))
        repeats = np.zeros(len(self), np.bool_)
        repeats[1:] = np.logical_and.reduce([self[name][1:] == self[name][:-1] for name in key])
        if not (later := np.flatnonzero(repeats)).size:
            return
        differs = np.zeros(len(self), np.bool_)
        for name, cells in self.columns.items():
            if name != "row":
                same = np.isclose(cells[later], cells[later - 1], rtol=0, atol=0, equal_nan=True)
                differs[later] |= ~same
        self.refuse(differs, f"has the {listed(key)} of an earlier row, with other values")
        self.keep(~repeats)


def read_table(archive: Archive, file: str, columns: Mapping[str, Column]) -> Table:
    """A file that the feed lacks has no rows."""
    parts = {name: [np.empty(0, column.dtype)] for name, column in columns.items()}
    parsers = {name: _Parsed(column.parse).__getitem__ for name, column in columns.items()}
    numbered = [np.empty(0, np.int32)]
    for header, rows, numbers in _chunks(archive, file, columns) if file in archive else ():
        numbered.append(numbers)
        for name, column in columns.items():
            if name not in header:
                parts[name].append(np.full(len(rows), parsers[name](""), column.dtype))
                continue
            texts = map(itemgetter(header[name]), rows)
            try:
                parts[name].append(np.fromiter(map(parsers[name], texts), column.dtype, len(rows)))
            except CellError as error:
                at = len(rows) - sum(1 for _ in texts) - 1
                text = rows[at][header[name]].strip()
                cause = f"{name} {quoted(text)} {error}" if text else f"{name} is empty"
                raise archive.refusal(cause, file, f"row {numbers[at]}") from None
    cells = {name: np.concatenate(parts.pop(name)) for name in columns}
    return Table(archive, file, cells | {"row": np.concatenate(numbered)})


class _Parsed(dict[str, float]):
    def __init__(self, parse: Callable[[str], float]) -> None:
        self._parse = parse

    def __missing__(self, text: str) -> float:
        if len(self) > _MOST_REMEMBERED:
            self.clear()
        value = self[text] = self._parse(text.strip())
        return value


def _chunks(
    archive: Archive, file: str, columns: Mapping[str, Column]
) -> Iterator[tuple[dict[str, int], list[list[str]], NDArray[np.int32]]]:
    """Each column's position, some rows no narrower than the header, and their numbers."""
    reader = csv.reader(archive.lines(file), skipinitialspace=True)

    def refuse(is_wrong: object, cause: str, number: int) -> None:
        if is_wrong:
            raise archive.refusal(cause, file, f"row {number}")

    try:
        filled = ((n, row) for n, row in enumerate(islice(reader, 100), 1) if "".join(row).strip())
        last, header = next(filled, (0, []))
        names, width = [name.strip().lower() for name in header], len(header)
        hint = "; GTFS separates its columns by commas" * (width == 1)
        for name, column in columns.items() if header else ():
            refuse(column.is_required and name not in names, f"has no column {name}{hint}", last)
            refuse(names.count(name) > 1, f"has the column {name} twice", last)
        positions = {name: at for at, name in enumerate(names)}
        while header and (rows := list(islice(reader, _CHUNK_ROWS))):
            numbers, last = np.arange(len(rows), dtype=np.int32) + last + 1, last + len(rows)
            refuse(last > MAX_ROWS, f"has more rows than the limit of {MAX_ROWS:,}", MAX_ROWS + 1)
            if set(map(len, rows)) != {width} or not all(map(any, rows)):
                kept = [at for at, row in enumerate(rows) if "".join(row).strip(" \t\x1a")]
                for at in kept:
                    refuse(len(rows[at]) < width and "\n" in rows[at][-1], _NEVER_ENDS, numbers[at])
                    refuse("".join(rows[at][width:]).strip(), _TOO_WIDE, numbers[at])
                # Some writers leave empty cells off the end.
                rows, numbers = [rows[at] + [""] * width for at in kept], numbers[kept]
            yield positions, rows, numbers
    except csv.Error:
        refuse(True, _NEVER_ENDS, reader.line_num)
