import json
import time

import pytest

from tests.support.deployment import Deployment
from tests.support.jobs import take_next
from tests.support.stack import KEYS, eventually, small_trip
from tripsmith.client.transport import parse_events
from tripsmith.service.jobs.job import Progress
from tripsmith.service.jobs.leases import Report
from tripsmith_api import streams


def progress(iterations):
    return Progress(iterations / 10, 0.5, iterations)


def bearer(name):
    return {"Authorization": f"Bearer {KEYS[name]}"}


def test_a_stream_tells_progress_each_new_plan_and_the_end(api_with, redis_server):
    api = api_with()
    path = api.post("/v1/jobs", json=small_trip()).location
    with api.get(f"{path}/events") as reply:
        events = events_of(reply.response)
        assert reply.mimetype == "text/event-stream"
        assert next(events).data["status"] == "queued"
        lease = take_next(redis_server.connection)
        lease.renew(Report())
        assert next(events).data["status"] == "running"
        lease.renew(Report(progress(1), {"plan": "first\nline"}))
        assert [next(events)[:2] for _ in "12"] == [
            (
                "progress",
                {"status": "running", "fraction": 0.1, "best_fitness": 0.5, "iterations": 1},
            ),
            ("plan", {"plan": "first\nline"}),
        ]
        lease.renew(Report(progress(2)))
        assert next(events).data["iterations"] == 2
        lease.finish("succeeded", Report(progress(10), {"plan": "last"}))
        assert [event[:2] for event in events] == [("finished", api.get(path).json)]


def test_a_stream_resumes_without_the_plan_that_was_read(api_with, redis_server):
    api = api_with()
    path = api.post("/v1/jobs", json=small_trip()).location + "/events"
    lease = take_next(redis_server.connection)
    lease.renew(Report(progress(1), {"plan": 1}))
    with api.get(path) as reply:
        plan = next(event for event in events_of(reply.response) if event.type == "plan")
    with api.get(path, headers={"Last-Event-ID": plan.id}) as reply:
        events = events_of(reply.response)
        assert next(events).id != plan.id
        lease.renew(Report(result={"plan": 2}))
        assert next(events)[:2] == ("plan", {"plan": 2})
    lease.finish("succeeded", Report())
    [last] = events_of([api.get(path, headers={"Last-Event-ID": "nonsense"}).data])
    assert api.get(path, headers={"Last-Event-ID": last.id}).status_code == 204


def test_a_quiet_stream_has_heartbeats_and_ends_when_its_job_is_deleted(api_with, monkeypatch):
    monkeypatch.setattr(streams, "HEARTBEAT_SECONDS", 0.01)
    api = api_with()
    path = api.post("/v1/jobs", json=small_trip()).location
    with api.get(f"{path}/events") as reply:
        assert any(chunk.startswith(b":") for chunk in reply.response)
        api.delete(path)
        assert [event.type for event in events_of(reply.response)] == ["deleted"]


def test_past_the_cap_a_stream_is_refused_and_other_clients_still_get_theirs(api_with):
    api = api_with(api_keys=tuple(KEYS.values()), max_streams=4)

    def stream(name):
        path = api.post("/v1/jobs", json=small_trip(), headers=bearer(name)).location
        return api.get(f"{path}/events", headers=bearer(name))

    replies = [stream(name) for name in ("alice", "alice", "alice", "bob", "bob", "carol")]
    assert [reply.status_code for reply in replies] == [200, 200, 429, 200, 200, 429]
    assert replies[2].json["code"] == "too_many_streams"
    assert "You have 2 open streams" in replies[2].json["detail"]
    assert replies[2].headers["Retry-After"]
    for reply in replies:
        reply.close()
    with stream("alice") as reply:
        assert reply.status_code == 200


def events_of(chunks):
    return parse_events(line for chunk in chunks for line in chunk.splitlines())


@pytest.fixture(scope="module")
def deployment(tmp_path_factory):
    with Deployment(tmp_path_factory.mktemp("events"), api_processes=1) as running:
        yield running


def test_more_streams_than_requests_at_once_outlive_a_restart_of_redis(deployment):
    job_id = deployment.submit(small_trip())
    replies = [deployment.get(f"/v1/jobs/{job_id}/events", stream=True) for _ in range(200)]
    assert deployment.job(job_id)["status"] == "queued"
    deployment.redis.kill()
    time.sleep(0.3)
    deployment.redis.start()
    eventually(lambda: deployment.cancel(job_id).get("status") == "cancelled")
    for reply in replies:
        with reply:
            assert json.loads(reply.text.rpartition("data: ")[2])["status"] == "cancelled"


def test_a_stopping_api_ends_its_streams_so_that_readers_can_resume(deployment):
    job_id = deployment.submit(small_trip())
    with deployment.get(f"/v1/jobs/{job_id}/events", stream=True) as reply:
        deployment.api.popen.terminate()
        assert "finished" not in reply.text
