"""Named clients, and what operators see of each request."""

import json
import logging

import pytest

from tests.support.jobs import solve_next, take_next
from tests.support.stack import small_trip
from tripsmith.service.clients import key_digest
from tripsmith.service.jobs.leases import Report
from tripsmith.service.jobs.quotas import bytes_by_client
from tripsmith.service.logs import JsonFormatter

pytestmark = pytest.mark.fakeredis


@pytest.fixture
def api_for(api_with):
    def make(key, **settings):
        api = api_with(**settings)
        api.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {key}"
        return api

    return make


def upload(api, name, place):
    rows = f"id,lat,lon\n{place},48.8,2.3\n"
    reply = api.put(f"/v1/catalogs/{name}", data=rows, content_type="text/csv")
    assert reply.status_code == 201, reply.text


def submit(api, key=None, **fields):
    headers = {"Idempotency-Key": key} if key else {}
    return api.post("/v1/jobs", json=small_trip(**fields), headers=headers).json["id"]


def listed(api):
    ids, query = [], {"limit": 2}
    while query:
        page = api.get("/v1/jobs", query_string=query).json
        ids += [job["id"] for job in page["jobs"]]
        query = page["next_cursor"] and {"limit": 2, "cursor": page["next_cursor"]}
    return ids


def test_a_clients_data_outlives_its_key_and_stays_its_own(api_for):
    job_id = submit(api_for("old", clients=(("acme", "old"),)))
    rotated = {"clients": (("acme", "new"), ("other", "third"))}
    assert listed(api_for("new", **rotated)) == [job_id]
    assert listed(api_for("third", **rotated)) == []
    assert api_for("old", **rotated).get("/v1/jobs").status_code == 401


def test_keys_that_are_given_one_name_bring_all_that_they_stored(api_for, redis_server):
    redis, jobs = redis_server.connection, []
    first, second = (api_for(key, api_keys=("one", "two")) for key in ("one", "two"))
    for api, place in ((first, "louvre"), (second, "orsay")):
        upload(api, "sights", place)
        jobs += [submit(api, "shared key"), submit(api, f"for {place}")]
    solve_next(redis)
    link = first.post(f"/v1/jobs/{jobs[0]}/share").json["url"]
    running, charged = take_next(redis), sum(bytes_by_client(redis).values())

    named = {"clients": (("acme", "one"), ("acme", "two"))}
    api_for("one", **named).get("/v1/jobs")
    api = api_for("two", **named)
    assert sorted(listed(api)) == sorted(jobs)
    assert bytes_by_client(redis) == {"acme": charged}
    assert [submit(api, key) for key in ("shared key", "for orsay")] == [jobs[0], jobs[3]]
    places = [api.get(f"/v1/catalogs/{name}").json["places"] for name in ("sights", "sights-2")]
    assert [rows[0]["id"] for rows in places] == ["louvre", "orsay"]
    assert api.get(link).status_code == 200
    assert api.delete(f"/v1/jobs/{jobs[0]}/share").status_code == 204
    assert running.finish("cancelled", Report())
    assert [solve_next(redis), solve_next(redis), take_next(redis)] == [*["succeeded"] * 2, None]
    left = [name for key in ("one", "two") for name in redis.keys(f"*{key_digest(key)}*")]
    assert all(b":throttle:" in name for name in left)


def test_the_quota_is_a_429_that_says_so(api_for, redis_server):
    api = api_for("key", clients=(("acme", "key"),), quota_megabytes=1)
    redis_server.connection.hset("tripsmith:bytes", "acme", 2**20 - 2_500)
    first = submit(api)
    reply = api.post("/v1/jobs", json=small_trip())
    assert (reply.status_code, reply.json["code"]) == (429, "quota_exceeded")
    assert "quota of 1.0 MB" in reply.json["detail"] and reply.headers["Retry-After"]
    assert api.delete(f"/v1/jobs/{first}").status_code == 204 and submit(api)


def test_metrics_carry_names_and_too_little_of_a_bare_key_to_test_guesses(api_for):
    settings = {"clients": (("acme", "one"),), "api_keys": ("two",)}
    for key in ("one", "one", "two"):
        submit(api := api_for(key, **settings))
    text, digest = api.get("/metrics").text, key_digest("two")
    assert 'tripsmith_client_jobs_submitted_total{client="acme"} 2.0' in text
    assert f'tripsmith_client_stored_bytes{{client="{digest[:6]}"}}' in text and digest not in text


def test_a_request_has_one_id_in_its_reply_and_in_its_log_lines(api_for, caplog, monkeypatch):
    api = api_for("key", clients=(("acme", "key"),))
    caplog.set_level(logging.DEBUG, "tripsmith_api")
    monkeypatch.setattr(caplog.handler, "formatter", JsonFormatter("api"))
    made = api.post("/v1/jobs", json=small_trip()).headers["X-Request-Id"]
    entries = [json.loads(line) for line in caplog.text.splitlines()]
    assert {(entry["request_id"], entry["client"]) for entry in entries} == {(made, "acme")}

    def reply_id(offered):
        return api.get("/nowhere", headers={"X-Request-Id": offered}).headers["X-Request-Id"]

    assert reply_id("from-the-proxy") == "from-the-proxy"
    assert len({made, reply_id("<b>"), reply_id("x" * 200), "<b>", "x" * 200}) == 5
    assert "client" not in json.loads(caplog.text.splitlines()[-1])
