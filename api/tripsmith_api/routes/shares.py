"""Making, listing and revoking links that show a plan to someone who has no key."""

import datetime as dt
import logging
from typing import Annotated, Any, cast

from flask import Response, request, url_for
from flask_smorest import Blueprint

from tripsmith.errors import refusal
from tripsmith.model.itinerary import Result
from tripsmith.request.fields import StrictSchema, Text, Whole
from tripsmith.request.validation import load
from tripsmith.service.jobs.job import Timestamp
from tripsmith.service.jobs.shares import AlreadySharedError, NoShareToReplaceError, ShareStore
from tripsmith.service.jobs.shares import Share as StoredShare
from tripsmith.shapes import Shape, Written, from_json, schema_of, to_json
from tripsmith_api.bodies import json_body
from tripsmith_api.context import client_id, no_such_job, owned_job, redis, settings
from tripsmith_api.openapi import takes_json
from tripsmith_api.problems import Problem
from tripsmith_api.replies import json_reply, plan_of

USUAL_LIFETIME_DAYS = 400
"""Long enough for a trip that is planned a year ahead."""
DAYS_AFTER_TRIP = 30
MAX_LIFETIME_DAYS = 1_100

_PRIVATE_FIELDS = frozenset({"metadata", "changes"})

blueprint = Blueprint("shares", __name__, url_prefix="/v1", description="Show a plan to others")
log = logging.getLogger(__name__)


class ShareOptions(Shape, frozen=True):
    lifetime_days: Annotated[
        int | None,
        f"From now. By default {USUAL_LIFETIME_DAYS}, "
        f"or until {DAYS_AFTER_TRIP} days after the trip if that is later",
        Whole(1, MAX_LIFETIME_DAYS, "days"),
    ] = None
    replaces: Annotated[
        str | None, "The id of a job whose link is to show this plan instead", Text(100, 1)
    ] = None


class Share(Written, frozen=True):
    url: Annotated[str, "Add `/itinerary.ics` and so on for exports"]
    path: Annotated[str, "The same without the host"]
    job_id: str
    expires_at: Timestamp


class ShareList(Written, frozen=True):
    shares: list[Share]


_OPTIONS, _SHARE = schema_of(ShareOptions, StrictSchema), schema_of(Share)


@blueprint.post("/jobs/<job_id>/share")
@takes_json(_OPTIONS, required=False)
@blueprint.response(201, _SHARE, description="A new link")
@blueprint.alt_response(200, schema=_SHARE, description="The link that it had", success=True)
@blueprint.alt_response(409, "CONFLICT")
def share_job(job_id: str) -> Response:
    """Make a read-only link to a finished job's plan.

    The link needs no key and outlives the job. A job has one link, which a repeat returns.
    """
    job = owned_job(job_id)
    options = cast(ShareOptions, load(_OPTIONS(), json_body(if_empty=b"{}")))
    if not job.is_finished:
        raise Problem(409, "job_not_finished", "A plan can be shared once its job has finished.")
    result = plan_of(job)
    try:
        stored = _shares().put(
            job.id,
            from_json(Result, _public(to_json(result))),
            dt.timedelta(options.lifetime_days or _usual_lifetime_days(result)),
            is_lifetime_chosen=options.lifetime_days is not None,
            replaces=options.replaces,
            max_bytes=settings().quota_bytes,
        )
    except NoShareToReplaceError:
        raise refusal(
            "/replaces", "You have no link to a job of this id.", "unknown_name"
        ) from None
    except AlreadySharedError:
        detail = "This job has a link of its own. Revoke that first."
        raise Problem(409, "already_shared", detail) from None
    if stored is None:
        raise no_such_job()
    share, is_new = stored
    log.info("Job shared", extra={"job_id": job.id})
    return json_reply(_described(share), 201 if is_new else 200)


@blueprint.get("/jobs/<job_id>/share")
@blueprint.response(200, _SHARE)
def get_share(job_id: str) -> Response:
    """Read a job's link, even if the job has expired."""
    if (share := _shares().get(job_id)) is None:
        raise _no_such_share()
    return json_reply(_described(share))


@blueprint.delete("/jobs/<job_id>/share")
@blueprint.response(204)
def revoke_share(job_id: str) -> Response:
    """End a job's link for good, even if the job has expired."""
    if not _shares().revoke(job_id):
        raise _no_such_share()
    log.info("Share revoked", extra={"job_id": job_id})
    return Response(status=204)


@blueprint.get("/shares")
@blueprint.response(200, schema_of(ShareList))
def list_shares() -> Response:
    """List your links, the first to expire first."""
    return json_reply(ShareList([_described(share) for share in _shares().all()]))


def _shares() -> ShareStore:
    return ShareStore(redis(), client_id())


def _public(value: Any) -> Any:
    """What is not kept cannot be shown, whatever an export comes to print."""
    if isinstance(value, dict):
        return {key: _public(inner) for key, inner in value.items() if key not in _PRIVATE_FIELDS}
    return [_public(inner) for inner in value] if isinstance(value, list) else value


def _usual_lifetime_days(result: Result) -> int:
    last_date = result.days[-1].date
    days_to_go = (last_date - dt.date.today()).days if last_date else 0
    return min(max(days_to_go + 1 + DAYS_AFTER_TRIP, USUAL_LIFETIME_DAYS), MAX_LIFETIME_DAYS)


def _described(share: StoredShare) -> Share:
    path = url_for("shared.show_shared", token=share.token)
    url = (settings().public_url or request.host_url.rstrip("/")) + path
    return Share(url, path, share.job_id, share.expires_at)


def _no_such_share() -> Problem:
    return Problem(404, "share_not_found", "You have no link to a job of this id.")
