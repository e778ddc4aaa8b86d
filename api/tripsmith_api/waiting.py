"""Holds requests until their job finishes, without letting them take every thread."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field

from redis import Redis, RedisError

from tripsmith.service.jobs.connection import FINISHED_CHANNEL
from tripsmith.service.jobs.job import Job

THREADS = 128
"""Of each api process. Waiters may have most of them, and one client half of those."""
MAX_WAITERS = 96
MAX_WAITERS_PER_CLIENT = MAX_WAITERS // 2

_RECHECK_SECONDS = 0.5
"""Announcements are lost while the subscription is down, so waiters also look for themselves."""


@dataclass(eq=False)
class Waiter:
    client: str
    job_id: str
    notified: threading.Event = field(default_factory=threading.Event)


class Waiters:
    def __init__(self, redis: Redis) -> None:
        self.is_closing: Callable[[], bool] = lambda: False
        self._redis = redis
        self._waiters: set[Waiter] = set()
        self._lock = threading.Lock()

    def start(self, is_closing: Callable[[], bool]) -> None:
        """Start listening for finished jobs. Call it after any fork."""
        self.is_closing = is_closing
        threading.Thread(target=self._listen, name="finished-jobs", daemon=True).start()

    @contextmanager
    def register(self, client: str, job_id: str) -> Iterator[Waiter | None]:
        """None if there is no room."""
        waiter = Waiter(client, job_id)
        with self._lock:
            own = sum(other.client == client for other in self._waiters)
            has_room = len(self._waiters) < MAX_WAITERS and own < MAX_WAITERS_PER_CLIENT
            if has_room:
                self._waiters.add(waiter)
        try:
            yield waiter if has_room else None
        finally:
            with self._lock:
                self._waiters.discard(waiter)

    def wait(self, waiter: Waiter, seconds: float, read: Callable[[str], Job | None]) -> Job | None:
        """The job as it is when it finishes or the time is up; None if it is gone."""
        deadline = time.monotonic() + seconds
        while True:
            waiter.notified.clear()
            job, left = read(waiter.job_id), deadline - time.monotonic()
            if job is None or job.is_finished or left <= 0 or self.is_closing():
                return job
            waiter.notified.wait(min(left, _RECHECK_SECONDS))

    def _listen(self) -> None:
        while not self.is_closing():
            with suppress(RedisError), self._redis.pubsub() as subscription:
                subscription.subscribe(FINISHED_CHANNEL)
                while not self.is_closing():
                    message = subscription.get_message(ignore_subscribe_messages=True, timeout=5)
                    if message:
                        self._notify(message["data"].decode())
                    else:
                        subscription.ping()  # Writing is what reveals a dead connection.
            time.sleep(_RECHECK_SECONDS)

    def _notify(self, job_id: str) -> None:
        with self._lock:
            for waiter in self._waiters:
                if waiter.job_id == job_id:
                    waiter.notified.set()
