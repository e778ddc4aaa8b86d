"""Flower, for watching only: revoking a task there would bypass the job's record."""

import logging
import os
import signal
import threading
import time
from typing import Any, Self

from celery.events import EventReceiver
from flower.api.tasks import GetQueueLengths
from flower.app import Flower
from flower.events import Events
from flower.options import options
from flower.urls import settings as flower_settings
from flower.views.broker import BrokerView
from flower.views.monitor import Metrics
from redis import Redis
from tornado.httputil import HTTPHeaders, HTTPServerRequest
from tornado.ioloop import IOLoop, PeriodicCallback
from tornado.routing import Matcher, Rule
from tornado.web import OutputTransform, RequestHandler, authenticated

from tripsmith.service.addresses import is_forwarded_from_outside, is_local
from tripsmith.service.jobs.connection import EXPRESS_QUEUE, SOLVE_QUEUE, connect
from tripsmith.service.jobs.monitoring import EXPRESS, SOLVER, live_processes, statistics
from tripsmith.service.redis_pool import Primary, primary_at
from tripsmith.service.settings import Settings
from tripsmith_worker.broker import create_celery
from tripsmith_worker.task_mirror import MAX_TASKS, mirror_tasks

USER = "tripsmith"

log = logging.getLogger(__name__)


class _NoOtherOrigins(OutputTransform):
    """Without a password Flower would let any page in this machine's browser read its API."""

    def transform_first_chunk(
        self, status_code: int, headers: HTTPHeaders, chunk: bytes, finishing: bool
    ) -> tuple[int, HTTPHeaders, bytes]:
        headers.pop("Access-Control-Allow-Origin", None)
        return status_code, headers, chunk


class _Outsider(Matcher):
    """A proxy brings other machines to loopback, and a name that points there any site's pages."""

    def match(self, request: HTTPServerRequest) -> dict[str, Any] | None:
        is_forwarded = is_forwarded_from_outside(request.version, request.headers.get)
        return {} if is_forwarded or not is_local(request.host) else None


class _Refusal(RequestHandler):
    def prepare(self) -> None:
        self.set_status(403)
        self.finish("Without TRIPSMITH_FLOWER_PASSWORD, Flower answers only to localhost.\n")


class _GuardedMetrics(Metrics):  # type: ignore[misc]
    """Flower's own is open to all, password or not."""

    @authenticated
    async def get(self) -> None:
        await super().get()


class _WorkerEvents(Events):  # type: ignore[misc]
    """Follows a failover, and does not back off for ever longer while Redis is away."""

    def __init__(self, primary: Primary, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._primary = primary

    def run(self) -> None:
        while True:
            try:
                self._listen()
            except Exception as error:
                log.debug("Cannot hear the workers", extra={"error": error})
            time.sleep(0.5)

    def _listen(self) -> None:
        generation = self._primary.generation
        with self.capp.connection() as connection:
            receiver = EventReceiver(connection, {"*": self.on_event}, app=self.capp)

            def stop_if_moved() -> None:
                receiver.should_stop = self._primary.generation != generation

            receiver.on_iteration = stop_if_moved
            receiver.capture(wakeup=True)


class _CountsJobs:
    """For Flower's views of the broker, whose lists hold one message however long the backlog."""

    def initialize(self, redis: Redis) -> None:
        self._redis = redis

    def get_broker(self) -> Self:
        return self

    async def queues(self, _names: list[str]) -> list[dict[str, object]]:
        return await IOLoop.current().run_in_executor(None, self._count)

    def _count(self) -> list[dict[str, object]]:
        solvers, others = (len(live_processes(self._redis, role)) for role in (SOLVER, EXPRESS))
        rows = (
            (EXPRESS_QUEUE, self._redis.llen(EXPRESS_QUEUE), solvers + others),
            (SOLVE_QUEUE, statistics(self._redis).queued, solvers),
        )
        return [
            {"name": name, "messages": jobs, "messages_ready": jobs, "consumers": consumers}
            for name, jobs, consumers in rows
        ]


class _BrokerPage(_CountsJobs, BrokerView):  # type: ignore[misc]
    pass


class _QueueLengths(_CountsJobs, GetQueueLengths):  # type: ignore[misc]
    pass


def run_dashboard(settings: Settings, host: str, port: int) -> None:
    for number in (signal.SIGTERM, signal.SIGINT):
        # Flower keeps nothing, and a normal exit would wait for its threads' calls to Redis.
        signal.signal(number, lambda *_: os._exit(0))
    chosen: dict[str, object] = {
        "address": host,
        "port": port,
        "read_only": True,
        "tasks_columns": "uuid,kwargs,state,result,received,runtime,retries,worker",
        "purge_offline_workers": 600,
    }
    if settings.flower_password:
        chosen["basic_auth"] = [f"{USER}:{settings.flower_password}"]
    else:
        os.environ["FLOWER_UNAUTHENTICATED_API"] = "true"
    for name, value in chosen.items():
        setattr(options, name, value)
    # It warns of every question that no worker answers, as when none has started yet.
    logging.getLogger("flower.inspector").setLevel(logging.ERROR)
    redis, app, loop = (
        connect(settings.redis_url),
        create_celery(settings.redis_url),
        IOLoop.current(),
    )
    # Workers send heartbeats unasked, and their tasks' events would tell of messages, not of jobs.
    events = _WorkerEvents(
        primary_at(settings.redis_url),
        app,
        loop,
        enable_events=False,
        max_tasks_in_memory=MAX_TASKS,
    )
    flower = Flower(capp=app, options=options, events=events, io_loop=loop, **flower_settings)
    threading.Thread(target=mirror_tasks, args=[redis, events.on_event], daemon=True).start()
    flower.add_transform(_NoOtherOrigins)
    if not settings.flower_password:
        flower.add_handlers(".*", [Rule(_Outsider(), _Refusal)])
    views = (("/broker", _BrokerPage), ("/api/queues/length", _QueueLengths))
    flower.add_handlers(".*", [(path, view, {"redis": redis}) for path, view in views])
    flower.add_handlers(".*", [("/metrics", _GuardedMetrics)])
    flower.start_http_server()
    PeriodicCallback(lambda: _inspect_newcomers(flower), 1_000).start()
    flower.start()


def _inspect_newcomers(flower: Flower) -> None:
    """Flower asks for workers' details only as it starts, which may be before they do."""
    for name, worker in list(flower.events.state.workers.items()):
        if worker.alive and name not in flower.workers:
            flower.update_workers(name)
