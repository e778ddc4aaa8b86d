"""What a shared link shows. Its token is the only key."""

from urllib.parse import urlsplit

from flask import Response, request
from flask_smorest import Blueprint

from tripsmith.errors import ServiceError
from tripsmith.exports import FORMATS, Format, Tiles
from tripsmith.service.jobs.shares import SharedPlan, SharedTrip, open_share, public, token_digest
from tripsmith.service.trips.store import TripStore
from tripsmith_api.context import redis, service, settings
from tripsmith_api.downloads import documented, download, trip_plan
from tripsmith_api.links import PREFIX
from tripsmith_api.problems import MEDIA_TYPE

REQUESTS_PER_MINUTE = 300
"""For each link, and apart from its owner's limit: a link that gets around locks nobody out."""

PRIVATE_HEADERS = {
    "Cache-Control": "no-store",
    "Referrer-Policy": "no-referrer",
    "X-Robots-Tag": "noindex, nofollow, noarchive",
}
_GONE = "This link is wrong, has expired or was revoked. Ask whoever sent it for a new one."
_GONE_PAGE = (
    '<!doctype html><html lang="en"><meta charset="utf-8">'
    '<meta name="viewport" content="width=device-width"><title>No such plan</title>'
    f"<main><h1>There is no plan here</h1><p>{_GONE}</p></main></html>"
)

blueprint = Blueprint("shared", __name__, url_prefix=PREFIX, description="A shared plan; no key")


@blueprint.after_app_request
def keep_private(response: Response) -> Response:
    """For any path under the prefix, since a mistyped one holds the token too."""
    if request.path.startswith(f"{PREFIX}/"):
        response.headers.update(PRIVATE_HEADERS)
    return response


@blueprint.get("/<token>")
@documented("html", "show_shared", "The itinerary that a link shows.")
def show_shared(token: str) -> Response:
    plan = _open(token, "html")
    wanted = request.accept_mimetypes.best_match([MEDIA_TYPE, "text/html"])
    if plan is None and wanted == "text/html":
        return Response(_GONE_PAGE, 404, mimetype="text/html")
    return _file(plan, "html", token)


def _add_route(extension: str, export: Format) -> None:
    @blueprint.get(f"/<token>/itinerary.{extension}", endpoint=extension)
    @documented(extension, f"export_shared_{extension}", f"{export.description}.")
    def export_shared(token: str) -> Response:
        return _file(_open(token, extension), extension, token)


def _open(token: str, extension: str) -> SharedPlan | None:
    plan = open_share(redis(), token)
    counter = f"link-{token_digest(token)}"
    if plan and (seconds := service().throttle.wait_seconds(counter, REQUESTS_PER_MINUTE)):
        detail = f"A link may be opened {REQUESTS_PER_MINUTE} times a minute."
        raise ServiceError("rate_limited", detail, 429, seconds)
    if isinstance(plan, SharedTrip):
        trip = TripStore(redis(), plan.client).get(plan.id)
        return SharedPlan(public(trip_plan(trip, extension)), trip.updated_at) if trip else None
    return plan


def _file(plan: SharedPlan | None, extension: str, token: str) -> Response:
    if plan is None:
        raise ServiceError("share_not_found", _GONE, 404)
    tiles = settings().tiles
    # OpenStreetMap's own server answers a request without a referrer with a picture of a refusal.
    if tiles.policy_source.endswith("tile.openstreetmap.org"):
        tiles = Tiles(url="")
    link = f"{urlsplit(settings().public_url).path}{PREFIX}/{token}"
    return download(
        plan.result,
        extension,
        planned_at=plan.planned_at,
        tiles=tiles,
        downloads={each: f"{link}/itinerary.{each}" for each in _formats_of(plan)},
        sends_referrer=False,
    )


def _formats_of(plan: SharedPlan) -> list[str]:
    """A calendar needs dates, and a map coordinates."""
    first = plan.result.days[0]
    lacking = {"html"} | (set() if first.date else {"ics"})
    if first.origin.lat is None:
        lacking |= {"gpx", "geojson"}
    return [extension for extension in FORMATS if extension not in lacking]


for _extension, _export in FORMATS.items():
    _add_route(_extension, _export)
