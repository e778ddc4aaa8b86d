from tests.support.outcomes import evaluated
from tests.support.trips import even_trip

HOTELS = ("near", "middling", "far", "island")
LEGS = {("middling", "a"): 900, ("far", "a"): 3600, ("island", "a"): None}


def alternatives(**fields):
    request = even_trip(["a", "b"], ends=HOTELS, legs=LEGS, pace="packed", days=3)
    del request["hotel"]
    request |= {"hotels": list(HOTELS), "max_busy_minutes": 100} | fields
    found = evaluated(request, "a", "b", "")["hotel_alternatives"]
    return [(each["id"], each["extra_travel_seconds"], each["keeps_plan"]) for each in found]


def test_the_other_bases_come_with_the_travel_that_they_would_add():
    assert alternatives() == [("middling", 300, True), ("far", 3000, False)]


def test_a_plan_that_changes_hotels_has_no_other_base():
    assert alternatives(max_hotel_changes=1, nights=["near", "far"]) == []
