"""What a request gets for all that it leaves out, and what a revision keeps of that."""

import pytest

import tripsmith
from tests.support.outcomes import find_example, planned, refusal, visits
from tests.support.trips import HOTEL, LUNCH, even_trip
from tripsmith.planning.resolve import settle
from tripsmith.request.schema import read_request


def away(id_, north_km, east_km=0, **fields):
    lat, lon = HOTEL["lat"] + north_km / 111.2, HOTEL["lon"] + east_km / 73.2
    return {"id": id_, "lat": lat, "lon": lon} | fields


NEAR = [away(f"p{n}", n / 10, (-1) ** n / 4) for n in range(1, 7)]
STATION, AIRPORT = away("station", -2, 2), away("airport", -15)


def bare(places=NEAR, days=1, **fields):
    return {"hotel": HOTEL, "places": places, "days": days} | fields


def trip_of(request):
    return settle(read_request(request), find_example).trip


def lunches(result):
    return [sum(stop["name"] == "Lunch" for stop in day["stops"]) for day in result["days"]]


def test_a_bare_request_is_walked_at_a_moderate_pace_with_lunch_and_guessed_lengths():
    result = planned(bare([*NEAR[1:], NEAR[0] | {"visit_minutes": 60}]))
    assert (result["pace"], result["travel_mode"], lunches(result)) == ("moderate", "foot", [1])
    guessed = {stop["id"]: stop["guessed"] for stop in result["days"][0]["stops"] if stop["id"]}
    assert (guessed["p1"], guessed["p2"]) == ([], ["visit_minutes"])


def test_a_bare_request_is_spread_over_easy_days_and_the_free_one_comes_last():
    days = planned(bare(days=3))["days"]
    first, second, last = (day["busy_seconds"] / day["busy_limit_seconds"] for day in days)
    assert 0.3 < first < 0.7 and 0.3 < second < 0.7 and last == 0


@pytest.mark.parametrize(
    "fields", [{"weights": {}}, {"coverage": "balanced"}, {"solver": {"algorithm": "Tabu"}}]
)
def test_the_papers_score_keeps_its_own_defaults(fields):
    trip = trip_of(bare(**fields))
    [day] = trip.days
    assert (trip.pace, trip.travel_mode, day.breaks, day.start) == (None, "car", (), 8 * 3600)


@pytest.mark.parametrize(
    ("request_", "mode"),
    [
        (bare([*NEAR, away("zoo", 5)]), "taxi"),
        (bare([away("n", 2), away("s", -2), away("e", 0, 2), away("w", 0, -2)]), "taxi"),
        (bare(days=[{"from": AIRPORT}]), "taxi"),
        (bare([*NEAR, away("abbey", 90)]), "car"),
        (bare([away(f"village {n}", 12 * n) for n in range(1, 5)]), "car"),
        (bare(days=[{"to": away("next town", 200)}]), "car"),
        (
            even_trip(["a"], pace="moderate")
            | {"travel": even_trip(["a"])["travel"] | {"mode": None}},
            "car",
        ),
        (bare(travel={"mode": "bicycle"}), "bicycle"),
    ],
)
def test_the_mode_suits_how_far_the_trip_ranges(request_, mode):
    assert trip_of(request_).travel_mode == mode


def test_a_taxi_is_not_hailed_for_a_walk_of_twenty_minutes():
    request = bare([away("near", 1.2), away("far", 6)], travel={"mode": "taxi"})
    [day] = tripsmith.evaluate(request | {"routes": [["near", "far"]]})["days"]
    assert [stop["travel_mode"] for stop in day["stops"][:2]] == ["foot", "taxi"]


def test_by_taxi_neighbours_follow_one_another():
    pairs = [
        away(f"{side}{n}", 3 * n, east) for n in (1, -1) for side, east in (("a", 0), ("b", 1.1))
    ]
    pairs = [*pairs, away("c1", 3.2, 2.2)]
    [day] = planned(bare(pairs))["days"]
    assert [stop["travel_mode"] for stop in day["stops"]].count("foot") == 3


@pytest.mark.parametrize("fields", [{}, {"places": []}])
def test_a_catalog_without_places_gives_twelve_suggestions_a_day(fields):
    request = {"catalog": "paris", "hotel": "hotel-marais", "days": 1, "start_date": "2027-05-12"}
    assert [place.suggested for place in trip_of(request | fields).places] == [True] * 12


@pytest.mark.parametrize(
    "musts",
    [
        [away("tour", 1, day=1, at="11:30", visit_minutes=170)],
        [
            away("a", 1, day=1, at="11:00", visit_minutes=105),
            away("b", 1.2, day=1, at="13:15", visit_minutes=90),
        ],
        [away("hall", 1, must_visit=True, opening_hours="11:30-14:30", visit_minutes=180)],
    ],
)
def test_the_default_lunch_gives_way_on_the_day_of_must_visits_and_ones_own_does_not(musts):
    request = bare([*NEAR, *musts], days=2)
    result = tripsmith.plan(request)
    assert visits(result).keys() >= {place["id"] for place in musts}
    [warning] = [each for each in result["warnings"] if each["code"] == "break_missed"]
    assert warning["ids"] == [place["id"] for place in musts]
    with pytest.raises((tripsmith.RequestError, tripsmith.PlanningError)):
        tripsmith.plan(request | {"breaks": [LUNCH]})


