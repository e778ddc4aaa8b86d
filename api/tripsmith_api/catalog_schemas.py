"""Catalogs on the wire, for OpenAPI, and the options for reading an upload."""

from typing import Annotated

from marshmallow import Schema, ValidationError, fields, validate

from tripsmith.catalogs.layout import ROLES
from tripsmith.files.encoding import is_charset
from tripsmith.files.source import DECIMAL_MARKS
from tripsmith.shapes import Shape


class CatalogPlaceSchema(Schema):
    id = fields.String(required=True)
    name = fields.String(required=True)
    lat = fields.Float()
    lon = fields.Float()
    visit_minutes = fields.Float()
    opening_hours = fields.Raw(metadata={"description": "In any form that a request takes"})
    rating = fields.Float()
    cost = fields.Float()
    priority = fields.Float()
    must_visit = fields.Boolean()
    day = fields.Integer()
    at = fields.String()
    tags = fields.List(fields.String())
    popularity = fields.Float()
    note = fields.String()
    url = fields.String()
    metadata = fields.Dict()
    meal = fields.Raw(metadata={"description": "A break's name, or a list of them"})
    when = fields.String()
    entry_times = fields.List(fields.String())
    last_entry_minutes = fields.Float()
    on_days = fields.List(fields.Integer())
    after = fields.List(fields.String())


class TransitDatesSchema(Schema):
    first_date = fields.String(required=True)
    last_date = fields.String(required=True)


class RegionSchema(Schema):
    bounds = fields.List(
        fields.Float(), required=True, metadata={"description": "West, south, east and north"}
    )
    modes = fields.List(fields.String(), required=True, metadata={"description": "With streets"})
    transit = fields.Nested(TransitDatesSchema, required=True, allow_none=True)
    attribution = fields.String(required=True, metadata={"description": "Show it with the data"})
    attribution_url = fields.String(required=True)


class CatalogSummarySchema(Schema):
    name = fields.String(required=True)
    description = fields.String(required=True, allow_none=True)
    own = fields.Boolean(required=True, metadata={"description": "Stored by this client"})
    place_count = fields.Integer(required=True)
    hotel_count = fields.Integer(required=True)
    has_travel_times = fields.Boolean(required=True)
    region = fields.Nested(RegionSchema, required=True, allow_none=True)


class CatalogSchema(CatalogSummarySchema):
    places = fields.List(fields.Nested(CatalogPlaceSchema), required=True)
    hotels = fields.List(fields.Nested(CatalogPlaceSchema), required=True)
    notes = fields.List(
        fields.String(), required=True, metadata={"description": "What reading it assumed"}
    )


class BrokenCatalogSchema(Schema):
    name = fields.String(required=True)
    detail = fields.String(required=True)


class CatalogListSchema(Schema):
    catalogs = fields.List(fields.Nested(CatalogSummarySchema), required=True)
    broken = fields.List(
        fields.Nested(BrokenCatalogSchema),
        required=True,
        metadata={"description": "The operator's catalogs that cannot be read"},
    )


class UploadedPlaceSchema(CatalogPlaceSchema):
    id = fields.String(metadata={"description": "The name by default"})
    name = fields.String()


class CatalogUploadSchema(Schema):
    places = fields.List(fields.Nested(UploadedPlaceSchema), required=True)
    hotels = fields.List(fields.Nested(UploadedPlaceSchema))


def _known_charset(name: str) -> None:
    if not is_charset(name):
        raise ValidationError("Must be an encoding such as windows-1252.")


class UploadQuery(Shape, frozen=True):
    encoding: Annotated[
        str | None, "A code page, such as windows-1250", fields.String(validate=_known_charset)
    ] = None
    decimal: Annotated[
        str | None,
        "The decimal mark, which settles 15.000 or 1,234",
        fields.String(validate=validate.OneOf(list(DECIMAL_MARKS))),
    ] = None
    sheet: Annotated[str | None, "The workbook's sheet of places", fields.String()] = None
    skip_invalid: Annotated[bool, "Leave bad cells blank and bad rows out, with notes"] = False


_FILE = {"type": "string", "format": "binary"}
_FORM = {"type": "object", "required": ["places"], "properties": dict.fromkeys(ROLES, _FILE)}
_EXAMPLE = {"places": [{"name": "Louvre", "lat": 48.8606, "lon": 2.3376, "visit_minutes": 180}]}
UPLOAD_BODY = {
    "required": True,
    "description": "CSV, TSV, xlsx, GeoJSON, GPX, KML, KMZ or JSON; the content decides which",
    "content": {
        "application/json": {"schema": CatalogUploadSchema, "example": _EXAMPLE},
        "multipart/form-data": {"schema": _FORM},
        "application/octet-stream": {"schema": _FILE},
    },
}
