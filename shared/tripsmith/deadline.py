"""When work has to stop: at a time limit, or at a cancel."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Self


@dataclass(frozen=True)
class Deadline:
    """`seconds` after `started`. Each step of planning takes its own part of it."""

    seconds: float = math.inf
    is_cancelled: Callable[[], bool] = lambda: False
    started: float = field(default_factory=time.monotonic)
    assured_cpu_until: float = 0

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.started

    @property
    def seconds_left(self) -> float:
        return self.seconds - self.elapsed

    def has_passed(self) -> bool:
        is_late = self.seconds_left <= 0 and time.thread_time() >= self.assured_cpu_until
        return is_late or self.is_cancelled()

    def check(self) -> None:
        if self.has_passed():
            raise TimeoutError

    def share(self, fraction: float, at_least: float = 0) -> Self:
        """It passes when so much of this one's time has."""
        return replace(self, seconds=max(fraction * self.seconds, at_least))

    def from_now(self, at_most: float) -> Self:
        """As long as this one, but counted afresh."""
        return replace(self, seconds=min(self.seconds, at_most), started=time.monotonic())

    def earlier(self, seconds: float) -> Self:
        return replace(self, started=self.started - seconds)

    def assuring(self, cpu_seconds: float) -> Self:
        """It waits until this thread has worked so much longer, however busy the machine is."""
        until = max(self.assured_cpu_until, time.thread_time() + cpu_seconds)
        return replace(self, assured_cpu_until=until)


NO_DEADLINE = Deadline()
