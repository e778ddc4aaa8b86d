"""Jobs across all clients, for the operator's commands and for Flower."""

import heapq
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

from redis import Redis

from tripsmith.service.jobs.connection import KEY_PREFIX, run_script
from tripsmith.service.jobs.job import Job
from tripsmith.service.jobs.migration import read_stored
from tripsmith.service.jobs.record import NewerRecordError
from tripsmith.service.jobs.store import JobStore

_BATCH = 200


def activity(redis: Redis, since_ms: int, most_finished: int) -> tuple[int, set[str], set[str]]:
    """Redis's time, the queued jobs, and those that run or have finished after `since_ms`."""
    now_ms, *groups = run_script(redis, "activity", since_ms=since_ms, most=most_finished)
    queued, running, finished = ({job_id.decode() for job_id in ids} for ids in groups)
    return now_ms, queued, running | finished


def read_jobs(redis: Redis, job_ids: Iterable[str]) -> Iterator[Job]:
    """Those that exist, and that this release can read, without their results."""
    remaining = iter(job_ids)
    while batch := list(islice(remaining, _BATCH)):
        for reply in run_script(redis, "read_jobs", ids=batch):
            with suppress(NewerRecordError):
                yield Job.of(read_stored(*reply))


def stored_clients(redis: Redis) -> list[str]:
    """Whoever has anything stored. It scans every key, so it is not for requests."""
    patterns = ("jobs:*:all", "trips:*", "catalogs:*", "charges:*")
    keys = (key for each in patterns for key in redis.scan_iter(KEY_PREFIX + each, count=5_000))
    return sorted({key.decode().split(":")[2] for key in keys})


def count_jobs(redis: Redis, client: str, status: str = "all") -> int:
    return int(redis.zcard(f"{KEY_PREFIX}jobs:{client}:{status}"))


def owner_of_trip(redis: Redis, trip_id: str) -> str | None:
    client: Any = redis.hget(f"{KEY_PREFIX}kept:{trip_id}", "client")
    return client.decode() if client else None


def newest_jobs(redis: Redis, clients: Iterable[str], status: str | None, limit: int) -> list[Job]:
    jobs = (job for client in clients for job in JobStore(redis, client).newest(limit, status))
    return heapq.nlargest(limit, jobs, key=lambda job: job.position)
