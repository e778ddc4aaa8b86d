"""The OpenAPI document, and the page that shows it."""

from collections.abc import Callable
from importlib.metadata import version
from typing import Any, TypeVar

from flask import Blueprint, Flask, Response
from flask_smorest import Api
from flask_smorest import Blueprint as DocumentedBlueprint
from flask_swagger_ui import get_swaggerui_blueprint
from marshmallow import Schema

from tripsmith.request.fields import document_either
from tripsmith.service.jobs.job import to_json
from tripsmith_api.access import PUBLIC_BLUEPRINTS
from tripsmith_api.problems import MEDIA_TYPE, ProblemSchema
from tripsmith_api.schemas import EventSchema

View = TypeVar("View", bound=Callable[..., Any])

_INTRODUCTION = (
    "Submit a trip to `POST /v1/jobs`, then read the job until it has finished, or give a webhook. "
    "With the header `Prefer: wait=10` the first reply usually holds the finished plan."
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
    "403": "A service without keys was called from another host name or origin",
    "429": "Too many requests or unfinished jobs; see Retry-After",
    "503": "Redis is down or full; see Retry-After",
}
_BODY_ERRORS = {
    "400": "The body cannot be read",
    "413": "The body is too large",
    "422": "The request is not valid; `errors` points at the fields",
}


class ProblemApi(Api):  # type: ignore[misc]
    ERROR_SCHEMA = ProblemSchema
    DEFAULT_ERROR_RESPONSE_NAME = None


def create_api(app: Flask) -> Api:
    spec = {
        "title": "Tripsmith",
        "version": version("tripsmith"),
        "openapi_version": "3.1.0",
        "info": {"description": _INTRODUCTION},
        "webhooks": {"job": {"post": _WEBHOOK}},
    }
    api = ProblemApi(app, spec_kwargs=spec)
    api.ma_plugin.converter.add_attribute_function(document_either)
    api.spec.components.schema("Event", schema=EventSchema)
    api.spec.components.security_scheme("key", {"type": "http", "scheme": "bearer"})
    return api


def takes_json(schema: type[Schema], example: Any = None) -> Callable[[View], View]:
    """Document a body that the view validates itself, in the one place that does so."""
    content = {"schema": schema} | ({"example": example} if example else {})
    body = {"required": True, "content": {"application/json": content}}
    decorator: Callable[[View], View] = DocumentedBlueprint.doc(requestBody=body)
    return decorator


def docs_blueprints(api: Api) -> list[Blueprint]:
    """Call it last, when `api` knows every route."""
    document = to_json(_complete(api.spec.to_dict()))
    spec = Blueprint("spec", __name__)
    spec.add_url_rule(
        "/openapi.json", "document", lambda: Response(document, mimetype="application/json")
    )
    # Swagger UI would otherwise load a badge from its makers' validator.
    options = {"app_name": "Tripsmith API", "layout": "BaseLayout", "validatorUrl": None}
    page = get_swaggerui_blueprint("/docs", "/openapi.json", options, blueprint_name="docs")
    return [spec, page]


def _complete(document: dict[str, Any]) -> dict[str, Any]:
    """Add what holds for whole kinds of route, so that no route has to repeat it."""
    problem = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
    for response in document["components"]["responses"].values():
        response["content"] = problem
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            if method == "parameters" or operation["tags"][0] in PUBLIC_BLUEPRINTS:
                continue
            errors = _KEYED_ROUTE_ERRORS | (_BODY_ERRORS if "requestBody" in operation else {})
            errors |= {"404": "There is no such thing, for this key"} if "{" in path else {}
            operation["security"] = [{"key": []}]
            for status, description in errors.items():
                response = {"description": description, "content": problem}
                operation["responses"].setdefault(status, response)
    return document
