import pytest

from tests.support.outcomes import built, planned, refusal, visits
from tests.support.trips import LUNCH, MONDAY, even_trip, island_legs


@pytest.mark.parametrize(
    ("place", "fields", "field", "reason"),
    [
        ({"opening_hours": "Tu-Su 10:00-18:00"}, {}, "must_visit", "closed"),
        ({"opening_hours": "Tu-Su 10:00-18:00", "day": 1}, {"days": 2}, "day", "closed"),
        ({"opening_hours": "10:00-18:00", "at": "09:00"}, {}, "at", "closed"),
        ({"opening_hours": "10:00-18:00", "at": "17:30"}, {}, "at", "too_long"),
        ({"at": "08:05"}, {}, "at", "too_long"),
        ({"at": "21:00"}, {}, "at", "too_long"),
        ({"at": "12:00", "visit_minutes": 90}, {"breaks": [LUNCH]}, "at", "too_long"),
        ({"visit_minutes": 711}, {}, "must_visit", "too_long"),
        ({"visit_minutes": 710}, {"late_return": "forbid"}, "must_visit", "too_long"),
        ({"cost": 11}, {"budget": 10}, "must_visit", "over_budget"),
        ({}, {"max_places_per_day": 0}, "must_visit", "no_room"),
        ({}, {"legs": island_legs("must", ["hotel", "other"])}, "must_visit", "unreachable"),
    ],
)
def test_a_must_visit_that_is_impossible_alone_is_refused_at_once(place, fields, field, reason):
    places = ["other", {"id": "must", "must_visit": True, **place}]
    [(pointer, detail)] = refusal(even_trip(places, start_date=MONDAY, **fields)).items()
    assert pointer == f"/places/1/{field}"
    assert f'"must" must be visited, but cannot be ({reason})' in detail


@pytest.mark.parametrize("direct_seconds", [None, 13 * 3600])
def test_a_must_visit_that_fits_only_by_way_of_another_place_is_planned(direct_seconds):
    places = ["ferry", {"id": "must", "must_visit": True}]
    result = planned(even_trip(places, legs={("hotel", "must"): direct_seconds}))
    assert list(visits(result)) == ["ferry", "must"]


@pytest.mark.parametrize(
    ("fields", "told"),
    [
        ({"ride_minutes": 300}, "takes 5 h"),
        ({"legs": island_legs("airport", ["hotel", "a"])}, "no way"),
    ],
)
def test_a_transfer_that_cannot_be_made_is_refused_at_once(fields, told):
    days = [{}, {"to": "airport", "end_time": "12:00"}]
    assert (
        told in refusal(even_trip(["a"], ends=("hotel", "airport"), days=days, **fields))["/days/1"]
    )


def test_a_transfer_that_can_be_made_only_by_way_of_a_place_is_planned():
    days, legs = [{"to": "airport"}], {("hotel", "airport"): None}
    request = even_trip(
        ["a"], ends=("hotel", "airport"), days=days, legs=legs, coverage="selective"
    )
    assert list(visits(planned(request))) == ["a"]


def paced(places, ends=("hotel",), **fields):
    request = even_trip(places, ends=ends, pace="relaxed", **fields)
    if "hotels" in fields:
        del request["hotel"]
    request["travel"]["mode"] = request.pop("mode", "car")
    return request


MUST = {"id": "must", "must_visit": True}
MEAL = 'give it `"meal": "Lunch"`'
WIDEN = "Widen the break's window"
SHUT = {"id": "shut", "opening_hours": "off"}


@pytest.mark.parametrize(
    ("places", "fields", "pointer", "told"),
    [
        ([MUST], {"max_busy_minutes": 79}, "/places/0/must_visit", "1 h 20 min even alone"),
        ([MUST], {"max_walk_km": 1, "mode": "foot"}, "/places/0/must_visit", "(too_far)"),
        ([MUST | {"when": "06:00-09:30"}], {}, "/places/0/must_visit", "(ruled_out)"),
        ([MUST | {"at": "09:30"}], {"booking_margin_minutes": 21}, "/places/0/at", "21 min before"),
        ([SHUT, MUST | {"after": ["shut"]}], {}, "/places/1/after", 'after "shut", which cannot'),
        (["a", SHUT], {"groups": [{"places": ["a", "shut"], "min": 2}]}, "/groups/0/min", "only 1"),
        ([MUST | {"at": "12:30", "visit_minutes": 90}], {"breaks": [LUNCH]}, "/places/0/at", MEAL),
        ([MUST | {"at": "12:00", "visit_minutes": 90}], {"breaks": [LUNCH]}, "/places/0/at", WIDEN),
        ([MUST | {"at": "09:00"}], {}, "/places/0/at", "an earlier `start_time`"),
        ([MUST | {"at": "09:20"}], {"booking_margin_minutes": 15}, "/places/0/at", "`start_time`"),
        (
            [{"id": id_, "opening_hours": "Mo 10:00-18:00", "tags": ["art"]} for id_ in "ab"],
            {"groups": [{"tag": "art", "min": 1, "per": "day"}], "days": 2, "start_date": MONDAY},
            "/groups/0/min",
            "none of its places can be visited on day 2",
        ),
        (
            ["a"],
            {"ends": ("hotel", "inn"), "days": [{"to": "inn", "max_busy_minutes": 9}]},
            "/days/0",
            "the limit is 9 min",
        ),
    ],
)
def test_a_demand_that_a_rule_makes_impossible_is_refused_at_once(places, fields, pointer, told):
    assert told in refusal(paced(places, start_time="09:00", **fields))[pointer]


@pytest.mark.parametrize(
    "request_",
    [
        paced([MUST | {"visit_minutes": 600}], breaks=[LUNCH]),
        paced([MUST | {"at": "09:10"}]),
        paced([MUST], legs={("must", "hotel"): None}, days=[{"open_end": True}]),
        paced([MUST], ("far", "near"), hotels=["far", "near"], legs={("far", "must"): None}),
        paced(["a", MUST], legs={("hotel", "must"): None, ("a", "must"): 5 * 3600}, breaks=[LUNCH]),
        paced(["a", MUST], legs={("hotel", "must"): 9000}, max_busy_minutes=150),
        paced(
            [MUST | {"at": "14:00"}],
            ("near", "far"),
            hotels=["near", "far"],
            legs={("near", "must"): 7100, ("far", "must"): 7200},
            breaks=[LUNCH],
        ),
    ],
    ids=["break inside", "soft margin", "open end", "other hotel", "long ride", "detour", "far"],
)
def test_a_must_visit_that_the_new_rules_make_possible_is_accepted(request_):
    assert built(request_).problem.must_visit.any()
