"""Every part finds the new primary with no restart. The benchmarks time it."""

import signal

from tests.support.deployment import Deployment
from tests.support.failover import MovingAddress, Watched
from tests.support.stack import Client, eventually, free_port, small_trip
from tripsmith.service.jobs.connection import CHANGED_CHANNEL


def outlives(service, fail_over, receiver):
    port = free_port()
    service.run("flower", "--port", port)
    flower = Client(f"http://127.0.0.1:{port}")
    service.add_worker()
    eventually(lambda: flower.get("/api/workers").json())
    running = service.submit(small_trip(seconds=600))
    queued = service.submit(small_trip(webhook={"url": receiver.url}))
    service.running(running)
    service.redis.await_replica()

    fail_over()

    new = service.redis.connection
    eventually(lambda: service.post(f"/v1/jobs/{running}/cancel").ok)
    assert receiver.calls_about(queued)[0].event["type"] == "job.succeeded"
    assert service.job(running)["attempts"] == 1
    later = eventually(lambda: service.post("/v1/jobs", json=small_trip()).json().get("id"))
    assert service.finished(later)["status"] == "succeeded"
    assert new.hget(f"tripsmith:job:{later}", "status") == b"succeeded"
    eventually(lambda: service.get("/readyz").ok)
    eventually(lambda: new.pubsub_numsub(CHANGED_CHANNEL)[0][1], what="the api to subscribe")
    eventually(lambda: flower.get(f"/api/task/info/{later}").ok, what="Flower to follow")
    assert not any("Restarting" in worker.output for worker in service.workers)


def test_a_primary_that_is_demoted_but_keeps_its_connections_is_left(tmp_path, receiver):
    def demote():
        pair.promote()
        pair.follow()

    with MovingAddress(tmp_path) as pair, Deployment(tmp_path, pair, api_processes=1) as service:
        outlives(service, demote, receiver)


def test_sentinel_leads_away_from_a_primary_that_falls_silent(tmp_path, receiver):
    def freeze():
        pair.primary.signal_all(signal.SIGSTOP)
        pair.await_promotion()

    with Watched(tmp_path, 2_000) as pair, Deployment(tmp_path, pair, api_processes=1) as service:
        outlives(service, freeze, receiver)
