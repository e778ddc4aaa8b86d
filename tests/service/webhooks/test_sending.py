import ssl
from dataclasses import replace

import pytest
import trustme
from standardwebhooks import Webhook as Verifier

from tests.support.jobs import submit, take_next
from tests.support.receiver import Receiver
from tests.support.stack import free_port
from tripsmith.client.webhooks import new_secret
from tripsmith.service.jobs.leases import Report
from tripsmith.service.jobs.store import JobStore, Webhook
from tripsmith.service.settings import Settings
from tripsmith.service.webhooks import sending
from tripsmith.service.webhooks.outbox import claim_delivery, due_outboxes
from tripsmith.service.webhooks.retries import Failure
from tripsmith.service.webhooks.sending import send

ALLOWING = Settings(webhook_allow_hosts=("127.0.0.1",))


def to_loopback(_):
    return ["127.0.0.1"]


@pytest.fixture
def delivery_to(redis_server):
    redis = redis_server.connection
    submit(JobStore(redis, "alice"), webhook=Webhook("http://unused.test/", new_secret()))
    take_next(redis).finish("succeeded", Report(result={"name": "Café"}))
    delivery = claim_delivery(redis, due_outboxes(redis)[0], 60)
    return lambda url: replace(delivery, url=url)


def test_it_connects_to_the_checked_address_under_the_urls_own_name(delivery_to, receiver):
    host = f"hooks.test:{receiver.server_port}"
    delivery = delivery_to(f"http://me:p%40ss@{host}/a b?token=1")
    assert send(delivery, ALLOWING, to_loopback) is None
    [call] = receiver.calls
    assert (call.path, call.headers["Host"]) == ("/a%20b?token=1", host)
    assert call.headers["authorization"] == "Basic bWU6cEBzcw=="
    event = Verifier(delivery.secret).verify(call.body, call.headers)
    assert (event["type"], event["data"]["result"]) == ("job.succeeded", {"name": "Café"})


def test_a_name_that_has_come_to_mean_loopback_is_refused_on_connecting(delivery_to, receiver):
    failure = send(
        delivery_to(f"http://hooks.test:{receiver.server_port}"), Settings(), to_loopback
    )
    assert "private, loopback or link-local" in failure.reason
    assert receiver.calls == []


@pytest.mark.parametrize(
    ("status", "headers", "failure"),
    [
        (302, {"Location": "/elsewhere"}, Failure("The receiver answered 302.")),
        (410, {}, Failure("The receiver answered 410.", is_permanent=True)),
        (429, {"Retry-After": "90"}, Failure("The receiver answered 429.", False, 90)),
        (503, {"Retry-After": "soon"}, Failure("The receiver answered 503.")),
    ],
)
def test_only_a_2xx_is_a_success(delivery_to, receiver, status, headers, failure):
    receiver.replies.append((status, headers))
    assert send(delivery_to(receiver.url), ALLOWING) == failure
    assert len(receiver.calls) == 1


@pytest.mark.parametrize("path", ["/silent", "/endless-headers"])
def test_a_reply_that_never_ends_is_cut_off(delivery_to, receiver, path):
    hasty = replace(ALLOWING, webhook_timeout_seconds=0.4)
    assert send(delivery_to(receiver.url + path), hasty) == Failure("No reply within 0.4 s.")


def test_a_replys_body_is_not_waited_for(delivery_to, receiver):
    assert send(delivery_to(f"{receiver.url}/endless-body"), ALLOWING) is None


def test_a_closed_port_is_reported_without_quoting_the_url(delivery_to):
    delivery = delivery_to(f"http://127.0.0.1:{free_port()}/?token=hush")
    assert send(delivery, ALLOWING) == Failure("Could not connect.")


def test_a_certificate_must_match_the_name_and_not_the_address(delivery_to, tmp_path, monkeypatch):
    authority, tls = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("hooks.test").configure_cert(tls)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "ca.pem"))
    sending._tls_context.cache_clear()
    with Receiver(tls) as receiver:
        right, wrong = (
            send(delivery_to(f"https://{name}:{receiver.server_port}"), ALLOWING, to_loopback)
            for name in ("hooks.test", "other.test")
        )
    assert (right, wrong) == (None, Failure("TLS failed: CERTIFICATE_VERIFY_FAILED."))
