import threading

import pytest

from tripsmith.service.settings import Settings
from tripsmith_api.app import create_app


@pytest.fixture
def api_with(redis_server):
    """Makes an api with these settings in this process, on a Redis that no worker watches."""
    apps, has_ended = [], threading.Event()

    def make(**settings):
        apps.append(create_app(Settings(redis_url=redis_server.url, **settings)))
        apps[-1].extensions["tripsmith"].watcher.start(has_ended.is_set)
        return apps[-1].test_client()

    yield make
    has_ended.set()
    for app in apps:
        app.extensions["tripsmith"].redis.close()
