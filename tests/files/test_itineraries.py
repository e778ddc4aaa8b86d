"""Lists and itineraries as people keep them, with their days, dates and times."""

import json
from datetime import date
from pathlib import Path

import pytest

from tests.support.commands import run
from tests.support.files import (
    ITINERARIES,
    PLACES,
    column,
    kml,
    notes,
    placemark,
    read,
    refusal,
    with_column,
)
from tripsmith.hours import read_hours

SAMPLES = Path(__file__).parent / "samples"


@pytest.fixture(autouse=True)
def before_the_trip(monkeypatch):
    class Today(date):
        @classmethod
        def today(cls):
            return date(2027, 1, 1)

    monkeypatch.setattr("tripsmith.files.evidence.date", Today)


def rows(content, *fields):
    catalog = read(content, match="region")
    places = [*catalog.places.values(), *(each.place for each in catalog.matches)]
    return {place["name"]: tuple(map(place.get, fields)) for place in places}


@pytest.mark.parametrize("content", [*ITINERARIES, "libreoffice.xlsx"])
def test_an_itinerary_keeps_its_dates_and_times_however_it_is_laid_out(content):
    found = rows(ITINERARIES.get(content) or (SAMPLES / content).read_bytes(), "date", "at", "when")
    found.pop("Hofgarten", None)
    assert found == {
        "Residenz": ("2027-06-08", "09:30", None),
        "Hofbräuhaus": ("2027-06-08", None, "evening"),
        "Deutsches Museum": ("2027-06-09", "10:00", None),
    }


def test_libreoffices_links_formulas_headings_and_other_sheets_are_read():
    assert read((SAMPLES / "libreoffice-clean.xlsx").read_bytes()).places == PLACES
    book = (SAMPLES / "libreoffice.xlsx").read_bytes()
    assert rows(book, "url", "lat", "cost", "visit_minutes", "opening_hours", "note") == {
        "Residenz": ("https://example.org/a", None, 9, 90, None, None),
        "Hofbräuhaus": (
            *("https://www.google.com/maps/search/48.1376,11.5799", 48.1376),
            *(None, None, None, "Price: #DIV/0!"),
        ),
        "Deutsches Museum": (None, None, 15, 240, "9-5pm", None),
        "Hofgarten": ("https://example.org/b", None, None, None, "9-5pm", None),
    }
    assert rows(book, "tags")["Hofgarten"] == (["Parks"],)


@pytest.mark.parametrize(
    "content",
    [
        "Day 1\n- Fort, the old one\n- Zoo\n\nDay 2:\n1. Sunday Market",
        'Day 1,Day 2\n"Fort, the old one",Sunday Market\nZoo,',
        'Day,Morning,Afternoon\n1,"Fort, the old one",Zoo\n2,Sunday Market,',
        [
            {"name": "Day 1", "stops": [{"location": "Fort, the old one"}, {"location": "Zoo"}]},
            {"name": "Day 2", "stops": [{"location": "Sunday Market"}]},
        ],
        kml(
            f"<Folder><name>Day 1</name>{placemark('Fort, the old one')}{placemark('Zoo')}</Folder>"
            f"<Folder><name>Day 2</name>{placemark('Sunday Market')}</Folder>"
        ),
        {"Day 1": ["Fort, the old one", "Zoo"], "Day 2": ["Sunday Market"]},
    ],
)
def test_bare_names_take_the_day_that_they_stand_under(content):
    assert rows(content, "day") == {"Fort, the old one": (1,), "Zoo": (1,), "Sunday Market": (2,)}


def test_a_timed_row_leaves_time_to_reach_the_next_unless_it_has_a_length():
    cells = ["1\t9:00-11:00\t", "1\t11:00\t", "1\t12:30\t20", "1\t1:00 pm\t", "2\t9:00-10:00\t"]
    catalog = read(with_column("Day\tTime\tMinutes", cells))
    assert column(catalog, "visit_minutes") == [80, 50, 20, None, 60]


