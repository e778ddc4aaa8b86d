"""Finding one's way in a catalog that is too large to fetch whole."""

from flask import Response
from flask_smorest import Blueprint

from tripsmith.errors import ServiceError
from tripsmith.model.catalog import Catalog
from tripsmith.regions.region import ATTRIBUTION, RegionError, open_region
from tripsmith.regions.search import index_of
from tripsmith.service.trips.edits import catalog_of
from tripsmith.shapes import encode, schema_of
from tripsmith_api.context import find_catalog, owned_trip, settings
from tripsmith_api.queries import query, takes_query
from tripsmith_api.replies import json_reply
from tripsmith_api.routes.catalogs import no_such_catalog
from tripsmith_api.search_schemas import (
    BasemapSchema,
    CopyQuery,
    MapQuery,
    SearchQuery,
    SearchResults,
    TagCount,
    TagList,
)

blueprint = Blueprint("catalog search", __name__, description="Look places up in a catalog")


@blueprint.route("/v1/catalogs/<name>/search", methods=["GET"])
@takes_query(SearchQuery)
@blueprint.response(200, schema_of(SearchResults))
def search_catalog(name: str) -> Response:
    """Find places and hotels by name, tag and position.

    The best match comes first. Without `q`, the nearest to `near`, or else the most popular.
    """
    asked, catalog = query(SearchQuery), _catalog(name, query(SearchQuery).trip)
    tags = [tag for tag in asked.tags.split(",") if tag.strip()]
    places = index_of(catalog).search(
        asked.q, near=asked.near, tags=tags, kind=asked.kind, limit=asked.limit
    )
    return json_reply(SearchResults(places, ATTRIBUTION if catalog.region else None))


@blueprint.route("/v1/catalogs/<name>/tags", methods=["GET"])
@takes_query(CopyQuery)
@blueprint.response(200, schema_of(TagList))
def list_tags(name: str) -> Response:
    """List the tags of a catalog's places, the commonest first."""
    counts = index_of(_catalog(name, query(CopyQuery).trip)).tag_counts
    return json_reply(TagList([TagCount(*each) for each in counts.items()]))


@blueprint.route("/v1/catalogs/<name>/map", methods=["GET"])
@takes_query(MapQuery)
@blueprint.response(200, BasemapSchema, content_type="application/geo+json")
def get_map(name: str) -> Response:
    """Get a region's main streets, parks and water as GeoJSON, to draw a map with no tiles."""
    from tripsmith.regions.basemap import read_basemap  # Shapely is slow to import.

    bbox, catalog = query(MapQuery).bbox, _catalog(name)
    if catalog.region is None:
        raise ServiceError("map_not_found", "This catalog is no region, so it has no map.", 404)
    try:
        basemap = read_basemap(open_region(catalog.region), bbox)
    except RegionError as error:
        raise ServiceError("catalog_broken", str(error), 422) from None
    headers = {"Cache-Control": "private, no-cache"}
    return Response(encode(basemap), headers=headers, mimetype="application/geo+json")


def _catalog(name: str, trip_id: str = "") -> Catalog:
    if trip_id:
        rows = owned_trip(trip_id, with_rows=True).latest.rows
        catalog = catalog_of(rows, name, settings().catalogs)
    else:
        catalog = find_catalog(name)
    if catalog is None:
        raise no_such_catalog()
    return catalog
