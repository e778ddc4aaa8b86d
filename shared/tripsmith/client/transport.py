"""Calls to a server that are repeated while that is worth it, and its refusals as exceptions."""

import random
import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from typing import Any
from urllib.parse import urlsplit

import requests

from tripsmith.errors import Fault, RequestError, ServiceError

FIRST_PAUSE_SECONDS = 0.2
LONGEST_PAUSE_SECONDS = 5
LONGEST_RETRY_AFTER_SECONDS = 120
"""A caller would rather hear of a longer wait than sit through it."""

BROKEN_CONNECTION = (
    requests.ConnectionError,
    requests.Timeout,
    requests.exceptions.ChunkedEncodingError,
)
_TEMPORARY_STATUSES = (429, 502, 503, 504)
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
        self.url = url.rstrip("/")
        self.retries = retries
        self._host = parts.netloc.rpartition("@")[2]
        self._timeout_seconds = timeout_seconds
        self._session = requests.Session()
        self._session.headers["User-Agent"] = "tripsmith-client"
        if key:
            # As `auth`, since an entry in ~/.netrc would replace a plain header.
            self._session.auth = _Bearer(key)

    def close(self) -> None:
        self._session.close()

    def call(
        self,
        method: str,
        path: str,
        *,
        headers: Mapping[str, str] | None = None,
        wait_seconds: int = 0,
        deadline: float | None = None,
        **options: Any,
    ) -> requests.Response:
        """A 2xx reply. No attempt starts after `deadline`, which is on the monotonic clock."""
        sent = dict(headers or {}) | ({"Prefer": f"wait={wait_seconds}"} if wait_seconds else {})
        options |= {"timeout": self._timeout_seconds + wait_seconds, "allow_redirects": False}
        backoff, may_have_acted = pauses(self.retries), False
        while True:
            try:
                reply = self._session.request(method, self.url + path, headers=sent, **options)
                is_already_gone = method == "DELETE" and reply.status_code == 404 and may_have_acted
                if reply.status_code < 300 or is_already_gone:
                    return reply
                error = _refusal(reply)
            except requests.exceptions.SSLError as cause:
                raise ServiceError("tls_failed", f"TLS with {self._host} failed: {cause}") from None
            except BROKEN_CONNECTION as cause:
                error = self.unreachable(cause)
            if not isinstance(error, ServiceError) or not _is_temporary(error):
                raise error
            may_have_acted |= error.status != 429
            pause = next(backoff, None)
            if pause is None:
                raise error
            pause = max(pause, error.retry_after_seconds or 0)
            if deadline is not None and time.monotonic() + pause > deadline:
                raise error
            time.sleep(pause)

    def json(self, method: str, path: str, **options: Any) -> Any:
        return self.json_of(self.call(method, path, **options))

    def unreachable(self, cause: Exception | None = None) -> ServiceError:
        how = (
            "did not answer in time" if isinstance(cause, requests.Timeout) else "cannot be reached"
        )
        error = ServiceError("unreachable", f"The server at {self._host} {how}.")
        error.__cause__ = cause
        return error

    @staticmethod
    def json_of(reply: requests.Response) -> Any:
        try:
            return reply.json()
        except ValueError:
            message = "The reply is not JSON. Is this the URL of a Tripsmith server?"
            raise ServiceError("unexpected_reply", message, reply.status_code) from None


def pauses(count: int) -> Iterator[float]:
    """Doubling, and jittered so that clients which failed together do not return together."""
    for number in range(count):
        seconds = min(FIRST_PAUSE_SECONDS * 2 ** min(number, 10), LONGEST_PAUSE_SECONDS)
        yield seconds * random.uniform(0.75, 1.25)


class _Bearer(requests.auth.AuthBase):
    def __init__(self, key: str) -> None:
        self._key = key

    def __call__(self, request: requests.PreparedRequest) -> requests.PreparedRequest:
        request.headers["Authorization"] = f"Bearer {self._key}"
        return request


def _is_temporary(error: ServiceError) -> bool:
    # Only deleting something makes room under a quota.
    if error.code == "quota_exceeded":
        return False
    is_soon = (error.retry_after_seconds or 0) <= LONGEST_RETRY_AFTER_SECONDS
    return is_soon and (error.status is None or error.status in _TEMPORARY_STATUSES)


def _refusal(reply: requests.Response) -> RequestError | ServiceError:
    status, retry_after = reply.status_code, _retry_after_seconds(reply)
    try:
        problem = reply.json()
        code, detail = problem["code"], problem["detail"]
        faults = [Fault(each["pointer"], each["detail"]) for each in problem["errors"]]
    except (ValueError, KeyError, TypeError):
        message = f"The server answered {status} {reply.reason}."
        if reply.is_redirect:
            message += f" It points to {reply.headers['Location']}."
        return ServiceError("unexpected_reply", message, status, retry_after)
    if status in _BAD_REQUEST_STATUSES:
        return RequestError(faults or [Fault("", detail)], code)
    return ServiceError(code, detail, status, retry_after)


def _retry_after_seconds(reply: requests.Response) -> float | None:
    """The header holds seconds or, from some proxies, a date."""
    text = reply.headers.get("Retry-After", "").strip()
    if text.isascii() and text.isdigit():
        return float(text)
    with suppress(ValueError, TypeError):
        return max((parsedate_to_datetime(text) - datetime.now(UTC)).total_seconds(), 0)
    return None
