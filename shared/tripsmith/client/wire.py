"""Between Python's values and what the API takes and gives."""

import json
import os
import string
import uuid
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

import msgspec

from tripsmith.errors import Fault, PlanningError, RequestError, ServiceError, refusal
from tripsmith.types import Job, JobError, JobSummary, Result

JobOrId = str | JobSummary
File = bytes | str | os.PathLike[str]

_SERVER_FAULTS = ("internal_error", "worker_lost")


class JobEvent(NamedTuple):
    """`type` is `progress`, `plan` (`data` is a result) or `finished` (`data` is the job)."""

    type: str
    data: Any
    id: str


def unless_failed(job: Job) -> Job:
    """Raise a failed job's error as the planner raised it."""
    if (error := job["error"]) is None:
        return job
    raise as_raised(error, job["result"])


def as_raised(error: JobError, result: Result | None) -> Exception:
    if error["code"] in _SERVER_FAULTS:
        return ServiceError(error["code"], error["message"])
    if result is None or "places" not in error:
        faults = msgspec.convert(error.get("errors", ()), list[Fault])
        return RequestError(faults or [Fault("", error["message"])], error["code"])
    return PlanningError(error["code"], error["message"], error["places"], result)


def key_header(key: str | None) -> dict[str, str]:
    return {"Idempotency-Key": quote(key or str(uuid.uuid4()), string.punctuation)}


def filters(metadata: Mapping[str, str | float] | None) -> dict[str, str]:
    return {
        f"metadata.{key}": value if isinstance(value, str) else json.dumps(value)
        for key, value in (metadata or {}).items()
    }


def job_id(job: JobOrId) -> str:
    return job if isinstance(job, str) else job["id"]


def segment(text: str) -> str:
    # An empty segment, or one of dots, would lead to another route.
    if not text.strip("."):
        raise ValueError(f"{text!r} is not an id or a name.")
    return quote(text, safe="")


def job_path(job: JobOrId) -> str:
    return f"/v1/jobs/{segment(job_id(job))}"


def catalog_path(name: str) -> str:
    return f"/v1/catalogs/{segment(name)}"


def json_body(value: object) -> bytes:
    """NaN is sent, so that the server names its field."""
    try:
        return json.dumps(value, default=_plain).encode()
    except (TypeError, ValueError) as error:
        raise refusal("", f"The request cannot be written as JSON: {error}") from None


def _plain(value: Any) -> Any:
    """`tripsmith.plan` takes any mapping, and NumPy's numbers."""
    if isinstance(value, Mapping):
        return dict(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"it holds a {type(value).__name__}.")


def upload(role: str, file: File) -> tuple[str, bytes]:
    return (role, file) if isinstance(file, bytes) else (Path(file).name, Path(file).read_bytes())
