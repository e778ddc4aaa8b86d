"""What an export may be told besides the result, and how it refuses."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field

from tripsmith.exports.tiles import Tiles

FIRST_DATE = dt.date(1900, 1, 1)
LAST_DATE = dt.date(2999, 12, 31)


class ExportError(ValueError):
    """This plan cannot be written in this format. `code` is stable; the message says what to do."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


@dataclass(frozen=True)
class Options:
    start_date: dt.date | None = None
    """The first day of a trip that was planned without dates."""
    tiles: Tiles = field(default_factory=Tiles)
    planned_at: dt.datetime = field(default_factory=lambda: dt.datetime.now(dt.UTC))
    """Tells a calendar which of two plans for one trip is the newer."""
    downloads: Mapping[str, str] = field(default_factory=dict)
    """Addresses of the other formats, by extension, for the HTML itinerary to link to."""
    sends_referrer: bool = True
    """False for a page whose address is a secret. It then also asks not to be indexed."""

    def __post_init__(self) -> None:
        if self.start_date and not FIRST_DATE <= self.start_date <= LAST_DATE:
            raise ExportError(
                "date_out_of_range", f"start_date must be from {FIRST_DATE} to {LAST_DATE}."
            )
