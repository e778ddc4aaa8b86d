"""The OpenAPI document, and the page that shows it."""

from collections.abc import Callable
from functools import cache
from importlib.metadata import version
from typing import Any

from flask import Blueprint, Flask
from flask_smorest import Api
from flask_smorest import Blueprint as DocumentedBlueprint
from flask_swagger_ui import get_swaggerui_blueprint
from marshmallow import Schema

from tripsmith.itinerary.sentences import REASONS, VIOLATIONS
from tripsmith.request.fields import document_either
from tripsmith.service.jobs.job import to_json
from tripsmith.shapes import schema_of
from tripsmith_api.access import PUBLIC_BLUEPRINTS
from tripsmith_api.caching import IF_NONE_MATCH
from tripsmith_api.problems import MEDIA_TYPE, Problem
from tripsmith_api.queries import View
from tripsmith_api.replies import json_reply
from tripsmith_api.schemas import EventSchema

_INTRODUCTION = (
    "Submit a trip to `POST /v1/jobs`, then read the job until it has finished, or give a webhook. "
    "With the header `Prefer: wait=10` the first reply usually holds the finished plan. "
    "A job expires; `POST /v1/trips` makes a trip that lasts and can be edited."
)
_WEBHOOK = {
    "summary": "A job has finished.",
    "description": "Sent to the request's `webhook.url`, and signed as Standard Webhooks says.",
    "requestBody": {
        "content": {"application/json": {"schema": {"$ref": "#/components/schemas/Event"}}}
    },
    "responses": {
        "2XX": {"description": "Delivered"},
        "410": {"description": "Do not try again"},
        "default": {"description": "Try again later"},
    },
}
_KEYED_ROUTE_ERRORS = {
    "401": "The key is missing or unknown",
    "403": "A service without keys was called from another machine, host name or origin",
    "429": "Too many requests, unfinished jobs, streams or stored bytes; see Retry-After",
    "503": "Redis is down or full; see Retry-After",
}
_SHARED_ROUTE_ERRORS = {
    "404": "The link is wrong, has expired or was revoked",
    "429": "The link is opened too often; see Retry-After",
    "503": _KEYED_ROUTE_ERRORS["503"],
}
_BODY_ERRORS = {
    "400": "The body cannot be read",
    "413": "The body is too large",
}
_INVALID = {"422": "The query or the body is not valid; `errors` points at the fields"}


class ProblemApi(Api):  # type: ignore[misc]
    ERROR_SCHEMA = schema_of(Problem)
    DEFAULT_ERROR_RESPONSE_NAME = None


def takes_json(
    schema: type[Schema] | dict[str, Any], example: Any = None, required: bool = True
) -> Callable[[View], View]:
    """Document a body that the view validates itself, in the one place that does so."""
    content = {"schema": schema} | ({"example": example} if example else {})
    body = {"required": required, "content": {"application/json": content}}
    decorator: Callable[[View], View] = DocumentedBlueprint.doc(requestBody=body)
    return decorator


def problem_response(description: str) -> dict[str, Any]:
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
    return {"description": description, "content": content}


def docs_blueprints(documented: tuple[Blueprint, ...]) -> list[Blueprint]:
    spec = Blueprint("spec", __name__)
    spec.add_url_rule("/openapi.json", "document", lambda: json_reply(_document(documented)))
    # Swagger UI would otherwise load a badge from its makers' validator.
    options = {"app_name": "Tripsmith API", "layout": "BaseLayout", "validatorUrl": None}
    page = get_swaggerui_blueprint("/docs", "/openapi.json", options, blueprint_name="docs")
    return [spec, page]


@cache
def _document(blueprints: tuple[Blueprint, ...]) -> bytes:
    """Made when it is first asked for. flask-smorest needs an application of its own for that."""
    spec = {
        "title": "Tripsmith",
        "version": version("tripsmith"),
        "openapi_version": "3.1.0",
        "info": {"description": _INTRODUCTION},
        "webhooks": {"job": {"post": _WEBHOOK}},
    }
    api = ProblemApi(app := Flask(__name__), spec_kwargs=spec)
    api.ma_plugin.converter.add_attribute_function(document_either)
    api.spec.components.schema("Event", schema=EventSchema)
    api.spec.components.security_scheme("key", {"type": "http", "scheme": "bearer"})
    for blueprint in blueprints:
        api.register_blueprint(blueprint)
    return to_json(_complete(api.spec.to_dict(), app))


def _complete(document: dict[str, Any], app: Flask) -> dict[str, Any]:
    """Add what holds for whole kinds of route, so that no route has to repeat it."""
    for response in document["components"]["responses"].values():
        response |= problem_response(response["description"])
    routes = app.url_map.bind("")
    for path, methods in document["paths"].items():
        for method in methods.keys() - {"parameters"}:
            operation = methods[method]
            endpoint, _ = routes.match(path, method.upper())
            operation.setdefault("operationId", endpoint.rpartition(".")[2])
            for status, description in (_INVALID | _usual_errors(path, operation)).items():
                operation["responses"].setdefault(status, problem_response(description))
            if operation["tags"][0] not in PUBLIC_BLUEPRINTS:
                operation["security"] = [{"key": []}]
            if method == "get" and operation["tags"][0] not in ("events", "health"):
                operation.setdefault("parameters", []).append(IF_NONE_MATCH)
                operation["responses"]["200"]["headers"] = {"ETag": {"schema": {"type": "string"}}}
                operation["responses"]["304"] = {"description": "It has not changed"}
    schemas = document["components"]["schemas"]
    for name, field, kinds in (("Skipped", "reason", REASONS), ("Violation", "code", VIOLATIONS)):
        schemas[name]["properties"][field]["enum"] = sorted({k.partition(".")[0] for k in kinds})
    _give_arrays_items(schemas)
    return document


def _usual_errors(path: str, operation: dict[str, Any]) -> dict[str, str]:
    if (tag := operation["tags"][0]) in PUBLIC_BLUEPRINTS:
        return _SHARED_ROUTE_ERRORS if tag == "shared" else {}
    errors = _KEYED_ROUTE_ERRORS | (_BODY_ERRORS if "requestBody" in operation else {})
    return errors | ({"404": "There is no such thing, for this key"} if "{" in path else {})


def _give_arrays_items(schema: Any) -> None:
    """JSON Schema does without `items`, but generators of clients drop a type that lacks it."""
    if isinstance(schema, dict):
        kinds = schema.get("type")
        if kinds == "array" or (isinstance(kinds, list) and "array" in kinds):
            schema.setdefault("items", {})
        schema = list(schema.values())
    if isinstance(schema, list):
        for inner in schema:
            _give_arrays_items(inner)
