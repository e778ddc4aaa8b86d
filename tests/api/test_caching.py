import gzip

import pytest

from tests.support.jobs import solve_next, take_next
from tests.support.stack import small_trip
from tripsmith.service.jobs.leases import Report

pytestmark = pytest.mark.fakeredis


@pytest.fixture
def api(api_with):
    return api_with()


def test_an_unchanged_job_is_a_304_and_a_changed_one_is_not(api, redis_server):
    path = api.post("/v1/jobs", json=small_trip()).location
    tag = api.get(path).headers["ETag"]
    for sent in (tag, f'"other", {tag.removeprefix("W/")}', "*"):
        same = api.get(path, headers={"If-None-Match": sent})
        assert (same.status_code, same.data, same.headers["ETag"]) == (304, b"", tag)
    solve_next(redis_server.connection)
    assert api.get(path, headers={"If-None-Match": tag}).json["status"] == "succeeded"


def test_a_new_plan_changes_the_tag_even_if_nothing_else_has_changed(api, redis_server):
    path = api.post("/v1/jobs", json=small_trip()).location
    lease, headers = take_next(redis_server.connection), {"Accept-Encoding": "gzip"}
    for letter in "ab":
        lease.renew(Report(result={"plan": letter * 2_000}))
        reply = api.get(path, headers=headers)
        assert letter.encode() * 2_000 in gzip.decompress(reply.data)
        headers["If-None-Match"] = reply.headers["ETag"]


def test_a_job_can_be_read_without_its_result(api, redis_server):
    path = api.post("/v1/jobs", json=small_trip()).location
    solve_next(redis_server.connection)
    whole, brief = api.get(path), api.get(f"{path}?result=false", headers={"Prefer": "wait=1"})
    assert brief.json | {"result": whole.json["result"]} == whole.json
    assert "result" not in brief.json
    assert brief.headers["ETag"] != whole.headers["ETag"]


@pytest.mark.parametrize(
    ("accepted", "is_packed"),
    [("gzip", True), ("br, GZIP;q=0.5", True), ("gzip;q=0", False), ("br", False), ("", False)],
)
def test_a_large_reply_is_gzipped_for_those_who_take_it(api, redis_server, accepted, is_packed):
    path = api.post("/v1/jobs", json=small_trip()).location
    solve_next(redis_server.connection)
    for each in (path, path, f"{path}/itinerary.html", "/openapi.json"):
        plain, reply = api.get(each), api.get(each, headers={"Accept-Encoding": accepted})
        assert (gzip.decompress(reply.data) if is_packed else reply.data) == plain.data
        assert reply.headers.get("Content-Encoding") == ("gzip" if is_packed else None)
        assert int(reply.headers["Content-Length"]) == len(reply.data)
        assert "Accept-Encoding" in reply.vary
