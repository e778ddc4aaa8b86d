"""A sheet's merged cells, whose value is saved only in their first corner."""

from tripsmith.files.columns import recognise
from tripsmith.files.limits import MAX_CELLS
from tripsmith.files.report import Position
from tripsmith.files.table import Cell, Grid, is_blank
from tripsmith.model.week import WEEKDAYS

LOCATING_FIELDS = ("lat", "lon", "point")

Rows = list[tuple[int, list[Cell]]]


def fill_merged(body: Rows, grid: Grid, headers: list[str]) -> Rows:
    """A merged cell fills its rows, and its columns too if they are weekdays.

    A row that shares both its name and its location with the one above only continues that place.
    """
    if not grid.merged:
        return body
    fields = [known.field if (known := recognise(header)) else "" for header in headers]
    rows = {number: cells + [None] * (len(headers) - len(cells)) for number, cells in body}
    shared: dict[int, set[str]] = {number: set() for number in rows}
    cells_left = MAX_CELLS
    for left, top, right, bottom in grid.merged:
        if top not in rows or left > len(headers):
            continue
        first, value = left - 1, rows[top][left - 1]
        days = [each for each in range(first, min(right, len(headers))) if fields[each] in WEEKDAYS]
        filled = days if first in days else [first]
        numbers = range(top, min(bottom, body[-1][0]) + 1)
        cells_left -= len(numbers) * len(filled)
        if cells_left < 0:
            raise grid.report.refusal(f"has more merged cells than the limit of {MAX_CELLS:,}")
        # Two places cannot share an id.
        for number in filter(rows.__contains__, numbers) if fields[first] != "id" else ():
            for column in filled:
                if is_blank(rows[number][column]):
                    rows[number][column] = value
                    shared[number].add(fields[column])
    for number, taken in shared.items():
        if "name" in taken and taken.intersection(LOCATING_FIELDS):
            grid.report.left_out(
                "merged with the place above, so not read", Position("row", number)
            )
            del rows[number]
    return list(rows.items())
