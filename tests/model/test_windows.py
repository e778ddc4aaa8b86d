import pytest

from tests.support.outcomes import built
from tests.support.trips import HOTEL, LUNCH, MONDAY, near_hotel, random_trip
from tripsmith.model.windows import WINDOW_RULES, windows_under
from tripsmith.text import brief_clock

SPLIT = {"opening_hours": "08:00-12:00,14:00-19:00"}
TEA = {"name": "Tea", "minutes": 15, "from": "13:30", "to": "16:00"}


def problem_of(place, **fields):
    request = {"pace": "packed", "hotel": HOTEL, "days": 2, "start_date": MONDAY}
    return built(request | {"places": [near_hotel("a", **place), near_hotel("b")]} | fields).problem


def shown(windows):
    return " ".join(f"{brief_clock(a)}-{brief_clock(b)}" for a, b in windows if b >= 0)


@pytest.mark.parametrize(
    ("place", "starts"),
    [
        (SPLIT, "09:00-11:00 14:00-18:00"),
        (SPLIT | {"last_entry_minutes": 90}, "09:00-10:30 14:00-17:30"),
        (SPLIT | {"last_entry_minutes": 270}, "14:00-14:30"),
        ({"last_entry_minutes": 1440}, "09:00-20:00"),
        (SPLIT | {"entry_times": ["18:00", "11:00", "11:30", "08:00"]}, "11:00-11:00 18:00-18:00"),
        ({"when": "morning"}, "09:00-11:00"),
        (SPLIT | {"when": "Afternoon"}, "14:00-17:00"),
        ({"when": "evening"}, "18:00-20:00"),
        (SPLIT | {"when": "Mo 10:30-15:30"}, "10:30-11:00 14:00-14:30"),
        ({"on_days": [2]}, ""),
        ({"meal": "Lunch"}, "12:00-14:00"),
        ({"meal": ["Lunch", "Tea"]}, "12:00-16:00"),
        ({"tags": ["dull"]}, ""),
        ({"tags": ["dull"], "must_visit": True}, "09:00-20:00"),
    ],
)
def test_each_rule_narrows_when_a_visit_may_start(place, starts):
    problem = problem_of(place, breaks=[LUNCH, TEA], interests={"dull": 0})
    assert shown(problem.start_windows[0, 0].tolist()) == starts


def test_a_visit_must_be_over_by_closing_its_when_and_the_days_end():
    problem = problem_of(SPLIT | {"when": "09:00-17:00"})
    assert problem.latest_ends[0].tolist() == [[12 * 3600, 17 * 3600], [21 * 3600, -1]]


def test_only_the_named_rules_are_applied():
    problem = problem_of(SPLIT | {"when": "evening", "on_days": [2]})
    assert shown(windows_under(problem, 0, 0, ["hours"])) == "08:00-11:00 14:00-18:00"
    assert shown(windows_under(problem, 0, 0, ["hours", "when"])) == "18:00-18:00"
    assert windows_under(problem, 0, 0, ["hours", "on_days"]) == []


def test_on_a_night_out_an_entry_time_may_be_after_midnight():
    problem = problem_of({"entry_times": ["00:30", "23:00"]}, start_time="20:00", end_time="03:00")
    assert shown(problem.start_windows[0, 0].tolist()) == "23:00-23:00 24:30-24:30"


@pytest.mark.parametrize("seed", range(20))
def test_the_table_for_all_places_agrees_with_the_rules_for_each(seed):
    problem = built(random_trip(seed, demands=False)).problem
    for day, places in enumerate(problem.start_windows.tolist()):
        for place, windows in enumerate(places):
            assert shown(windows) == shown(windows_under(problem, day, place, WINDOW_RULES))
