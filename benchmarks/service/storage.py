"""What a job costs Redis."""

import random
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks import reference
from benchmarks.figures import Figure
from benchmarks.service.connection import Connection, solve_all
from tests.support.deployment import Deployment

JOBS = 20
LARGE_PLACES = 1_000
WATCHED_SECONDS = 5
TARGET_KILOBYTES = {"from a catalog": 5.87, "with a matrix of its own": 7.24}


def measure(folder: Path, scale: float) -> Iterator[Figure]:
    sent = reference.paper_cases()["figure1-n87"]["request"]
    named = {name: sent[name] for name in ("days", "weekday", "weights")}
    named |= {"catalog": "yogyakarta", "hotel": sent["hotel"]["id"]}
    named |= {"places": [place["id"] for place in sent["places"]]}
    count = max(round(JOBS * scale), 1)
    with Deployment(folder, catalogs=reference.folder() / "catalogs") as service:
        redis = service.redis.connection
        service.add_worker()
        solve_all(service, [_brief(named, 0)], at_once=1)  # It stores the catalog's matrix.
        for kind, requests in (
            ("from a catalog", [named] * count),
            ("with a matrix of its own", [_with_slower_legs(sent, n) for n in range(count)]),
        ):
            stored = _stored_bytes(service)
            solve_all(service, list(map(_brief, requests, range(count))), at_once=2)
            stored = _stored_bytes(service) - stored
            name, target = f"A finished job of 87 places {kind}", TARGET_KILOBYTES[kind]
            yield Figure(name, stored / count / 1000, "kB", at_most=target)

        job_id = service.submit(named | {"solver": {"time_limit_seconds": 600}})
        service.running(job_id)
        time.sleep(2 * WATCHED_SECONDS * scale)
        written = redis.info()["aof_current_size"]
        time.sleep(WATCHED_SECONDS)
        written = redis.info()["aof_current_size"] - written
        yield Figure(
            "Written to disk each second of its long search", written / WATCHED_SECONDS / 1000, "kB"
        )
        service.cancel(job_id)
        service.workers[0].stop()
        yield from _queued_from_a_large_catalog(service, count)


def _brief(request: dict[str, Any], seed: int) -> dict[str, Any]:
    return request | {"solver": {"time_limit_seconds": 0.1, "seed": seed}}


def _with_slower_legs(request: dict[str, Any], seconds: int) -> dict[str, Any]:
    """Equal matrices would be stored only once."""
    matrix = request["travel"]["matrix"]
    rows = [[cell and cell + seconds for cell in row] for row in matrix["seconds"]]
    return request | {"travel": {"matrix": matrix | {"seconds": rows}}}


def _queued_from_a_large_catalog(service: Deployment, count: int) -> Iterator[Figure]:
    rng, ids = random.Random(0), [f"p{n}" for n in range(LARGE_PLACES + 1)]
    places = "id,lat,lon\n" + "".join(f"{id_},48.85,{2 + rng.random() / 2:.5f}\n" for id_ in ids)
    rows = (",".join([a, *(str(rng.randrange(60, 3_600)) for _ in ids)]) for a in ids)
    matrix = "\n".join([",".join(["id", *ids]), *rows])
    files = {"places": ("places.csv", places), "travel_seconds": ("travel_seconds.csv", matrix)}
    service.put("/v1/catalogs/large", files=files).raise_for_status()
    request = {"catalog": "large", "hotel": ids[0], "places": ids[1:], "days": 30}
    request |= {"coverage": "balanced"}
    with Connection(service) as connection:
        connection.timed("POST", "/v1/jobs", request)
        stored = _stored_bytes(service)
        seconds = [connection.timed("POST", "/v1/jobs", request)[1] for _ in range(count)]
    kind = f"of {LARGE_PLACES:,} places from a catalog with a matrix"
    yield Figure(
        f"A further queued job {kind}", (_stored_bytes(service) - stored) / count / 1000, "kB"
    )
    yield Figure("A submit of that job", 1000 * median(seconds), "ms")


def _stored_bytes(service: Deployment) -> int:
    redis = service.redis.connection
    return sum(redis.memory_usage(key, samples=0) or 0 for key in redis.keys("tripsmith:*"))
