"""Changing a plan."""

import dataclasses
from functools import cache

from flask import Response
from flask_smorest import Blueprint
from msgspec.structs import replace

from tripsmith.errors import faults_under, refusal
from tripsmith.request.spec import WebhookSpec
from tripsmith.revisions.prepare import prepare
from tripsmith.revisions.revision import RevisionSchema, read_revision
from tripsmith.service.jobs.job import Job
from tripsmith.service.jobs.store import JobSpec
from tripsmith.travel.osrm import Roads
from tripsmith_api.bodies import json_body
from tripsmith_api.context import find_catalog, jobs, kept_inputs, owned_job, settings
from tripsmith_api.headers import IDEMPOTENCY_KEY, PREFER, idempotency
from tripsmith_api.job_specs import job_spec
from tripsmith_api.openapi import takes_json
from tripsmith_api.replies import plan_of
from tripsmith_api.schemas import JobSchema
from tripsmith_api.submitting import LOCATION, accept_job

blueprint = Blueprint("revisions", __name__, url_prefix="/v1", description="Change a plan")


@blueprint.post("/jobs/<job_id>/revise")
@blueprint.doc(parameters=[IDEMPOTENCY_KEY, PREFER])
@takes_json(RevisionSchema, {"remove": ["louvre"], "move": [{"id": "orsay", "day": 2}]})
@blueprint.response(202, JobSchema, headers=LOCATION)
@blueprint.alt_response(409, "CONFLICT")
def revise_job(job_id: str) -> Response:
    """Start a new job from this one's plan, with some things changed.

    The rest stays as it was where it can, and the result's `changes` say what did not.
    """
    body = json_body()
    key = idempotency({"revises": job_id, "revision": body})
    return accept_job(key, lambda: _revision_spec(owned_job(job_id), body))


def _revision_spec(job: Job, body: object) -> JobSpec:
    revision, (inputs, webhook), plan = read_revision(body), kept_inputs(job.id), plan_of(job)
    if revision.keep_webhook and revision.sets("webhook"):
        detail = "Either keep the parent's webhook or `set` another."
        raise refusal("/keep_webhook", detail, "conflicting_fields")
    roads, root = Roads.from_environment(), settings().catalogs
    spec, basis = prepare(inputs.spec, plan, revision, cache(find_catalog), roads, root)
    if revision.keep_webhook and webhook:
        spec = replace(spec, webhook=WebhookSpec(url=webhook.url))
    first_id = (inputs.basis and inputs.basis.first_id) or job.id
    with faults_under("/set"):
        made = job_spec(spec, basis=basis)
    number = jobs().number_revision(job.id, first_id, basis.number - 1)
    return dataclasses.replace(
        made,
        parent_id=job.id,
        webhook=webhook if revision.keep_webhook else made.webhook,
        basis=replace(basis, number=number, first_id=first_id),
    )
