"""Catalogs on the wire, and the options for reading an upload."""

from typing import Annotated

from marshmallow import Schema, ValidationError, fields, validate

from tripsmith.catalogs.layout import ROLES
from tripsmith.files.source import DECIMAL_MARKS, is_charset
from tripsmith.model.catalog import RowMatch
from tripsmith.request.fields import Id, Text
from tripsmith.request.schema import PlaceSchema
from tripsmith.service.catalog_summary import CatalogSummary
from tripsmith.shapes import Shape, Written
from tripsmith.types import CatalogPlace


class CatalogPlaceSchema(PlaceSchema):  # type: ignore[misc, valid-type]
    id = fields.String(required=True)  # A request may also give a number.
    name = Text(500, required=True)


class Catalog(CatalogSummary, frozen=True, kw_only=True):
    places: Annotated[list[CatalogPlace], fields.List(fields.Nested(CatalogPlaceSchema))]
    hotels: Annotated[list[CatalogPlace], fields.List(fields.Nested(CatalogPlaceSchema))]
    notes: Annotated[list[str], "What reading it assumed"]
    matched_in: Annotated[str | None, "The region that `match` named"]
    matches: Annotated[list[RowMatch], "Its rows that had no position"]


class BrokenCatalog(Written, frozen=True):
    name: str
    detail: str


class CatalogList(Written, frozen=True):
    catalogs: list[CatalogSummary]
    broken: Annotated[list[BrokenCatalog], "The operator's catalogs that cannot be read"]


class UploadedPlaceSchema(PlaceSchema):  # type: ignore[misc, valid-type]
    id = Id(description="The name by default")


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
    skip_invalid: Annotated[bool, "Leave ambiguous cells and rows out, with notes"] = False
    match: Annotated[
        str | None, "A region in which to find rows with no position, by name", fields.String()
    ] = None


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
