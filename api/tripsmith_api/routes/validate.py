"""Trying a request without submitting it."""

from dataclasses import asdict, replace

from flask import Response
from flask_smorest import Blueprint
from marshmallow import Schema, fields

from tripsmith.model.itinerary import Warning
from tripsmith.model.trip import Trip
from tripsmith.planning.build import build_problem
from tripsmith.request.fields import described
from tripsmith.request.schema import RequestSchema
from tripsmith.service.jobs.job import to_json
from tripsmith.shapes import schema_of
from tripsmith.travel.osrm import Roads
from tripsmith_api.bodies import json_body
from tripsmith_api.job_specs import make_job_spec
from tripsmith_api.openapi import takes_json
from tripsmith_api.replies import json_reply

ROAD_SECONDS = 5

blueprint = Blueprint("validate", __name__, description="Check a request before you submit it")


class ValidationSchema(Schema):
    valid = fields.Boolean(**described("Always true: a bad request is a 422", required=True))
    warnings = fields.List(fields.Nested(schema_of(Warning)), required=True)


@blueprint.post("/v1/validate")
@takes_json(RequestSchema)
@blueprint.response(200, ValidationSchema)
def validate_request() -> Response:
    """Refuse a request as a submit would, or list the warnings that come before any search.

    Nothing is stored.
    """
    trip, roads = Trip.from_stored(make_job_spec(json_body()).trip), Roads.from_environment()
    notices = build_problem(trip, roads and replace(roads, patience_seconds=ROAD_SECONDS)).notices
    return json_reply(to_json({"valid": True, "warnings": [asdict(each) for each in notices]}))
