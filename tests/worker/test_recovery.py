"""Real processes are killed, frozen and starved, and every job still ends exactly once."""

import os
import signal
import time

import pytest

from tests.support.deployment import Deployment
from tests.support.stack import eventually, is_alive, small_trip
from tripsmith.service.jobs.connection import SOLVE_QUEUE
from tripsmith.service.jobs.job import FINAL_STATUSES
from tripsmith.service.jobs.leases import due_calls

LEASE_SECONDS = 3
COUNTS_AS_LONG = {"coverage": "balanced", "solver": {"time_limit_seconds": 6}}
"""So it never goes express, though the exact search ends it at once."""


@pytest.fixture(scope="module")
def _deployment(tmp_path_factory):
    settings = {"lease_seconds": LEASE_SECONDS, "webhook_retry_seconds": 0.5}
    with Deployment(tmp_path_factory.mktemp("deployment"), **settings) as running:
        yield running


@pytest.fixture
def service(_deployment):
    """Checks afterwards that as many jobs ended as were accepted: none lost, none twice."""
    yield _deployment
    finished = sum(_deployment.metric("jobs_finished_total", status=s) for s in FINAL_STATUSES)
    assert finished == _deployment.metric("jobs_submitted_total")


@pytest.fixture
def worker(service):
    """The only worker, with one solving process. A test that spares it passes it on."""
    living = [each for each in service.workers if each.popen.poll() is None]
    for spare in living[:-1]:
        spare.stop()
    return living[-1] if living else service.add_worker()


def solving_pid(service, job_id, attempt=1):
    started = eventually(lambda: service.log_entries("Job started", job_id=job_id, attempt=attempt))
    return started[-1]["pid"]


def outcome(job):
    return job["status"], job["attempts"]


def assert_unavailable(reply, code):
    assert (reply.status_code, reply.json()["code"]) == (503, code)
    assert int(reply.headers["Retry-After"]) > 0


def test_a_job_waits_for_a_first_worker_even_if_its_message_is_lost(service):
    for each in service.workers:
        each.stop()
    assert_unavailable(service.get("/readyz"), "no_worker")
    assert service.run("worker", "--check").popen.wait() == 1
    job_id = service.submit(small_trip())
    assert due_calls(service.redis.connection) == [(SOLVE_QUEUE, False)]  # And it is not sent.

    service.add_worker()
    assert outcome(service.finished(job_id)) == ("succeeded", 1)
    assert service.get("/readyz").ok and service.metric("messages_resent_total") == 1
    assert service.run("worker", "--check").popen.wait() == 0


def test_a_message_delivered_twice_starts_one_solve(service, worker):
    blocker = service.submit(small_trip(seconds=600))
    service.running(blocker)
    job_id = service.submit(small_trip(**COUNTS_AS_LONG))
    redis = service.redis.connection
    [message] = eventually(lambda: redis.lrange(SOLVE_QUEUE, 0, -1))
    service.cancel(blocker)
    job = service.finished(job_id)
    redis.lpush(SOLVE_QUEUE, message, message)

    assert service.solve(small_trip())["status"] == "succeeded"
    assert service.job(job_id) == job
    assert len(service.log_entries("Job started", job_id=job_id)) == 1


def test_a_small_plan_does_not_wait_behind_its_own_clients_long_solves(service, worker):
    running, queued = (service.submit(small_trip(seconds=600)) for _ in range(2))
    service.running(running)
    assert service.solve(small_trip())["status"] == "succeeded"
    assert [service.job(each)["status"] for each in (running, queued)] == ["running", "queued"]
    service.cancel(queued), service.cancel(running)


def test_a_killed_pool_process_costs_one_attempt(service, worker):
    job_id = service.submit(small_trip(seconds=2))
    os.kill(solving_pid(service, job_id), signal.SIGKILL)
    assert outcome(service.finished(job_id)) == ("succeeded", 2)


def test_a_job_that_keeps_killing_its_worker_fails_after_three_attempts(service, worker, receiver):
    job_id = service.submit(small_trip(seconds=600, webhook={"url": receiver.url}))
    for attempt in (1, 2, 3):
        os.kill(solving_pid(service, job_id, attempt), signal.SIGKILL)
        service.redis.connection.zadd("tripsmith:leases", {job_id: 0}, xx=True)  # Time passes.
    job = service.finished(job_id)
    assert (*outcome(job), job["error"]["code"]) == ("failed", 3, "worker_lost")
    assert receiver.calls_about(job_id)[0].event["type"] == "job.failed"


def test_a_job_outlives_the_api_that_accepted_it(service, worker, receiver):
    job_id = service.submit(small_trip(seconds=1, webhook={"url": receiver.url}))
    family = service.api.family()
    service.api.popen.kill()
    eventually(lambda: not any(map(is_alive, family)), what="gunicorn's processes to follow")
    service.api.popen.wait()
    receiver.calls_about(job_id)
    service.api.start()
    assert outcome(service.finished(job_id)) == ("succeeded", 1)


