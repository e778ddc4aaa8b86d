"""Searching a catalog, and a region's map, on the wire."""

from typing import Any

from marshmallow import Schema, ValidationError, fields, post_load, validate

from tripsmith.model.names import LONGEST_QUERY
from tripsmith.regions.search import KINDS
from tripsmith_api.catalog_schemas import CatalogPlaceSchema

MOST_RESULTS = 200
_LONGEST_LIST = 1_000


def _text(description: str, longest: int = _LONGEST_LIST) -> fields.String:
    length = validate.Length(max=longest, error="Must be at most {max} characters long.")
    return fields.String(validate=length, metadata={"description": description})


def _degrees(text: str, key: str, limits: tuple[int, ...], form: str) -> tuple[float, ...]:
    try:
        numbers = tuple(map(float, text.split(",")))
        if all(abs(number) <= limit for number, limit in zip(numbers, limits, strict=True)):
            return numbers
    except ValueError:
        pass
    raise ValidationError(f"Must be {form}, in degrees.", key)


class SearchQuerySchema(Schema):
    q = _text("A name or part of one. Accents and typing slips are forgiven", LONGEST_QUERY)
    near = _text("`lat,lon`. Nearer places come sooner, and all get `distance_meters`")
    tags = _text("Separated by commas. A place must have one of them")
    kind = fields.String(validate=validate.OneOf(KINDS), metadata={"description": "By default all"})
    limit = fields.Integer(
        validate=validate.Range(1, MOST_RESULTS), metadata={"description": "20 by default"}
    )

    @post_load
    def _parse(self, query: dict[str, Any], **_: Any) -> dict[str, Any]:
        if "near" in query:
            query["near"] = _degrees(query["near"], "near", (90, 180), "lat,lon")
        query["tags"] = [tag for tag in query.get("tags", "").split(",") if tag.strip()]
        return query


class FoundPlaceSchema(CatalogPlaceSchema):
    kind = fields.String(required=True, validate=validate.OneOf(("place", "hotel")))
    guessed = fields.List(
        fields.String(), required=True, metadata={"description": "Fields that are only guesses"}
    )
    matched_name = fields.String(metadata={"description": "The other name that `q` matched"})
    distance_meters = fields.Integer(metadata={"description": "From `near`, in a straight line"})


class SearchResultsSchema(Schema):
    places = fields.List(fields.Nested(FoundPlaceSchema), required=True)
    attribution = fields.String(
        required=True, allow_none=True, metadata={"description": "The credit to show with them"}
    )


class TagCountSchema(Schema):
    name = fields.String(required=True)
    count = fields.Integer(required=True)


class TagListSchema(Schema):
    tags = fields.List(fields.Nested(TagCountSchema), required=True)


class BasemapQuerySchema(Schema):
    bbox = _text("`west,south,east,north`. A smaller part of a large region has more detail")

    @post_load
    def _parse(self, query: dict[str, Any], **_: Any) -> dict[str, Any]:
        if "bbox" not in query:
            return query
        form = "west,south,east,north"
        west, south, east, north = bbox = _degrees(query["bbox"], "bbox", (180, 90) * 2, form)
        if west >= east or south >= north:
            raise ValidationError(f"Must be {form}, in that order.", "bbox")
        return {"bbox": bbox}


class BasemapSchema(Schema):
    type = fields.String(required=True)
    bbox = fields.List(fields.Float(), required=True)
    attribution = fields.String(required=True)
    features = fields.List(
        fields.Dict(),
        required=True,
        metadata={"description": "One for each `properties.kind`, in drawing order"},
    )
