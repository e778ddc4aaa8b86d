"""Jobs across all clients, for the operator's commands and for Flower."""

import heapq
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

from redis import Redis

from tripsmith.service.jobs.connection import KEY_PREFIX, run_script
from tripsmith.service.jobs.job import Job, NewerRecordError, record_fields

_BATCH = 200


@dataclass(frozen=True)
class OwnedJob:
    job: Job
    """Without its result."""
    client: str
    worker: str | None
    """The one that last claimed it."""


@dataclass(frozen=True)
class Activity:
    now_ms: int
    running: set[str]
    queued: set[str]
    finished: set[str]


def activity(redis: Redis, since_ms: int, most_finished: int) -> Activity:
    """The ids of all unfinished jobs, and of the latest that finished after `since_ms`."""
    now_ms, *groups = run_script(redis, "activity", since_ms=since_ms, most=most_finished)
    return Activity(now_ms, *({job_id.decode() for job_id in ids} for ids in groups))


def read_jobs(redis: Redis, job_ids: Iterable[str]) -> Iterator[OwnedJob]:
    """Those that exist, and that this release can read."""
    remaining = iter(job_ids)
    while batch := list(islice(remaining, _BATCH)):
        for pairs in filter(None, run_script(redis, "read_jobs", ids=batch)):
            record = record_fields(pairs)
            try:
                yield OwnedJob(Job.from_record(pairs), record["client"], record.get("worker"))
            except NewerRecordError:
                continue


def stored_clients(redis: Redis) -> list[str]:
    """Whoever has a job, a catalog or a charge. It scans every key, so it is not for requests."""
    patterns = ("jobs:*:all", "catalogs:*", "charges:*")
    keys = (key for each in patterns for key in redis.scan_iter(KEY_PREFIX + each, count=5_000))
    return sorted({key.decode().split(":")[2] for key in keys})


def count_jobs(redis: Redis, client: str, status: str = "all") -> int:
    return int(redis.zcard(f"{KEY_PREFIX}jobs:{client}:{status}"))


def newest_jobs(
    redis: Redis, clients: Iterable[str], status: str | None, limit: int
) -> list[OwnedJob]:
    positions = (
        (position, job_id.decode())
        for client in clients
        for job_id, position in _newest(redis, f"jobs:{client}:{status or 'all'}", limit)
    )
    return list(read_jobs(redis, (job_id for _, job_id in heapq.nlargest(limit, positions))))


def _newest(redis: Redis, index: str, limit: int) -> Any:
    return redis.zrange(KEY_PREFIX + index, -limit, -1, withscores=True)
