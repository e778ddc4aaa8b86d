import pytest

from tripsmith.service.jobs.connection import connect
from tripsmith.service.jobs.store import JobStore


@pytest.fixture
def redis(redis_server):
    with connect(redis_server.url) as connection:
        yield connection


@pytest.fixture
def alice(redis):
    return JobStore(redis, "alice")


@pytest.fixture
def bob(redis):
    return JobStore(redis, "bob")
