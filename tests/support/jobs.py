"""Drives the job store directly, standing in for the api and for Celery."""

import json

from tripsmith.service.jobs.connection import EXPRESS_QUEUE, SOLVE_QUEUE
from tripsmith.service.jobs.leases import claim
from tripsmith.service.jobs.store import JobSpec
from tripsmith_worker.attempt import Attempt


def submit(store, is_short=True, **fields):
    job, _ = store.submit(JobSpec({"places": []}, is_short, **fields), max_unfinished=1_000)
    return job.id


def waiting_ids(redis, queue=SOLVE_QUEUE):
    """The jobs that have a message in Celery's queue, the next one first."""
    return [json.loads(message)["headers"]["id"] for message in redis.lrange(queue, 0, -1)][::-1]


def take_next(redis, lease_seconds=60, queue=SOLVE_QUEUE):
    """Do as a free solving process does: consume messages until one gives a lease."""
    while message := redis.rpop(queue):
        if lease := claim(redis, json.loads(message)["headers"]["id"], lease_seconds):
            return lease
    return None


def solve_next(redis):
    return Attempt(
        take_next(redis, queue=EXPRESS_QUEUE) or take_next(redis), is_shutting_down=lambda: False
    ).run()
