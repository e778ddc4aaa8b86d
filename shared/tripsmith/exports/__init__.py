"""Itineraries to look at and carry. To add one, write a module with `write` and list it here."""

from collections.abc import Callable
from dataclasses import dataclass

from tripsmith.exports import csv
from tripsmith.exports.options import ExportError, Options
from tripsmith.exports.tiles import Tiles
from tripsmith.exports.timeline import Result, Timeline, read_timeline

__all__ = ["FORMATS", "ExportError", "Format", "Options", "Tiles"]


@dataclass(frozen=True)
class Format:
    media_type: str
    description: str
    write: Callable[[Timeline, Options], bytes]

    def render(self, result: Result, options: Options | None = None) -> bytes:
        """The file for a result. Raises ExportError if the plan lacks what the format needs."""
        options = options or Options()
        return self.write(read_timeline(result, options.start_date), options)


# Each name is also the file's extension.
FORMATS = {
    "csv": Format("text/csv", "A spreadsheet with a row for each stop", csv.write),
}
