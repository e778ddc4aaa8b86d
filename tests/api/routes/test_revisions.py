from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest

from tests.support.jobs import solve_next
from tests.support.revisions import CAFE, days_of, paris, planned, revised, stop_of
from tests.support.samples import KEY, read_sample, restore
from tests.support.stack import small_trip
from tripsmith.client.webhooks import new_secret

SECRET = new_secret()


@pytest.fixture
def api(api_with):
    client = api_with(api_keys=(KEY,), webhook_allow_hosts=("127.0.0.1",))
    client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {KEY}"
    return client


@pytest.fixture
def run(api, redis_server):
    """Submits a request, or with `parent` a revision, and gives the finished job."""

    def run(body, parent=None):
        reply = api.post(f"{path_of(parent)}/revise" if parent else "/v1/jobs", json=body)
        assert reply.status_code == 202, reply.json
        solve_next(redis_server.connection)
        return api.get(reply.location).json

    return run


def path_of(job):
    return f"/v1/jobs/{job['id']}"


def test_a_request_is_read_back_as_sent_less_the_secret(api):
    request = small_trip(budget=None, webhook={"url": "http://127.0.0.1:9/", "secret": SECRET})
    path = api.post("/v1/jobs", json=request).location
    assert api.get(f"{path}/request").json == request | {"webhook": {"url": "http://127.0.0.1:9/"}}


def test_a_revision_is_a_new_job_with_the_plan_that_the_function_gives(api, run):
    request, revision = paris(metadata={"order": 7}), {"add": [CAFE], "remove": ["louvre"]}
    parent = run(request)
    child, local = run(revision, parent), revised(planned(request), **revision)
    assert (parent["parent_id"], child["parent_id"]) == (None, parent["id"])
    assert child["metadata"] == {"order": 7}
    assert api.get(f"{path_of(child)}/request").json == local.pop("request")
    assert child["result"] | {"solver": None} == local | {"solver": None}
    assert api.get(path_of(parent)).json == parent


def test_the_webhook_is_inherited_only_if_asked_for(api, run, redis_server):
    parent = run(small_trip(webhook={"url": "http://127.0.0.1:9/", "secret": SECRET}))
    assert run({}, parent)["webhook"] is None
    kept = api.post(f"{path_of(parent)}/revise", json={"keep_webhook": True})
    stored = redis_server.connection.hget(f"tripsmith:job:{kept.json['id']}", "webhook_secret")
    assert stored.decode() == SECRET
    assert SECRET not in kept.text + api.get(f"{kept.location}/request").text
    own, private = ({"set": {"webhook": {"url": f"http://127.0.0.{n}:9/"}}} for n in (1, 2))
    assert api.post(f"{path_of(parent)}/revise", json=own).json["webhook"]["secret"] != SECRET
    refusal = api.post(f"{path_of(parent)}/revise", json=private).json
    assert refusal["errors"][0]["pointer"] == "/set/webhook/url"


def upload(api, minutes, ride_seconds, ids):
    places = "id,visit_minutes,opening_hours\n"
    places += "".join(f"{id_},{minutes},10:00-18:00\n" for id_ in ids)
    nodes = ["inn", *ids]
    rows = [["id", *nodes], *([a, *(ride_seconds * (a != b) for b in nodes)] for a in nodes)]
    matrix = "\n".join(",".join(map(str, row)) for row in rows)
    files = {"places": places, "hotels": "id,name\ninn,Inn\n", "travel_seconds": matrix}
    reply = api.put("/v1/catalogs/mine", data=files, content_type="multipart/form-data")
    assert reply.status_code < 300, reply.json


def test_a_parent_keeps_its_facts_whatever_becomes_of_its_catalog(api, run):
    def facts(job, id_):
        stop = stop_of(job["result"], id_)
        hours = int(stop["end"][:2]) - int(stop["start"][:2])
        return hours, stop["travel_seconds"]

    upload(api, 60, 600, "abc")
    parent = run({"catalog": "mine", "hotel": "inn", "places": [*"abc"], "days": 1})
    upload(api, 120, 900, "acd")
    assert facts(run({"remove": ["c"]}, parent), "b") == (1, 600)
    assert facts(run({"remove": [*"abc"], "add": ["d"]}, parent), "d") == (2, 900)
    assert facts(run({"remove": ["b"], "set": {"catalog": "mine"}}, parent), "a") == (2, 900)
    api.delete("/v1/catalogs/mine")
    last = run({"remove": ["a"]}, run({"remove": ["c"]}, parent))
    assert facts(last, "b") == (1, 600)
    assert stop_of(last["result"], "b")["start"] == "10:00:00"


