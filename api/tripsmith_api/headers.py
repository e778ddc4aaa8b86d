"""The request headers that change how a job or a trip is submitted or read."""

import hashlib
import json
import re
from typing import Any

from flask import request

from tripsmith.errors import ServiceError
from tripsmith.service.jobs.store import Idempotency
from tripsmith_api.context import settings

MAX_KEY_LENGTH = 255

PREFER = {
    "in": "header",
    "name": "Prefer",
    "description": "`wait=N` holds the reply until the work is done, for up to N seconds.",
    "schema": {"type": "string"},
    "example": "wait=10",
}
IDEMPOTENCY_KEY = {
    "in": "header",
    "name": "Idempotency-Key",
    "description": "Repeating a request with the same key does not do it a second time.",
    "schema": {"type": "string", "minLength": 1, "maxLength": MAX_KEY_LENGTH},
}
IF_MATCH = {
    "in": "header",
    "name": "If-Match",
    "description": "A version in quotes, or the trip's `ETag`. If the trip is at another, or has "
    "an edit pending, the answer is 412.",
    "schema": {"type": "string"},
    "example": '"3"',
}

_VERSION = re.compile(r'(?:W/)?"?([0-9]{1,15})(?:-\w+)?"?')
_WAIT = re.compile(r'(?:^|,)\s*wait\s*=\s*"?(\d+)(?:\.\d*)?"?\s*(?:[,;]|$)', re.I | re.ASCII)


def preferred_wait_seconds() -> int:
    """RFC 7240: a preference that is not understood is ignored."""
    match = _WAIT.search(request.headers.get("Prefer", ""))
    return int(min(float(match[1]), settings().max_wait_seconds)) if match else 0


def expected_version() -> int | None:
    header = request.headers.get("If-Match", "*").strip()
    if header == "*":
        return None
    if not (match := _VERSION.fullmatch(header)):
        raise ServiceError("bad_request", 'If-Match must be one version, such as "3".', 400)
    return int(match[1])


def idempotency(body: Any) -> Idempotency | None:
    """Spacing and the order of members do not make a different request."""
    header = request.headers.get("Idempotency-Key")
    if header is None:
        return None
    quoted = re.fullmatch(r'"(.*)"', header.strip())
    key = quoted[1] if quoted else header.strip()
    if not 0 < len(key) <= MAX_KEY_LENGTH:
        detail = f"Idempotency-Key must have 1 to {MAX_KEY_LENGTH} characters."
        raise ServiceError("invalid_idempotency_key", detail, 400)
    return Idempotency(key, hashlib.sha256(json.dumps(body, sort_keys=True).encode()).hexdigest())
