"""Making, listing and revoking links that show a plan to someone who has no key."""

import datetime as dt
import logging
from typing import Annotated, cast

from flask import Response
from flask_smorest import Blueprint

from tripsmith.errors import ServiceError
from tripsmith.model.itinerary import Result
from tripsmith.request.fields import StrictSchema, Text, Whole
from tripsmith.request.validation import load
from tripsmith.service.jobs.shares import ShareStore, public
from tripsmith.shapes import Shape, Written, schema_of
from tripsmith_api.bodies import json_body
from tripsmith_api.context import client_id, owned_job, owned_trip, redis, settings
from tripsmith_api.links import Links, Share
from tripsmith_api.openapi import takes_json
from tripsmith_api.queries import View
from tripsmith_api.replies import json_reply, plan_of

USUAL_LIFETIME_DAYS = 400
"""Long enough for a trip that is planned a year ahead."""
DAYS_AFTER_TRIP = 30
MAX_LIFETIME_DAYS = 1_100

blueprint = Blueprint("shares", __name__, url_prefix="/v1", description="Show a plan to others")
log = logging.getLogger(__name__)


class ShareOptions(Shape, frozen=True):
    lifetime_days: Annotated[
        int | None,
        "From now. By default a trip's link lasts as long as the trip, and a job's "
        f"{USUAL_LIFETIME_DAYS}, or until {DAYS_AFTER_TRIP} days after its last day if later",
        Whole(1, MAX_LIFETIME_DAYS, "days"),
    ] = None
    replaces: Annotated[
        str | None, "The id of a job whose link is to show this plan instead", Text(100, 1)
    ] = None


class ShareList(Written, frozen=True):
    shares: list[Share]


_OPTIONS, _SHARE = schema_of(ShareOptions, StrictSchema), schema_of(Share)


def _makes_link(view: View) -> View:
    view = blueprint.alt_response(409, "CONFLICT")(view)
    view = blueprint.alt_response(200, schema=_SHARE, description="Its link", success=True)(view)
    view = blueprint.response(201, _SHARE, description="A new link")(view)
    return takes_json(_OPTIONS, required=False)(view)


@blueprint.post("/jobs/<job_id>/share")
@_makes_link
def share_job(job_id: str) -> Response:
    """Make a read-only link to a finished job's plan.

    The link needs no key and outlives the job. A job has one link, which a repeat returns.
    """
    job = owned_job(job_id)
    options = cast(ShareOptions, load(_OPTIONS(), json_body(if_empty=b"{}")))
    if not job.is_finished:
        raise ServiceError(
            "job_not_finished", "A plan can be shared once its job has finished.", 409
        )
    result = plan_of(job)
    return _put(job.id, result, options.lifetime_days or _usual_lifetime_days(result), options)


@blueprint.post("/trips/<trip_id>/share")
@_makes_link
def share_trip(trip_id: str) -> Response:
    """Make a read-only link that always shows a trip's latest plan.

    The link needs no key. A trip has one, which a repeat returns.
    """
    plan_of(owned_trip(trip_id))
    options = cast(ShareOptions, load(_OPTIONS(), json_body(if_empty=b"{}")))
    return _put(trip_id, None, options.lifetime_days, options)


def _put(id_: str, result: Result | None, days: int | None, options: ShareOptions) -> Response:
    share, is_new = _shares().put(
        id_,
        result and public(result),
        dt.timedelta(days) if days else None,
        is_lifetime_chosen=options.lifetime_days is not None,
        replaces=options.replaces,
        max_bytes=settings().quota_bytes,
    )
    log.info("Link made", extra={"job_id": share.job_id, "trip_id": share.trip_id})
    return json_reply(Links().described(share), 201 if is_new else 200)


@blueprint.get("/trips/<trip_id>/share", endpoint="get_trip_share")
@blueprint.get("/jobs/<job_id>/share")
@blueprint.response(200, _SHARE)
def get_share(job_id: str = "", trip_id: str = "") -> Response:
    """Read a link. A job's can be read after the job has expired."""
    return json_reply(Links().described(_shares().get(job_id or trip_id)))


@blueprint.delete("/trips/<trip_id>/share", endpoint="revoke_trip_share")
@blueprint.delete("/jobs/<job_id>/share")
@blueprint.response(204)
def revoke_share(job_id: str = "", trip_id: str = "") -> Response:
    """End a link for good. A job's can be ended after the job has expired."""
    _shares().revoke(job_id or trip_id)
    log.info("Share revoked", extra={"job_id": job_id or None, "trip_id": trip_id or None})
    return Response(status=204)


@blueprint.get("/shares")
@blueprint.response(200, schema_of(ShareList))
def list_shares() -> Response:
    """List your links, the first to expire first."""
    return json_reply(ShareList([Links().described(share) for share in _shares().all()]))


def _shares() -> ShareStore:
    return ShareStore(redis(), client_id())


def _usual_lifetime_days(result: Result) -> int:
    last_date = result.days[-1].date
    days_to_go = (last_date - dt.date.today()).days if last_date else 0
    return min(max(days_to_go + 1 + DAYS_AFTER_TRIP, USUAL_LIFETIME_DAYS), MAX_LIFETIME_DAYS)
