"""Trips through two towns, as first planned and when their rides or their days change."""

import pytest

import tripsmith
from tests.support.outcomes import skipped, warning, warning_codes
from tests.support.revisions import days_of, ids, planned, revised, stop_of
from tests.support.rides import at, ends, ride, ride_of, told

ROME, FLORENCE = at("rome", 41.896, 12.482), at("florence", 43.772, 11.25, name="Hotel Arno")
TERMINI, NOVELLA = at("termini", 41.901, 12.502), at("novella", 43.7765, 11.248)
COLOSSEUM = at("colosseum", 41.8902, 12.4922, visit_minutes=90)
UFFIZI = at("uffizi", 43.7678, 11.2553, visit_minutes=150, opening_hours="Tu-Su 08:15-18:30")
TREVI = at("trevi", 41.9009, 12.4833, visit_minutes=20)


def train(day=2, depart="10:10", arrive="11:46"):
    return ride("train", TERMINI, NOVELLA, day, depart, arrive)


def two_towns(**fields):
    request = {"hotel": ROME, "start_date": "2027-05-11", "places": [COLOSSEUM, UFFIZI]}
    return request | {"days": [{}, {"to": FLORENCE}, {}, {}], "rides": [train()]} | fields


def day_trip(**fields):
    back = ride("train", NOVELLA, TERMINI, 1, "20:30", "22:05")
    return two_towns(days=2, rides=[train(1, "08:00", "09:35"), back]) | fields


def longest_leg_minutes(plan):
    steps = (step for day in plan["days"] for step in day["steps"] if step["kind"] == "travel")
    return max(step["seconds"] for step in steps) / 60


def test_a_short_stop_is_seen_before_the_train_and_not_by_going_back_for_it():
    plan = planned(two_towns(places=[COLOSSEUM, TREVI, UFFIZI]))
    assert days_of(plan)["trevi"] == 1
    assert longest_leg_minutes(plan) < 30


def test_a_far_stop_does_not_make_a_day_with_a_ride_seem_easier():
    """It is as far from both towns, so no rule keeps it out."""
    orvieto = at("orvieto", 42.717, 12.113, visit_minutes=10, on_days=[2])
    plan = planned(two_towns(places=[COLOSSEUM, UFFIZI, orvieto]))
    assert skipped(plan, "orvieto")["reason"] == "not_worth_it"


def test_what_is_open_only_once_the_traveller_has_left_is_left_out_unless_it_is_given_a_day():
    late = TREVI | {"opening_hours": "Th 09:00-18:00"}
    request = two_towns(places=[UFFIZI, late])
    assert "Your rides take you far from it" in skipped(planned(request), "trevi")["cause"]
    assert days_of(planned(two_towns(places=[UFFIZI, late | {"day": 3}])))["trevi"] == 3
    (broken,) = tripsmith.evaluate(request | {"routes": [[], [], ["trevi"]]})["violations"]
    assert (broken["code"], broken["id"]) == ("wrong_day", "trevi")


def test_a_stop_that_was_before_the_train_leaves_that_day_when_the_train_is_earlier():
    places = [TREVI | {"on_days": [2]}, UFFIZI | {"on_days": [3]}]
    plan = planned(two_towns(places=places, rides=[train(2, "15:00", "16:35")]))
    earlier = {"rides": [train(2, "07:00", "08:35")]}
    plan = revised(plan, set=earlier, update=[{"id": "trevi", "on_days": None}])
    assert days_of(plan)["trevi"] == 1


def test_a_day_trip_with_no_stops_is_not_spent_at_the_hotel():
    plan = planned(day_trip(places=[COLOSSEUM], travel={"mode": "taxi"}))
    assert "rest" not in told(plan["days"][0])
    assert longest_leg_minutes(plan) < 30


def test_an_evening_in_the_next_town_does_not_lengthen_the_days_in_this_one():
    view = at("view", 43.763, 11.265, when="sunset")
    plan = planned(two_towns(places=[COLOSSEUM, view], travel={"mode": "foot"}))
    assert "days_overlap" not in warning_codes(plan)
    assert days_of(plan)["view"] > 1


@pytest.mark.parametrize("rides_alone", [False, True])
def test_days_in_two_towns_are_not_swapped(rides_alone):
    plan = planned(day_trip() if rides_alone else two_towns())
    with pytest.raises(tripsmith.RequestError, match=r"/swap_days: .* different towns"):
        revised(plan, swap_days=[1, 2 if rides_alone else 3])


def test_days_in_one_town_of_two_are_swapped():
    plan = planned(two_towns(places=[COLOSSEUM, UFFIZI | {"on_days": [3, 4]}]))
    assert days_of(revised(plan, swap_days=[3, 4]))["uffizi"] == 7 - days_of(plan)["uffizi"]


