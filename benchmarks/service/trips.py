"""Editing and listing trips, and what a trip takes however often it is edited."""

import json
import random
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from benchmarks.figures import Figure, percentile
from benchmarks.service.connection import Connection
from benchmarks.service.revisions import TARGET_MS, sample_edits
from tests.support.stack import Stack
from tripsmith.service.jobs.refusals import MEGABYTE

TRIPS = 1_000
PAGE_TARGET_MS = 50
EDITS = 250
"""More than a trip remembers, so it has stopped growing."""

Call = tuple[str, str, Any]


def measure(folder: Path, scale: float) -> Iterator[Figure]:
    with Stack(folder, workers=2) as stack, Connection(stack) as connection:

        def keep(job_id: str) -> Any:
            return json.loads(connection.timed("POST", "/v1/trips", {"job_id": job_id})[0])

        def timed(title: str, calls: Sequence[Call], target_ms: int) -> Iterator[Figure]:
            times, before = [], _cpu_seconds(stack)
            for method, path, body in calls:
                reply, seconds = connection.timed(method, path, body, 60)
                if body and (edit := json.loads(reply)["edit"])["status"] != "applied":
                    raise RuntimeError(f"{body} is {edit['status']}: {edit['error']}")
                times.append(1000 * seconds)
            cpu_ms = 1000 * (_cpu_seconds(stack) - before) / len(calls)
            yield Figure(f"{title}: median", percentile(times, 50), "ms", at_most=target_ms)
            yield Figure(f"{title}: p95", percentile(times, 95), "ms", at_most=target_ms)
            yield Figure(f"{title}: the service's CPU time, mean", cpu_ms, "ms")

        rng = random.Random(0)
        edits = [each for _ in range(max(round(9 * scale), 1)) for each in sample_edits(stack, rng)]
        calls = [("POST", f"/v1/trips/{keep(job)['id']}/edits", edit) for _, job, edit in edits]
        yield from timed(f"{len(calls)} edits", calls, TARGET_MS)

        job_id, before = edits[0][1], _stored_bytes(stack)
        trip, count = keep(job_id), round(EDITS * scale)
        for number in range(count):
            note = {"id": trip["request"]["places"][number % 40]["id"], "note": f"Edit {number}"}
            connection.timed("POST", f"/v1/trips/{trip['id']}/edits", {"update": [note]}, 60)
        time.sleep(1)  # For the sweep.
        grown = (_stored_bytes(stack) - before) / MEGABYTE
        yield Figure(f"A trip with its jobs, after {count} edits", grown, "MB")

        for _ in range(round(TRIPS * scale) - len(calls) - 1):
            keep(job_id)
        for query in ("limit=50", f"limit={TRIPS}", "metadata.user=nobody"):
            pages = [("GET", f"/v1/trips?{query}", None)] * 40
            yield from timed(f"Listing {round(TRIPS * scale):,}, `{query}`", pages, PAGE_TARGET_MS)


def _stored_bytes(stack: Stack) -> float:
    return float(stack.metric("client_stored_bytes", client="anonymous"))


def _cpu_seconds(stack: Stack) -> float:
    return float(sum(sum(each.cpu_times()[:2]) for each in stack.family()))
