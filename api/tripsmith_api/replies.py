"""What several routes answer alike."""

from flask import Response

from tripsmith.model.itinerary import Result
from tripsmith.service.jobs.job import Job
from tripsmith.service.trips.edits import NO_PLAN
from tripsmith.service.trips.trip import KeptTrip
from tripsmith.shapes import encode
from tripsmith_api.problems import Problem, try_later

NO_PLAN_RETRY_SECONDS = 1


def json_reply(body: object, status: int = 200, headers: dict[str, str] | None = None) -> Response:
    """Bytes are JSON already."""
    text = body if isinstance(body, bytes) else encode(body)
    return Response(text, status, headers, mimetype="application/json")


def plan_of_trip(trip: KeptTrip) -> Result:
    """Its latest version's, or a 409."""
    if (result := trip.latest.result) is not None:
        return result
    if trip.is_finished:
        raise Problem(409, "no_plan", NO_PLAN)
    detail = "The trip has no plan yet. Wait for it, or send `Prefer: wait=N` when you read it."
    raise try_later(409, "no_plan_yet", detail, NO_PLAN_RETRY_SECONDS)


def plan_of(job: Job) -> Result:
    """The job's best plan so far, or a 409."""
    if (result := job.result) is not None:
        return result
    if job.is_finished:
        raise Problem(409, "no_plan", f"The job ended as {job.status} before it had a plan.")
    detail = "The job has no plan yet. Wait for it, or send `Prefer: wait=N` when you read it."
    raise try_later(409, "no_plan_yet", detail, NO_PLAN_RETRY_SECONDS)
