import pytest

import tripsmith
from tests.support.outcomes import visits
from tests.support.trips import LUNCH, even_trip


def day_of(places, **fields):
    """The day that visits `places` in their order, with rides of ten minutes."""
    result = tripsmith.evaluate(even_trip(places, routes=[[p["id"] for p in places]], **fields))
    assert result["violations"] == []
    return result["days"][0]


def timeline(day):
    return [(stop["name"], stop["arrive"], stop["start"], stop["end"]) for stop in day["stops"]]


def test_a_traveller_who_is_early_waits_and_every_second_counts():
    places = [{"id": "a", "opening_hours": "09:00-17:00", "visit_minutes": 45.5}, {"id": "b"}]
    day = day_of(places, legs={("a", "b"): 61})
    assert timeline(day) == [
        ("a", "08:10:00", "09:00:00", "09:45:30"),
        ("b", "09:46:31", "09:46:31", "10:46:31"),
    ]
    assert (day["start"], day["latest_start"], day["end"]) == ("08:00:00", "08:50:00", "10:56:31")


@pytest.mark.parametrize(("start_time", "is_same"), [("08:50:00", True), ("08:50:01", False)])
def test_the_latest_start_is_the_last_second_that_changes_no_visit(start_time, is_same):
    places = [{"id": "a", "opening_hours": "09:00-17:00"}, {"id": "b", "at": "15:00"}]
    assert day_of(places)["latest_start"] == "08:50:00"
    first, later = (day_of(places, start_time=at)["stops"] for at in ("08:00", start_time))
    assert ([stop["start"] for stop in first] == [stop["start"] for stop in later]) == is_same


def test_lunch_at_the_hotel_does_not_bring_the_latest_start_forward():
    day = day_of([{"id": "bar", "opening_hours": "18:00-02:00"}], breaks=[LUNCH])
    assert (day["stops"][0]["name"], day["latest_start"]) == ("Lunch", "17:50:00")


def test_a_day_with_no_stops_lasts_no_time_and_has_no_lunch():
    day = tripsmith.evaluate(even_trip(["a"], routes=[], breaks=[LUNCH]))["days"][0]
    assert (day["stops"], day["end"]) == ([], day["start"])


def test_a_day_with_only_a_transfer_lasts_as_long_as_the_ride():
    request = even_trip(["a"], ends=("hotel", "inn"), days=[{"to": "inn"}], routes=[])
    assert tripsmith.evaluate(request)["summary"]["duration_seconds"] == 600


def test_lunch_is_taken_during_a_wait_rather_than_after_it():
    places = [{"id": "a", "visit_minutes": 200}, {"id": "b", "opening_hours": "13:30-18:00"}]
    assert timeline(day_of(places, breaks=[LUNCH])) == [
        ("a", "08:10:00", "08:10:00", "11:30:00"),
        ("Lunch", "11:30:00", "12:00:00", "13:00:00"),
        ("b", "13:10:00", "13:30:00", "14:30:00"),
    ]


def test_lunch_is_put_off_until_after_a_place_that_closes():
    places = [{"id": "a", "visit_minutes": 215}, {"id": "b", "opening_hours": "09:00-13:00"}]
    assert [row[0] for row in timeline(day_of(places, breaks=[LUNCH]))] == ["a", "b", "Lunch"]


@pytest.mark.parametrize(("minutes", "has_lunch"), [(280, False), (281, True)])
def test_lunch_is_due_only_on_a_day_still_under_way_at_its_latest_start(minutes, has_lunch):
    day = day_of([{"id": "a", "visit_minutes": minutes}], breaks=[LUNCH])
    assert (day["stops"][-1]["kind"] == "break") == has_lunch


def test_times_after_midnight_go_on_past_24_hours():
    request = even_trip([{"id": "a", "at": "00:30"}], start_time="22:00", end_time="03:00")
    assert visits(tripsmith.evaluate(request | {"routes": [["a"]]})) == {"a": (1, "24:30")}
