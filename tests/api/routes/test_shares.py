import datetime as dt
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.jobs import solve_next
from tests.support.stack import eventually, small_trip
from tripsmith.exports import FORMATS
from tripsmith.service.jobs.leases import forget_old_jobs
from tripsmith.service.jobs.quotas import bytes_by_client
from tripsmith.service.jobs.shares import ShareStore
from tripsmith_api.routes import shared

pytestmark = pytest.mark.fakeredis


@pytest.fixture
def api(api_with):
    return api_with()


@pytest.fixture
def solved(api, redis_server):
    def solve(**fields):
        path = api.post("/v1/jobs", json=small_trip(start_date="2027-05-10") | fields).location
        solve_next(redis_server.connection)
        return path

    return solve


def days_left(share):
    left = dt.datetime.fromisoformat(share["expires_at"]) - dt.datetime.now(dt.UTC)
    return round(left / dt.timedelta(1))


def test_a_link_needs_no_key_and_shows_nothing_private(keyed_stack, receiver):
    alice = keyed_stack.client("alice")
    request = small_trip(start_date="2027-05-10", metadata={"order": "hush"})
    request["places"][0] |= {"name": "Rope Museum", "metadata": {"code": "hush"}}
    job = alice.solve(request | {"webhook": {"url": f"{receiver.url}?hush"}})
    receiver.calls_about(job["id"])
    share = alice.post(f"/v1/jobs/{job['id']}/share").json()
    assert share["url"] == keyed_stack.url + share["path"]
    for suffix in ("", *(f"/itinerary.{extension}" for extension in FORMATS)):
        reply = keyed_stack.get(share["path"] + suffix)
        assert "Rope Museum" in reply.text
        assert "hush" not in reply.text and job["id"] not in reply.text
        assert reply.headers["Referrer-Policy"] == "no-referrer"
        assert "noindex" in reply.headers["X-Robots-Tag"]
    page = keyed_stack.get(share["path"]).text
    assert '<meta name="referrer" content="no-referrer">' in page
    assert f'href="{share["path"]}/itinerary.ics"' in page
    assert "tile.openstreetmap.org" not in page
    assert keyed_stack.delete(share["path"]).status_code == 405
    assert keyed_stack.get(share["path"] + "/nothing").headers["Referrer-Policy"] == "no-referrer"
    assert share["path"].rpartition("/")[2] not in keyed_stack.output


def test_a_job_has_one_link_even_if_asked_twice_at_once(api, solved):
    path = solved()
    with ThreadPoolExecutor() as pool:
        replies = list(pool.map(lambda _: api.post(f"{path}/share"), range(4)))
    assert sorted(reply.status_code for reply in replies) == [200, 200, 200, 201]
    assert [reply.json for reply in replies] == api.get("/v1/shares").json["shares"] * 4


def test_a_revoked_link_is_dead_for_good(api, solved):
    path = solved()
    link = api.post(f"{path}/share").json["path"]
    assert api.delete(f"{path}/share").status_code == 204
    assert api.post(f"{path}/share").json["path"] != link
    assert api.get(link).json["code"] == "share_not_found"
    chrome = "text/html,application/xml;q=0.9,*/*;q=0.8,application/signed-exchange;v=b3;q=0.7"
    for accepted, shown in ((chrome, "text/html"), ("*/*", "application/problem+json")):
        reply = api.get(link, headers={"Accept": accepted})
        assert reply.mimetype == shown and "was revoked" in reply.text


def test_a_link_outlives_its_job_and_can_still_be_revoked(api, solved, redis_server):
    path = solved()
    link = api.post(f"{path}/share").json["path"]
    before = api.get(f"{link}/itinerary.ics").data
    eventually(lambda: forget_old_jobs(redis_server.connection, 0.001))
    assert api.get(path).status_code == 404
    assert api.get(f"{link}/itinerary.ics").data == before
    assert bytes_by_client(redis_server.connection)["anonymous"] > 0
    assert api.delete(f"{path}/share").status_code == 204
    assert api.get(link).status_code == 404
    assert bytes_by_client(redis_server.connection) == {}


