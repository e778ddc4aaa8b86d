"""Watching a job or a trip while work on it goes on."""

from contextlib import ExitStack

from flask import Response, request
from flask_smorest import Blueprint

from tripsmith.errors import ServiceError
from tripsmith_api.context import owned_job, owned_trip, service
from tripsmith_api.links import Links
from tripsmith_api.streams import FINAL_EVENT_ID, events, final_event
from tripsmith_api.waiting import Followed, NoRoomError

STREAM_CAP_RETRY_SECONDS = 5

_LAST_EVENT_ID = {
    "in": "header",
    "name": "Last-Event-ID",
    "description": "The `id` of the last event that was read, to resume after it.",
    "schema": {"type": "string"},
}
_STREAM = {"text/event-stream": {"schema": {"description": "Events whose `data` is JSON"}}}

blueprint = Blueprint("events", __name__, url_prefix="/v1", description="Watch a job or a trip")
_documented = blueprint.doc(
    parameters=[_LAST_EVENT_ID],
    responses={
        "200": {"description": "Server-sent events", "content": _STREAM},
        "204": {"description": "`Last-Event-ID` is that of `finished`: there is no more"},
    },
)


@blueprint.get("/jobs/<job_id>/events")
@_documented
def stream_events(job_id: str) -> Response:
    """Follow a job to its end.

    `progress` has the job's `status` and progress, `plan` the result whenever the best plan
    changes, and `finished` the job. The stream ends after `finished`, or after `deleted`.
    """
    return _stream(owned_job(job_id))


@blueprint.get("/trips/<trip_id>/events")
@_documented
def stream_trip_events(trip_id: str) -> Response:
    """Follow a trip until nothing is pending.

    `trip` has the trip whenever another job is at work on it, `progress` and `plan` are that
    job's, and `finished` has the trip. The stream ends after `finished`, or after `deleted`.
    """
    return _stream(owned_trip(trip_id))


def _stream(job: Followed) -> Response:
    last_event_id = request.headers.get("Last-Event-ID", "")
    if job.is_finished and last_event_id == FINAL_EVENT_ID:
        return Response(status=204)  # The only way to stop a browser's reconnecting.
    if job.is_finished:
        return Response(iter([final_event(job, Links())]), mimetype="text/event-stream")
    watcher, held = service().watcher, ExitStack()
    try:
        feed = held.enter_context(watcher.following(job, watcher.streams))
    except NoRoomError as error:
        detail = f"{error} Close some, or poll."
        raise ServiceError("too_many_streams", detail, 429, STREAM_CAP_RETRY_SECONDS) from None
    body = events(feed, job, last_event_id, watcher.is_closing, Links())
    # The header asks nginx not to hold events back.
    reply = Response(body, mimetype="text/event-stream", headers={"X-Accel-Buffering": "no"})
    reply.call_on_close(held.close)
    return reply
