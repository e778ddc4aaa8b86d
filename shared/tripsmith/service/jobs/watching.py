"""Which of many jobs have changed, in one call."""

import json

from redis import Redis

from tripsmith.service.jobs.connection import run_script


def change_markers(redis: Redis, job_ids: list[str]) -> list[str]:
    """For each job a text that changes with its status, its progress or its plan."""
    markers: list[str] = json.loads(run_script(redis, "change_markers", ids=job_ids))
    return markers
