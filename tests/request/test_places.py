import pytest

from tests.support.outcomes import built, refusal
from tests.support.trips import HOTEL, near_hotel
from tripsmith.model.catalog import Catalog
from tripsmith.model.trip import Place

TOWN = Catalog(
    "town",
    places={
        "1": near_hotel("1", 1, name="Tower", cost=20, rating=4.5, opening_hours="9am-5pm"),
        "museum": near_hotel("museum", 2),
        "faulty": near_hotel("faulty", 3, cost=-1),
    },
    hotels={"inn": near_hotel("inn", 0, name="Inn"), "1": near_hotel("1", 5, name="Hotel One")},
)
find = {"town": TOWN}.get


def in_town(*places, **fields):
    return {"catalog": "town", "hotel": "inn", "places": list(places), "days": 1, **fields}


def trip(request):
    return built(request, find_catalog=find).problem.trip


def test_a_bare_place_gets_the_defaults():
    [place] = trip({"hotel": HOTEL, "places": [{"id": 7, "lat": 48, "lon": 2}], "days": 1}).places
    assert place == Place(
        "7",
        "7",
        48,
        2,
        3600,
        "24/7",
        None,
        0,
        1,
        False,
        guessed=("visit_minutes",),
        has_price=False,
    )


@pytest.mark.parametrize("entry", ["1", 1, 1.0, {"id": 1}, {"id": "1", "cost": None}])
def test_a_catalog_id_brings_its_row(entry):
    [place] = trip(in_town(entry)).places
    assert (place.id, place.name, place.cost, place.opening_hours) == (
        "1",
        "Tower",
        20,
        "09:00-17:00",
    )


def test_an_object_overrides_a_row_for_its_own_request_only():
    [place] = trip(in_town({"id": "1", "cost": 0, "visit_minutes": 0.5})).places
    assert (place.name, place.cost, place.visit_seconds) == ("Tower", 0, 30)
    assert trip(in_town("1")).places[0].cost == 20


@pytest.mark.parametrize("booking", [{"day": 1}, {"at": "10:00"}, {"day": 1, "must_visit": False}])
def test_a_booking_implies_a_must_visit(booking):
    assert trip(in_town({"id": "1", **booking})).places[0].must_visit


def test_a_catalog_may_number_its_hotels_and_places_separately():
    found = trip(in_town("1", hotel=1))
    assert [node.name for node in found.nodes] == ["Tower", "Hotel One"]


def test_an_end_described_once_is_the_same_node_wherever_it_is_named():
    airport = near_hotel("airport", 20)
    found = trip(in_town("1", days=[{"to": "airport"}, {"from": airport}], luggage=False))
    assert [end.id for end in found.ends] == ["inn", "airport"]
    assert [(day.origin, day.destination) for day in found.days] == [(1, 2), (2, 1)]


def test_equal_ends_without_ids_are_one_node():
    spot = {"lat": 48.85, "lon": 2.35}
    found = trip(in_town("1", hotel=None, days=[{"from": spot, "to": spot}] * 2))
    assert len(found.ends) == 1


@pytest.mark.parametrize(
    ("request_", "pointer", "told"),
    [
        (in_town("1", catalog="city"), "/catalog", 'no catalog named "city"'),
        (in_town("1", "musuem"), "/places/1", 'Did you mean "museum"'),
        (in_town("1", hotel="in"), "/hotel", 'Unknown id "in"'),
        (in_town("1", days=[{"to": "port"}]), "/days/0/to", 'Unknown id "port"'),
        (in_town("1", "museum", 1), "/places/2", "it is also /places/0"),
        (in_town("1", {"id": "1", "cost": 2}), "/places/1/id", "Duplicate"),
        (in_town("faulty"), "/places/0", "The catalog's `cost`"),
        (in_town("1", catalog=None, hotel=HOTEL), "/places/0", "needs `lat` and `lon`"),
        (in_town(near_hotel("x", 1), hotel=near_hotel("x", 2)), "/hotel/id", "somewhere else"),
        (in_town("1", initial_routes=[["1", "1"]]), "/initial_routes/0/1", "more than once"),
    ],
)
def test_an_id_that_does_not_resolve_is_pointed_at(request_, pointer, told):
    faults = refusal(request_, find)
    assert list(faults) == [pointer]
    assert told in faults[pointer]
