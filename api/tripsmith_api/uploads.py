"""The files in a request: its whole body, or the parts of a multipart form."""

import re

from flask import request
from werkzeug.exceptions import RequestEntityTooLarge
from werkzeug.sansio.multipart import Data, Epilogue, Field, File, MultipartDecoder, NeedData

from tripsmith.catalogs.layout import ROLES
from tripsmith.errors import ServiceError
from tripsmith.files.report import FileError, listing, quote
from tripsmith.files.source import Source
from tripsmith_api.bodies import raw_body

_MOST_PARTS = 10
_NAME_CHARACTERS = 100


def uploaded_files() -> dict[str, Source]:
    """By role. A lone file is the places, whatever its part is called."""
    body = raw_body()
    if request.mimetype == "application/x-www-form-urlencoded" and _is_one_csv_line(body):
        raise FileError.about(
            "the body", "is only one line; curl -d drops line breaks, so send the file with -T"
        )
    if request.mimetype != "multipart/form-data":
        return {"places": Source("the body", body)}
    parts = _parts(body, request.mimetype_params.get("boundary", ""))
    if len(parts) == 1 and parts[0][0] not in ROLES:
        return {"places": parts[0][1]}
    files = dict(parts)
    if "places" not in files or len(files) < len(parts) or files.keys() - set(ROLES):
        found = listing([quote(role) for role, _ in parts] or ["none"])
        raise FileError.about(
            "the form",
            f"needs one part called places, and may have hotels and travel_seconds; it has {found}",
        )
    return files


def _is_one_csv_line(body: bytes) -> bool:
    """JSON and KML, which open with a bracket, can do without line breaks."""
    return bool(body) and not re.search(rb"[\r\n\0]|\A.{0,20}[\[{<]", body)


def _parts(body: bytes, boundary: str) -> list[tuple[str, Source]]:
    """Flask's own parser would decode a part that has no file name as UTF-8 text."""
    parts: list[tuple[Field | File, bytearray]] = []
    try:
        decoder = MultipartDecoder(boundary.encode("ascii"), max_parts=_MOST_PARTS)
        decoder.receive_data(body)
        decoder.receive_data(None)
        while not isinstance(event := decoder.next_event(), Epilogue | NeedData):
            if isinstance(event, Field | File):
                parts.append((event, bytearray()))
            elif isinstance(event, Data):
                parts[-1][1].extend(event.data)
    except (ValueError, RequestEntityTooLarge):
        detail = f"The body is not a well-formed multipart form of at most {_MOST_PARTS} parts."
        raise ServiceError("bad_request", detail, 400) from None
    # A browser sends an empty part for a file input that was left alone.
    return [
        (part.name, Source(_name(part), bytes(data)))
        for part, data in parts
        if data or part.name == "places"
    ]


def _name(part: Field | File) -> str:
    return (getattr(part, "filename", "") or part.name or "the file")[:_NAME_CHARACTERS]
