"""Calls to a server that are repeated while that is worth it, and its refusals as exceptions."""

import json
import math
import random
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any, TypeVar, cast
from urllib.parse import urlsplit

import msgspec
import requests

from tripsmith.client.wire import JobEvent, json_body
from tripsmith.errors import Fault, RequestError, ServiceError
from tripsmith.retry_after import retry_after_seconds

T = TypeVar("T")

WAIT_SECONDS = 30
FIRST_PAUSE_SECONDS = 0.2
LONGEST_PAUSE_SECONDS = 5
LONGEST_RETRY_AFTER_SECONDS = 120
"""A caller would rather hear of a longer wait than sit through it."""

BROKEN_CONNECTION = (
    requests.ConnectionError,
    requests.Timeout,
    requests.exceptions.ChunkedEncodingError,
)
_POLL_SECONDS = 0.25
_TEMPORARY = (None, 429, 502, 503, 504)
_BAD_REQUEST_STATUSES = (400, 413, 422)


class Transport:
    """Every call must be safe to repeat, by its nature or through an idempotency key."""

    def __init__(self, url: str, key: str | None, timeout_seconds: float, retries: int) -> None:
        parts = urlsplit(url)
        if parts.scheme not in ("http", "https") or not parts.hostname or parts.query:
            raise ValueError("The server's URL must look like http://127.0.0.1:8000.")
        key = (key or "").strip()
        if not (key.isascii() and key.isprintable()):
            raise ValueError("A key must be printable ASCII.")
        self._url = url.rstrip("/")
        self._retries = retries
        self._host = parts.netloc.rpartition("@")[2]
        self._timeout_seconds = timeout_seconds
        self._session = requests.Session()
        self._session.headers["User-Agent"] = "tripsmith-client"
        if key:
            self._session.headers["Authorization"] = f"Bearer {key}"
            self._session.auth = lambda request: request  # Or ~/.netrc would replace the header.

    def close(self) -> None:
        self._session.close()

    def call(
        self,
        method: str,
        path: str,
        *,
        headers: Mapping[str, str | None] | None = None,
        wait_seconds: int = 0,
        deadline: float = math.inf,
        **options: Any,
    ) -> requests.Response:
        """A 2xx reply. No attempt starts after `deadline`, which is on the monotonic clock."""
        sent = dict(headers or {}) | ({"Prefer": f"wait={wait_seconds}"} if wait_seconds else {})
        options |= {"timeout": self._timeout_seconds + wait_seconds, "allow_redirects": False}
        backoff, may_have_acted = pauses(self._retries), False
        while True:
            try:
                reply = self._session.request(method, self._url + path, headers=sent, **options)
                is_already_gone = method == "DELETE" and reply.status_code == 404 and may_have_acted
                if reply.status_code < 300 or is_already_gone:
                    return reply
                error = _refusal(reply)
            except requests.exceptions.SSLError as cause:
                raise ServiceError("tls_failed", f"TLS with {self._host} failed: {cause}") from None
            except BROKEN_CONNECTION as cause:
                error = self._unreachable(cause)
            pause = max(next(backoff, math.inf), error.retry_after_seconds or 0)
            is_too_late = pause > min(LONGEST_RETRY_AFTER_SECONDS, deadline - time.monotonic())
            # Only deleting something makes room under a quota.
            if is_too_late or error.status not in _TEMPORARY or error.code == "quota_exceeded":
                raise error
            may_have_acted |= error.status != 429
            time.sleep(pause)

    def ask(self, kind: type[T], method: str, path: str, body: object = None, **options: Any) -> T:
        if body is not None:
            options["data"] = body if isinstance(body, bytes) else json_body(body)
            options.setdefault("headers", {})["Content-Type"] = "application/json"
        return _read(kind, self.call(method, path, **options))

    def pages(self, things: str, query: Mapping[str, str | None]) -> Iterator[Any]:
        asked = {**query, "limit": "200"}
        while True:
            page = self.ask(dict[str, Any], "GET", f"/v1/{things}", params=asked)
            yield from page[things]
            if not page["next_cursor"]:
                return
            asked["cursor"] = page["next_cursor"]

    def poll(
        self, kind: type[T], path: str, until: Callable[[T], bool], timeout_seconds: float | None
    ) -> T:
        deadline = time.monotonic() + (math.inf if timeout_seconds is None else timeout_seconds)
        while True:
            seconds = int(min(max(deadline - time.monotonic(), 0), WAIT_SECONDS))
            reply = self.call("GET", path, wait_seconds=seconds, deadline=deadline)
            if until(latest := _read(kind, reply)):
                return latest
            if (left := deadline - time.monotonic()) <= 0:
                raise TimeoutError(f"The work on {path} has not finished, and goes on.")
            if "Preference-Applied" not in reply.headers:
                time.sleep(min(_POLL_SECONDS, left))

    def events(self, path: str, last_id: str) -> Iterator[JobEvent]:
        """A job's or a trip's server-sent events, across broken connections."""
        backoff = pauses(self._retries)
        while True:
            headers = {"Accept": "text/event-stream", "Last-Event-ID": last_id or None}
            reply = self.call("GET", path, headers=headers, stream=True)
            with reply, suppress(*BROKEN_CONNECTION):
                if reply.status_code == 204:
                    return
                for event in parse_events(reply.iter_lines(chunk_size=None)):
                    if event.type == "deleted":
                        kind = "trip" if path.startswith("/v1/trips/") else "job"
                        raise ServiceError(f"{kind}_not_found", f"The {kind} was deleted.", 404)
                    yield event
                    if event.type == "finished":
                        return
                    last_id, backoff = event.id, pauses(self._retries)
            if (pause := next(backoff, None)) is None:
                raise self._unreachable()
            time.sleep(pause)

    def _unreachable(self, cause: Exception | None = None) -> ServiceError:
        how = (
            "did not answer in time" if isinstance(cause, requests.Timeout) else "cannot be reached"
        )
        error = ServiceError("unreachable", f"The server at {self._host} {how}.")
        error.__cause__ = cause
        return error


