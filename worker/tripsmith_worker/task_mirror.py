"""Tells Flower of jobs, by task events that are made from their records.

Celery's own events know nothing of jobs, least of all of one that is queued, or was cancelled, or
whose worker was killed. And they are lost while Flower is down.
"""

import logging
import time
from collections.abc import Callable, Iterator, Mapping

from redis import Redis, RedisError

from tripsmith.service.jobs.job import Job
from tripsmith.service.jobs.overview import activity, read_jobs
from tripsmith_worker.broker import SOLVE_TASK

POLL_SECONDS = 0.5
MAX_TASKS = 10_000
_OVERLAP_MS = 2_000
"""Clocks differ across a failover."""
_ENDINGS = {"succeeded": "succeeded", "failed": "failed", "cancelled": "revoked"}

Event = Mapping[str, object]

log = logging.getLogger(__name__)


def mirror_tasks(redis: Redis, on_event: Callable[[Event], None]) -> None:
    told: dict[str, Job] = {}
    since_ms = 0
    while True:
        try:
            now_ms, queued, active = activity(redis, since_ms, MAX_TASKS // 2)
            settled = {
                job.id: job
                for job in told.values()
                if job.is_finished or (job.status == "queued" and job.id in queued)
            }
            unsettled = (queued | active | told.keys()) - settled.keys()
            jobs = {job.id: job for job in read_jobs(redis, unsettled)}
            for job in sorted(jobs.values(), key=lambda job: job.position):
                for event in _news(told.get(job.id), job):
                    on_event(event)
            for deleted in (told.keys() & unsettled) - jobs.keys():
                on_event({**_event("revoked", told[deleted], time.time()), "result": "deleted"})
            told = jobs | {id_: settled[id_] for id_ in settled.keys() & (queued | active)}
            since_ms = now_ms - _OVERLAP_MS
        except RedisError:
            pass
        except Exception:
            log.exception("Reading the jobs failed")
        time.sleep(POLL_SECONDS)


def _news(before: Job | None, job: Job) -> Iterator[Event]:
    is_new_start = job.started_at != (before and before.started_at)
    was_running = before is not None and before.status == "running"
    if before is None and not job.started_at:
        yield _event("sent", job, job.created_at.timestamp())
    if job.started_at and is_new_start:
        if was_running:
            yield _event("retried", job, job.started_at.timestamp())
        yield _event("received", job, job.created_at.timestamp())
        yield _event("started", job, job.started_at.timestamp())
    if job.finished_at:
        yield _event(_ENDINGS[job.status], job, job.finished_at.timestamp())
    elif job.status == "queued" and (was_running or is_new_start):
        yield _event("retried", job, time.time())
    elif before and before.progress != job.progress:
        # An event of a kind that Celery does not know sets that state, and counts as no start.
        yield _event("STARTED", job, time.time())


def _event(kind: str, job: Job, timestamp: float) -> Event:
    start, end = job.started_at, job.finished_at
    progress = f"{job.progress.fraction:.0%}, {job.progress.iterations:,} iterations"
    outcome = job.error.code if job.error else progress if job.status == "running" else job.status
    return {
        "type": f"task-{kind}",
        "uuid": job.id,
        "timestamp": timestamp,
        "clock": 0,
        "local_received": None,  # Or it would count as a heartbeat of the worker.
        "hostname": job.worker or "queue",
        **({} if job.worker else {"worker": None}),
        "name": SOLVE_TASK,
        "args": repr((job.id,)),
        "kwargs": repr({"client": job.client}),
        "received": job.created_at.timestamp(),
        "retries": max(job.attempts - 1, 0),
        "result": outcome,
        "exception": job.error and f"{job.error.code}: {job.error.message}",
        "runtime": (end - start).total_seconds()
        if start and end and kind in _ENDINGS.values()
        else None,
    }
