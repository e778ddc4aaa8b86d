"""A day's own pace, order and tags, and dates: as asked for, and through revisions."""

import pytest

import tripsmith
from tests.support.outcomes import refusal, skipped, warning
from tests.support.revisions import CAFE, days_of, ids, paris, planned, revised

STATION = {"id": "station", "lat": 48.8443, "lon": 2.3744}
FEW = ["notre-dame", "orsay", "rodin", "luxembourg"]
DATED = {"id": "pantheon", "date": "2027-05-06"}


@pytest.fixture(scope="module")
def plan():
    return planned(paris())


def refused(plan, **parts):
    with pytest.raises(tripsmith.RequestError) as raised:
        revised(plan, **parts)
    [fault] = raised.value.errors
    return fault.pointer, fault.code, fault.detail


def test_an_end_date_counts_the_days():
    result = planned(paris(days=None, end_date="2027-05-06"))
    assert [day["date"] for day in result["days"]] == ["2027-05-05", "2027-05-06"]
    assert len(revised(result, set={"end_date": "2027-05-08"})["days"]) == 4
    assert len(revised(result, set={"start_date": "2027-05-06"})["days"]) == 1
    assert len(revised(result, set={"days": 3})["days"]) == 3
    assert refused(result, set={"start_date": "2027-06-01"})[1] == "contradiction"


@pytest.mark.parametrize(
    ("fields", "pointer", "words"),
    [
        ({"end_date": "2027-05-04", "days": None}, "/end_date", "before"),
        ({"end_date": "2027-05-06"}, "/end_date", "is 2 days, but `days` has 3"),
        ({"end_date": "2999-05-06", "days": None}, "/end_date", "may have 60"),
        ({"end_date": "2027-05-06", "start_date": None}, "/start_date", "Required"),
        ({"days": None}, "/days", "Required"),
        ({"places": [DATED | {"day": 2}]}, "/places/0/date", "either"),
        ({"places": [DATED], "start_date": None}, "/places/0/date", "`start_date`"),
        ({"places": [DATED], "days": 1}, "/places/0/date", "2027-05-05 to 2027-05-05"),
        ({"places": [DATED], "days": [{"order": ["pantheon"]}, {}]}, "/days/0/order/0", "day 2"),
        (
            {"places": [DATED], "days": [{}, {"order": [], "locked": True}]},
            "/places/0/date",
            "lock",
        ),
        ({"days": [{"order": ["luvre"]}]}, "/days/0/order/0", "louvre"),
        ({"days": [{"order": ["orsay"]}, {"order": ["orsay"]}]}, "/days/1/order/0", "also"),
        ({"days": [{"locked": True}]}, "/days/0/locked", "`order`"),
        ({"days": [{"order": ["orsay"], "avoid": ["Museum"]}]}, "/days/0/avoid", "museum"),
        ({"days": [{"pace": "packed"}], "pace": None}, "/days/0/pace", "needs a `pace`"),
        (
            {
                "places": [{"id": "orsay", "after": ["rodin"]}, "rodin"],
                "days": [{"order": ["orsay", "rodin"]}],
            },
            "/days/0/order/1",
            "cycle",
        ),
        (
            {"days": [{"order": ["louvre", "eiffel-tower", "orsay", "rodin"], "locked": True}]},
            "/days/0/order",
            "no gap",
        ),
    ],
)
def test_contradictions_are_refused_with_their_cause(fields, pointer, words):
    assert words in refusal(paris(**fields))[pointer]


def test_a_dated_place_stays_on_its_date_or_the_change_is_refused():
    first = planned(paris(places=[*FEW, DATED], days=[{}, {"order": ["pantheon", "rodin"]}, {}]))
    later = revised(first, set={"start_date": "2027-05-06"})
    assert (days_of(later)["pantheon"], days_of(later)["rodin"]) == (1, 2)
    pointer, code, detail = refused(first, set={"start_date": "2027-05-07"})
    assert (pointer, code) == ("/set/start_date", "beyond_trip") and "2027-05-06" in detail
    moved = revised(first, move=[{"id": "pantheon", "day": 3}])
    assert {"id": "pantheon", "date": "2027-05-07"} in moved["request"]["places"]


