"""A job as its client sees it."""

import json
from datetime import UTC
from typing import Annotated, Self, get_args

from marshmallow import fields, validate
from msgspec import UNSET, Raw, UnsetType
from msgspec.structs import force_setattr

from tripsmith.errors import FaultCode
from tripsmith.model.itinerary import Result
from tripsmith.service.jobs.packing import unpack_result
from tripsmith.service.jobs.record import Status, Stored, WebhookStatus
from tripsmith.shapes import Instant, Written, decode, encode, shaped
from tripsmith.text import for_travellers

STATUSES: tuple[Status, ...] = get_args(Status)
FINAL_STATUSES = STATUSES[2:]


class Timestamp(Instant):
    """By Redis's clock, in UTC."""

    def written(self) -> str:
        return self.isoformat(timespec="milliseconds").replace("+00:00", "Z")

    @classmethod
    def at(cls, milliseconds: int) -> Self:
        return cls.fromtimestamp(milliseconds / 1000, UTC)


class Progress(Written, frozen=True):
    fraction: Annotated[float, fields.Float(validate=validate.Range(0, 1))] = 0.0
    best_fitness: float | None = None
    iterations: int = 0


class Fault(Written, frozen=True):
    pointer: Annotated[str, "A JSON Pointer into the request's body"]
    detail: str
    code: FaultCode
    cause: Annotated[str, "The detail, in a traveller's words"] = ""
    request_pointer: Annotated[str | None, "Of a revision: into the revised request"] = None
    id: Annotated[str | None, "Of a revision: the place"] = None


class JobError(Written, frozen=True):
    code: str
    message: str
    places: Annotated[tuple[str, ...] | UnsetType, "The places at fault"] = UNSET
    errors: Annotated[tuple[Fault, ...] | UnsetType, "The fields at fault, as in a 422"] = UNSET
    cause: Annotated[str, "The message, in a traveller's words"] = ""

    def __post_init__(self) -> None:
        force_setattr(self, "cause", self.cause or for_travellers(self.message))


class Delivery(Written, frozen=True):
    status: WebhookStatus
    attempts: int
    last_error: str | None
    next_attempt_at: Timestamp | None
    secret: Annotated[str | UnsetType, "Only in the reply that created the job, if made here"] = (
        UNSET
    )


class JobSummary(Written, frozen=True):
    id: Annotated[str, "Its own"]
    parent_id: Annotated[str | None, "The job that this one revises, or null"]
    trip_id: Annotated[str | None, "The trip that it plans or edits, and the version that it made"]
    trip_version: int | None
    status: Annotated[
        Status,
        "`queued`, `running`, then one of `succeeded`, `failed` and `cancelled`. It returns to "
        "`queued` if its worker dies or is stopped",
    ]
    progress: Annotated[
        Progress, "`{fraction, best_fitness, iterations}`, renewed at least once a second"
    ]
    error: Annotated[
        JobError | None,
        "`{code, message, cause}` if it failed, with any `places` or `errors` at fault",
    ]
    attempts: Annotated[int, "How often a worker has started it, less hand-backs at shutdown"]
    webhook: Annotated[
        Delivery | None, "`{status, attempts, last_error, next_attempt_at}`, or null"
    ]
    metadata: Annotated[Raw, "As it was sent", fields.Dict(allow_none=True)]
    created_at: Annotated[Timestamp, "In UTC. `started_at` is the last attempt's"]
    started_at: Timestamp | None
    finished_at: Timestamp | None


class Job(JobSummary, frozen=True):
    """It holds nothing secret. The result stays JSON, since most readers only pass it on."""

    client: str
    worker: str | None
    """The one that last claimed it."""
    request_id: str | None
    position: int
    """Its place among its client's jobs: later ones have higher positions."""
    plan_version: int
    """It rises whenever a result is stored."""
    result_json: bytes | None

    @classmethod
    def of(cls, stored: Stored) -> Self:
        record = stored.record
        due_at = _moment(record.webhook_due_ms)
        hook = Delivery(
            record.webhook_status, record.webhook_attempts, record.webhook_error, due_at
        )
        return shaped(
            cls,
            record,
            progress=Progress(*json.loads(record.progress)),
            error=decode(JobError, record.error) if record.error else None,
            webhook=hook if record.outbox else None,
            metadata=Raw(record.metadata),
            created_at=Timestamp.at(record.created_ms),
            started_at=_moment(record.started_ms),
            finished_at=_moment(record.finished_ms),
            result_json=stored.result and unpack_result(stored.result),
        )

    @property
    def is_finished(self) -> bool:
        return self.status in FINAL_STATUSES

    @property
    def result(self) -> Result | None:
        return decode(Result, self.result_json) if self.result_json else None

    def summary(self) -> JobSummary:
        return shaped(JobSummary, self)

    def to_json(self) -> bytes:
        return b'%s,"result":%s}' % (encode(self.summary())[:-1], self.result_json or b"null")


def to_json(value: object) -> bytes:
    return json.dumps(value, separators=(",", ":"), allow_nan=False).encode()


def _moment(milliseconds: int | None) -> Timestamp | None:
    return Timestamp.at(milliseconds) if milliseconds else None
