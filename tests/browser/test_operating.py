"""An operator's day on a managed Redis, with workers that spawn by default as they do on macOS."""

import json
import os
import re
import signal
import sys
import time
from pathlib import Path

import psutil
import pytest
from playwright.sync_api import expect
from redis import ConnectionError

from tests.support.commands import run
from tests.support.deployment import Deployment
from tests.support.managed import ManagedRedis, manuals_acl
from tests.support.stack import KEYS, Client, Process, eventually, free_port, small_trip
from tripsmith.service.jobs.connection import connect

OPTIONS = (
    "&socket_timeout=20&health_check_interval=10&client_name=trips&ssl_cert_reqs=required"
    "&retry_on_timeout=true&socket_keepalive=yes&max_connections=500&protocol=3"
)
AS_ON_MACOS = (
    "import billiard, multiprocessing, tripsmith_cli.main as cli;"
    "billiard.set_start_method('spawn'); multiprocessing.set_start_method('spawn'); cli.main()"
)
SCRIPTS = Path(__file__).parents[2] / "shared" / "tripsmith" / "service"


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("managed"), free_port()
    with ManagedRedis(folder) as redis:
        settings = {"redis_url": redis.url + OPTIONS, "lease_seconds": 3, "api_processes": 1}
        settings |= {"clients": f"acme={KEYS['alice']}", "webhook_allow_hosts": "127.0.0.1"}
        command = [sys.executable, "-c", AS_ON_MACOS, "worker", "--workers", "1"]
        with (
            Process(command, folder / "worker.log", **settings) as worker,
            Deployment(folder, redis, **settings) as service,
        ):
            service.run("flower", "--port", port)
            service.flower, service.key = Client(f"http://127.0.0.1:{port}"), KEYS["alice"]
            service.workers.append(worker)
            service.await_worker(worker)
            eventually(lambda: len(service.flower.get("/api/workers").json()) == 2)
            yield service


@pytest.fixture(autouse=True)
def nothing_is_denied(service):
    yield
    denied = {entry["object"] for entry in service.redis.connection.acl_log()}
    assert denied <= {"client|setinfo"}


def operator(service, line, stdin=None):
    ended = run(line, stdin, redis_url=service.redis.url)
    assert ended.exit_code == 0, ended.output
    return ended.stdout


def solving_pid(service, job_id):
    return eventually(lambda: service.log_entries("Job started", job_id=job_id))[0]["pid"]


def test_the_manuals_user_can_do_everything_that_a_client_asks(service, receiver):
    assert service.put("/v1/catalogs/own", data="id,lat,lon\na,48.85,2.3\n").status_code == 201
    request = small_trip(webhook={"url": receiver.url})
    headers = {"Idempotency-Key": "1", "Prefer": "wait=60", "X-Request-Id": "traced"}
    job_id = service.post("/v1/jobs", headers, json=request).json()["id"]
    assert receiver.calls_about(job_id)[0].event["type"] == "job.succeeded"
    path = f"/v1/jobs/{job_id}"
    assert "finished" in service.get(f"{path}/events").text
    replies = [service.post(f"{path}/share"), service.delete(path), service.get("/v1/catalogs")]
    replies += [service.delete("/v1/catalogs/own"), service.get("/readyz"), service.get("/metrics")]
    assert all(reply.ok for reply in replies)
    for message in ("Job finished", "Webhook delivered"):
        eventually(lambda m=message: service.log_entries(m, client="acme", request_id="traced"))
    assert service.log_entries(None, level="error") == []


def test_the_manuals_user_may_run_every_command_that_a_script_has():
    sources = [path.read_text() for path in [*SCRIPTS.rglob("*.lua"), *SCRIPTS.rglob("*.py")]]
    commands = set(re.findall(r"redis\.p?call\(\s*'(\w+)'", "".join(sources)))
    assert len(commands) > 25
    assert {f"+{command.lower()}" for command in commands} <= set(manuals_acl())


def test_a_certificate_from_an_unknown_authority_is_refused(service):
    with (
        connect(service.redis.untrusted_url) as redis,
        pytest.raises(ConnectionError, match="CERT"),
    ):
        redis.ping()


