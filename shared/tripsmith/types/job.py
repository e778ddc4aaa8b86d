"""A job, and the rest of what a server answers. docs/api.md explains each field."""

from typing import Any, Literal, NamedTuple, NotRequired, TypedDict

from tripsmith.types.result import Result

Status = Literal["queued", "running", "succeeded", "failed", "cancelled"]


class Progress(TypedDict):
    fraction: float
    best_fitness: float | None
    iterations: int


class JobError(TypedDict):
    code: str
    message: str
    places: NotRequired[list[str]]


class Delivery(TypedDict):
    status: Literal["pending", "delivered", "given_up"]
    attempts: int
    last_error: str | None
    next_attempt_at: str | None
    secret: NotRequired[str]


class JobSummary(TypedDict):
    id: str
    parent_id: str | None
    status: Status
    progress: Progress
    error: JobError | None
    attempts: int
    webhook: Delivery | None
    metadata: dict[str, Any] | None
    created_at: str
    started_at: str | None
    finished_at: str | None


class Job(JobSummary):
    result: Result | None


class JobEvent(NamedTuple):
    """`type` is `progress`, `plan` (`data` is a result) or `finished` (`data` is the job)."""

    type: str
    data: Any
    id: str


class WebhookEvent(TypedDict):
    type: Literal["job.succeeded", "job.failed", "job.cancelled"]
    timestamp: str
    data: Job


class Share(TypedDict):
    url: str
    path: str
    job_id: str
    expires_at: str
