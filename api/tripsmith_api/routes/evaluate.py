"""Scoring a traveller's own plan."""

from flask import Response
from flask_smorest import Blueprint

from tripsmith.itinerary.schema import EvaluationSchema
from tripsmith.planning.planner import evaluate_request
from tripsmith.request.schema import EvaluateSchema
from tripsmith.service.jobs.job import to_json
from tripsmith.service.jobs.road_cache import operator_roads
from tripsmith_api.bodies import json_body
from tripsmith_api.context import find_catalog, redis
from tripsmith_api.openapi import takes_json

blueprint = Blueprint("evaluate", __name__, description="Check a plan of your own")


@blueprint.post("/v1/evaluate")
@takes_json(EvaluateSchema)
@blueprint.response(200, EvaluationSchema)
def evaluate() -> Response:
    """Schedule and score `routes` at once, and list the rules that they break."""
    evaluation = evaluate_request(json_body(), find_catalog, operator_roads(redis()))
    return Response(to_json(evaluation), mimetype="application/json")
