import re
from contextlib import ExitStack

import pytest

from tests.support.stack import KEYS, eventually, small_trip
from tripsmith.exports import FORMATS
from tripsmith.service.settings import Settings
from tripsmith_api.app import create_app

pytestmark = pytest.mark.fakeredis

PUBLIC_ROUTES = {
    *("/", "/static/page/<path:filename>", "/docs/", "/docs/<path:path>", "/openapi.json"),
    *("/static/leaflet/<path:filename>", "/static/roboto/<path:filename>", "/static/settings.json"),
    *("/healthz", "/readyz", "/metrics"),
    *("/shared/<token>", *(f"/shared/<token>/itinerary.{extension}" for extension in FORMATS)),
}


def bearer(name):
    return {"Authorization": f"Bearer {KEYS[name]}"}


def test_every_route_but_a_short_public_list_needs_a_key(keyed_stack):
    open_routes = {
        rule.rule
        for rule in create_app(Settings()).url_map.iter_rules()
        for method in rule.methods - {"OPTIONS"}
        if keyed_stack.request(method, re.sub("<.*?>", "x", rule.rule)).status_code != 401
    }
    assert open_routes == PUBLIC_ROUTES


@pytest.mark.parametrize(
    "header", ["", "Bearer", "Bearer wrong", "Bearer é", KEYS["alice"], f"Basic {KEYS['alice']}"]
)
def test_anything_but_a_known_bearer_key_is_unauthorized(keyed_stack, header):
    reply = keyed_stack.get("/v1/jobs", headers={"Authorization": header})
    assert (reply.status_code, reply.headers["WWW-Authenticate"]) == (401, "Bearer")


def test_a_key_sees_only_its_own_jobs_on_every_route(keyed_stack):
    alice, bob = keyed_stack.client("alice"), keyed_stack.client("bob")
    job, own = alice.solve(small_trip()), bob.solve(small_trip())
    share = alice.post(f"/v1/jobs/{job['id']}/share").json()
    rules = [rule for rule in create_app(Settings()).url_map.iter_rules() if "job_id" in rule.rule]
    assert len(rules) > 12
    for rule in rules:
        for method in rule.methods - {"OPTIONS", "HEAD"}:
            theirs, nobodys = (
                bob.request(method, rule.rule.replace("<job_id>", job_id), json={})
                for job_id in (job["id"], "nobodys")
            )
            assert (theirs.status_code, theirs.json()) == (404, nobodys.json()), rule
    taking = bob.post(f"/v1/jobs/{own['id']}/share", json={"replaces": job["id"]})
    assert taking.status_code == 422
    assert job["id"] not in bob.get("/v1/shares").text
    assert share in alice.get("/v1/shares").json()["shares"]
    assert job["id"] not in bob.get("/v1/jobs").text
    assert alice.job(job["id"]) == job
    assert KEYS["alice"] not in keyed_stack.output


def test_a_short_job_overtakes_another_clients_backlog_of_long_solves(keyed_stack):
    alice, bob = keyed_stack.client("alice"), keyed_stack.client("bob")
    backlog = [alice.submit(small_trip(seconds=600)) for _ in range(4)]
    with ExitStack() as cleanup:
        for job_id in backlog:
            cleanup.callback(alice.cancel, job_id)
        alice.running(backlog[0])
        quick = [bob.submit(small_trip(seconds)) for seconds in (None, 1, None)]
        assert [bob.finished(job_id)["status"] for job_id in quick] == ["succeeded"] * 3
        assert [alice.job(job_id)["status"] for job_id in backlog] == ["running", *["queued"] * 3]

        slow = bob.submit(small_trip(seconds=600))
        cleanup.callback(bob.cancel, slow)
        alice.cancel(backlog[0])
        eventually(lambda: bob.job(slow)["status"] == "running")


def test_the_rate_limit_is_per_key_and_says_when_to_come_back(api_with):
    api = api_with(api_keys=tuple(KEYS.values()), rate_limit_per_minute=2)
    replies = [api.get("/v1/jobs", headers=bearer("alice")) for _ in range(3)]
    assert [reply.status_code for reply in replies] == [200, 200, 429]
    assert replies[-1].json["code"] == "rate_limited"
    assert 1 <= int(replies[-1].headers["Retry-After"]) <= 30
    assert api.get("/v1/jobs", headers=bearer("bob")).status_code == 200


def test_the_cap_on_unfinished_jobs_is_per_key_and_spares_repeats(api_with):
    api = api_with(api_keys=tuple(KEYS.values()), max_unfinished_jobs=1)

    def submit(name, key):
        headers = bearer(name) | {"Idempotency-Key": key}
        return api.post("/v1/jobs", json=small_trip(), headers=headers)

    first, refused = submit("alice", "1"), submit("alice", "2")
    assert (refused.status_code, refused.json["code"]) == (429, "too_many_jobs")
    assert refused.headers["Retry-After"] == "5"
    assert submit("alice", "1").json["id"] == first.json["id"]
    assert submit("bob", "2").status_code == 202
    api.post(f"{first.headers['Location']}/cancel", headers=bearer("alice"))
    assert submit("alice", "2").status_code == 202


