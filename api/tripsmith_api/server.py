"""Runs the application under gunicorn."""

import logging
import socket
from typing import Any

from flask import Flask
from gunicorn.app.base import BaseApplication
from gunicorn.glogging import Logger

from tripsmith.processes import die_with_parent
from tripsmith.settings import Settings
from tripsmith.travel.regions import load_timezone_map
from tripsmith_api.app import create_app
from tripsmith_api.waiting import THREADS


class _PropagatingLogger(Logger):  # type: ignore[misc]
    """Leaves gunicorn's messages to the JSON handler."""

    def setup(self, cfg: Any) -> None:
        self.error_log.propagate = True
        self.error_log.setLevel(logging.WARNING)


class Server(BaseApplication):  # type: ignore[misc]
    def __init__(self, settings: Settings, listener: socket.socket) -> None:
        self._settings = settings
        self._descriptor = listener.detach()
        super().__init__()

    def load_config(self) -> None:
        options = {
            "bind": f"fd://{self._descriptor}",
            "workers": self._settings.api_processes,
            "worker_class": "gthread",
            "threads": THREADS,
            "preload_app": True,
            # Longer than most proxies keep an idle connection, so that they are the ones to close.
            "keepalive": 75,
            "graceful_timeout": 5,
            "logger_class": _PropagatingLogger,
            "control_socket_disable": True,
            "post_worker_init": _start_process,
        }
        for name, value in options.items():
            self.cfg.set(name, value)

    def load(self) -> Flask:
        load_timezone_map()  # Before the fork, so that no request pays for it.
        return create_app(self._settings)


def _start_process(worker: Any) -> None:
    die_with_parent(worker.ppid)
    worker.wsgi.extensions["tripsmith"].waiting_room.open(lambda: not worker.alive)
