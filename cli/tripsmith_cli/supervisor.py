"""Forks processes, restarts those that die, and stops them in order."""

import gc
import logging
import multiprocessing
import os
import signal
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Self

from tripsmith.children import Tie

POLL_SECONDS = 0.02
IDLE_POLL_SECONDS = 0.2
STEADY_SECONDS = 10
"""A part that dies younger than this is restarted after a longer pause each time."""
LONGEST_PAUSE_SECONDS = 5
STOP_SECONDS = 8
"""Inside the ten seconds that Docker allows."""

log = logging.getLogger(__name__)


class Stopped(BaseException):
    """A signal asked the supervisor to stop."""


@dataclass
class Part:
    name: str
    run: Callable[[], None]
    """Called in a forked child, which takes no memory for what it only reads of its parent's."""
    stops_last: bool = False
    runs_once: bool = False
    failure_cause: Callable[[], str] | None = None

    process: BaseProcess = field(init=False)
    tie: Tie = field(init=False)
    started_at: float = field(init=False)
    early_deaths: int = field(init=False, default=0)
    restart_at: float | None = field(init=False, default=None)


class Supervisor:
    """A context manager. SIGTERM, SIGINT or SIGHUP ends the block quietly and stops every part."""

    def __init__(self) -> None:
        self.parts: list[Part] = []
        self._is_stopping = False
        self._may_interrupt = False
        self._signals = [signal.SIGTERM, signal.SIGINT]
        if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # As it is under nohup.
            self._signals.append(signal.SIGHUP)

    def __enter__(self) -> Self:
        for number in self._signals:
            signal.signal(number, self._request_stop)
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> bool:
        self._stop_all()
        return kind is Stopped

    @contextmanager
    def interruptible(self) -> Iterator[None]:
        """Let a signal end this process in slow work, which would delay stopping until `watch`."""
        self._may_interrupt = True
        try:
            yield
        finally:
            self._may_interrupt = False

    def start(self, *parts: Part) -> None:
        for part in parts:
            self._spawn(part)
            self.parts.append(part)

    def watch(self, until: Callable[[], bool] | None = None) -> None:
        while not self._is_stopping:
            if until and until():
                return
            for part in self.parts:
                self._revive(part)
            time.sleep(POLL_SECONDS if until else IDLE_POLL_SECONDS)
        raise Stopped

    def _request_stop(self, *_: object) -> None:
        self._is_stopping = True
        if self._may_interrupt:
            self._may_interrupt = False
            # An exception would be swallowed if the signal came while a `__del__` was running.
            self._stop_all()
            os._exit(0)

    def _spawn(self, part: Part) -> None:
        process = multiprocessing.get_context("fork").Process(
            target=self._become, args=[part], name=part.name
        )
        part.tie = Tie()
        gc.freeze()  # A collection writes to each object, which would copy it.
        # Held back until the child has dropped our handlers, which would swallow them.
        signal.pthread_sigmask(signal.SIG_BLOCK, self._signals)
        try:
            process.start()
        finally:
            signal.pthread_sigmask(signal.SIG_UNBLOCK, self._signals)
        part.process, part.started_at, part.restart_at = process, time.monotonic(), None

    def _become(self, part: Part) -> None:
        os.setpgid(0, part.tie.group)
        gc.enable()
        with suppress(OSError):
            Path("/proc/self/comm").write_text(part.name)  # What `ps -e` and `top` call it.
        for number in self._signals:
            signal.signal(number, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, self._signals)
        try:
            part.run()
        except Exception:
            log.exception("The %s crashed", part.name)
            raise SystemExit(1) from None

    def _revive(self, part: Part) -> None:
        now = time.monotonic()
        if part.restart_at is None and not part.process.is_alive():
            part.tie.cut()
            if part.runs_once:
                return
            part.early_deaths = (
                part.early_deaths + 1 if now - part.started_at < STEADY_SECONDS else 0
            )
            part.restart_at = now + min(0.25 * part.early_deaths, LONGEST_PAUSE_SECONDS)
            message, code = "Restarting the %s, which exited with %s", part.process.exitcode
            cause = {"cause": part.failure_cause()} if part.failure_cause else None
            log.warning(message, part.name, code, extra=cause)
        if part.restart_at is not None and now >= part.restart_at:
            self._spawn(part)

    def _stop_all(self) -> None:
        for is_last in (False, True):
            running = [p for p in self.parts if p.stops_last == is_last and p.restart_at is None]
            for part in running:
                part.process.terminate()
            deadline = time.monotonic() + STOP_SECONDS
            while any(part.process.is_alive() for part in running) and time.monotonic() < deadline:
                time.sleep(POLL_SECONDS)
            for part in running:
                part.tie.cut()
                part.process.join()
