"""Prices, lengths, coordinates and the other values, as people type them."""

from datetime import date

import pytest

from tests.support.files import column, notes, read, refusal, unread, with_column
from tripsmith.files.hours import UNKNOWN_HOURS
from tripsmith.hours import read_hours
from tripsmith.hours.expression import Setting, needs, open_spans


@pytest.mark.parametrize(
    ("cells", "costs"),
    [
        (["Rp 15.000", "free", "Rp. 7.500,-", "IDR 1.250.000"], [15_000, 0, 7500, 1_250_000]),
        (["15.000", "Rp 5.000"], [15_000, 5000]),
        (["15.000", "1.250.000"], [15_000, 1_250_000]),
        (["15.000", "12,50"], [15_000, 12.5]),
        (["1,234", "12.50"], [1234, 12.5]),
        (["1,234"], [1234]),
        (["1.125", "12.50"], [1.125, 12.5]),
        (["Rp 15.000", "Rp 2.5k"], [15_000, 2500]),
        (["0.500"], [0.5]),
        (["€ 8", "9,50 €", "EUR 3", "Gratuit", "12 euros"], [8, 9.5, 3, 0, 12]),
        (["$1,234.50", "US$ 5 per person", "Free entry"], [1234.5, 5, 0]),
        (["1\xa0234,5", "CHF 1'200"], [1234.5, 1200]),
        (["₹1,50,000"], [150_000]),
        (["25k", "Rp 15rb", "2.5k"], [25_000, 15_000, 2500]),
        (["10-15 EUR", "€10 \u2013 €20"], [15, 20]),
        (["\uff11\uff12\uff10\uff10円"], [1200]),
        (["1e3", "n/a", "-", ""], [1000, None, None, None]),
        (["Free!", "free.", "TBD"], [0, 0, None]),
    ],
)
def test_prices_are_read_by_the_evidence_of_their_column(cells, costs):
    assert column(read(with_column("cost", cells)), "cost") == costs


def test_a_header_or_the_rest_of_the_file_can_settle_a_price():
    assert column(read(with_column("Price (IDR)", ["15.000"])), "cost") == [15_000]
    catalog = read(with_column("cost", ["15.000"], decimal_mark=","))
    assert column(catalog, "cost") == [15_000]
    assert "a price such as 1.500 was read as 1500" in notes(catalog)


@pytest.mark.parametrize(("cell", "cost"), [("15.000", 15_000), ("KWD 15.000", 15)])
def test_a_price_that_nothing_settles_has_three_decimals_only_if_its_currency_does(cell, cost):
    content = with_column("Price", ["0", cell])
    assert column(read(content), "cost") == [0, cost]
    assert column(read(content, decimal="comma"), "cost") == [0, 15_000]
    assert column(read(content, decimal="point"), "cost") == [0, 15]


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (["€5", "$6"], "another currency"),
        (["-5"], "not a price"),
        (["€-5"], "not a price"),
        (["call 555 1234"], "not a price"),
        (["free on first Sundays"], "not a price"),
        (["$$"], "not a price"),
        (["#REF!"], "not a price"),
        (["1.2.3"], "not a number"),
        (["1e999"], "not a finite number"),
    ],
)
def test_what_is_not_one_price_is_kept_as_text(cells, cause):
    assert cause in unread(with_column("cost", cells))


