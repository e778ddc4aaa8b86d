"""Following a job's server-sent events, across broken connections."""

import json
import time
from collections.abc import Iterable, Iterator

from tripsmith.client.transport import BROKEN_CONNECTION, Transport, pauses
from tripsmith.errors import ServiceError
from tripsmith.types.job import JobEvent


def follow(transport: Transport, path: str, last_id: str) -> Iterator[JobEvent]:
    backoff = pauses(transport.retries)
    while True:
        headers = {"Accept": "text/event-stream"} | ({"Last-Event-ID": last_id} if last_id else {})
        cause = None
        with transport.call("GET", path, headers=headers, stream=True) as reply:
            if reply.status_code == 204:
                return
            try:
                for event in parse_events(reply.iter_content(chunk_size=None)):
                    if event.type == "deleted":
                        raise ServiceError("job_not_found", "The job was deleted.", 404)
                    yield event
                    if event.type == "finished":
                        return
                    last_id, backoff = event.id, pauses(transport.retries)
            except BROKEN_CONNECTION as error:
                cause = error
        if (pause := next(backoff, None)) is None:
            raise transport.unreachable(cause)
        time.sleep(pause)


def parse_events(chunks: Iterable[bytes]) -> Iterator[JobEvent]:
    """An event that is cut short is not given."""
    kind, id_ = "", ""
    data: list[str] = []
    for line in _lines(chunks):
        name, _, value = line.partition(":")
        value = value.removeprefix(" ")
        if not line:
            if data:
                yield JobEvent(kind or "message", json.loads("\n".join(data)), id_)
            kind, data = "", []
        elif name == "event":
            kind = value
        elif name == "id":
            id_ = value
        elif name == "data":
            data.append(value)


def _lines(chunks: Iterable[bytes]) -> Iterator[str]:
    rest = b""
    for chunk in chunks:
        *lines, rest = (rest + chunk).split(b"\n")
        yield from (line.removesuffix(b"\r").decode() for line in lines)
