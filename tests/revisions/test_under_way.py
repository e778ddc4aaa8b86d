import pytest

import tripsmith
from tests.support.outcomes import warning_codes
from tests.support.revisions import (
    CAFE,
    changed_days,
    days_of,
    ids,
    paris,
    planned,
    revised,
    stop_of,
)
from tests.support.schemas import ResultSchema
from tests.support.trips import LUNCH, even_trip

HERE = {"lat": 48.8462, "lon": 2.35}


@pytest.fixture(scope="module")
def parent():
    return planned(paris())


def names(day):
    return [stop["name"] for stop in day["stops"]]


def two_by_two(*others, **fields):
    """Two days of two visits, of an hour each: a and b, then c and d."""
    places = [{"id": id_, "cost": 10, "on_days": [1 + n // 2]} for n, id_ in enumerate("abcd")]
    return planned(even_trip([*places, *others], days=2, pace="packed", **fields))


def test_the_past_stays_and_the_rest_starts_here_and_now(parent):
    first, *rest = ids(parent["days"][1])
    plan = revised(parent, now={"day": 2, "time": "11:40", "done": [first]} | HERE)
    yesterday, today, _ = plan["days"]
    assert yesterday == parent["days"][0]
    assert HERE.items() <= today["from"].items() and today["to"]["id"] == "hotel-marais"
    assert today["start"] >= "11:40:00"
    assert [stop["id"] for stop in today["done"]] == [first]
    assert sorted(ids(today)) == sorted(rest)
    assert changed_days(plan) == {"added": [], "removed": [], "moved": []}
    assert (plan["skipped"], warning_codes(plan)) == ([], warning_codes(parent))
    for total in ("requested", "visited", "cost", "days_used", "worth_share", "average_rating"):
        assert plan["summary"][total] == pytest.approx(parent["summary"][total], abs=1e-3)
    del plan["request"]
    assert ResultSchema().validate(plan) == {}


def test_a_break_that_is_done_is_not_due_again_that_day(parent):
    hungry, fed = (
        revised(parent, now={"day": 1, "time": "12:30", "done": done}) for done in ([], ["lunch"])
    )
    assert "Lunch" in names(hungry["days"][0]) and hungry["days"][0]["start"] == "12:30:00"
    assert "Lunch" not in names(fed["days"][0]) and "Lunch" in names(fed["days"][1])


def test_a_meal_that_is_done_was_that_days_break():
    bistro = {"id": "bistro", "meal": "Lunch", "on_days": [1]}
    plan = revised(
        two_by_two(bistro, breaks=[LUNCH]), now={"day": 1, "time": "12:45", "done": ["bistro"]}
    )
    assert sorted(names(plan["days"][0])) == ["a", "b"]
    assert plan["days"][0]["from"]["id"] == "bistro"


def test_a_meal_may_still_start_when_its_break_no_longer_could():
    parent = two_by_two({"id": "bistro", "meal": "Lunch", "on_days": [1]}, breaks=[LUNCH])
    in_time, late = (revised(parent, now={"day": 1, "time": t}) for t in ("13:30", "13:55"))
    assert (stop_of(in_time, "bistro")["start"], in_time["skipped"]) == ("13:40:00", [])
    assert sorted(names(late["days"][0])) == ["a", "b"]


def test_later_revisions_keep_what_is_done(parent):
    first, second, *_ = ids(parent["days"][0])
    morning = revised(parent, now={"day": 1, "time": "11:00", "done": [first]})
    edited = revised(morning, add=[CAFE])
    assert edited["now"] == morning["now"] and first not in days_of(edited)
    noon = revised(edited, now={"day": 1, "time": "12:30", "done": [second]})
    assert [stop["id"] for stop in noon["days"][0]["done"]] == [first, second]
    tomorrow = revised(noon, now={"day": 2, "time": "07:00"})
    assert tomorrow["days"][0] == noon["days"][0]
    assert tomorrow["days"][1]["from"]["id"] == "hotel-marais"
    assert tomorrow["days"][1]["start"] >= "09:00:00"
    assert tomorrow["summary"]["visited"] == edited["summary"]["visited"]
    with pytest.raises(tripsmith.RequestError, match="reached day 2"):
        revised(tomorrow, now={"day": 1, "time": "09:00"})


def test_a_place_done_out_of_turn_leaves_its_own_day():
    plan = revised(two_by_two(), now={"day": 1, "time": "10:00", "done": ["c"]})
    assert plan["changes"]["moved"] == [{"id": "c", "from_day": 2, "to_day": 1}]
    assert (ids(plan["days"][1]), plan["summary"]["cost"]) == (["d"], 40)


def test_what_was_spent_counts_against_the_whole_budget():
    plan = revised(two_by_two(), now={"day": 2, "time": "09:00"}, set={"budget": 35})
    assert (len(ids(plan["days"][1])), plan["summary"]["cost"]) == (1, 30)
    assert len(ids(revised(plan, set={"budget": 40})["days"][1])) == 2
    assert ids(revised(plan, set={"budget": 5})["days"][1]) == []


@pytest.mark.parametrize(
    "limit",
    [
        {"max_places_per_day": 2},
        {"max_busy_minutes": 160},
        {"groups": [{"places": [*"abcde"], "min": 1, "max": 2, "per": "day"}]},
        {"groups": [{"places": [*"abe"], "min": 2, "max": 2}]},
    ],
    ids=str,
)
def test_what_is_done_counts_against_limits(limit):
    parent = two_by_two({"id": "e", "on_days": [1], "priority": 0.1}, **limit)
    plan = revised(parent, now={"day": 1, "time": "10:10", "done": ["a"]})
    assert ids(plan["days"][0]) == ["b"]
    assert sorted(ids(revised(plan, now={"day": 2, "time": "09:00"})["days"][1])) == ["c", "d"]


@pytest.mark.parametrize("count", [1, 5])
def test_the_pace_gives_a_day_no_more_room_for_being_re_planned(count):
    parent = planned(even_trip([{"id": id_, "priority": 3} for id_ in "abcdefg"], pace="relaxed"))
    done = parent["days"][0]["stops"][:count]
    now = {"day": 1, "time": done[-1]["end"], "done": [stop["id"] for stop in done]}
    plan = revised(parent, now=now)
    assert len(days_of(parent)) == 5 and plan["changes"]["added"] == []
    assert plan["summary"]["busy_seconds"] == parent["summary"]["busy_seconds"]


def test_a_remedy_for_today_names_the_whole_days_limit():
    parent = planned(even_trip([*"abcd"], pace="packed", max_busy_minutes=220))
    done, left_out = ids(parent["days"][0])[:1], parent["skipped"][0]
    plan = revised(parent, now={"day": 1, "time": "10:10", "done": done})
    longer = plan["skipped"][0]["remedies"][-1]
    assert longer["max_busy_minutes"] == left_out["remedies"][-1]["max_busy_minutes"] == 290
    assert revised(plan, remedy={"id": left_out["id"]} | longer)["skipped"] == []


def test_a_place_no_longer_waits_for_one_that_is_done():
    parent = two_by_two({"id": "e", "after": ["a"], "day": 2})
    assert days_of(revised(parent, now={"day": 2, "time": "09:00"}))["e"] == 2


def test_a_missed_booking_is_left_out_and_a_missed_pin_moves_on():
    parent = two_by_two({"id": "tour", "day": 1, "at": "10:00"}, {"id": "fort", "day": 1})
    plan = revised(parent, now={"day": 1, "time": "20:30"})
    assert {"booking_missed", "day_missed"} <= set(warning_codes(plan))
    assert days_of(plan)["fort"] == 2
    assert "booking" in next(p["message"] for p in plan["skipped"] if p["id"] == "tour")
    assert "tour" not in days_of(revised(plan, now={"day": 2, "time": "09:00"}))
    with pytest.raises(tripsmith.RequestError, match="/update/0/at"):
        revised(plan, update=[{"id": "tour", "at": "11:00"}])


def test_of_two_demands_that_no_longer_fit_together_one_gives_way():
    parent = planned(even_trip([{"id": id_, "must_visit": True} for id_ in "ab"], pace="packed"))
    late = {"day": 1, "time": "19:30"}
    plan = revised(parent, now=late)
    assert len(days_of(plan)) == 1 and "must_visit_missed" in warning_codes(plan)
    with pytest.raises(tripsmith.PlanningError):
        revised(parent, now=late, update=[{"id": "a", "day": 1}])


@pytest.mark.parametrize(("time", "visited"), [("19:30", 1), ("20:30", 0)])
def test_a_groups_minimum_gives_way_to_the_clock(time, visited):
    groups = [{"places": [*"abc"], "min": 3}]
    parent = planned(even_trip([*"abc"], pace="packed", groups=groups))
    plan = revised(parent, now={"day": 1, "time": time})
    assert (len(days_of(plan)), warning_codes(plan).count("group_missed")) == (visited, 1)
    with pytest.raises((tripsmith.RequestError, tripsmith.PlanningError)):
        revised(parent, now={"day": 1, "time": time}, set={"groups": groups})


def test_a_ride_home_that_turns_out_too_long_is_still_a_plan(monkeypatch):
    """As with streets or transit, whose times are not known when a revision is accepted."""
    parent = two_by_two()
    for module in ("basis", "prepare"):
        monkeypatch.setattr(f"tripsmith.revisions.{module}.refuse_the_impossible", lambda *_: None)
    plan = revised(parent, now={"day": 1, "time": "20:55", "done": ["a"]})
    assert plan["days"][0]["end"] == "21:05:00" and "late_return" in warning_codes(plan)


def test_a_reason_does_not_blame_the_days_that_are_over():
    parent = two_by_two({"id": "e", "priority": 0.1}, end_time="11:45")
    plan = revised(revised(parent, now={"day": 1, "time": "11:40"}), now={"day": 2, "time": "9:00"})
    told = {place["id"]: place["message"] for place in plan["skipped"]}
    assert "day 2" in told["e"] and "day 1" not in told["e"]
    assert told["a"].startswith("What is left of the trip has no time")


@pytest.mark.parametrize("time", ["20:55", "21:00", "23:30", "25:00"])
def test_a_traveller_who_is_late_is_sent_home(time):
    plan = revised(two_by_two(), now={"day": 1, "time": time, "done": ["a"]})
    today = plan["days"][0]
    assert (ids(today), today["start"], today["return_seconds"]) == ([], f"{time}:00", 600)
    assert plan["changes"]["removed"] == ["b"]
    assert "forbid" not in str(plan["warnings"])


def test_a_night_out_goes_on_after_midnight():
    parent = planned(even_trip(["a", "b"], start_time="20:00", end_time="03:00"))
    plan = revised(parent, now={"day": 1, "time": "00:30", "done": ["a"]})
    assert stop_of(plan, "b")["start"] == "24:40:00"


def test_a_trip_that_is_all_done_has_nothing_left(parent):
    plan = revised(parent, now={"day": 3, "time": "18:00", "done": ids(parent["days"][2])})
    assert (ids(plan["days"][2]), plan["skipped"]) == ([], [])


def test_the_nights_that_were_chosen_are_booked_by_now():
    hotels = [{"id": "north", "lat": 49.8, "lon": 2.35}, {"id": "south", "lat": 48.8, "lon": 2.35}]
    places = [{"id": f"p{n}", "day": n, "lat": 49.81 - (n > 2), "lon": 2.35} for n in (1, 2, 3, 4)]
    request = {"hotels": hotels, "max_hotel_changes": 1, "places": places, "days": 4}
    parent = planned(request | {"pace": "packed"})
    plan = revised(parent, now={"day": 2, "time": "10:00"} | HERE)
    longer = revised(plan, set={"days": 5})
    planned_ends, *ends = ([day["to"]["id"] for day in p["days"]] for p in (parent, plan, longer))
    assert planned_ends[::3] == ["north", "south"]
    assert ends == [planned_ends, [*planned_ends, "south"]]
    assert "hotels" not in plan["request"]


@pytest.mark.parametrize(
    ("revision", "pointer"),
    [
        ({"now": {"day": 3, "time": "09:00"}}, "/now/day"),
        ({"now": {"day": 1, "time": "40:00"}}, "/now/time"),
        ({"now": {"day": 1, "time": "09:00", "lat": 1}}, "/now/lon"),
        ({"now": {"day": 1, "time": "09:00"} | HERE}, "/now"),
        ({"now": {"day": 1, "time": "09:00", "done": ["a", "Tea"]}}, "/now/done/1"),
        ({"now": {"day": 2, "time": "09:00"}, "remove": ["a"]}, "/remove/0"),
        ({"now": {"day": 2, "time": "09:00"}, "move": [{"id": "a", "day": 2}]}, "/move/0/id"),
        ({"now": {"day": 2, "time": "09:00"}, "move": [{"id": "c", "day": 1}]}, "/move/0/day"),
    ],
)
def test_what_cannot_be_so_is_refused(revision, pointer):
    with pytest.raises(tripsmith.RequestError) as caught:
        revised(two_by_two(), **revision)
    assert caught.value.errors[0].pointer == pointer