def test_the_default_lunch_does_not_cost_a_train():
    day = {"start_time": "13:00", "to": STATION, "end_time": "13:45"}
    assert lunches(tripsmith.plan(bare(days=[day]))) == [0]


def test_an_early_train_gives_a_short_morning():
    last = planned(bare(days=[{}, {"to": STATION, "end_time": "08:30"}]))["days"][1]
    assert "07:00" < last["start"] < last["end"] <= "08:30:00"


def test_a_late_arrival_goes_straight_to_the_hotel():
    places = [place | {"visit_minutes": 5} for place in NEAR]
    first = planned(bare(places, [{"from": AIRPORT, "start_time": "21:30"}, {}]))["days"][0]
    assert (first["start"], first["stops"]) == ("21:30:00", [])
    assert first["end"] < "22:30"


def test_an_end_in_the_small_hours_is_a_night_out():
    [day] = trip_of(bare(end_time="02:00")).days
    assert (day.start, day.end) == (9 * 3600, 26 * 3600)


@pytest.mark.parametrize(("at", "field"), [("20:30", "end_time"), ("07:00", "start_time")])
def test_a_booking_moves_a_default_time_and_never_one_that_was_set(at, field):
    request = bare([NEAR[0], away("table", 1, day=1, at=at, visit_minutes=90)])
    assert visits(planned(request))["table"] == (1, at)
    usual = {"start_time": "09:00", "end_time": "21:00"}
    assert list(refusal(request | {field: usual[field]})) == ["/places/1/at"]


@pytest.mark.parametrize(
    "dawn", [{"opening_hours": "05:00-09:30"}, {"when": "05:30-08:00"}, {"entry_times": ["06:00"]}]
)
def test_one_day_starts_early_for_a_place_that_is_over_by_the_default_start(dawn):
    request = bare([*NEAR, away("market", 1, visit_minutes=75, **dawn)], days=2)
    result = planned(request)
    assert visits(result)["market"][0] == 1
    assert result["days"][1]["start"] >= "09:00"
    assert "market" not in visits(planned(request | {"start_time": "09:00"}))


def test_a_start_that_gave_way_to_a_booking_is_not_used_for_other_sights():
    on_the_way = [away(f"stop{n}", 39, n / 10, visit_minutes=10) for n in range(3)]
    palace = away("palace", 40, day=1, at="09:30", visit_minutes=150)
    found = visits(planned(bare([palace, *on_the_way], end_time="13:10")))
    assert found["palace"] == (1, "09:30")
    assert min(at for _, at in found.values()) >= "09:00"


def test_a_revision_keeps_the_mode_and_the_default_lunch():
    parent = tripsmith.plan(bare())
    revised = tripsmith.revise(bare(), parent, add=[away("zoo", 3)])
    assert (revised["pace"], revised["travel_mode"], lunches(revised)) == ("moderate", "foot", [1])
    fed = tripsmith.revise(bare(), parent, now={"day": 1, "time": "12:30", "done": ["Lunch"]})
    assert lunches(fed) == [0]


def test_a_revision_keeps_the_default_suggestions():
    request = {"catalog": "paris", "hotel": "hotel-marais", "days": 1, "start_date": "2027-05-12"}
    parent = tripsmith.plan(request)
    first = parent["days"][0]["stops"][0]["id"]
    assert tripsmith.revise(request, parent, remove=[first])["summary"]["requested"] == 11


@pytest.mark.parametrize(
    "timing",
    [
        {"when": "sunset"},
        {"entry_times": ["21:30", "22:30"]},
        {"opening_hours": "21:30-02:00"},
        {"opening_hours": "19:00-23:00", "visit_minutes": 150, "tags": ["restaurant"]},
    ],
)
def test_the_usual_end_gives_way_to_a_place_that_is_wanted_late(timing):
    places = [{"id": "view", "lat": 48.887, "lon": 2.343, **timing}]
    request = {"hotel": {"lat": 48.86, "lon": 2.33}, "start_date": "2027-06-21", "days": 1}
    assert not tripsmith.plan(request | {"places": places})["skipped"]
    assert tripsmith.plan(request | {"places": places, "end_time": "21:00"})["skipped"]


@pytest.mark.parametrize(("at", "mode"), [("15:00", "foot"), ("11:50", "taxi")])
def test_two_bookings_with_no_time_for_the_walk_between_get_a_taxi(at, mode):
    places = [{"id": "west", "lat": 48.86, "lon": 2.31, "day": 1, "at": "10:00"}]
    places += [{"id": "east", "lat": 48.86, "lon": 2.35, "day": 1, "at": at}]
    request = {"hotel": {"lat": 48.86, "lon": 2.33}, "places": places, "days": 1}
    assert tripsmith.plan(request)["travel_mode"] == mode
