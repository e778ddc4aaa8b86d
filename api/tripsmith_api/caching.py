"""Entity tags and gzip, which spare a client the bytes that it has or can unpack."""

import gzip
import hashlib
import threading
from collections import OrderedDict

from flask import Response, request

LEAST_GZIP_BYTES = 1024
_GZIP_LEVEL = 4
_KEPT_BODIES = 64
_LARGEST_KEPT_BYTES = 256 * 1024
_TEXT_SUFFIXES = ("json", "xml", "javascript")

IF_NONE_MATCH = {
    "in": "header",
    "name": "If-None-Match",
    "description": "An earlier reply's `ETag`. If nothing has changed, the answer is 304.",
    "schema": {"type": "string"},
}


class _GzippedBodies:
    """The latest few, by entity tag: a client that polls asks for the same body again and again."""

    def __init__(self) -> None:
        self._bodies: OrderedDict[str, bytes] = OrderedDict()
        self._lock = threading.Lock()

    def of(self, body: bytes, tag: str | None) -> bytes:
        packed = self._bodies.get(tag or "") or gzip.compress(body, _GZIP_LEVEL, mtime=0)
        if tag and len(packed) <= _LARGEST_KEPT_BYTES:
            with self._lock:
                self._bodies[tag] = packed
                self._bodies.move_to_end(tag)
                if len(self._bodies) > _KEPT_BODIES:
                    self._bodies.popitem(last=False)
        return packed


_gzipped = _GzippedBodies()


def entity_tag(data: bytes) -> str:
    """Weak, since it stands for the plain body and the gzipped one alike."""
    return f'W/"{hashlib.sha256(data).hexdigest()[:32]}"'


def tag_and_compress(response: Response) -> Response:
    """Streams and static files pass as they are. A view may give its own `entity_tag`."""
    if response.is_streamed or response.direct_passthrough or response.status_code >= 300:
        return response
    body, tag = response.get_data(), None
    if request.method in ("GET", "HEAD") and response.status_code == 200:
        tag = response.headers["ETag"] = response.headers.get("ETag") or entity_tag(body)
    may_compress = len(body) >= LEAST_GZIP_BYTES and _is_text(response.mimetype or "")
    if may_compress:
        response.headers.add("Vary", "Accept-Encoding")
    if tag and "If-None-Match" in request.headers and _is_known(tag):
        response.status_code = 304
    elif may_compress and request.accept_encodings["gzip"]:
        response.set_data(_gzipped.of(body, tag))
        response.headers["Content-Encoding"] = "gzip"
    return response


def _is_known(tag: str) -> bool:
    return request.if_none_match.contains_weak(tag.removeprefix("W/").strip('"'))


def _is_text(mimetype: str) -> bool:
    return mimetype.startswith("text/") or mimetype.endswith(_TEXT_SUFFIXES)
