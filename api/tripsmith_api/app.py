"""The Flask application."""

from contextlib import suppress

from flask import Flask, Response, request
from flask_cors import CORS
from werkzeug.exceptions import ClientDisconnected

from tripsmith.service.jobs.connection import connect
from tripsmith.service.settings import Settings
from tripsmith_api.access import admit
from tripsmith_api.bodies import discard_unread_body
from tripsmith_api.caching import tag_and_compress
from tripsmith_api.context import Service
from tripsmith_api.openapi import create_api, docs_blueprints
from tripsmith_api.problems import handle_errors
from tripsmith_api.queries import read_query
from tripsmith_api.routes import (
    catalog_search,
    catalogs,
    evaluate,
    events,
    exports,
    health,
    jobs,
    page,
    revisions,
    shared,
    shares,
    trip_edits,
    trips,
    validate,
)
from tripsmith_api.tracing import REQUEST_ID, trace_requests
from tripsmith_api.waiting import Watcher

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
    redis = connect(settings.redis_url)
    app.extensions["tripsmith"] = Service(settings, redis, Watcher(redis, settings.max_streams))

    api = create_api(app)
    for routes in (
        jobs,
        revisions,
        trips,
        trip_edits,
        events,
        exports,
        shares,
        shared,
        validate,
        evaluate,
        catalogs,
        catalog_search,
        health,
    ):
        api.register_blueprint(routes.blueprint)
    for blueprint in (page.blueprint, page.with_key, *docs_blueprints(app, api)):
        app.register_blueprint(blueprint)

    trace_requests(app)
    handle_errors(app)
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
