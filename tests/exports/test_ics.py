"""Calendars are read back with vobject, and their time zones with dateutil."""

import io
import re
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
import vobject
from dateutil.tz import tzical

from tests.support import results
from tests.support.results import day, export, left_out, lunch, result, visit, weekend
from tripsmith.exports import ExportError


def events(plan, **options):
    calendar = vobject.readOne(export("ics", plan, **options).decode(), validate=True)
    return calendar.contents.get("vevent", [])


def own_zone(plan):
    """The zone as the file itself defines it, with no help from a zone database."""
    text = export("ics", plan).decode()
    return tzical(io.StringIO(re.search("BEGIN:VTIMEZONE.*END:VTIMEZONE", text, re.S)[0])).get()


def in_utc(plan):
    zone = own_zone(plan)
    return [
        [
            f"{end.value.replace(tzinfo=zone).astimezone(UTC):%d %H:%M}"
            for end in (e.dtstart, e.dtend)
        ]
        for e in events(plan)
    ]


def uids(plan):
    return {event.summary.value: event.uid.value for event in events(plan)}


def test_each_visit_and_break_is_an_event_with_its_place_and_rides():
    louvre, meal, tower, _ = events(weekend())
    assert [e.summary.value for e in (louvre, meal, tower)] == ["Louvre", "Lunch", "Tower"]
    assert louvre.geo.value == "48.860000;2.340000"
    assert "Cost: 22.50" in louvre.description.value
    assert "Drive from Hôtel to Louvre at 09:00 (10 min)" in louvre.description.value
    assert "to Hôtel" not in louvre.description.value
    assert "Drive from Tower to Hôtel at 15:00 (15 min)" in tower.description.value


def test_ten_in_the_morning_stays_ten_across_the_end_of_summer_time():
    plan = result(day(visit("a")), day(visit("b")), day(visit("c")))
    assert export("ics", plan).count(b"DTSTART;TZID=Europe/Paris:202610") == 3
    assert [event.dtstart.value.hour for event in events(plan)] == [10, 10, 10]
    assert [start for start, _ in in_utc(plan)] == ["24 08:00", "25 09:00", "26 09:00"]


def test_a_visit_past_midnight_ends_on_the_next_date():
    assert in_utc(weekend())[-1] == ["26 22:45", "27 00:15"]


def test_a_night_out_through_the_repeated_hour_keeps_its_clock_times():
    plan = result(day(visit("Club", "25:00:00", "28:00:00")))
    assert in_utc(plan) == [["24 23:00", "25 03:00"]]


def test_a_visit_that_starts_in_the_skipped_hour_still_ends_after_it_starts():
    plan = result(day(visit("Club", "26:30:00", "27:15:00")), start_date="2027-03-27")
    assert in_utc(plan) == [["28 01:30", "28 02:15"]]


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("Europe/Paris", datetime(2027, 3, 28)),
        ("America/Santiago", datetime(2027, 4, 4)),
        ("Australia/Lord_Howe", datetime(2027, 10, 3)),
        ("Asia/Kathmandu", datetime(2027, 1, 1)),
    ],
)
def test_the_embedded_zone_agrees_with_the_zone_database_around_a_change(name, change):
    embedded = own_zone(result(day(visit("a")), start_date=f"{change:%F}", timezone=name))
    zone = ZoneInfo(name)
    for quarter in range(-100, 100):
        local = (change.replace(tzinfo=UTC) + timedelta(minutes=15 * quarter)).astimezone(zone)
        assert local.replace(tzinfo=embedded).utcoffset() == local.utcoffset(), local


def test_times_float_when_the_zone_is_unknown():
    (event,) = events(results.without_coordinates())
    assert event.dtstart.value == datetime(2026, 10, 24, 10)


