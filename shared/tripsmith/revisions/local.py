"""A revision with no server."""

from collections.abc import Mapping
from typing import Any, cast

from msgspec import ValidationError

from tripsmith.catalogs.folder import CatalogFolder
from tripsmith.errors import PlanningError, refusal
from tripsmith.model.itinerary import Evaluation, Result
from tripsmith.model.migration import migrated
from tripsmith.planning.planner import Folder, catalogs_root
from tripsmith.request.schema import as_request, read_request
from tripsmith.revisions.prepare import prepare
from tripsmith.revisions.report import solve_spec
from tripsmith.revisions.revision import read_revision
from tripsmith.shapes import to_json
from tripsmith.travel.osrm import Roads
from tripsmith.types import RevisedResult


def revise(
    request: object, result: Mapping[str, Any], body: object, catalogs: Folder | None
) -> Any:
    spec, roads, root = read_request(request), Roads.from_environment(), catalogs_root(catalogs)
    try:
        plan = migrated(Evaluation if "violations" in result else Result, result)
    except (ValidationError, TypeError):
        raise refusal("", "`result` must be what `plan` or `revise` returned.") from None
    prepared = prepare(spec, plan, read_revision(body), CatalogFolder(root).find, roads, root)
    revised = {"request": as_request(prepared.spec)}
    try:
        return to_json(solve_spec(prepared.spec, prepared.basis, roads)) | revised
    except PlanningError as error:
        error.result = cast(RevisedResult, {**error.result, **revised})
        raise
