import io

import pytest
from rich.console import Console

from tests.support import results
from tests.support.results import day, left_out, lunch, result, visit
from tripsmith.exports.table import timetable
from tripsmith.model.stops import Leg
from tripsmith.shapes import from_json
from tripsmith.text import distance, duration


def printed(plan, width=80):
    console = Console(file=io.StringIO(), width=width, color_system=None)
    console.print(timetable(results.read(plan)))
    return console.file.getvalue()


def test_the_timetable_tells_each_day_then_what_was_left_out_and_the_totals():
    lines = [" ".join(line.split()) for line in printed(results.weekend(), 100).splitlines()]
    expected = [
        "Day 1, Saturday 24 October 2026",
        "09:00 Leave Hôtel (leaving by 09:50 will do)",
        "09:10-10:00 Wait for Louvre Drive 10 min",
        "10:00-11:00 Louvre 22.50 4.7",
        "13:20-15:00 Tower Drive 20 min",
        "15:15 Arrive at Hôtel Drive 15 min",
        "Nothing planned",
        "23:45-01:15+1 Bar 1,200 Drive 10 min",
        "Market",
        "Closed on every day of the trip.",
        "Warning: Travel times are estimates.",
        "Places 3 of 4, cost 1,222.50, travel 40 min, fitness 0.5000",
    ]
    assert [line for line in lines if line in expected] == expected


@pytest.mark.parametrize(
    ("arrive", "seconds", "length"),
    [("09:04:50", 290, "4 min"), ("09:05:10", 20, "1 min"), ("09:00:40", 40, "<1 min")],
)
def test_a_ride_is_as_long_as_the_times_printed_around_it(arrive, seconds, length):
    text = printed(result(day(visit("Louvre", arrive, travel_seconds=seconds))))
    assert f"{arrive[:5]}-11:00 Louvre Drive {length}" in " ".join(text.split())


def test_places_left_out_for_one_reason_share_its_message():
    skipped = [left_out("A"), left_out("B", "no_room", "No room."), left_out("C")]
    text = " ".join(printed(result(day(), skipped=skipped)).split())
    assert "Left out B No room. A; C Closed on every day of the trip." in text


@pytest.mark.parametrize(("name", "shown"), results.NAMES_AS_PRINTED)
def test_names_are_neither_markup_nor_terminal_commands(name, shown):
    assert printed(results.named(name), width=400).count(shown) == 7


@pytest.mark.parametrize(
    ("seconds", "text"),
    [(0, "0 min"), (5, "1 min"), (150, "3 min"), (3590, "1 h"), (3900, "1 h 5 min")],
)
def test_lengths_are_rounded_to_minutes_but_never_to_nothing(seconds, text):
    assert duration(seconds) == text


@pytest.mark.parametrize(
    ("latest", "line"),
    [("13:00:00", "Start at Hôtel"), ("13:50:00", "Start at Hôtel (leaving by 13:50 will do)")],
)
def test_a_day_that_opens_with_lunch_does_not_leave_before_it(latest, line):
    stops = lunch(), visit("Louvre", "14:00:00", "15:00:00", arrive="13:10:00")
    shown = printed(result(day(*stops, start="12:00:00", latest_start=latest)), width=100)
    assert f"12:00 {line}" in [" ".join(each.split()) for each in shown.splitlines()]


def test_a_trip_with_a_pace_says_how_to_get_about_and_to_fit_in_more_but_not_its_fitness():
    lines = [" ".join(line.split()) for line in printed(results.with_a_pace(), 160).splitlines()]
    expected = [
        "Autumn, in Paris",
        "Day 1, Saturday 24 October 2026 (public holiday: All Saints' Day)",
        "Busy 7 h 5 min of 8 h 30 min, 1.5 km on foot",
        "Walk 230 m to Square",
        "Tram 4 toward Harbour, from Square at 09:07 to Opera at 09:20 (6 stops)",
        "09:20-15:20 Louvre 22 Ride 20 min",
        "Side door",
        "12:00-13:00 Lunch (during the visit)",
        "Nearby: Café (120 m, hours unknown)",
        "15:35-18:45 Free time near Bistro Walk 15 min, 1.2 km",
        "18:45-19:00 Early for Bistro",
        "19:00-20:30 Bistro ~ (booked, Dinner)",
        "20:30 The day ends at Bistro",
        "Stay at Hôtel. Next best: Inn (25 min more travel).",
        "Orsay. It fits on day 1 in place of Louvre, or if day 1 is 1 h 15 min longer.",
        "Places 2 of 3, cost 22 EUR, travel 35 min, on foot 1.5 km, free time 3 h 10 min, "
        "waiting 15 min",
        "Map data © OpenStreetMap contributors",
    ]
    assert [line for line in lines if line in expected] == expected


def test_a_drive_is_as_long_as_it_takes_whatever_the_clocks_and_the_lunch_on_the_way():
    assert (
        "Clocks go forward 1 h 12:00-13:00 Lunch (on the way) 15:00-16:00 Castle Drive 4 h 16:15"
    ) in " ".join(printed(results.into_spain()).split())


@pytest.mark.parametrize(
    ("meters", "text"),
    [
        (3, "10 m"),
        (445, "450 m"),
        (1250, "1.3 km"),
        (996, "1 km"),
        (1240, "1.2 km"),
        (1_234_567, "1,235 km"),
    ],
)
def test_distances_are_as_exact_as_a_person_needs(meters, text):
    assert distance(meters) == text


@pytest.mark.parametrize(("line", "said"), [("TRÂM 4", "TRÂM 4"), ("Trambus", "Tram Trambus")])
def test_a_line_whose_name_says_what_it_is_does_not_say_so_twice(line, said):
    assert from_json(Leg, results.tram_legs()[1] | {"line": line}).vehicle == said
