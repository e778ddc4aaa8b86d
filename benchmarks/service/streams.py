"""What 500 open event streams do to other requests, and how soon they all hear of the end."""

import selectors
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import urlsplit

from benchmarks.figures import Figure, percentile
from benchmarks.service.connection import Connection
from tests.support.stack import Client, Stack, eventually, small_trip

STREAMS = 500


class _Readers(ExitStack):
    """One thread reads them all, since the clients share the service's cores."""

    def __init__(self, client: Client, job_ids: list[str]) -> None:
        super().__init__()
        self.finished_at: dict[object, float] = {}
        self._started: set[object] = set()
        self._selector = self.enter_context(selectors.DefaultSelector())
        self._closing = threading.Event()
        url = urlsplit(client.url)
        for job_id in job_ids:
            stream = self.enter_context(socket.create_connection((url.hostname, url.port or 80)))
            head = f"GET /v1/jobs/{job_id}/events HTTP/1.1\r\nHost: {url.netloc}\r\n\r\n"
            stream.sendall(head.encode())
            self._selector.register(stream, selectors.EVENT_READ, stream)
        reader = threading.Thread(target=self._read)
        reader.start()
        self.callback(reader.join)
        self.callback(self._closing.set)
        eventually(lambda: len(self._started) == len(job_ids), what="every stream's first event")

    def _read(self) -> None:
        while not self._closing.is_set():
            for key, _ in self._selector.select(0.1):
                data = key.data.recv(1 << 20)
                if b"event: progress" in data:
                    self._started.add(key.data)
                if b"event: finished" in data:
                    self.finished_at[key.data] = time.perf_counter()
                if not data:
                    self._selector.unregister(key.data)


def measure(folder: Path, scale: float) -> Iterator[Figure]:
    count, seconds = round(STREAMS * scale), 4 * scale
    with Stack(folder, workers=1) as stack:
        finished = stack.solve(small_trip())["id"]
        running = stack.submit(small_trip(seconds=600))
        stack.running(running)
        yield from _polls(stack, finished, seconds, "no stream")
        before = _api_megabytes(stack)

        with Connection(stack) as connection:
            for _ in range(count):
                connection.timed("POST", "/v1/jobs", small_trip(seconds=600))
        page = stack.get(f"/v1/jobs?status=queued&limit={count}").json()
        with _Readers(stack, [job["id"] for job in page["jobs"]]):
            yield from _polls(stack, finished, seconds, f"{count} streams of waiting jobs")
            yield Figure("The api's memory for them", _api_megabytes(stack) - before, "MB")
        _await_release(scale)

        with _Readers(stack, [running] * count) as readers:
            yield from _polls(stack, finished, seconds, f"{count} streams of one running job")
            asked_at = time.perf_counter()
            stack.cancel(running)
            eventually(lambda: len(readers.finished_at) == count, what="every stream's end")
            last = max(readers.finished_at.values()) - asked_at
            yield Figure("From a cancel until the last of them has `finished`", last, "s")


def _await_release(scale: float) -> None:
    """The api learns that a reader has gone at the second heartbeat after."""
    time.sleep(7 * scale)


def _polls(client: Client, job_id: str, seconds: float, state: str) -> Iterator[Figure]:
    times: list[float] = []
    deadline = time.perf_counter() + seconds
    with Connection(client) as connection:
        while not times or time.perf_counter() < deadline:
            times.append(1000 * connection.timed("GET", f"/v1/jobs/{job_id}")[1])
            time.sleep(0.005)
    yield Figure(f"A poll beside {state}: median", percentile(times, 50), "ms")
    yield Figure(f"A poll beside {state}: p99", percentile(times, 99), "ms", at_most=100)


def _api_megabytes(stack: Stack) -> float:
    return sum(int(each.memory_info().rss) for each in stack.part("api").children()) / 2**20