@pytest.mark.parametrize(
    ("first", "change", "day"),
    [
        (train(), {"rides": [train(3)]}, 3),
        (train(), {"rides": [train(1)]}, 1),
        (train("2027-05-12"), {"start_date": "2027-05-10", "days": 5}, 3),
        (train("2027-05-12"), {"start_date": "2027-05-12", "days": 3}, 1),
    ],
)
def test_the_next_hotel_follows_its_train(first, change, day):
    plan = revised(planned(two_towns(rides=[first])), set=change)
    nights = [end for _, end in ends(plan)]
    assert nights == ["rome"] * (day - 1) + ["florence"] * (len(nights) - day + 1)
    assert longest_leg_minutes(plan) < 30


def test_a_train_that_leaves_from_the_town_before_is_warned_of():
    assert warning(planned(two_towns(rides=[train(3)])), "far_from_ride")["ids"] == ["florence"]
    assert "far_from_ride" not in warning_codes(planned(two_towns()))


def test_days_that_are_added_after_a_new_hotel_are_spent_there():
    plan = revised(planned(two_towns(days=[{}, {"to": FLORENCE}])), set={"days": 4})
    assert [end for _, end in ends(plan)] == ["rome", *["florence"] * 3]
    assert ride_of(plan["days"][1])


AT_THE_STATION = {"day": 2, "time": "10:20", "lat": TERMINI["lat"], "lon": TERMINI["lon"]}


@pytest.mark.parametrize("is_one_edit", [False, True])
def test_a_missed_train_is_booked_again(is_one_edit):
    plan, later = planned(two_towns()), {"rides": [train(2, "13:10", "14:46")]}
    if is_one_edit:
        plan = revised(plan, now=AT_THE_STATION, set=later)
    else:
        plan = revised(revised(plan, now=AT_THE_STATION), set=later)
    today = plan["days"][1]
    assert ride_of(today)["start"] == "13:10:00"
    assert [stop["purpose"] for stop in today["done"]] == ["fetch_bags"]
    assert "fetch_bags" not in told(today)
    assert longest_leg_minutes(plan) < 30


def test_a_missed_train_is_booked_for_tomorrow():
    plan = revised(planned(two_towns()), now=AT_THE_STATION)
    plan = revised(plan, set={"rides": [train(3)]})
    assert [end for _, end in ends(plan)] == ["rome", "rome", "florence", "florence"]
    assert longest_leg_minutes(plan) < 30


def test_a_train_that_is_under_way_is_late():
    plan = revised(planned(two_towns()), now={"day": 2, "time": "11:00"})
    today = revised(plan, set={"rides": [train(2, "10:10", "13:00")]})["days"][1]
    assert (today["from"]["id"], today["start"]) == ("novella", "13:00:00")


def test_a_night_on_board_that_is_over_does_not_overlap_the_morning():
    flight = ride("flight", at("jfk", 40.64, -73.78), at("fco", 41.8, 12.25), 1, "17:00", "07:30")
    plan = planned(two_towns(days=2, places=[COLOSSEUM], rides=[flight]))
    assert "days_overlap" not in warning_codes(revised(plan, now={"day": 2, "time": "06:00"}))


def test_no_remedy_is_to_reach_the_airport_later():
    days = [{"to": at("fco", 41.8, 12.25), "end_time": "15:00"}]
    places = [COLOSSEUM | {"id": id_, "visit_minutes": 150} for id_ in ("a", "b")]
    (left_out,) = planned(two_towns(days=days, places=places, rides=None))["skipped"]
    assert [bool(each.get("drop")) for each in left_out["remedies"]] == [True]


def test_a_traveller_who_is_at_a_booked_visit_stays_until_its_end():
    booked = COLOSSEUM | {"day": 1, "at": "09:30"}
    plan = planned(two_towns(days=1, places=[booked, TREVI | {"when": "afternoon"}], rides=None))
    here = {"day": 1, "time": "09:40", "lat": booked["lat"], "lon": booked["lon"]}
    inside = revised(plan, now=here)
    assert [stop["id"] for stop in inside["days"][0]["done"]] == ["colosseum"]
    assert (inside["days"][0]["start"], ids(inside["days"][0])) == ("11:00:00", ["trevi"])
    assert "booking_missed" not in warning_codes(inside)
    assert revised(inside, now=here | {"time": "10:30"})["days"][0]["start"] == "11:00:00"
    assert "booking_missed" in warning_codes(revised(plan, now=here | {"lat": 41.9}))


