import io

import pytest
from rich.console import Console

from tests.support import results
from tests.support.results import day, left_out, lunch, result, visit
from tripsmith.exports.table import timetable
from tripsmith.exports.text import duration


def printed(plan, width=80):
    console = Console(file=io.StringIO(), width=width, color_system=None)
    console.print(timetable(plan))
    return console.file.getvalue()


def test_the_timetable_tells_each_day_then_what_was_left_out_and_the_totals():
    lines = [" ".join(line.split()) for line in printed(results.weekend()).splitlines()]
    expected = [
        "Day 1, Saturday 24 October 2026",
        "09:00 Leave Hôtel (leaving by 09:50 will do)",
        "09:10-10:00 Wait for Louvre 10 min",
        "10:00-11:00 Louvre 22.50 4.7",
        "13:20-15:00 Tower 20 min",
        "15:15 Arrive at Hôtel 15 min",
        "Nothing planned",
        "23:45-01:15+1 Bar 1,200 10 min",
        "Closed on every day of the trip.",
        "Market",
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
    assert f"{arrive[:5]}-11:00 Louvre {length}" in " ".join(text.split())


def test_places_left_out_for_one_reason_share_its_message():
    skipped = [left_out("A"), left_out("B", "no_room", "No room."), left_out("C")]
    text = " ".join(printed(result(day(), skipped=skipped)).split())
    assert "Left out No room. B Closed on every day of the trip. A; C" in text


@pytest.mark.parametrize(("name", "shown"), results.NAMES_AS_PRINTED)
def test_names_are_neither_markup_nor_terminal_commands(name, shown):
    assert printed(results.named(name), width=400).count(shown) == 7


@pytest.mark.parametrize(
    ("seconds", "text"), [(0, "0 min"), (5, "1 min"), (3590, "1 h"), (3900, "1 h 5 min")]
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
