"""A Celery worker whose prefork pool solves jobs."""

import logging
import os
import signal
import time
import warnings
from contextlib import suppress
from ctypes import c_bool
from multiprocessing.sharedctypes import RawValue
from typing import Any

import billiard
from celery import signals
from celery.exceptions import SecurityWarning
from celery.worker.consumer import Consumer
from celery.worker.state import active_requests, maybe_shutdown
from redis import RedisError

from tripsmith.service.jobs.connection import SOLVE_QUEUE, connect
from tripsmith.service.jobs.leases import claim
from tripsmith.service.jobs.monitoring import announce
from tripsmith.service.settings import Settings
from tripsmith_worker.attempt import Attempt
from tripsmith_worker.broker import SOLVE_TASK, create_celery
from tripsmith_worker.pool_health import PoolHealth

PRESENCE_SECONDS = 8
"""Four of Celery's heartbeats."""
SOLVER_NICENESS = 10
"""Long solves fill every core, and would double the time of a request or an express job."""

log = logging.getLogger(__name__)


class Node:
    def __init__(self, settings: Settings, name: str, queues: list[str], processes: int) -> None:
        self._settings = settings
        self._name = name
        self._queues = queues
        self._processes = processes
        self._redis = connect(settings.redis_url)
        self._is_consuming = self._was_working = False

    def run(self) -> None:
        # Shared memory, since only the pool's parent hears of a shutdown.
        self._is_shutting_down = RawValue(c_bool, False)
        self._health = PoolHealth()
        # macOS would spawn, and a spawned process knows neither the task nor the compiled search.
        billiard.set_start_method("fork", force=True)
        app = create_celery(self._settings.redis_url)
        app.task(name=SOLVE_TASK)(self._solve)
        signals.setup_logging.connect(lambda **_: None, weak=False)
        signals.heartbeat_sent.connect(self._announce)
        signals.worker_process_init.connect(self._health.report)
        if SOLVE_QUEUE in self._queues:
            signals.worker_process_init.connect(lambda **_: os.nice(SOLVER_NICENESS), weak=False)
        signals.task_received.connect(self._health.expect_report)
        signals.worker_shutting_down.connect(self._begin_shutdown)
        # The warning is about pickle under root, and only JSON is accepted.
        warnings.simplefilter("ignore", SecurityWarning)
        # Celery writes notices straight to standard output, where they would break JSON logs.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        worker = app.Worker(
            hostname=self._name,
            queues=self._queues,
            concurrency=self._processes,
            pool="prefork",
            consumer_cls=self._consumer_class(),
            without_gossip=True,
            without_mingle=True,
            quiet=True,
        )
        try:
            worker.start()
        finally:
            self._is_shutting_down.value = True
            self._announce()

    def _solve(self, queue: str) -> None:
        self._health.report()
        terminated: list[int] = []
        # A service manager may signal every process, and by default that would kill the solve.
        previous = signal.signal(signal.SIGTERM, lambda number, _: terminated.append(number))
        try:
            if lease := claim(self._redis, queue, self._settings.lease_seconds, self._name):
                Attempt(lease, lambda: self._is_shutting_down.value or bool(terminated)).run()
        except RedisError as error:
            log.warning("Cannot claim a job; the message is sent again", extra={"error": error})
        finally:
            signal.signal(signal.SIGTERM, previous)

    def _announce(self, **_: Any) -> None:
        """It runs in Celery's event loop, so it stops when consuming does."""
        is_working = self._health.is_working(len(active_requests) < self._processes)
        if self._was_working and not is_working:
            log.error("The pool takes messages but does not run them")
        self._was_working = is_working
        is_present = is_working and self._is_consuming and not self._is_shutting_down.value
        with suppress(RedisError):
            announce(self._redis, self._name, PRESENCE_SECONDS if is_present else 0)

    def _set_consuming(self, is_consuming: bool) -> None:
        """Celery sends a heartbeat at each attempt to connect, even if Redis then refuses it."""
        self._is_consuming = is_consuming
        self._announce()

    def _begin_shutdown(self, **_: Any) -> None:
        self._is_shutting_down.value = True

    def _consumer_class(self) -> type:
        node = self

        class PromptConsumer(Consumer):  # type: ignore[misc]
            """Reconnects as soon as Redis is back, where Celery backs off for up to 30 s."""

            def ensure_connected(self, conn: Any) -> Any:
                while True:
                    maybe_shutdown()
                    with suppress(RedisError):
                        node._redis.ping()
                        node._set_consuming(False)
                        return super().ensure_connected(conn)
                    time.sleep(0.25)

            def on_ready(self) -> None:
                super().on_ready()
                node._set_consuming(True)

        return PromptConsumer
