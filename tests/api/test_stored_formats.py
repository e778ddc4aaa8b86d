"""Each file in samples/ is a Redis as one format left it. Never edit one: add another.

It has a queued job, a running one, and a finished one whose webhook is owed, and with them the
request that made them and what the api replied about each.
"""

from dataclasses import replace

import pytest
from standardwebhooks import Webhook

from tests.support.jobs import solve_next
from tests.support.kept_trips import Trips
from tests.support.revisions import days_of
from tests.support.samples import SECRET, SHORT_SECRET, as_much_as, read_sample, restore
from tripsmith.exports import FORMATS
from tripsmith.service.jobs.leases import reclaim_expired
from tripsmith.service.jobs.shares import open_share
from tripsmith.service.settings import Settings
from tripsmith.service.webhooks.outbox import claim_delivery, due_outboxes
from tripsmith.service.webhooks.sending import send
from tripsmith.shapes import to_json

pytestmark = pytest.mark.fakeredis

FORMATS_SAMPLED = (1, 2, 3)


@pytest.fixture(params=FORMATS_SAMPLED)
def sample(request, redis_server):
    sample = read_sample(request.param)
    restore(sample, redis_server.connection)
    return sample


@pytest.fixture
def api(api_with):
    client = api_with(api_keys=("sample-key",))
    client.environ_base["HTTP_AUTHORIZATION"] = "Bearer sample-key"
    return client


def path_of(sample, status):
    return f"/v1/jobs/{sample['replies'][status]['id']}"


def test_its_plan_is_served_with_the_fields_of_today(sample, api):
    days = api.get(path_of(sample, "succeeded")).json["result"]["days"]
    assert days[0]["steps"] and days[0]["busy_seconds"]


def test_its_jobs_still_read_as_they_did(sample, api):
    for status, then in sample["replies"].items():
        assert as_much_as(then, api.get(path_of(sample, status)).json) == then
    listed = [job["status"] for job in api.get("/v1/jobs").json["jobs"]]
    assert listed == ["queued", "running", "succeeded"]
    repeat = api.post("/v1/jobs", json=sample["request"], headers={"Idempotency-Key": "sample"})
    assert repeat.headers["Location"] == path_of(sample, "queued")


@pytest.mark.parametrize("sample", FORMATS_SAMPLED[1:], indirect=True)
def test_its_requests_still_read_as_sent(sample, api):
    for status in sample["replies"]:
        kept = api.get(f"{path_of(sample, status)}/request").json
        assert sample["request"].items() <= kept.items()


@pytest.mark.parametrize("extension", FORMATS)
def test_its_plan_can_still_be_exported(sample, api, extension):
    reply = api.get(f"{path_of(sample, 'succeeded')}/itinerary.{extension}")
    assert reply.status_code == 200 and b"Mus" in reply.data


def test_its_unfinished_jobs_are_still_solved(sample, api, redis_server):
    redis, then = redis_server.connection, sample["replies"]["succeeded"]["result"]
    assert list(reclaim_expired(redis).values()) == ["queued"]
    assert [solve_next(redis), solve_next(redis)] == ["succeeded"] * 2
    for status in ("running", "queued"):
        now = api.get(path_of(sample, status)).json["result"]
        assert now["fitness"] == pytest.approx(then["fitness"])
        assert [place["id"] for place in now["skipped"]] == [each["id"] for each in then["skipped"]]


@pytest.mark.parametrize("sample", ["2-link"], indirect=True)
def test_its_link_and_its_catalog_still_open(sample, api, redis_server):
    link, result, catalog = sample["replies"].values()
    assert api.get("/v1/shares").json == {"shares": [link | {"trip_id": None}]}
    assert b"Mus" in api.get(link["path"]).data
    shared = open_share(redis_server.connection, link["path"].rpartition("/")[2])
    assert as_much_as(result, to_json(shared.result)) == result
    assert as_much_as(catalog, api.get("/v1/catalogs/town").json) == catalog


@pytest.mark.parametrize("sample", ["3-trip"], indirect=True)
def test_its_trip_still_opens_loads_and_takes_its_edits(sample, api, redis_server):
    trips, (then, file) = Trips(api, redis_server.connection), sample["replies"].values()
    assert as_much_as(then, trips.read(then)) == then
    assert b"Bridge" in api.get(then["share"]["path"]).data
    assert trips.send(then, {"remove": ["a"]}, Idempotency_Key="sample")["edit"]["key"] == "sample"
    loaded, edited = trips.make(file), trips.settled(then)
    assert as_much_as(then["result"], loaded["result"]) == then["result"]
    assert (edited["version"], sorted(days_of(edited["result"]))) == (5, ["a", "c"])
    for trip in (edited, trips.edit(loaded, add=["c"])):
        assert trips.calendar(trip).keys() > set(sample["uids"])


def test_its_owed_webhook_is_still_sent(sample, redis_server, receiver):
    redis = redis_server.connection
    delivery = replace(claim_delivery(redis, due_outboxes(redis)[0], 60), url=receiver.url)
    assert send(delivery, Settings(webhook_allow_hosts=("127.0.0.1",))) is None
    [call] = receiver.calls
    secret = SECRET if SECRET in str(sample) else SHORT_SECRET
    job = Webhook(secret).verify(call.body, call.headers)["data"]
    assert as_much_as(then := sample["replies"]["succeeded"]["result"], job["result"]) == then