def pauses(count: int) -> Iterator[float]:
    """Doubling, and jittered so that clients which failed together do not return together."""
    for number in range(count):
        seconds = min(FIRST_PAUSE_SECONDS * 2 ** min(number, 10), LONGEST_PAUSE_SECONDS)
        yield seconds * random.uniform(0.75, 1.25)


def parse_events(lines: Iterable[bytes]) -> Iterator[JobEvent]:
    """The server writes each field on one line. An event that is cut short is not given."""
    fields: dict[bytes, bytes] = {}
    for line in lines:
        name, _, fields[name] = line.partition(b": ")
        if not line and (data := fields.pop(b"data", None)):
            yield JobEvent(fields[b"event"].decode(), json.loads(data), fields[b"id"].decode())


def _read(kind: type[T], reply: requests.Response) -> T:
    """It is not checked against `kind`, so a later server may add to it."""
    try:
        return cast(T, reply.json())
    except ValueError:
        message = "The reply is not JSON. Is this the URL of a Tripsmith server?"
        raise ServiceError("unexpected_reply", message, reply.status_code) from None


def _refusal(reply: requests.Response) -> ServiceError:
    """A fault in the request is raised, as no repeat would mend it."""
    status, retry_after = reply.status_code, retry_after_seconds(reply.headers)
    try:
        problem = reply.json()
        code, detail = problem["code"], problem["detail"]
        faults = msgspec.convert(problem["errors"], list[Fault])
    except (ValueError, KeyError, TypeError):
        message = f"The server answered {status} {reply.reason}."
        if reply.is_redirect:
            message += f" It points to {reply.headers['Location']}."
        return ServiceError("unexpected_reply", message, status, retry_after)
    if status in _BAD_REQUEST_STATUSES:
        raise RequestError(faults or [Fault("", detail)], code)
    return ServiceError(code, detail, status, retry_after)
