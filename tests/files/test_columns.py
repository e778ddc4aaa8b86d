"""Headers, as people word them."""

import pytest

from tests.support.files import column, notes, read, refusal, with_column
from tests.support.hours import assert_same_hours
from tripsmith.hours import read_hours


@pytest.mark.parametrize(
    ("header", "cell", "field", "value"),
    [
        ("Duration of visit", "2h", "visit_minutes", 120),
        ("Est. Duration", "2h", "visit_minutes", 120),
        ("How long?", "2h", "visit_minutes", 120),
        ("Length of stay (min)", "2", "visit_minutes", 2),
        ("Duration (hh:mm:ss)", "01:30:00", "visit_minutes", 90),
        ("Price per person", "12", "cost", 12),
        ("Adult price (€)", "12", "cost", 12),
        ("Rating out of 5", "4", "rating", 4),
    ],
)
def test_a_header_may_have_words_around_its_field(header, cell, field, value):
    assert column(read(with_column(header, [cell])), field) == [value]


@pytest.mark.parametrize("header", ["Name of place", "Site", "Location", "Sehenswürdigkeit"])
def test_the_name_goes_by_many_headers(header):
    assert column(read(f"{header},lat,lon\nFort,48.1,2.3"), "name") == ["Fort"]


def test_a_location_in_words_does_not_outrank_the_name():
    assert column(read("Location,Name,lat,lon\nOld town,Fort,48.1,2.3"), "name") == ["Fort"]


@pytest.mark.parametrize(
    ("headers", "word"),
    [
        ("lat,lon,Duration (days)", "days"),
        ("lat,lon,Duration (mm:ss)", "mm ss"),
        ("lat,lon,Price (Rp '000)", "000"),
        ("lat,lon,Price (cents)", "cents"),
        ("Lat (°S),lon,cost", "s"),
        ("lat,Lon (W),cost", "w"),
    ],
)
def test_a_header_that_would_change_its_numbers_is_not_used(headers, word):
    content = f"name,{headers}\nFort,22.9,43.2,2"
    told = refusal(content) if word in "sw" else notes(read(content))
    assert f'is headed "{word}"' in told


def test_a_header_may_say_that_its_cells_have_a_hemisphere():
    place = read("name,Lat (N/S),Lon (E/W)\nFort,22.9 S,43.2 W").places["Fort"]
    assert (place["lat"], place["lon"]) == (-22.9, -43.2)


@pytest.mark.parametrize(
    ("headers", "days_open"),
    [
        ("Mon-Fri\tSat & Sun", "Mon Tue Wed Thu Fri"),
        ("Weekend hours\tWeekdays", "Sat Sun"),
        ("Friday to Monday\tTue-Thu", "Mon Fri Sat Sun"),
        ("Mon, Wed\tTue", "Mon Wed"),
        ("Tue-Sun\tWed", "Tue Thu Fri Sat Sun"),
    ],
)
def test_weekdays_may_share_a_column_of_hours(headers, days_open):
    (hours,) = column(read(with_column(headers, ["9:00-17:00\tClosed"])), "opening_hours")
    assert [line[:3] for line in hours if line.endswith("9:00-17:00")] == days_open.split()


def test_a_weekdays_cell_may_name_days_itself():
    cells = "Tue-Fri 10:00-18:00 (Thu till 21:00), Mon closed\tSat 9am-1pm, Sun closed"
    [hours] = column(read(with_column("Weekday hours\tWeekend hours", [cells])), "opening_hours")
    assert_same_hours(read_hours(hours), "Tu-Fr 10:00-18:00; Th 10:00-21:00; Sa 09:00-13:00")


def test_notes_have_the_files_own_headers_and_no_inner_names():
    told = notes(
        read(with_column("Dauer\tUhrzeit\tÖffnungszeiten", ["2000 h\t10:00\t9-17", "1 h\t\t"]))
    )
    assert '"Dauer" as the length of a visit' in told
    assert 'column "Dauer": kept in its note' in told
    assert "_" not in told


def test_a_pin_is_found_in_a_link_under_any_header_and_may_give_the_name():
    link = "https://www.google.com/maps/place/Tile+Garden/data=!3d48.1!4d2.3"
    assert column(read(f"name,karte\nFort,{link}"), "lat") == [48.1]
    assert column(read(f"Link,Cost\n{link},5"), "name") == ["Tile Garden"]
