"""What can be picked: the operator's catalogs, and those that a client keeps for itself."""

import re

from flask import Response
from flask_smorest import Blueprint
from msgspec.structs import asdict

from tripsmith.catalogs.loading import read_catalog
from tripsmith.errors import RequestError, ServiceError, refusal
from tripsmith.files.source import Hints
from tripsmith.model.catalog import Catalog
from tripsmith.regions.matching import matched
from tripsmith.service.catalog_summary import summary_of
from tripsmith.shapes import schema_of, shaped
from tripsmith_api import catalog_schemas as wire
from tripsmith_api.context import operator_catalogs, own_catalogs
from tripsmith_api.queries import query, takes_query
from tripsmith_api.replies import json_reply
from tripsmith_api.uploads import uploaded_files

NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,63}")
_CATALOG = schema_of(wire.Catalog)

blueprint = Blueprint("catalogs", __name__, description="Places that requests refer to by id")


@blueprint.route("/v1/catalogs", methods=["GET"])
@blueprint.response(200, schema_of(wire.CatalogList))
def list_catalogs() -> Response:
    """List the catalogs that this client can use."""
    summaries, broken = {each.name: each for each in own_catalogs().summaries()}, []
    for name in sorted(set(operator_catalogs().names()) - summaries.keys()):
        try:
            if catalog := operator_catalogs().find(name):
                summaries[name] = summary_of(catalog, own=False)
        except RequestError as error:
            broken.append(wire.BrokenCatalog(name, error.errors[0].detail))
    return json_reply(wire.CatalogList([summaries[name] for name in sorted(summaries)], broken))


@blueprint.route("/v1/catalogs/<name>", methods=["GET"])
@blueprint.response(200, _CATALOG)
def get_catalog(name: str) -> Response:
    """Get a catalog's places and hotels, and what was assumed in reading them."""
    own = own_catalogs().find(name)
    catalog = own or operator_catalogs().find(name)
    if catalog is None:
        raise no_such_catalog()
    return json_reply(_described(catalog, is_own=own is not None))


@blueprint.route("/v1/catalogs/<name>", methods=["PUT"])
@blueprint.doc(requestBody=wire.UPLOAD_BODY)
@takes_query(wire.UploadQuery)
@blueprint.response(201, _CATALOG, description="Stored under a new name")
@blueprint.alt_response(200, schema=_CATALOG, description="Replaced", success=True)
@blueprint.alt_response(409, "CONFLICT")
def put_catalog(name: str) -> Response:
    """Keep a catalog for this client, from a file of places.

    Read `notes` in the reply: it lists all that was assumed. For this client, the catalog hides an
    operator's of the same name. Jobs already accepted are not affected.
    """
    if not NAME.fullmatch(name):
        detail = (
            "A name is up to 64 of A-Z, a-z, 0-9, ., _ and -, and starts with a letter or digit."
        )
        raise ServiceError("invalid_catalog_name", detail, 422)
    hints = Hints(**asdict(query(wire.UploadQuery)))
    region = operator_catalogs().find(hints.match) if hints.match else None
    if hints.match is not None and region is None:
        raise refusal("/match", "There is no such region; /v1/catalogs lists them.", "unknown_name")
    catalog = read_catalog(name, hints=hints, **uploaded_files())
    catalog = matched(catalog, region) if region else catalog
    is_new = own_catalogs().put(catalog)
    return json_reply(_described(catalog, is_own=True), 201 if is_new else 200)


@blueprint.route("/v1/catalogs/<name>", methods=["DELETE"])
@blueprint.response(204)
def delete_catalog(name: str) -> Response:
    """Forget one of this client's catalogs."""
    if own_catalogs().delete(name):
        return Response(status=204)
    if name in operator_catalogs().names():
        raise ServiceError("catalog_read_only", "This catalog is the operator's.", 403)
    raise no_such_catalog()


def _described(catalog: Catalog, is_own: bool) -> wire.Catalog:
    places, hotels = list(catalog.places.values()), list(catalog.hotels.values())
    told = {"notes": catalog.notes, "matched_in": catalog.matched_in, "matches": catalog.matches}
    return shaped(wire.Catalog, summary_of(catalog, is_own), places=places, hotels=hotels, **told)


def no_such_catalog() -> ServiceError:
    return ServiceError(
        "catalog_not_found", "There is no such catalog; /v1/catalogs lists them.", 404
    )
