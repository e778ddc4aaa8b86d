"""Fills Flower's tasks from the jobs' records.

Celery's own events cannot tell of a job that is queued, or that was cancelled, or whose worker was
killed, and they are lost while Flower is down.
"""

import logging
import time
from collections.abc import Callable
from datetime import datetime
from functools import partial
from typing import Any

from celery import states
from redis import Redis, RedisError

from tripsmith.service.jobs.job import Job
from tripsmith.service.jobs.monitoring import check_writable
from tripsmith.service.jobs.overview import OwnedJob, activity, read_jobs
from tripsmith_worker.broker import SOLVE_TASK

POLL_SECONDS = 0.5
MAX_TASKS = 10_000
_OVERLAP_MS = 2_000
"""Clocks differ across a failover."""

_STATES = {
    "queued": states.PENDING,
    "running": states.STARTED,
    "succeeded": states.SUCCESS,
    "failed": states.FAILURE,
    "cancelled": states.REVOKED,
}
_EVENTS = {
    states.STARTED: "task-started",
    states.SUCCESS: "task-succeeded",
    states.FAILURE: "task-failed",
    states.REVOKED: "task-revoked",
    states.RETRY: "task-retried",
}

log = logging.getLogger(__name__)


class TaskMirror:
    def __init__(self, redis: Redis, state: Any, call_in_loop: Callable[..., None]) -> None:
        """`state` is Flower's, which only its event loop may touch."""
        self._redis = redis
        self._state = state
        self._call_in_loop = call_in_loop
        self._since_ms = 0
        self._queued: set[str] = set()
        self._running: set[str] = set()

    def run(self) -> None:
        while True:
            try:
                self._poll()
                check_writable(self._redis)  # Only a write notices a primary that was demoted.
            except RedisError:
                pass
            except Exception:
                log.exception("Reading the jobs failed")
            time.sleep(POLL_SECONDS)

    def _poll(self) -> None:
        now = activity(self._redis, self._since_ms, MAX_TASKS // 2)
        changed = now.running | now.finished | self._running | (now.queued ^ self._queued)
        jobs = sorted(read_jobs(self._redis, changed), key=lambda each: each.job.position)
        deleted = (self._queued | self._running) & changed - {each.job.id for each in jobs}
        self._call_in_loop(partial(self._show, jobs, deleted, is_history=not self._since_ms))
        # By the records, which are newer than the lists of ids.
        statuses = {each.job.id: each.job.status for each in jobs}
        self._running = {job_id for job_id, status in statuses.items() if status == "running"}
        self._queued -= changed
        self._queued |= {job_id for job_id, status in statuses.items() if status == "queued"}
        self._since_ms = now.now_ms - _OVERLAP_MS

    def _show(self, jobs: list[OwnedJob], deleted: set[str], is_history: bool) -> None:
        for each in jobs:
            fields = _task_fields(each)
            if each.worker:
                fields["worker"] = self._state.get_or_create_worker(each.worker)[0]
            self._update(each.job.id, fields, is_counted=not is_history)
        for job_id in deleted & self._state.tasks.keys():
            fields = {"state": states.REVOKED, "result": "deleted", "revoked": time.time()}
            self._update(job_id, fields, is_counted=True)

    def _update(self, job_id: str, fields: dict[str, Any], is_counted: bool) -> None:
        evicted = self._state._eviction_candidate(job_id)
        task = self._state.get_or_create_task(job_id)[0]
        before = task.state, task.started
        vars(task).update(fields)
        self._state._seen_types.add(SOLVE_TASK)
        self._state._index_task(task, evicted)
        if not (is_counted and task.worker) or before == (task.state, task.started):
            return
        events = ["task-received", "task-started"] if task.started != before[1] else []
        if task.state in _EVENTS and task.state != states.STARTED:
            events.append(_EVENTS[task.state])
        for event in events:
            runtime = task.runtime if event == "task-succeeded" else None
            name = task.worker.hostname
            self._state.counter[name][event] += 1
            self._state.metrics.observe_task(name, {"type": event, "runtime": runtime}, task)


def _task_fields(owned: OwnedJob) -> dict[str, Any]:
    job = owned.job
    is_retried = job.status == "queued" and job.started_at
    started, finished = _seconds(job.started_at), _seconds(job.finished_at)
    return {
        "name": SOLVE_TASK,
        "state": states.RETRY if is_retried else _STATES[job.status],
        "args": repr((job.id,)),
        "kwargs": repr({"client": owned.client}),
        "result": _outcome(job),
        "exception": job.error and f"{job.error['code']}: {job.error['message']}",
        "retries": max(job.attempts - 1, 0),
        "received": _seconds(job.created_at),
        "started": started,
        "succeeded": finished if job.status == "succeeded" else None,
        "failed": finished if job.status == "failed" else None,
        "revoked": finished if job.status == "cancelled" else None,
        "timestamp": finished or started or _seconds(job.created_at),
        "runtime": finished and started and finished - started,
    }


def _outcome(job: Job) -> str:
    if job.error:
        return str(job.error["code"])
    if job.status == "running":
        return f"{job.progress['fraction']:.0%}, {job.progress['iterations']:,} iterations"
    return job.status


def _seconds(moment: datetime | None) -> float | None:
    return moment.timestamp() if moment else None
