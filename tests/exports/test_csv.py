"""Sheets are read back with NumPy's parser, which shares no code with the csv module."""

import io

import numpy as np
import pytest

from tests.support import results
from tests.support.results import day, export, result, visit, weekend


def rows(plan):
    sheet = io.StringIO(export("csv", plan).decode("utf-8-sig"))
    header, *body = np.loadtxt(sheet, object, None, ",", quotechar='"', ndmin=2).tolist()
    return [dict(zip(header, row, strict=True)) for row in body]


def test_there_is_a_row_for_each_end_stop_and_place_left_out():
    columns = ("day", "kind", "name", "arrive", "start", "travel_seconds", "wait_seconds", "cost")
    assert [",".join(row[column] for column in columns) for row in rows(weekend())] == [
        "1,start,Hôtel,,09:00:00,,,",
        "1,place,Louvre,09:10:00,10:00:00,600,3000,22.5",
        "1,break,Lunch,12:00:00,12:00:00,0,0,",
        "1,place,Tower,13:20:00,13:20:00,1200,0,0",
        "1,end,Hôtel,15:15:00,,900,,",
        "3,start,Hôtel,,23:35:00,,,",
        "3,place,Bar,23:45:00,23:45:00,600,0,1200",
        "3,end,Hôtel,25:30:00,,900,,",
        ",skipped,Market,,,,,",
    ]


def test_excel_is_told_that_the_sheet_is_utf_8():
    assert export("csv", weekend()).startswith(b"\xef\xbb\xbfday,date,")


@pytest.mark.parametrize("name", ["=SUM(A1)", "+1", "-1+1", "@A1", "\t=1", " \r\n=1", "\uff1d1"])
def test_no_text_cell_starts_a_formula(name):
    sheet = rows(results.named(name))
    assert {row["name"] for row in sheet} == {f"'{name.strip()}"}
    assert sheet[-1]["id"] == sheet[-1]["message"] == f"'{name.strip()}"


def test_a_formula_after_a_semicolon_stays_text_where_excel_splits_at_semicolons():
    assert rows(results.named("Bar;=SUM(A1); -1"))[0]["name"] == "Bar;'=SUM(A1); '-1"


def test_a_southern_latitude_stays_a_number():
    assert rows(result(day(visit("a", lat=-7.79))))[1]["lat"] == "-7.79"


@pytest.mark.parametrize(("name", "printed"), results.NAMES_AS_PRINTED[1:])
def test_other_names_come_back_as_written(name, printed):
    assert {row["name"] for row in rows(results.named(name))} == {printed}


def test_later_columns_hold_the_way_there_and_all_that_was_carried():
    _, louvre, meal, bistro, orsay, inn = rows(results.with_a_pace())
    assert {
        "travel_mode": "transit",
        "note": "Side door\n'=code 12",
        "tags": "museum, art",
        "metadata": '{"ref": "A7", "party": [2, 1]}',
        "currency": "EUR",
        "title": "Autumn, in Paris",
    }.items() <= louvre.items()
    assert "Tram 4 toward Harbour" in louvre["legs"]
    assert (meal["during"], meal["travel_seconds"]) == ("visit", "0")
    assert [bistro[c] for c in ("arrive", "wait_seconds", "free_seconds", "booked", "meal")] == [
        *("15:35:00", "12300", "11400", "yes", "Dinner")
    ]
    assert orsay["remedies"].startswith("It fits on day 1 in place of Louvre")
    assert (inn["kind"], inn["message"]) == ("other_hotel", "25 min more travel")


def test_a_ride_stays_on_the_row_of_its_stop_when_a_break_interrupts_it():
    assert [row["travel_seconds"] for row in rows(results.into_spain())] == [
        "",
        "0",
        "14400",
        "900",
    ]
