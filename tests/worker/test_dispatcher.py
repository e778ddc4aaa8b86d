import pytest
from standardwebhooks import Webhook, WebhookVerificationError

from tests.support.stack import Stack, eventually, small_trip
from tripsmith.client.webhooks import new_secret
from tripsmith_worker.dispatcher import MAX_PER_RECEIVER


@pytest.fixture(scope="module")
def hasty(tmp_path_factory):
    """Retries at once and gives up within seconds, but never times a receiver out."""
    settings = {
        "webhook_retry_seconds": 0.1,
        "webhook_give_up_seconds": 4,
        "webhook_timeout_seconds": 600,
        "job_ttl_seconds": 8,
        "log_level": "debug",
    }
    with Stack(tmp_path_factory.mktemp("hasty"), workers=1, **settings) as running:
        yield running


def hooked(url, seconds=None):
    return small_trip(seconds, webhook={"url": url})


def settled(stack, job_id):
    return stack.job_once(job_id, lambda job: job["webhook"]["status"] != "pending")["webhook"]


def test_a_webhook_is_signed_with_a_secret_that_is_shown_once(hasty, receiver):
    request, key = hooked(f"{receiver.url}/hook?token=hush"), {"Idempotency-Key": receiver.url}
    accepted = hasty.post("/v1/jobs", key, json=request).json()
    job_id, secret = accepted["id"], accepted["webhook"]["secret"]
    [call] = receiver.calls_about(job_id)
    event = Webhook(secret).verify(call.body, call.headers)
    with pytest.raises(WebhookVerificationError):
        Webhook(new_secret()).verify(call.body, call.headers)

    delivery = settled(hasty, job_id)
    assert (delivery["status"], delivery["attempts"]) == ("delivered", 1)
    job = hasty.job(job_id)
    assert (event["type"], event["timestamp"]) == ("job.succeeded", job["finished_at"])
    assert event["data"] | {"webhook": None} == job | {"webhook": None}

    eventually(lambda: hasty.flower.get(f"/api/task/info/{job_id}").ok)
    elsewhere = [
        *(hasty.get(path).text for path in (f"/v1/jobs/{job_id}", "/v1/jobs", "/metrics")),
        *(hasty.flower.get(path).text for path in ("/api/tasks", "/api/workers")),
        *(hasty.post("/v1/jobs", key, json=request).text, call.body.decode(), hasty.output),
    ]
    assert not any(secret.removeprefix("whsec_") in text or "hush" in text for text in elsewhere)


def test_a_clients_own_secret_signs_a_cancellation_and_is_not_echoed(hasty, receiver):
    webhook = {"url": receiver.url, "secret": new_secret()}
    accepted = hasty.post("/v1/jobs", json=small_trip(600, webhook=webhook)).json()
    assert "secret" not in accepted["webhook"]
    early = hasty.post(f"/v1/jobs/{accepted['id']}/webhook/redeliver")
    assert (early.status_code, early.json()["code"]) == (409, "job_not_finished")
    hasty.cancel(accepted["id"])
    [call] = receiver.calls_about(accepted["id"])
    assert Webhook(webhook["secret"]).verify(call.body, call.headers)["type"] == "job.cancelled"


def test_retries_keep_their_id_and_heed_retry_after(hasty, receiver):
    receiver.replies.append((503, {"Retry-After": "1"}))
    failures = hasty.metric("webhook_failures_total")
    job_id = hasty.submit(hooked(receiver.url))
    first, second = receiver.calls_about(job_id, 2)
    assert first.headers["webhook-id"] == second.headers["webhook-id"]
    assert first.headers["webhook-timestamp"] < second.headers["webhook-timestamp"]
    assert second.at - first.at >= 0.99
    expected = {"status": "delivered", "attempts": 2, "last_error": None, "next_attempt_at": None}
    assert settled(hasty, job_id) == expected
    assert hasty.metric("webhook_failures_total") == failures + 1


def test_a_webhook_is_shown_as_given_up_and_can_be_redelivered(hasty, receiver):
    receiver.status = 500
    job_id = hasty.submit(hooked(receiver.url))
    delivery = settled(hasty, job_id)
    assert (delivery["status"], delivery["last_error"]) == (
        "given_up",
        "The receiver answered 500.",
    )
    assert delivery["attempts"] == len(receiver.calls) > 1

    receiver.status = 200
    assert hasty.post(f"/v1/jobs/{job_id}/webhook/redeliver").status_code == 202
    assert settled(hasty, job_id)["status"] == "delivered"


def test_410_ends_delivery_at_once(hasty, receiver):
    receiver.status = 410
    delivery = settled(hasty, hasty.submit(hooked(receiver.url)))
    assert (delivery["status"], delivery["attempts"]) == ("given_up", 1)


def test_neither_a_silent_receiver_nor_a_long_solve_holds_up_delivery_or_expiry(hasty, receiver):
    old = hasty.solve(small_trip())["id"]
    long_solve = hasty.submit(small_trip(seconds=600))
    hasty.running(long_solve)
    for index in range(MAX_PER_RECEIVER + 4):
        hasty.cancel(hasty.submit(hooked(f"{receiver.url}/silent?n={index}")))
    prompt = hasty.cancel(hasty.submit(hooked(f"{receiver.url}/prompt")))["id"]

    assert settled(hasty, prompt)["status"] == "delivered"
    eventually(lambda: hasty.get(f"/v1/jobs/{old}").status_code == 404)
    assert sum(call.path.startswith("/silent") for call in receiver.calls) == MAX_PER_RECEIVER
    assert hasty.cancel(long_solve)["status"] == "cancelled"
