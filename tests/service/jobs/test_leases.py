from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.jobs import submit, take_next
from tests.support.stack import eventually
from tripsmith.service.jobs.connection import EXPRESS_QUEUE, SOLVE_QUEUE
from tripsmith.service.jobs.leases import Report, due_calls, reclaim_expired

pytestmark = pytest.mark.fakeredis

INSTANT = 0.001


def test_of_many_workers_woken_for_one_job_one_gets_it(redis, alice):
    job_id = submit(alice)
    with ThreadPoolExecutor(8) as pool:
        leases = list(pool.map(lambda _: take_next(redis), range(8)))
    assert sum(lease is not None for lease in leases) == alice.get(job_id).attempts == 1


def test_every_write_under_a_lease_that_was_taken_over_is_refused(redis, alice):
    job_id = submit(alice)
    stale = take_next(redis, INSTANT)
    assert eventually(lambda: reclaim_expired(redis)) == {job_id: "queued"}
    fresh = take_next(redis)
    assert stale.renew(Report(result={"by": "stale"})) == "lost"
    assert not stale.hand_back()
    assert fresh.finish("succeeded", Report(result={"by": "fresh"}))
    assert not stale.finish("failed", Report(result={"by": "stale"}))
    assert not fresh.finish("failed", Report())
    job = alice.get(job_id)
    assert (job.status, job.attempts, job.result_json) == ("succeeded", 2, b'{"by":"fresh"}')


def test_handing_back_uses_no_attempt_and_keeps_the_jobs_place_in_line(redis, alice):
    first, second = submit(alice), submit(alice)
    for _ in range(5):
        assert take_next(redis).hand_back()
    assert (alice.get(first).status, alice.get(first).attempts) == ("queued", 0)
    assert [take_next(redis).job_id, take_next(redis).job_id] == [first, second]


def test_a_cancelled_job_whose_worker_dies_is_not_run_again(redis, alice):
    job_id = submit(alice)
    take_next(redis, INSTANT)
    alice.cancel(job_id)
    assert eventually(lambda: reclaim_expired(redis)) == {job_id: "cancelled"}


def test_only_a_message_that_is_really_lost_is_sent_again(redis, alice, bob):
    assert due_calls(redis) == []
    submit(alice), submit(bob)
    assert [due_calls(redis), due_calls(redis)] == [[(SOLVE_QUEUE, False)], []]
    assert eventually(lambda: due_calls(redis)) == [(SOLVE_QUEUE, True)]
    take_next(redis)
    assert due_calls(redis) == [(SOLVE_QUEUE, False)]
    redis.lpush(SOLVE_QUEUE, "a message")
    redis.hset("tripsmith:calls", SOLVE_QUEUE, 0)
    assert due_calls(redis) == []


def test_a_lone_client_fills_every_worker_in_the_order_it_submitted(redis, alice):
    ids = [submit(alice, is_short=index % 2 == 1) for index in range(6)]
    assert [take_next(redis).job_id for _ in ids] == ids


def test_a_newcomer_goes_before_a_backlog_and_then_they_take_turns(redis, alice, bob):
    backlog = [submit(alice, False) for _ in range(4)]
    take_next(redis)
    late = [submit(bob, False) for _ in range(2)]
    order = [take_next(redis).job_id for _ in range(5)]
    assert order == [late[0], backlog[1], late[1], backlog[2], backlog[3]]


def test_a_backlog_that_arrived_after_its_first_job_started_has_had_its_turn(redis, alice, bob):
    submit(alice, False)
    first = take_next(redis)
    submit(alice, False)
    late = submit(bob, False)
    first.finish("succeeded", Report())
    assert take_next(redis).job_id == late


def test_a_stream_of_newcomers_does_not_starve_a_backlog(redis, alice, bob):
    backlog = [submit(alice, False) for _ in range(2)]
    take_next(redis)
    started = []
    for _ in range(2):
        submit(bob)
        started.append(take_next(redis).job_id)
    assert backlog[1] in started


@pytest.mark.parametrize("owner", ["alice", "bob"])
def test_a_short_job_goes_express_once_a_long_one_runs_whoever_owns_it(redis, alice, bob, owner):
    backlog = [submit(alice, False) for _ in range(2)]
    short = submit({"alice": alice, "bob": bob}[owner])
    assert take_next(redis, queue=EXPRESS_QUEUE) is None
    assert take_next(redis).job_id == backlog[0]
    assert (EXPRESS_QUEUE, False) in due_calls(redis)
    assert take_next(redis, queue=EXPRESS_QUEUE).job_id == short
    assert take_next(redis, queue=EXPRESS_QUEUE) is None


def test_clients_take_turns_at_the_express_process(redis, alice, bob):
    submit(alice, False), take_next(redis)
    own, other = [submit(alice) for _ in range(2)], submit(bob)
    order = [take_next(redis, queue=EXPRESS_QUEUE).job_id for _ in range(3)]
    assert order == [own[0], other, own[1]]


def test_urgent_jobs_overtake_their_own_clients_backlog_in_their_own_order(redis, alice):
    submit(alice, False), take_next(redis)
    short = submit(alice)
    urgent = [submit(alice, is_urgent=True) for _ in range(2)]
    assert [take_next(redis, queue=EXPRESS_QUEUE).job_id for _ in range(3)] == [*urgent, short]
