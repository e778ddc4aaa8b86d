"""The page at `/`. It is static files: all that it knows of trips comes from the public API."""

from flask import Blueprint, Response, g, jsonify, request, send_from_directory
from xstatic.pkg import leaflet, roboto_fontface

from tripsmith.exports.colours import day_colour
from tripsmith.exports.html import content_security_policy
from tripsmith.limits import MAX_DAYS
from tripsmith.request.defaults import LUNCH, PACE, SUGGESTED_PER_DAY
from tripsmith.request.schema import as_json
from tripsmith_api.access import is_from_afar
from tripsmith_api.context import settings

_SCRIPTS = "script-src 'self'; connect-src 'self'; frame-ancestors 'none'"
_LOOKS = (
    "default-src 'none'; style-src 'self'; font-src 'self'; base-uri 'none'; form-action 'none'"
)
_MEALS = [as_json(LUNCH), {"name": "Dinner", "minutes": 90, "from": "18:00", "to": "21:00"}]
_PACKAGE_SECONDS = 24 * 3600

blueprint = Blueprint("page", __name__, static_folder="../page", static_url_path="/static/page")
with_key = Blueprint("page client", __name__)


@blueprint.get("/")
def index() -> Response:
    return blueprint.send_static_file("index.html")


@blueprint.get("/static/leaflet/<path:filename>")
def map_library(filename: str) -> Response:
    return send_from_directory(leaflet.BASE_DIR, filename, max_age=_PACKAGE_SECONDS)


@blueprint.get("/static/roboto/<path:filename>")
def typeface(filename: str) -> Response:
    return send_from_directory(roboto_fontface.BASE_DIR, filename, max_age=_PACKAGE_SECONDS)


@blueprint.get("/static/settings.json")
def looks() -> Response:
    """So that the page's map matches those of the exports, and its form the defaults."""
    tiles = settings().tiles
    return jsonify(
        tile_url=tiles.url,
        tile_attribution=tiles.attribution,
        day_colours=[day_colour(day) for day in range(1, MAX_DAYS + 1)],
        defaults={"pace": PACE, "meals": _MEALS, "suggested_per_day": SUGGESTED_PER_DAY},
    )


@with_key.get("/static/client.json")
def client() -> Response:
    """The browser keeps each client's unsent edits apart."""
    has_key = bool(settings().client_of_key)
    return jsonify(name=g.client_id, has_key=has_key, is_shared=not has_key and is_from_afar())


@blueprint.after_request
def forbid_outside_assets(response: Response) -> Response:
    tiles = settings().tiles
    # Leaflet abandons a tile by giving it a data: address.
    policy = f"{_LOOKS}; img-src 'self' data: {tiles.policy_source}".strip()
    if request.path.endswith("/viewer.html"):
        # The viewer turns into an exported itinerary, with that one's stylesheet.
        policy = content_security_policy(tiles)
    response.headers["Content-Security-Policy"] = f"{policy}; {_SCRIPTS}"
    return response
