"""A plan as a file, for its owner and for a shared link alike."""

import datetime as dt
from collections.abc import Callable
from typing import Annotated, Any

from flask import Response
from flask_smorest import Blueprint
from marshmallow import fields

from tripsmith.errors import ServiceError
from tripsmith.exports import FORMATS, ExportError, Options
from tripsmith.exports.html import content_security_policy
from tripsmith.model.itinerary import Result
from tripsmith.service.trips.store import TripStore
from tripsmith.service.trips.trip import KeptTrip
from tripsmith.shapes import Shape
from tripsmith_api.context import redis
from tripsmith_api.openapi import problem_response
from tripsmith_api.queries import View, query, takes_query
from tripsmith_api.replies import plan_of

_DATE = fields.Date("%Y-%m-%d", error_messages={"invalid": "Must be a date such as 2027-05-10."})


class ExportQuery(Shape, frozen=True):
    start_date: Annotated[
        dt.date | None, "The first day, for a trip that was planned without dates", _DATE
    ] = None


def documented(extension: str, operation_id: str, summary: str) -> Callable[[View], View]:
    media_type = FORMATS[extension].media_type
    schema = {"type": "object" if media_type.endswith("+json") else "string"}
    responses = {
        "200": {"description": "The file", "content": {media_type: {"schema": schema}}},
        "409": problem_response("There is no plan, or it lacks what this format needs"),
    }
    describe = Blueprint.doc(operationId=operation_id, summary=summary, responses=responses)
    return lambda view: takes_query(ExportQuery)(describe(view))


def trip_plan(trip: KeptTrip, extension: str) -> Result:
    """As an export of this kind is to show it."""
    plan = plan_of(trip)
    if extension == "ics" and (plan.days[0].date or query(ExportQuery).start_date):
        return TripStore(redis(), trip.client).for_calendar(trip, plan)
    return plan


def download(result: Result, extension: str, **chosen: Any) -> Response:
    """`chosen` are the export's options, less the query's `start_date`."""
    export = FORMATS[extension]
    try:
        options = Options(query(ExportQuery).start_date, **chosen)
        reply = Response(export.render(result, options), mimetype=export.media_type)
    except ExportError as error:
        raise ServiceError(error.code, str(error), 409) from None
    disposition = "inline" if extension == "html" else "attachment"
    reply.headers["Content-Disposition"] = f'{disposition}; filename="itinerary.{extension}"'
    if extension == "html":
        reply.headers["Content-Security-Policy"] = content_security_policy(options.tiles)
    return reply
