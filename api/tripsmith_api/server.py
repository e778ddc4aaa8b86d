"""Runs the application under gunicorn."""

import gc
import logging
import os
import resource
import socket
import threading
from collections.abc import Iterable
from contextlib import suppress
from typing import Any
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask
from gunicorn.app.base import BaseApplication
from gunicorn.glogging import Logger
from gunicorn.workers.gthread import ThreadWorker

from tripsmith.catalogs.folder import CatalogFolder
from tripsmith.errors import RequestError
from tripsmith.planning.tables import load_tables
from tripsmith.service.settings import Settings
from tripsmith_api.app import create_app
from tripsmith_api.waiting import THREADS

_IDLE_CONNECTIONS = 1_000
_OTHER_FILES = 1_024

log = logging.getLogger(__name__)


class _PropagatingLogger(Logger):  # type: ignore[misc]
    """Leaves gunicorn's messages to the JSON handler."""

    def setup(self, cfg: Any) -> None:
        self.error_log.propagate = True
        self.error_log.setLevel(logging.WARNING)


class Server(BaseApplication):  # type: ignore[misc]
    def __init__(self, app: Flask, settings: Settings, listener: socket.socket) -> None:
        self._app = app
        self._settings = settings
        self._descriptor = listener.detach()
        super().__init__()

    def load_config(self) -> None:
        # A stream holds a thread that sleeps. Threads are started only as they are needed.
        threads = THREADS + self._settings.max_streams
        _allow_open_files(threads + _IDLE_CONNECTIONS + _OTHER_FILES)
        options = {
            "bind": f"fd://{self._descriptor}",
            "workers": self._settings.api_processes,
            "worker_class": ThreadWorker,
            "threads": threads,
            "worker_connections": threads + _IDLE_CONNECTIONS,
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
        return self._app


def load_app(settings: Settings) -> Flask:
    """Call it before any fork, so that what is loaded here comes out of no request's time."""
    app = create_app(settings)
    _limit_requests_at_once(app)
    _read_catalogs(CatalogFolder(settings.catalogs))
    load_tables()
    gc.freeze()
    return app


def _allow_open_files(count: int) -> None:
    """The usual soft limit is 1,024, or 256 on macOS."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft != resource.RLIM_INFINITY and soft < count:
        allowed = count if hard == resource.RLIM_INFINITY else min(count, hard)
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))


def _limit_requests_at_once(app: Flask) -> None:
    """Keep the streams' threads from other requests, each of which may hold a body of 16 MB.

    A stream's events are written after the application has returned.
    """
    handle, slots = app.wsgi_app, threading.BoundedSemaphore(THREADS)

    def handle_in_turn(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        with slots:
            return handle(environ, start_response)

    app.wsgi_app = handle_in_turn  # type: ignore[method-assign]


def _read_catalogs(folder: CatalogFolder) -> None:
    for name in folder.names():
        try:
            folder.find(name)
        except RequestError as error:
            log.warning("A catalog cannot be read", extra={"catalog": name, "error": error})


def _start_process(worker: Any) -> None:
    """gunicorn ends a process whose parent was killed, once its waiters and streams have ended."""
    watcher = worker.wsgi.extensions["tripsmith"].watcher
    watcher.start(lambda: not worker.alive or os.getppid() != worker.ppid)
