"""What a pace and the rules make of a request, and which of them are refused."""

import pytest

import tripsmith
from tests.support.outcomes import built, refusal
from tests.support.trips import HOTEL, LUNCH, MONDAY, near_hotel
from tripsmith.model.catalog import Catalog
from tripsmith.model.problem import NEVER, Group

INN = near_hotel("inn", -3)
ROUTES = {"initial_routes": [["a"]]}


def trip(a=(), b=(), c=(), **fields):
    own = zip("abc", (a, b, c), strict=True)
    places = [near_hotel(id_, step, **dict(each)) for step, (id_, each) in enumerate(own, 1)]
    return {"pace": "moderate", "hotel": HOTEL, "places": places, "days": 2} | fields


def with_hotels(**fields):
    return trip(hotel=None, hotels=[HOTEL, INN], **fields)


def test_a_pace_brings_its_defaults_and_soft_limits():
    made = built(trip(breaks=[LUNCH]))
    day = made.problem.days[0]
    assert (day.start, day.end, day.may_return_late) == (9 * 3600, 21 * 3600, False)
    assert (day.max_busy_seconds, day.max_walk_meters, day.booking_margin_seconds) == (
        30600,
        10_000,
        900,
    )
    assert day.busy_is_soft and day.walk_is_soft and day.margin_is_soft and day.breaks[0].inside
    assert made.problem.trip.walk_under_seconds == 600


def test_a_days_limit_overrides_the_trips_and_both_are_hard():
    first, second = built(trip(max_walk_km=2.5, days=[{"max_walk_km": 0}, {}])).problem.days
    assert (first.max_walk_meters, second.max_walk_meters) == (0, 2_500)
    assert not first.walk_is_soft and not second.walk_is_soft and first.busy_is_soft


def test_without_a_pace_nothing_is_limited():
    made = built(trip(pace=None, coverage="balanced", breaks=[LUNCH]))
    day = made.problem.days[0]
    assert (day.start, day.max_busy_seconds, day.max_walk_meters) == (8 * 3600, NEVER, NEVER)
    assert not day.breaks[0].inside and made.problem.trip.walk_under_seconds == 0


def test_a_days_own_breaks_replace_the_trips():
    tea = {"name": "Tea", "minutes": 20, "from": "16:00", "to": "17:00"}
    request = trip(
        {"meal": ["tea", "LUNCH"]},
        breaks=[LUNCH],
        days=[{"breaks": []}, {"breaks": [tea, LUNCH]}, {}],
    )
    problem = built(request).problem
    assert [[each.name for each in day.breaks] for day in problem.days] == [
        [],
        ["Lunch", "Tea"],
        ["Lunch"],
    ]
    assert problem.meal_breaks.T.tolist() == [[0, 3, 1], [0, 0, 0], [0, 0, 0]]


def test_groups_order_and_kept_days_are_given_by_node():
    groups = [{"tag": "street art", "max": 9, "per": "day"}, {"places": ["c", "a", "c"], "min": 1}]
    request = trip({"after": ["c"]}, {"tags": ["Street_Art"]}, groups=groups, keep_days=True)
    problem = built(request | {"initial_routes": [["c"], ["a"]]}).problem
    assert problem.groups == (
        Group("street art", (1,), 0, 1, True),
        Group("Group 2", (0, 2), 1, 2, False),
    )
    assert problem.after == ((2,), (), ())
    assert problem.kept_day.tolist() == [1, -1, 0]


def test_with_hotels_only_a_given_first_and_last_end_are_fixed():
    problem = built(with_hotels(days=[{"from": near_hotel("airport", 9)}, {}])).problem
    assert [(d.chooses_origin, d.chooses_destination) for d in problem.days] == [
        (False, True),
        (True, True),
    ]
    assert problem.hotels == (3, 4)
    assert problem.travel_seconds[:3, 3:5].max() < NEVER > problem.travel_seconds[3:, :5].max()


def test_an_open_end_needs_no_hotel_and_may_be_followed_by_any_start():
    days = [{"from": HOTEL, "open_end": True}, {"from": INN, "open_end": True}]
    assert [each.code for each in built(trip(hotel=None, days=days)).notices] == [
        "estimated_travel_times"
    ]


RULES = {
    "/places/0/meal": trip({"meal": "Lunch"}, breaks=[LUNCH]),
    "/places/0/when": trip({"when": "evening"}),
    "/places/0/entry_times": trip({"entry_times": ["10:00"]}),
    "/places/0/on_days": trip({"on_days": [1]}),
    "/places/0/after": trip({"after": ["b"]}),
    "/groups": trip(groups=[{"places": ["a"], "max": 0}]),
    "/hotels": with_hotels(),
    "/keep_days": trip(keep_days=True, **ROUTES),
    "/max_walk_km": trip(max_walk_km=0),
    "/breaks/0/inside": trip(breaks=[LUNCH | {"inside": True}]),
    "/days/0/breaks": trip(days=[{"breaks": []}]),
    "/days/0/open_end": trip(days=[{"open_end": True}]),
    "/days/0/max_busy_minutes": trip(days=[{"max_busy_minutes": 60}]),
}


