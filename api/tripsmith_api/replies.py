"""What several routes answer alike."""

from flask import Response

from tripsmith.errors import ServiceError
from tripsmith.model.itinerary import Result
from tripsmith.service.jobs.job import Job
from tripsmith.service.trips.edits import NO_PLAN
from tripsmith.service.trips.trip import KeptTrip
from tripsmith.shapes import encode

NO_PLAN_RETRY_SECONDS = 1


def json_reply(body: object, status: int = 200, headers: dict[str, str] | None = None) -> Response:
    """Bytes are JSON already."""
    text = body if isinstance(body, bytes) else encode(body)
    return Response(text, status, headers, mimetype="application/json")


def plan_of(owner: Job | KeptTrip) -> Result:
    """A job's best plan so far or a trip's latest, or else a 409."""
    kind, result = (
        ("job", owner.result) if isinstance(owner, Job) else ("trip", owner.latest.result)
    )
    if result is not None:
        return result
    if not owner.is_finished:
        detail = (
            f"The {kind} has no plan yet. Wait for it, or send `Prefer: wait=N` when you read it."
        )
        raise ServiceError("no_plan_yet", detail, 409, NO_PLAN_RETRY_SECONDS)
    if isinstance(owner, Job):
        raise ServiceError("no_plan", f"The job ended as {owner.status} before it had a plan.", 409)
    raise ServiceError("no_plan", NO_PLAN, 409)
