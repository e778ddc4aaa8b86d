"""A worker's attempt at a job, run in this process on a real Redis."""

import socket
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
from msgspec.structs import replace

from tests.support.jobs import solve_next
from tests.support.osrm import PROGRAMS, OsrmServer, build_map, corner
from tests.support.stack import START_SECONDS, eventually, small_trip
from tests.support.trips import plain
from tripsmith.planning import planner
from tripsmith.planning.resolve import resolve
from tripsmith.service.jobs import road_cache
from tripsmith.service.jobs.store import JobSpec, JobStore


@pytest.fixture
def solved(redis_server):
    store = JobStore(redis_server.connection, "alice")

    def solve(trip):
        job, _ = store.submit(JobSpec(trip, is_short=True), max_unfinished=1)
        solve_next(redis_server.connection)
        return store.get(job.id)

    return solve


def grid_trip(*columns):
    places = [{"id": f"c{column}", **corner(6, column)} for column in columns]
    request = {"hotel": {"id": "hotel", **corner(3, 3)}, "places": places, "days": 1}
    return resolve(plain(request), lambda _: None).spec


def warning_codes(job):
    return {warning.code for warning in job.result.warnings}


@pytest.mark.skipif(not PROGRAMS.is_dir(), reason="needs OSRM: python -m tests.support.osrm")
def test_road_times_are_fetched_once_and_estimated_while_the_server_is_down(
    solved, tmp_path, monkeypatch
):
    with OsrmServer(build_map(tmp_path, "car")) as server:
        monkeypatch.setenv("TRIPSMITH_OSRM_URL", server.url)
        fetched, ride_seconds = (
            solved(grid_trip(9)),
            server.route_seconds(corner(3, 3), corner(6, 9)),
        )
    cached, estimated = solved(grid_trip(9)), solved(grid_trip(9, 10))
    assert fetched.result.days[0].stops[0].travel_seconds == round(ride_seconds)
    assert (cached.result.days, warning_codes(cached)) == (fetched.result.days, set())
    assert estimated.status == "succeeded"
    assert "could not be reached" in str(estimated.result.warnings)


def test_a_job_keeps_its_lease_and_can_be_cancelled_while_road_times_stall(
    redis_server, monkeypatch
):
    redis, store = redis_server.connection, JobStore(redis_server.connection, "alice")
    job, _ = store.submit(JobSpec(grid_trip(9), is_short=True), max_unfinished=1)
    with socket.create_server(("127.0.0.1", 0)) as mute, ThreadPoolExecutor() as pool:
        monkeypatch.setenv("TRIPSMITH_OSRM_URL", f"http://127.0.0.1:{mute.getsockname()[1]}")
        mute.settimeout(START_SECONDS)
        attempt = pool.submit(solve_next, redis)
        with mute.accept()[0]:
            expiry = partial(redis.zscore, "tripsmith:leases", job.id)
            before = expiry()
            eventually(lambda: expiry() > before)
            assert store.cancel(job.id).result is None
            assert attempt.result() == "cancelled"


def test_the_cache_of_road_times_forgets_its_oldest_block_when_full(redis_server, monkeypatch):
    monkeypatch.setattr(road_cache, "MAX_BLOCKS", 2)
    cache = road_cache.RoadCache(redis_server.connection)
    for name in "abc":
        cache.set(name, name.encode())
    assert [cache.get(name) for name in "abc"] == [None, b"b", b"c"]


def test_a_plan_is_written_again_only_when_it_has_changed(redis_server, monkeypatch):
    store = JobStore(redis_server.connection, "alice")
    job, _ = store.submit(JobSpec(grid_trip(9), is_short=True), max_unfinished=1)
    versions, plan = [], planner.plan(small_trip())

    def solve(_trip, on_progress, **_):
        for step, fitness in enumerate([1, 1, 1, 2], 1):
            result = replace(plan, fitness=fitness, solver=replace(plan.solver, iterations=step))
            on_progress({"fraction": step / 5}, result)
            eventually(lambda step=step: store.get(job.id).progress.iterations == step)
            versions.append(store.get(job.id).plan_version)
        return result

    monkeypatch.setattr("tripsmith.revisions.report.solve", solve)
    assert (solve_next(redis_server.connection), versions) == ("succeeded", [1, 1, 1, 2])


def test_a_crash_in_the_planner_fails_the_job_at_once_and_tells_only_the_log_why(solved, caplog):
    job = solved(replace(grid_trip(9), pace="rocket"))
    assert (job.status, job.attempts, job.error.code) == ("failed", 1, "internal_error")
    assert "KeyError" in caplog.text and "KeyError" not in job.error.message
