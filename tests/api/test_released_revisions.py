"""Jobs that the code of record format 2 stored, with a catalog that has since been deleted."""

import pytest

from tests.support.jobs import solve_next
from tests.support.revisions import days_of, stop_of
from tests.support.samples import KEY, read_sample, restore

pytestmark = pytest.mark.fakeredis

SAMPLE = read_sample("2-revisions")


@pytest.fixture
def api(api_with, redis_server):
    restore(SAMPLE, redis_server.connection)
    client = api_with(api_keys=(KEY,))
    client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {KEY}"
    assert solve_next(redis_server.connection) == "succeeded"
    return client


def path_of(name):
    return f"/v1/jobs/{SAMPLE['jobs'][name]['id']}"


@pytest.fixture
def revised(api, redis_server):
    def revised(name, **revision):
        reply = api.post(f"{path_of(name)}/revise", json=revision)
        assert solve_next(redis_server.connection) == "succeeded", reply.json
        return api.get(reply.location).json["result"]

    return revised


def test_their_requests_read_as_they_did(api):
    for name, job in SAMPLE["jobs"].items():
        assert api.get(f"{path_of(name)}/request").json == job["request"]


@pytest.mark.parametrize(("name", "pace"), [("bare", None), ("paced", "relaxed")])
def test_a_revision_gains_none_of_todays_defaults(revised, name, pace):
    plan = revised(name, update=[{"id": "p1", "visit_minutes": 240}])
    assert (plan["pace"], plan["travel_mode"], len(days_of(plan))) == (pace, "car", 3)
    assert {stop["kind"] for day in plan["days"] for stop in day["stops"]} == {"place"}


def test_a_revision_keeps_the_rows_and_the_suggestions_of_a_catalog_that_has_gone(api, revised):
    parent = api.get(path_of("suggested")).json["result"]
    plan = revised("suggested", update=[{"id": "a", "visit_minutes": 20}])
    assert days_of(plan) == days_of(parent) and len(days_of(plan)) == 4
    assert plan["days"][0]["from"] == parent["days"][0]["from"]
    for stop in (stop_of(plan, id_) for id_ in days_of(plan).keys() - {"a"}):
        assert stop["suggested"] and "10:00:00" <= stop["start"] <= "16:30:00"


def test_a_queued_revision_of_a_trip_under_way_is_solved_and_can_be_revised(api, revised):
    plan = api.get(path_of("queued")).json["result"]
    assert (plan["now"]["time"], len(plan["days"][0]["done"])) == ("11:45:00", 1)
    assert plan["changes"]["removed"] == [] and plan["summary"]["visited"] == 4
    again = revised("queued")
    assert (again["now"], again["revision"]["number"]) == (plan["now"], 2)
