"""The client against a server that answers as scripted."""

import json
import threading
import time
from contextlib import ExitStack
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

import tripsmith
from tripsmith.client import transport

HANG_UP = None
JOB = (202, {}, {"id": "j", "webhook": {"status": "pending"}})


def problem(status, code, **headers):
    return status, headers, {"code": code, "detail": "Why.", "errors": []}


@pytest.fixture
def scripted(monkeypatch):
    """Gives a client and the calls that it makes. Its pauses are noted and not sat through."""

    def start(*replies, **options):
        replies, calls = list(replies), []

        class Handler(BaseHTTPRequestHandler):
            def answer(self):
                body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
                calls.append((self.headers, body))
                if (reply := replies.pop(0)) is HANG_UP:
                    return
                status, headers, content = reply
                self.send_response(status)
                for name, value in headers.items():
                    self.send_header(name.replace("_", "-"), value)
                self.end_headers()
                self.wfile.write(
                    content if type(content) is bytes else json.dumps(content).encode()
                )

            do_GET = do_POST = do_DELETE = answer

            def log_message(self, *_):
                pass

        server = cleanup.enter_context(ThreadingHTTPServer(("127.0.0.1", 0), Handler))
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        cleanup.callback(server.shutdown)
        url = f"http://127.0.0.1:{server.server_port}"
        return cleanup.enter_context(tripsmith.Client(url, **options)), calls

    start.pauses = []
    clock = type("Clock", (), {"sleep": start.pauses.append, "monotonic": time.monotonic})
    monkeypatch.setattr(transport, "time", clock)
    with ExitStack() as cleanup:
        yield start


def test_a_submit_is_repeated_with_one_key_and_one_secret_as_late_as_it_is_told(scripted):
    busy = problem(429, "too_many_jobs", Retry_After="7")
    client, calls = scripted(HANG_UP, busy, (502, {}, b"<h1>Bad gateway</h1>"), JOB)
    job = client.submit({"webhook": {"url": "https://example.com/hook"}})
    assert len(calls) == 4
    [(_, body)] = {(headers["Idempotency-Key"], body) for headers, body in calls}
    assert json.loads(body)["webhook"]["secret"] == job["webhook"]["secret"]
    assert scripted.pauses[0] < scripted.pauses[2] < scripted.pauses[1] == 7


def test_retry_after_may_be_a_date(scripted):
    soon = time.strftime("%a, %d %b %Y %H:%M:%S GMT", time.gmtime(time.time() + 100))
    client, _ = scripted(problem(503, "redis_full", Retry_After=soon), JOB)
    client.job("j")
    assert 60 < scripted.pauses[0] <= 100


@pytest.mark.parametrize(
    ("replies", "code"),
    [
        ([HANG_UP] * 3, "unreachable"),
        ([problem(503, "redis_unavailable")] * 3, "redis_unavailable"),
        ([problem(429, "quota_exceeded", Retry_After="60")], "quota_exceeded"),
        ([problem(429, "rate_limited", Retry_After="3600")], "rate_limited"),
        ([problem(500, "internal_error")], "internal_error"),
        ([(301, {"Location": "/elsewhere"}, b"")], "unexpected_reply"),
        ([(200, {}, b"<html>")], "unexpected_reply"),
    ],
)
def test_it_gives_up_when_trying_again_is_of_no_use(scripted, replies, code):
    client, calls = scripted(*replies, retries=2)
    with pytest.raises(tripsmith.ServiceError) as caught:
        client.submit({})
    assert (caught.value.code, len(calls)) == (code, len(replies))


def test_a_delete_whose_reply_was_lost_has_succeeded(scripted):
    client, _ = scripted(HANG_UP, *[problem(404, "job_not_found")] * 2)
    client.delete("j")
    with pytest.raises(tripsmith.ServiceError):
        client.delete("j")


def test_a_stream_that_is_cut_is_resumed_after_its_last_whole_event(scripted):
    first = b'event: plan\nid: 1-a\ndata: {"n":1}\n\nevent: plan\nid: 2-b\ndata: {"n"'
    client, calls = scripted((200, {}, first), (200, {}, b"event: finished\nid: end\ndata: {}\n\n"))
    assert [event.id for event in client.events("j")] == ["1-a", "end"]
    assert [headers["Last-Event-ID"] for headers, _ in calls] == [None, "1-a"]


@pytest.mark.parametrize("size", [1, 2, 3, 5])
def test_events_are_read_however_they_are_cut_into_chunks(scripted, size):
    event = 'event: finished\nid: 7\ndata: {"a": "é"}\n\n'
    stream = f"retry: 1000\n\n: heartbeat\n\n{event}".encode()
    parts = [stream[at : at + size] for at in range(0, len(stream), size)]
    chunks = b"".join(b"%x\r\n%s\r\n" % (len(part), part) for part in [*parts, b""])
    client, _ = scripted((200, {"Transfer-Encoding": "chunked"}, chunks))
    assert list(client.events("j")) == [("finished", {"a": "é"}, "7")]


@pytest.mark.parametrize("url", ["localhost:8000", "ftp://localhost", "http://"])
def test_a_url_that_is_not_http_is_refused_at_once(url):
    with pytest.raises(ValueError, match="must look like"):
        tripsmith.Client(url)
