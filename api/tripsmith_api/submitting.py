"""Answering for new work: a job, a revision, a trip or an edit."""

import logging
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from flask import Response, url_for
from msgspec import structs
from redis import RedisError

from tripsmith.errors import ServiceError
from tripsmith.service.jobs.store import Idempotency, JobSpec
from tripsmith.service.trips.trip import KeptTrip
from tripsmith_api.context import jobs, service, settings
from tripsmith_api.headers import preferred_wait_seconds
from tripsmith_api.links import Links
from tripsmith_api.replies import json_reply
from tripsmith_api.trip_schemas import trip_json
from tripsmith_api.waiting import Followed, NoRoomError

LOCATION = {"Location": {"schema": {"type": "string"}}}

log = logging.getLogger(__name__)


def accept_job(key: Idempotency | None, make_spec: Callable[[], JobSpec]) -> Response:
    # A repeat is answered even if it would now be refused, as when its catalog has gone.
    job, is_new = key and jobs().find_repeat(key), False
    if not job:
        spec, limits = replace(make_spec(), idempotency=key), settings()
        job, is_new = jobs().submit(spec, limits.max_unfinished_jobs, limits.quota_bytes)
    if is_new:
        log.info("Job accepted", extra={"job_id": job.id})
    job, headers = _held(job, url_for("jobs.get_job", job_id=job.id), is_new)
    if is_new and spec.made_secret and job.webhook:
        job = structs.replace(job, webhook=structs.replace(job.webhook, secret=spec.made_secret))
    return json_reply(job.to_json(), 202, headers)


def accepted_edit(
    trip: KeptTrip, edit_id: str | None, status: int, is_new: bool, secret: str | None
) -> Response:
    def has_ended(latest: KeptTrip) -> bool:
        return not (edit := latest.edit(edit_id)) or edit.status != "pending"

    if is_new:
        log.info("Trip accepted", extra={"trip_id": trip.id, "job_id": edit_id})
    latest, headers = _held(trip, url_for("trips.get_trip", trip_id=trip.id), is_new, has_ended)
    trip = latest if latest.edit(edit_id) else trip
    return json_reply(
        trip_json(trip, Links(), edit_id, secret if is_new else None), status, headers
    )


def wait_as_preferred(
    job: Followed, headers: dict[str, str], until: Callable[[Followed], bool] | None = None
) -> Followed:
    if seconds := preferred_wait_seconds():
        with suppress(NoRoomError):
            job = service().watcher.wait(job, seconds, until)
            headers["Preference-Applied"] = f"wait={seconds}"
    return job


def _held(
    job: Followed, location: str, is_new: bool, until: Callable[[Followed], bool] | None = None
) -> tuple[Followed, dict[str, str]]:
    headers = {"Location": location} | ({} if is_new else {"Idempotent-Replayed": "true"})
    # It is stored, so the client must learn so whatever happens while it waits.
    with suppress(RedisError, ServiceError):
        job = wait_as_preferred(job, headers, until)
    return job, headers
