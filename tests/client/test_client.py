import datetime as dt
import subprocess
import sys

import numpy as np
import pytest

import tripsmith
from tests.support.stack import KEYS, small_trip


@pytest.fixture
def client(stack):
    with tripsmith.Client(stack.url) as connected:
        yield connected


def test_it_is_imported_without_the_planner():
    code = (
        "import sys, tripsmith; tripsmith.Client('http://127.0.0.1:1');"
        "assert not {'numpy', 'marshmallow', 'flask', 'redis'} & sys.modules.keys()"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_it_plans_what_the_function_plans(client):
    request = small_trip(days=np.int64(2))
    assert client.plan(request)["days"] == tripsmith.plan(request)["days"]


@pytest.mark.parametrize("fields", [{"days": 0, "budgte": 1}, {"hotel": "nowhere"}])
def test_a_bad_request_raises_what_the_function_raises(client, fields):
    raised = []
    for plan in (client.plan, client.validate, tripsmith.plan):
        with pytest.raises(tripsmith.RequestError) as caught:
            plan(small_trip(**fields))
        raised.append((caught.value.code, sorted(map(str, caught.value.errors))))
    assert raised[0] == raised[1] == raised[2]


@pytest.mark.parametrize("value", [float("nan"), dt.date(2027, 1, 1)])
def test_what_json_cannot_hold_is_a_bad_request(client, value):
    with pytest.raises(tripsmith.RequestError):
        client.submit(small_trip(budget=value))


def test_a_conflict_raises_what_the_function_raises(client):
    request = small_trip()
    for place in request["places"][:2]:
        place.update(day=1, at="12:00")
    raised = []
    for plan in (client.plan, tripsmith.plan):
        with pytest.raises(tripsmith.PlanningError) as caught:
            plan(request)
        error = caught.value
        raised.append((error.code, error.message, error.places, error.result["days"]))
    assert raised[0] == raised[1]


def test_a_job_is_watched_outwaited_cancelled_exported_and_deleted(client):
    job = client.submit(small_trip(seconds=600))
    try:
        events = client.events(job)
        plan = next(event for event in events if event.type == "plan")
        with pytest.raises(TimeoutError):
            client.wait(job, timeout_seconds=0.1)
    finally:
        client.cancel(job)
    *_, last = events
    assert (last.type, last.data["status"]) == ("finished", "cancelled")
    assert list(client.events(job, last_event_id=last.id)) == []
    assert client.wait(job)["result"]["fitness"] >= plan.data["fitness"]
    assert "result" not in client.status(job["id"])
    assert client.request(job) == small_trip(seconds=600)
    assert b"20270510" in client.export(job, "ics", start_date=dt.date(2027, 5, 10))
    assert client.share(job, lifetime_days=1) in client.shares()
    client.unshare(job)
    assert job["id"] in [each["id"] for each in client.jobs("cancelled")]
    client.delete(job)
    with pytest.raises(tripsmith.ServiceError) as caught:
        client.job(job)
    assert (caught.value.status, caught.value.code) == (404, "job_not_found")


def test_a_key_of_ones_own_gives_the_same_job_again(client):
    first, second = (client.submit(small_trip(), idempotency_key="voyage à Paris") for _ in "12")
    assert first["id"] == second["id"]


def test_a_catalog_is_uploaded_used_and_deleted(client, tmp_path):
    file = tmp_path / "sights.csv"
    file.write_bytes("id;name;lat;lon\ncafé;Café;48,85;2,35\n".encode("cp1252"))
    hotels = b"id,lat,lon\ninn,48.86,2.35\n"
    assert client.put_catalog("mine", file, hotels=hotels, encoding="cp1252")["place_count"] == 1
    assert client.catalog("mine")["places"][0]["name"] == "Café"
    request = {"catalog": "mine", "hotel": "inn", "places": ["café"], "days": 1}
    assert client.evaluate(request | {"routes": [["café"]]})["violations"] == []
    client.delete_catalog("mine")
    assert "mine" not in [each["name"] for each in client.catalogs()]


def test_a_webhook_is_verified_and_a_changed_one_is_not(client, receiver):
    job = client.submit(small_trip(webhook={"url": receiver.url}))
    [call], secret = receiver.calls_about(job["id"]), job["webhook"]["secret"]
    assert client.verify_webhook(call.body, call.headers, secret)["data"]["id"] == job["id"]
    for body, headers in ((call.body + b" ", call.headers), (call.body, {})):
        with pytest.raises(tripsmith.WebhookError):
            tripsmith.Client.verify_webhook(body, headers, secret)


def test_a_revision_is_waited_for_and_may_have_a_webhook_of_its_own(client, receiver):
    parent = client.wait(client.submit(small_trip()))
    job = client.revise(parent, remove=["p0"], set={"webhook": {"url": receiver.url}})
    assert client.wait(job)["result"]["changes"]["removed"] == ["p0"]
    [call], secret = receiver.calls_about(job["id"]), job["webhook"]["secret"]
    assert client.verify_webhook(call.body, call.headers, secret)["data"]["id"] == job["id"]


def test_the_key_is_sent_even_beside_a_netrc(keyed_stack, tmp_path, monkeypatch):
    (tmp_path / "netrc").write_text("machine 127.0.0.1 login someone password else\n")
    monkeypatch.setenv("NETRC", str(tmp_path / "netrc"))
    with tripsmith.Client(keyed_stack.url, KEYS["alice"]) as alice:
        assert alice.catalogs()
    with tripsmith.Client(keyed_stack.url) as stranger, pytest.raises(tripsmith.ServiceError) as no:
        stranger.catalogs()
    assert no.value.code == "unauthorized"
