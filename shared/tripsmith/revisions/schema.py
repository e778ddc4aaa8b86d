"""The shape of a revision. Places and settings are checked as part of the revised request."""

from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError, fields

from tripsmith.limits import MAX_BREAKS, MAX_DAYS, MAX_PLACES
from tripsmith.request.fields import (
    Clock,
    Either,
    Flag,
    Id,
    Items,
    Number,
    StrictSchema,
    Whole,
    described,
)
from tripsmith.request.schema import PlaceSchema


class Patch(fields.Dict):
    """An object in which a null means something, and so is kept."""

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> dict[str, Any]:
        if not isinstance(value, Mapping):
            raise ValidationError("Must be a JSON object.")
        return dict(value)


class PlacePatch(Patch):
    def _deserialize(self, value: Any, *_: Any, **__: Any) -> dict[str, Any]:
        patch = super()._deserialize(value)
        try:
            return patch | {"id": Id().deserialize(patch.get("id"))}
        except ValidationError:
            raise ValidationError({"id": ["Must be the id of the place to change."]}) from None


def _day(description: str) -> Whole:
    return Whole(1, MAX_DAYS, **described(f"{description}, counted from 1", required=True))


class MoveSchema(StrictSchema):
    id = Id(required=True)
    day = _day("The day to which it is pinned")


class AppliedRemedySchema(StrictSchema):
    """A skipped place's `id`, with one of its `remedies` as the result gives it."""

    id = Id("The place that was left out", required=True)
    day = _day("The day on which it is to be visited")
    drop = Items(Id(), "ids", MAX_PLACES, **described("The stops that make way for it"))
    add_minutes = Number(0, 24 * 60, **described("How much longer the day becomes"))
    end_time = Clock("The day's new end")
    max_busy_minutes = Number(0, 48 * 60, **described("The day's new busy limit"))


class NowSchema(StrictSchema):
    day = _day("Today")
    time = Clock("The time where the traveller is", required=True)
    lat = Number(-90, 90, **described("Where the traveller is; by default at the last place done"))
    lon = Number(-180, 180, **described("With `lat`"))
    done = Items(
        Id(),
        "ids or names",
        MAX_PLACES + MAX_BREAKS,
        **described("The places visited today, and the names of the breaks taken"),
    )


class RevisionSchema(StrictSchema):
    add = Items(
        Either(Id(), fields.Nested(PlaceSchema)),
        "places",
        MAX_PLACES,
        **described("Places for the list. One that is on it but left out becomes a must-visit"),
    )
    remove = Items(Id(), "ids", MAX_PLACES, **described("Places to take off the list"))
    move = Items(fields.Nested(MoveSchema), "moves", MAX_PLACES, **described("Places to pin"))
    update = Items(
        PlacePatch(),
        "places",
        MAX_PLACES,
        **described("A place's `id` with the fields to change. A null clears a field"),
    )
    remedy = fields.Nested(AppliedRemedySchema)
    set = Patch(**described("A JSON merge patch (RFC 7386) of the request"))
    now = fields.Nested(NowSchema)
    keep_webhook = Flag(**described("Use the parent's webhook and its secret"))
