"""A sheet's merged cells, whose value is saved only in their first corner."""

import re

from tripsmith.files.columns import recognise
from tripsmith.files.limits import MAX_CELLS
from tripsmith.files.report import Position, Report
from tripsmith.files.table import Cell, CellRange, is_blank
from tripsmith.model.week import WEEKDAYS

MERGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})["']""")
LOCATING_FIELDS = ("lat", "lon", "point")

Rows = list[tuple[int, list[Cell]]]


def merged_ranges(sheet_xml: bytes) -> list[CellRange]:
    return [
        CellRange(
            range(int(top), int(bottom) + 1),
            range(_column_index(left), _column_index(right) + 1),
        )
        for left, top, right, bottom in MERGE.findall(sheet_xml)
    ]


def fill_merged(body: Rows, merged: list[CellRange], headers: list[str], report: Report) -> Rows:
    """A merged cell fills its rows, and its columns too if they are weekdays.

    A row that shares both its name and its location with the one above only continues that place.
    """
    if not merged:
        return body
    fields = [known.field if (known := recognise(header)) else "" for header in headers]
    rows = {number: cells + [None] * (len(headers) - len(cells)) for number, cells in body}
    shared: dict[int, set[str]] = {number: set() for number in rows}
    cells_left = MAX_CELLS
    for numbers, columns in merged:
        first = columns.start
        if numbers.start not in rows or first >= len(headers):
            continue
        value = rows[numbers.start][first]
        days = [each for each in columns[: len(headers) - first] if fields[each] in WEEKDAYS]
        filled = days if first in days else [first]
        numbers = numbers[: body[-1][0] - numbers.start + 1]
        cells_left -= len(numbers) * len(filled)
        if cells_left < 0:
            raise report.refusal(f"has more merged cells than the limit of {MAX_CELLS:,}")
        # Two places cannot share an id.
        for number in filter(rows.__contains__, numbers) if fields[first] != "id" else ():
            for column in filled:
                if is_blank(rows[number][column]):
                    rows[number][column] = value
                    shared[number].add(fields[column])
    for number, taken in shared.items():
        if "name" in taken and taken.intersection(LOCATING_FIELDS):
            report.left_out("merged with the place above, so not read", Position("row", number))
            del rows[number]
    return list(rows.items())


def _column_index(letters: bytes) -> int:
    from openpyxl.utils import column_index_from_string

    return column_index_from_string(letters.decode()) - 1