@pytest.mark.parametrize(
    ("header", "cells", "minutes"),
    [
        ("duration", ["1h30", "1:30", "01:30:00", "1h 30m", "1 hour 30 minutes"], [90] * 5),
        ("duration", ["1.5 h", "1,5 hours", "1½ h", "PT1H30M", "90 min", "~90 mins"], [90] * 6),
        ("duration", ["2 jam", "1-2 hours", "45", "30 - 45 min"], [120, 120, 45, 45]),
        ("duration", ["1時間半", "1 hora y media", "environ 1h30", "60~90分"], [90] * 4),
        ("duration", ["half an hour", "two hours", "1小时以上"], [30, 120, 60]),
        ("duration", ["30", "90", "120"], [30, 90, 120]),
        ("duration", ["1", "2.5", "0.75"], [60, 150, 45]),
        ("duration", ["1-2", "2 to 3"], [120, 180]),
        ("duration", ["1½", "~2", "about 3"], [90, 120, 180]),
        ("duration", ["30-45", "60 - 90"], [45, 90]),
        (
            "duration",
            ["half day", "Full day", "1.30", "2", "45", "1-2"],
            [240, 420, 90, 120, 45, 120],
        ),
        ("duration", ["5400", "1800"], [90, 30]),
        ("Duration (h)", ["10", "1.50", "1.25", "20 min"], [600, 90, 75, 20]),
        ("durationSeconds", ["90"], [1.5]),
        ("Time_Minutes", ["2", "90.0", ""], [2, 90, None]),
        ("Hours", ["2", "1.5"], [120, 90]),
        ("Time", ["1h30", "45 min", "1:15:00"], [90, 45, 75]),
        ("Time", ["10:00", "14:30"], [None, None]),
    ],
)
def test_lengths_take_their_unit_from_the_cell_the_header_or_the_column(header, cells, minutes):
    assert column(read(with_column(header, cells)), "visit_minutes") == minutes


def test_a_unit_that_was_inferred_gets_a_note():
    assert "numbers were read as hours" in notes(read(with_column("Duration", ["1", "2"])))


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (["45:00"], "would be 45 hours"),
        (["20:00"], "would be 20 hours"),
        (["1h-90"], "not a length"),
        (["-30"], "not a length"),
        (["2 days"], "not a length"),
        (["09:00-11:00"], "not a length"),
    ],
)
def test_a_length_in_doubt_is_kept_as_text(cells, cause):
    assert cause in unread(with_column("Duration", cells))


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("lat\tlon", "-7,795\t110,365"),
        ("lat\tlon", "\u22127.795\t+1.10365e2"),
        ("lat\tlon", "7.795 S\t110.365°E"),
        ("lat\tlon", "7°47'42\"S\tE 110° 21.9'"),
        ("location_y\tlocation_x", "-7.795\t110.365"),
        ("Y\tX", "-7.795\t110.365"),
        ("Coordinates", "-7.795, 110.365"),
        ("Coordinates", "-7,795; 110,365"),
        ("GPS", "7°47'42.0\"S 110°21'54.0\"E"),
        ("lon_lat", "[110.365,-7.795]"),
        ("Coordinates", "[110.365, -7.795]"),
        ("Coordinate", "{'lat': -7.795, 'lng': 110.365}"),
        ("Location", "-7.795 110.365"),
        ("Location 1", "1 Main St, Town 55281 (-7.795, 110.365)"),
        ("WKT", "POINT Z (110.365 -7.795 100)"),
        ("URL", "https://www.google.com/maps/search/-7.795,110.365"),
        ("URL", "https://www.google.com/maps/place/X/@-7.7,110.3,17z/data=!3d-7.795!4d110.365"),
    ],
)
def test_every_way_to_write_a_location_gives_the_same_point(header, cells):
    place = read(f"name\t{header}\nFort\t{cells}").places["Fort"]
    assert (place["lat"], place["lon"]) == (-7.795, 110.365)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ("110.3\t-7.7", "are lat and lon swapped?"),
        ("7.7 E\t110.3 S", "are lat and lon swapped?"),
        ("9138000\t430000", "must be in degrees"),
        ("-77.925.764\t110.3", "has lost its decimal mark"),
        ("NaN\t110.3", "has no coordinates"),
        ("inf\t110.3", "not a number"),
        ("-7.79, 110.36\t", "call its column coordinates"),
    ],
)
def test_a_bad_location_names_its_row(cells, cause):
    message = notes(read(f"name\tlat\tlon\nPark\t-7.7\t110.3\nFort\t{cells}"))
    assert "row 3" in message
    assert cause in message


