"""What reading a file assumed and what it could not read, each with its row and column."""

import re
from collections import defaultdict
from collections.abc import Callable
from itertools import groupby
from typing import NamedTuple

from tripsmith.errors import CellError as CellError
from tripsmith.errors import Fault, FaultCode, RequestError, child_pointer

Note = Callable[[str], None]  # Says what was assumed of a cell whose position the caller knows.

MAX_FAULTS = 20
MAX_NOTES = 50
MAX_LOSSES_TOLD_APART = 1_000
LISTED = 5
USE_ANOTHER = "use CSV, TSV, xlsx, JSON, GeoJSON, GPX, KML or KMZ"
CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


class AmbiguousError(CellError):
    """The cell has two readings that give different plans, so the load stops."""

    def __init__(self, cause: str, value: object) -> None:
        super().__init__(cause)
        self.value = value


class PartlyReadError(CellError):
    def __init__(self, cell: object, value: str) -> None:
        super().__init__(f"only some of {quote(cell)} could be read: {value}")
        self.value = value


class FileError(RequestError):
    """A file cannot be read as it stands. `is_of_rows` if the rest of it could be."""

    is_of_rows = False

    @staticmethod
    def about(where: str, cause: str) -> "FileError":
        return Report(where).refusal(cause)


class Position(NamedTuple):
    """Row 7, feature 3 or placemark 12."""

    noun: str
    number: int

    def __str__(self) -> str:
        return f"{self.noun} {self.number}"


class Report:
    """Collects one file's notes and faults. A note that holds for many rows is said once.

    If it `skips_invalid`, a fault is a note, and the caller goes on without the cell or the row.
    """

    def __init__(self, name: str, skips_invalid: bool = False) -> None:
        self.name = name
        self.skips_invalid = skips_invalid
        self.pointer: str | None = None
        """Of the list whose items are the rows, in a JSON file."""
        self._losses: set[tuple[str, str]] = set()
        self._notes: dict[tuple[str, str], list[Position]] = defaultdict(list)
        self._faults: list[Fault] = []

    def of_part(self, name: str) -> "Report":
        return Report(self.name + name, self.skips_invalid)

    def note(self, text: str, position: Position | None = None, column: str = "") -> None:
        positions = self._notes[text, column]
        if position:
            positions.append(position)

    def left_out(self, text: str, position: Position, column: str = "") -> None:
        """A note on a row or a cell that is not loaded. It is never cut short."""
        if (text, column) not in self._losses and len(self._losses) >= MAX_LOSSES_TOLD_APART:
            text = "also left blank" if column else "also left out"
        self._losses.add((text, column))
        self.note(text, position, column)

    def fault(
        self, cause: str, position: Position, column: str = "", outcome: str = "left out"
    ) -> None:
        if self.skips_invalid:
            self.left_out(f"{outcome}: {cause}", position, column)
            return
        if len(self._faults) == MAX_FAULTS:
            self._faults.append(Fault("", _message(self.name, "there are more faults than these")))
            self.raise_faults()
        pointer = self.pointer_to(position, column)
        self._faults.append(Fault(pointer, _message(self.locate([position], column), cause)))

    def pointer_to(self, position: Position, column: str) -> str:
        item = "" if self.pointer is None else f"{self.pointer}/{position.number - 1}"
        return child_pointer(item, column) if item and column else item

    def refusal(self, cause: str, code: FaultCode = "unreadable", pointer: str = "") -> FileError:
        return FileError([Fault(pointer, _message(self.name, cause), code)], "invalid_file")

    def raise_faults(self) -> None:
        if self._faults:
            error = FileError(self._faults, "invalid_file")
            error.is_of_rows = True
            raise error

    def locate(self, positions: list[Position], column: str = "", in_full: bool = False) -> str:
        parts = [self.name]
        if positions:
            plural = "s" if len(set(positions)) > 1 else ""
            runs = _runs(positions)
            parts.append(
                f"{positions[0].noun}{plural} {listing(runs, len(runs) if in_full else LISTED)}"
            )
        if column:
            is_table = not positions or positions[0].noun == "row"
            parts.append(f"{'column' if is_table else 'field'} {quote(column)}")
        return ", ".join(parts)

    def notes(self) -> list[str]:
        assumed = [key for key in self._notes if key not in self._losses]
        untold = set(assumed[MAX_NOTES:])
        notes = [
            _message(self.locate(positions, column, (text, column) in self._losses), text)
            for (text, column), positions in self._notes.items()
            if (text, column) not in untold
        ]
        return [*notes, _message(self.name, f"{len(untold)} more notes")] if untold else notes


def quote(value: object) -> str:
    text = str(value)
    return f'"{text[:57]}..."' if len(text) > 60 else f'"{text}"'


def listing(items: list[str], most: int = LISTED) -> str:
    if len(items) > most + 1:
        return f"{', '.join(items[:most])} and {len(items) - most:,} more"
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))


def _runs(positions: list[Position]) -> list[str]:
    """Their numbers, with three or more in a row as "4 to 9"."""
    numbers = sorted({position.number for position in positions})
    texts = []
    for _, group in groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0]):
        run = [str(number) for _, number in group]
        texts += [f"{run[0]} to {run[-1]}"] if len(run) > 2 else run
    return texts


def _message(where: str, text: str) -> str:
    """Messages quote the file, whose text must not drive a terminal."""
    return CONTROLS.sub(" ", f"{where}: {text}")
