"""Every error as RFC 9457 `application/problem+json`, with a stable `code`."""

import logging
import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from http import HTTPStatus

from flask import Flask, Response, request
from marshmallow import Schema, fields
from redis.exceptions import OutOfMemoryError, RedisError
from werkzeug.exceptions import HTTPException

from tripsmith.errors import Fault, RequestError
from tripsmith.service.disk import is_redis_disk_full
from tripsmith.service.jobs.job import Fault as ToldFault
from tripsmith.service.jobs.job import to_json
from tripsmith.service.jobs.quotas import QuotaExceededError
from tripsmith.service.jobs.record import NewerRecordError
from tripsmith.service.jobs.store import KeyReusedError, TooManyJobsError
from tripsmith.shapes import schema_of

MEDIA_TYPE = "application/problem+json"
UNAVAILABLE_RETRY_SECONDS = 2
QUOTA_RETRY_SECONDS = 60
JOB_CAP_RETRY_SECONDS = 5

_STATUS_OF_CODE = {"invalid_json": 400, "body_too_large": 413, "no_plan": 409}
_CODE_OF_STATUS = {404: "not_found", 405: "method_not_allowed"}

log = logging.getLogger(__name__)


class ProblemSchema(Schema):
    type = fields.String(required=True)
    title = fields.String(required=True)
    status = fields.Integer(required=True)
    code = fields.String(required=True, metadata={"description": "Stable: branch on this"})
    detail = fields.String(required=True)
    errors = fields.List(fields.Nested(schema_of(ToldFault)), required=True)


@dataclass(eq=False)
class Problem(Exception):
    status: int
    code: str
    detail: str
    errors: Sequence[Fault] = ()
    headers: Mapping[str, str] | None = None

    def response(self) -> Response:
        body = {
            "type": "about:blank",
            "title": HTTPStatus(self.status).phrase,
            "status": self.status,
            "code": self.code,
            "detail": self.detail,
            "errors": [asdict(fault) for fault in self.errors],
        }
        return Response(to_json(body), self.status, self.headers, mimetype=MEDIA_TYPE)


def try_later(status: int, code: str, detail: str, seconds: float) -> Problem:
    return Problem(status, code, detail, headers={"Retry-After": str(math.ceil(seconds))})


def unavailable(code: str, detail: str) -> Problem:
    return try_later(503, code, detail, UNAVAILABLE_RETRY_SECONDS)


def redis_problem(error: RedisError) -> Problem:
    if isinstance(error, OutOfMemoryError):
        return unavailable("redis_full", "Redis is full, so it takes no new work for now.")
    if is_redis_disk_full(error):
        return unavailable("redis_unavailable", "Redis cannot store anything: its disk is full.")
    return unavailable("redis_unavailable", "Redis cannot be reached or cannot be written to.")


def handle_errors(app: Flask) -> None:
    # flask-smorest has its own handler for HTTPException, whose body is not RFC 9457.
    for kind in (HTTPException, Exception):
        app.register_error_handler(kind, lambda error: _as_problem(error).response())


def _as_problem(error: Exception) -> Problem:
    match error:
        case Problem():
            return error
        case RequestError():
            return _request_problem(error)
        case HTTPException():
            return _http_problem(error)
        case RedisError():
            log.warning("Redis failed", extra={"error": str(error), **_whereabouts()})
            return redis_problem(error)
        case QuotaExceededError():
            return try_later(429, "quota_exceeded", str(error), QUOTA_RETRY_SECONDS)
        case KeyReusedError():
            detail = "This Idempotency-Key was already used with a different body."
            return Problem(422, "idempotency_key_reused", detail)
        case TooManyJobsError():
            detail = f"You have {error} unfinished jobs, which is the limit. Wait, or cancel some."
            return try_later(429, "too_many_jobs", detail, JOB_CAP_RETRY_SECONDS)
        case NewerRecordError():
            return unavailable("newer_record", "A later version of Tripsmith stored this.")
    log.error("Request failed", exc_info=error, extra=_whereabouts())
    return Problem(500, "internal_error", "Something went wrong here. The server's log says what.")


def _request_problem(error: RequestError) -> Problem:
    first, *others = error.errors
    detail = f"{first.pointer}: {first.detail}" if first.pointer else first.detail
    if others:
        detail += f" (and {len(others)} more in errors)"
    return Problem(_STATUS_OF_CODE.get(error.code, 422), error.code, detail, error.errors)


def _http_problem(error: HTTPException) -> Problem:
    status = error.code or 400
    headers = {name: value for name, value in error.get_headers() if name != "Content-Type"}
    code = _CODE_OF_STATUS.get(status, "bad_request")
    return Problem(status, code, error.description or error.name, headers=headers)


def _whereabouts() -> dict[str, str | None]:
    return {"endpoint": request.endpoint, "job_id": (request.view_args or {}).get("job_id")}
