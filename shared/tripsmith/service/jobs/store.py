"""What a client can do with its own jobs."""

import hashlib
import uuid
from dataclasses import dataclass
from typing import Any

from redis import Redis

from tripsmith.service.jobs.connection import run_script
from tripsmith.service.jobs.job import Job, to_json


class TooManyJobsError(Exception):
    """The client has as many unfinished jobs as it may."""


class KeyReusedError(Exception):
    """The idempotency key already stands for a different request."""


@dataclass(frozen=True)
class Idempotency:
    key: str
    fingerprint: str
    """A digest of the request."""


@dataclass(frozen=True)
class Webhook:
    url: str
    secret: str


@dataclass(frozen=True)
class JobSpec:
    """All that is stored of a request. A short one may overtake other clients' long solves."""

    trip: dict[str, Any]
    is_short: bool
    metadata: Any = None
    webhook: Webhook | None = None
    idempotency: Idempotency | None = None


class JobStore:
    """Another client's job reads as missing."""

    def __init__(self, redis: Redis, client: str) -> None:
        self._redis = redis
        self._client = client

    def submit(self, spec: JobSpec, max_unfinished: int) -> tuple[Job, bool]:
        """Store a job and wake a worker. Gives the job, and False if it is an earlier one."""
        record = {
            "id": str(uuid.uuid4()),
            "length": "short" if spec.is_short else "long",
            "metadata": to_json(spec.metadata).decode(),
        }
        if spec.webhook:
            receiver = _digest(spec.webhook.url.partition("?")[0])
            record["webhook_url"] = spec.webhook.url
            record["webhook_secret"] = spec.webhook.secret
            record["outbox"] = f"{self._client}:{receiver}"
        if spec.idempotency:
            record["idempotency_key"] = _digest(spec.idempotency.key)
            record["fingerprint"] = spec.idempotency.fingerprint
        reply = self._run("submit", to_json(spec.trip), record=record, limit=max_unfinished)
        if reply is None:
            raise TooManyJobsError
        job = _repeated(reply)
        return job, job.id == record["id"]

    def find_repeat(self, idempotency: Idempotency) -> Job | None:
        """The job that this key and request already made."""
        key = _digest(idempotency.key)
        reply = self._run("find_repeat", key=key, fingerprint=idempotency.fingerprint)
        return _repeated(reply) if reply else None

    def get(self, job_id: str) -> Job | None:
        return _job(self._run("get", id=job_id))

    def newest(self, limit: int, status: str | None = None, before: int | None = None) -> list[Job]:
        """Jobs without their results, from just below the position `before`."""
        start = "+inf" if before is None else f"({before}"
        records = self._run("list", status=status or "all", start=start, limit=limit)
        return [Job.from_record(record) for record in records]

    def cancel(self, job_id: str) -> Job | None:
        """Cancel a queued job, or ask a running one's worker to stop."""
        return _job(self._run("cancel", id=job_id))

    def force_cancel(self, job: Job) -> Job | None:
        """Cancel without the worker, keeping the last plan that it stored."""
        result = job.result
        if result:
            result["solver"]["stopped_by"] = "cancelled"
        return _job(self._run("cancel", to_json(result) if result else b"", id=job.id, force=True))

    def delete(self, job_id: str) -> bool:
        return bool(self._run("delete", id=job_id))

    def redeliver(self, job_id: str) -> Job | None:
        """Start a finished job's webhook afresh. Any other job is left as it is."""
        return _job(self._run("redeliver", id=job_id))

    def throttle(self, requests_per_minute: int) -> float:
        """Count one request. Gives 0, or the seconds until one will be allowed."""
        return int(self._run("throttle", per_minute=requests_per_minute)) / 1000

    def _run(self, script: str, payload: bytes = b"", **arguments: Any) -> Any:
        return run_script(self._redis, script, payload, client=self._client, **arguments)


def _job(reply: Any) -> Job | None:
    return Job.from_record(*reply) if reply else None


def _repeated(reply: Any) -> Job:
    if reply == b"key_reused":
        raise KeyReusedError
    return Job.from_record(*reply)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="surrogatepass")).hexdigest()[:32]
