import time

import pytest
from redis.exceptions import OutOfMemoryError

from tests.support.jobs import submit, take_next
from tests.support.stack import eventually
from tripsmith import ServiceError
from tripsmith.request.spec import TripSpec
from tripsmith.service.jobs.leases import Report, forget_old_jobs
from tripsmith.service.jobs.record import RECORD_FORMAT, NewerRecordError
from tripsmith.service.jobs.store import Idempotency, JobSpec, Webhook
from tripsmith.service.throttle import Throttle
from tripsmith.service.webhooks.outbox import claim_delivery, due_outboxes, settle

pytestmark = pytest.mark.fakeredis

HOOK = Webhook("https://receiver.test/hook", "whsec_c2VjcmV0")


def test_another_clients_job_reads_as_missing_and_cannot_be_changed(alice, bob):
    job_id = submit(alice)
    assert bob.get(job_id) is None
    for change in (bob.cancel, bob.redeliver, bob.delete, bob.inputs):
        with pytest.raises(ServiceError, match="no such job"):
            change(job_id)
    assert bob.newest(10) == []
    assert alice.get(job_id).status == "queued"


def test_pages_neither_skip_nor_repeat_while_jobs_come_and_go(alice):
    ids = [submit(alice) for _ in range(7)]
    first = alice.newest(3)
    alice.delete(first[-1].id)
    submit(alice)
    rest = alice.newest(10, before=first[-1].position)
    assert [job.id for job in first + rest] == ids[::-1]


def test_an_idempotency_key_belongs_to_one_client_one_request_and_one_jobs_life(alice, bob):
    key = Idempotency("key", "request")
    first = submit(alice, idempotency=key)
    assert submit(alice, idempotency=key) == alice.find_repeat(key).id == first
    assert submit(bob, idempotency=key) != first
    with pytest.raises(ServiceError, match="different body"):
        submit(alice, idempotency=Idempotency("key", "another request"))
    alice.delete(first)
    assert submit(alice, idempotency=key) != first


def test_the_cap_counts_queued_and_running_jobs_only(redis, alice):
    submit(alice), submit(alice)
    lease = take_next(redis)
    with pytest.raises(ServiceError, match="2 unfinished jobs"):
        alice.submit(JobSpec(TripSpec(days=1), True), max_unfinished=2)
    lease.finish("succeeded", Report())
    assert alice.submit(JobSpec(TripSpec(days=1), True), max_unfinished=2)[0].status == "queued"


def test_cancelling_or_deleting_the_first_in_line_leaves_the_next(redis, alice):
    first, second, third = submit(alice), submit(alice), submit(alice)
    assert alice.cancel(first).status == "cancelled"
    alice.delete(second)
    assert take_next(redis).job_id == third


def test_expiry_leaves_nothing_of_a_job_but_waits_for_its_webhook(redis, alice):
    job_id = submit(alice, webhook=HOOK, idempotency=Idempotency("key", "request"))
    take_next(redis).finish("succeeded", Report(result={"fitness": 1}))
    forget_old_jobs(redis, 60)
    time.sleep(0.01)
    forget_old_jobs(redis, 0.001)
    assert alice.get(job_id).webhook.status == "pending"

    settle(redis, claim_delivery(redis, due_outboxes(redis)[0], 60), None, None)
    assert forget_old_jobs(redis, -5)  # As if the 5 s until it is looked at again had passed.
    assert redis.keys() == [b"tripsmith:counters"]


@pytest.mark.parametrize("stage", ["queued", "running", "finished"])
def test_deleting_leaves_nothing_of_a_job(redis, alice, stage):
    job_id = submit(alice, False, webhook=HOOK, idempotency=Idempotency("key", "request"))
    lease = None if stage == "queued" else take_next(redis)
    if stage == "finished":
        lease.finish("succeeded", Report(result={"fitness": 1}))
    alice.delete(job_id)
    assert not lease or lease.renew(Report(result={"fitness": 1})) == "lost"
    assert redis.keys() == [b"tripsmith:counters"]


@pytest.mark.slow
def test_a_full_redis_refuses_new_jobs_but_finishes_and_forgets_those_it_has(redis, alice):
    first, second = submit(alice, webhook=HOOK), submit(alice)
    redis.config_set("maxmemory", 1)
    with pytest.raises(OutOfMemoryError):
        submit(alice)
    assert Throttle(redis).wait_seconds("alice", 60) == 0
    for _ in (first, second):
        assert take_next(redis).finish("succeeded", Report(result={"fitness": 1}))
    assert claim_delivery(redis, due_outboxes(redis)[0], 60).job.result_json == b'{"fitness":1}'
    alice.delete(first)
    eventually(lambda: forget_old_jobs(redis, 0.001))
    assert alice.newest(10) == []


def test_the_rate_limit_allows_a_minutes_requests_and_says_when_the_next_is_due(redis):
    wait = Throttle(redis).wait_seconds
    assert [wait("alice", 2), wait("alice", 2)] == [0, 0]
    assert 0 < wait("alice", 2) <= 30
    assert wait("bob", 2) == 0


def test_requests_that_pass_unasked_count_against_a_high_limit_too(redis):
    wait, hour_ahead_ms = Throttle(redis).wait_seconds, (redis.time()[0] + 3_600) * 1_000
    redis.set("tripsmith:throttle:alice", f"59999 {hour_ahead_ms}")
    started = time.monotonic()
    allowed = [wait("alice", 60_000) for _ in range(1_000)].count(0)
    assert 1 <= allowed <= 1 + 60 + 1_000 * (time.monotonic() - started)


def test_a_record_from_a_later_version_is_neither_misread_nor_solved(redis, alice):
    job_id = submit(alice)
    redis.hset(f"tripsmith:job:{job_id}", "format", RECORD_FORMAT + 1)
    assert take_next(redis) is None
    with pytest.raises(NewerRecordError):
        alice.get(job_id)