def test_a_morning_is_when_a_visit_starts_and_a_serial_number_is_a_date():
    catalog = read(with_column("Date\tTime", ["46546\tMorning"]))
    assert (column(catalog, "date"), column(catalog, "when")) == (["2027-06-08"], ["00:00-14:00"])


@pytest.mark.parametrize(
    "cell", ["8-Jun-27", "8-Jun-2027", "Tue 8th Jun 2027", "8 de junio de 2027"]
)
def test_a_month_may_be_named(cell):
    assert column(read(with_column("Date", [cell])), "date") == ["2027-06-08"]


def test_a_date_that_could_be_two_stops_the_load():
    message = refusal(with_column("Date", ["06/07/2027"]))
    assert 'row 2, column "Date": "06/07/2027" could be 06 July or 07 June' in message


@pytest.mark.parametrize(
    "cells",
    [
        ["1890-05-01", "2027-06-08"],
        ["2027-06-08T10:00:07Z"],
        ["2026-03-01", "2026-03-15", "2026-03-15", "2026-04-02"],
        ["2026-03-01 14:23", "2026-03-09 09:12"],
        ["06/07/2025", "06/07/2025"],
    ],
)
def test_the_dates_of_records_are_no_bookings(cells):
    assert 'not used: "date"' in notes(read(with_column("date", cells)))


def test_a_past_trip_keeps_its_dates_unless_the_header_calls_them_a_log():
    dates = ["2025-06-08", "2025-06-09", "2025-06-11"]
    assert column(read(with_column("Date", dates)), "date") == dates
    assert column(read(with_column("Date (added)", dates)), "date") == [None] * 3


@pytest.mark.parametrize(
    "content",
    [
        "8 June 2027\n9:30 - Dom\n[14:00] Zoo",
        "Start Date,Start Time,Location,Type\n2027-06-08,9:30 AM,Dom,Sight\n"
        "2027-06-08,1:00 PM,Dom to Zoo,Travel\n2027-06-08,2:00 PM,Zoo,Sight",
        "Date,From (time),To do\n2027-06-08,9:30,Dom\n,14:00,Zoo",
        "Day/Time,Description,Location (link)\n2027-06-08 9:30,[Dom](https://a.org),https://b.org"
        "\n2027-06-08 14:00,Zoo,N/A",
        "date,slot,item,time\n2027-06-08,Morning,Dom,9:30\n2027-06-08,Afternoon,Zoo,14:00",
        "Päivämäärä;Kello;Kohde\n8.6.2027;9:30;Dom\n8.6.2027;14:00;Zoo",
    ],
)
def test_times_are_kept_in_a_bare_list_beside_journeys_and_under_unknown_headers(content):
    wanted = {"Dom": ("2027-06-08", "09:30"), "Zoo": ("2027-06-08", "14:00")}
    assert rows(content, "date", "at") == wanted


def test_a_short_name_is_not_taken_for_a_weekday():
    assert list(rows("Dom\nRathaus", "when").items()) == [("Dom", (None,)), ("Rathaus", (None,))]


