"""A kept-alive connection, lighter than `requests`, since the client shares the service's cores."""

import json
import time
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from typing import Any
from urllib.parse import urlsplit

from tests.support.stack import Client


class Connection:
    def __init__(self, client: Client) -> None:
        self._http = HTTPConnection(urlsplit(client.url).netloc, timeout=90)
        self._headers = {"Authorization": f"Bearer {client.key}"} if client.key else {}

    def __enter__(self) -> "Connection":
        return self

    def __exit__(self, *_: object) -> None:
        self._http.close()

    def timed(
        self, method: str, path: str, body: Any = None, wait_seconds: int = 0
    ) -> tuple[bytes, float]:
        """The reply's body, and the seconds from sending the request to having read it."""
        data = None if body is None else json.dumps(body).encode()
        started = time.perf_counter()
        self._http.request(method, path, data, self._headers | {"Prefer": f"wait={wait_seconds}"})
        reply = self._http.getresponse()
        content, seconds = reply.read(), time.perf_counter() - started
        if reply.status >= 300:
            raise RuntimeError(f"{method} {path} answered {reply.status}: {content.decode()}")
        return content, seconds

    def solve(self, request: dict[str, Any]) -> tuple[dict[str, Any], float]:
        content, seconds = self.timed("POST", "/v1/jobs", request, wait_seconds=60)
        job = json.loads(content)
        if job["status"] != "succeeded":
            raise RuntimeError(f"A job is {job['status']}: {job['error']}")
        return job, seconds


def solve_all(client: Client, requests: Iterable[dict[str, Any]], at_once: int) -> None:
    def solve(request: dict[str, Any]) -> None:
        with Connection(client) as connection:
            connection.solve(request)

    with ThreadPoolExecutor(at_once) as pool:
        list(pool.map(solve, requests))
