"""A job's or a trip's plan as a file: one route for each registered format."""

import datetime as dt

from flask import Response
from flask_smorest import Blueprint

from tripsmith.exports import FORMATS, Format
from tripsmith_api.context import owned_job, owned_trip, settings
from tripsmith_api.downloads import documented, download, trip_plan
from tripsmith_api.replies import plan_of

blueprint = Blueprint("exports", __name__, url_prefix="/v1", description="Take a plan with you")


def _add_route(extension: str, export: Format) -> None:
    @blueprint.get(f"/jobs/<job_id>/itinerary.{extension}", endpoint=extension)
    @blueprint.doc(description="While the job runs, this is its best plan so far.")
    @documented(extension, f"export_{extension}", f"{export.description}.")
    def export_job(job_id: str) -> Response:
        job = owned_job(job_id)
        planned_at = job.finished_at or dt.datetime.now(dt.UTC)
        return download(plan_of(job), extension, planned_at=planned_at, tiles=settings().tiles)

    @blueprint.get(f"/trips/<trip_id>/itinerary.{extension}", endpoint=f"trip_{extension}")
    @documented(extension, f"export_trip_{extension}", f"{export.description}.")
    def export_trip(trip_id: str) -> Response:
        trip = owned_trip(trip_id)
        plan = trip_plan(trip, extension)
        return download(plan, extension, planned_at=trip.updated_at, tiles=settings().tiles)


for _extension, _export in FORMATS.items():
    _add_route(_extension, _export)