@pytest.mark.parametrize(
    ("name", "field", "expected"),
    [
        ("dated-rows.geojson", "date", ["2027-06-09", "2027-06-09", "2027-06-08"]),
        ("headers-russian.csv", "popularity", [912, 14]),
        ("overture-names-common.geojson", "name", ["Klokkenhuis", "Oude Werf"]),
        ("point-under-odd-key.json", "lat", [41.89, 41.88]),
        ("portal-html-table.geojson", "name", ["Lantern Museum", "Map Gallery"]),
        ("takeout-as-kml.kml", "name", ["Old Mill", "North Gate"]),
        ("wikidata-label.csv", "name", ["Rabenstein", "Weidenburg"]),
    ],
)
def test_a_sample_gives_its_places(name, field, expected):
    assert column(read((SAMPLES / name).read_bytes()), field) == expected


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("hours-number-pairs.json", "06:00-11:00"),
        ("hours-spanish-horas.csv", "Mo,Tu,We,Th,Fr 09:00-14:00; PH off; Aug off"),
        ("hours-chinese.json", 'Tu,We,Th,Fr,Sa,Su 10:00-17:30 "last entry 17:00"'),
    ],
)
def test_a_samples_hours_are_all_read(name, expected):
    catalog = read((SAMPLES / name).read_bytes())
    assert read_hours(column(catalog, "opening_hours")[-1]) == expected
    assert "kept in its note" not in notes(catalog)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("flags", "first"), [("", "2027-06-08"), ("--start-date 2028-01-03", None)]
)
def test_the_command_takes_the_trips_dates_from_the_rows(flags, first):
    line = f"plan --places {SAMPLES}/dated-rows.geojson --hotel 50.775,6.08 --format json {flags}"
    days = json.loads(run(line).stdout)["days"]
    assert days[0]["date"] == (first or flags.split()[1])
    names = [{stop["id"] for stop in day["stops"]} - {None} for day in days]
    assert names == [{"Hill Fort"}, {"Ruined Abbey", "Tea Rooms"}]


def test_a_row_that_is_only_called_a_transfer_is_no_place():
    content = "Time,What\n9:00,Dom\n10:30,Transfer (on foot)\n14:00,Transit Museum"
    assert list(rows(content, "at")) == ["Dom", "Transit Museum"]


@pytest.mark.parametrize(
    ("times", "read_as"),
    [
        ("9:00 2:00 7:30 10:30", "09:00 14:00 19:30 22:30"),
        ("9:00 12:30 6:15", "09:00 12:30 18:15"),
        ("2pm 7:30", "14:00 19:30"),
        ("14:00 9:00", "14:00 09:00"),
        ("12:30 9:00 16:00", "12:30 09:00 16:00"),
        ("12:30 7:30 3:00", "12:30 07:30 15:00"),
        ("2pm 10:00", "14:00 10:00"),
        ("2:00 07:30 9:00", "14:00 07:30 09:00"),
        ("10:30pm 9:00", "22:30 09:00"),
        ("9ish noon", "09:00 12:00"),
    ],
)
def test_times_run_down_a_day_on_a_clock_of_twelve_hours(times, read_as):
    lines = "".join(f"1,{time},P{n}\n" for n, time in enumerate(times.split()))
    *first_day, next_day = rows(f"Day,Time,Name\n{lines}2,8:00,Zoo", "at").values()
    assert ([at for (at,) in first_day], next_day) == (read_as.split(), ("08:00",))


def test_a_dinner_is_an_evening_meal_and_a_stated_end_holds():
    content = "Day,Start,End,Name\n1,9:00,12:00,Fort\n1,12:30,1:30,Lunch at Flo\n2,7:30,9:00,Dinner"
    assert rows(content, "at", "visit_minutes", "tags") == {
        "Fort": ("09:00", 180, None),
        "Lunch at Flo": ("12:30", 60, ["restaurant"]),
        "Dinner": ("19:30", 90, ["restaurant"]),
    }


@pytest.mark.parametrize(
    ("cell", "when"),
    [
        *((each, "18:00-24:00") for each in ("not before 18:00", "ab 18 Uhr", "après 18h")),
        *((each, "00:00-11:00") for each in ("until 11:00", "till 11am", "no later than 11:00")),
        *((each, "00:00-12:00") for each in ("bis 12 Uhr", "avant 12h", "before noon")),
        ("by 3:00", "00:00-15:00"),
        ("after lunch", "12:00-20:00"),
        ("abends", "evening"),
    ],
)
def test_a_limit_on_the_time_is_not_a_booking(cell, when):
    assert rows(f"Day,Time,Name\n1,{cell},Fort", "at", "when") == {"Fort": (None, when)}


