"""Follows jobs and trips for the requests that wait for them and for their streams.

All that follow one job share one reading of it, so Redis's load does not grow with their number.
"""

import math
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from redis import Redis

from tripsmith.service.jobs.connection import CHANGED_CHANNEL, announcements
from tripsmith.service.jobs.job import Job
from tripsmith.service.jobs.refusals import refused
from tripsmith.service.jobs.store import JobStore
from tripsmith.service.trips.store import TripStore
from tripsmith.service.trips.trip import KeptTrip

THREADS = 128
"""Of each api process. Waiters may have most of them."""
MAX_WAITERS = 96

_RECHECK_SECONDS = 0.5
"""An announcement can be lost, so an older reading of a job is not trusted."""

Followed = TypeVar("Followed", Job, KeptTrip)


class NoRoomError(Exception):
    """Its message states the limit."""


@dataclass
class Room:
    """A limit on what may be open at once. One client may have half."""

    limit: int
    what: str
    taken: Counter[str] = field(default_factory=Counter)

    def enter(self, client: str) -> None:
        own_limit = max(self.limit // 2, 1)
        if self.taken[client] >= own_limit:
            raise NoRoomError(f"You have {own_limit} {self.what}, which is the limit.")
        if self.taken.total() >= self.limit:
            raise NoRoomError(f"There are {self.limit} {self.what}, which is the limit.")
        self.taken[client] += 1


class Feed(Generic[Followed]):
    """One job's or trip's latest state."""

    def __init__(self, refresh: Callable[[Any], Any], job: Followed) -> None:
        self.readers = 0
        self._refresh = refresh
        self._job: Followed | None = job
        self._read_at = -math.inf
        self._is_closed = False
        self._changed = threading.Condition()

    def outdate(self) -> None:
        """Have one reader read it again. That wakes the others if it has changed."""
        with self._changed:
            self._read_at = -math.inf
            self._changed.notify()

    def close(self) -> None:
        with self._changed:
            self._is_closed = True
            self._changed.notify_all()

    def after(self, seen: Followed | None, seconds: float) -> Followed | None:
        """The job when it may have changed from `seen`, or after `seconds`. None if it is gone."""
        with self._changed:
            if self._job is seen and self._read_at > -math.inf and not self._is_closed:
                self._changed.wait(seconds)
            if self._job and time.monotonic() - self._read_at >= _RECHECK_SECONDS:
                try:
                    latest = self._refresh(self._job)
                finally:
                    self._read_at = time.monotonic()
                if latest != self._job:
                    self._job = latest
                    self._changed.notify_all()
            return self._job


class Watcher:
    def __init__(self, redis: Redis, max_streams: int) -> None:
        self.is_closing: Callable[[], bool] = lambda: False
        self.waiters = Room(MAX_WAITERS, "waiting requests")
        self.streams = Room(max_streams, "open streams")
        self._redis = redis
        self._feeds: dict[str, Feed[Any]] = {}
        self._lock = threading.Lock()

    def start(self, is_closing: Callable[[], bool]) -> None:
        """Start listening for changes. Call it after any fork."""
        self.is_closing = is_closing
        threading.Thread(target=self._listen, name="changed-jobs", daemon=True).start()

    @contextmanager
    def following(self, job: Followed, room: Room) -> Iterator[Feed[Followed]]:
        store = (TripStore if isinstance(job, KeptTrip) else JobStore)(self._redis, job.client)
        with self._lock:
            room.enter(job.client)
            feed = self._feeds.setdefault(job.id, Feed(store.refreshed, job))
            feed.readers += 1
        try:
            feed.outdate()
            yield feed
        finally:
            with self._lock:
                room.taken[job.client] -= 1
                feed.readers -= 1
                if not feed.readers:
                    del self._feeds[job.id]

    def wait(
        self, job: Followed, seconds: float, until: Callable[[Followed], bool] | None = None
    ) -> Followed:
        """It as it is when it finishes, `until` holds or the time is up."""
        deadline = time.monotonic() + seconds
        with self.following(job, self.waiters) as feed:
            while not (job.is_finished or self.is_closing() or (until and until(job))):
                if (left := deadline - time.monotonic()) <= 0:
                    break
                if (latest := feed.after(job, min(left, _RECHECK_SECONDS))) is None:
                    raise refused(
                        "trip_not_found" if isinstance(job, KeptTrip) else "job_not_found"
                    )
                job = latest
        return job

    def _listen(self) -> None:
        for job_id in announcements(self._redis, CHANGED_CHANNEL, _RECHECK_SECONDS):
            if self.is_closing():
                break
            if feed := self._feeds.get(job_id or ""):
                feed.outdate()
        for feed in list(self._feeds.values()):
            feed.close()
