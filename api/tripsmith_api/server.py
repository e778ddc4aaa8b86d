"""Runs the application under gunicorn."""

import gc
import logging
import socket
from typing import Any

from flask import Flask
from gunicorn.app.base import BaseApplication
from gunicorn.glogging import Logger

from tripsmith.catalogs.folder import CatalogFolder
from tripsmith.errors import RequestError
from tripsmith.example import example_request
from tripsmith.planning.resolve import resolve
from tripsmith.service.processes import die_with_parent
from tripsmith.service.settings import Settings
from tripsmith_api.app import create_app
from tripsmith_api.waiting import THREADS

log = logging.getLogger(__name__)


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
        """It runs before the fork, so what is loaded here comes out of no request's time."""
        app = create_app(self._settings)
        _read_catalogs(CatalogFolder(self._settings.catalogs))
        resolve(example_request(), CatalogFolder(None).find)
        gc.freeze()
        return app


def _read_catalogs(folder: CatalogFolder) -> None:
    for name in folder.names():
        try:
            folder.find(name)
        except RequestError as error:
            log.warning("A catalog cannot be read", extra={"catalog": name, "error": error})


def _start_process(worker: Any) -> None:
    die_with_parent(worker.ppid)
    worker.wsgi.extensions["tripsmith"].waiters.start(lambda: not worker.alive)
