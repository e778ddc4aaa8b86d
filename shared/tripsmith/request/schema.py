"""The edge: a `TripSpec` from a client's JSON, changed by a patch of JSON, and as JSON again."""

from collections.abc import Mapping
from functools import cache
from typing import Any, TypeVar, cast

from marshmallow import Schema, ValidationError, pre_load, validates_schema
from msgspec.structs import replace

from tripsmith.request.fields import StrictSchema
from tripsmith.request.spec import EvaluationSpec, PlaceSpec, TripSpec
from tripsmith.request.validation import load
from tripsmith.shapes import Shape, overlaid, schema_of, to_json

_Patched = TypeVar("_Patched", TripSpec, PlaceSpec)


class _Whole(StrictSchema):
    @pre_load
    def _drop_empty_places(self, data: Any, **_: Any) -> Any:
        if isinstance(data, Mapping) and _may_suggest(data) and data.get("places") in ([], ()):
            return {key: value for key, value in data.items() if key != "places"}
        return data

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _has_places(self, _: Any, original: Any, **__: Any) -> None:
        given = original if isinstance(original, Mapping) else {"places": []}
        if given.get("places") is None and not _may_suggest(given):
            raise ValidationError("Required, unless with a `catalog` to suggest from.", "places")

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _has_days(self, _: Any, original: Any, **__: Any) -> None:
        given = original if isinstance(original, Mapping) else {"days": 1}
        if given.get("days") is None and given.get("end_date") is None:
            raise ValidationError("Required, unless with `start_date` and `end_date`.", "days")


def _may_suggest(body: Mapping[str, Any]) -> bool:
    return body.get("suggest") is not None or body.get("catalog") is not None


PlaceSchema = schema_of(PlaceSpec, StrictSchema)
RequestSchema = schema_of(TripSpec, _Whole, "Request")
EvaluateSchema = schema_of(EvaluationSpec, _Whole, "Evaluate")

_PLACE, _REQUEST, _EVALUATE = PlaceSchema(), RequestSchema(), EvaluateSchema()
PLACE_KEYS = frozenset(cast(StrictSchema, _PLACE).by_key)
_STAND_INS = {"places": ["any"], "days": 1}
"""For what a request must have, so that only the fields that a patch names are checked."""
_EMPTY = {"places": (), "days": None}


def read_request(body: object) -> TripSpec:
    return cast(TripSpec, load(_REQUEST, body))


def read_evaluation(body: object) -> EvaluationSpec:
    return cast(EvaluationSpec, load(_EVALUATE, body))


def read_place(body: object) -> PlaceSpec:
    return cast(PlaceSpec, load(_PLACE, body))


def as_json(part: Shape) -> Any:
    """As a request gives it."""
    return _writer(type(part)).dump(part)


@cache
def _writer(kind: type[Shape]) -> Schema:
    return schema_of(kind, StrictSchema)()


def as_request(spec: TripSpec) -> Any:
    """The JSON that asks for this trip. It names a mode that was picked, and no secret."""
    travel = overlaid(replace(spec.travel, mode=spec.facts.travel_mode), spec.travel)
    webhook = spec.webhook and replace(spec.webhook, secret=None)
    written = _REQUEST.dump(replace(spec, travel=travel, webhook=webhook))
    unset = (key for key in ("hotels", "places", "groups", "travel", "solver") if not written[key])
    return to_json(merge_patch(written, dict.fromkeys(unset)))


def patched(spec: _Patched, patch: Mapping[str, Any]) -> _Patched:
    """With the fields that a merge patch names changed, and the others untouched."""
    schema = cast(StrictSchema, _REQUEST if isinstance(spec, TripSpec) else _PLACE)
    names = {key: schema.by_key[key] for key in patch if key in schema.by_key}
    # Hours may be an object, and half of one set with half of another is neither.
    merging = (key for key in names if isinstance(patch[key], Mapping) and key != "opening_hours")
    before = {key: schema.fields[names[key]].serialize(names[key], spec) for key in merging}
    merged = merge_patch(before, patch)
    stand_ins = _STAND_INS if isinstance(spec, TripSpec) else {}
    loaded = load(schema, stand_ins | {key: merged.get(key, stand_ins.get(key)) for key in patch})
    changed = {name: getattr(loaded, name) for name in names.values()}
    removed = {key: empty for key, empty in _EMPTY.items() if patch.get(key, 1) is None}
    return replace(spec, **changed | removed)


def merge_patch(target: Any, patch: Any) -> Any:
    """RFC 7386."""
    if not isinstance(patch, Mapping):
        return patch
    merged = dict(target) if isinstance(target, Mapping) else {}
    for key, value in patch.items():
        if value is None:
            merged.pop(key, None)
        else:
            merged[key] = merge_patch(merged.get(key), value)
    return merged
