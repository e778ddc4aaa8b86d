"""The naive oracle against values worked out on paper, since everything else is held against it."""

import pytest

from tests.support.checker import best_plan, best_rank
from tests.support.oracle.effort import of_day
from tests.support.oracle.request import seconds
from tests.support.rules import Rules
from tests.support.trips import LUNCH, even_trip

MINUTE, HOUR = 60, 3600


def timing(places, **fields):
    """Of one moderate day through these places, in this order, with rides of ten minutes."""
    rules = Rules(even_trip(places, pace="moderate", **fields))
    return rules.timing(0, rules.places)


def test_worth_is_length_times_stars_fame_interest_and_priority():
    places = [
        {"id": "usual", "visit_minutes": 50, "rating": 4, "popularity": 100},
        {"id": "star", "visit_minutes": 90, "rating": 4.5, "popularity": 800, "priority": 3},
        {"id": "poor", "visit_minutes": 150, "rating": 1, "popularity": 0, "tags": ["a", "b"]},
    ]
    rules = Rules(even_trip(places, pace="relaxed", interests={"a": 0, "b": 2}))
    assert rules.worth == pytest.approx({"usual": 180, "star": 3600, "poor": 60})


def test_leaving_later_takes_out_the_waiting_that_closing_time_allows():
    early = {"id": "early", "opening_hours": "09:00-11:00"}
    day = timing([early, {"id": "late", "opening_hours": "12:00-18:00"}])
    assert (day.end, day.busy, day.waiting) == (seconds("13:10"), 150 * MINUTE, 50 * MINUTE)
    assert of_day(day.trip, day) == pytest.approx(1.5 * (30 + 10 + 25) * MINUTE)


def test_effort_has_fatigue_past_half_the_limit_and_repetition_from_the_third_of_a_kind():
    def minutes(**fields):
        church = {"visit_minutes": 80, "tags": ["church"], "suggested": True}
        day = timing([church | {"id": id_} for id_ in "abcd"], **fields)
        return of_day(day.trip, day) / MINUTE

    usual = 1.5 * 50 * 4 / 3 + 1.25 * (370 - 255) ** 2 / 510
    assert minutes(interests={"church": 2}) == pytest.approx(usual)
    assert minutes() == pytest.approx(usual + (0.3 + 0.6) * 90 + 5 + 60)


def test_a_long_visit_grows_by_the_lunch_inside_it_and_must_still_end_by_closing():
    def end(hours, inside=True):
        palace = {"id": "palace", "visit_minutes": 300, "opening_hours": hours}
        return timing([palace], breaks=[LUNCH | {"inside": inside}]).end

    assert end("09:00-15:10") == seconds("15:20")
    assert end("09:00-15:09") is None
    assert end("09:00-15:10", inside=False) is None


def test_a_long_ride_sets_out_later_so_that_lunch_falls_in_it():
    far = {"id": "far", "visit_minutes": 120, "opening_hours": "13:00-15:00"}
    day = timing([far], breaks=[LUNCH], legs={("hotel", "far"): 150 * MINUTE})
    assert (day.end, day.waiting) == (seconds("15:10"), 0)


def test_a_meal_waits_for_its_break_and_replaces_it():
    day = timing(["museum", {"id": "inn", "meal": "Lunch", "visit_minutes": 90}], breaks=[LUNCH])
    assert (day.end, day.waiting) == (seconds("13:40"), 0)


def test_the_paces_margin_gives_way_by_whole_minutes_and_the_clients_not_at_all():
    show = {"id": "show", "at": "09:19:30"}
    assert timing([show], start_time="09:00").excess == 6 * MINUTE
    assert timing([show], start_time="09:00", booking_margin_minutes=15).end is None


def test_the_busy_limit_gives_way_for_one_place_but_not_for_two():
    assert timing([{"id": "a", "visit_minutes": 600}]).excess == 0
    assert timing([{"id": "a", "visit_minutes": 540}, "b"]).excess == 2 * HOUR


def test_brute_force_changes_hotel_only_where_that_saves_more_than_it_costs():
    def changes(minutes_apart):
        pairs = [("east", "b"), ("west", "a"), ("a", "b"), ("east", "west")]
        legs = {leg: minutes_apart * MINUTE for pair in pairs for leg in (pair, pair[::-1])}
        legs["a", "west"] = legs["east", "west"] = 10 * MINUTE
        places = [{"id": "a", "on_days": [2]}, {"id": "b", "on_days": [3]}]
        request = even_trip(places, ends=("east", "west"), legs=legs, days=3, pace="packed")
        del request["hotel"]
        rules = Rules(request | {"hotels": ["east", "west"], "max_hotel_changes": 1})
        best = (e for e in rules.lodgings() if e.rank(best_plan(e)) == best_rank(rules))
        return next(best).hotel_changes

    assert (changes(30), changes(90)) == (0, 1)
