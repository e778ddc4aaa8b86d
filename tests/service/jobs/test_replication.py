import signal
from concurrent.futures import ThreadPoolExecutor

import pytest
from redis import RedisError

from tests.support.failover import MovingAddress
from tests.support.jobs import submit, take_next
from tests.support.stack import eventually
from tripsmith.service.catalog_store import CatalogStore
from tripsmith.service.jobs import replication
from tripsmith.service.jobs.connection import connect
from tripsmith.service.jobs.leases import Report
from tripsmith.service.jobs.shares import ShareStore
from tripsmith.service.jobs.store import Idempotency, JobStore, Webhook
from tripsmith.service.redis_pool import primary_at
from tripsmith.service.webhooks.outbox import claim_delivery, due_outboxes

NOTE = "tripsmith:replicas"


@pytest.fixture
def pair(tmp_path):
    with MovingAddress(tmp_path) as running, connect(running.url) as running.client:
        eventually(lambda: running.connection.role()[2])
        yield running


def test_a_primary_that_is_being_replaced_confirms_nothing_that_it_alone_has(pair, monkeypatch):
    monkeypatch.setattr(replication, "MISSED_SECONDS", 600)
    redis, store, old = pair.client, JobStore(pair.client, "alice"), pair.connection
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


def test_the_new_primary_is_never_asked_to_confirm_a_write_to_the_old_one(pair, monkeypatch):
    store, expected = JobStore(pair.client, "alice"), replication._expected
    submit(store)
    pair.promote()

    def count_as_another_thread_finds_the_move(*arguments):
        primary_at(pair.url).generation += 1
        return expected(*arguments)

    monkeypatch.setattr(replication, "_expected", count_as_another_thread_finds_the_move)
    eventually(lambda: not pair.replica.connection.role()[2])
    with pytest.raises(RedisError):
        submit(store)


def test_writes_go_on_without_a_replica_that_has_died(pair, monkeypatch):
    monkeypatch.setattr(replication, "MISSED_SECONDS", 1)
    store = JobStore(pair.client, "alice")
    submit(store)
    pair.replica.kill()
    assert store.get(submit(store)).status == "queued"
    assert not pair.connection.exists(NOTE)


def test_nothing_is_said_to_be_ended_that_a_failover_could_bring_back(pair, monkeypatch):
    store = JobStore(pair.client, "alice")
    job_id = submit(store)
    links, catalogs = ShareStore(pair.client, "alice"), CatalogStore(pair.client, "alice")
    monkeypatch.setattr(replication, "MISSED_SECONDS", -1)
    pair.replica.signal_all(signal.SIGSTOP)
    for change in (store.cancel, links.revoke, store.delete, catalogs.delete):
        with pytest.raises(replication.ReplicaBehindError):
            change(job_id)


@pytest.mark.parametrize("rights", ["+@all", "-role"])
def test_no_job_is_accepted_until_a_connected_replica_has_it(pair, monkeypatch, rights):
    """No worker has run, and the replica lags for longer than a dead one is waited for."""
    monkeypatch.setattr(replication, "MISSED_SECONDS", 0)
    store, key = JobStore(pair.client, "alice"), Idempotency("key", "request")
    pair.connection.execute_command("ACL", "SETUSER", "default", rights)
    pair.replica.signal_all(signal.SIGSTOP)
    with pytest.raises(RedisError):
        submit(store, idempotency=key)
    with pytest.raises(RedisError):
        store.find_repeat(key)

    pair.replica.signal_all(signal.SIGCONT)
    monkeypatch.undo()
    accepted = [store.find_repeat(key).id, submit(store)]
    pair.primary.kill()
    pair.promote()
    with connect(pair.primary.url) as new:
        assert [job.id for job in JobStore(new, "alice").newest(9)] == accepted[::-1]
