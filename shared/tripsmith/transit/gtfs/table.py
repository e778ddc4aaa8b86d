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

from tripsmith.files.report import CellError, FileError
from tripsmith.text import listed, quoted
from tripsmith.transit.gtfs.archive import Archive

MAX_ROWS = 50_000_000
_CHUNK_ROWS = 300
"""Few enough to stay in the processor's cache, and not to wake the garbage collector."""
_MOST_REMEMBERED = 500_000
_NEVER_ENDS = "has a cell that never ends; look for a stray quotation mark before it"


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
    parts: dict[str, list[NDArray[Any]]] = {
        name: [np.empty(0, column.dtype)] for name, column in columns.items()
    }
    parts["row"] = [np.empty(0, np.int32)]
    if file in archive:
        with archive.open(file) as text:
            reader = csv.reader(text, skipinitialspace=True, strict=False)
            try:
                for chunk in _Parser(archive, file, columns).chunks(reader):
                    for name, cells in chunk.items():
                        parts[name].append(cells)
            except csv.Error:
                raise archive.refusal(_NEVER_ENDS, file, f"row {reader.line_num}") from None
    return Table(archive, file, {name: np.concatenate(parts.pop(name)) for name in list(parts)})


class _Parsed(dict[str, float]):
    def __init__(self, parse: Callable[[str], float]) -> None:
        self._parse = parse

    def __missing__(self, text: str) -> float:
        if len(self) > _MOST_REMEMBERED:
            self.clear()
        value = self[text] = self._parse(text.strip())
        return value


class _Parser:
    def __init__(self, archive: Archive, file: str, columns: Mapping[str, Column]) -> None:
        self._archive = archive
        self._file = file
        self._columns = columns
        self._parsed = {name: _Parsed(column.parse) for name, column in columns.items()}

    def chunks(self, reader: Iterator[list[str]]) -> Iterator[dict[str, NDArray[Any]]]:
        filled = ((n, row) for n, row in enumerate(islice(reader, 100), 1) if "".join(row).strip())
        last_number, header = next(filled, (0, []))
        if not header:
            return
        position = self._positions(header, last_number)
        while rows := list(islice(reader, _CHUNK_ROWS)):
            numbers = np.arange(len(rows), dtype=np.int32) + last_number + 1
            last_number += len(rows)
            if last_number > MAX_ROWS:
                cause = f"has more rows than the limit of {MAX_ROWS:,}"
                raise self._archive.refusal(cause, self._file)
            if set(map(len, rows)) != {len(header)} or not all(map(any, rows)):
                rows, numbers = self._evened(rows, numbers, len(header))
            cells = {name: self._cells(name, position, rows, numbers) for name in self._columns}
            yield cells | {"row": numbers}

    def _positions(self, header: list[str], number: int) -> dict[str, int]:
        names = [name.strip().lower() for name in header]
        for name, column in self._columns.items():
            if column.is_required and name not in names:
                hint = "; GTFS separates its columns by commas" if len(names) == 1 else ""
                raise self._refusal(f"has no column {name}{hint}", number)
            if names.count(name) > 1:
                raise self._refusal(f"has the column {name} twice", number)
        return {name: at for at, name in enumerate(names)}

    def _evened(
        self, rows: list[list[str]], numbers: NDArray[np.int32], width: int
    ) -> tuple[list[list[str]], NDArray[np.int32]]:
        """Without empty rows, and with the empty cells that some writers leave off the end."""
        kept = [at for at, row in enumerate(rows) if "".join(row).strip(" \t\x1a")]
        for at in kept:
            if len(rows[at]) < width and "\n" in rows[at][-1]:
                raise self._refusal(_NEVER_ENDS, numbers[at])
            if "".join(rows[at][width:]).strip():
                cause = "has more cells than the header; a text with a comma needs quotation marks"
                raise self._refusal(cause, numbers[at])
        return [rows[at] + [""] * (width - len(rows[at])) for at in kept], numbers[kept]

    def _cells(
        self, name: str, position: dict[str, int], rows: list[list[str]], numbers: NDArray[np.int32]
    ) -> NDArray[Any]:
        parsed, dtype = self._parsed[name], self._columns[name].dtype
        if name not in position:
            return np.full(len(rows), parsed[""], dtype)
        texts = map(itemgetter(position[name]), rows)
        try:
            return np.fromiter(map(parsed.__getitem__, texts), dtype, len(rows))
        except CellError as error:
            at = len(rows) - sum(1 for _ in texts) - 1
            text = rows[at][position[name]].strip()
            cause = f"{name} {quoted(text)} {error}" if text else f"{name} is empty"
            raise self._refusal(cause, numbers[at]) from None

    def _refusal(self, cause: str, number: int) -> FileError:
        return self._archive.refusal(cause, self._file, f"row {number}")
