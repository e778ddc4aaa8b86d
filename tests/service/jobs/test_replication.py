from concurrent.futures import ThreadPoolExecutor

import pytest
from redis import RedisError

from tests.support.failover import MovingAddress
from tests.support.jobs import submit, take_next
from tests.support.stack import eventually
from tripsmith.service.jobs import replication
from tripsmith.service.jobs.connection import connect
from tripsmith.service.jobs.leases import Report
from tripsmith.service.jobs.store import JobStore, Webhook
from tripsmith.service.webhooks.outbox import claim_delivery, due_outboxes

NOTE = "tripsmith:replicas"


@pytest.fixture
def pair(tmp_path):
    with MovingAddress(tmp_path) as running, connect(running.url) as running.client:
        yield running


def note(pair):
    eventually(lambda: replication.note_replicas(pair.client) or pair.connection.get(NOTE))


def test_a_primary_that_is_being_replaced_confirms_nothing_that_it_alone_has(pair, monkeypatch):
    monkeypatch.setattr(replication, "NOTE_SECONDS", 600)
    redis, store, old = pair.client, JobStore(pair.client, "alice"), pair.connection
    note(pair)
    submit(store, webhook=Webhook("http://hooks.test", "secret"))
    take_next(redis).finish("succeeded", Report())
    running, lease, [outbox] = submit(store), take_next(redis), due_outboxes(redis)
    pair.await_replica()

    pair.replica.connection.replicaof("NO", "ONE")
    with ThreadPoolExecutor() as pool:
        writes = [
            pool.submit(submit, store),
            pool.submit(lease.finish, "succeeded", Report()),
            pool.submit(claim_delivery, redis, outbox, 60),
        ]
        eventually(lambda: old.info()["blocked_clients"] == len(writes))
        pair.swap()
        pair.follow()
        assert all(isinstance(write.exception(), RedisError) for write in writes)

    assert not pair.connection.exists(NOTE)
    assert lease.finish("succeeded", Report()) and claim_delivery(redis, outbox, 60)
    assert [job.id for job in store.newest(1)] == [running]


def test_writes_go_on_without_a_replica_that_has_died(pair, monkeypatch):
    monkeypatch.setattr(replication, "NOTE_SECONDS", 1)
    note(pair)
    pair.replica.kill()
    replication.note_replicas(pair.client)
    store = JobStore(pair.client, "alice")
    assert store.get(submit(store)).status == "queued"
    assert not pair.connection.exists(NOTE)
