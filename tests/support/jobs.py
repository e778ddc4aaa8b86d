"""Drives the job store directly, standing in for the api and for Celery."""

from tripsmith.request.spec import TripSpec
from tripsmith.service.jobs.connection import EXPRESS_QUEUE, SOLVE_QUEUE
from tripsmith.service.jobs.leases import claim
from tripsmith.service.jobs.store import JobSpec
from tripsmith_worker.attempt import Attempt


def submit(store, is_short=True, metadata=None, **fields):
    spec = JobSpec(TripSpec(days=1, metadata=metadata), is_short, **fields)
    job, _ = store.submit(spec, max_unfinished=1_000)
    return job.id


def take_next(redis, lease_seconds=60, queue=SOLVE_QUEUE):
    """Do as a free solving process does when it is called."""
    return claim(redis, queue, lease_seconds)


def solve_next(redis):
    return Attempt(
        take_next(redis, queue=EXPRESS_QUEUE) or take_next(redis), is_shutting_down=lambda: False
    ).run()