def test_rain_keeps_a_park_out_and_says_so():
    result = planned(paris(places=FEW, days=[{"avoid": ["outdoors", "musem"]}]))
    assert "Its tags are avoided on day 1." in skipped(result, "luxembourg")["message"]
    assert 'Did you mean "museum"' in warning(result, "avoid_unused")["message"]


def test_a_locked_day_takes_nothing_else_and_an_ordered_one_may():
    day = {"order": ["rodin", "notre-dame"], "pace": "relaxed"}
    locked = planned(paris(places=[*FEW, CAFE], days=[day | {"locked": True}]))
    assert ids(locked["days"][0]) == day["order"]
    assert locked["days"][0]["busy_limit_seconds"] == 6 * 3600
    assert "day 1 is locked" in skipped(locked, "cafe")["message"]
    stops = ids(planned(paris(places=[*FEW, CAFE], days=[day]))["days"][0])
    assert len(stops) > 2 and [each for each in stops if each in day["order"]] == day["order"]


def test_an_order_may_name_a_suggestion():
    result = planned(paris(places=None, days=[{"order": ["rodin", "pantheon"], "locked": True}]))
    assert ids(result["days"][0]) == ["rodin", "pantheon"]


def test_a_stop_goes_to_its_position_and_its_order_follows_later_edits():
    plan = planned(paris(places=FEW, days=[{"order": FEW[:3]}, {"order": FEW[3:]}]))
    dragged = revised(plan, move=[{"id": "rodin", "day": 1, "position": 1}])
    assert ids(dragged["days"][0]) == ["rodin", "notre-dame", "orsay"]
    across = revised(dragged, move=[{"id": "orsay", "day": 2, "position": 9}])
    assert list(map(ids, across["days"])) == [["rodin", "notre-dame"], ["luxembourg", "orsay"]]
    last = revised(across, remove=["luxembourg"], move=[{"id": "rodin", "day": 2}])
    assert [day["order"] for day in last["request"]["days"]] == [["notre-dame"], ["orsay"]]


def test_a_dragged_stop_holds_its_place_and_binds_no_other():
    plan = planned(paris(places=[*FEW, "pantheon"], days=1))
    *others, last = ids(plan["days"][0])
    dragged = revised(plan, move=[{"id": last, "day": 1, "position": 2}])
    assert ids(dragged["days"][0])[:2] == [others[0], last]
    assert dragged["request"]["days"] == [{"order": [last]}] and not dragged["skipped"]
    assert ids(revised(dragged, remove=others[-1:])["days"][0])[:2] == [others[0], last]
    shorter = revised(dragged, set={"max_places_per_day": 2})
    assert last in ids(shorter["days"][0]) and len(shorter["skipped"]) == 3


def test_the_stops_behind_a_dragged_one_are_rearranged_or_make_way():
    places = [{"id": "rodin", "when": "10:00-12:00"}, {"id": "notre-dame", "when": "11:00-14:00"}]
    request = paris(places=[*places, "orsay", "luxembourg"], days=1, breaks=[])
    dragged = revised(planned(request), move=[{"id": "orsay", "day": 1, "position": 1}])
    assert ids(dragged["days"][0])[0] == "orsay"
    assert dragged["changes"]["removed"] == ["rodin"]


def test_a_position_that_cannot_be_kept_is_refused():
    places = [{"id": "orsay", "when": "morning"}, {"id": "rodin", "when": "afternoon"}]
    plan = planned(paris(places=places, days=1))
    pointer, code, _ = refused(plan, move=[{"id": "orsay", "day": 1, "position": 2}])
    assert (pointer, code) == ("/move/0/position", "impossible")


