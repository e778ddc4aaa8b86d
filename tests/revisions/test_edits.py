import copy

import pytest

import tripsmith
from tests.support.checker import check
from tests.support.outcomes import find_example
from tests.support.revisions import (
    CAFE,
    SIGHTS,
    WEEKLY,
    changed_days,
    days_of,
    paris,
    planned,
    revised,
    stop_of,
)
from tests.support.stack import small_trip
from tests.support.trips import even_trip
from tripsmith.request.schema import merge_patch

NO_CHANGES = {"added": [], "removed": [], "moved": []}


@pytest.fixture(scope="module")
def parent():
    plan = planned(paris())
    assert not plan["skipped"]
    return plan


def test_an_empty_revision_changes_nothing_and_leaves_its_arguments_alone(parent):
    before = copy.deepcopy(parent)
    assert changed_days(revised(parent)) == NO_CHANGES
    revised(parent, remove=["louvre"], set={"travel": {"mode": "bicycle"}, "days": [{}, {}]})
    assert parent == before


def test_one_edit_changes_one_thing_and_gives_a_request_that_the_plan_keeps(parent):
    before, other_day = days_of(parent), days_of(parent)["pantheon"] % 3 + 1
    move = {"id": "pantheon", "from_day": before["pantheon"], "to_day": other_day}
    for revision, changes in (
        ({"add": [CAFE, "tuileries"]}, {"added": ["cafe", "tuileries"]}),
        ({"remove": ["louvre"]}, {"removed": ["louvre"]}),
        ({"move": [{"id": "pantheon", "day": other_day}]}, {"moved": [move]}),
        ({"update": [{"id": "louvre", "visit_minutes": 100}]}, {}),
        ({"set": {"title": "Spring"}}, {}),
    ):
        plan = revised(parent, **revision)
        plan["changes"]["added"].sort()
        assert changed_days(plan) == NO_CHANGES | changes
        assert plan["request"]["keep_days"] is True
        check(plan["request"], plan, find_example("paris"))


def test_revisions_build_on_each_other_and_a_null_clears_a_field(parent):
    booked = revised(parent, update=[{"id": "rodin", "day": 2, "at": "15:00"}])
    added = revised(booked, add=[CAFE])
    assert (days_of(added)["rodin"], stop_of(added, "rodin")["start"]) == (2, "15:00:00")
    freed = revised(added, update=[{"id": "rodin", "day": None, "at": None}])
    assert freed["request"]["places"] == [*SIGHTS, CAFE]
    assert freed["revision"]["number"] == 3


def test_fewer_days_keep_those_that_are_left(parent):
    plan = revised(parent, set={"days": 2})
    kept = {id_: day for id_, day in days_of(parent).items() if day <= 2}
    assert kept.items() <= days_of(plan).items()


def test_keep_days_is_set_only_where_it_is_allowed_and_not_refused():
    plain = planned(paris(pace=None))
    assert "keep_days" not in revised(plain, remove=["louvre"])["request"]
    paced = revised(plain, set={"pace": "Packed"})
    assert paced["request"]["keep_days"] is True
    free = revised(paced, set={"keep_days": False})
    assert free["request"]["keep_days"] is False
    assert revised(free)["request"]["keep_days"] is True


def test_a_plan_by_the_papers_score_keeps_its_days_until_the_score_is_changed():
    places = [{"id": "a"}, {"id": "b", "cost": 50}, {"id": "c"}]
    request = even_trip(places, days=2)
    parent = tripsmith.evaluate(request | {"routes": [["a"], ["b", "c"]]}) | {"request": request}
    assert changed_days(revised(parent, set={"title": "Spring"})) == NO_CHANGES
    assert changed_days(revised(parent, remove=["c"])) == NO_CHANGES | {"removed": ["c"]}
    assert revised(parent, set={"weights": {"duration": 1}})["changes"]["moved"]


def test_a_setting_replaces_the_parents_that_cannot_stand_beside_it():
    old = planned(paris(pace=None, places=WEEKLY, coverage="most", weights={"cost": 0}))
    request = revised(old, set={"pace": "packed", "weekday": "friday"})["request"]
    assert not request.keys() & {"coverage", "weights", "start_date"}


