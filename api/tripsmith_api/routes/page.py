"""The page at `/`. It is static files: all that it knows comes from the public API."""

from flask import Blueprint, Response

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)

blueprint = Blueprint("page", __name__, static_folder="../page", static_url_path="/static/page")


@blueprint.get("/")
def index() -> Response:
    return blueprint.send_static_file("index.html")


@blueprint.after_request
def forbid_outside_assets(response: Response) -> Response:
    response.headers["Content-Security-Policy"] = _POLICY
    return response
