"""Every error as RFC 9457 `application/problem+json`, with a stable `code`."""

import json
import logging
import math
from http import HTTPStatus
from typing import Annotated

from flask import Response, request
from msgspec.structs import asdict
from redis.exceptions import OutOfMemoryError, RedisError
from werkzeug.exceptions import HTTPException

from tripsmith.errors import RequestError, ServiceError
from tripsmith.service.disk import is_redis_disk_full
from tripsmith.service.jobs.job import Fault
from tripsmith.service.jobs.record import NewerRecordError
from tripsmith.shapes import Written, shaped

MEDIA_TYPE = "application/problem+json"
UNAVAILABLE_RETRY_SECONDS = 2

_STATUS_OF_CODE = {"invalid_json": 400, "body_too_large": 413, "no_plan": 409}
_CODE_OF_STATUS = {404: "not_found", 405: "method_not_allowed"}

log = logging.getLogger(__name__)


class Problem(Written, frozen=True):
    type: str
    title: str
    status: int
    code: Annotated[str, "Stable: branch on this"]
    detail: str
    errors: list[Fault]


def unavailable(code: str, detail: str) -> ServiceError:
    return ServiceError(code, detail, 503, UNAVAILABLE_RETRY_SECONDS)


def redis_problem(error: RedisError) -> ServiceError:
    if isinstance(error, OutOfMemoryError):
        return unavailable("redis_full", "Redis is full, so it takes no new work for now.")
    if is_redis_disk_full(error):
        return unavailable("redis_unavailable", "Redis cannot store anything: its disk is full.")
    return unavailable("redis_unavailable", "Redis cannot be reached or cannot be written to.")


def problem_reply(error: Exception) -> Response:
    told = _told(error)
    status = told.status or 500
    faults = error.errors if isinstance(error, RequestError) else []
    body = Problem(
        "about:blank",
        HTTPStatus(status).phrase,
        status,
        told.code,
        told.message,
        [shaped(Fault, each) for each in faults],
    )
    headers = error.get_headers() if isinstance(error, HTTPException) else []
    reply = Response(json.dumps(body, default=asdict), status, headers, mimetype=MEDIA_TYPE)
    if told.retry_after_seconds:
        reply.retry_after = math.ceil(told.retry_after_seconds)
    if status == 401:
        reply.headers["WWW-Authenticate"] = "Bearer"
    return reply


def _told(error: Exception) -> ServiceError:
    where = {"endpoint": request.endpoint, "job_id": (request.view_args or {}).get("job_id")}
    match error:
        case ServiceError():
            return error
        case RequestError(errors=[first, *others]):
            detail = f"{first.pointer}: {first.detail}" if first.pointer else first.detail
            detail += f" (and {len(others)} more in errors)" if others else ""
            return ServiceError(error.code, detail, _STATUS_OF_CODE.get(error.code, 422))
        case HTTPException():
            code = _CODE_OF_STATUS.get(status := error.code or 400, "bad_request")
            return ServiceError(code, error.description or error.name, status)
        case RedisError():
            log.warning("Redis failed", extra={"error": str(error), **where})
            return redis_problem(error)
        case NewerRecordError():
            return unavailable("newer_record", "A later version of Tripsmith stored this.")
    log.error("Request failed", exc_info=error, extra=where)
    return ServiceError("internal_error", "Something went wrong here. The server's log says what.")
