"""Flower, for watching only: revoking a task there would bypass the job's record."""

import logging
import os
from typing import Any

from flower.app import Flower
from flower.options import options
from flower.urls import settings as flower_settings
from flower.views.monitor import Metrics
from tornado.httputil import HTTPHeaders
from tornado.ioloop import PeriodicCallback
from tornado.web import OutputTransform, authenticated

from tripsmith.service.settings import Settings
from tripsmith_worker.broker import create_celery

USER = "tripsmith"


class _NoOtherOrigins(OutputTransform):
    """Without a password Flower would let any page in this machine's browser read its API."""

    def transform_first_chunk(
        self, status_code: int, headers: HTTPHeaders, chunk: bytes, finishing: bool
    ) -> tuple[int, HTTPHeaders, bytes]:
        headers.pop("Access-Control-Allow-Origin", None)
        return status_code, headers, chunk


class _GuardedMetrics(Metrics):  # type: ignore[misc]
    """Flower's own is open to all, password or not."""

    @authenticated
    async def get(self) -> None:
        await super().get()


def run_dashboard(settings: Settings, host: str, port: int) -> None:
    chosen: dict[str, Any] = {
        "address": host,
        "port": port,
        "read_only": True,
        "enable_events": False,  # The workers send them without being asked.
        "max_tasks": 10_000,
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
    flower = Flower(capp=create_celery(settings.redis_url), options=options, **flower_settings)
    flower.add_transform(_NoOtherOrigins)
    flower.add_handlers(".*", [("/metrics", _GuardedMetrics)])
    flower.start_http_server()
    PeriodicCallback(lambda: _inspect_newcomers(flower), 1_000).start()
    flower.start()


def _inspect_newcomers(flower: Flower) -> None:
    """Flower asks for workers' details only as it starts, which may be before they do."""
    for name, worker in list(flower.events.state.workers.items()):
        if worker.alive and name not in flower.workers:
            flower.update_workers(name)
