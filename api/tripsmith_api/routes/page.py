"""The page at `/`. It is static files: all that it knows comes from the public API."""

from flask import Blueprint, Response, request

from tripsmith.exports.html import content_security_policy
from tripsmith_api.context import settings

_SCRIPTS = "script-src 'self'; connect-src 'self'; frame-ancestors 'none'"
_LOOKS = "default-src 'none'; style-src 'self'; img-src 'self'; base-uri 'none'; form-action 'none'"

blueprint = Blueprint("page", __name__, static_folder="../page", static_url_path="/static/page")


@blueprint.get("/")
def index() -> Response:
    return blueprint.send_static_file("index.html")


@blueprint.after_request
def forbid_outside_assets(response: Response) -> Response:
    # The viewer turns into an exported itinerary, with that one's stylesheet and map tiles.
    is_viewer = request.path.endswith("/viewer.html")
    looks = content_security_policy(settings().tiles) if is_viewer else _LOOKS
    response.headers["Content-Security-Policy"] = f"{looks}; {_SCRIPTS}"
    return response