def test_the_parents_time_limit_is_not_searched_again():
    request = paris(places=[*find_example("paris").places])
    parent = planned(request) | {"request": request | {"solver": {"time_limit_seconds": 600}}}
    assert revised(parent, remove=["louvre"])["solver"]["stopped_by"] != "time_limit"


def test_ids_that_are_numbers_are_read_as_a_request_reads_them():
    plan = revised(planned(even_trip([{"id": 1}, {"id": 2.0}, {"id": "3"}])), remove=[2, "1"])
    assert list(days_of(plan)) == ["3"]


def test_a_removed_place_is_no_longer_named_by_others():
    places = [{"id": "pass"}, {"id": "fort", "after": ["pass"]}, {"id": "spa", "tags": ["Wet"]}]
    groups = [{"places": ["pass", "fort"], "min": 2}, {"tag": "wet", "min": 1}]
    parent = planned(even_trip(places, pace="packed", groups=groups))
    plan = revised(parent, remove=["pass", "spa"])
    assert list(days_of(plan)) == ["fort"]
    assert plan["request"]["groups"] == [{"places": ["fort"], "min": 1}]


def test_a_hotel_outlasts_the_place_that_described_it():
    parent = planned(paris(hotel="cafe", places=[CAFE, "louvre"]))
    assert revised(parent, remove=["cafe"])["days"][0]["from"]["name"] == "Café"


@pytest.fixture(scope="module")
def crowded():
    plan = planned(paris(days=1, pace="moderate"))
    assert plan["skipped"]
    return plan


def test_adding_a_place_that_was_left_out_insists_on_it(crowded):
    wanted = crowded["skipped"][0]["id"]
    assert wanted in revised(crowded, add=[wanted])["changes"]["added"]


def test_every_remedy_brings_its_place_in_at_the_price_that_it_names(crowded):
    offered = [(place["id"], r) for place in crowded["skipped"] for r in place["remedies"]]
    assert {"drop" in remedy for _, remedy in offered} == {True, False}
    for id_, remedy in offered:
        plan = revised(crowded, remedy={"id": id_} | remedy)
        assert days_of(plan)[id_] == remedy["day"]
        assert set(plan["changes"]["removed"]) <= set(remedy.get("drop", ()))
        assert plan["summary"]["requested"] == len(SIGHTS)


def test_a_remedy_for_the_busy_limit_leaves_the_days_end_alone(crowded):
    remedy = {"id": crowded["skipped"][0]["id"], "day": 1, "add_minutes": 90}
    [day] = revised(crowded, remedy=remedy | {"max_busy_minutes": 600})["request"]["days"]
    assert day == {"max_busy_minutes": 600}


def test_a_remedy_may_give_only_its_minutes(crowded):
    remedy = {"id": crowded["skipped"][0]["id"], "day": 1, "add_minutes": 90}
    [day] = revised(crowded, remedy=remedy)["request"]["days"]
    assert day == {"end_time": "22:30", "max_busy_minutes": 600}


def test_the_hotels_that_were_chosen_stay_until_they_are_asked_about():
    hotels = ["hotel-marais", "hotel-montmartre"]
    places = ["place-des-vosges", "sacre-coeur", "place-du-tertre"]
    parent = planned(paris(hotel=None, hotels=hotels, places=places[1:], days=2))
    kept = revised(parent, add=places[:1], remove=places[1:])
    again = revised(kept, set={"keep_days": False})
    bases = [plan["days"][1]["from"]["id"] for plan in (parent, kept, again)]
    assert bases == ["hotel-montmartre", "hotel-montmartre", "hotel-marais"]


def test_a_chosen_hotel_stays_when_one_days_end_changes_and_is_told_when_it_does_not():
    hotels = ["hotel-marais", "hotel-montmartre"]
    parent = planned(paris(hotel=None, hotels=hotels, places=["sacre-coeur"], days=3))
    days = [{"to": "orsay"}, {"from": "orsay"}, {"end_time": "15:00"}]
    kept = revised(parent, add=["place-des-vosges"], remove=["sacre-coeur"], set={"days": days})
    later = revised(kept, add=["notre-dame"])
    for plan in (kept, later):
        ends = [day[end]["id"] for day in plan["days"] for end in ("from", "to")]
        assert ends == [hotels[1], "orsay", "orsay", *[hotels[1]] * 3]
    told = [(each["day"], each["end"]) for each in kept["changes"]["hotels"]]
    assert (told, later["changes"]["hotels"]) == ([(1, "to"), (2, "from")], [])


