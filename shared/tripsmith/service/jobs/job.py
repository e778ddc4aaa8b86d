"""A job as its client sees it, read from the stored record."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, Self

from tripsmith.model.itinerary import Result
from tripsmith.service.jobs.dictionaries import RESULT_WORDS
from tripsmith.service.jobs.packing import pack, unpack_result
from tripsmith.shapes import encode

RECORD_FORMAT = 2
"""Raise it when stored fields change meaning, and keep reading every earlier format.

A job keeps the format that it was submitted in, so the api that accepted it can always read it.
"""

FINAL_STATUSES = ("succeeded", "failed", "cancelled")
STATUSES = ("queued", "running", *FINAL_STATUSES)
WEBHOOK_STATUSES = ("pending", "delivered", "given_up")

_NO_PROGRESS = {"fraction": 0.0, "best_fitness": None, "iterations": 0}


class NewerRecordError(Exception):
    """A later version of Tripsmith wrote this record, as happens during a rolling upgrade."""


@dataclass(frozen=True)
class Job:
    """It holds nothing secret. The result stays JSON, since most readers only pass it on."""

    id: str
    position: int
    """Its place among its client's jobs: later ones have higher positions."""
    status: str
    progress: dict[str, Any]
    error: dict[str, Any] | None
    attempts: int
    webhook: dict[str, Any] | None
    metadata: Any
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None
    result_json: bytes | None
    parent_id: str | None
    plan_version: int
    """It rises whenever a result is stored."""
    record_format: int

    @classmethod
    def from_record(
        cls, stored: bytes | Sequence[bytes], stored_result: bytes | None = None
    ) -> Self:
        """The record is a JSON object, or a flat list of names and values."""
        record = json.loads(stored) if isinstance(stored, bytes) else record_fields(stored)
        if int(record["format"]) > RECORD_FORMAT:
            raise NewerRecordError(record["id"])
        return cls(
            id=record["id"],
            position=int(record["position"]),
            status=record["status"],
            progress=_progress(json.loads(record.get("progress", "[]"))),
            error=json.loads(record.get("error", "null")),
            attempts=int(record["attempts"]),
            webhook=_webhook(record),
            metadata=json.loads(record["metadata"]),
            created_at=datetime.fromtimestamp(int(record["created_ms"]) / 1000, UTC),
            started_at=_moment(record.get("started_ms")),
            finished_at=_moment(record.get("finished_ms")),
            result_json=stored_result and unpack_result(stored_result),
            parent_id=record.get("parent_id"),
            plan_version=int(record.get("plan_version", 0)),
            record_format=int(record["format"]),
        )

    @property
    def is_finished(self) -> bool:
        return self.status in FINAL_STATUSES

    @property
    def result(self) -> dict[str, Any] | None:
        result: dict[str, Any] | None = json.loads(self.result_json or b"null")
        return result

    def summary(self) -> dict[str, Any]:
        """Everything on the wire but the result."""
        return {
            "id": self.id,
            "parent_id": self.parent_id,
            "status": self.status,
            "progress": self.progress,
            "error": self.error,
            "attempts": self.attempts,
            "webhook": self.webhook,
            "metadata": self.metadata,
            "created_at": timestamp(self.created_at),
            "started_at": timestamp(self.started_at),
            "finished_at": timestamp(self.finished_at),
        }

    def to_json(self) -> bytes:
        return splice(self.summary(), "result", self.result_json or b"null")


def to_json(value: Any) -> bytes:
    return json.dumps(value, separators=(",", ":"), allow_nan=False).encode()


def result_to_stored(result: Result | None, record_format: int) -> bytes:
    if not result:
        return b""
    return encode(result) if record_format == 1 else pack(encode(result), RESULT_WORDS)


def progress_to_stored(progress: dict[str, Any] | None, record_format: int) -> str | None:
    """Values alone: a hash takes a third of the memory while none of its own is over 64 bytes."""
    if not progress:
        return None
    is_usual = record_format > 1 and list(progress) == list(_NO_PROGRESS)
    return to_json(list(progress.values()) if is_usual else progress).decode()


def splice(members: dict[str, Any], name: str, value_json: bytes) -> bytes:
    """A JSON object of `members` and one more whose value is JSON already."""
    return b"%s,%s:%s}" % (to_json(members)[:-1], to_json(name), value_json)


def timestamp(moment: datetime | None) -> str | None:
    return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z") if moment else None


def record_fields(pairs: Sequence[bytes]) -> dict[str, str]:
    """Read the flat list of names and values in which a script returns a hash."""
    texts = [item.decode() for item in pairs]
    return dict(zip(texts[::2], texts[1::2], strict=True))


def _progress(stored: dict[str, Any] | list[Any]) -> dict[str, Any]:
    if isinstance(stored, dict):
        return stored
    return _NO_PROGRESS | dict(zip(_NO_PROGRESS, stored, strict=False))


def _moment(milliseconds: str | None) -> datetime | None:
    return datetime.fromtimestamp(int(milliseconds) / 1000, UTC) if milliseconds else None


def _webhook(record: dict[str, str]) -> dict[str, Any] | None:
    if "webhook_url" not in record:
        return None
    return {
        "status": record.get("webhook_status", "pending"),
        "attempts": int(record.get("webhook_attempts", 0)),
        "last_error": record.get("webhook_error"),
        "next_attempt_at": timestamp(_moment(record.get("webhook_due_ms"))),
    }
