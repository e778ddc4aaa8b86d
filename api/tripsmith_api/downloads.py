"""A plan as a file, for its owner and for a shared link alike."""

import datetime as dt
from collections.abc import Callable
from typing import Any

from flask import Response, request
from flask_smorest import Blueprint

from tripsmith.errors import Fault
from tripsmith.exports import FORMATS, ExportError, Options
from tripsmith.exports.html import content_security_policy
from tripsmith_api.openapi import View, problem_response
from tripsmith_api.problems import Problem

_START_DATE = {
    "in": "query",
    "name": "start_date",
    "description": "The first day, for a trip that was planned without dates.",
    "schema": {"type": "string", "format": "date"},
}


def documented(extension: str, operation_id: str, summary: str) -> Callable[[View], View]:
    media_type = FORMATS[extension].media_type
    schema = {"type": "object" if media_type.endswith("+json") else "string"}
    responses = {
        "200": {"description": "The file", "content": {media_type: {"schema": schema}}},
        "409": problem_response("There is no plan, or it lacks what this format needs"),
        "422": problem_response("`start_date` is not a date"),
    }
    decorator: Callable[[View], View] = Blueprint.doc(
        operationId=operation_id, summary=summary, parameters=[_START_DATE], responses=responses
    )
    return decorator


def download(result: dict[str, Any], extension: str, **chosen: Any) -> Response:
    """`chosen` are the export's options, less the query's `start_date`."""
    export = FORMATS[extension]
    try:
        options = Options(start_date(), **chosen)
        reply = Response(export.render(result, options), mimetype=export.media_type)
    except ExportError as error:
        raise Problem(409, error.code, str(error)) from None
    disposition = "inline" if extension == "html" else "attachment"
    reply.headers["Content-Disposition"] = f'{disposition}; filename="itinerary.{extension}"'
    if extension == "html":
        reply.headers["Content-Security-Policy"] = content_security_policy(options.tiles)
    return reply


def start_date() -> dt.date | None:
    text = request.args.get("start_date")
    try:
        return None if text is None else dt.datetime.strptime(text, "%Y-%m-%d").date()
    except ValueError:
        detail = "start_date must be a date such as 2027-05-10."
        raise Problem(422, "invalid_query", detail, [Fault("/start_date", detail)]) from None