def test_two_days_are_exchanged_but_for_what_is_booked(plan):
    first, _, third = map(ids, plan["days"])
    swapped = revised(plan, swap_days=[1, 3])
    assert [set(ids(swapped["days"][n])) for n in (0, 2)] == [set(third), set(first)]
    pinned = revised(plan, move=[{"id": first[0], "day": 1}])
    assert days_of(revised(pinned, swap_days=[1, 3]))[first[0]] == 1
    assert refused(plan, swap_days=[1, 4])[:2] == ("/swap_days/1", "beyond_trip")
    now = {"day": 2, "time": "09:00"}
    assert refused(plan, now=now, swap_days=[1, 3])[:2] == ("/swap_days/0", "in_the_past")


@pytest.mark.parametrize("count", [1, 2, 5])
def test_a_departure_stays_on_the_last_day(count):
    days = [{"start_time": "10:00"}, {}, {"to": STATION, "end_time": "17:00"}]
    result = revised(planned(paris(places=FEW, days=days)), set={"days": count})
    *before, last = result["days"]
    assert last["to"]["id"] == "station" and last["end"] <= "17:00:00"
    assert [day["to"]["id"] for day in before] == ["hotel-marais"] * (count - 1)
    assert result["request"]["days"][0]["start_time"] == "10:00"


def test_an_order_gives_way_to_a_traveller_who_is_late():
    plan = planned(paris(places=FEW, days=[{"order": FEW[:3], "locked": True}, {}]))
    late = revised(plan, now={"day": 1, "time": "16:00", "done": ["notre-dame"]})
    assert ids(late["days"][0]) == ["rodin"]
    assert warning(late, "day_missed")["ids"] == ["orsay"]


def test_rain_takes_a_park_out_of_an_order_that_was_there_before():
    plan = planned(paris(places=FEW, days=[{"order": FEW[2:]}, {}]))
    wet = revised(plan, set={"days": [{"order": FEW[2:], "avoid": ["outdoors"]}, {}]})
    assert (days_of(wet)["rodin"], days_of(wet)["luxembourg"]) == (1, 2)


def test_suggestions_make_way_for_a_stop_that_is_put_in_a_full_day():
    own = {"id": "louvre", "visit_minutes": 300}
    plan = planned(paris(places=[own], suggest=20, days=[{"end_time": "17:00"}, {}]))
    plan = revised(plan, move=[{"id": "louvre", "day": 2}])
    moved = revised(plan, move=[{"id": "louvre", "day": 1, "position": 1}])
    assert ids(moved["days"][0])[0] == "louvre"
    assert set(ids(plan["days"][0])) - set(ids(moved["days"][0]))