@pytest.mark.parametrize(
    ("field", "cells", "expected"),
    [
        ("rating", ["4,5", "4.6/5", "4 stars", "★★★☆☆", "4.7 (1,203)"], [4.5, 4.6, 4, 3, 4.7]),
        ("must_visit", ["TRUE", "x", "no", "0", ""], [True, True, False, False, None]),
        ("must_visit", ["Yes!", "No."], [True, False]),
        ("priority", ["High", "low", "2,5"], [3, 1, 2.5]),
        ("day", ["Day 2", "1.0"], [2, 1]),
        ("tags", ["art|history", "park, view"], [["art", "history"], ["park", "view"]]),
    ],
)
def test_the_other_fields_are_read_as_typed(field, cells, expected):
    assert column(read(with_column(field, cells)), field) == expected


def test_a_booking_may_use_the_twelve_hour_clock():
    catalog = read(with_column("day\tat", ["1\t2:30 PM", "1\t12am", "2\t9.15", "2\t10:00:00"]))
    assert column(catalog, "at") == ["14:30", "00:00", "09:15", "10:00"]


@pytest.mark.parametrize(
    ("field", "cell"),
    [
        ("must_visit", "maybe"),
        ("priority", "0"),
        ("day", "0"),
        ("rating", "-1"),
        ("tags", "a," * 100),
        ("opening_hours", "whenever it suits"),
    ],
)
def test_a_value_that_a_request_would_refuse_is_kept_in_its_places_note(field, cell):
    catalog = read(with_column(f"Notes\t{field.title()}", [f"Go early\t{cell}"]))
    assert f'row 2, column "{field.title()}": kept in its note' in notes(catalog)
    assert column(catalog, "note") == [f"Go early\n{field.title()}: {cell}"]
    assert column(catalog, field) == [UNKNOWN_HOURS if field == "opening_hours" else None]


@pytest.mark.parametrize(
    ("cell", "hours"),
    [
        ("9-5", "09:00-17:00"),
        ("10-10", "10:00-22:00"),
        ("9:30-12, 2-5:30", "09:30-12:00,14:00-17:30"),
        ("Mon-Sat 10-6", "Mo,Tu,We,Th,Fr,Sa 10:00-18:00"),
        ("de 10 a 18 horas", "10:00-18:00"),
        ("22:00-2:00", "22:00-2:00"),
        (
            "9-5 (ring twice), closed Mon",
            'Tu,We,Th,Fr,Sa,Su 09:00-17:00 "the file says more, as in the note"',
        ),
    ],
)
def test_a_files_hours_are_read_as_daytime_ones_and_as_far_as_they_can_be(cell, hours):
    assert read_hours(column(read(with_column("Hours", [cell])), "opening_hours")[0]) == hours


@pytest.mark.parametrize(
    ("header", "cells", "priorities", "told"),
    [
        ("Priority", "2 1 5 3 4", [2.5, 3, 1, 2, 1.5], "1 counts most"),
        ("Priority", "1 1 2 3", [3, 3, 2, 1], "1 counts most"),
        ("Priority", "P2 P1", [1, 3], "1 counts most"),
        ("Priority (1 = highest)", "3 1 3", [1, 3, 1], "1 counts most"),
        ("Priority", "5 1 5 3", [5, 1, 5, 3], "higher number counts more"),
        ("Importance", "1 2 3 4", [1, 2, 3, 4], "higher number counts more"),
    ],
)
def test_a_ranking_is_read_as_one_and_a_note_says_which_way(header, cells, priorities, told):
    catalog = read(with_column(header, cells.split()))
    assert column(catalog, "priority") == priorities
    assert told in notes(catalog)


def test_a_priority_in_json_is_a_requests():
    places = [{"name": f"P{n}", "lat": 1, "lon": n, "priority": n} for n in range(1, 6)]
    assert column(read(places), "priority") == [1, 2, 3, 4, 5]


