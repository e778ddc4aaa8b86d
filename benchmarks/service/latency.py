"""How quickly one `tripsmith serve` with two solving processes answers, idle and busy."""

import random
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import groupby
from pathlib import Path
from typing import Any

from benchmarks.figures import Figure, percentile
from benchmarks.service.connection import Connection
from tests.support.stack import KEYS, Client, Stack, small_trip
from tripsmith.example import example_request

POLLERS = 8
BRIEF = {"solver": {"time_limit_seconds": 0.05}}


def measure(folder: Path, scale: float) -> Iterator[Figure]:
    with Stack(folder, workers=2, api_keys=",".join(KEYS.values())) as stack:
        alice, bob = stack.client("alice"), stack.client("bob")
        trips = {"the example trip": example_request(), "100 places": small_trip(places=100)}
        for name, request in trips.items():
            overheads = _overheads_ms(alice, request | BRIEF, max(round(40 * scale), 2))
            for label, percent in (("median", 50), ("p95", 95)):
                title = f"Submit to result, less the solve, {name}: {label}"
                yield Figure(title, percentile(overheads, percent), "ms", at_most=50)
        finished = alice.solve(example_request())["id"]
        yield from _polling(alice, finished, 5 * scale, "idle")

        longest = example_request() | {"solver": {"time_limit_seconds": 600}}
        backlog = [alice.submit(longest) for _ in range(12)]
        alice.running(backlog[1])
        yield from _polling(alice, backlog[0], 5 * scale, "both cores solving")
        yield _progress_gap(alice, backlog[0], max(3 * scale, 1))
        with Connection(bob) as connection:
            _, seconds = connection.solve(small_trip(seconds=1))
        yield Figure("A 1 s job behind another key's twelve 10-minute solves", seconds, "s")
        yield _cancelling(alice, backlog[: max(round(10 * scale), 1)])


def _overheads_ms(client: Client, request: dict[str, Any], count: int) -> list[float]:
    """The pauses are random so that no timer of the service's can fall in step with the jobs."""
    overheads, rng = [], random.Random(0)
    with Connection(client) as connection:
        for _ in range(count):
            time.sleep(rng.uniform(0.02, 0.15))
            job, seconds = connection.solve(request)
            overheads.append(1000 * (seconds - job["result"]["solver"]["seconds"]))
    return overheads


def _polling(client: Client, job_id: str, seconds: float, state: str) -> Iterator[Figure]:
    def poll(_: int) -> list[float]:
        times: list[float] = []
        with Connection(client) as connection:
            while not times or time.perf_counter() < started + seconds:
                times.append(connection.timed("GET", f"/v1/jobs/{job_id}")[1])
        return times

    started = time.perf_counter()
    with ThreadPoolExecutor(POLLERS) as pool:
        times = [each for own in pool.map(poll, range(POLLERS)) for each in own]
    title = f"Polls on {POLLERS} connections, {state}"
    yield Figure(title, len(times) / (time.perf_counter() - started), "a second")
    yield Figure(f"{title}: p99", 1000 * percentile(times, 99), "ms")


def _progress_gap(client: Client, job_id: str, seconds: float) -> Figure:
    seen, deadline = [], time.monotonic() + seconds
    while time.monotonic() < deadline:
        seen.append((client.job(job_id)["progress"], time.monotonic()))
        time.sleep(0.02)
    spells = [[at for _, at in same] for _, same in groupby(seen, lambda each: each[0])]
    longest = max(spell[-1] - spell[0] for spell in spells)
    return Figure("Longest time with no new progress", longest, "s", at_most=1)


def _cancelling(client: Client, job_ids: list[str]) -> Figure:
    times = []
    with Connection(client) as connection:
        for job_id in job_ids:
            client.running(job_id)
            times.append(connection.timed("POST", f"/v1/jobs/{job_id}/cancel")[1])
    return Figure(f"Cancelling a running job: slowest of {len(times)}", max(times), "s", at_most=1)
