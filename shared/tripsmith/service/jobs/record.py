"""A job as Redis holds it. lua/library/records.lua lists the keys."""

from typing import Literal

import msgspec

RECORD_FORMAT = 3
"""Raise it when what is stored changes meaning, and add a step to migration.py."""

Status = Literal["queued", "running", "succeeded", "failed", "cancelled"]
WebhookStatus = Literal["pending", "delivered", "given_up"]


class NewerRecordError(Exception):
    """A later version of Tripsmith wrote this record."""


class Record(msgspec.Struct, frozen=True):
    """The job's hash, less its secrets and what only the scripts read."""

    format: int
    id: str
    client: str
    position: int
    status: Status
    attempts: int
    created_ms: int
    metadata: str
    """JSON, as are the next two."""
    error: str = ""
    progress: str = "[]"
    """Values alone: a hash takes a third of the memory while none of its own is over 64 bytes."""
    plan_version: int = 0
    started_ms: int | None = None
    finished_ms: int | None = None
    parent_id: str | None = None
    trip_id: str | None = None
    trip_version: int | None = None
    request_id: str | None = None
    worker: str | None = None
    outbox: str | None = None
    webhook_status: WebhookStatus = "pending"
    webhook_attempts: int = 0
    webhook_error: str | None = None
    webhook_due_ms: int | None = None


class Parts(msgspec.Struct, frozen=True):
    """Those of the large parts of a job, or a trip's version, that were read. All are packed."""

    result: bytes | None = None
    trip: bytes | None = None
    request: bytes | None = None
    notes: bytes | None = None
    matrix: bytes | None = None


class Stored(Parts, frozen=True, kw_only=True):
    record: Record
