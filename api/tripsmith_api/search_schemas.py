"""Searching a catalog, and a region's map, on the wire."""

from contextlib import suppress
from typing import Annotated, Any, Literal

from marshmallow import Schema, ValidationError, fields, validate

from tripsmith.model.names import LONGEST_QUERY
from tripsmith.regions.search import Match
from tripsmith.shapes import Shape, Written, schema_of
from tripsmith.types import FoundPlace
from tripsmith_api.catalog_schemas import CatalogPlaceSchema


def _text(longest: int) -> fields.String:
    length = validate.Length(max=longest, error="Must be at most {max} characters long.")
    return fields.String(validate=length)


class _Degrees(fields.String):
    def __init__(self, form: str, *limits: int) -> None:
        super().__init__()
        self._form, self._limits = form, limits

    def _deserialize(self, value: str, *_: object, **__: object) -> Any:
        with suppress(ValueError):
            numbers = tuple(map(float, value.split(",")))
            if all(abs(each) <= most for each, most in zip(numbers, self._limits, strict=True)):
                if any(low >= high for low, high in zip(numbers[:2], numbers[2:], strict=False)):
                    raise ValidationError(f"Must be {self._form}, in that order.")
                return numbers
        raise ValidationError(f"Must be {self._form}, in degrees.")


class CopyQuery(Shape, frozen=True):
    trip: Annotated[str, "The id of a trip, to read its own copy of the catalog", _text(100)] = ""


class SearchQuery(CopyQuery, frozen=True):
    q: Annotated[
        str, "A name or part of one. Accents and typing slips are forgiven", _text(LONGEST_QUERY)
    ] = ""
    near: Annotated[
        tuple[float, float] | None,
        "`lat,lon`. Nearer places come sooner, and all get `distance_meters`",
        _Degrees("lat,lon", 90, 180),
    ] = None
    tags: Annotated[str, "Separated by commas. A place must have one of them", _text(1_000)] = ""
    kind: Annotated[Literal["all", "places", "hotels"], "By default all"] = "all"
    limit: Annotated[int, "20 by default", fields.Integer(validate=validate.Range(1, 200))] = 20


class MapQuery(Shape, frozen=True):
    bbox: Annotated[
        tuple[float, float, float, float] | None,
        "`west,south,east,north`. A smaller part of a large region has more detail",
        _Degrees("west,south,east,north", 180, 90, 180, 90),
    ] = None


_FOUND_PLACE = type("FoundPlaceSchema", (CatalogPlaceSchema, schema_of(Match)), {})


class SearchResults(Written, frozen=True):
    places: Annotated[list[FoundPlace], fields.List(fields.Nested(_FOUND_PLACE))]
    attribution: Annotated[str | None, "The credit to show with them"]


class TagCount(Written, frozen=True):
    name: str
    count: int


class TagList(Written, frozen=True):
    tags: list[TagCount]


class BasemapSchema(Schema):
    type = fields.String(required=True)
    bbox = fields.List(fields.Float(), required=True)
    attribution = fields.String(required=True)
    features = fields.List(
        fields.Dict(),
        required=True,
        metadata={"description": "One for each `properties.kind`, in drawing order"},
    )