def test_changes_tell_of_all_that_was_asked_and_all_that_followed(parent):
    first, second, *_ = (id_ for id_, day in days_of(parent).items() if day == 1)
    plan = revised(
        parent,
        set={"start_date": "2027-05-12", "days": [{}, {"end_time": "22:00"}, {}, {}]},
        update=[{"id": "rodin", "note": "Garden only"}],
        move=[{"id": second, "day": 1, "position": 1}],
        add=[CAFE | {"opening_hours": "off"}],
    )
    changes = plan["changes"]
    settings = {(e["field"], e["day"]): (e["before"], e["after"]) for e in changes["settings"]}
    assert settings.pop(("order", 1)) == (None, [second])
    assert settings == {
        ("start_date", None): ("2027-05-05", "2027-05-12"),
        ("days", None): (3, 4),
        ("end_time", 2): (None, "22:00"),
    }
    note = {"id": "rodin", "field": "note", "before": None, "after": "Garden only"}
    assert (changes["places"], changes["listed"], changes["added"]) == ([note], ["cafe"], [])
    assert 1 in changes["reordered"]
    was, now = (stop_of(each, first)["start"] for each in (parent, plan))
    assert {"id": first, "before": was, "after": now} in changes["shifted"]
    assert (changes["names"]["cafe"], changes["names"][first]) == (
        "Café",
        stop_of(plan, first)["name"],
    )
    assert not any(revised(plan)["changes"].values())


def test_suggestions_stay_and_one_that_is_removed_does_not_come_back():
    parent = planned(paris(places=None, suggest=6))
    gone, *others = days_of(parent)
    plan = revised(parent, remove=[gone])
    assert sorted(days_of(plan)) == sorted(others)
    assert all(stop_of(plan, id_)["suggested"] for id_ in others)
    more = revised(revised(plan, add=others[:1]), set={"suggest": 30})
    offered = {*days_of(more), *(place["id"] for place in more["skipped"])}
    assert gone not in offered and len(offered) > 15
    assert not stop_of(more, others[0])["suggested"]
    assert gone in days_of(revised(plan, add=[gone]))


@pytest.mark.parametrize(
    ("revision", "pointer", "words"),
    [
        ([], "", "JSON object"),
        ({"remvoe": []}, "/remvoe", 'Did you mean "remove"'),
        ({"remove": ["orsay", "orsay", "luvre"]}, "/remove/2", 'Did you mean "louvre"'),
        ({"remove": SIGHTS}, "/remove", "at least one place"),
        ({"add": ["louvre"]}, "/add/0", "in the plan already"),
        ({"add": [CAFE, CAFE]}, "/add/1", "twice"),
        ({"add": ["tuileries", "atlantis"]}, "/add/1", "not in the catalog"),
        ({"add": [CAFE | {"lon": "east"}]}, "/add/0/lon", "number"),
        ({"add": [{"id": "flea-market", "must_visit": True}]}, "/add/0/must_visit", "closed"),
        ({"move": [{"id": "louvre", "day": 4}]}, "/move/0/day", "last day is day 3"),
        ({"move": [{"id": "louvre", "day": 1}] * 2}, "/move/1/id", "twice"),
        ({"move": [{"id": "rodin", "day": 1}], "remove": ["rodin"]}, "/move/0/id", "not one of"),
        (
            {"move": [{"id": "orsay", "day": 1}], "set": {"start_date": "2027-05-10"}},
            "/move/0/day",
            "closed",
        ),
        ({"update": [{"id": "louvre", "cost": -1}]}, "/update/0/cost", "from 0"),
        ({"update": [{"id": "louvre", "day": "2"}]}, "/update/0/day", "whole number"),
        ({"update": [{"cost": 1}]}, "/update/0/id", "id of the place"),
        ({"remedy": {"id": "louvre", "day": 9, "add_minutes": 5}}, "/remedy/day", "last day"),
        ({"set": {"budget": -1}}, "/set/budget", "from 0"),
        ({"set": {"budgte": 1}}, "/set/budgte", 'Did you mean "budget"'),
        ({"set": {"days": None}}, "/set/days", "needs its days"),
        ({"set": {"hotel": "ritz"}}, "/set/hotel", "not in the catalog"),
        ({"set": {"places": ["louvre", "louvre"]}}, "/set/places/1", "Duplicate"),
        ({"set": {"coverage": "most"}}, "/set/coverage", "Leave one out"),
    ],
)
def test_a_bad_revision_is_refused_with_a_pointer_into_it(parent, revision, pointer, words):
    with pytest.raises(tripsmith.RequestError) as caught:
        tripsmith.revise(parent["request"], parent, revision)
    assert caught.value.errors[0].pointer == pointer
    assert words in caught.value.errors[0].detail


