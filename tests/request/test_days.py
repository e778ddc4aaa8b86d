import pytest

from tests.support.outcomes import built, refusal
from tests.support.trips import HOTEL, LUNCH, MONDAY, even_trip, near_hotel

HOUR = 3600


def days(**fields):
    return built(even_trip(["a"], ends=("hotel", "inn"), **fields)).problem.days


def test_a_day_takes_its_own_hours_then_the_trips_then_the_defaults():
    found = days(end_time="18:00", days=[{}, {"start_time": "14:00"}, {"end_time": "02:00"}])
    assert [(day.start / HOUR, day.end / HOUR) for day in found] == [(8, 18), (14, 18), (8, 26)]


def test_a_day_with_its_own_end_forbids_a_late_return_unless_it_says_otherwise():
    found = days(days=[{}, {"to": "inn"}, {"to": "inn", "late_return": "penalize"}])
    assert [day.may_return_late for day in found] == [True, False, True]


def test_a_days_own_cap_replaces_the_trips():
    assert [d.max_places for d in days(max_places_per_day=2, days=[{}, {"max_places": 5}])] == [
        2,
        5,
    ]


@pytest.mark.parametrize(("start_time", "count"), [("13:00", 1), ("13:00:01", 0)])
def test_a_day_that_starts_after_a_breaks_latest_start_has_no_such_break(start_time, count):
    assert len(days(start_time=start_time, breaks=[LUNCH])[0].breaks) == count


def test_on_a_night_out_a_break_in_the_small_hours_is_after_midnight():
    snack = {"minutes": 30, "from": "00:30", "to": "01:30"}
    [pause] = days(start_time="20:00", end_time="03:00", breaks=[snack])[0].breaks
    assert (pause.name, pause.earliest_start / HOUR, pause.latest_start / HOUR) == (
        "Break",
        24.5,
        25,
    )


def test_breaks_that_cannot_both_be_taken_are_refused():
    nap = {"name": "Nap", "minutes": 90, "from": "12:15", "to": "14:15"}
    assert refusal(even_trip(["a"], breaks=[LUNCH, nap])) == {
        "/breaks/0": '"Lunch" cannot start in time after "Nap".'
    }


@pytest.mark.parametrize(
    ("given", "code"),
    [
        ([{"to": "inn"}, {}], "days_not_joined"),
        ([{"start_time": "20:00", "end_time": "09:00"}, {}], "days_overlap"),
    ],
)
def test_days_that_are_probably_not_as_meant_give_a_warning(given, code):
    notices = built(even_trip(["a"], ends=("hotel", "inn"), days=given)).notices
    assert [notice.code for notice in notices] == [code]


@pytest.mark.parametrize(("step", "is_warned"), [(0, False), (1, True)])
def test_two_ids_on_one_spot_join_their_days(step, is_warned):
    given = [{"to": near_hotel("inn", step)}, {"from": HOTEL}]
    notices = built({"hotel": HOTEL, "places": [near_hotel("a")], "days": given}).notices
    assert ("days_not_joined" in [notice.code for notice in notices]) == is_warned


def test_a_date_and_a_weekday_are_refused_together():
    assert list(refusal(even_trip(["a"], start_date=MONDAY, weekday="monday"))) == ["/weekday"]