@pytest.mark.parametrize("pointer", RULES)
def test_a_rule_needs_a_pace_or_most_and_the_default_algorithm(pointer):
    plain = RULES[pointer] | {"pace": None, "coverage": "balanced"}
    assert "`pace`" in refusal(plain)[pointer]
    built(plain | {"coverage": "most"})
    tabu = plain | {"coverage": "most", "solver": {"algorithm": "tabu"}}
    assert "default algorithm" in refusal(tabu)[pointer]
    tripsmith.evaluate(plain | {"routes": []})


def test_a_rule_that_is_switched_off_and_a_last_entry_need_no_pace():
    place = {"after": [], "last_entry_minutes": 120, "opening_hours": "09:00-18:00"}
    request = trip(
        place,
        pace=None,
        coverage="balanced",
        keep_days=False,
        groups=[],
        days=[{"open_end": False}],
    )
    made = built(request | {"solver": {"algorithm": "ga"}})
    assert made.problem.start_windows[0, 0].tolist() == [[9 * 3600, 16 * 3600]]


MUST = {"must_visit": True}
LUNCHES = {"meal": "Lunch", "must_visit": True}
REFUSED = [
    (trip(weights={}), "/weights", "paper's score"),
    (trip(coverage="most"), "/coverage", "paper's score"),
    (trip(solver={"algorithm": "acs"}), "/solver/algorithm", "default algorithm"),
    (trip(pace="slow"), "/pace", "relaxed, moderate, packed"),
    (trip(pace=None, coverage="balanced", interests={"art": 2}), "/interests", "needs a `pace`"),
    (trip(interests={"art": 5}), "/interests/art", "from 0 to 4"),
    (trip(interests={"art": 1, "ART": 2}), "/interests/ART", "twice"),
    (trip(interests=["art"]), "/interests", "object"),
    (trip(keep_days=True), "/keep_days", "initial_routes"),
    (trip(hotels=[INN]), "/hotels", "not both"),
    (trip(max_hotel_changes=1), "/max_hotel_changes", "needs `hotels`"),
    (with_hotels(days=[{"to": INN}, {}]), "/days/0/to", "only the last"),
    (with_hotels(days=[{}, {"from": INN}]), "/days/1/from", "Only the first"),
    (trip(hotel=None, hotels=[INN, "inn"]), "/hotels/1", "also /hotels/0"),
    (trip(hotel=None, hotels=[INN, "nowhere"]), "/hotels/1", "needs `lat`"),
    (trip(days=[{"open_end": True, "to": INN}]), "/days/0/open_end", "not both"),
    (trip(days=[{"breaks": [LUNCH | {"minutes": 130}]}]), "/days/0/breaks/0/minutes", "fit"),
    (trip({"meal": "Lunch"}, breaks=[]), "/places/0/meal", "Add it to `breaks`"),
    (trip({"meal": ["Lunch", "Tea"]}, breaks=[LUNCH]), "/places/0/meal/1", 'trip has "Lunch"'),
    (trip(LUNCHES, LUNCHES, LUNCHES, breaks=[LUNCH]), "/places/2/meal", "only 2 such breaks"),
    (trip({"when": "evenin"}), "/places/0/when", 'Did you mean "evening"'),
    (trip({"when": "night"}), "/places/0/when", 'Did you mean "evening"'),
    (trip({"when": "sunrise"}), "/places/0/when", 'Did you mean "morning"'),
    (trip({"when": "9-5"}), "/places/0/when", "morning or afternoon"),
    (trip({"when": "sunset"}), "/places/0/when", "start_date"),
    (trip(b={"when": "Sa 10:00-12:00"}), "/places/1/when", "differ by day"),
    (trip({"on_days": [1, 3]}), "/places/0/on_days/1", "day 2"),
    (trip({"on_days": []}), "/places/0/on_days", "1 to 60"),
    (trip({"on_days": [1], "day": 2}), "/places/0/day", "on_days"),
    (trip({"entry_times": ["10:00"], "at": "10:30"}), "/places/0/at", "which are 10:00"),
    (trip({"after": ["a"]}), "/places/0/after/0", "itself"),
    (trip({"after": ["b", "x"]}), "/places/0/after/1", "not one of"),
    (
        trip({"after": ["b"]}, {"after": ["c"]}, {"after": ["a"]}),
        "/places/0/after",
        '"a" after "b" after "c" after "a"',
    ),
    (trip({"after": ["b"], "day": 1}, {"day": 2}), "/places/0/after", "before day 2"),
    (
        trip({"after": ["b"], "day": 1}, {"after": ["c"]}, {"on_days": [2]}),
        "/places/0/after",
        'because of "c"',
    ),
    (trip({"after": ["b"], "day": 1, "at": "14:30"}, {"at": "14:00"}), "/places/0/after", "15:00"),
    (trip(groups=[{"max": 1}]), "/groups/0", "either"),
    (trip(groups=[{"places": ["a"]}]), "/groups/0", "`min`, a `max`"),
    (trip({"tags": ["spa"]}, groups=[{"tag": "spas", "max": 1}]), "/groups/0/tag", 'mean "spa"'),
    (trip(groups=[{"places": ["a", "x"], "min": 2}]), "/groups/0/places/1", "not one of"),
    (trip(groups=[{"places": ["a", "b"], "min": 3}]), "/groups/0/min", "only 2 places"),
    (trip(groups=[{"places": ["a", "b"], "min": 2, "max": 1}]), "/groups/0/min", "at most `max`"),
    (trip(groups=[{"places": ["a"], "min": 1, "per": "day"}]), "/groups/0/min", "each of 2 days"),
    (
        trip(MUST | {"after": ["b"]}, groups=[{"places": ["a", "b"], "max": 1}]),
        "/groups/0/max",
        '"a" and "b" must be',
    ),
    (
        trip({"day": 2}, {"day": 2}, groups=[{"places": ["a", "b"], "max": 1, "per": "day"}]),
        "/groups/0/max",
        "booked on day 2",
    ),
    (
        trip({"day": 1}, {"on_days": [1]}, groups=[{"places": ["a", "b"], "min": 1, "per": "day"}]),
        "/groups/0/min",
        "Day 2 can have none",
    ),
    (
        trip({"tags": ["spa"]}, interests={"spa": 0}, groups=[{"tag": "spa", "min": 1}]),
        "/groups/0/min",
        "`interests` of 0",
    ),
    (trip({"url": "javascript:alert(1)"}), "/places/0/url", "http or https"),
    (trip({"url": "https://example.com/\r\nX: y"}), "/places/0/url", "http or https"),
    (trip({"url": "https://[x"}), "/places/0/url", "http or https"),
    (trip({"tags": "art"}), "/places/0/tags", "list"),
    (trip({"note": "x" * 5_001}), "/places/0/note", "5000"),
]


