"""Making, reading, listing and deleting trips."""

import logging
from dataclasses import replace
from typing import Annotated, Any, cast

from flask import Response
from flask_smorest import Blueprint
from msgspec import structs
from werkzeug.http import generate_etag

from tripsmith.errors import ServiceError
from tripsmith.example import example_request
from tripsmith.exports.calendar_ids import calendar_of
from tripsmith.request.fields import StrictSchema, Text
from tripsmith.request.schema import RequestSchema
from tripsmith.request.validation import load
from tripsmith.service.catalog_store import read_record
from tripsmith.service.jobs.store import JobSpec
from tripsmith.service.trips.saved import MARK, SavedTripSchema, read_saved, saved_file
from tripsmith.service.trips.store import Origin
from tripsmith.shapes import Shape, schema_of
from tripsmith_api.bodies import json_body
from tripsmith_api.context import (
    jobs,
    kept_inputs,
    own_catalogs,
    owned_job,
    owned_trip,
    settings,
    trips,
)
from tripsmith_api.headers import IDEMPOTENCY_KEY, PREFER, idempotency
from tripsmith_api.job_specs import checked_job
from tripsmith_api.links import Links
from tripsmith_api.openapi import takes_json
from tripsmith_api.queries import PageQuery, query, takes_query
from tripsmith_api.replies import json_reply, plan_of
from tripsmith_api.submitting import LOCATION, accepted_edit, wait_as_preferred
from tripsmith_api.trip_schemas import Trip, TripList, summary, trip_json

blueprint = Blueprint("trips", __name__, url_prefix="/v1", description="Keep a trip")
log = logging.getLogger(__name__)


class JobToKeep(Shape, frozen=True):
    job_id: Annotated[str, "A finished job, whose plan and link become the trip's", Text(100, 1)]


_JOB_TO_KEEP = schema_of(JobToKeep, StrictSchema)


@blueprint.post("/trips")
@blueprint.doc(parameters=[IDEMPOTENCY_KEY, PREFER])
@takes_json({"oneOf": [RequestSchema, _JOB_TO_KEEP, SavedTripSchema]}, example_request())
@blueprint.response(201, schema_of(Trip), headers=LOCATION)
@blueprint.alt_response(404, "NOT_FOUND")
@blueprint.alt_response(409, "CONFLICT")
def create_trip() -> Response:
    """Make a trip from a request, a job or a saved file. It lasts until it is deleted."""
    body, secret = json_body(), None
    key = idempotency(body)
    trip, is_new = key and trips().find_repeat(key), False
    if not trip:
        spec, origin = _source(body)
        spec = replace(spec, idempotency=key, request=spec.request if _has_ids(spec) else None)
        trip, is_new = trips().create(spec, origin, settings())
        secret = spec.made_secret
    first = next((each.id for each in trip.edits if each.kind == "plan"), None)
    return accepted_edit(trip, first, 201, is_new, secret)


def _has_ids(spec: JobSpec) -> bool:
    """A trip's request gives the ids of its plan, so one that gave names is not kept as sent."""
    sent = (spec.request or {}).get("places") or ()
    ids = (each.get("id") if isinstance(each, dict) else each for each in sent)
    return all(str(id_) == place.id for id_, place in zip(ids, spec.trip.places, strict=False))


def _source(body: Any) -> tuple[JobSpec, Origin]:
    if isinstance(body, dict) and "job_id" in body:
        return _of_job(cast(JobToKeep, load(_JOB_TO_KEEP(), body)).job_id)
    if isinstance(body, dict) and MARK in body:
        saved, origin = read_saved(body)
        return JobSpec(saved, True), origin
    spec, _ = checked_job(body)
    return spec, Origin(own_catalogs().record(spec.trip.catalog))


def _of_job(job_id: str) -> tuple[JobSpec, Origin]:
    job = owned_job(job_id)
    if not job.is_finished:
        raise ServiceError("job_not_finished", "A plan can be kept once its job has finished.", 409)
    plan, (inputs, _) = plan_of(job), kept_inputs(job_id)
    spec, known = structs.replace(inputs.spec, webhook=None), calendar_of(plan)
    rows = own_catalogs().record(spec.catalog)
    listed, used = read_record("", rows).places if rows else {}, spec.facts.places
    if used and not any(
        id_ in listed and listed[id_].get("name") == used[id_].name for id_ in used
    ):
        rows = b""  # Another file has taken the name since.
    # Its calendar, or that of a later revision, may have been imported.
    first_id = (inputs.basis and inputs.basis.first_id) or job_id
    sequence = jobs().number_revision(job_id, first_id, inputs.basis.number if inputs.basis else 0)
    origin = Origin(
        rows,
        plan,
        calendar_id=known.first_plan if isinstance(known.first_plan, str) else None,
        sequence=sequence,
        events=tuple((key, *start) for key, start in known.events.items()),
        job_id=job_id,
    )
    request = {key: value for key, value in inputs.request.items() if key != "webhook"}
    return JobSpec(spec, True, request=request), origin


@blueprint.get("/trips")
@takes_query(PageQuery)
@blueprint.response(200, schema_of(TripList))
def list_trips() -> Response:
    """List your trips, the last made first, without their requests and results."""
    asked, links = query(PageQuery), Links()
    newest = trips().newest(asked.limit + 1, asked.before, asked.metadata)
    page = [summary(trip, trip.link, links) for trip in newest[: asked.limit]]
    return json_reply(TripList(page, asked.next_cursor([trip.position for trip in newest])))


@blueprint.get("/trips/<trip_id>")
@blueprint.doc(parameters=[PREFER])
@blueprint.response(200, schema_of(Trip))
def get_trip(trip_id: str) -> Response:
    """Read a trip, with its latest plan and what has become of its edits."""
    headers: dict[str, str] = {}
    trip = wait_as_preferred(owned_trip(trip_id), headers)
    body = trip_json(trip, Links())
    headers["ETag"] = f'W/"{trip.record.version}-{generate_etag(body)}"'
    return json_reply(body, 200, headers)


@blueprint.get("/trips/<trip_id>/file")
@blueprint.response(200, SavedTripSchema)
@blueprint.alt_response(409, "CONFLICT")
def save_trip(trip_id: str) -> Response:
    """Get a trip's latest version as a file, which `POST /v1/trips` loads on any server."""
    plan_of(trip := owned_trip(trip_id, with_rows=True))
    headers = {"Content-Disposition": 'attachment; filename="trip.tripsmith.json"'}
    return json_reply(saved_file(trips(), trip), 200, headers)


@blueprint.delete("/trips/<trip_id>")
@blueprint.response(204)
def delete_trip(trip_id: str) -> Response:
    """Forget a trip, with its versions, its jobs and its link."""
    trips().delete(trip_id)
    log.info("Trip deleted", extra={"trip_id": trip_id})
    return Response(status=204)
