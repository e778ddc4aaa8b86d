"""Jobs and trips as server-sent events.

An event is the job's latest state, not an entry of a log: a reader that is slow or was away skips
to the present, and nothing has to be kept for it.
"""

import re
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress

from msgspec.structs import asdict
from redis import RedisError

from tripsmith.service.jobs.job import Job
from tripsmith.service.trips.trip import KeptTrip
from tripsmith.shapes import encode
from tripsmith_api.links import Links
from tripsmith_api.trip_schemas import trip_json
from tripsmith_api.waiting import Feed, Followed

HEARTBEAT_SECONDS = 3
"""Writing is also what reveals that a reader has gone."""
FINAL_EVENT_ID = "end"

_HEARTBEAT = b": heartbeat\n\n"
_RECONNECT = b"retry: 1000\n\n"


def final_event(followed: Job | KeptTrip | None, links: Links) -> bytes:
    if followed is None:
        return _event("deleted", FINAL_EVENT_ID, b"{}")
    data = trip_json(followed, links) if isinstance(followed, KeptTrip) else followed.to_json()
    return _event("finished", FINAL_EVENT_ID, data)


def events(
    feed: Feed[Followed],
    first: Followed,
    last_event_id: str,
    is_closing: Callable[[], bool],
    links: Links,
) -> Iterator[bytes]:
    """An id is `<number>-<plan>`, so a reader that resumes is not sent the plan that it has."""
    resumed = re.fullmatch(r"([0-9]{1,9})-([0-9a-f]{1,8})", last_event_id)
    number, told_plan = (int(resumed[1]), resumed[2]) if resumed else (0, "0")
    told_progress, told_job, written_at = b"", None, time.monotonic()
    followed: Followed | None = first
    yield _RECONNECT
    while followed and not followed.is_finished and (job := _at_work(followed)):
        news = b""
        if isinstance(followed, KeptTrip) and job.id != told_job:
            number, told_job = number + 1, job.id
            news += _event("trip", f"{number}-{told_plan}", trip_json(followed, links))
        if (progress := encode({"status": job.status, **asdict(job.progress)})) != told_progress:
            number, told_progress = number + 1, progress
            news += _event("progress", f"{number}-{told_plan}", progress)
        if job.result_json and (plan := f"{zlib.crc32(job.result_json):08x}") != told_plan:
            number, told_plan = number + 1, plan
            news += _event("plan", f"{number}-{plan}", job.result_json)
        if news or time.monotonic() >= written_at + HEARTBEAT_SECONDS:
            yield news or _HEARTBEAT
            written_at = time.monotonic()
        if is_closing():
            return
        with suppress(RedisError):  # While Redis is away, a stream lives on its heartbeats.
            followed = feed.after(followed, written_at + HEARTBEAT_SECONDS - time.monotonic())
    yield final_event(followed, links)


def _at_work(followed: Job | KeptTrip) -> Job | None:
    return followed.job if isinstance(followed, KeptTrip) else followed


def _event(name: str, event_id: str, data: bytes) -> bytes:
    """`data` is JSON on one line."""
    return b"event: %s\nid: %s\ndata: %s\n\n" % (name.encode(), event_id.encode(), data)
