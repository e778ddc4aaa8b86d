import pytest

import tripsmith
from tests.support.stack import small_trip


@pytest.fixture
def trips(stack):
    with tripsmith.Client(stack.url) as connected:
        yield connected.trips


def test_a_trip_is_made_edited_restored_shared_saved_and_loaded(trips):
    first = trips.create(small_trip(metadata={"owner": "client test", "paid": True}))
    second = trips.edit(first, remove=["p0"], if_version=1)
    assert (second["version"], second["result"]["changes"]["unlisted"]) == (2, ["p0"])
    with pytest.raises(tripsmith.ServiceError, match="not at version 1"):
        trips.edit(first, remove=["p1"], if_version=1)
    assert trips.restore(first, second["undo"])["result"]["days"] == first["result"]["days"]
    assert trips.share(first) == trips.get(first)["share"]
    trips.unshare(first)
    assert b"BEGIN:VEVENT" in trips.export(first, "ics", start_date="2027-05-05")
    copy = trips.load(trips.save(first))
    assert copy["result"]["days"] == first["result"]["days"]
    trips.delete(first)
    found = trips.list(metadata={"owner": "client test", "paid": True})
    assert [each["id"] for each in found] == [copy["id"]]


def test_edits_that_wait_are_streamed_and_one_that_is_refused_then_is_raised(trips):
    trip = trips.create(small_trip(seconds=2), wait=False)
    trips.edit(trip, remove=["p0"], wait=False)
    events = trips.events(trip)
    assert next(events).type == "trip"
    with pytest.raises(tripsmith.RequestError) as caught:
        trips.edit(trip, remove=["p0"])
    assert caught.value.errors[0].pointer == "/remove/0"
    *others, last = events
    assert {"progress", "plan"} <= {each.type for each in others}
    assert (last.type, last.data) == ("finished", trips.wait(trip))
    assert [each["status"] for each in last.data["edits"]] == ["applied", "applied", "failed"]


def test_a_request_with_a_clash_raises_and_leaves_no_trip(trips):
    request = small_trip(metadata={"owner": "clash"})
    for place in request["places"][:2]:
        place.update(day=1, at="12:00")
    with pytest.raises(tripsmith.PlanningError):
        trips.create(request)
    assert list(trips.list(metadata={"owner": "clash"})) == []
