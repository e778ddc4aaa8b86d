"""The Flask application."""

from contextlib import suppress
from importlib import import_module

from flask import Flask, Response, request
from flask_cors import CORS
from werkzeug.exceptions import ClientDisconnected

from tripsmith.service.settings import Settings
from tripsmith_api.access import admit
from tripsmith_api.bodies import discard_unread_body
from tripsmith_api.caching import tag_and_compress
from tripsmith_api.context import Service
from tripsmith_api.openapi import docs_blueprints
from tripsmith_api.problems import problem_reply
from tripsmith_api.queries import read_query
from tripsmith_api.routes import page
from tripsmith_api.tracing import REQUEST_ID, trace_requests

_ROUTES = (
    *("jobs", "revisions", "trips", "trip_edits", "events", "exports", "shares", "shared"),
    *("validate", "evaluate", "catalogs", "catalog_search", "health"),
)
"""In the order of the OpenAPI document."""
_EXPOSED_HEADERS = [
    "Content-Disposition",
    "ETag",
    "Idempotent-Replayed",
    "Location",
    "Preference-Applied",
    "Retry-After",
    REQUEST_ID,
]


def create_app(settings: Settings | None = None) -> Flask:
    settings = settings or Settings.from_environment()
    app = Flask(__name__, static_folder=None)
    app.url_map.strict_slashes = app.url_map.merge_slashes = False
    app.extensions["tripsmith"] = Service.of(settings)
    routes = tuple(import_module(f"tripsmith_api.routes.{name}").blueprint for name in _ROUTES)
    for blueprint in (*routes, page.blueprint, page.with_key, *docs_blueprints(routes)):
        app.register_blueprint(blueprint)

    trace_requests(app)
    app.register_error_handler(Exception, problem_reply)
    app.before_request(admit)
    app.before_request(read_query)
    app.after_request(_finish_reply)
    if settings.cors_origins:
        origins = list(settings.cors_origins)
        CORS(app, origins=origins, expose_headers=_EXPOSED_HEADERS, max_age=600, always_send=False)
    return app


def _finish_reply(response: Response) -> Response:
    response.headers.setdefault("X-Content-Type-Options", "nosniff")
    if request.path.startswith("/v1/"):
        response.headers.setdefault("Cache-Control", "no-store")
    # A stranger without a key is not worth a thread's time.
    if response.status_code >= 400 and response.status_code != 401:
        with suppress(OSError, ClientDisconnected):
            discard_unread_body()
    return tag_and_compress(response)
