"""Entity tags and gzip, which spare a client the bytes that it has or can unpack."""

import gzip

from flask import Response, request

LEAST_GZIP_BYTES = 1024
_GZIP_LEVEL = 4
_KEPT_BODIES = 64
_LARGEST_KEPT_BYTES = 256 * 1024
_gzipped_by_tag: dict[str, bytes] = {}

IF_NONE_MATCH = {
    "in": "header",
    "name": "If-None-Match",
    "description": "An earlier reply's `ETag`. If nothing has changed, the answer is 304.",
    "schema": {"type": "string"},
}


def tag_and_compress(response: Response) -> Response:
    """Streams and static files pass as they are. A view may give its own tag."""
    if response.is_streamed or response.direct_passthrough or response.status_code >= 300:
        return response
    body = response.get_data()
    may_compress = len(body) >= LEAST_GZIP_BYTES
    if may_compress:
        response.headers.add("Vary", "Accept-Encoding")
    if request.method in ("GET", "HEAD"):
        response.add_etag(weak=True)  # It stands for the plain body and the gzipped one alike.
        if "If-None-Match" in request.headers:
            response.make_conditional(request)
    if may_compress and response.status_code != 304 and request.accept_encodings["gzip"]:
        response.set_data(_gzipped(body, response.headers.get("ETag", "")))
        response.content_encoding = "gzip"
    return response


def _gzipped(body: bytes, tag: str) -> bytes:
    """A client that polls asks for the same body again and again."""
    packed = _gzipped_by_tag.get(tag) or gzip.compress(body, _GZIP_LEVEL, mtime=0)
    if len(_gzipped_by_tag) >= _KEPT_BODIES:
        _gzipped_by_tag.clear()
    if tag and len(packed) <= _LARGEST_KEPT_BYTES:
        _gzipped_by_tag[tag] = packed
    return packed
