"""Storing a new job and answering with it, for a submit and a revision alike."""

import logging
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from flask import Response, url_for
from msgspec import structs
from redis import RedisError

from tripsmith.service.jobs.job import Job
from tripsmith.service.jobs.store import Idempotency, JobSpec
from tripsmith_api.context import client_id, jobs, service, settings
from tripsmith_api.headers import preferred_wait_seconds
from tripsmith_api.replies import json_reply
from tripsmith_api.waiting import Followed, NoRoomError

LOCATION = {"Location": {"schema": {"type": "string"}}}

log = logging.getLogger(__name__)


def accept_job(key: Idempotency | None, make_spec: Callable[[], JobSpec]) -> Response:
    job, is_new, made_secret = _store(key, make_spec)
    headers = {"Location": url_for("jobs.get_job", job_id=job.id)}
    if not is_new:
        headers["Idempotent-Replayed"] = "true"
    # The job is stored, so the client must learn its id whatever happens while it waits.
    with suppress(RedisError):
        job = wait_as_preferred(job, headers) or job
    if made_secret and job.webhook:
        job = structs.replace(job, webhook=structs.replace(job.webhook, secret=made_secret))
    return json_reply(job.to_json(), 202, headers)


def wait_as_preferred(
    job: Followed, headers: dict[str, str], until: Callable[[Followed], bool] | None = None
) -> Followed | None:
    if seconds := preferred_wait_seconds():
        with suppress(NoRoomError):
            latest = service().watcher.wait(job, seconds, until)
            headers["Preference-Applied"] = f"wait={seconds}"
            return latest
    return job


def _store(
    key: Idempotency | None, make_spec: Callable[[], JobSpec]
) -> tuple[Job, bool, str | None]:
    """The job, whether it is new, and its webhook's secret if this request made one."""
    # A repeat is answered even if it would now be refused, as when its catalog has gone.
    if key and (earlier := jobs().find_repeat(key)):
        return earlier, False, None
    spec = replace(make_spec(), idempotency=key)
    job, is_new = jobs().submit(spec, settings().max_unfinished_jobs, settings().quota_bytes)
    if not is_new:
        return job, False, None
    log.info("Job accepted", extra={"job_id": job.id, "client": client_id()})
    return job, True, spec.made_secret