def test_lunch_round_the_corner_does_not_end_a_booked_day():
    fair = COLOSSEUM | {"day": 1, "at": "09:00", "visit_minutes": 400}
    plan = planned(two_towns(days=1, places=[fair], rides=None))
    now = {"day": 1, "time": "13:00", "lat": fair["lat"] + 0.005, "lon": fair["lon"]}
    assert "booking_missed" not in warning_codes(revised(plan, now=now))


def test_a_day_trips_sight_follows_its_trains_and_its_day_is_not_swapped():
    ostia, station = at("ruins", 41.76, 12.1, visit_minutes=180), at("halt", 41.762, 12.11)

    def trains(day):
        out = ride("train", TERMINI, station, day, "08:15", "09:05")
        return [out, ride("train", station, TERMINI, day, "16:50", "17:40")]

    plan = planned(two_towns(days=3, places=[COLOSSEUM, ostia], rides=trains(2)))
    assert days_of(revised(plan, set={"rides": trains(3)}))["ruins"] == 3
    with pytest.raises(tripsmith.RequestError, match="different towns"):
        revised(plan, swap_days=[2, 3])


def test_the_town_of_a_station_far_from_the_hotel_is_an_outing_on_any_day():
    farm = at("farm", 43.1, 11.3)
    plan = planned(two_towns(days=[{"to": farm}, {}, {}], places=[UFFIZI], rides=[train(1)]))
    assert days_of(revised(plan, update=[{"id": "uffizi", "on_days": [3]}]))["uffizi"] == 3


def test_being_a_little_late_for_a_flight_to_the_west_still_gives_a_plan():
    airport = at("fco", 41.8, 12.25)
    home = ride("flight", airport, at("jfk", 40.64, -73.78), 1, "13:00", "16:30")
    plan = planned(two_towns(days=1, places=[TREVI], rides=[home]))
    now = {"day": 1, "time": "11:10", "lat": 41.8, "lon": 12.25, "done": ["rome"]}
    assert "ride_at_risk" in warning_codes(revised(plan, now=now))


def test_a_rush_for_the_train_leaves_the_evening_after_it_as_it_was():
    plan = planned(two_towns(places=[UFFIZI | {"on_days": [2]}]))
    late = revised(plan, now=AT_THE_STATION | {"time": "10:00"})
    assert ("ride_at_risk" in warning_codes(late), days_of(late)) == (True, {"uffizi": 2})


def test_a_hotel_that_only_the_last_day_names_is_slept_at_after_the_train():
    plan = planned(two_towns(days=[{}, {}, {"to": FLORENCE}]))
    assert [end for _, end in ends(plan)] == ["rome", "florence", "florence"]


def test_a_day_at_the_front_leaves_the_rides_their_dates_but_for_the_arrival():
    arrival = ride("flight", at("lhr", 51.47, -0.45), at("fco", 41.8, 12.25), 1, "08:00", "11:30")
    plan = planned(two_towns(rides=[arrival, train()]))
    longer = revised(plan, set={"start_date": "2027-05-10", "days": 5})
    assert [each["day"] for each in longer["request"]["rides"]] == [1, 3]
    assert '"flight" is now on 2027-05-10' in warning(longer, "booking_moved")["message"]
    shorter = revised(planned(two_towns()), set={"start_date": "2027-05-12", "days": 3})
    assert ends(shorter)[0] == ("rome", "florence")
    with pytest.raises(tripsmith.RequestError, match='"train" is set for day 2'):
        revised(planned(two_towns()), set={"start_date": "2027-05-13", "days": 2})


def test_a_booking_by_its_day_is_warned_of_when_its_date_changes():
    places = [COLOSSEUM | {"day": 1, "at": "10:00"}, UFFIZI | {"date": "2027-05-14", "at": "10:00"}]
    plan = planned(two_towns(places=[*places, TREVI | {"day": 1}]))
    later = revised(plan, set={"start_date": "2027-05-12"})
    told = [each["message"] for each in later["warnings"] if each["code"] == "booking_moved"]
    assert [each.partition(". ")[0] for each in told] == [
        '"colosseum" is now on 2027-05-12, not 2027-05-11',
        '"train" is now on 2027-05-13, not 2027-05-12',
    ]
    assert "booking_moved" not in warning_codes(revised(later, set={"pace": "packed"}))


def test_hours_by_taxi_for_want_of_a_train_are_warned_of():
    milan = at("milan", 45.47, 9.19)
    plan = planned(two_towns(days=[{}, {"to": milan}], rides=None, travel={"mode": "taxi"}))
    assert "a ride is not missing" in warning(plan, "long_rides")["message"]