def test_deleting_a_job_revokes_its_link(api, solved):
    path = solved()
    link = api.post(f"{path}/share").json["path"]
    api.delete(path)
    assert api.get(link).status_code == api.post(f"{path}/share").status_code == 404


def test_a_link_lasts_as_asked_and_by_default_until_after_the_trip(api, solved):
    soon, late = (str(dt.date.today() + dt.timedelta(days)) for days in (10, 500))
    assert days_left(api.post(f"{solved(start_date=late)}/share").json) == 532
    path = f"{solved(start_date=soon)}/share"
    assert days_left(api.post(path).json) == 400
    assert days_left(api.post(path, json={"lifetime_days": 2}).json) == 2
    assert days_left(api.post(path).json) == days_left(api.get(path).json) == 2
    assert api.post(path, json={"lifetime_days": 5_000}).status_code == 422


def test_a_link_expires(api, solved, redis_server):
    job, store = api.get(solved()).json, ShareStore(redis_server.connection, "anonymous")
    options = {"is_lifetime_chosen": True, "replaces": None, "max_bytes": 10**6}
    share, _ = store.put(job["id"], job["result"], dt.timedelta(seconds=0.1), **options)
    eventually(lambda: api.get(f"/shared/{share.token}").status_code == 404)
    assert api.get("/v1/shares").json["shares"] == []


def test_a_link_is_moved_to_a_newer_plan(api, solved):
    old, new = solved(), solved(title="Second thoughts")
    moving = {"replaces": old.rpartition("/")[2]}
    assert api.post(f"{new}/share", json=moving).json["errors"][0]["pointer"] == "/replaces"
    link = api.post(f"{old}/share").json["path"]
    assert [api.post(f"{new}/share", json=moving).json["path"] for _ in "12"] == [link, link]
    api.delete(old)
    assert "Second thoughts" in api.get(link).text
    other = solved()
    api.post(f"{other}/share")
    taken = api.post(f"{other}/share", json={"replaces": new.rpartition("/")[2]})
    assert taken.json["code"] == "already_shared"


def test_only_a_finished_plan_is_shared(api):
    path = api.post("/v1/jobs", json=small_trip()).location
    assert api.post(f"{path}/share").json["code"] == "job_not_finished"
    api.post(f"{path}/cancel")
    assert api.post(f"{path}/share").json["code"] == "no_plan"


def test_a_link_counts_toward_the_quota(api_with, solved, redis_server):
    path = solved()
    redis_server.connection.hset("tripsmith:bytes", "anonymous", 2**20 - 100)
    assert api_with(quota_megabytes=1).post(f"{path}/share").json["code"] == "quota_exceeded"


@pytest.mark.slow
def test_a_full_redis_makes_no_link_but_shows_and_revokes_those_it_has(api, solved, redis_server):
    old, new = solved(), solved()
    link = api.post(f"{old}/share").json["path"]
    redis_server.connection.config_set("maxmemory", 1)
    assert api.post(f"{new}/share").json["code"] == "redis_full"
    assert api.get(link).status_code == 200
    assert api.delete(f"{old}/share").status_code == 204


def test_a_busy_link_is_limited_apart_from_its_owner(api, solved, monkeypatch):
    monkeypatch.setattr(shared, "REQUESTS_PER_MINUTE", 2)
    path = solved()
    link = api.post(f"{path}/share").json["path"]
    assert [api.get(link).status_code for _ in "123"] == [200, 200, 429]
    assert api.get(path).status_code == 200


def test_links_begin_with_the_public_url(api_with, solved):
    share = api_with(public_url="https://trips.example.com").post(f"{solved()}/share").json
    assert share["url"] == "https://trips.example.com" + share["path"]
