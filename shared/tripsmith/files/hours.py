"""Opening hours from one cell, a pair of cells, or a cell for each weekday.

They are checked here and kept as written, so that a catalog shows its owner's own words.
"""

from typing import Any, TypeVar

from tripsmith.files.columns import Column
from tripsmith.files.limits import MAX_HOURS_CHARACTERS
from tripsmith.files.report import CellError, Note
from tripsmith.files.table import Cell, Table, as_text
from tripsmith.hours import HoursError, read_hours
from tripsmith.model.week import WEEKDAYS

T = TypeVar("T")


def check_amount(table: Table, columns: dict[str, Column]) -> None:
    """Reading takes microseconds a character, so a file of nothing else would take a minute."""
    headers = [columns[field].header for field in ("opening_hours", *WEEKDAYS) if field in columns]
    different = {str([row.cells.get(header) for header in headers]) for row in table.rows}
    if sum(map(len, different)) > MAX_HOURS_CHARACTERS:
        raise table.report.refusal(
            f"has more opening hours than the limit of {MAX_HOURS_CHARACTERS:,} characters"
        )


def hours_of(cell: Cell) -> Any:
    if isinstance(cell, list | dict):
        return _checked(cell)
    # Hours pasted from a map have a line for each day.
    lines = cell.splitlines() if isinstance(cell, str) else [cell]
    return _checked("\n".join(filter(None, map(as_text, lines))))


def span_of(opens: str, closes: str) -> str:
    return _checked(f"{opens}-{closes}")


def week_of(days: dict[str, str | None], note: Note) -> list[str]:
    if not all(days.values()):
        note("a weekday with no hours was taken as closed")
    return _checked([f"{day.title()}: {hours or 'Closed'}" for day, hours in days.items()])


def _checked(hours: T) -> T:
    try:
        read_hours(hours)
    except HoursError as error:
        raise CellError(str(error)) from None
    return hours
