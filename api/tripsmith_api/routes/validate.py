"""Trying a request without submitting it."""

from dataclasses import replace
from typing import Annotated

from flask import Response
from flask_smorest import Blueprint

from tripsmith.model.itinerary import Warning
from tripsmith.planning.build import build_problem
from tripsmith.request.schema import RequestSchema
from tripsmith.shapes import Written, schema_of, shaped
from tripsmith.travel.osrm import Roads
from tripsmith_api.bodies import json_body
from tripsmith_api.job_specs import checked_job
from tripsmith_api.openapi import takes_json
from tripsmith_api.replies import json_reply

ROAD_SECONDS = 5

blueprint = Blueprint("validate", __name__, description="Check a request before you submit it")


class Validation(Written, frozen=True):
    valid: Annotated[bool, "Always true: a bad request is a 422"]
    warnings: tuple[Warning, ...]


@blueprint.post("/v1/validate")
@takes_json(RequestSchema)
@blueprint.response(200, schema_of(Validation))
def validate_request() -> Response:
    """Refuse a request as a submit would, or list the warnings that come before any search.

    Nothing is stored.
    """
    (_, trip), roads = checked_job(json_body()), Roads.from_environment()
    notices = build_problem(trip, roads and replace(roads, patience_seconds=ROAD_SECONDS)).notices
    return json_reply(Validation(True, tuple(shaped(Warning, each) for each in notices)))
