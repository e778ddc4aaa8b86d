"""What reading a file assumed and what it could not read, each with its row and column."""

import re
from collections import defaultdict
from collections.abc import Callable, Container
from dataclasses import dataclass

from tripsmith.errors import Fault, RequestError

Note = Callable[[str], None]  # Says what was assumed of a cell whose position the caller knows.

MAX_FAULTS = 20
MAX_NOTES = 50
LISTED = 5
USE_ANOTHER = "use CSV, TSV, xlsx, GeoJSON, KML or KMZ"
CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


class FileError(RequestError):
    """A file cannot be read as it stands."""

    @classmethod
    def about(cls, where: str, cause: str) -> "FileError":
        return cls([Fault("", _message(where, cause))], "invalid_file")


class CellError(ValueError):
    """One value cannot be read; the caller knows where it stands."""


@dataclass(frozen=True)
class Position:
    """Row 7, feature 3 or placemark 12. `pointer` is set where the file is a request's JSON."""

    noun: str
    number: int
    pointer: str = ""

    def __str__(self) -> str:
        return f"{self.noun} {self.number}"


class Report:
    """Collects one file's notes and faults. A note that holds for many rows is said once."""

    def __init__(self, name: str) -> None:
        self.name = name
        self._notes: dict[tuple[str, str], list[Position]] = defaultdict(list)
        self._faults: list[Fault] = []

    def note(self, text: str, position: Position | None = None, column: str = "") -> None:
        positions = self._notes[text, column]
        if position:
            positions.append(position)

    def withdraw(self, positions: Container[Position], endings: tuple[str, ...]) -> None:
        """Take back the notes with these endings, for these rows."""
        for (text, column), noted in list(self._notes.items()):
            if noted and text.endswith(endings):
                noted[:] = [each for each in noted if each not in positions]
                if not noted:
                    del self._notes[text, column]

    def fault(self, cause: str, position: Position, column: str = "") -> None:
        if len(self._faults) == MAX_FAULTS:
            self._faults.append(Fault("", _message(self.name, "there are more faults than these")))
            self.raise_faults()
        pointer = position.pointer
        if pointer and column:
            pointer += "/" + column.replace("~", "~0").replace("/", "~1")
        self._faults.append(Fault(pointer, _message(self.locate([position], column), cause)))

    def refusal(self, cause: str) -> FileError:
        return FileError.about(self.name, cause)

    def raise_faults(self) -> None:
        if self._faults:
            raise FileError(self._faults, "invalid_file")

    def locate(self, positions: list[Position], column: str = "") -> str:
        parts = [self.name]
        if positions:
            plural = "s" if len(positions) > 1 else ""
            numbers = listing([str(position.number) for position in positions])
            parts.append(f"{positions[0].noun}{plural} {numbers}")
        if column:
            is_table = not positions or positions[0].noun == "row"
            parts.append(f"{'column' if is_table else 'field'} {quote(column)}")
        return ", ".join(parts)

    def notes(self) -> list[str]:
        notes = [
            _message(self.locate(positions, column), text)
            for (text, column), positions in self._notes.items()
        ]
        if len(notes) <= MAX_NOTES:
            return notes
        return [*notes[:MAX_NOTES], _message(self.name, f"{len(notes) - MAX_NOTES} more notes")]


def quote(value: object) -> str:
    text = str(value)
    return f'"{text[:57]}..."' if len(text) > 60 else f'"{text}"'


def listing(items: list[str], most: int = LISTED) -> str:
    if len(items) > most + 1:
        return f"{', '.join(items[:most])} and {len(items) - most:,} more"
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))


def _message(where: str, text: str) -> str:
    """Messages quote the file, whose text must not drive a terminal."""
    return CONTROLS.sub(" ", f"{where}: {text}")
