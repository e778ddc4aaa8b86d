"""Itineraries to look at and carry. To add one, write a module with `write` and list it here."""

from collections.abc import Callable
from dataclasses import dataclass

from tripsmith.exports import csv, geojson, gpx, html, ics
from tripsmith.exports.options import ExportError, Options
from tripsmith.exports.spots import Result
from tripsmith.exports.tiles import Tiles
from tripsmith.exports.timeline import Timeline, read_timeline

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
    "ics": Format("text/calendar", "A calendar with an event for each visit", ics.write),
    "gpx": Format("application/gpx+xml", "Waypoints and routes for a GPS app", gpx.write),
    "geojson": Format("application/geo+json", "Points and lines for a web map", geojson.write),
    "csv": Format("text/csv", "A spreadsheet with a row for each stop", csv.write),
    "html": Format("text/html", "A page with maps, to read or print", html.write),
}
