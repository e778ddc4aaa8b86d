import pytest

from tripsmith.service.settings import Settings
from tripsmith_api.app import create_app


@pytest.fixture
def api_with(redis_server):
    """Makes an api with these settings in this process, on a Redis that no worker watches."""
    apps = []

    def make(**settings):
        apps.append(create_app(Settings(redis_url=redis_server.url, **settings)))
        return apps[-1].test_client()

    yield make
    for app in apps:
        app.extensions["tripsmith"].redis.close()
