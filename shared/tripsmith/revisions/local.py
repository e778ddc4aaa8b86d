"""A revision with no server."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from tripsmith.catalogs.folder import CatalogFolder
from tripsmith.environment import catalogs_folder
from tripsmith.errors import Fault, PlanningError, RequestError
from tripsmith.planning.planner import Folder
from tripsmith.request.schema import RequestSchema
from tripsmith.request.validation import load
from tripsmith.revisions.prepare import Parent, prepare, read_revision
from tripsmith.revisions.report import solve_revision
from tripsmith.shapes import to_json
from tripsmith.travel.osrm import Roads

_REQUEST = RequestSchema()


def revise(
    request: Mapping[str, Any], result: Mapping[str, Any], body: Any, catalogs: Folder | None
) -> dict[str, Any]:
    load(_REQUEST, request)
    if not isinstance(result, Mapping) or not result.keys() >= {"days", "skipped", "summary"}:
        raise RequestError([Fault("", "`result` must be what `plan` or `revise` returned.")])
    roads = Roads.from_environment()
    root = Path(catalogs) if catalogs else catalogs_folder()
    parent = Parent(request, result)
    prepared = prepare(parent, read_revision(body), CatalogFolder(root).find, roads, root)
    revised = {"request": prepared.request}
    try:
        return {
            **to_json(solve_revision(prepared.submission.trip, prepared.notes, roads=roads)),
            **revised,
        }
    except PlanningError as error:
        error.result.update(revised)
        raise