def test_only_listed_origins_may_call_from_a_browser(keyed_stack):
    def preflight(origin):
        asking = {
            "Origin": origin,
            "Access-Control-Request-Method": "POST",
            "Access-Control-Request-Headers": "authorization, prefer",
        }
        return keyed_stack.request("OPTIONS", "/v1/jobs", asking).headers

    allowed = preflight("https://app.example.com")
    assert allowed["Access-Control-Allow-Origin"] == "https://app.example.com"
    assert allowed["Access-Control-Allow-Headers"] == "authorization, prefer"
    assert "Access-Control-Allow-Origin" not in preflight("https://app.example.com.other.test")
    refusal = keyed_stack.get("/v1/jobs", {"Origin": "https://app.example.com"})
    assert "Retry-After" in refusal.headers["Access-Control-Expose-Headers"]


@pytest.mark.parametrize(
    ("settings", "headers", "status"),
    [
        ({}, {"Host": "localhost:8000", "Origin": "http://localhost:8000"}, 200),
        ({}, {"Host": "[::1]:8000"}, 200),
        ({}, {"Host": "rebound.test:8000"}, 403),
        ({}, {"Origin": "https://other.test"}, 403),
        ({}, {"Origin": "null"}, 403),
        ({"cors_origins": ("https://other.test",)}, {"Origin": "https://other.test"}, 200),
        ({"allow_anonymous": True}, {"Host": "trips.test"}, 200),
        ({}, {"X-Forwarded-For": "203.0.113.7"}, 403),
        ({}, {"X-Forwarded-For": "127.0.0.1, 192.168.1.9"}, 403),
        ({}, {"X-Real-IP": "2001:db8::1"}, 403),
        ({}, {"Forwarded": 'for=127.0.0.1, For="[2001:db8::1]:4711";proto=https'}, 403),
        ({}, {"Forwarded": "for=unknown"}, 403),
        ({}, {"Via": "1.1 proxy"}, 403),
        ({}, {"X-Forwarded-Proto": "https"}, 403),
        ({}, {"X-Forwarded-For": "127.0.0.1", "X-Forwarded-Host": "rebound.test"}, 403),
        ({}, {"X-Forwarded-For": "::ffff:127.0.0.1, ::1", "X-Forwarded-Host": "localhost:81"}, 200),
        ({}, {"Forwarded": 'for="[::1]:4711";host=localhost', "Via": "1.1 proxy"}, 200),
        ({"allow_anonymous": True}, {"X-Forwarded-For": "203.0.113.7"}, 200),
    ],
)
def test_a_service_without_keys_is_closed_to_other_sites(api_with, settings, headers, status):
    assert api_with(**settings).get("/v1/jobs", headers=headers).status_code == status


def test_a_service_without_keys_knows_an_nginx_that_adds_no_header(api_with):
    api, old = api_with(), {"SERVER_PROTOCOL": "HTTP/1.0"}
    assert api.get("/v1/jobs", environ_overrides=old).status_code == 200
    reply = api.get("/v1/jobs", environ_overrides=old, headers={"Connection": "close"})
    assert (reply.status_code, reply.json["code"]) == (403, "forbidden_host")


def test_through_a_proxy_the_metrics_need_a_key(keyed_stack):
    proxied = {"X-Forwarded-For": "203.0.113.7"}
    assert keyed_stack.get("/metrics", proxied).status_code == 401
    assert keyed_stack.client("alice").get("/metrics", proxied).status_code == 200
    assert keyed_stack.get("/healthz", proxied).status_code == 200


def test_with_keys_serve_sends_webhooks_to_no_more_of_loopback_than_was_allowed(keyed_stack):
    """Only validated, so nothing is sent."""
    request = small_trip(webhook={"url": "http://127.0.0.2/hook"})
    reply = keyed_stack.client("alice").post("/v1/validate", json=request)
    assert reply.json().get("code") == "webhook_forbidden"


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost", "2130706433", "[::1]", "10.0.0.5"])
def test_a_private_webhook_is_refused_at_submit(api_with, host):
    """No worker watches this Redis, so nothing could be sent even if it were accepted."""
    api = api_with()
    reply = api.post("/v1/jobs", json=small_trip(webhook={"url": f"http://{host}/hook"}))
    assert (reply.status_code, reply.json["errors"][0]["pointer"]) == (422, "/webhook/url")
    assert api.get("/v1/jobs").json["jobs"] == []
