"""Jobs as server-sent events.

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
from tripsmith.shapes import encode
from tripsmith_api.waiting import Feed

HEARTBEAT_SECONDS = 3
"""Writing is also what reveals that a reader has gone."""
FINAL_EVENT_ID = "end"

_HEARTBEAT = b": heartbeat\n\n"
_RECONNECT = b"retry: 1000\n\n"


def final_event(job: Job | None) -> bytes:
    if job is None:
        return _event("deleted", FINAL_EVENT_ID, b"{}")
    return _event("finished", FINAL_EVENT_ID, job.to_json())


def events(
    feed: Feed, job: Job | None, last_event_id: str, is_closing: Callable[[], bool]
) -> Iterator[bytes]:
    """An id is `<number>-<plan>`, so a reader that resumes is not sent the plan that it has."""
    resumed = re.fullmatch(r"([0-9]{1,9})-([0-9a-f]{1,8})", last_event_id)
    number, told_plan = (int(resumed[1]), resumed[2]) if resumed else (0, "0")
    told_progress, written_at = b"", time.monotonic()
    yield _RECONNECT
    while job and not job.is_finished:
        news = b""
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
            job = feed.after(job, written_at + HEARTBEAT_SECONDS - time.monotonic())
    yield final_event(job)


def _event(name: str, event_id: str, data: bytes) -> bytes:
    """`data` is JSON on one line."""
    return b"event: %s\nid: %s\ndata: %s\n\n" % (name.encode(), event_id.encode(), data)
