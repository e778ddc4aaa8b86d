"""From a request for one edit of a 40-place trip to the reply that holds the new plan."""

import json
import random
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.figures import Figure, percentile
from benchmarks.pace.trips import PACES, hotels_of, places_of
from benchmarks.service.connection import Connection
from tests.support.stack import Client, Stack, small_trip
from tests.support.trips import LUNCH
from tripsmith.model.itinerary import Result
from tripsmith.shapes import from_json

PLACES = 40
DAYS = (3, 5, 7)
TARGET_MS = 150

Edit = tuple[str, str, dict[str, Any]]
"""Its kind, its parent's id and the revision."""


def measure(folder: Path, scale: float) -> Iterator[Figure]:
    with Stack(folder, workers=2) as stack:
        rng = random.Random(0)
        edits = [each for _ in range(max(round(9 * scale), 1)) for each in sample_edits(stack, rng)]
        yield from _figures(stack, edits, "idle")
        backlog = [stack.submit(small_trip(seconds=600)) for _ in range(6)]
        stack.running(backlog[1])
        yield from _figures(stack, edits, "behind its own long solves")


def sample_edits(client: Client, rng: random.Random) -> Iterator[Edit]:
    """One of each kind, to a new trip through London."""
    extra, *places = rng.sample(places_of("london"), PLACES + 1)
    days, hotel = rng.choice(DAYS), rng.choice(hotels_of("london"))
    request = {"hotel": hotel, "places": places, "days": days, "start_date": "2027-05-04"}
    job = client.solve(request | {"pace": rng.choice(PACES), "breaks": [LUNCH]})
    day_of = from_json(Result, job["result"]).day_of
    stop = rng.choice([p["id"] for p in places if p["id"] in day_of and "opening_hours" not in p])
    today = [id_ for id_, day in day_of.items() if day == 2]
    revisions = {
        "add": [extra | {"priority": 2}],
        "remove": [rng.choice(list(day_of))],
        "move": [{"id": stop, "day": day_of[stop] % days + 1}],
        "set": {"end_time": "19:00"},
        "now": {"day": 2, "time": "13:00", "done": today[:1]},
    }
    for place in job["result"]["skipped"]:
        if remedies := place.get("remedies"):
            revisions.setdefault("remedy", {"id": place["id"]} | remedies[0])
    yield from ((kind, job["id"], {kind: value}) for kind, value in revisions.items())


def _figures(client: Client, edits: list[Edit], state: str) -> Iterator[Figure]:
    """The pauses are random so that no timer of the service's can fall in step with the edits."""
    totals, solves, rng = [], [], random.Random(0)
    with Connection(client) as connection:
        for kind, parent_id, revision in edits:
            time.sleep(rng.uniform(0.02, 0.1))
            reply, seconds = connection.timed("POST", f"/v1/jobs/{parent_id}/revise", revision, 60)
            job = json.loads(reply)
            if job["status"] != "succeeded":
                raise RuntimeError(f"A revision with `{kind}` is {job['status']}: {job['error']}")
            totals.append(1000 * seconds)
            solves.append(1000 * job["result"]["solver"]["seconds"])
    title = f"{len(edits)} edits, {state}"
    yield Figure(f"{title}: median", percentile(totals, 50), "ms", at_most=TARGET_MS)
    yield Figure(f"{title}: p95", percentile(totals, 95), "ms", at_most=TARGET_MS)
    yield Figure(f"{title}: the solve's median", percentile(solves, 50), "ms")
