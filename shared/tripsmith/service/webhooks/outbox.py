"""Webhooks that are owed. They wait in Redis, so retries outlive any process."""

import secrets
from dataclasses import dataclass, field

from msgspec import Raw
from msgspec.structs import replace
from redis import Redis

from tripsmith.service.jobs.connection import run_script
from tripsmith.service.jobs.job import Job
from tripsmith.service.jobs.migration import read_stored
from tripsmith.service.jobs.replication import run_replicated
from tripsmith.shapes import encode


@dataclass(frozen=True)
class Delivery:
    """One attempt. `failures` and `age_seconds` count from the job's end or its last redelivery."""

    job: Job
    url: str = field(repr=False)
    secret: str = field(repr=False)
    token: str
    failures: int
    age_seconds: float

    @property
    def message_id(self) -> str:
        """The same on every attempt, so that a receiver can drop repeats."""
        return f"msg_{self.job.id}"

    def body(self) -> bytes:
        event = {"type": f"job.{self.job.status}", "timestamp": self.job.finished_at}
        return encode(event | {"data": Raw(self.job.to_json())})


def due_outboxes(redis: Redis) -> list[str]:
    """Each is named `<client>:<receiver>`. The one that has waited longest comes first."""
    return [name.decode() for name in run_script(redis, "due_outboxes")]


def claim_delivery(redis: Redis, outbox: str, lease_seconds: float) -> Delivery | None:
    token, lease_ms = secrets.token_hex(16), round(lease_seconds * 1000)
    reply = run_replicated(redis, "claim_delivery", outbox=outbox, token=token, lease_ms=lease_ms)
    if not reply:
        return None
    stored, url, secret, failures, age_ms = reply
    job = Job.of(read_stored(*stored))
    # While an attempt is under way, the stored due time is only its lease.
    job = replace(job, webhook=job.webhook and replace(job.webhook, next_attempt_at=None))
    return Delivery(job, url.decode(), secret.decode(), token, int(failures), age_ms / 1000)


def settle(redis: Redis, delivery: Delivery, error: str | None, retry_seconds: float | None) -> str:
    """Record an attempt's end, and give the webhook's new status."""
    status = "delivered" if error is None else "given_up" if retry_seconds is None else "pending"
    run_script(
        redis,
        "settle_delivery",
        id=delivery.job.id,
        token=delivery.token,
        status=status,
        error=error,
        retry_ms=round((retry_seconds or 0) * 1000),
    )
    return status
