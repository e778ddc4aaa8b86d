"""What a load balancer and Prometheus ask."""

from flask import Response
from flask_smorest import Blueprint
from marshmallow import Schema, fields
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest
from redis import RedisError

from tripsmith.service.jobs.monitoring import DISPATCHER, SOLVER, check_writable, live_processes
from tripsmith_api.context import redis, settings
from tripsmith_api.metrics import ServiceMetrics
from tripsmith_api.problems import redis_problem, unavailable

blueprint = Blueprint("health", __name__, description="Watch the service")


class HealthSchema(Schema):
    status = fields.String(required=True)


@blueprint.get("/healthz")
@blueprint.response(200, HealthSchema)
def healthz() -> dict[str, str]:
    """Whether this process answers. It needs nothing else."""
    return {"status": "ok"}


@blueprint.get("/readyz")
@blueprint.response(200, HealthSchema)
@blueprint.alt_response(503, "SERVICE_UNAVAILABLE")
def readyz() -> dict[str, str]:
    """Whether a job would be stored, solved and its webhook sent. A 503 says what is missing."""
    try:
        check_writable(redis())
        solvers, dispatchers = live_processes(redis(), SOLVER), live_processes(redis(), DISPATCHER)
    except RedisError as error:
        raise redis_problem(error) from None
    if not solvers:
        raise unavailable("no_worker", "No worker is taking jobs. They are accepted, and wait.")
    if not dispatchers:
        raise unavailable("no_courier", "No worker is sending webhooks or recovering jobs.")
    return {"status": "ready"}


@blueprint.get("/metrics")
@blueprint.response(200, {"type": "string"}, content_type="text/plain")
@blueprint.alt_response(401, "UNAUTHORIZED")
@blueprint.alt_response(403, "FORBIDDEN")
@blueprint.alt_response(503, "SERVICE_UNAVAILABLE")
def metrics() -> Response:
    """Prometheus metrics for the whole service, the same from every api process.

    Through a proxy they need a key.
    """
    text = generate_latest(ServiceMetrics(redis(), settings().quota_bytes))
    return Response(text, content_type=CONTENT_TYPE_LATEST)