def test_one_clear_time_holds_among_words_that_are_not_read():
    content = "Jour,Heure,Lieu\nJ1,14:00,Fort\nJ1,on verra,Zoo\nJ2,libre,Port"
    assert rows(content, "day", "at") == {"Fort": (1, "14:00"), "Zoo": (1, None), "Port": (2, None)}


def test_a_list_may_begin_with_a_weekday_and_its_lines_end_with_a_time_or_a_length():
    content = (
        "Friday\nFort @ 16:00\nZoo - 2 hours\nHall 24h\n\nSaturday\nPier 39 18:00-20:00 (paid)"
    )
    friday, saturday = "Fr 00:00-24:00", "Sa 00:00-24:00"
    assert rows(content, "when", "at", "visit_minutes") == {
        "Fort": (friday, "16:00", None),
        "Zoo": (friday, None, 120),
        "Hall 24h": (friday, None, None),
        "Pier 39": (saturday, "18:00", 120),
    }


def test_an_order_holds_within_a_day_and_means_nothing_without_one():
    found = rows("Day,Order,Name\n1,2,Zoo\n1,1,Fort\n2,3,Port\n1,10,Mill", "after", "order")
    after = {"Zoo": ["Fort"], "Fort": None, "Port": None, "Mill": ["Zoo"]}
    assert found == {name: (earlier, None) for name, earlier in after.items()}
    assert set(rows("Order,Name\n1,Fort\n2,Zoo", "after", "order").values()) == {(None, None)}


def test_flights_and_what_is_called_off_are_left_out_and_said_to_be():
    lines = [
        "Flight BA304 LHR-CDG,,",
        "Home,Flight,",
        "Zoo,,Cancelled",
        "Flight 401 Memorial,,Paid",
    ]
    catalog = read("Name,Type,Status,Lat,Lon\n" + "".join(f"{each},48.9,2.3\n" for each in lines))
    assert list(catalog.places) == ["Flight 401 Memorial"]
    assert "rows 2 and 3: a journey" in notes(catalog) and "row 4: cancelled" in notes(catalog)


def test_a_layer_of_directions_does_not_double_its_stops():
    line = placemark(
        "To the zoo", "", "<LineString><coordinates>2,48 2,49</coordinates></LineString>"
    )
    layer = f"<Folder><name>To the zoo</name>{line}{placemark('Zoo, 1 Park Road')}</Folder>"
    assert list(read(kml(placemark("Zoo") + layer)).places) == ["Zoo"]
    walk = layer.replace("Zoo, 1 Park Road", "Mill")
    assert list(read(kml(walk)).places) == ["Mill"]


@pytest.mark.parametrize(
    ("line", "name", "at", "when", "minutes"),
    [
        ("10:15 Last Supper", "Last Supper", "10:15", None, None),
        ("7:00 Sunset drinks", "Sunset drinks", "19:00", None, None),
        ("Fort - after 2pm", "Fort", None, "14:00-24:00", None),
        ("Fort - open until 19:00", "Fort - open until 19:00", None, None, None),
        ("Fort closes at 6pm", "Fort closes at 6pm", None, None, None),
        ("The Open Air Museum 10:00", "The Open Air Museum", "10:00", None, None),
        ("Fort 1-2h", "Fort", None, None, 120),
        ("Fort 1 h 30 min", "Fort", None, None, 90),
    ],
)
def test_only_a_time_to_be_there_is_a_booking(line, name, at, when, minutes):
    assert rows(f"Day 1\n{line}\nZoo", "at", "when", "visit_minutes")[name] == (at, when, minutes)


def test_a_ticket_is_no_turn_a_scenic_flight_no_journey_and_a_concert_no_meal():
    lines = ["Helicopter tour,flight,88213", "Lunch concert,music,90412"]
    content = "Name,Type,Order #,Day,Lat,Lon\n" + "".join(f"{x},1,48.9,2.3\n" for x in lines)
    assert rows(content, "after", "tags") == {
        "Helicopter tour": (None, ["flight"]),
        "Lunch concert": (None, ["music"]),
    }
