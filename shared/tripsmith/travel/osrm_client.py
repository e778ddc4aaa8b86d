"""One HTTP request to an operator's OSRM server, made as public and paid servers ask."""

import threading
import time
from contextlib import suppress
from importlib.metadata import version
from typing import Any, Protocol, runtime_checkable
from urllib.parse import urlsplit

from tripsmith.retry_after import retry_after_seconds

_POLL_SECONDS = 0.05
_LONGEST_BAR_SECONDS = 3_600


class UnavailableError(Exception):
    """The message is for clients, who must not learn the server's address or key."""

    def __init__(self, message: str, retry_after_seconds: float | None = None) -> None:
        super().__init__(message)
        self.retry_after_seconds = retry_after_seconds


class TooBigError(Exception):
    pass


@runtime_checkable
class Turns(Protocol):
    """Shares a limit on requests between processes."""

    def take_turn(self, server: str, seconds: float) -> bool:
        """True for one caller in any `seconds`."""


_lock = threading.Lock()
_free_at: dict[str, float] = {}
"""When this process may next ask each server."""


class Client:
    def __init__(
        self, url: str, timeout_seconds: float, per_second: float | None, turns: Turns | None
    ) -> None:
        parts = urlsplit(url)
        self._base = parts._replace(path=parts.path.rstrip("/"), query="", fragment="").geturl()
        self._own_query = parts.query
        self._timeout_seconds = timeout_seconds
        self._spacing_seconds = 1 / per_second if per_second else 0
        self._turns = turns
        self._host = parts.netloc.rpartition("@")[2]
        self.abandoned = threading.Event()

    def url(self, path: str, query: str = "") -> str:
        """With the operator's own query, where a paid server wants its key."""
        whole_query = "&".join(filter(None, [query, self._own_query]))
        return f"{self._base}/{path}" + (f"?{whole_query}" if whole_query else "")

    def get(self, path: str, query: str, deadline: float) -> Any:
        """The reply's JSON, or None if it is not JSON. `deadline` is on the monotonic clock."""
        import requests  # Slow to import, and most trips never get here.

        self._wait_for_turn(deadline)
        try:
            with requests.Session() as session:
                session.trust_env = False
                reply = session.get(
                    self.url(path, query),
                    headers={"User-Agent": f"Tripsmith/{version('tripsmith')} (trip planner)"},
                    timeout=self._timeout_seconds,
                    allow_redirects=False,
                )
        except requests.Timeout:
            raise UnavailableError("did not answer in time") from None
        except requests.RequestException:
            raise UnavailableError("could not be reached") from None
        if reply.status_code == 414 or (reply.status_code == 400 and b"TooBig" in reply.content):
            raise TooBigError
        if reply.status_code != 200:
            if seconds := retry_after_seconds(reply.headers):
                with _lock:
                    _free_at[self._host] = time.monotonic() + min(seconds, _LONGEST_BAR_SECONDS)
            raise UnavailableError(f"answered with status {reply.status_code}", seconds)
        with suppress(ValueError):
            return reply.json()
        return None

    def _wait_for_turn(self, deadline: float) -> None:
        while not self.abandoned.is_set():
            with _lock:
                now, free_at = time.monotonic(), _free_at.get(self._host, 0)
                if free_at - self._spacing_seconds > deadline:
                    raise UnavailableError("asked to be left alone for a while")
                if now >= free_at and self._is_our_turn():
                    _free_at[self._host] = now + self._spacing_seconds
                    return
            self.abandoned.wait(min(_POLL_SECONDS, self._spacing_seconds / 4 or _POLL_SECONDS))
        raise UnavailableError("was not waited for")

    def _is_our_turn(self) -> bool:
        if self._turns and self._spacing_seconds:
            with suppress(Exception):  # The limit then holds for this process alone.
                return self._turns.take_turn(self._host, self._spacing_seconds)
        return True
