"""Listing trips, and what a trip takes however often it is edited."""

import json
import random
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.figures import Figure
from benchmarks.service.connection import Connection
from benchmarks.service.revisions import sample_edits
from tests.support.stack import Stack
from tripsmith.service.jobs.refusals import MEGABYTE

TRIPS = 1_000
PAGE_TARGET_MS = 50
EDITS = 250
"""More than a trip remembers, so it has stopped growing."""


def measure(folder: Path, scale: float) -> Iterator[Figure]:
    with Stack(folder, workers=2) as stack, Connection(stack) as connection:

        def keep(job_id: str) -> Any:
            return json.loads(connection.timed("POST", "/v1/trips", {"job_id": job_id})[0])

        job_id, before = next(sample_edits(stack, random.Random(0)))[1], _stored_bytes(stack)
        trip, count = keep(job_id), round(EDITS * scale)
        for number in range(count):
            note = {"id": trip["request"]["places"][number % 40]["id"], "note": f"Edit {number}"}
            connection.timed("POST", f"/v1/trips/{trip['id']}/edits", {"update": [note]}, 60)
        time.sleep(1)  # For the sweep.
        grown = (_stored_bytes(stack) - before) / MEGABYTE
        yield Figure(f"A trip with its jobs, after {count} edits", grown, "MB")

        for _ in range(round(TRIPS * scale) - 1):
            keep(job_id)
        for query in ("limit=50", f"limit={TRIPS}", "metadata.user=nobody"):
            times = [1000 * connection.timed("GET", f"/v1/trips?{query}")[1] for _ in range(40)]
            title = f"Listing {round(TRIPS * scale):,}, `{query}`: median"
            yield Figure(title, median(times), "ms", at_most=PAGE_TARGET_MS)


def _stored_bytes(stack: Stack) -> float:
    return float(stack.metric("client_stored_bytes", client="anonymous"))
