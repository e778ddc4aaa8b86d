import os
import shutil
import signal
import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

from tests.support.stack import (
    Client,
    Process,
    Stack,
    environment,
    eventually,
    free_port,
    is_alive,
    small_trip,
    tripsmith,
)


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    """Its data folder is too long for a socket's path and awkward in a URL."""
    folder = tmp_path_factory.mktemp("serve")
    data_dir = folder / ("my trips #1 " + "é" * 60)
    with Stack(folder, "--demo", workers=1, data_dir=data_dir, lease_seconds=3) as running:
        yield running
        running.stop()


def refusal(folder, *arguments, **settings):
    ended = subprocess.run(
        tripsmith(*arguments),
        env=environment(**settings),
        cwd=folder,
        capture_output=True,
        text=True,
        timeout=60,
    )
    assert (ended.returncode, "Traceback" in ended.stderr) == (1, False), ended.stderr
    return ended.stderr


def ports():
    return "--port", free_port(), "--flower-port", free_port()


def test_the_demo_prints_its_timetable_and_the_urls_and_keeps_serving(served):
    job_id = served.log_entries("Job accepted")[0]["job_id"]
    first_day = served.job(job_id)["result"]["days"][0]
    assert first_day["stops"][0]["name"].split()[0] in served.output
    assert f"{served.url}/docs" in served.output and served.flower.url in served.output


@pytest.mark.skipif(not shutil.which("redis-server"), reason="needs the system's redis-server")
def test_a_new_folder_gets_the_machines_own_server_and_serve_says_so(served):
    [named] = [line.split()[-1] for line in served.output.splitlines() if "  Data  " in line]
    assert named in map(shutil.which, ("valkey-server", "redis-server"))
    assert Path(named).samefile(served.part("-server").exe())


def test_only_this_user_can_reach_redis_and_only_this_machine_the_rest(served):
    sockets = [each for process in served.family() for each in process.net_connections("inet")]
    listening = {each.laddr for each in sockets if each.status == psutil.CONN_LISTEN}
    assert {f"http://{ip}:{port}" for ip, port in listening} == {served.url, served.flower.url}
    [path] = {each.laddr for each in served.part("-server").net_connections("unix") if each.laddr}
    for private in (Path(path), Path(path).parent, served.data_dir / "redis"):
        assert private.stat().st_mode & 0o077 == 0


def test_a_second_serve_on_the_same_folder_gets_a_plain_message(served, tmp_path):
    message = refusal(tmp_path, "serve", *ports(), "--data-dir", served.data_dir)
    assert "Another `tripsmith serve` is using" in message
    assert served.get("/readyz").ok


def test_parts_that_die_are_restarted(served):
    job = served.solve(small_trip())
    for name in ("-server", "api", "solver", "express", "dispatcher", "flower"):
        served.part(name).kill()
    eventually(lambda: served.get("/readyz").ok and served.flower.get("/healthcheck").ok)
    assert served.job(job["id"]) == job
    assert served.solve(small_trip())["status"] == "succeeded"


@pytest.mark.parametrize("victims", ["serve alone", "everything"])
def test_kill_9_loses_no_job_and_leaves_nothing_in_the_next_starts_way(served, receiver, victims):
    jobs = [served.submit(small_trip(n, webhook={"url": receiver.url})) for n in (1.5, None)]
    served.running(jobs[0])
    family = served.family()
    if victims == "everything":
        served.kill()
    else:
        served.popen.kill()
        served.popen.wait()
    served.start()
    assert not any(map(is_alive, family))
    for job_id in jobs:
        assert receiver.calls_about(job_id)[0].event["type"] == "job.succeeded"


def test_ctrl_c_answers_waiters_hands_jobs_back_and_stops_everything(served):
    job_id = served.submit(small_trip(seconds=600))
    family, earlier = served.family(), len(served.output)
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(served.get, f"/v1/jobs/{job_id}", {"Prefer": "wait=60"})
        served.job_once(job_id, lambda job: job["progress"]["fraction"] > 1 / 600)
        os.killpg(served.popen.pid, signal.SIGINT)
        assert served.popen.wait(60) == 0
        assert waiting.result().json()["status"] == "running"
    assert not any(map(is_alive, family))
    assert all(line.startswith("{") for line in served.output[earlier:].splitlines())
    assert served.log_entries("Job handed back", job_id=job_id)


@pytest.mark.parametrize("command", ["api", "worker"])
def test_a_part_that_is_run_alone_and_killed_leaves_no_process(tmp_path, redis_server, command):
    settings = {"redis_url": redis_server.url, "port": free_port(), "workers": 1}
    with Process(tripsmith(command), tmp_path / "part.log", **settings) as process:
        family = eventually(lambda: len(found := process.family()) >= 3 and found)
        process.popen.kill()
        eventually(lambda: not any(map(is_alive, family)))


def test_with_a_redis_url_no_server_is_embedded(tmp_path, redis_server):
    with Stack(tmp_path, workers=1, redis_url=redis_server.url.replace("/0", "/3")) as stack:
        job = stack.solve(small_trip())
        assert job["status"] == "succeeded"
        assert set(redis_server.connection.info("keyspace")) == {"db3"}
        assert not stack.part("-server") and not stack.data_dir.exists()


@pytest.mark.parametrize("flag", ["--port", "--flower-port"])
def test_a_busy_port_gets_a_plain_message(tmp_path, flag):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        message = refusal(tmp_path, "serve", *ports(), flag, port)
    assert f"Port {port} is already in use" in message and flag in message


@pytest.mark.parametrize(
    ("command", "remedy"),
    [("serve", "API_KEYS"), ("api", "API_KEYS"), ("flower", "FLOWER_PASSWORD")],
)
def test_nothing_listens_beyond_loopback_unguarded(tmp_path, redis_server, command, remedy):
    # No machine has this address, so nothing is exposed even if the guard fails.
    arguments = command, "--host", "192.0.2.1", "--port", free_port()
    assert f"TRIPSMITH_{remedy}" in refusal(tmp_path, *arguments, redis_url=redis_server.url)


def test_a_bad_setting_gets_a_plain_message(tmp_path):
    message = refusal(tmp_path, "serve", *ports(), lease_seconds="soon")
    assert "TRIPSMITH_LEASE_SECONDS must be" in message


def test_flower_asks_for_its_password(tmp_path, redis_server):
    port = free_port()
    settings = {"redis_url": redis_server.url, "flower_password": "open: sesame,1"}
    with Process(
        tripsmith("flower", "--port", port), tmp_path / "flower.log", **settings
    ) as process:
        flower = Client(f"http://127.0.0.1:{port}")
        eventually(lambda: flower.get("/healthcheck").ok)
        assert {flower.get(path).status_code for path in ("/", "/api/tasks", "/metrics")} == {401}
        assert flower.get(
            "/api/tasks", {"Host": "ops.example.com"}, auth=("tripsmith", "open: sesame,1")
        ).ok
        assert process.stop() == 0
