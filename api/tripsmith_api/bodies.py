"""A request's body, within bounds on the memory that it takes."""

import io
import json
import re
from typing import Any

from flask import request

from tripsmith.errors import Fault, RequestError, ServiceError, refusal
from tripsmith.limits import MAX_BODY_BYTES, MAX_JSON_PARTS, MAX_JSON_VALUES
from tripsmith.request.strict_json import parse_json

_CHUNK_BYTES = 256 * 1024
_MOST_DISCARDED_BYTES = 4 * MAX_BODY_BYTES
_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"?')


def raw_body() -> bytes:
    body = io.BytesIO()
    is_too_large = (request.content_length or 0) > MAX_BODY_BYTES
    try:
        while not is_too_large and (chunk := request.stream.read(_CHUNK_BYTES)):
            body.write(chunk)
            is_too_large = body.tell() > MAX_BODY_BYTES
    except OSError:
        raise ServiceError("bad_request", "The body was cut short or badly chunked.", 400) from None
    if is_too_large:
        detail = f"The body is larger than the limit of {MAX_BODY_BYTES // 2**20} MB."
        raise RequestError([Fault("", detail, "over_limit")], "body_too_large")
    return body.getvalue()


def json_body(if_empty: bytes = b"") -> Any:
    """The body is read as JSON whatever its declared type, so that a bare `curl -d` works."""
    body = raw_body()
    if len(body) > MAX_JSON_PARTS:
        _check_counts(body)
    return parse_json(if_empty if not body or body.isspace() else body)


def _check_counts(body: bytes) -> None:
    """Three bytes of JSON can take a hundred once parsed, so its parts are counted before that."""
    if not (encoding := json.detect_encoding(body)).startswith("utf-8"):
        body = body.decode(encoding, "replace").encode()
    bare, strings = _STRING.subn(b"", body, MAX_JSON_PARTS + 1)
    lists = bare.count(b"[")
    if strings + lists + bare.count(b"{") > MAX_JSON_PARTS:
        parts = "objects, lists, keys and strings"
        raise refusal("", f"A request may hold at most {MAX_JSON_PARTS:,} {parts}.", "over_limit")
    most_cells = lists**2 if b'"matrix"' in body else 0
    if bare.count(b",") > MAX_JSON_VALUES + most_cells:
        detail = f"A request may hold {MAX_JSON_VALUES:,} values besides a square matrix."
        raise refusal("", detail, "over_limit")


def discard_unread_body() -> None:
    """A client that is still sending when we hang up sees a reset in place of our refusal."""
    if (request.content_length or 0) > _MOST_DISCARDED_BYTES:
        return
    for _ in range(_MOST_DISCARDED_BYTES // _CHUNK_BYTES):
        if not request.stream.read(_CHUNK_BYTES):
            return