def test_uids_are_unique_and_survive_a_better_plan_for_the_same_trip():
    first = uids(result(day(visit("a"), lunch()), day(visit("b")), skipped=[left_out("c")]))
    better = result(day(visit("b"), lunch()), day(visit("a"), visit("c", lat=48.9, lon=2.3)))
    assert len(set(first.values())) == 3
    assert first.items() < uids(better).items()


def test_a_uid_never_changes_between_versions():
    assert uids(result(day(visit("a")))) == {"a": "e700de8d-b1e8-5b86-b1e2-b3d143d93684"}


@pytest.mark.parametrize(
    "other",
    [
        result(day(visit("a")), start_date="2026-11-01"),
        result(day(visit("a"), visit("b"))),
        result(day(visit("a", lat=10))),
        result(day(visit("a"), to={**results.HOTEL, "name": "Another"})),
    ],
)
def test_another_trip_to_the_same_place_has_other_uids(other):
    assert uids(other)["a"] != uids(result(day(visit("a"))))["a"]


def test_two_breaks_of_one_name_have_their_own_uids():
    plan = result(day(lunch(), lunch("17:00:00", "17:30:00")))
    assert len({event.uid.value for event in events(plan)}) == 2


def test_a_transfer_is_an_event():
    airport = {**results.HOTEL, "id": "cdg", "name": "Airport"}
    (event,) = events(result(day(to=airport, end="09:40:00", return_seconds=2400)))
    assert event.summary.value == "Drive to Airport"
    assert event.dtend.value - event.dtstart.value == timedelta(minutes=40)


def test_a_trip_without_dates_needs_a_start_date_and_warns_of_other_weekdays():
    plan = result(day(visit("a")), day(visit("b")), start_date=None, weekday="sunday")
    with pytest.raises(ExportError, match="start_date"):
        events(plan)
    sunday, monday = events(plan, start_date=date(2027, 1, 3))
    assert monday.dtstart.value.date() == date(2027, 1, 4)
    assert "Sunday's opening hours" in monday.description.value
    assert "opening hours" not in sunday.description.value


def test_a_dated_trip_cannot_be_moved_to_days_with_other_hours():
    assert events(weekend(), start_date=date(2026, 10, 24))
    with pytest.raises(ExportError, match="plan it again"):
        events(weekend(), start_date=date(2026, 10, 25))


def test_a_longitude_near_greenwich_has_no_exponent():
    assert b"GEO:51.477900;0.000010\r\n" in export(
        "ics", result(day(visit("a", lat=51.4779, lon=1e-5)))
    )


@pytest.mark.parametrize(("name", "printed"), results.NAMES_AS_PRINTED)
def test_names_stay_text_in_lines_of_75_octets(name, printed):
    plan = results.named(name)
    assert [event.summary.value for event in events(plan)] == [printed, printed]
    assert max(map(len, export("ics", plan).split(b"\r\n"))) <= 75


def test_an_event_holds_the_tram_to_take_and_what_the_request_said_of_its_place():
    louvre, meal, bistro = events(results.with_a_pace())
    assert louvre.url.value == "https://example.com/?a=1&b=2"
    assert {
        "Public holiday: All Saints' Day",
        "Cost: 22 EUR",
        "Side door",
        "Tags: museum, art",
        "ref: A7",
        "Tram 4 toward Harbour, from Square at 09:07 to Opera at 09:20 (6 stops)",
        "© OpenStreetMap contributors",
    } <= set(louvre.description.value.splitlines())
    assert "Nearby: Café" in meal.description.value
    assert "Booked, Dinner" in bistro.description.value


def test_each_event_of_a_trip_across_a_border_is_at_the_right_instant_in_its_own_zone():
    plan = results.into_spain()
    assert [f"{e.dtstart.value.astimezone(UTC):%H:%M}" for e in events(plan)] == [
        *("11:00", "13:00", "14:00")
    ]
    written = export("ics", plan)
    assert b"DTSTART;TZID=Europe/Madrid:20261020T150000" in written
    assert written.count(b"BEGIN:VTIMEZONE") == 2
