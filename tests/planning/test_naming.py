import pytest

from tests.support.revisions import days_of, paris, planned, revised
from tripsmith.errors import RequestError

HOTEL = {"lat": 48.857, "lon": 2.352}


def test_names_serve_as_ids_in_a_request_and_its_revision():
    aunt = {"name": "Aunt Berthe", "lat": 48.86, "lon": 2.34}
    places = ["The Louvre", {"name": "Eiffel tower", "after": ["aunt berthe"]}, aunt]
    plan = planned(paris(places=places))
    assert days_of(plan).keys() == {"louvre", "eiffel-tower", "Aunt Berthe"}
    edit = {"remove": ["louvre museum"], "add": ["Pantheon", aunt]}
    plan = revised(plan, move=[{"id": "Eiffel Tower", "day": 2}], **edit)
    assert days_of(plan).keys() == {"pantheon", "eiffel-tower", "Aunt Berthe", "Aunt Berthe (2)"}


@pytest.mark.parametrize(
    ("place", "pointer"),
    [("Museum", "/places/0"), ({"name": "Atlantis"}, "/places/0"), (HOTEL, "/places/0/id")],
)
def test_a_place_with_no_clear_name_is_refused(place, pointer):
    with pytest.raises(RequestError) as caught:
        planned(paris(places=[place]))
    assert caught.value.errors[0].pointer == pointer


def test_an_end_that_is_described_once_is_known_by_its_name():
    station = {"name": "Gare de Lyon", "lat": 48.844, "lon": 2.374}
    first, last = planned(paris(days=[{"from": station}, {"to": "gare de lyon"}]))["days"]
    assert last["to"] == first["from"]


def test_a_place_that_is_named_is_not_also_taken_for_a_suggestion():
    plan = planned(paris(places=["The Louvre"], suggest=3))
    assert "louvre" in days_of(revised(plan, set={"pace": "moderate"}))