def test_a_fault_in_what_the_revision_does_not_name_is_told_by_the_places_id(parent):
    pinned = revised(parent, move=[{"id": "rodin", "day": 3}])
    with pytest.raises(tripsmith.RequestError, match='The place "rodin", `day`: The trip'):
        revised(pinned, set={"days": 2})


def test_a_fault_is_also_told_for_a_traveller_with_its_place_and_field():
    booked = planned(paris(places=[{"id": "louvre", "day": 1}, "orsay"]))
    with pytest.raises(tripsmith.RequestError) as refused:
        revised(booked, set={"start_date": "2027-05-04"})
    [fault] = refused.value.errors
    assert (fault.pointer, fault.request_pointer, fault.id) == ("", "/places/0/day", "louvre")
    assert fault.cause == "Louvre Museum must be visited, but cannot be. It is closed on day 1."


def test_a_field_of_a_catalogs_row_can_be_ignored():
    tuesday = planned(paris(places=["louvre", "orsay"], days=1, start_date="2027-05-04"))
    assert "louvre" not in days_of(tuesday)
    assert "louvre" in days_of(
        revised(tuesday, update=[{"id": "louvre", "ignore": ["opening_hours"]}])
    )


def test_a_conflict_carries_a_plan_that_can_be_revised(parent):
    clash = [{"id": id_, "day": 1, "at": "14:00"} for id_ in ("louvre", "orsay")]
    with pytest.raises(tripsmith.PlanningError) as caught:
        revised(parent, update=clash)
    assert stop_of(revised(caught.value.result, remove=["orsay"]), "louvre")["start"] == "14:00:00"


@pytest.mark.parametrize(
    ("target", "patch", "merged"),
    [
        ({"a": {"b": 1, "c": 2}}, {"a": {"b": None, "d": 3}}, {"a": {"c": 2, "d": 3}}),
        ({"a": [1, 2]}, {"a": [None]}, {"a": [None]}),
        ({"a": "b"}, {"a": {"c": {"d": None}}}, {"a": {"c": {}}}),
    ],
)
def test_set_is_a_merge_patch(target, patch, merged):
    assert merge_patch(target, patch) == merged


def test_a_large_trips_edit_does_not_search_for_its_parents_time_limit():
    request = small_trip(places=201, days=30)
    parent = tripsmith.plan(request | {"solver": {"parameters": {"effort": 0.01}}})
    request["solver"] = {"time_limit_seconds": 20}
    assert tripsmith.revise(request, parent, remove=["p0"])["solver"]["stopped_by"] == "converged"


def test_a_new_title_changes_nothing_else(parent):
    plan = revised(parent, set={"title": "Spring"})
    assert plan["title"] == plan["request"]["title"] == "Spring"
    assert (plan["days"], plan["solver"]) == (parent["days"], parent["solver"])


def test_a_fault_has_a_code_that_outlasts_its_way_into_the_revision(parent):
    for revision, code in (
        ({"set": {"budgte": 1}}, "unknown_field"),
        ({"add": ["atlantis"]}, "unknown_name"),
        ({"add": [{"note": "A café"}]}, "required"),
        ({"add": [{"id": "flea-market", "must_visit": True}]}, "impossible"),
        ({"move": [{"id": "louvre", "day": 4}]}, "beyond_trip"),
        ({"update": [{"id": "louvre", "cost": -1}]}, "invalid_value"),
    ):
        with pytest.raises(tripsmith.RequestError) as caught:
            revised(parent, **revision)
        assert [fault.code for fault in caught.value.errors] == [code]
