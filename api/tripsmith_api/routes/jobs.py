"""Submitting, reading, listing, cancelling and deleting jobs."""

import logging
from contextlib import suppress
from dataclasses import replace
from typing import Any

from flask import Response, request, url_for
from flask_smorest import Blueprint
from marshmallow import ValidationError
from redis import RedisError

from tripsmith.errors import Fault
from tripsmith.example import example_request
from tripsmith.request.schema import RequestSchema
from tripsmith.service.jobs.job import Job, to_json
from tripsmith.service.jobs.store import KeyReusedError, TooManyJobsError
from tripsmith_api.context import (
    client_id,
    found,
    jobs,
    json_body,
    no_such_job,
    owned_job,
    service,
    settings,
)
from tripsmith_api.headers import IDEMPOTENCY_KEY, PREFER, idempotency, preferred_wait_seconds
from tripsmith_api.job_specs import make_job_spec
from tripsmith_api.openapi import takes_json
from tripsmith_api.problems import Problem, try_later
from tripsmith_api.schemas import JobListSchema, JobSchema, ListQuerySchema

CANCEL_GRACE_SECONDS = 0.6
JOB_CAP_RETRY_SECONDS = 5

blueprint = Blueprint("jobs", __name__, url_prefix="/v1", description="Plan a trip")
log = logging.getLogger(__name__)


@blueprint.post("/jobs")
@blueprint.doc(parameters=[IDEMPOTENCY_KEY, PREFER])
@takes_json(RequestSchema, example_request())
@blueprint.response(202, JobSchema, headers={"Location": {"schema": {"type": "string"}}})
def submit_job() -> Response:
    """Submit a trip.

    Once this answers 202, the job will reach exactly one final state.
    """
    job, is_new, made_secret = _submit(json_body())
    headers = {"Location": url_for(".get_job", job_id=job.id)}
    if not is_new:
        headers["Idempotent-Replayed"] = "true"
    # The job is stored, so the client must learn its id whatever happens while it waits.
    with suppress(RedisError):
        job = _wait_as_preferred(job, headers) or job
    if made_secret and job.webhook:
        job = replace(job, webhook={**job.webhook, "secret": made_secret})
    return _reply(job.to_json(), 202, headers)


@blueprint.get("/jobs")
@blueprint.doc(parameters=[{"in": "query", "schema": ListQuerySchema}])
@blueprint.response(200, JobListSchema)
@blueprint.alt_response(422, "UNPROCESSABLE_ENTITY")
def list_jobs() -> Response:
    """List your jobs, newest first and without their results."""
    query = _list_query()
    limit, before = query["limit"], int(query["cursor"]) if "cursor" in query else None
    newest = jobs().newest(limit + 1, query.get("status"), before)
    cursor = str(newest[limit - 1].position) if len(newest) > limit else None
    page = {"jobs": [job.summary() for job in newest[:limit]], "next_cursor": cursor}
    return _reply(to_json(page))


@blueprint.get("/jobs/<job_id>")
@blueprint.doc(parameters=[PREFER])
@blueprint.response(200, JobSchema)
def get_job(job_id: str) -> Response:
    """Read a job, with its progress and its best plan so far."""
    headers: dict[str, str] = {}
    job = found(_wait_as_preferred(owned_job(job_id), headers))
    return _reply(job.to_json(), 200, headers)


@blueprint.post("/jobs/<job_id>/cancel")
@blueprint.response(200, JobSchema)
def cancel_job(job_id: str) -> Response:
    """Stop a job and keep its best plan.

    A job that has already finished is returned as it is.
    """
    job = found(jobs().cancel(job_id))
    with service().waiters.register(client_id(), job_id) as waiter:
        if waiter and not job.is_finished:
            job = found(service().waiters.wait(waiter, CANCEL_GRACE_SECONDS, jobs().get))
    if not job.is_finished:
        # Its worker is dead, frozen or still setting up. Whatever it writes later is refused.
        job = found(jobs().force_cancel(job))
    log.info("Cancel requested", extra={"job_id": job.id, "status": job.status})
    return _reply(job.to_json())


@blueprint.delete("/jobs/<job_id>")
@blueprint.response(204)
def delete_job(job_id: str) -> Response:
    """Forget a job. An unfinished one stops, and no webhook is sent."""
    if not jobs().delete(job_id):
        raise no_such_job()
    log.info("Job deleted", extra={"job_id": job_id})
    return Response(status=204)


@blueprint.post("/jobs/<job_id>/webhook/redeliver")
@blueprint.response(202, JobSchema)
@blueprint.alt_response(409, "CONFLICT")
def redeliver_webhook(job_id: str) -> Response:
    """Send a finished job's webhook again, with a fresh day of retries."""
    job = found(jobs().redeliver(job_id))
    if job.webhook is None:
        raise Problem(409, "no_webhook", "The job was submitted without a webhook.")
    if not job.is_finished:
        raise Problem(409, "job_not_finished", "The webhook is first sent when the job finishes.")
    return _reply(job.to_json(), 202)


def _submit(body: Any) -> tuple[Job, bool, str | None]:
    """The job, whether it is new, and its webhook's secret if this request made one."""
    key, limit = idempotency(body), settings().max_unfinished_jobs
    try:
        # A repeat is answered even if it would now be refused, as when its catalog has gone.
        if key and (earlier := jobs().find_repeat(key)):
            return earlier, False, None
        spec = make_job_spec(body, key)
        job, is_new = jobs().submit(spec, limit, settings().quota_bytes)
    except KeyReusedError:
        detail = "This Idempotency-Key was already used with a different body."
        raise Problem(422, "idempotency_key_reused", detail) from None
    except TooManyJobsError:
        detail = f"You have {limit} unfinished jobs, which is the limit. Wait, or cancel some."
        raise try_later(429, "too_many_jobs", detail, JOB_CAP_RETRY_SECONDS) from None
    if not is_new:
        return job, False, None
    log.info("Job accepted", extra={"job_id": job.id, "client": client_id()})
    if spec.webhook and not body["webhook"].get("secret"):
        return job, True, spec.webhook.secret
    return job, True, None


def _wait_as_preferred(job: Job, headers: dict[str, str]) -> Job | None:
    seconds, waiters = preferred_wait_seconds(), service().waiters
    if not seconds:
        return job
    with waiters.register(client_id(), job.id) as waiter:
        if waiter is None:
            return job
        headers["Preference-Applied"] = f"wait={seconds}"
        return job if job.is_finished else waiters.wait(waiter, seconds, jobs().get)


def _list_query() -> dict[str, Any]:
    try:
        query: dict[str, Any] = ListQuerySchema().load(request.args.to_dict())
    except ValidationError as error:
        faults = [Fault(f"/{name}", texts[0]) for name, texts in error.messages_dict.items()]
        detail = " ".join(f"{fault.pointer[1:]}: {fault.detail}" for fault in faults)
        raise Problem(422, "invalid_query", detail, faults) from None
    return query


def _reply(body: bytes, status: int = 200, headers: dict[str, str] | None = None) -> Response:
    return Response(body, status, headers, mimetype="application/json")
