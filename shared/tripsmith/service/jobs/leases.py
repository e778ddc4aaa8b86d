"""A worker's hold on a job. Every write carries the lease's token, so a late one is refused."""

import secrets
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from msgspec.structs import astuple
from redis import Redis

from tripsmith.model.itinerary import Result
from tripsmith.service.jobs.connection import run_script
from tripsmith.service.jobs.inputs import Inputs
from tripsmith.service.jobs.job import JobError, Progress
from tripsmith.service.jobs.migration import read_stored
from tripsmith.service.jobs.packing import pack_result
from tripsmith.service.jobs.record import RECORD_FORMAT, Status, Stored
from tripsmith.service.jobs.replication import ReplicaBehindError, run_replicated
from tripsmith.shapes import encode

MAX_ATTEMPTS = 3

LeaseState = Literal["held", "cancelled", "lost"]


@dataclass(frozen=True)
class Report:
    """What a worker has to say of a job. A part that is None leaves the stored one alone."""

    progress: Progress | None = None
    result: Result | None = None
    error: JobError | None = None
    label: str | None = None
    """How a trip is listed once it has this result."""


@dataclass(frozen=True)
class Lease:
    redis: Redis
    token: str
    seconds: float
    stored: Stored

    @property
    def job_id(self) -> str:
        return self.stored.record.id

    @cached_property
    def inputs(self) -> Inputs:
        return Inputs(self.stored)

    def renew(self, report: Report) -> LeaseState:
        arguments = self._arguments(report) | {"lease_ms": _ms(self.seconds)}
        state: LeaseState = run_script(
            self.redis, "renew", pack_result(report.result), **arguments
        ).decode()
        return state

    def finish(self, status: Status, report: Report) -> bool:
        """False if the job is no longer this worker's to finish."""
        result = pack_result(report.result)
        # An earlier record's parts stay as they are, or they would be migrated twice.
        repacked = self.inputs.repacked(
            result if self.stored.record.format == RECORD_FORMAT else b""
        )
        arguments = self._arguments(report) | {"status": status, "label": report.label}
        try:
            return bool(run_replicated(self.redis, "finish", result, repacked, **arguments))
        except ReplicaBehindError as unconfirmed:  # At worst a failover has the job solved again.
            return bool(unconfirmed.reply)

    def hand_back(self) -> bool:
        """Return the job to the front of its client's line without using up an attempt."""
        return bool(run_script(self.redis, "hand_back", **self._arguments(Report())))

    def _arguments(self, report: Report) -> dict[str, object]:
        return {
            "id": self.job_id,
            "token": self.token,
            "progress": report.progress and encode(astuple(report.progress)).decode(),
            "error": report.error and encode(report.error).decode(),
        }


def claim(
    redis: Redis, queue: str, lease_seconds: float, worker: str | None = None
) -> Lease | None:
    """Answer a message from one of Celery's queues: take the job whose turn it is, if any."""
    token = secrets.token_hex(16)
    reply = run_script(
        redis, "claim", queue=queue, token=token, lease_ms=_ms(lease_seconds), worker=worker
    )
    return Lease(redis, token, lease_seconds, read_stored(*reply)) if reply else None


def reclaim_expired(redis: Redis) -> dict[str, str]:
    """Take jobs from workers that have gone silent. Gives each job's new status."""
    message = f"The job's worker died or stalled on each of {MAX_ATTEMPTS} attempts."
    error = encode(JobError("worker_lost", message)).decode()
    reply = run_script(redis, "reclaim", max_attempts=MAX_ATTEMPTS, error=error)
    return {job_id.decode(): status.decode() for job_id, status in reply}


def due_calls(redis: Redis) -> list[tuple[str, bool]]:
    """The queues that the caller must send a message to, and whether their last one was lost."""
    return [(queue.decode(), bool(was_lost)) for queue, was_lost in run_script(redis, "due_calls")]


def forget_old_jobs(redis: Redis, ttl_seconds: float) -> int:
    """Forget a batch of the jobs that finished too long ago. Gives how many it looked at."""
    return int(run_script(redis, "expire", ttl_ms=_ms(ttl_seconds)))


def _ms(seconds: float) -> int:
    return round(seconds * 1000)
