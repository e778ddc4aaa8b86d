"""The middle of a rolling upgrade. `benchmarks.service upgrade` adds the old workers, and load."""

import pytest

from tests.support import release
from tests.support.deployment import Deployment
from tests.support.stack import KEYS, eventually, small_trip
from tripsmith.service.jobs.quotas import bytes_by_client


@pytest.mark.skipif(not release.is_in_history(), reason="needs git and the repository's history")
def test_an_api_of_the_last_release_works_beside_todays_parts(tmp_path, redis_server, receiver):
    command, key = release.released_tripsmith(tmp_path / "release"), KEYS["alice"]
    settings = {"api_keys": key, "api_processes": 1}
    with (
        Deployment(tmp_path, redis_server, command, **settings) as old,
        Deployment(tmp_path, redis_server, **settings) as new,
    ):
        old.key = new.key = key
        assert "X-Request-Id" not in old.get("/healthz").headers
        request = small_trip(webhook={"url": receiver.url})
        earlier, later = old.submit(request), new.submit(request)
        new.add_worker()
        for job_id in (earlier, later):
            assert receiver.calls_about(job_id)[0].event["type"] == "job.succeeded"
        assert old.job(earlier)["result"] == new.job(earlier)["result"]
        assert old.get(f"/v1/jobs/{earlier}/itinerary.html").ok and old.get("/readyz").ok
        assert old.job(later)["code"] == "newer_record"
        assert old.delete(f"/v1/jobs/{earlier}").ok and new.delete(f"/v1/jobs/{later}").ok
        eventually(lambda: not bytes_by_client(redis_server.connection), what="the quota's audit")
