"""A job's plan as a file: one route for each registered format."""

import datetime as dt

from flask import Response, request
from flask_smorest import Blueprint

from tripsmith.errors import Fault
from tripsmith.exports import FORMATS, ExportError, Format, Options
from tripsmith.exports.html import content_security_policy
from tripsmith.service.jobs.job import Job
from tripsmith_api.context import owned_job, settings
from tripsmith_api.problems import Problem, try_later

NO_PLAN_RETRY_SECONDS = 1

_START_DATE = {
    "in": "query",
    "name": "start_date",
    "description": "The first day, for a trip that was planned without dates.",
    "schema": {"type": "string", "format": "date"},
}

blueprint = Blueprint("exports", __name__, url_prefix="/v1", description="Take a plan with you")


def _add_route(extension: str, export: Format) -> None:
    @blueprint.get(f"/jobs/<job_id>/itinerary.{extension}", endpoint=extension)
    @blueprint.doc(
        operationId=f"export_{extension}",
        summary=f"{export.description}.",
        description="While the job runs, this is its best plan so far.",
        parameters=[_START_DATE],
        responses={"200": {"description": "The file", "content": {export.media_type: {}}}},
    )
    @blueprint.alt_response(409, "CONFLICT")
    @blueprint.alt_response(422, "UNPROCESSABLE_ENTITY")
    def download(job_id: str) -> Response:
        file = _render(owned_job(job_id), export)
        return Response(file, mimetype=export.media_type, headers=_headers(extension))


def _render(job: Job, export: Format) -> bytes:
    start_date = _start_date()
    if job.result is None:
        if job.is_finished:
            raise Problem(409, "no_plan", f"The job ended as {job.status} before it had a plan.")
        detail = "The job has no plan yet. Wait for it, or send `Prefer: wait=N` when you read it."
        raise try_later(409, "no_plan_yet", detail, NO_PLAN_RETRY_SECONDS)
    planned_at = job.finished_at or dt.datetime.now(dt.UTC)
    try:
        return export.render(job.result, Options(start_date, settings().tiles, planned_at))
    except ExportError as error:
        raise Problem(409, error.code, str(error)) from None


def _start_date() -> dt.date | None:
    text = request.args.get("start_date")
    try:
        return None if text is None else dt.datetime.strptime(text, "%Y-%m-%d").date()
    except ValueError:
        detail = "start_date must be a date such as 2027-05-10."
        raise Problem(422, "invalid_query", detail, [Fault("/start_date", detail)]) from None


def _headers(extension: str) -> dict[str, str]:
    if extension != "html":
        return {"Content-Disposition": f'attachment; filename="itinerary.{extension}"'}
    return {
        "Content-Disposition": 'inline; filename="itinerary.html"',
        "Content-Security-Policy": content_security_policy(settings().tiles),
    }


for _extension, _export in FORMATS.items():
    _add_route(_extension, _export)