@pytest.mark.parametrize("turn", [0, -1])
def test_new_suggestions_leave_the_first_or_last_turn_to_the_stop_that_was_put_there(turn):
    plan = planned(paris(places=None, days=2, pace="moderate"))
    id_ = ids(plan["days"][0])[len(ids(plan["days"][0])) // 2]
    plan = revised(plan, move=[{"id": id_, "day": 1, "position": 99 if turn else 1}])
    assert ids(plan["days"][0])[turn] == id_
    for change in ({"travelers": {"youngest_age": 5}}, {"interests": {"park": 4, "church": 4}}):
        assert ids(revised(plan, set=change)["days"][0])[turn] == id_


def test_a_stop_that_joins_a_full_day_at_its_end_sends_another_to_a_free_one():
    places = [CAFE | {"id": id_, "visit_minutes": 140} for id_ in "abcd"]
    routes = {"initial_routes": [["a", "b", "c"], ["d"]], "keep_days": True}
    plan = planned(paris(places=places, days=2, pace="moderate", **routes))
    plan = revised(plan, move=[{"id": "d", "day": 1, "position": 4}])
    assert "pace_exceeded" not in [each["code"] for each in plan["warnings"]]
    assert (ids(plan["days"][0])[-1], len(days_of(plan))) == ("d", 4)


def test_an_added_day_gets_suggestions_of_its_own_but_none_that_was_removed():
    plan = planned(paris(places=None, suggest=4, days=1))
    gone = ids(plan["days"][0])[0]
    longer = revised(revised(plan, remove=[gone]), set={"days": 3})
    assert len(longer["changes"]["listed"]) == 6
    assert gone not in longer["changes"]["listed"]
    assert revised(planned(paris(suggest=2)), set={"days": 4})["changes"]["listed"] == []


def test_a_table_that_is_booked_for_dinner_leaves_the_nap_at_the_hotel():
    nap = {"name": "Nap", "minutes": 90, "from": "13:00", "to": "15:30"}
    dinner = {"name": "Dinner", "minutes": 60, "from": "17:30", "to": "19:30"}
    table = CAFE | {"tags": ["restaurant"], "visit_minutes": 75, "day": 1, "at": "18:00"}
    plan = planned(paris(places=[*FEW, table], days=1, breaks=[nap, dinner]))
    (day,) = plan["days"]
    (taken,) = (stop for stop in day["stops"] if stop["name"] == "Nap")
    assert (taken["lat"], taken["lon"]) == (day["to"]["lat"], day["to"]["lon"])


@pytest.mark.parametrize(("start", "days"), [("2027-05-04", 4), ("2027-05-06", 2)])
def test_stops_keep_their_dates_when_a_day_is_added_or_cut_at_the_front(plan, start, days):
    def dated(result):
        return {day["date"]: set(ids(day)) for day in result["days"]}

    changed = dated(revised(plan, set={"start_date": start, "days": days}))
    assert all(dated(plan)[on] <= changed[on] for on in ("2027-05-06", "2027-05-07"))


@pytest.mark.parametrize(("start", "shift"), [("2027-05-04", 1), ("2027-05-06", -1)])
def test_what_goes_by_a_days_number_keeps_its_date_when_the_front_moves(start, shift):
    days = [{"from": STATION}, {"order": ["orsay"]}, {"end_time": "13:00"}]
    places = ["orsay", {"id": "rodin", "day": 3}, {"id": "pantheon", "on_days": [2, 3]}]
    plan = planned(paris(places=places, days=days))
    asked = revised(plan, set={"start_date": start, "days": 3 + shift})["request"]
    assert asked["days"][0]["from"]["id"] == "station"
    assert [asked["days"][-2]["order"], asked["days"][-1]] == [["orsay"], days[-1]]
    assert asked["places"][1:] == [
        {"id": "rodin", "day": 3 + shift},
        {"id": "pantheon", "on_days": [2 + shift, 3 + shift]},
    ]


def test_a_stop_that_was_put_first_stays_ahead_of_one_that_is_added():
    places = ["louvre", "orsay", "rodin", "pantheon", "notre-dame"]
    plan = planned(paris(places=places, days=2, pace="moderate", travel={"mode": "taxi"}))
    plan = revised(plan, move=[{"id": "pantheon", "day": 1, "position": 1}])
    assert ids(revised(plan, add=[{"id": "sainte-chapelle", "day": 1}])["days"][0])[0] == "pantheon"


def test_a_time_for_the_trip_that_every_day_overrides_is_warned_of():
    plan = planned(paris(places=FEW, days=[{"end_time": "16:30"}]))
    assert (
        "`end_time`" in warning(revised(plan, set={"end_time": "14:00"}), "time_unused")["message"]
    )


def test_an_early_table_is_dinner_and_a_night_out_is_told_how_to_be_written():
    early = planned(paris(places=[CAFE | {"meal": "Dinner", "day": 1, "at": "17:30"}]))
    assert [stop["meal"] for stop in early["days"][0]["stops"] if stop["id"] == "cafe"] == [
        "Dinner"
    ]
    assert (
        "write 24:30" in refusal(paris(places=[CAFE | {"day": 1, "at": "00:30"}]))["/places/0/at"]
    )


def test_a_restaurant_is_made_dinner_on_a_trip_that_has_only_lunch():
    plan = planned(paris(places=[*FEW, CAFE | {"tags": ["restaurant"]}]))
    plan = revised(plan, update=[{"id": "cafe", "meal": "dinner"}])
    (stop,) = (stop for day in plan["days"] for stop in day["stops"] if stop["id"] == "cafe")
    assert stop["meal"] == "Dinner" and stop["start"] >= "18:00"


def test_a_lock_that_goes_with_its_day_is_told():
    plan = planned(paris(places=FEW, days=[{}, {"order": ["orsay"], "locked": True}]))
    told = revised(plan, set={"days": 1})["changes"]["settings"]
    assert {"field": "locked", "day": 2, "before": True, "after": None} in told


def test_the_suggestions_that_a_stop_is_dragged_past_stay_suggestions():
    plan = planned(paris(places=None, days=1))
    first = ids(plan["days"][0])[0]
    (day,) = revised(plan, move=[{"id": first, "day": 1, "position": 3}])["days"]
    assert [stop["id"] for stop in day["stops"] if stop["id"] and not stop["suggested"]] == [first]


def test_a_suggestion_in_an_order_is_the_travellers_own():
    (day,) = planned(paris(places=None, days=[{"order": ["rodin"]}]))["days"]
    assert [stop["id"] for stop in day["stops"] if stop["id"] and not stop["suggested"]] == [
        "rodin"
    ]


@pytest.mark.parametrize(
    ("hours", "others", "end"),
    [("09:00-16:40", [], "16:40:00"), ("24/7", [CAFE | {"day": 1, "at": "17:00"}], "16:45:00")],
)
def test_a_guessed_length_gives_way_to_a_booking_and_a_stated_one_does_not(hours, others, end):
    tour = {"id": "tour", "lat": CAFE["lat"], "lon": CAFE["lon"], "opening_hours": hours}
    tour |= {"day": 1, "at": "16:00"}
    plan = planned(paris(places=[tour, *others], pace="moderate"))
    assert [stop["end"] for stop in plan["days"][0]["stops"] if stop["id"] == "tour"] == [end]
    assert warning(plan, "visit_shortened")["ids"] == ["tour"]
    with pytest.raises((tripsmith.RequestError, tripsmith.PlanningError)):
        planned(paris(places=[tour | {"visit_minutes": 70}, *others], pace="moderate"))


@pytest.mark.parametrize(
    ("move", "routes"),
    [
        ({"id": "A", "day": 2}, [["B", "C"], ["A"]]),
        ({"id": "B", "day": 2}, [["A", "C"], ["B"]]),
        ({"id": "C", "day": 1, "position": 1}, [["C", "A", "B"], []]),
    ],
)
def test_a_files_order_closes_up_behind_a_stop_that_is_moved(tmp_path, move, routes):
    (tmp_path / "mine").mkdir()
    rows = "A,48.86,2.33,1,1\nB,48.85,2.30,1,2\nC,48.86,2.34,1,3\n"
    (tmp_path / "mine/places.csv").write_text(f"Name,Lat,Lon,Day,Order\n{rows}")
    hotel = {"id": "hotel", "lat": 48.857, "lon": 2.35}
    request = {"catalog": "mine", "hotel": hotel, "days": 2, "places": ["A", "B", "C"]}
    plan = planned(request, catalogs=tmp_path)
    plan = revised(plan, move=[move], catalogs=tmp_path)
    assert [ids(day) for day in plan["days"]] == routes
    plan = revised(plan, set={"end_time": "21:00"}, catalogs=tmp_path)
    assert [ids(day) for day in plan["days"]] == routes
