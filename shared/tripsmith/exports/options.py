"""What an export may be told besides the result, and how it refuses."""

import datetime as dt
from dataclasses import dataclass, field

from tripsmith.exports.tiles import Tiles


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
