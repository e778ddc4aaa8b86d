import pytest

from tests.support.outcomes import evaluated
from tests.support.trips import LUNCH, even_trip

HOUR = 3600


def day_of(places, **fields):
    """The day that visits `places` in their order, at a packed pace with rides of ten minutes."""
    request = even_trip(places, pace="packed", **fields)
    return evaluated(request, [place["id"] for place in places])["days"][0]


def timeline(day):
    return [(s["name"], s["start"][:5], s["end"][:5], s["during"]) for s in day["stops"]]


def test_the_traveller_leaves_as_late_as_takes_out_waiting():
    day = day_of([{"id": "a"}, {"id": "b", "opening_hours": "14:00-18:00"}])
    assert (day["start"], day["end"]) == ("12:40:00", "15:10:00")
    assert all(stop["arrive"] == stop["start"] for stop in day["stops"])


def test_a_booking_is_reached_early_by_the_margin():
    [stop] = day_of([{"id": "a", "at": "11:00"}])["stops"]
    assert (stop["arrive"], stop["start"], stop["free_seconds"]) == ("10:50:00", "11:00:00", 0)


def test_a_margin_that_gives_way_between_two_bookings_holds_before_the_first():
    first, second = day_of([{"id": "a", "at": "11:00"}, {"id": "b", "at": "12:12"}])["stops"]
    assert (first["arrive"], second["arrive"]) == ("10:50:00", "12:10:00")


@pytest.mark.parametrize(("opens", "free_minutes"), [("11:55", 0), ("11:56", 46)])
def test_a_wait_of_over_45_minutes_that_remains_is_free_time(opens, free_minutes):
    places = [{"id": "a", "at": "10:00"}, {"id": "b", "when": f"{opens}-18:00"}]
    assert day_of(places)["stops"][1]["free_seconds"] == 60 * free_minutes


def test_lunch_inside_a_long_visit_is_in_the_middle_of_its_window():
    day = day_of([{"id": "park", "visit_minutes": 360}], breaks=[LUNCH])
    assert timeline(day) == [("park", "09:10", "16:10", None), ("Lunch", "12:30", "13:30", "visit")]
    assert day["busy_seconds"] == 380 * 60


def test_lunch_inside_a_long_ride_is_listed_before_its_end_and_is_nowhere():
    day = day_of([{"id": "far"}], legs={("hotel", "far"): 5 * HOUR}, breaks=[LUNCH])
    assert timeline(day) == [("Lunch", "12:30", "13:30", "ride"), ("far", "15:00", "16:00", None)]
    assert (day["latest_start"], day["stops"][0]["lat"]) == ("09:00:00", None)


def test_a_visit_is_not_interrupted_when_lunch_after_it_is_as_good():
    day = day_of([{"id": "a", "visit_minutes": 240}], start_time="08:45", breaks=[LUNCH])
    assert timeline(day) == [("a", "08:55", "12:55", None), ("Lunch", "12:55", "13:55", None)]


def test_a_meal_takes_the_place_of_its_break():
    places = [{"id": "bistro", "meal": "Lunch"}, {"id": "b", "visit_minutes": 180}]
    stops = day_of(places, breaks=[LUNCH])["stops"]
    assert [(stop["name"], stop["meal"]) for stop in stops] == [("bistro", "Lunch"), ("b", None)]


def test_the_usual_lunch_that_is_past_when_the_traveller_leaves_is_not_listed():
    day = day_of([{"id": "bar", "when": "evening"}], breaks=None)
    assert (day["start"], timeline(day)) == ("17:50:00", [("bar", "18:00", "19:00", None)])


def test_a_day_with_an_open_end_ends_at_its_last_stop():
    day = day_of([{"id": "a"}, {"id": "b"}], days=[{"open_end": True}])
    assert (day["to"]["id"], day["end"], day["return_seconds"]) == ("b", "11:20:00", 0)


def test_each_day_runs_between_the_hotels_of_its_nights():
    request = even_trip(["a"], ends=("inn", "lodge"), pace="packed", days=3, hotel=None)
    request = {key: value for key, value in request.items() if value is not None}
    request |= {"hotels": ["inn", "lodge"], "max_hotel_changes": 1, "nights": ["inn", "lodge"]}
    ends = [(day["from"]["id"], day["to"]["id"]) for day in evaluated(request, "", "a", "")["days"]]
    assert ends == [("inn", "inn"), ("inn", "lodge"), ("lodge", "lodge")]
