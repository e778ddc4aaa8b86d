"""Changing a trip."""

from typing import Annotated, Any, cast

from flask import Response
from flask_smorest import Blueprint
from msgspec.structs import replace

from tripsmith.errors import faults_under
from tripsmith.request.fields import StrictSchema, Whole
from tripsmith.request.schema import patched
from tripsmith.request.spec import TripSpec
from tripsmith.request.validation import load
from tripsmith.revisions.prepare import ASKS_FOR_ANOTHER_PLAN
from tripsmith.revisions.revision import RevisionSchema, read_revision
from tripsmith.service.jobs.store import JobSpec, Webhook
from tripsmith.service.trips.edits import carry_out
from tripsmith.service.trips.store import NextVersion, Order
from tripsmith.service.trips.trip import KeptTrip
from tripsmith.shapes import Shape, schema_of
from tripsmith_api.bodies import json_body
from tripsmith_api.context import owned_trip, settings, trips
from tripsmith_api.headers import IDEMPOTENCY_KEY, IF_MATCH, PREFER, expected_version, idempotency
from tripsmith_api.job_specs import checked_webhook, is_short_solve, job_spec
from tripsmith_api.openapi import problem_response, takes_json
from tripsmith_api.submitting import accepted_edit
from tripsmith_api.trip_schemas import Trip

blueprint = Blueprint("trip edits", __name__, url_prefix="/v1", description="Change a trip")


class Restore(Shape, frozen=True):
    version: Annotated[int, "One of the trip's last 50", Whole(1, 10**12)]


_RESTORE = schema_of(Restore, StrictSchema)
_documented = blueprint.doc(
    parameters=[IDEMPOTENCY_KEY, IF_MATCH, PREFER],
    responses={
        "409": problem_response("The trip's first job ended without a plan"),
        "412": problem_response("The trip is not at the version in `If-Match`"),
    },
)


@blueprint.post("/trips/<trip_id>/edits")
@_documented
@takes_json(RevisionSchema, {"remove": ["louvre"], "move": [{"id": "orsay", "day": 2}]})
@blueprint.response(202, schema_of(Trip))
def edit_trip(trip_id: str) -> Response:
    """Change a trip.

    Once this answers 202, the edit is applied once and in its turn, or `edits` says why not.
    """
    body = json_body()
    patch, webhook = read_revision(body).set.get("webhook"), None
    if patch is not None:
        with faults_under("/set"):
            asked = patched(TripSpec(days=1), {"webhook": patch}).webhook
            webhook = checked_webhook(asked) if asked else None
    sent = body | {"set": body["set"] | {"webhook": {"url": webhook.url}}} if webhook else body
    return _queue(trip_id, Order(revision=sent), body, webhook)


@blueprint.post("/trips/<trip_id>/restore")
@_documented
@takes_json(_RESTORE)
@blueprint.response(202, schema_of(Trip))
def restore_trip(trip_id: str) -> Response:
    """Make a new version with an earlier one's request and plan. It takes its turn as an edit."""
    body = json_body()
    version = cast(Restore, load(_RESTORE(), body)).version
    return _queue(trip_id, Order(restores=version), body)


def _queue(trip_id: str, order: Order, body: Any, webhook: Webhook | None = None) -> Response:
    key, expected, trip = idempotency(body), expected_version(), owned_trip(trip_id, with_rows=True)
    is_repeat = key and any(each.key == key.key for each in trip.edits)
    made = None
    if trip.is_finished and not is_repeat and expected in (None, trip.record.version):
        made = carry_out(trips(), trip, order, settings().catalogs)
    is_short = _is_short(trip, order, made)
    spec = made.spec if made else trip.latest.inputs.spec
    job = JobSpec(spec, is_short, webhook, key, is_urgent=is_short)
    trip, edit_id, is_new = trips().edit(trip_id, order, job, made, expected, settings())
    return accepted_edit(trip, edit_id, 202, is_new, job.made_secret)


def _is_short(trip: KeptTrip, order: Order, made: NextVersion | None) -> bool:
    if made:
        return job_spec(replace(made.spec, webhook=None), basis=made.basis).is_short
    spec, patch = trip.latest.inputs.spec, (order.revision or {}).get("set") or {}
    keeps_days = spec.solver.is_default_algorithm and patch.keys().isdisjoint(ASKS_FOR_ANOTHER_PLAN)
    return bool(order.restores) or keeps_days or ("solver" not in patch and is_short_solve(spec))
