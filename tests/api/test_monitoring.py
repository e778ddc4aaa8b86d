import re
import subprocess
import sys

import pytest

from tests.support.stack import eventually, small_trip


def test_metrics_count_across_processes(keyed_stack):
    alice, metric = keyed_stack.client("alice"), keyed_stack.metric

    def totals():
        finished = [metric("jobs_finished_total", status=s) for s in ("succeeded", "cancelled")]
        return [*finished, metric("solve_seconds_bucket", le="1024.0")]

    before = totals()
    alice.solve(small_trip())
    jobs = [alice.submit(small_trip(seconds=600)) for _ in range(3)]
    alice.running(jobs[0])
    gauges = [metric(name) for name in ("queue_depth", "jobs_running", "workers")]
    age = metric("oldest_queued_job_age_seconds")
    for job_id in reversed(jobs):
        alice.cancel(job_id)
    assert (gauges, age > 0) == ([2, 1, 1], True)
    assert [now - then for now, then in zip(totals(), before, strict=True)] == [1, 3, 2]
    assert metric("queue_depth") == metric("oldest_queued_job_age_seconds") == 0


def test_flower_shows_the_workers_and_each_solve_under_its_jobs_id(stack):
    job_id = stack.solve(small_trip())["id"]

    def task():
        reply = stack.flower.get(f"/api/task/info/{job_id}")
        return reply.ok and reply.json()["state"] == "SUCCESS" and reply

    reply = eventually(task)
    assert reply.json()["name"] == "tripsmith.solve"
    assert "Access-Control-Allow-Origin" not in reply.headers
    assert job_id in stack.flower.get(f"/task/{job_id}").text
    eventually(lambda: reply.json()["worker"] in stack.flower.get("/api/workers").json())
    assert stack.flower.post(f"/api/task/revoke/{job_id}").status_code == 403


def test_flower_without_a_password_answers_only_to_this_machine(stack):
    for path in ("/", "/api/tasks", "/metrics"):
        for host in ("localhost:5555", "[::1]:5555"):
            assert stack.flower.get(path, {"Host": host}).ok
        for headers in ({"Host": "trips.example.com"}, {"X-Forwarded-For": "203.0.113.9"}):
            reply = stack.flower.get(path, headers)
            assert reply.status_code == 403 and "TRIPSMITH_FLOWER_PASSWORD" in reply.text


def test_logs_are_json_and_follow_a_job_by_its_id(stack):
    job_id = stack.solve(small_trip())["id"]
    eventually(lambda: stack.log_entries("Job finished", job_id=job_id, status="succeeded"))
    events = {(entry["part"], entry["message"]) for entry in stack.log_entries(job_id=job_id)}
    assert events == {
        ("api", "Job accepted"),
        ("worker", "Job started"),
        ("worker", "Job finished"),
    }


def test_the_docs_page_loads_nothing_from_outside(stack):
    page = stack.get("/docs").text
    assets = re.findall(r'(?:src|href)="([^"]+)"', page)
    assert len(assets) >= 3
    assert all(asset.startswith("/docs/") and stack.get(asset).ok for asset in assets)
    assert '"validatorUrl": null' in page


@pytest.mark.slow
def test_the_api_loads_neither_numba_nor_celery():
    code = "import sys, tripsmith_api.server; print({'numba', 'celery'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