def test_a_solve_outlasts_a_redis_outage_longer_than_its_lease(service, worker):
    running, queued = service.submit(small_trip(seconds=2)), service.submit(small_trip())
    service.running(running)
    service.redis.kill()
    for path in (f"/v1/jobs/{running}", "/readyz"):
        assert_unavailable(service.get(path), "redis_unavailable")
    assert_unavailable(service.post("/v1/jobs", json=small_trip()), "redis_unavailable")
    assert service.get("/healthz").ok
    time.sleep(LEASE_SECONDS)

    service.redis.start()
    assert outcome(service.finished(running)) == ("succeeded", 1)
    assert outcome(service.finished(queued)) == ("succeeded", 1)
    eventually(lambda: service.get("/readyz").ok)


def test_a_redis_that_hangs_gives_a_503_and_not_a_hang(service, worker):
    job_id = service.submit(small_trip(seconds=600))
    service.running(job_id)
    service.redis.signal_all(signal.SIGSTOP)
    try:
        assert_unavailable(service.get(f"/v1/jobs/{job_id}"), "redis_unavailable")
    finally:
        service.redis.signal_all(signal.SIGCONT)
    assert outcome(service.cancel(job_id)) == ("cancelled", 1)
    assert service.solve(small_trip())["status"] == "succeeded"


def test_a_full_redis_refuses_new_jobs_while_accepted_ones_finish(service, worker, receiver):
    blocker = service.submit(small_trip(seconds=600))
    long = small_trip(webhook={"url": receiver.url}, **COUNTS_AS_LONG)
    queued = [service.submit(long) for _ in range(2)]
    assert service.put("/v1/catalogs/own", data="id,lat,lon\na,48.85,2.3\n").status_code == 201
    service.running(blocker)
    service.redis.connection.config_set("maxmemory", 1)
    try:
        assert_unavailable(service.post("/v1/jobs", json=small_trip()), "redis_full")
        assert_unavailable(service.get("/readyz"), "redis_full")
        assert service.delete("/v1/catalogs/own").status_code == 204
        assert service.get("/v1/catalogs/own").status_code == 404
        # Even a worker that starts now must be able to work the backlog off.
        worker.stop()
        service.add_worker()
        service.cancel(blocker)
        for job_id in queued:
            assert receiver.calls_about(job_id)[0].event["type"] == "job.succeeded"
            assert service.delete(f"/v1/jobs/{job_id}").status_code == 204
    finally:
        service.redis.connection.config_set("maxmemory", 0)
    assert service.solve(small_trip())["status"] == "succeeded"


def test_another_worker_takes_over_the_job_and_the_retries_of_a_killed_one(
    service, worker, receiver
):
    receiver.status = 500
    owed = service.submit(small_trip(webhook={"url": receiver.url}))
    service.job_once(owed, lambda job: job["webhook"]["last_error"])
    job_id = service.submit(small_trip(seconds=2))
    service.running(job_id)
    worker.kill()
    service.redis.kill()
    service.redis.start()
    receiver.status = 200

    service.add_worker()
    assert outcome(service.finished(job_id)) == ("succeeded", 2)
    service.job_once(owed, lambda job: job["webhook"]["status"] == "delivered")


def test_the_late_write_of_a_frozen_worker_is_refused(service, worker, receiver):
    job_id = service.submit(small_trip(seconds=2, webhook={"url": receiver.url}))
    service.running(job_id)
    worker.signal_all(signal.SIGSTOP)
    try:
        service.add_worker()
        job = service.job_once(job_id, lambda job: job["webhook"]["status"] == "delivered")
    finally:
        worker.signal_all(signal.SIGCONT)
    [refusal] = eventually(lambda: worker.log_entries(job_id=job_id, level="warning"))
    assert refusal["message"].startswith("Result dropped")
    assert outcome(job) == ("succeeded", 2)
    assert (service.job(job_id), len(receiver.calls)) == (job, 1)


def test_a_frozen_workers_job_is_cancelled_without_it(service, worker):
    job_id = service.submit(small_trip(seconds=600))
    service.running(job_id)
    worker.signal_all(signal.SIGSTOP)
    try:
        job = service.cancel(job_id)
    finally:
        worker.signal_all(signal.SIGCONT)
    assert job["status"] == job["result"]["solver"]["stopped_by"] == "cancelled"
    assert service.solve(small_trip())["status"] == "succeeded"
    assert service.job(job_id) == job


@pytest.mark.parametrize("to", ["the parent", "every process"])
def test_sigterm_hands_a_job_back_without_using_an_attempt(service, worker, to):
    job_id = service.submit(small_trip(seconds=600))
    service.running(job_id)
    family = worker.family()
    for process in family[: 1 if to == "the parent" else None]:
        if process.name() != "sh":
            process.terminate()
    assert worker.popen.wait(60) == 0
    eventually(lambda: not any(map(is_alive, family)))
    assert outcome(service.job(job_id)) == ("queued", 0)
    assert service.cancel(job_id)["result"]["summary"]["visited"] > 0
