from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack
from itertools import islice
from types import SimpleNamespace

import pytest

from tests.support.stack import small_trip
from tripsmith.service.settings import Settings
from tripsmith_api.waiting import MAX_WAITERS, THREADS, NoRoomError, Watcher


def test_a_crowd_of_waiters_leaves_room_for_other_clients(keyed_stack):
    alice, bob = keyed_stack.client("alice"), keyed_stack.client("bob")
    job_id = alice.submit(small_trip(seconds=600))
    processes = Settings().api_processes
    crowd, capacity = processes * THREADS + 4, processes * MAX_WAITERS // 2
    with ThreadPoolExecutor(crowd) as pool:
        try:
            path, prefer = f"/v1/jobs/{job_id}", {"Prefer": "wait=60"}
            waits = [pool.submit(alice.get, path, prefer) for _ in range(crowd)]
            refused = [wait.result() for wait in islice(as_completed(waits), crowd - capacity)]
            served = bob.post("/v1/jobs", prefer, json=small_trip())
        finally:
            alice.cancel(job_id)
    assert not any("Preference-Applied" in reply.headers for reply in refused)
    assert served.json()["status"] == "succeeded"
    held = [wait.result() for wait in waits if "Preference-Applied" in wait.result().headers]
    assert {reply.json()["status"] for reply in held} == {"cancelled"}


def test_many_clients_together_cannot_take_every_thread():
    watcher = Watcher(redis=None, max_streams=1)

    def wait(client):
        return watcher.following(SimpleNamespace(id="job", client=client), watcher.waiters)

    assert MAX_WAITERS < THREADS
    with ExitStack() as stack:
        for number in range(MAX_WAITERS):
            stack.enter_context(wait(f"client {number}"))
        with pytest.raises(NoRoomError):
            stack.enter_context(wait("another"))
    with wait("another") as feed:
        assert feed.readers == 1
