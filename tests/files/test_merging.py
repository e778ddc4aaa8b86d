import io

import openpyxl

from tests.support.files import column, notes, read
from tripsmith.hours import read_hours
from tripsmith.model.week import WEEKDAYS


def merged(rows, *ranges):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cells in ranges:
        book.active.merge_cells(cells)
    book.save(saved)
    return read(saved.getvalue())


def test_a_merged_cell_fills_its_rows():
    rows = [["name", "lat", "lon", "tags"], ["A", 1, 2, "park"], ["B", 1, 3], ["C", 1, 4]]
    assert column(merged(rows, "D2:D3"), "tags") == [["park"], ["park"], None]


def test_a_cell_that_is_merged_across_weekdays_fills_them():
    rows = [["name", "lat", "lon", *WEEKDAYS], ["A", 1, 2, "09:00-17:00"]]
    [hours] = column(merged(rows, "D2:H2"), "opening_hours")
    assert read_hours(hours) == "Mo,Tu,We,Th,Fr 09:00-17:00"


def test_branches_that_share_only_a_name_are_all_read():
    rows = [["name", "lat", "lon"], ["Cafe", 1, 2], [None, 1, 3]]
    assert list(merged(rows, "A2:A3").places) == ["Cafe", "Cafe (2)"]


def test_a_row_that_only_continues_a_place_is_named_and_not_read():
    rows = [["name", "lat", "lon", "note"], ["A", 1, 2, "Tower"], [None, None, None, "Crypt"]]
    catalog = merged(rows, "A2:A3", "B2:B3", "C2:C3")
    assert list(catalog.places) == ["A"]
    assert "row 3: the same as an earlier place" in notes(catalog)
