"""Submitting, reading, listing, cancelling and deleting jobs."""

import logging
from contextlib import suppress
from typing import Annotated

from flask import Response
from flask_smorest import Blueprint
from marshmallow import fields, validate
from werkzeug.http import generate_etag

from tripsmith.errors import ServiceError
from tripsmith.example import example_request
from tripsmith.request.schema import RequestSchema
from tripsmith.service.jobs.job import STATUSES
from tripsmith.shapes import Shape, encode, schema_of
from tripsmith_api.bodies import json_body
from tripsmith_api.context import jobs, kept_inputs, owned_job, service
from tripsmith_api.headers import IDEMPOTENCY_KEY, PREFER, idempotency
from tripsmith_api.job_specs import checked_job
from tripsmith_api.openapi import takes_json
from tripsmith_api.queries import PageQuery, query, takes_query
from tripsmith_api.replies import json_reply
from tripsmith_api.schemas import JobList, JobSchema
from tripsmith_api.submitting import LOCATION, accept_job, wait_as_preferred
from tripsmith_api.waiting import NoRoomError

CANCEL_GRACE_SECONDS = 0.6

blueprint = Blueprint("jobs", __name__, url_prefix="/v1", description="Plan a trip")
log = logging.getLogger(__name__)


class ListQuery(PageQuery, frozen=True):
    status: Annotated[str | None, fields.String(validate=validate.OneOf(STATUSES))] = None


class JobQuery(Shape, frozen=True):
    result: Annotated[bool, "False leaves out the result"] = True


@blueprint.post("/jobs")
@blueprint.doc(parameters=[IDEMPOTENCY_KEY, PREFER])
@takes_json(RequestSchema, example_request())
@blueprint.response(202, JobSchema, headers=LOCATION)
def submit_job() -> Response:
    """Submit a trip.

    Once this answers 202, the job will reach exactly one final state.
    """
    body = json_body()
    return accept_job(idempotency(body), lambda: checked_job(body)[0])


@blueprint.get("/jobs")
@takes_query(ListQuery)
@blueprint.response(200, schema_of(JobList))
def list_jobs() -> Response:
    """List your jobs, newest first and without their results."""
    asked = query(ListQuery)
    newest = jobs().newest(asked.limit + 1, asked.status, asked.before, asked.metadata)
    cursor = asked.next_cursor([job.position for job in newest])
    return json_reply(JobList([job.summary() for job in newest[: asked.limit]], cursor))


@blueprint.get("/jobs/<job_id>")
@takes_query(JobQuery, PREFER)
@blueprint.response(200, JobSchema)
def get_job(job_id: str) -> Response:
    """Read a job, with its progress and its best plan so far."""
    with_result = query(JobQuery).result
    headers: dict[str, str] = {}
    job = wait_as_preferred(owned_job(job_id, with_result), headers)
    if not with_result:
        return json_reply(encode(job.summary()), 200, headers)
    body = job.to_json()
    # The result comes last and is long, so its version stands in for it.
    summary = body[: -len(job.result_json or b"null") - 1]
    headers["ETag"] = f'W/"{generate_etag(summary)}-{job.plan_version}"'
    return json_reply(body, 200, headers)


@blueprint.get("/jobs/<job_id>/request")
@blueprint.response(200, RequestSchema)
@blueprint.alt_response(409, "CONFLICT")
def get_request(job_id: str) -> Response:
    """Read a job's request as it was sent, less the webhook's secret.

    For a revision it is the whole request that resulted.
    """
    inputs, _ = kept_inputs(job_id)
    return json_reply(inputs.request)


@blueprint.post("/jobs/<job_id>/cancel")
@blueprint.response(200, JobSchema)
def cancel_job(job_id: str) -> Response:
    """Stop a job and keep its best plan.

    A job that has already finished is returned as it is.
    """
    job = jobs().cancel(job_id)
    with suppress(NoRoomError):
        job = service().watcher.wait(job, CANCEL_GRACE_SECONDS)
    if not job.is_finished:
        # Its worker is dead, frozen or still setting up. Whatever it writes later is refused.
        job = jobs().force_cancel(job)
    log.info("Cancel requested", extra={"job_id": job.id, "status": job.status})
    return json_reply(job.to_json())


@blueprint.delete("/jobs/<job_id>")
@blueprint.response(204)
def delete_job(job_id: str) -> Response:
    """Forget a job. An unfinished one stops, no webhook is sent, and its link is revoked."""
    jobs().delete(job_id)
    log.info("Job deleted", extra={"job_id": job_id})
    return Response(status=204)


@blueprint.post("/jobs/<job_id>/webhook/redeliver")
@blueprint.response(202, JobSchema)
@blueprint.alt_response(409, "CONFLICT")
def redeliver_webhook(job_id: str) -> Response:
    """Send a finished job's webhook again, with a fresh day of retries."""
    job = jobs().redeliver(job_id)
    if job.webhook is None:
        raise ServiceError("no_webhook", "The job was submitted without a webhook.", 409)
    if not job.is_finished:
        raise ServiceError(
            "job_not_finished", "The webhook is first sent when the job finishes.", 409
        )
    return json_reply(job.to_json(), 202)
