"""A trip on the wire."""

from typing import Annotated

from marshmallow import fields
from msgspec import UNSET, Raw, UnsetType
from msgspec.structs import asdict

from tripsmith.model.itinerary import Result
from tripsmith.request.schema import RequestSchema
from tripsmith.service.jobs.inputs import request_json
from tripsmith.service.jobs.job import Timestamp
from tripsmith.service.jobs.shares import Share as StoredShare
from tripsmith.service.trips.trip import Edit, KeptTrip, Label, Listed
from tripsmith.shapes import Written, decode, encode, schema_of
from tripsmith_api.links import Links, Share

_LATEST_EDITS = 20


class TripSummary(Label, frozen=True, kw_only=True):
    id: Annotated[str, "Its own"]
    version: Annotated[int, "0 until the first plan. Each edit that is applied adds 1"]
    pending: Annotated[str | None, "The id of the job at work on it, or null"]
    share: Annotated[Share | None, "Its link, or null"]
    metadata: Annotated[Raw, "As it was sent", fields.Dict(allow_none=True)]
    created_at: Annotated[Timestamp, "In UTC. `updated_at` is its latest version's"]
    updated_at: Timestamp


class Trip(TripSummary, frozen=True, kw_only=True):
    undo: Annotated[int | None, "The version to restore for each, or null"]
    redo: int | None
    edits: Annotated[
        tuple[Edit, ...],
        f"Oldest first: the last {_LATEST_EDITS}, and any of the last 200 that was not applied",
    ]
    edit: Annotated[Edit | UnsetType, "In the reply to a POST: the one that it asked for"] = UNSET
    webhook_secret: Annotated[str | UnsetType, "Only in the reply to the POST that had it made"] = (
        UNSET
    )
    request: Annotated[Raw, "With every edit, and no secret", fields.Nested(RequestSchema)]
    result: Annotated[
        Raw, "Null until the first plan", fields.Nested(schema_of(Result), allow_none=True)
    ]


class TripList(Written, frozen=True):
    trips: list[TripSummary]
    next_cursor: str | None


def summary(trip: Listed, share: StoredShare | None, links: Links) -> TripSummary:
    return TripSummary(
        **asdict(decode(Label, trip.label)),
        id=trip.id,
        version=trip.version,
        pending=trip.pending,
        share=links.described(share) if share else None,
        metadata=Raw(trip.metadata),
        created_at=Timestamp.at(trip.created_ms),
        updated_at=Timestamp.at(trip.updated_ms),
    )


def trip_json(
    trip: KeptTrip, links: Links, edit_id: str | None = None, secret: str | None = None
) -> bytes:
    older, latest = trip.edits[:-_LATEST_EDITS], trip.edits[-_LATEST_EDITS:]
    whole = Trip(
        **asdict(summary(trip.record, trip.share, links)),
        undo=trip.record.undo,
        redo=trip.record.redo,
        edits=(*(each for each in older if each.status != "applied"), *latest),
        edit=trip.edit(edit_id) or UNSET,
        webhook_secret=secret or UNSET,
        request=Raw(request_json(trip.latest.inputs)),
        result=Raw(trip.latest.result_json or b"null"),
    )
    return encode(whole)
