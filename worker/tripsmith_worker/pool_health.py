"""Whether a Celery pool can run the task. Its parent's heartbeat says nothing of that."""

import time
from ctypes import c_double
from multiprocessing.sharedctypes import RawValue
from typing import Any

PATIENCE_SECONDS = 5


class PoolHealth:
    """Make it before the pool forks. Processes that did not fork from it never report."""

    def __init__(self) -> None:
        self._reported_at = RawValue(c_double, 0)
        self._waiting_since = 0.0

    def report(self, **_: Any) -> None:
        """For a pool's process, as it starts and as it enters the task."""
        self._reported_at.value = time.monotonic()

    def expect_report(self, **_: Any) -> None:
        """For the parent, as it receives a message."""
        if self._reported_at.value >= self._waiting_since:
            self._waiting_since = time.monotonic()

    def is_working(self, has_free_process: bool) -> bool:
        is_owed = self._reported_at.value < self._waiting_since and has_free_process
        is_overdue = is_owed and time.monotonic() - self._waiting_since > PATIENCE_SECONDS
        return self._reported_at.value > 0 and not is_overdue
