import json
import os
import signal
from pathlib import Path

import pytest
from hypothesis import settings

from tests.support.fake_redis import FakeRedisServer
from tests.support.receiver import Receiver
from tests.support.stack import KEYS, Process, RedisServer, Stack

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
# A shell's background job ignores Ctrl-C, and so would every process that a test starts.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def reference_data():
    folder = os.environ.get("TRIPSMITH_REFERENCE_DATA")
    if not folder:
        pytest.skip("needs the reference data: set TRIPSMITH_REFERENCE_DATA (see benchmarks/)")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def paper_cases(reference_data):
    cases = json.loads((reference_data / "paper" / "cases.json").read_text())
    return {case["name"]: case for case in cases}


@pytest.fixture(scope="session")
def stack(tmp_path_factory):
    """One `tripsmith serve` with no keys. Leave none of your jobs running on it."""
    with Stack(tmp_path_factory.mktemp("stack")) as running:
        yield running


@pytest.fixture(scope="session")
def keyed_stack(tmp_path_factory):
    """One `tripsmith serve` with one solving process; `.client("alice")` has a key."""
    chosen = {"api_keys": ",".join(KEYS.values()), "cors_origins": "https://app.example.com"}
    chosen["webhook_allow_hosts"] = "127.0.0.1"
    with Stack(tmp_path_factory.mktemp("keyed"), workers=1, **chosen) as running:
        yield running


@pytest.fixture(scope="session")
def _redis_server(tmp_path_factory):
    with RedisServer(tmp_path_factory.mktemp("redis")) as running:
        yield running


@pytest.fixture
def redis_server(request, monkeypatch):
    """An empty Redis that no worker is watching."""
    if getattr(request, "param", None) == "fakeredis":
        return FakeRedisServer(monkeypatch)
    server = request.getfixturevalue("_redis_server")
    server.connection.config_set("maxmemory", 0)
    server.connection.flushall()
    return server


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="Start no server, and skip `slow` tests.")


def pytest_configure(config):
    for meaning in (
        "fakeredis: its `redis_server` is fakeredis, and in a second run a real server",
        "slow: it takes a second or more, or needs more than fakeredis, so `--quick` leaves it out",
    ):
        config.addinivalue_line("markers", meaning)


def pytest_collection_modifyitems(config, items):
    def is_quick(item):
        return not item.get_closest_marker("slow") and "browser" not in item.fixturenames

    if config.getoption("quick"):
        config.hook.pytest_deselected(items=[item for item in items if not is_quick(item)])
        items[:] = filter(is_quick, items)


@pytest.fixture(scope="session", autouse=True)
def _no_servers_if_quick(request):
    with pytest.MonkeyPatch.context() as patch:
        if request.config.getoption("quick"):
            patch.setattr(Process, "start", lambda _: pytest.skip("starts a server"))
        yield


def pytest_generate_tests(metafunc):
    """One test body runs on fakeredis and on a server, so that the two cannot drift apart."""
    marks = {mark.name for mark in metafunc.definition.iter_markers()}
    if "redis_server" in metafunc.fixturenames and "fakeredis" in marks and "slow" not in marks:
        metafunc.parametrize("redis_server", ["fakeredis", "server"], indirect=True)


@pytest.fixture
def receiver():
    with Receiver() as running:
        yield running
