"""Headers, as people word them."""

import pytest

from tests.support.files import column, notes, read, refusal, with_column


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