def test_the_operator_lists_shows_and_cancels_any_clients_jobs(service):
    running, queued = (service.submit(small_trip(seconds=600)) for _ in range(2))
    service.running(running)
    rows = [line.split()[:3] for line in operator(service, "jobs list --limit 2").splitlines()[1:]]
    assert rows == [[queued, "acme", "queued"], [running, "acme", "running"]]
    [line] = operator(service, "jobs list --status running --json").splitlines()
    assert json.loads(line)["worker"].startswith("solver-")
    told = operator(service, f"jobs cancel {running} {queued}").splitlines()
    assert told == [f"{queued} cancelled", f"{running} cancelled"]
    shown = json.loads(operator(service, f"jobs show {running} --request --result"))
    assert shown["request"] == small_trip(seconds=600)
    assert shown["result"]["solver"]["stopped_by"] == "cancelled"
    assert service.job(queued)["attempts"] == 0

    operator(service, "clients adopt renamed --from acme")
    assert service.get(f"/v1/jobs/{running}").status_code == 404
    assert operator(service, "clients list").splitlines()[1].startswith("renamed ")
    operator(service, "clients adopt acme --from renamed")
    assert service.job(running)["status"] == "cancelled"


def test_flower_tells_what_became_of_each_job(service, page):
    def row(job_id, *texts):
        def shows():
            page.goto(f"{service.flower.url}/tasks")
            page.wait_for_selector("tbody tr[id]")
            return all(
                text in "".join(page.locator(f"[id='{job_id}']").all_inner_texts())
                for text in texts
            )

        eventually(shows, what=f"Flower to show {texts}")

    clash = small_trip(places=2)
    clash["places"] = [
        each | {"must_visit": True, "visit_minutes": 420} for each in clash["places"]
    ]
    failed = service.solve(clash | {"days": 1})
    killed, deleted, *queued = (service.submit(small_trip(seconds=600)) for _ in range(4))
    row(failed["id"], "FAILURE", failed["error"]["code"], "acme")
    row(killed, "STARTED", "%")
    row(deleted, "PENDING")
    page.goto(f"{service.flower.url}/broker")
    expect(page.locator("tr", has_text="tripsmith:solve").locator("td").nth(3)).to_have_text("3")

    service.delete(f"/v1/jobs/{deleted}")
    for job_id in queued:
        service.cancel(job_id)
    os.kill(solving_pid(service, killed), signal.SIGKILL)
    eventually(lambda: service.flower.get(f"/api/task/info/{killed}").json()["retries"] == 1)
    row(killed, "STARTED")
    service.cancel(killed)
    row(killed, "REVOKED", "cancelled")
    workers = service.flower.get("/workers?json=1").json()["data"]
    assert sorted(each["hostname"].partition("-")[0] for each in workers) == ["express", "solver"]
    assert sum(each.get("task-retried", 0) for each in workers) == 1
    row(deleted, "REVOKED", "deleted")
    page.goto(f"{service.flower.url}/task/{failed['id']}")
    expect(page.locator("dl")).to_contain_text(failed["error"]["message"])
    page.get_by_role("link", name="solver-").click()
    expect(page.locator("body")).to_contain_text("Max concurrency")
    assert "PASSWORD" not in page.content()


def test_a_pool_that_takes_messages_and_runs_none_is_not_ready(service):
    pool_process = psutil.Process(solving_pid(service, service.solve(small_trip())["id"]))

    def is_asleep():
        time.sleep(0.05)
        return pool_process.status() == psutil.STATUS_SLEEPING

    # One that is stopped before it is out of its task is busy, as far as anyone can tell.
    eventually(lambda: all(is_asleep() for _ in range(10)))
    pool_process.suspend()
    try:
        job_id = service.submit(small_trip())
        eventually(lambda: service.get("/readyz").json().get("code") == "no_worker")
    finally:
        pool_process.resume()
    assert service.finished(job_id)["status"] == "succeeded"
    eventually(lambda: service.get("/readyz").ok)