@pytest.mark.parametrize(
    ("request_", "pointer", "cause"), REFUSED, ids=[each[1] for each in REFUSED]
)
def test_a_contradiction_is_refused_with_its_pointer_and_cause(request_, pointer, cause):
    faults = refusal(request_)
    assert list(faults) == [pointer]
    assert cause in faults[pointer]


def test_a_place_that_need_not_be_visited_may_come_after_a_later_one():
    assert built(trip({"after": ["b"], "on_days": [1]}, {"day": 2})).problem.after[0] == (1,)


@pytest.mark.parametrize(("nights", "pointer"), [(["inn", "inn"], "/nights"), (["a"], "/nights/0")])
def test_an_evaluation_names_one_of_the_hotels_for_each_night(nights, pointer):
    with pytest.raises(tripsmith.RequestError) as raised:
        tripsmith.evaluate(with_hotels(routes=[], nights=nights))
    assert [fault.pointer for fault in raised.value.errors] == [pointer]


def test_an_interest_that_no_place_has_is_warned_of():
    notices = built(trip({"tags": ["museum"]}, interests={"museums": 2})).notices
    assert (
        'Did you mean "museum"?' in {each.code: each.message for each in notices}["interest_unused"]
    )


ROW = near_hotel("a", meal=["Lunch", "Tea"], when="sunset", on_days=[2, 9], after=["b", "gone"])
TOWN = Catalog(
    "town", {"a": ROW | {"last_entry_minutes": 30, "tags": ["x" * 900]}, "b": near_hotel("b", 2)}
)


def in_town(**fields):
    return built(trip(catalog="town", places=["a", "b"], **fields), find_catalog=lambda _: TOWN)


def test_of_a_catalogs_rules_what_the_trip_can_use_is_kept():
    place = in_town(breaks=[LUNCH], start_date=MONDAY).problem.trip.places[0]
    assert (place.meal, place.when, place.on_days, place.after) == (
        ("Lunch",),
        "sunset",
        (1,),
        (1,),
    )
    place = in_town(breaks=[]).problem.trip.places[0]
    assert (place.meal, place.when) == ((), None)


def test_without_a_pace_a_catalogs_rules_give_a_warning_and_only_its_last_entry_holds():
    made = in_town(pace=None, coverage="balanced", breaks=[LUNCH])
    place = made.problem.trip.places[0]
    assert (place.meal, place.on_days, place.after, place.last_entry_seconds) == (
        (),
        None,
        (),
        1800,
    )
    assert ("catalog_rules_ignored", ["a"]) in [(each.code, each.ids) for each in made.notices]


def test_a_booking_at_one_of_its_entry_times_is_accepted():
    problem = built(trip(a={"at": "11:00", "entry_times": ["10:00", "11:00"]})).problem
    assert problem.start_windows[0, 0, 0].tolist() == [11 * 3600] * 2
