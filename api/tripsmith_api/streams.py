"""Jobs as server-sent events.

One thread of each api process watches every job that has a stream, so Redis's load does not grow
with the streams. An event is the job's latest state, not an entry of a log: a reader that is slow
or was away skips to the present, and nothing has to be kept for it.
"""

import logging
import threading
import time
import zlib
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from redis import Redis, RedisError

from tripsmith.service.jobs.job import Job, NewerRecordError, to_json
from tripsmith.service.jobs.store import JobStore
from tripsmith.service.jobs.watching import change_markers

WATCH_SECONDS = 0.1
HEARTBEAT_SECONDS = 3
"""Writing is also what reveals that a reader has gone."""
FINAL_EVENT_ID = "end"

_HEARTBEAT = b": heartbeat\n\n"
_RECONNECT = b"retry: 1000\n\n"

log = logging.getLogger(__name__)


class TooManyStreamsError(Exception):
    """Its message states the limit."""


@dataclass(frozen=True)
class _State:
    progress: bytes = b""
    plan: bytes = b""
    plan_id: str = "0"
    plan_version: int = -1
    final_event: bytes = b""

    def advanced_to(self, job: Job | None) -> "_State":
        """A job that was read without its result leaves the plan as it is."""
        if job is None:
            return _State(final_event=_event("deleted", FINAL_EVENT_ID, b"{}"))
        if job.is_finished:
            return _State(final_event=_event("finished", FINAL_EVENT_ID, job.to_json()))
        state = replace(self, progress=to_json({"status": job.status, **job.progress}))
        if plan := job.result_json:
            plan_id = f"{zlib.crc32(plan):08x}"
            return replace(state, plan=plan, plan_id=plan_id, plan_version=job.plan_version)
        return state


class _Feed:
    """One job's state, shared by its streams."""

    def __init__(self, store: JobStore, job: Job) -> None:
        self.state = _State().advanced_to(job)
        self.readers = 0
        self.marker: str | None = None
        self._store = store
        self._job_id = job.id
        self._changed = threading.Condition()

    def refresh(self) -> None:
        job = self._store.get(self._job_id, with_result=False)
        if job and (job.is_finished or job.plan_version != self.state.plan_version):
            job = self._store.get(self._job_id)
        self.publish(self.state.advanced_to(job))

    def publish(self, state: _State) -> None:
        with self._changed:
            self.state = state
            self._changed.notify_all()

    def state_after(self, seen: _State, seconds: float) -> _State:
        with self._changed:
            self._changed.wait_for(lambda: self.state is not seen, seconds)
            return self.state


class Streams:
    def __init__(self, redis: Redis, limit: int, is_closing: Callable[[], bool]) -> None:
        self._redis = redis
        self._limit = limit
        self._is_closing = is_closing
        self._feeds: dict[str, _Feed] = {}
        self._open: Counter[str] = Counter()
        self._is_watching = False
        self._lock = threading.Lock()

    def open(
        self, client: str, job: Job, last_event_id: str
    ) -> tuple[Iterator[bytes], Callable[[], None]]:
        """A reply's body, and what to call when it is closed. `job` is known to be the client's."""
        if job.is_finished:
            return iter([_State().advanced_to(job).final_event]), lambda: None
        with self._lock:
            self._check_room(client)
            if job.id not in self._feeds:
                self._feeds[job.id] = _Feed(JobStore(self._redis, client), job)
            feed = self._feeds[job.id]
            feed.readers += 1
            self._open[client] += 1
            if not self._is_watching:
                self._is_watching = True
                threading.Thread(target=self._watch, name="streamed-jobs", daemon=True).start()
        return self._events(feed, last_event_id), lambda: self._release(client, job.id)

    def _check_room(self, client: str) -> None:
        own_limit = max(self._limit // 2, 1)
        if self._open[client] >= own_limit:
            raise TooManyStreamsError(f"You have {own_limit} open streams, which is the limit.")
        if self._open.total() >= self._limit:
            raise TooManyStreamsError(f"There are {self._limit} open streams, which is the limit.")

    def _release(self, client: str, job_id: str) -> None:
        with self._lock:
            self._open[client] -= 1
            self._feeds[job_id].readers -= 1
            if not self._feeds[job_id].readers:
                del self._feeds[job_id]

    def _events(self, feed: _Feed, last_event_id: str) -> Iterator[bytes]:
        """An id is `<number>-<plan>`, so a reader that resumes is not sent the plan that it has."""
        counted, _, plan_id = last_event_id.partition("-")
        number = (
            int(counted) if counted.isascii() and counted.isdigit() and len(counted) < 10 else 0
        )
        seen, written_at = _State(plan_id=plan_id or "0"), time.monotonic()
        yield _RECONNECT
        while not self._is_closing():
            state = feed.state_after(seen, written_at + HEARTBEAT_SECONDS - time.monotonic())
            if state.final_event:
                yield state.final_event
                return
            events = b""
            if state.progress != seen.progress:
                number += 1
                events += _event("progress", f"{number}-{seen.plan_id}", state.progress)
            if state.plan and state.plan_id != seen.plan_id:
                number += 1
                events += _event("plan", f"{number}-{state.plan_id}", state.plan)
            seen = state
            if events or time.monotonic() >= written_at + HEARTBEAT_SECONDS:
                yield events or _HEARTBEAT
                written_at = time.monotonic()

    def _watch(self) -> None:
        while feeds := self._watched_feeds():
            try:
                # While Redis is away, the streams live on their heartbeats.
                with suppress(RedisError):
                    self._refresh(feeds)
            except Exception:
                log.exception("Cannot watch the streamed jobs")
            time.sleep(WATCH_SECONDS)

    def _watched_feeds(self) -> dict[str, _Feed]:
        with self._lock:
            self._is_watching = bool(self._feeds)
            return dict(self._feeds)

    def _refresh(self, feeds: dict[str, _Feed]) -> None:
        if self._is_closing():
            for feed in feeds.values():
                feed.publish(replace(feed.state))
            return
        markers = change_markers(self._redis, list(feeds))
        for feed, marker in zip(feeds.values(), markers, strict=True):
            if marker != feed.marker:
                with suppress(NewerRecordError):
                    feed.refresh()
                feed.marker = marker


def _event(name: str, event_id: str, data: bytes) -> bytes:
    """`data` is JSON on one line."""
    return b"event: %s\nid: %s\ndata: %s\n\n" % (name.encode(), event_id.encode(), data)
