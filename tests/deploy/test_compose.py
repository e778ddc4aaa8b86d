import shlex
import shutil
from dataclasses import fields

import pytest

from tests.support.compose import (
    ROOT,
    Composition,
    compose_services,
    real_compose,
    real_compose_services,
)
from tests.support.stack import KEYS, eventually, small_trip
from tripsmith.service.settings import Settings

SECRETS = {"TRIPSMITH_API_KEYS": KEYS["alice"], "TRIPSMITH_FLOWER_PASSWORD": "sesame"}


@pytest.mark.skipif(not shutil.which("redis-server"), reason="needs the system's redis-server")
def test_its_commands_and_settings_make_a_service_that_keeps_its_jobs(tmp_path, receiver):
    chosen = {"TRIPSMITH_WEBHOOK_ALLOW_HOSTS": "127.0.0.1", "TRIPSMITH_WORKERS": "1"}
    with Composition(tmp_path, **SECRETS, **chosen) as compose:
        assert not any(map(compose.is_healthy, ("redis", "api", "flower")))
        redis, *others = map(compose.up, ("redis", "api", "flower"))
        api, flower = compose.published("api", KEYS["alice"]), compose.published("flower")
        assert compose.published("api").get("/v1/jobs").status_code == 401
        assert "paris" in [each["name"] for each in api.get("/v1/catalogs").json()["catalogs"]]

        job_id = api.submit(small_trip(webhook={"url": receiver.url}))
        assert not compose.is_healthy("worker")
        redis.kill()
        compose.up("redis")
        workers = [compose.up("worker") for _ in range(2)]
        assert receiver.calls_about(job_id)[0].event["type"] == "job.succeeded"
        eventually(lambda: api.metric("workers") == 2)

        def solvers_in_flower():
            names = flower.get("/api/workers", auth=("tripsmith", "sesame")).json()
            return sum(name.startswith("solver") for name in names)

        eventually(lambda: solvers_in_flower() == 2)
        assert flower.get("/api/workers").status_code == 401
        assert not any("Set `" in worker.output for worker in workers)
        assert [process.stop() for process in (*workers, *others)] == [0] * 4


@pytest.mark.skipif(not real_compose(), reason="needs Docker Compose, though no engine")
def test_docker_compose_accepts_it_and_reads_it_as_these_tests_do():
    shell = SECRETS | {"TRIPSMITH_PORT": "9000", "TRIPSMITH_CLIENTS": "shop=a,shop=b"}
    theirs, ours = real_compose_services(shell), compose_services(shell)
    assert theirs.keys() == ours.keys()
    for name, service in ours.items():
        declared = service.get("environment", {}).items()
        variables = {key: shell.get(key) if text is None else str(text) for key, text in declared}
        ports = [
            "{host_ip}:{published}:{target}".format(**p) for p in theirs[name].get("ports", [])
        ]
        assert theirs[name].get("environment", {}) == variables
        assert theirs[name]["command"] == shlex.split(service["command"])
        assert theirs[name]["healthcheck"]["test"] == service["healthcheck"]["test"]
        assert ports == service.get("ports", [])
    with pytest.raises(ValueError, match="TRIPSMITH_FLOWER_PASSWORD"):
        real_compose_services({})


def test_it_has_no_default_key_or_password():
    with pytest.raises(KeyError, match="TRIPSMITH_FLOWER_PASSWORD"):
        compose_services({"TRIPSMITH_API_KEYS": "key"})
    api = compose_services({"TRIPSMITH_FLOWER_PASSWORD": "sesame"})["api"]
    # Beyond loopback, the api refuses to start without keys.
    assert "--host 0.0.0.0" in api["command"]
    assert (
        api["environment"]["TRIPSMITH_CLIENTS"] is api["environment"]["TRIPSMITH_API_KEYS"] is None
    )


def test_it_publishes_only_on_loopback_and_never_redis():
    ports = {name: each.get("ports") for name, each in compose_services(SECRETS).items()}
    published = {"api": ["127.0.0.1:8000:8000"], "flower": ["127.0.0.1:5555:5555"]}
    assert ports == {"redis": None, "worker": None, **published}


def test_it_passes_on_every_setting_but_the_one_that_does_without_keys():
    services = compose_services(SECRETS).values()
    passed = {name for service in services for name in service.get("environment", {})}
    known = {f"TRIPSMITH_{each.name.upper()}" for each in fields(Settings) if each.metadata}
    assert known - passed == {"TRIPSMITH_ALLOW_ANONYMOUS"}


@pytest.mark.skipif(not real_compose(), reason="needs Docker Compose, though no engine")
@pytest.mark.parametrize("folder", ["/srv/maps", "maps", "./my maps"])
def test_the_api_and_the_workers_get_the_catalogs_however_their_path_is_written(folder):
    services = real_compose_services(SECRETS | {"TRIPSMITH_CATALOGS": folder})
    mount = {"type": "bind", "source": str(ROOT / folder), "target": "/catalogs", "read_only": True}
    for name in ("api", "worker"):
        assert mount.items() <= services[name]["volumes"][0].items()
        assert services[name]["environment"]["TRIPSMITH_CATALOGS"] == "/catalogs"