def test_hours_may_be_split_into_opens_and_closes():
    catalog = read(with_column("Opens\tCloses", ["9:00\t5 pm", "\t"]))
    assert column(catalog, "opening_hours") == ["9:00-5 pm", None]
    assert 'row 3, column "Opens"' in unread(
        with_column("Opens\tCloses", ["9:00\t17:00", "9:00\t"])
    )


def test_hours_may_have_a_column_for_each_weekday():
    content = with_column("Mon\tTue\tWed\tThu\tFri\tSat\tSun", ["Closed" + "\t9am-5pm" * 6])
    (hours,) = column(read(content), "opening_hours")
    assert hours[:2] == ["Monday: Closed", "Tuesday: 9am-5pm"]


def test_a_weekday_left_blank_is_closed_and_the_notes_say_so():
    catalog = read(with_column("Mon\tTue", ["\t9am-5pm"]))
    assert column(catalog, "opening_hours")[0][:2] == ["Monday: Closed", "Tuesday: 9am-5pm"]
    assert "row 2: a weekday with no hours was taken as closed" in notes(catalog)


def monday_and_tuesday(headers, monday, **options):
    catalog = read(with_column(headers, [monday + "\t12:00-18:00" * 6]), **options)
    hours = read_hours(column(catalog, "opening_hours")[0])
    days = (open_spans(hours, Setting(), date(2027, 1, day), 1) for day in (4, 5))
    return [[(a // 3600, b // 3600) for a, b in day] for day in days], needs(hours).doubt


ENGLISH_DAYS, RUSSIAN_DAYS = "Mon\tTue\tWed\tThu\tFri\tSat\tSun", "Пн\tВт\tСр\tЧт\tПт\tСб\tВс"  # noqa: RUF001


@pytest.mark.parametrize("headers", [ENGLISH_DAYS, RUSSIAN_DAYS])
@pytest.mark.parametrize("word", ["Не работает", "Ruhetag", "zamknięte", "-"])  # noqa: RUF001
def test_a_weekday_is_closed_by_a_word_in_any_language(headers, word):
    assert monday_and_tuesday(headers, word) == ([[], [(12, 18)]], None)


@pytest.mark.parametrize(
    ("headers", "cell", "options"),
    [
        (RUSSIAN_DAYS, "ask Karl", {}),
        (ENGLISH_DAYS, "ask Karl", {"skip_invalid": True}),
        (ENGLISH_DAYS, "?", {}),
    ],
)
def test_a_weekday_that_cannot_be_read_is_unknown_and_the_others_hold(headers, cell, options):
    days, doubt = monday_and_tuesday(headers, cell, **options)
    assert days == [[(12, 18)], [(12, 18)]]
    assert "not known for Monday" in doubt


def test_hours_pasted_into_one_cell_keep_their_lines():
    catalog = read(with_column("Opening hours", ['"Monday: Closed\nTuesday: 9am-5pm"']))
    assert column(catalog, "opening_hours") == ["Monday: Closed\nTuesday: 9am-5pm"]


def test_all_faults_are_shown_at_once_up_to_a_screenful():
    assert len(refusal(with_column("day", ["06/07/2027"] * 3)).splitlines()) == 3
    lines = refusal(with_column("day", ["06/07/2027"] * 500)).splitlines()
    assert len(lines) == 21
    assert lines[-1].startswith("places.csv: there are more faults than these. To load the rest")


def test_ratings_on_two_scales_are_not_mixed():
    message = unread(with_column("rating", ["4/5", "9/10"]))
    assert 'row 3, column "rating": kept in its note: "9/10" is not out of 5' in message


def test_a_column_of_currencies_must_have_only_one():
    assert column(read(with_column("Price\tCurrency", ["5\tUSD", "6\t$"])), "cost") == [5, 6]
    message = notes(read(with_column("Price\tCurrency", ["5\tUSD", "15000\tIDR"])))
    assert 'the column "Currency" has "USD" and "IDR"' in message


@pytest.mark.parametrize("cell", ["?! 2 h", "2 h !!"])
def test_a_length_with_something_else_beside_it_is_not_read(cell):
    assert "is not a length of time" in unread(with_column("Duration", [cell]))


@pytest.mark.parametrize(
    ("cell", "clean"),
    [
        ("9am-5pm (closed Mondays), boats leave hourly", "9am-5pm, closed Mondays"),
        ("9am-5pm (closed Mon, cheaper on Sundays)", "9am-5pm, closed Mon"),
        ("9am-5pm (closed on Fridays for prayers)", "9am-5pm, closed Fri"),
        ("Tue-Fri 10-18, cafe upstairs, Sat-Sun 11-17", "Tue-Fri 10-18, Sat-Sun 11-17"),
        ("Mon-Fri 9-17 for visitors, Sat 10-16", "Mon-Fri 9-17, Sat 10-16"),
        ("9-17 (Apr-Oct), 10-16 (Nov-Mar), if dry", "9-17 (Apr-Oct), 10-16 (Nov-Mar)"),
        ("9-17, talks on Mon, Wed, 18-19; closed Tue", "9-17, closed Tue"),
        ("Great hall 6:00-17:00", "6:00-17:00"),
        ("Sala grande: martes a sábado, de 11:00 a 19:00", "Tue-Sat 11:00-19:00"),
        ("Summer: 9-18; Winter: 10-16; closed Mon", "10-16, closed Mon"),
        ("Low season Tue-Sun 10am-4pm, high season 9am-8pm", "Tue-Sun 10-16"),
        ("summer 8am-9pm / winter 9am-5pm", "9-17"),
        ("winter 9am-5pm / summer 8am-9pm", "9-17"),
        ("24/7 open square", "24/7"),
        ("Always open - stalls 10am-6pm", "00:00-24:00"),
        ("9am-9pm daily seasonal", "9am-9pm"),
    ],
)
def test_a_remark_or_a_label_costs_the_hours_nothing_but_a_warning(cell, clean):
    hours = read_hours(column(read(with_column("Hours", [cell])), "opening_hours")[0])
    for monday in (date(2027, 1, 4), date(2027, 6, 7)):
        found, wanted = (open_spans(h, Setting(), monday, 7) for h in (hours, read_hours(clean)))
        assert found.tolist() == wanted.tolist()
    assert needs(hours).doubt
    assert hours != UNKNOWN_HOURS


def test_hours_before_a_remark_of_any_length_are_read():
    cell = "9-17 " + "summer / " * 50_000
    hours = column(read(with_column("Hours", [cell])), "opening_hours")[0]
    assert hours.startswith("09:00-17:00")


@pytest.mark.parametrize("cell", ["Mass: Sun 10:00-11:00", "Closed for works 9:00-17:00"])
def test_a_label_that_changes_what_the_times_mean_is_not_dropped(cell):
    assert column(read(with_column("Hours", [cell])), "opening_hours") == [UNKNOWN_HOURS]


@pytest.mark.parametrize(
    ("header", "cells", "field", "wanted"),
    [
        ("Hours", ["Always"], "opening_hours", ["Always"]),
        ("Price", ["Free to browse", "Free to members"], "cost", [0, None]),
        ("priceRange", ["free", "¥900-1,200", "¥¥"], "cost", [0, 1200, None]),
        ("Price range", ["1", "3"], "cost", [None, None]),
        ("Priority", ["true", "false"], "priority", [3, 1]),
    ],
)
def test_everyday_words_for_a_value_are_read(header, cells, field, wanted):
    assert column(read(with_column(header, cells)), field) == wanted


@pytest.mark.parametrize(
    "link",
    [
        "https://maps.apple.com/?daddr=48.85,2.35",
        "https://maps.apple.com/?q=Fort&ll=48.85,2.35",
        "https://www.google.com/maps/dir/?api=1&origin=1.5,1.5&destination=48.85,2.35",
    ],
)
def test_a_link_for_directions_gives_its_destination(link):
    catalog = read(f"name\tmap\nFort\t{link}")
    assert column(catalog, "lat") + column(catalog, "lon") == [48.85, 2.35]
