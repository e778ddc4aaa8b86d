"""Itineraries to look at and carry. To add one, write a module with `write` and list it here."""

from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING

from tripsmith.exports.options import ExportError, Options
from tripsmith.exports.tiles import Tiles

if TYPE_CHECKING:
    from tripsmith.model.itinerary import Itinerary

__all__ = ["FORMATS", "ExportError", "Format", "Options", "Tiles"]


@dataclass(frozen=True)
class Format:
    media_type: str
    description: str
    module: str
    """It is imported at its first use, since the formats' libraries are slow to load."""

    def render(self, itinerary: "Itinerary", options: Options | None = None) -> bytes:
        """Raises ExportError if the plan lacks what the format needs."""
        from tripsmith.exports.timeline import timeline_of

        options = options or Options()
        write = import_module(f"{__name__}.{self.module}").write
        content: bytes = write(timeline_of(itinerary, options.start_date), options)
        return content


# Each name is also the file's extension.
FORMATS = {
    "ics": Format("text/calendar", "A calendar with an event for each visit", "ics"),
    "gpx": Format("application/gpx+xml", "Waypoints and routes for a GPS app", "gpx"),
    "geojson": Format("application/geo+json", "Points and lines for a web map", "geojson"),
    "csv": Format("text/csv", "A spreadsheet with a row for each stop", "csv"),
    "html": Format("text/html", "A page with maps, to read or print", "html"),
}
