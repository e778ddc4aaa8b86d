"""A worker's hold on a job. Every write carries the lease's token, so a late one is refused."""

import json
import secrets
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal

from redis import Redis

from tripsmith.model.itinerary import Result
from tripsmith.service.jobs.connection import run_script
from tripsmith.service.jobs.job import progress_to_stored, record_fields, result_to_stored, to_json
from tripsmith.service.jobs.packing import unpack
from tripsmith.service.jobs.replication import ReplicaBehindError, replicated
from tripsmith.service.jobs.stored_trip import load_trip, repack

MAX_ATTEMPTS = 3

LeaseState = Literal["held", "cancelled", "lost"]


@dataclass(frozen=True)
class Report:
    """What a worker has to say of a job. A part that is None leaves the stored one alone."""

    progress: dict[str, Any] | None = None
    result: Result | None = None
    error: dict[str, Any] | None = None


@dataclass(frozen=True)
class Lease:
    redis: Redis
    job_id: str
    token: str
    seconds: float
    attempt: int
    client: str
    request_id: str | None
    record_format: int
    stored_trip: bytes
    stored_matrix: bytes | None
    stored_request: bytes
    notes: dict[str, Any] | None

    @property
    def trip(self) -> dict[str, Any]:
        return load_trip(unpack(self.stored_trip), self.stored_matrix)

    def renew(self, report: Report) -> LeaseState:
        result = result_to_stored(report.result, self.record_format)
        arguments = self._arguments(report) | {"lease_ms": _ms(self.seconds)}
        state: LeaseState = run_script(self.redis, "renew", result, **arguments).decode()
        return state

    def finish(self, status: str, report: Report) -> bool:
        """False if the job is no longer this worker's to finish."""
        result = result_to_stored(report.result, self.record_format)
        kept_with = result if self.record_format > 1 else b""
        repacked = repack(self.stored_trip, self.stored_request, kept_with)
        arguments = self._arguments(report) | {"status": status}
        # At worst a failover has the job solved again, so a replica that lags is not waited out.
        with suppress(ReplicaBehindError), replicated(self.redis) as writer:
            is_stored = run_script(writer, "finish", result, *repacked, **arguments)
        return bool(is_stored)

    def hand_back(self) -> bool:
        """Return the job to the front of its client's line without using up an attempt."""
        return bool(run_script(self.redis, "hand_back", **self._arguments(Report())))

    def _arguments(self, report: Report) -> dict[str, Any]:
        return {
            "id": self.job_id,
            "token": self.token,
            "progress": progress_to_stored(report.progress, self.record_format),
            "error": to_json(report.error).decode() if report.error else None,
        }


def claim(
    redis: Redis, queue: str, lease_seconds: float, worker: str | None = None
) -> Lease | None:
    """Answer a message from one of Celery's queues: take the job whose turn it is, if any."""
    token = secrets.token_hex(16)
    reply = run_script(
        redis, "claim", queue=queue, token=token, lease_ms=_ms(lease_seconds), worker=worker
    )
    if not reply:
        return None
    pairs, (trip, matrix), request, notes = reply
    record = record_fields(pairs)
    return Lease(
        redis,
        record["id"],
        token,
        lease_seconds,
        attempt=int(record["attempts"]),
        client=record["client"],
        request_id=record.get("request_id"),
        record_format=int(record["format"]),
        stored_trip=trip,
        stored_matrix=matrix,
        stored_request=request or b"",
        notes=notes and json.loads(unpack(notes)),
    )


def reclaim_expired(redis: Redis) -> dict[str, str]:
    """Take jobs from workers that have gone silent. Gives each job's new status."""
    message = f"The job's worker died or stalled on each of {MAX_ATTEMPTS} attempts."
    error = to_json({"code": "worker_lost", "message": message}).decode()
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
