"""Scoring a traveller's own plan."""

from flask import Response
from flask_smorest import Blueprint

from tripsmith.model.itinerary import Evaluation
from tripsmith.planning.planner import evaluate_request
from tripsmith.request.schema import EvaluateSchema
from tripsmith.service.jobs.road_cache import operator_roads
from tripsmith.shapes import encode, schema_of
from tripsmith_api.bodies import json_body
from tripsmith_api.context import find_catalog, redis
from tripsmith_api.openapi import takes_json

blueprint = Blueprint("evaluate", __name__, description="Check a plan of your own")


@blueprint.post("/v1/evaluate")
@takes_json(EvaluateSchema)
@blueprint.response(200, schema_of(Evaluation))
def evaluate() -> Response:
    """Schedule and score `routes` at once, and list the rules that they break."""
    evaluation = evaluate_request(json_body(), find_catalog, operator_roads(redis()))
    return Response(encode(evaluation), mimetype="application/json")
