import datetime
import re

import pytest

from tests.support.files import (
    FIELDS,
    PLACES,
    ROWS,
    column,
    notes,
    read,
    refusal,
    unread,
    unzipped,
    workbook,
    zipped,
)

SHEET = "xl/worksheets/sheet1.xml"


def with_cells(header, cells):
    rows = [[f"Place {number}", 48.85, 2.35, cell] for number, cell in enumerate(cells)]
    return workbook(Sheet1=[["name", "lat", "lon", header], *rows])


def edited(book, pattern, replacement):
    members = unzipped(book)
    members[SHEET], count = re.subn(pattern, replacement, members[SHEET])
    assert count
    return zipped(members)


def test_a_workbook_with_a_title_and_numeric_ids_gives_the_clean_places():
    rows = [[None, float(row[0]), *row[1:]] for row in ROWS]
    assert read(workbook(Trip=[["Paris"], [], [None, *FIELDS], *rows])).places == PLACES


def test_a_length_that_excel_made_into_a_time_is_still_a_length():
    cells = [datetime.time(1, 30), datetime.timedelta(hours=2), "45 min"]
    assert column(read(with_cells("Duration", cells)), "visit_minutes") == [90, 120, 45]


def test_a_typed_number_is_never_ambiguous():
    assert column(read(with_cells("cost", [1.125, 15000])), "cost") == [1.125, 15000]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("=2+2", "a formula with no saved value"),
        ("#DIV/0!", "the spreadsheet error #DIV/0!"),
        (datetime.datetime(2027, 5, 4), "the date 2027-05-04"),
    ],
)
def test_a_spoilt_cell_is_named_only_in_a_column_that_is_used(cell, cause):
    assert f'row 2, column "rating": kept in its note: holds {cause}' in unread(
        with_cells("rating", [cell])
    )
    assert not unread(with_cells("remarks", [cell]))


def test_a_formula_is_read_by_its_saved_value():
    book = with_cells("cost", ["=2+2"])
    assert column(read(edited(book, rb"<v ?/>|<v></v>", b"<v>4</v>")), "cost") == [4]
    assert column(read(edited(book, rb'<c r="D2"', b'<c r="D2" t="str"')), "cost") == [None]


def test_a_wrong_declared_size_cuts_no_rows_off():
    book = edited(
        workbook(Trip=[FIELDS, *ROWS]), rb'<dimension ref="[^"]*"', b'<dimension ref="A1"'
    )
    assert read(book).places == PLACES


def test_every_sheet_of_places_is_read_and_the_others_are_named():
    lyon = [FIELDS, ["1", "Fourvière", 45.76, 4.82], ROWS[1]]
    book = workbook(Budget=[["name", "cost"], ["Taxi", 5]], Paris=[FIELDS, *ROWS], Lyon=lyon)
    assert list(read(book).places) == ["1", "2", "3", "Fourvière"]
    assert column(read(book), "tags") == [["Paris"]] * 3 + [["Lyon"]]
    assert 'other sheets were not read: "Budget"' in notes(read(book))
    assert list(read(book, sheet="lyon").places) == ["1", "2"]
    assert 'has no sheet "Rome"; it shows "Budget", "Paris" and "Lyon"' in refusal(
        book, sheet="Rome"
    )


def test_one_workbook_can_be_a_whole_catalog():
    catalog = read(
        workbook(
            Hotels=[["id", "name"], ["h", "Inn"]],
            Places=[["id", "name"], [1, "Fort"]],
            travel_seconds=[[None, 1, "h"], [1, 0, 60], ["h", 90, 0]],
        )
    )
    assert (list(catalog.places), list(catalog.hotels)) == (["1"], ["h"])
    assert catalog.travel_seconds.tolist() == [[0, 60], [90, 0]]
