"""Changing a plan."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any

from flask import Response
from flask_smorest import Blueprint

from tripsmith.errors import Fault, RequestError, refusal
from tripsmith.model.catalog import Catalog
from tripsmith.model.trip import Trip
from tripsmith.revisions.prepare import Parent, prepare, read_revision
from tripsmith.revisions.release_1 import parent_from_result
from tripsmith.revisions.report import revision_number
from tripsmith.revisions.schema import RevisionSchema
from tripsmith.service.jobs.job import Job
from tripsmith.service.jobs.store import JobInputs, JobSpec
from tripsmith.shapes import to_json
from tripsmith.travel.osrm import Roads
from tripsmith_api.bodies import json_body
from tripsmith_api.context import (
    find_catalog,
    jobs,
    no_such_job,
    operator_catalogs,
    own_catalogs,
    owned_job,
    settings,
)
from tripsmith_api.headers import IDEMPOTENCY_KEY, PREFER, idempotency
from tripsmith_api.job_specs import SHORT_PLACES, job_spec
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


def _revision_spec(job: Job, body: Any) -> JobSpec:
    revision = read_revision(body)
    if (inputs := jobs().inputs(job.id)) is None:
        raise no_such_job()
    parent, find_once = _parent(job, inputs, revision), cache(find_catalog)
    prepared = prepare(
        parent,
        _with_webhook(revision, inputs),
        find_once,
        Roads.from_environment(),
        settings().catalogs,
    )
    catalog = None
    with suppress(RequestError):  # It only lets jobs share a matrix, and may be unreadable by now.
        catalog = find_once(name) if (name := prepared.request.get("catalog")) else None
    try:
        spec = job_spec(prepared.submission, prepared.request, catalog)
    except RequestError as error:
        faults = [Fault(f"/set{fault.pointer}", fault.detail) for fault in error.errors]
        raise RequestError(faults, error.code) from None
    first_id = (inputs.notes or {}).get("first_id", job.id)
    number = jobs().number_revision(job.id, first_id, revision_number(parent.result))
    is_urgent = prepared.is_brief and prepared.submission.place_count <= SHORT_PLACES
    return replace(
        spec,
        parent_id=job.id,
        is_short=spec.is_short or is_urgent,
        is_urgent=spec.is_short or is_urgent,
        notes=prepared.notes | {"number": number, "first_id": first_id},
    )


def _parent(job: Job, inputs: JobInputs, revision: dict[str, Any]) -> Parent:
    result = to_json(plan_of(job))
    if inputs.request is None:
        moved = [each["id"] for each in revision.get("move", ())]
        return parent_from_result(result, to_json(job.metadata), _catalogs(), moved)
    return Parent(inputs.request, result, Trip.from_stored(inputs.trip) if inputs.trip else None)


def _with_webhook(revision: dict[str, Any], inputs: JobInputs) -> dict[str, Any]:
    if not revision.get("keep_webhook"):
        return revision
    patch = revision.get("set", {})
    if "webhook" in patch:
        raise refusal("/keep_webhook", "Either keep the parent's webhook or `set` another.")
    hook = inputs.webhook and {"url": inputs.webhook.url, "secret": inputs.webhook.secret}
    return revision | {"set": patch | {"webhook": hook}}


def _catalogs() -> Iterator[Catalog]:
    own = [summary.name for summary in own_catalogs().summaries()]
    for name in dict.fromkeys([*sorted(own), *operator_catalogs().names()]):
        with suppress(RequestError):
            if catalog := find_catalog(name):
                yield catalog