def test_who_flies_in_takes_a_taxi_to_a_sunset_and_the_day_is_long_enough_for_it():
    flight = ride("flight", at("lhr", 51.47, -0.45), at("ath", 37.94, 23.95), 1, "08:00", "13:40")
    cape = at("cape", 37.65, 24.024, when="sunset", visit_minutes=75, on_days=[1])
    hotel = at("athens", 37.975, 23.73)
    plan = planned(two_towns(hotel=hotel, days=2, places=[cape], rides=[flight]))
    assert (plan["travel_mode"], told(plan["days"][0])[-1]) == ("taxi", "cape")


TOWNS = [at(f"inn{n}", 47 + n, 11) for n in range(3)]
ROAD_TRIP = {
    "hotel": TOWNS[0],
    "start_date": "2027-06-07",
    "days": [{}, {"to": TOWNS[1]}, {"to": TOWNS[2]}, {}],
    "places": [at(f"sight{n}", 47.01 + n, 11, visit_minutes=200) for n in range(3)],
}


@pytest.mark.parametrize(
    ("change", "days"),
    [
        ({"start_date": "2027-06-06", "days": [{}, *ROAD_TRIP["days"]]}, [2, 3, 5]),
        ({"days": [{}, {"to": TOWNS[1]}, {}, {"to": TOWNS[2]}, {}]}, [1, 2, 5]),
        ({"days": [{}, {"to": TOWNS[2]}, {}]}, [1, 2, 3]),
    ],
)
def test_a_days_stops_follow_its_hotels_when_days_are_put_in_or_taken_out(change, days):
    routes = {"initial_routes": [["sight0"], ["sight1"], [], ["sight2"]], "keep_days": True}
    plan = revised(planned(ROAD_TRIP | routes), set=change)
    assert [days_of(plan)[f"sight{n}"] for n in range(3)] == days


AIRPORT = at("fco", 41.8, 12.25)
BY_THE_AIRPORT = at("inn", 41.79, 12.25, name="Airport Hotel")


@pytest.mark.parametrize(("start", "days"), [("2027-05-12", 4), ("2027-05-14", 2)])
def test_a_later_arrival_leaves_the_last_hotel_where_it_was(start, days):
    def rides(on):
        flight = ride("flight", at("lhr", 51.47, -0.45), AIRPORT, on, "07:00", "10:30")
        return [flight, train("2027-05-15")]

    plan = planned(two_towns(days=[{}, {}, {}, {}, {"to": FLORENCE}], rides=rides("2027-05-11")))
    plan = revised(plan, set={"start_date": start, "days": days, "rides": rides(start)})
    assert [to for _, to in ends(plan)] == [*["rome"] * (days - 1), "florence"]


@pytest.mark.parametrize(
    ("end", "days"),
    [(BY_THE_AIRPORT, 4), (FLORENCE | {"name": "Our apartment"}, 4), (FLORENCE, 2)],
)
def test_the_trip_still_ends_where_it_did_and_no_sooner(end, days):
    plan = planned(two_towns(days=[{}, {}, {"to": end}], rides=None, places=[COLOSSEUM]))
    nights = [to for _, to in ends(revised(plan, set={"days": days}))]
    assert nights == [*["rome"] * (days - 1), end["id"]]


def test_the_last_days_stops_keep_their_date_when_the_departure_is_put_off():
    request = two_towns(days=[{}, {"to": TERMINI}], rides=None, places=[COLOSSEUM, TREVI])
    plan = planned(request | {"initial_routes": [["trevi"], ["colosseum"]], "keep_days": True})
    assert days_of(revised(plan, set={"days": 3})) == {"trevi": 1, "colosseum": 2}


@pytest.mark.parametrize("hotel", [ROME, None])
def test_an_earlier_arrival_keeps_its_first_hotel(hotel):
    days = [{"from": AIRPORT, "to": BY_THE_AIRPORT}, {"to": ROME}, {}]
    plan = planned(two_towns(hotel=hotel, days=days, rides=None, places=[COLOSSEUM]))
    plan = revised(plan, set={"start_date": "2027-05-10", "days": 4})
    assert ends(plan) == [("fco", "inn"), ("inn", "inn"), ("inn", "rome"), ("rome", "rome")]


def test_a_booking_can_be_put_off_at_its_door():
    booked = COLOSSEUM | {"day": 1, "at": "10:00"}
    plan = planned(two_towns(days=1, places=[booked, TREVI], rides=None))
    here = {"day": 1, "time": "10:05", "lat": booked["lat"], "lon": booked["lon"]}
    plan = revised(plan, now=here, update=[{"id": "colosseum", "at": "15:00"}])
    assert stop_of(plan, "colosseum")["start"] == "15:00:00"
