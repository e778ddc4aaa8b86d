import threading
from functools import cache

import pytest

from tripsmith.service.settings import Settings
from tripsmith_api.app import create_app
from tripsmith_api.context import Service


@cache
def _app(_number, cors_origins):
    """Compiling its routes takes longer than most tests, and all its state is in its `Service`."""
    return create_app(Settings(cors_origins=cors_origins))


@pytest.fixture
def api_with(redis_server):
    """Makes an api with these settings in this process, on a Redis that no worker watches."""
    services, has_ended = [], threading.Event()

    def make(**settings):
        services.append(service := Service.of(Settings(redis_url=redis_server.url, **settings)))
        service.watcher.start(has_ended.is_set)
        app = _app(len(services), service.settings.cors_origins)
        app.extensions["tripsmith"] = service
        return app.test_client()

    yield make
    has_ended.set()
    for service in services:
        service.redis.close()
