"""The tools' arguments: a request's and a revision's own schemas, cut to what a traveller says.

A field that is cut is still taken. It only costs the assistant no words.
"""

from collections.abc import Mapping
from typing import Any, cast

from apispec import APISpec
from apispec.ext.marshmallow import MarshmallowPlugin
from marshmallow import Schema

from tripsmith.request.fields import document_either

Json = Mapping[str, Any]

_FOR_PROGRAMS = frozenset(
    {"solver", "weights", "coverage", "webhook", "keep_webhook", "metadata", "matrix", "traffic"}
    | {"initial_routes", "keep_days", "late_return", "timezone", "country", "weekday", "currency"}
    | {"popularity", "rating", "suggested", "url", "entry_times", "last_entry_minutes", "inside"}
    | {"booking_margin_minutes", "walk_under_minutes", "extra_minutes", "groups", "ignore"}
    | {"max_places", "max_hotel_changes", "on_days", "open_end", "margin_minutes"}
)
_KEYWORDS = ("type", "enum", "required")


class Cutter:
    """Spells each shape out once in all. Later it is named, as "a place, as in `places`"."""

    def __init__(self) -> None:
        self._plugin = MarshmallowPlugin()
        self._spec = APISpec("", "", "3.1.0", [self._plugin])
        self._converter = cast(Any, self._plugin.converter)
        self._converter.add_attribute_function(document_either)
        self._shown_at: dict[str, str] = {}
        self._described: set[str] = set()

    def arguments(self, schema: type[Schema], tool: str) -> Json:
        return self._cut(self._converter.schema2jsonschema(schema()), tool)

    def _cut(self, schema: Json, path: str) -> Json:
        cut = {key: schema[key] for key in _KEYWORDS if key in schema}
        if (description := schema.get("description")) and description not in self._described:
            self._described.add(description)
            cut["description"] = _first_sentence(description)
        if "$ref" in schema:
            return {**self._shape(schema["$ref"].rpartition("/")[2], path), **cut}
        if choices := schema.get("anyOf"):
            cut["anyOf"] = [self._cut(each, path) for each in choices]
        if "items" in schema or "array" in schema.get("type", ""):
            cut["items"] = self._cut(schema.get("items", {}), path)
        if "properties" in schema:
            said = [key for key in schema["properties"] if key not in _FOR_PROGRAMS]
            # The trip's own fields come first, so that a day's can go undescribed.
            cut["properties"] = {
                key: self._cut(schema["properties"][key], f"{path}.{key}")
                for key in sorted(said, key=lambda key: key == "days")
            }
        return cut

    def _shape(self, name: str, path: str) -> Json:
        if (first := self._shown_at.setdefault(name, path)) != path:
            return {"type": "object", "description": f"As in {first}"}
        return self._cut(self._spec.components.schemas[name], path)


def _first_sentence(description: str) -> str:
    return description.partition(". ")[0]
