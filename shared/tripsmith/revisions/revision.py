"""The shape of a revision. A patch is checked when it is applied, since it depends on the trip."""

from collections.abc import Mapping
from typing import Annotated, Any, cast

from marshmallow import ValidationError, fields
from msgspec import field

from tripsmith.limits import MAX_BREAKS, MAX_DAYS, MAX_PLACES
from tripsmith.model.week import DAY_MINUTES
from tripsmith.request.fields import (
    Clock,
    Flag,
    Id,
    Items,
    Minutes,
    Number,
    Part,
    Reference,
    StrictSchema,
    Whole,
)
from tripsmith.request.spec import Ids, PlaceSpec
from tripsmith.request.validation import load
from tripsmith.shapes import Shape, schema_of

Patch = Mapping[str, Any]

_DAY = Whole(1, MAX_DAYS)
_IDS = Items(Id(), "ids", MAX_PLACES)


class _Patch(fields.Dict):
    """An object in which a null means something, and so is kept."""

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        if not isinstance(value, Mapping):
            raise ValidationError("Must be a JSON object.")
        return dict(value)


class _PlacePatch(_Patch):
    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        patch = super()._deserialize(value)
        try:
            return patch | {"id": Id().deserialize(patch.get("id"))}
        except ValidationError:
            raise ValidationError({"id": ["Must be the id of the place to change."]}) from None


class Pin(Shape, frozen=True, kw_only=True):
    id: Annotated[str, "A place of the trip", Id()]
    day: Annotated[int, "The day to which it is pinned, counted from 1", _DAY]


class Move(Pin, frozen=True, kw_only=True):
    position: Annotated[
        int | None, "Its place among that day's visits, counted from 1", Whole(1, MAX_PLACES)
    ] = None


class AppliedRemedy(Pin, frozen=True, kw_only=True):
    """A skipped place's `id`, with one of its `remedies` as the result gives it."""

    drop: Annotated[Ids | None, "The stops that make way for it", _IDS] = None
    add_seconds: Annotated[
        int | None, "How much longer the day becomes", Minutes("add_minutes", DAY_MINUTES)
    ] = None
    end_time: Annotated[int | None, "The day's new end", Clock()] = None
    max_busy_seconds: Annotated[
        int | None, "The day's new busy limit", Minutes("max_busy_minutes", 2 * DAY_MINUTES)
    ] = None

    @property
    def lengthens_day(self) -> bool:
        return (self.add_seconds, self.end_time, self.max_busy_seconds) != (None, None, None)


class Now(Shape, frozen=True, kw_only=True):
    day: Annotated[int, "Today, counted from 1", _DAY]
    time: Annotated[int, "The time where the traveller is", Clock()]
    lat: Annotated[
        float | None, "Where the traveller is; by default at the last place done", Number(-90, 90)
    ] = None
    lon: Annotated[float | None, "With `lat`", Number(-180, 180)] = None
    done: Annotated[
        Ids,
        "The places visited today, and the names of the breaks taken",
        Items(Id(), "ids or names", MAX_PLACES + MAX_BREAKS),
    ] = ()


class Revision(Shape, frozen=True, kw_only=True):
    set: Annotated[Patch, "A JSON merge patch (RFC 7386) of the request", _Patch()] = field(
        default_factory=dict
    )
    now: Annotated[Now | None, "Re-plans a trip that is under way", Part(Now)] = None
    swap_days: Annotated[
        tuple[int, ...], "Two days whose plans are exchanged", Items(_DAY, "days", 2, least=2)
    ] = ()
    remove: Annotated[Ids, "Places to take off the list", _IDS] = ()
    add: Annotated[
        tuple[PlaceSpec, ...],
        "Places to visit if they fit. One that is listed but left out becomes a must-visit",
        Items(Reference(PlaceSpec), "places", MAX_PLACES),
    ] = ()
    update: Annotated[
        tuple[Patch, ...],
        "Each a place's `id` with the fields to change. A null goes back to the catalog's value",
        Items(_PlacePatch(), "places", MAX_PLACES),
    ] = ()
    move: Annotated[
        tuple[Move, ...],
        "Places to pin, each as `{id, day}`. With a `position`, it joins the day's `order`",
        Items(Part(Move), "moves", MAX_PLACES),
    ] = ()
    remedy: Annotated[
        AppliedRemedy | None,
        "A skipped place's `id` with one of its `remedies`",
        Part(AppliedRemedy),
    ] = None
    keep_webhook: Annotated[
        bool, "Use the parent's webhook and its secret. Otherwise only `set` gives one", Flag()
    ] = False

    def sets(self, *keys: str) -> bool:
        return not self.set.keys().isdisjoint(keys)

    @property
    def named_at(self) -> dict[str, str]:
        """For each place that is added or changed, a pointer to where it is.

        Of two edits to one place, the one that gave its fields is likelier to be at fault.
        """
        return {
            **{each.id: f"/move/{n}" for n, each in enumerate(self.move)},
            **{each.id: f"/add/{n}" for n, each in enumerate(self.add)},
            **{each["id"]: f"/update/{n}" for n, each in enumerate(self.update)},
            **({self.remedy.id: "/remedy"} if self.remedy else {}),
        }


RevisionSchema = schema_of(Revision, StrictSchema)
_SCHEMA = RevisionSchema()


def read_revision(body: object) -> Revision:
    return cast(Revision, load(_SCHEMA, body))
