import tripsmith
from tests.support.searches import search_of
from tests.support.trips import HOTEL, even_trip, near_hotel
from tripsmith.rules.plan import nights_of

TRIP = {"start_date": "2027-05-03", "pace": "moderate", "solver": {"seed": 1}}


def test_minor_stops_make_room_before_a_great_sight_when_days_are_kept():
    minor = [near_hotel(f"minor{n}", 0, visit_minutes=60) for n in range(3)]
    great = near_hotel("great", 0, visit_minutes=120, priority=3)
    new = near_hotel("new", 0, visit_minutes=120, must_visit=True)
    result = tripsmith.plan(
        TRIP
        | {"hotel": HOTEL, "places": [*minor, great, new], "days": 1, "max_busy_minutes": 310}
        | {"keep_days": True, "initial_routes": [[place["id"] for place in [*minor, great]]]}
    )
    assert [each["id"][:5] for each in result["skipped"]] == ["minor", "minor"]


def test_spare_days_come_last_unless_the_hours_need_them():
    places = [near_hotel(f"p{n}", n, visit_minutes=180) for n in range(3)]
    places.append(near_hotel("sunday", -3, visit_minutes=180, opening_hours="Su 09:00-18:00"))
    result = tripsmith.plan(TRIP | {"hotel": HOTEL, "places": places, "days": 14})
    assert [day["day"] for day in result["days"] if day["stops"]] == [1, 2, 3, 7]


def test_a_search_with_no_time_starts_from_a_hotel_among_the_places():
    hotels = [near_hotel("far", 90), near_hotel("central", 2), near_hotel("edge", 9)]
    places = [near_hotel(f"p{n}", n) for n in range(5)]
    search = search_of(TRIP | {"hotels": hotels, "places": places, "days": 3})
    assert nights_of(search.data, search.new_plan()) == [search.problem.hotels[1]] * 2


def test_places_that_fit_only_together_are_found_with_a_choice_of_hotels():
    one_way = {leg: None for hotel in "hk" for leg in (("a", hotel), (hotel, "b"))}
    request = even_trip([{"id": "a"}, {"id": "b"}], ends=("h", "k"), legs=one_way, **TRIP)
    request["hotels"] = [request.pop("hotel"), "k"]
    assert [stop["id"] for stop in tripsmith.plan(request)["days"][0]["stops"]] == ["a", "b"]