def test_a_deleted_parent_is_gone_but_its_revisions_and_their_repeats_are_not(
    api, run, redis_server
):
    parent, other = run(small_trip()), run(small_trip())
    sent = {"json": {"remove": ["p0"]}, "headers": {"Idempotency-Key": "1"}}
    child = api.post(f"{path_of(parent)}/revise", **sent).json
    assert api.post(f"{path_of(other)}/revise", **sent).json["code"] == "idempotency_key_reused"
    api.delete(path_of(parent))
    assert solve_next(redis_server.connection) == "succeeded"
    assert api.post(f"{path_of(parent)}/revise", json={}).status_code == 404
    assert api.get(f"{path_of(parent)}/request").status_code == 404
    assert api.post(f"{path_of(parent)}/revise", **sent).json["id"] == child["id"]
    assert run({"remove": ["p1"]}, child)["result"]["revision"]["number"] == 2


def test_revisions_at_once_are_apart_and_a_later_one_has_a_higher_number(api, run, redis_server):
    parent = run(small_trip())

    def remove(id_):
        return api.post(f"{path_of(parent)}/revise", json={"remove": [id_]}).json

    with ThreadPoolExecutor() as pool:
        children = list(pool.map(remove, ["p0", "p1", "p2"]))
    assert [solve_next(redis_server.connection) for _ in children] == ["succeeded"] * 3
    results = [api.get(path_of(child)).json["result"] for child in children]
    assert [result["changes"]["removed"] for result in results] == [["p0"], ["p1"], ["p2"]]
    assert sorted(result["revision"]["number"] for result in results) == [1, 2, 3]
    assert (
        "SEQUENCE:4"
        in api.get(f"{path_of(run({}, children[0]))}/itinerary.ics?start_date=2027-05-10").text
    )


def test_a_full_redis_takes_no_revision_but_answers_the_rest(api, run, redis_server):
    path = path_of(run(small_trip()))
    redis_server.connection.config_set("maxmemory", 1)
    assert api.post(f"{path}/revise", json={}).json["code"] == "redis_full"
    replies = [api.get(f"{path}/request"), api.get(f"{path}/events")]
    replies.append(api.post("/v1/validate", json=small_trip()))
    assert [reply.status_code for reply in replies] == [200] * 3


def test_a_job_with_no_plan_cannot_be_revised(api):
    path = api.post("/v1/jobs", json=small_trip()).location
    assert api.post(f"{path}/revise", json={}).json["code"] == "no_plan_yet"
    api.post(f"{path}/cancel")
    assert api.post(f"{path}/revise", json={}).json["code"] == "no_plan"


def test_an_edit_overtakes_its_own_clients_long_solves(keyed_stack):
    carol = keyed_stack.client("carol")
    backlog = [carol.submit(small_trip(seconds=600)) for _ in range(3)]
    with ExitStack() as cleanup:
        for job_id in backlog:
            cleanup.callback(carol.cancel, job_id)
        gone, *_ = days_of(carol.running(backlog[0])["result"])
        path, waiting = f"/v1/jobs/{backlog[0]}/revise", {"Prefer": "wait=60"}
        child = carol.post(path, waiting, json={"remove": [gone]}).json()
        assert gone in child["result"]["changes"]["removed"]
        assert [carol.job(job_id)["status"] for job_id in backlog] == ["running", *["queued"] * 2]
    usual = keyed_stack.family()[0].nice()
    assert min(usual + 10, 19) in [each.nice() for each in keyed_stack.family()]


@pytest.fixture
def old_job(redis_server):
    """Finished, as Tripsmith 1.0 stored it."""
    sample = read_sample(1)
    restore(sample, redis_server.connection)
    return sample["replies"]["succeeded"]


def test_a_job_that_ended_under_the_first_release_has_no_request_to_revise(api, old_job):
    replies = (
        api.get(f"{path_of(old_job)}/request"),
        api.post(f"{path_of(old_job)}/revise", json={}),
    )
    assert [(each.status_code, each.json["code"]) for each in replies] == [
        (409, "request_not_kept")
    ] * 2
